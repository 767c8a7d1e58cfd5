//! The flags that all commands on graph files share.

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
    str::FromStr,
    time::Duration,
};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use isotrace::{Options, Scheme, format::ReadOptions};

use crate::reading::{Reading, set};

#[derive(clap::Args)]
pub struct Common {
    /// Files of one or many graphs; none, or -, is standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    pub reading: Reading,

    /// The rules that shape the forms: those of auto, 1d and 2d never change; latest is the fastest, and may change with a release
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
    pub timeout: Option<Duration>,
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
    /// Refuse compressed input that unpacks to more [default: 64M, or 200 times its size]
    #[arg(long, value_name = "BYTES", value_parser = bytes, help_heading = "Limits")]
    max_unpacked: Option<usize>,
}

/// One of several parts of a job.
#[derive(Clone, Copy)]
pub struct Shard {
    pub residue: u64,
    pub count: u64,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(part, count)| (part.parse::<u64>(), count.parse())) {
            Some((Ok(part), Ok(count @ 1..))) if part <= count => Ok(Self { residue: part % count, count }),
            _ => Err("expected I/N, with N at least 1 and I at most N"),
        }
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

impl Common {
    pub fn paths(&self) -> Vec<&Path> {
        if self.files.is_empty() { vec![Path::new("-")] } else { self.files.iter().map(|path| &**path).collect() }
    }

    pub fn read_options(&self) -> ReadOptions {
        let options = set(self.reading.options(), ReadOptions::max_vertices, self.max_vertices);
        let options = set(options, ReadOptions::max_edges, self.max_edges);
        let options = set(options, ReadOptions::max_unpacked_bytes, self.max_unpacked.map(|bytes| bytes as u64));
        set(options, ReadOptions::max_line_bytes, self.max_line)
    }

    pub fn solver_options(&self) -> Options {
        let options = set(Options::default().scheme(self.scheme), Options::timeout, self.timeout);
        set(options, Options::max_bytes, self.max_memory)
    }

    /// How many threads are wanted, or `None` for one on each core.
    pub fn threads(&self) -> Option<usize> {
        self.threads.map(|threads| threads.get().min(1024)).or(self.max_memory.map(|_| 1))
    }
}

fn schemes() -> impl TypedValueParser<Value = Scheme> {
    PossibleValuesParser::new(Scheme::ALL.iter().map(|scheme| scheme.name())).try_map(|name| name.parse())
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
