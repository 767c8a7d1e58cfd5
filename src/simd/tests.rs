//! Each instruction set against the portable twins.
