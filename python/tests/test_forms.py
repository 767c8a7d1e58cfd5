"""What `canonical_form` keeps of each library's graph."""

import igraph
import networkx as nx
import pytest
import rustworkx

import isotrace
from isotrace import canonical_form


def test_parallel_edges_of_a_rustworkx_graph_that_is_no_multigraph():
    graph = rustworkx.generators.cycle_graph(2, multigraph=False)
    assert canonical_form(graph).num_edges() == graph.num_edges() == 2
    assert not canonical_form(rustworkx.generators.cycle_graph(3, multigraph=False)).multigraph
    assert canonical_form(rustworkx.PyDiGraph(check_cycle=True)).check_cycle


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_the_keys_of_edges(kind):
    graph = kind([("a", "b", "road", {"km": 3}), ("a", "b", "rail", {"km": 2}), ("c", "b", 7, {"km": 1})])
    form = canonical_form(graph, edge_label="km")
    assert {key: km for *_, key, km in form.edges(keys=True, data="km")} == {"road": 3, "rail": 2, 7: 1}
    first, second = (kind([(0, 1, {"km": km}) for km in order]) for order in ([1, 2], [2, 1]))
    assert nx.utils.graphs_equal(canonical_form(first, edge_label="km"), canonical_form(second, edge_label="km"))


def test_a_planar_embedding_stays_one():
    embedding = nx.check_planarity(nx.relabel_nodes(nx.wheel_graph(6), str))[1]
    form, new = canonical_form(embedding), isotrace.canonical_labeling(embedding)
    form.check_structure()
    assert all(form[new[u]][new[v]]["cw"] == new[turn] for u, v, turn in embedding.edges(data="cw"))


def test_subclasses():
    class Plain(nx.DiGraph):
        pass

    class Named(nx.Graph):
        def __init__(self, name):
            super().__init__([(0, 1)], name=name)

    class Filled(nx.Graph):
        def __init__(self):
            super().__init__([("a", "b"), ("b", "c")])

    class Ring(igraph.Graph):
        def __init__(self, order):
            super().__init__([(v, (v + 1) % order) for v in range(order)])

    for graph, kind in [
        (Plain([(1, 2)]), Plain),
        (Named("x"), nx.Graph),
        (Filled(), nx.Graph),
        (Ring(4), igraph.Graph),
    ]:
        form = canonical_form(graph)
        assert type(form) is kind and isotrace.is_isomorphic(form, graph)
