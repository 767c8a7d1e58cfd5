//! Generators for well-known families of graphs.
