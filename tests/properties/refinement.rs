//! Refinement finds the coarsest equitable partition, and its trace does not depend on the labeling.

use std::collections::{BTreeMap, BTreeSet};

use isotrace::{Graph, VertexIndex, check::Graphs, families::random_labeling};
use proptest::prelude::*;

use crate::for_all;

/// A graph, and up to three different vertices to individualize.
fn problems() -> impl Strategy<Value = (Graph, Vec<usize>)> {
    (Graphs::any(0..=140).strategy(), 0..4usize, any::<u64>()).prop_map(|(graph, count, seed)| {
        let order = random_labeling::<usize>(graph.vertex_count(), seed).unwrap();
        (graph, order.new_of_old().iter().copied().take(count).collect())
    })
}

/// Numbers the values by rank.
fn ranks<T: Ord>(values: &[T]) -> Vec<usize> {
    let distinct: Vec<&T> = BTreeSet::from_iter(values).into_iter().collect();
    values.iter().map(|value| distinct.binary_search(&value).unwrap()).collect()
}

/// Whether vertices that share a cell of `fine` share one of `coarse`.
fn refines(fine: &[usize], coarse: &[usize]) -> bool {
    BTreeSet::from_iter(fine.iter().zip(coarse)).len() == BTreeSet::from_iter(fine).len()
}

/// (from, to, kind of edge)
type Arc = (usize, usize, usize);

/// One round of color refinement, by the definition.
fn split(cells: &[usize], arcs: &[Arc]) -> Vec<usize> {
    let mut signatures: Vec<_> = cells.iter().map(|&cell| (cell, Vec::new())).collect();
    for &(from, to, kind) in arcs {
        signatures[from].1.push((true, kind, cells[to]));
        signatures[to].1.push((false, kind, cells[from]));
    }
    signatures.iter_mut().for_each(|signature| signature.1.sort_unstable());
    ranks(&signatures)
}

/// An arc for each pair of joined vertices, whose kind tells all that lies between the two.
fn bundles(graph: &Graph) -> Vec<Arc> {
    let mut between = BTreeMap::<_, Vec<_>>::new();
    for edge in graph.edges() {
        between.entry((edge.from, edge.to)).or_default().push((false, edge.color));
        between.entry((edge.to, edge.from)).or_default().push((graph.is_directed(), edge.color));
    }
    between.values_mut().for_each(|bundle| bundle.sort_unstable());
    let kinds = ranks(&between.iter().map(|((from, to), bundle)| (from == to, bundle)).collect::<Vec<_>>());
    between.keys().zip(kinds).map(|(&(from, to), kind)| (from, to, kind)).collect()
}

/// With loops, parallel edges or opposite arcs, "equitable" may count single edges or whole bundles. The partition
/// must be stable under the first reading, and no finer than the second needs. On other graphs the two are one.
#[test]
fn the_partition_is_equitable_and_coarsest() {
    for_all(500, problems(), |(graph, individualized), _| {
        let (partition, n) = (graph.refine(individualized)?, graph.vertex_count());
        let cells: Vec<usize> = (0..n).map(|vertex| partition.cell_of(vertex).unwrap()).collect();
        for (number, cell) in partition.cells().enumerate() {
            let members = (0..n).filter(|&vertex| cells[vertex] == number);
            assert_eq!(BTreeSet::from_iter(cell.iter().map(|vertex| vertex.index())), members.collect());
        }
        assert_eq!((partition.is_discrete(), partition.cell_of(n)), (partition.cells().len() == n, None));

        let marks = (0..n).map(|v| (graph.colors()[v], individualized.iter().position(|&chosen| chosen == v)));
        let start = ranks(&marks.collect::<Vec<_>>());
        let mut arcs: Vec<Arc> = graph.edges().map(|edge| (edge.from, edge.to, edge.color as usize)).collect();
        if !graph.is_directed() {
            arcs.extend(arcs.clone().iter().filter(|arc| arc.0 != arc.1).map(|&(from, to, kind)| (to, from, kind)));
        }
        assert!(refines(&cells, &start) && refines(&cells, &split(&cells, &arcs)), "not equitable");

        let (bundles, mut coarsest) = (bundles(graph), start);
        while let Some(finer) = Some(split(&coarsest, &bundles)).filter(|finer| *finer != coarsest) {
            coarsest = finer;
        }
        assert!(refines(&coarsest, &cells), "not coarsest");
        Ok(())
    });
}

#[test]
fn trace_cells_and_quotient_are_invariant() {
    for_all(500, problems(), |(graph, individualized), seed| {
        let labeling = random_labeling(graph.vertex_count(), seed)?;
        let (copy, name) = (graph.relabeled(&labeling)?, |vertex: usize| labeling.new_of_old()[vertex].index());
        let first = graph.refine(individualized)?;
        let second = copy.refine(&individualized.iter().copied().map(name).collect::<Vec<_>>())?;
        assert_eq!(first.trace(), second.trace());
        assert!((0..graph.vertex_count()).all(|vertex| first.cell_of(vertex) == second.cell_of(name(vertex))));
        let quotient = first.quotient(graph)?;
        assert_eq!((quotient.vertex_count(), quotient.edge_count()), (first.cells().len(), graph.edge_count()));
        assert_eq!(quotient, second.quotient(&copy)?);
        Ok(())
    });
}
