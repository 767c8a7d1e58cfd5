//! The flags that say how to read a file.

use clap::builder::{BoolishValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use isotrace::format::{Format, ReadOptions, ThirdColumn};

use crate::coloring::Coloring;

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The input's format [default: recognized from the content]
    #[arg(long, value_name = "FORMAT", value_parser = formats(), ignore_case = true)]
    from: Option<Format>,
    /// Read edges as arcs
    #[arg(long)]
    pub directed: bool,
    /// Color the vertices: a character each (aab, as labelg -f; the rest get z), or numbers (1,1,2; the rest get 0)
    #[arg(long, short = 'f', value_parser = Coloring::parse)]
    pub colors: Option<Coloring>,
    /// What the value beside an edge is, in an edge list or matrix
    #[arg(long, value_name = "MEANING", value_parser = meanings())]
    third_column: Option<ThirdColumn>,
    /// Whether an edge list has a header row [default: recognized from the content]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// Read repeated edges as parallel edges, and write parallel edges as repeats
    #[arg(long)]
    pub parallel_edges: bool,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let options = ReadOptions::default().directed(self.directed).parallel_edges(self.parallel_edges);
        let options = set(options, ReadOptions::format, self.from);
        let options = set(options, ReadOptions::third_column, self.third_column);
        set(options, ReadOptions::header, self.header)
    }
}

/// Applies a by-value setter if there is a value.
pub fn set<T, V>(settings: T, setter: fn(T, V) -> T, value: Option<V>) -> T {
    value.into_iter().fold(settings, setter)
}

pub fn formats() -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| PossibleValue::new(format.name()).aliases(format.extensions());
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| name.parse())
}

fn meanings() -> impl TypedValueParser<Value = ThirdColumn> {
    let meaning = |name: String| if name == "color" { ThirdColumn::Color } else { ThirdColumn::Ignore };
    PossibleValuesParser::new(["color", "ignore"]).map(meaning)
}
