//! What a canonical form is: for each scheme a table of rules, and the search tree that they define.
//!
//! An edit here, or in what stands below (`reduce`, `refine`, `trace`, `partition`), can change a form. No edit in
//! `search` can. Every rule reads only facts that survive relabeling. `reference` follows the rules to the letter.

#[cfg(feature = "alloc")]
pub(crate) mod latest;
#[cfg(feature = "alloc")]
mod root;
pub(crate) mod small;
#[cfg(feature = "alloc")]
mod table;
#[cfg(feature = "alloc")]
pub(crate) mod v1;
#[cfg(feature = "alloc")]
mod walker;

#[cfg(feature = "alloc")]
pub(crate) use {
    table::Rules,
    walker::{Guide, PartsPolicy, ShortCut, Tree, Walk, Walker},
};
