//! Vertex invariants that see what refinement cannot, for graphs on which it stalls.
//!
//! An invariant gives each child of the first few levels a value, which opens the child's trace or splits the root.
//! Equivalent children get equal values. So it can be skipped for all but one child of each known orbit, and altogether
//! where a target cell is one orbit. Whether one applies depends on the structure of the graph alone.

mod cell_rows;
pub(crate) mod cliques;
pub(crate) mod cycles;
pub(crate) mod distances;
mod evaluator;
mod neighborhood;
pub(crate) mod pairs;
pub(crate) mod partial_planes;
pub(crate) mod pieces;
pub(crate) mod projectivities;
pub(crate) mod quadruples;
pub(crate) mod signs;
pub(crate) mod triples;

pub(crate) use self::evaluator::Evaluator;
use super::Adjacency;
use crate::{
    Error, Result, VertexIndex,
    meter::Meter,
    optional::{ALWAYS, LATEST_ONLY, Optional},
    partition::Partition,
};

/// What an invariant knows of the whole graph. A value depends on that, the path and the child, and on nothing else.
trait Invariant<I>: Default {
    type Rule;
    /// What each thread needs for itself.
    type Scratch: Default;

    /// `None` if the counts of vertices and neighbors rule it out. Otherwise the work of a few values at the root.
    fn price(rule: &Self::Rule, site: &Site<'_, I>) -> Option<u64>;

    /// Reads the graph, and tells whether it does have the structure that the invariant needs.
    fn prepare(&mut self, rule: &Self::Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool>;

    /// Drops what a scratch holds of another graph.
    fn forget(_: &mut Self::Scratch) {}

    /// A vertex that is sure to have the same value at the root, and under which that is kept.
    fn stand_in(&self, vertex: usize) -> usize {
        vertex
    }

    /// A value at the root is the sum of this many parts, which threads can share.
    fn root_parts(&self) -> usize {
        1
    }

    /// Whether it can tell apart the vertices of this one's root cell. Those cells are its *domain*, if its rule has one.
    fn is_in_domain(&self, _vertex: usize) -> bool {
        true
    }

    /// The value of a child, or at the root one part of it.
    fn value(&self, scratch: &mut Self::Scratch, child: Child<'_, I>, meter: &mut Meter) -> Result<u64>;
}

/// Declares the invariants, each as `module::Type` with the builds that hold it.
macro_rules! invariants {
    ($($module:ident::$name:ident: $count:ident,)*) => {
        /// An invariant with its thresholds.
        #[derive(Clone, Copy)]
        pub(crate) enum Kind { $($name($module::Rule),)* }

        /// The invariant last prepared, and the memory of the others.
        #[derive(Default)]
        pub(crate) struct Invariants<I> { rule: Option<&'static Rule>, $($module: Optional<$module::$name<I>, $count>,)* }

        #[derive(Default)]
        struct Scratch<I> { $($module: Optional<$module::Scratch<I>, $count>,)* }

        impl Kind {
            fn price<I: VertexIndex>(&self, site: &Site<'_, I>) -> Option<u64> {
                match self { $(Self::$name(rule) => if $count > 0 { $module::$name::price(rule, site) } else { None },)* }
            }
        }

        impl<I: VertexIndex> Invariants<I> {
            /// Prepares an invariant, and tells whether the graph does have the structure that it needs.
            pub fn prepare(&mut self, rule: &'static Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
                self.rule = Some(rule);
                match &rule.kind { $(Kind::$name(rule) => self.$module.get_mut()?.prepare(rule, site, meter),)* }
            }

            pub fn stand_in(&self, vertex: usize) -> usize {
                match self.kind() { $(Some(Kind::$name(_)) => self.$module.get().map_or(vertex, |own| own.stand_in(vertex)),)* None => vertex }
            }

            pub fn root_parts(&self) -> usize {
                match self.kind() { $(Some(Kind::$name(_)) => self.$module.get().map_or(1, |own| own.root_parts()),)* None => 1 }
            }

            pub fn is_in_domain(&self, vertex: usize) -> bool {
                match self.kind() { $(Some(Kind::$name(_)) => self.$module.get().is_ok_and(|own| own.is_in_domain(vertex)),)* None => false }
            }

            fn forget(scratch: &mut Scratch<I>) {
                $(scratch.$module.get_mut().into_iter().for_each($module::$name::<I>::forget);)*
            }

            fn value(&self, scratch: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
                match self.kind().ok_or(Error::Internal)? {
                    $(Kind::$name(_) => self.$module.get()?.value(scratch.$module.get_mut()?, child, meter),)*
                }
            }
        }
    };
}

invariants! {
    cliques::Cliques: ALWAYS,
    distances::Distances: ALWAYS,
    projectivities::Projectivities: ALWAYS,
    quadruples::Quadruples: ALWAYS,
    cycles::Cycles: LATEST_ONLY,
    pairs::Pairs: LATEST_ONLY,
    partial_planes::PartialPlanes: LATEST_ONLY,
    pieces::Pieces: LATEST_ONLY,
    signs::Signs: LATEST_ONLY,
    triples::Triples: LATEST_ONLY,
}

impl<I> Invariants<I> {
    pub fn levels(&self) -> usize {
        self.rule.map_or(0, |rule| rule.levels)
    }

    pub fn has_domain(&self) -> bool {
        self.rule.is_some_and(|rule| rule.has_domain)
    }

    fn kind(&self) -> Option<&'static Kind> {
        self.rule.map(|rule| &rule.kind)
    }
}

/// The first that suits the root is taken.
pub(crate) type List = &'static [Rule];

/// An invariant, and the part that it plays.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub kind: Kind,
    /// The number of levels whose children's traces open with a value.
    pub levels: usize,
    pub splits_root: bool,
    /// For one with no levels: those to choose from once it has split the root.
    pub next: List,
    /// Whether the rest of its list has a turn if it has no levels, or if the graph lacks its structure.
    pub falls_through: bool,
    /// Whether the cells in its domain are those that it splits, and hold the targets of its levels.
    /// Otherwise it splits the root's target cell.
    pub has_domain: bool,
}

impl Rule {
    pub const fn in_traces(levels: usize, kind: Kind) -> Self {
        Self { kind, levels, splits_root: false, next: &[], falls_through: false, has_domain: false }
    }

    pub const fn at_root(kind: Kind) -> Self {
        Self::in_traces(0, kind).and_at_root()
    }

    pub const fn and_at_root(self) -> Self {
        Self { splits_root: true, ..self }
    }

    /// Whether it suits many graphs in which it tells nothing apart, so that a plain search deserves more time.
    pub fn is_general(&self) -> bool {
        matches!(self.kind, Kind::Triples(_)) || self.falls_through || self.has_domain
    }

    /// Whether its values are so cheap that they come before any search, and balls narrow the root's target first.
    pub fn is_local(&self) -> bool {
        matches!(self.kind, Kind::Distances(_))
    }

    pub const fn then(self, next: List) -> Self {
        Self { next, ..self }
    }

    pub const fn or_next(self) -> Self {
        Self { falls_through: true, ..self }
    }

    pub const fn on_its_domain(self) -> Self {
        Self { has_domain: true, ..self }
    }
}

/// The root, as far as an invariant may read it.
pub(crate) struct Site<'a, I> {
    pub graph: Adjacency<'a, I>,
    pub root: &'a Partition<I>,
    pub target: usize,
}

impl<I: VertexIndex> Site<'_, I> {
    fn target_degree(&self) -> usize {
        self.graph.rows.degree(self.root.order[self.target].get())
    }

    /// The degree of every vertex, if the graph is regular and has no labels.
    fn plain_degree(&self) -> Option<usize> {
        let (rows, degree) = (self.graph.rows, self.target_degree());
        (!rows.is_labeled() && (0..rows.vertex_count()).all(|vertex| rows.degree(vertex) == degree)).then_some(degree)
    }
}

/// The invariant that suits a root.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub rule: &'static Rule,
    /// The work that a search may waste before the invariant is the better buy.
    pub price: u64,
    /// Those that stand behind it in its list.
    pub rest: List,
}

impl Choice {
    pub fn among<I: VertexIndex>(rules: List, site: &Site<'_, I>) -> Option<Self> {
        rules
            .iter()
            .zip(1..)
            .find_map(|(rule, end)| Some(Self { rule, price: rule.kind.price(site)?, rest: &rules[end..] }))
    }
}

/// The child that individualizes `vertex` after `path`.
#[derive(Clone, Copy)]
pub(crate) struct Child<'a, I> {
    pub graph: &'a Adjacency<'a, I>,
    pub path: &'a [I],
    pub vertex: usize,
    /// At the root: which part of the value is asked for.
    pub part: usize,
}

impl<'a, I> Child<'a, I> {
    pub fn of_root(graph: &'a Adjacency<'a, I>, vertex: usize) -> Self {
        Self { graph, path: &[], vertex, part: 0 }
    }
}
