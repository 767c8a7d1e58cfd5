//! Weights of any ordered type as colors.
//!
//! A weight's color is its rank among the distinct weights of its own graph. Ranks alone would confuse `[5, 9]` with
//! `[0, 1]`, so the ranked graph never leaves this module, and every comparison includes the weights behind the ranks.

use alloc::vec::Vec;

use ::petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef};

use crate::{Automorphisms, Error, Graph, Scheme, Solver, fallible};

/// The distinct weights of a graph, ascending: entry `c` is the weight of color `c`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Palette<N, E> {
    nodes: Vec<N>,
    edges: Vec<E>,
}

/// The rank of each key, and the distinct keys in ascending order.
fn rank<K: Ord>(keys: impl Iterator<Item = K>) -> Result<(Vec<u32>, Vec<K>), Error> {
    let mut sorted = fallible::collect(keys.enumerate())?;
    sorted.sort_unstable_by(|a, b| a.1.cmp(&b.1));
    let (mut ranks, mut distinct) = (fallible::filled(sorted.len(), 0)?, Vec::new());
    for (place, key) in sorted {
        if distinct.last() != Some(&key) {
            fallible::push(&mut distinct, key)?;
        }
        ranks[place] = (distinct.len() - 1) as u32;
    }
    Ok((ranks, distinct))
}

/// A petgraph graph made ready for the solver, with node weights `N` and edge weights `E` as its colors.
///
/// Weights are compared as they are, with no hashing and no table to share, so two different weights never collide,
/// within a graph or across graphs.
///
/// ```
/// use isotrace::{Solver, petgraph::Weighted};
/// use petgraph::graph::UnGraph;
///
/// let chain = |atoms: [&'static str; 3]| {
///     let mut molecule = UnGraph::new_undirected();
///     let [a, b, c] = atoms.map(|atom| molecule.add_node(atom));
///     molecule.extend_with_edges([(a, b, "single"), (b, c, "single")]);
///     Weighted::new(&molecule, |&atom| atom, |&bond| bond)
/// };
/// let mut solver = Solver::default();
/// let ethanol = chain(["C", "C", "O"])?.canonical_form(&mut solver)?;
/// assert_eq!(ethanol, chain(["O", "C", "C"])?.canonical_form(&mut solver)?);
/// assert_ne!(ethanol, chain(["C", "C", "S"])?.canonical_form(&mut solver)?);
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Weighted<Node, N, E> {
    nodes: Vec<Node>,
    ranked: Graph,
    palette: Palette<N, E>,
}

impl<Node: Copy, N: Ord, E: Ord> Weighted<Node, N, E> {
    /// Reads a graph. The two functions pick what counts of each weight: `Clone::clone` for all of it, `|_| ()` for
    /// nothing. The node weight of a `GraphMap` is the node's name, which usually should not count.
    ///
    /// # Errors
    /// If the graph is too large.
    pub fn new<G>(
        source: G,
        mut node_key: impl FnMut(&G::NodeWeight) -> N,
        mut edge_key: impl FnMut(&G::EdgeWeight) -> E,
    ) -> Result<Self, Error>
    where
        G: IntoNodeReferences<NodeId = Node> + IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let (node_colors, node_weights) = rank(source.node_references().map(|node| node_key(node.weight())))?;
        let (edge_colors, edge_weights) = rank(source.edge_references().map(|edge| edge_key(edge.weight())))?;
        let (ranked, nodes) = super::convert(source, node_colors, edge_colors)?;
        Ok(Self { nodes, ranked, palette: Palette { nodes: node_weights, edges: edge_weights } })
    }

    /// Entry `v` is the node that the solver's results call vertex `v`.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The canonical form, weights included.
    ///
    /// # Errors
    /// If one of the solver's limits is reached.
    pub fn canonical_form(&self, solver: &mut Solver) -> Result<WeightedForm<N, E>, Error>
    where
        N: Clone,
        E: Clone,
    {
        let form = solver.canonical_form(&self.ranked)?;
        let palette = Palette {
            nodes: fallible::collect(self.palette.nodes.iter().cloned())?,
            edges: fallible::collect(self.palette.edges.iter().cloned())?,
        };
        Ok(WeightedForm { scheme: form.scheme(), ranked: form.graph().with_index()?, palette })
    }

    /// The nodes in canonical order: entry `v` is vertex `v` of the [`canonical_form`](Self::canonical_form).
    ///
    /// # Errors
    /// If one of the solver's limits is reached.
    pub fn canonical_order(&self, solver: &mut Solver) -> Result<Vec<Node>, Error> {
        let old_of_new = solver.canonical_form(&self.ranked)?.labeling().old_of_new();
        fallible::collect(old_of_new.iter().map(|&old| self.nodes[old as usize]))
    }

    /// The automorphisms that keep the weights, acting on the places in [`nodes`](Self::nodes).
    ///
    /// # Errors
    /// If one of the solver's limits is reached.
    pub fn automorphisms<'s>(&self, solver: &'s mut Solver) -> Result<&'s Automorphisms, Error> {
        solver.automorphisms(&self.ranked)
    }

    /// Each node with its image in `other`, under an isomorphism that keeps the weights, if there is one.
    ///
    /// # Errors
    /// If one of the solver's limits is reached.
    pub fn isomorphism<Image: Copy>(
        &self,
        other: &Weighted<Image, N, E>,
        solver: &mut Solver,
    ) -> Result<Option<Vec<(Node, Image)>>, Error> {
        if self.palette != other.palette {
            return Ok(None);
        }
        let Some(map) = solver.isomorphism(&self.ranked, &other.ranked)? else { return Ok(None) };
        let images = map.new_of_old().iter().map(|&image| other.nodes[image as usize]);
        fallible::collect(self.nodes.iter().copied().zip(images)).map(Some)
    }
}

/// The canonical form of a [`Weighted`] graph, ready to be a key in a set or map.
///
/// Two forms of one scheme are equal exactly if an isomorphism between their graphs keeps every weight.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WeightedForm<N, E> {
    scheme: Scheme,
    ranked: Graph,
    palette: Palette<N, E>,
}

impl<N, E> WeightedForm<N, E> {
    /// The weight of each vertex, which is in ascending order.
    pub fn node_weights(&self) -> impl ExactSizeIterator<Item = &N> {
        self.ranked.colors().iter().map(|&color| &self.palette.nodes[color as usize])
    }

    /// The ends and weight of each edge or arc, ascending.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, &E)> {
        self.ranked.edges().map(|edge| (edge.from, edge.to, &self.palette.edges[edge.color as usize]))
    }
}
