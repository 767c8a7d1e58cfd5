//! Checks that answers are right and survive relabeling.
