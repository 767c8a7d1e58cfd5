//! The flags that all commands on graph files share.

use std::{num::NonZeroUsize, path::PathBuf, time::Duration};

use clap::{
    Args, ValueHint,
    builder::{BoolishValueParser, PossibleValue, PossibleValuesParser, TypedValueParser},
};
use isotrace::{
    Options, Scheme,
    format::{Format, ReadOptions, ThirdColumn},
};

#[derive(Args)]
pub struct Common {
    /// Files of one or many graphs; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// The input's format [default: recognized from the content]
    #[arg(long, value_name = "FORMAT", value_parser = formats(), ignore_case = true, help_heading = "Input")]
    from: Option<Format>,
    /// Read edges as arcs
    #[arg(long, help_heading = "Input")]
    directed: bool,
    /// Color the vertices: a character each (aab, as labelg -f; the rest get z), or numbers (1,1,2; the rest get 0)
    #[arg(long, short = 'f', value_parser = Coloring::parse, help_heading = "Input")]
    pub colors: Option<Coloring>,
    /// What the value beside an edge is, in an edge list or matrix
    #[arg(long, value_name = "MEANING", value_parser = meanings(), help_heading = "Input")]
    third_column: Option<ThirdColumn>,
    /// Whether an edge list has a header row [default: recognized from the content]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    #[arg(help_heading = "Input")]
    header: Option<bool>,
    /// Read repeated edges as parallel edges, and write parallel edges as repeats
    #[arg(long, help_heading = "Input")]
    pub parallel_edges: bool,

    /// The search tree, on which the forms depend
    #[arg(long, default_value = "auto", value_parser = schemes(), help_heading = "Solving")]
    pub scheme: Scheme,
    /// Threads for the graphs of a stream, or for a single graph [default: all cores; 1 with --max-memory]
    #[arg(long, short = 'j', value_name = "N", help_heading = "Solving")]
    threads: Option<NonZeroUsize>,
    /// End standard error with a JSON line: graphs, seconds, refinements, peak_bytes
    #[arg(long, help_heading = "Solving")]
    pub stats: bool,
    /// Show neither warnings nor progress
    #[arg(long, short, help_heading = "Solving")]
    pub quiet: bool,

    /// Stop with status 3 if a graph takes longer, as in 30, 0.5, 250ms, 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration, help_heading = "Limits")]
    timeout: Option<Duration>,
    /// The search's memory for a graph, as in 64K, 500M or 2G; status 3 if even a slower search does not fit
    #[arg(long, value_name = "BYTES", value_parser = bytes, help_heading = "Limits")]
    pub max_memory: Option<usize>,
    /// Refuse a graph with more vertices [default: 50000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_vertices: Option<usize>,
    /// Refuse a graph with more edges [default: 1000000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_edges: Option<usize>,
    /// Refuse a longer line [default: 1G]
    #[arg(long, value_name = "BYTES", value_parser = bytes, help_heading = "Limits")]
    max_line: Option<usize>,
}

/// Applies a by-value setter if there is a value.
fn set<T, V>(settings: T, setter: fn(T, V) -> T, value: Option<V>) -> T {
    match value {
        Some(value) => setter(settings, value),
        None => settings,
    }
}

impl Common {
    pub fn read_options(&self) -> ReadOptions {
        let options = ReadOptions::default().directed(self.directed).parallel_edges(self.parallel_edges);
        let options = set(options, ReadOptions::format, self.from);
        let options = set(options, ReadOptions::third_column, self.third_column);
        let options = set(options, ReadOptions::header, self.header);
        let options = set(options, ReadOptions::max_vertices, self.max_vertices);
        let options = set(options, ReadOptions::max_edges, self.max_edges);
        set(options, ReadOptions::max_line_bytes, self.max_line)
    }

    pub fn solver_options(&self) -> Options {
        let options = set(Options::default().scheme(self.scheme), Options::timeout, self.timeout);
        set(options, Options::max_bytes, self.max_memory)
    }

    /// Asking the system for its cores takes as long as solving a thousand small graphs, so ask late.
    pub fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().ok().filter(|_| self.max_memory.is_none());
        self.threads.or_else(cores).map_or(1, |threads| threads.get().min(1024))
    }

    /// Whether no flag changes, limits or measures what is done with a small graph6 line.
    pub fn is_plain(&self) -> bool {
        self.scheme == Scheme::Auto
            && !(self.directed || self.stats || self.colors.is_some() || self.timeout.is_some())
            && self.max_memory.or(self.max_vertices).or(self.max_edges).is_none()
    }
}

/// Colors for the first vertices of each graph, and one for all the others.
#[derive(Clone)]
pub struct Coloring {
    listed: Vec<u32>,
    rest: u32,
}

impl Coloring {
    fn parse(text: &str) -> Result<Self, String> {
        if !text.contains(',') {
            return Ok(Self { listed: text.chars().map(u32::from).collect(), rest: 'z'.into() });
        }
        let color = |word: &str| word.trim().parse().map_err(|_| format!("{word:?} is not a whole number below 2^32"));
        Ok(Self { listed: text.split_terminator(',').map(color).collect::<Result<_, _>>()?, rest: 0 })
    }

    pub fn colors(&self, vertex_count: usize) -> Vec<u32> {
        self.listed.iter().copied().chain(std::iter::repeat(self.rest)).take(vertex_count).collect()
    }
}

pub fn formats() -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| PossibleValue::new(format.name()).aliases(format.extensions());
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| name.parse())
}

fn schemes() -> impl TypedValueParser<Value = Scheme> {
    PossibleValuesParser::new(["auto", "1d", "2d"]).try_map(|name| name.parse())
}

fn meanings() -> impl TypedValueParser<Value = ThirdColumn> {
    let meaning = |name: String| if name == "color" { ThirdColumn::Color } else { ThirdColumn::Ignore };
    PossibleValuesParser::new(["color", "ignore"]).map(meaning)
}

/// A number and the letters after it, in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let value = number.trim().parse().ok().filter(|&value| value >= 0.0)?;
    Some((value, text[number.len()..].to_ascii_lowercase()))
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = quantity(text).and_then(|(value, unit)| match unit.as_str() {
        "ms" => Some(value / 1000.0),
        "" | "s" => Some(value),
        "m" | "min" => Some(value * 60.0),
        "h" => Some(value * 3600.0),
        _ => None,
    });
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a time such as 30, 250ms or 2h")
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let size = quantity(text).and_then(|(value, unit)| {
        let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
        let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix)?;
        Some((value * 1024f64.powi(power as i32)) as usize)
    });
    size.ok_or("expected a size such as 64K, 500M or 2G")
}
