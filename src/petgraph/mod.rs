//! Conversions from and to petgraph.
