//! Changing a graph and solving again, and the conversions between the types.

use isotrace::{BigUint, Error, Graph, GraphBuilder, Repeats, SmallGraph};

#[test]
fn a_small_graph_that_is_changed_equals_one_that_is_built_so() -> Result<(), Error> {
    let mut graph = SmallGraph::<4>::from_arcs(3, [(0, 1), (1, 0), (2, 2)])?;
    assert_eq!(graph.add_vertex(7), Ok(3));
    assert_eq!(graph.add_vertex(0), Err(Error::TooManyVertices { count: 5, limit: 4 }));
    let removed = [(1, 0), (1, 0), (2, 2), (0, 99)].map(|(from, to)| graph.remove_edge(from, to));
    assert_eq!(removed, [true, false, true, false]);
    let mut expected = SmallGraph::from_arcs(4, [(0, 1)])?;
    expected.set_color(3, 7)?;
    assert_eq!(graph, expected);
    assert_eq!(
        [0, 1, 99].map(|vertex| (graph.degree(vertex), graph.neighbors(vertex).next())),
        [(1, Some(1)), (0, None), (0, None)]
    );
    Ok(())
}

#[test]
#[cfg(feature = "latest")]
fn a_removed_edge_leaves_no_color_behind() -> Result<(), Error> {
    let mut graph = isotrace::SmallEdgeColoredGraph::<4>::from(SmallGraph::undirected(2)?);
    let third = graph.add_vertex(5)?;
    graph.add_edge(0, 1, 7)?;
    graph.add_edge(1, third, 2)?;
    assert!(graph.remove_edge(1, 0));
    graph.add_edge(0, 1, 1)?;
    let mut builder = GraphBuilder::undirected(3)?;
    builder.extend([(0, 1, 1), (1, 2, 2)]);
    let expected: Graph = builder.build()?.with_colors(&[0, 0, 5])?;
    assert_eq!((Graph::try_from(&graph)?, graph), (expected.clone(), (&expected).try_into()?));
    Ok(())
}

#[test]
fn a_graph_goes_back_to_its_builder_whole() -> Result<(), Error> {
    for start in [GraphBuilder::directed, GraphBuilder::undirected] {
        let mut builder = start(3)?.repeats(Repeats::Keep);
        builder.extend([(1, 0, 4), (1, 0, 2), (2, 2, 9)]);
        let graph: Graph = builder.build()?.with_colors(&[3, 2, 1])?;
        let mut builder = graph.to_builder()?;
        assert_eq!(builder.clone().build()?, graph);
        assert_eq!(builder.remove_edge(0, 1), !graph.is_directed());
        assert_eq!(builder.remove_edge(1, 0), graph.is_directed());
        builder.extend(graph.edges());
        assert_eq!(builder.build()?.edge_count(), 4);
    }
    Ok(())
}

#[test]
fn the_first_error_of_extend_ends_the_build() -> Result<(), Error> {
    let mut builder = GraphBuilder::<u32>::undirected(2)?;
    let expected = builder.add_edge(0, 2);
    builder.extend([(0, 2), (0, 3)]);
    builder.extend([(0, 1)]);
    assert_eq!((builder.build().map(drop), expected.is_err()), (expected, true));
    Ok(())
}

#[test]
fn a_small_order_becomes_a_big_one() -> Result<(), Error> {
    let order = SmallGraph::<64>::undirected(64)?.automorphisms().order();
    assert_eq!(BigUint::from(order), (1..=64u32).product());
    Ok(())
}
