//! The mass formula: over all classes, n!/|Aut| sums to the number of labeled graphs.
//!
//! A class that is split, merged or given a wrong order upsets the count of classes or the sum.

use std::collections::BTreeMap;

use isotrace::{Graph, Scheme, Solver};

use crate::laws::{SCHEMES, build, options, shuffled};

/// What a kind of graph may have between a new vertex and an old one, and on the new vertex itself.
struct Kind {
    directed: bool,
    /// Each choice lists (whether the edge leaves the new vertex, its color).
    links: &'static [&'static [(bool, u32)]],
    /// Each choice is (color, number of loops).
    vertices: &'static [(u32, usize)],
}

/// The small kernel takes edge colors of a few bits under `latest`, which also finds the groups of `auto`. This color
/// leads every graph to the reductions and the general engine instead.
const WIDE_COLOR: u32 = u32::MAX;

const PLAIN: &[(u32, usize)] = &[(0, 0)];
const ARCS: &[&[(bool, u32)]] = &[&[], &[(true, 0)], &[(false, 0)], &[(true, 0), (false, 0)]];

impl Kind {
    /// The ways to add a vertex of least degree. Every graph arises so, from a smaller one.
    fn extensions<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Graph> + 'a {
        let (new, base) = (graph.vertex_count(), self.links.len());
        (0..base.pow(new as u32) * self.vertices.len()).filter_map(move |choice| {
            let (color, loops) = self.vertices[choice / base.pow(new as u32)];
            let mut edges: Vec<_> = graph.edges().map(|edge| (edge.from, edge.to, edge.color)).collect();
            edges.extend((0..loops).map(|_| (new, new, 0)));
            for old in 0..new {
                let link = self.links[choice / base.pow(old as u32) % base].iter();
                edges.extend(link.map(|&(leaves, color)| if leaves { (new, old, color) } else { (old, new, color) }));
            }
            let mut degrees = vec![0; new + 1];
            edges.iter().flat_map(|edge| [edge.0, edge.1]).for_each(|end| degrees[end] += 1);
            let is_least = degrees.iter().all(|&degree| degree >= degrees[new]);
            is_least.then(|| build(self.directed, &[graph.colors(), &[color]].concat(), edges))
        })
    }

    /// `counts` are the numbers of classes on 1, 2, … vertices.
    fn check(&self, scheme: Scheme, counts: &[usize]) {
        let mut solver = Solver::new(options(scheme));
        let mut classes = BTreeMap::from([(build(self.directed, &[], []), 1)]);
        for (n, &count) in (1u32..).zip(counts) {
            let mut larger = BTreeMap::new();
            for (seed, graph) in (0..).zip(classes.keys().flat_map(|graph| self.extensions(graph))) {
                let graph = shuffled(&graph, seed);
                let form = solver.canonical_form(&graph).unwrap().graph().clone();
                larger
                    .entry(form)
                    .or_insert_with(|| u64::try_from(solver.automorphisms(&graph).unwrap().order()).unwrap());
            }
            classes = larger;
            let mass: u64 = classes.values().map(|order| (1..=u64::from(n)).product::<u64>() / order).sum();
            let labeled = (self.links.len() as u64).pow(n * (n - 1) / 2) * (self.vertices.len() as u64).pow(n);
            assert_eq!((classes.len(), mass), (count, labeled), "on {n} vertices under {scheme}");
        }
    }

    fn check_every_scheme(&self, counts: &[usize]) {
        SCHEMES.into_iter().for_each(|scheme| self.check(scheme, counts));
    }
}

const GRAPHS: [usize; 8] = [1, 2, 4, 11, 34, 156, 1044, 12_346];

#[test]
fn graphs() {
    Kind { directed: false, links: &[&[], &[(true, 0)]], vertices: PLAIN }.check_every_scheme(&GRAPHS);
}

#[test]
fn graphs_through_the_reductions() {
    let kind = Kind { directed: false, links: &[&[], &[(true, WIDE_COLOR)]], vertices: PLAIN };
    kind.check(Scheme::Auto, &GRAPHS);
    kind.check(Scheme::Latest, &GRAPHS);
}

#[test]
fn digraphs() {
    Kind { directed: true, links: ARCS, vertices: PLAIN }.check_every_scheme(&[1, 3, 16, 218]);
    let links: &[&[_]] =
        &[&[], &[(true, WIDE_COLOR)], &[(false, WIDE_COLOR)], &[(true, WIDE_COLOR), (false, WIDE_COLOR)]];
    let kind = Kind { directed: true, links, vertices: PLAIN };
    kind.check(Scheme::Auto, &[1, 3, 16, 218, 9608]);
    kind.check(Scheme::Latest, &[1, 3, 16, 218]);
}

#[test]
fn digraphs_with_loops() {
    Kind { directed: true, links: ARCS, vertices: &[(0, 0), (0, 1)] }.check_every_scheme(&[2, 10, 104, 3044]);
}

#[test]
fn graphs_with_two_vertex_colors() {
    let links: &[&[_]] = &[&[], &[(true, 0)]];
    Kind { directed: false, links, vertices: &[(5, 0), (9, 0)] }.check_every_scheme(&[2, 6, 20, 90, 544, 5096]);
}

#[test]
fn graphs_with_two_edge_colors_or_double_edges() {
    let counts = [1, 3, 10, 66, 792];
    Kind { directed: false, links: &[&[], &[(true, 0)], &[(true, 1)]], vertices: PLAIN }.check_every_scheme(&counts);
    Kind { directed: false, links: &[&[], &[(true, 0)], &[(true, 0); 2]], vertices: PLAIN }.check_every_scheme(&counts);
}
