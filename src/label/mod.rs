//! Text and numbers on vertices and edges, as `docs/labels.md` describes them.
//!
//! The solver knows only colors. A label's color is its rank among the labels of its own graph, which no relabeling
//! changes, and whatever compares two graphs compares the labels behind the ranks too.

mod encoding;
mod graph;
mod tables;
mod value;

pub use encoding::LabelPart;
pub use graph::LabeledGraph;
pub use tables::Labels;
pub use value::Label;
