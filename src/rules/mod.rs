//! What a canonical form is: for each scheme a table of rules, and the search tree that they define.
//!
//! An edit here, or in what stands below (`reduce`, `refine`, `trace`, `partition`), can change a form. No edit in
//! `search` can. Every rule reads only facts that survive relabeling. `reference` follows the rules to the letter.

#[cfg(all(feature = "alloc", feature = "latest"))]
pub(crate) mod latest;
#[cfg(feature = "alloc")]
mod root;
#[cfg(feature = "alloc")]
mod table;
pub(crate) mod v1;
#[cfg(feature = "alloc")]
mod walker;

#[cfg(feature = "alloc")]
pub(crate) use {
    table::Rules,
    walker::{Guide, PartsPolicy, ShortCut, Tree, Walk, Walker},
};

/// The least size of a cell for which the small kernel splits its root by each invariant.
pub(crate) struct SmallKernel {
    pub pairs_from: usize,
    pub triples_from: usize,
}
