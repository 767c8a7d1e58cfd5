//! Hard graphs from recipes.
//!
//! A recipe is a byte string: a head, then steps for a stack machine that pushes atoms, changes the top graph and
//! combines the top two. Every string is a recipe, so proptest, a fuzzer and a seed can all supply one.

mod atoms;
mod changes;
mod compositions;
mod draft;
mod encodings;

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use self::draft::Draft;
use crate::{Error, Graph, families::Random};

pub(super) const STEP_BYTES: usize = 4;
pub(super) const MAX_SAMPLED_STEPS: usize = 7;
const MAX_STEPS: usize = 64;

/// The steps build at most this many vertices. Larger graphs are reached by padding.
const MAX_CORE: usize = 300;
const MAX_VERTICES: usize = 1 << 17;

/// Where a word, a vector register or an index type ends.
const BOUNDARIES: [usize; 7] = [8, 16, 32, 64, 128, 256, 65_536];

const VERTEX_COLORS: u8 = 1;
const ARCS: u8 = 2;
const LOOPS: u8 = 4;
const EDGE_COLORS: u8 = 8;
const PARALLEL_EDGES: u8 = 16;

/// A source of graphs that are hard to label, where uniformly random graphs are nearly all rigid and trivial.
///
/// It starts from regular, circulant, Cayley, strongly regular, Hadamard and CFI graphs, multipedes, planes,
/// Latin squares and linear systems. It draws them in other encodings, and nests them in copies, near-copies, joins,
/// products, complements, twins and pendant trees. Sizes gather on both
/// sides of each word and index boundary. Which graph a recipe or seed gives may change between releases.
///
/// ```
/// use isotrace::check::Graphs;
///
/// let graph = Graphs::simple(60..=70).vertex_colors(true).sample(1)?;
/// assert!((60..=70).contains(&graph.vertex_count()) && !graph.is_directed());
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Graphs {
    least: usize,
    most: usize,
    features: u8,
}

impl Graphs {
    /// Simple, uncolored, undirected graphs with a number of vertices in this range, which may reach to 131,072.
    pub fn simple(vertex_counts: RangeInclusive<usize>) -> Self {
        Self { least: *vertex_counts.start(), most: *vertex_counts.end(), features: 0 }
    }

    /// Graphs of every kind. Each feature is absent from many of them, since plain graphs take paths of their own.
    pub fn any(vertex_counts: RangeInclusive<usize>) -> Self {
        Self::simple(vertex_counts).allow(VERTEX_COLORS | ARCS | LOOPS | EDGE_COLORS | PARALLEL_EDGES, true)
    }

    /// Sets whether vertices may have colors.
    #[must_use]
    pub fn vertex_colors(self, allowed: bool) -> Self {
        self.allow(VERTEX_COLORS, allowed)
    }

    /// Sets whether there may be digraphs.
    #[must_use]
    pub fn arcs(self, allowed: bool) -> Self {
        self.allow(ARCS, allowed)
    }

    /// Sets whether there may be loops.
    #[must_use]
    pub fn loops(self, allowed: bool) -> Self {
        self.allow(LOOPS, allowed)
    }

    /// Sets whether edges may have colors.
    #[must_use]
    pub fn edge_colors(self, allowed: bool) -> Self {
        self.allow(EDGE_COLORS, allowed)
    }

    /// Sets whether there may be parallel edges.
    #[must_use]
    pub fn parallel_edges(self, allowed: bool) -> Self {
        self.allow(PARALLEL_EDGES, allowed)
    }

    fn allow(self, features: u8, allowed: bool) -> Self {
        Self { features: if allowed { self.features | features } else { self.features & !features }, ..self }
    }

    /// A random recipe, for [`build`](Self::build) and [`build_pair`](Self::build_pair).
    pub fn recipe(seed: u64) -> Vec<u8> {
        let mut random = Random::new(seed);
        (0..STEP_BYTES * (2 + random.below(MAX_SAMPLED_STEPS))).map(|_| random.word() as u8).collect()
    }

    /// The graph of a random recipe.
    ///
    /// # Errors
    /// As for [`build`](Self::build).
    pub fn sample(&self, seed: u64) -> Result<Graph, Error> {
        self.build(&Self::recipe(seed))
    }

    /// The graph of a recipe, which is any string of bytes. Similar recipes give similar graphs, as a fuzzer needs.
    ///
    /// # Errors
    /// If the range of sizes is empty or too large.
    pub fn build(&self, recipe: &[u8]) -> Result<Graph, Error> {
        self.run(recipe, 0)
    }

    /// The graph of a recipe, and one built alike from sibling atoms: a CFI graph and its twist, or two strongly
    /// regular graphs with the same parameters. The two may or may not be isomorphic.
    ///
    /// # Errors
    /// As for [`build`](Self::build).
    pub fn build_pair(&self, recipe: &[u8]) -> Result<[Graph; 2], Error> {
        Ok([self.run(recipe, 0)?, self.run(recipe, 1)?])
    }

    fn run(&self, recipe: &[u8], mut sibling: usize) -> Result<Graph, Error> {
        if self.most > MAX_VERTICES {
            return Err(Error::TooManyVertices { count: self.most, limit: MAX_VERTICES });
        } else if self.least > self.most {
            return Err(Error::Invalid { cause: "the range of sizes is empty" });
        }
        let mut steps = recipe.as_chunks::<STEP_BYTES>().0.iter().map(|bytes| bytes.map(usize::from));
        let [plainness, features, size, padding] = steps.next().unwrap_or_default();
        let features = if plainness < 64 { 0 } else { self.features & features as u8 };
        let sizes = self.sizes(size);

        let mut stack: Vec<Draft> = Vec::new();
        for [code, kind, size, detail] in steps.take(MAX_STEPS) {
            let inputs = match code {
                0..56 => 0,
                56..216 => 1,
                _ => 2,
            };
            let kept = stack.len() - if inputs <= stack.len() { inputs } else { stack.len() };
            let room = MAX_CORE.min(*sizes.end()) - stack[..kept].iter().map(Draft::len).sum::<usize>();
            let step = Step { kind, size, detail, room, features };
            let result = match &stack[kept..] {
                [] => step.atoms(code, core::mem::take(&mut sibling)),
                [top] => step.change(top),
                [below, top, ..] => step.combine(below, top),
            };
            if let Some(draft) = result.filter(|draft| draft.len() <= room) {
                stack.truncate(kept);
                stack.push(draft.restricted(features));
            }
        }
        let whole = stack.iter().fold(Draft::default(), |whole, part| whole.union(part));
        compositions::padded(whole, *sizes.start(), padding).restricted(features).to_graph()
    }

    /// The sizes for one graph: mostly the whole range, but often one size next to a boundary.
    fn sizes(&self, choice: usize) -> RangeInclusive<usize> {
        let all = self.least..=self.most;
        let near = BOUNDARIES.iter().flat_map(|boundary| boundary - 1..=boundary + 1).filter(|n| all.contains(n));
        choice.checked_sub(192).and_then(|place| near.cycle().nth(place)).map_or(all, |n| n..=n)
    }
}

/// One step of a recipe. A step that cannot be done, or whose result is too large, is skipped.
#[derive(Clone, Copy)]
struct Step {
    kind: usize,
    size: usize,
    detail: usize,
    /// The most vertices that the result may have.
    room: usize,
    features: u8,
}

impl Step {
    fn allows(&self, feature: u8) -> bool {
        self.features & feature != 0
    }

    /// Picks from a list so that a lower `kind` is an earlier, simpler entry.
    fn pick<T: Copy>(&self, choices: &[T]) -> T {
        choices[self.kind * choices.len() / 256]
    }

    /// A number in the range that grows with `size`. Half are in its lowest quarter, to leave room for nesting.
    fn scaled(&self, least: usize, most: usize) -> Option<usize> {
        Some(least + (most.checked_sub(least)? + 1) * self.size * self.size / (256 * 256))
    }

    fn random(&self) -> Random {
        Random::new(self.detail as u64)
    }
}
