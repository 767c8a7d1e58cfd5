//! The table of isomorphism classes.
