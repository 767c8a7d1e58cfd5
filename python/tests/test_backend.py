"""The networkx backend. `python/ci` also runs networkx's own tests on it."""

import networkx as nx
import pytest
from graphs import graphs, nearby
from hypothesis import given
from hypothesis import strategies as st
from networkx import isomorphism as iso

pytestmark = pytest.mark.filterwarnings("error")


# networkx compares with `==`, so True is 1 and white space counts.
@given(graphs(labels=[1, True, 2, "a", " a", frozenset()]), st.randoms(use_true_random=False), st.booleans())
def test_answers_are_those_of_networkx(graph, random, as_lists):
    other = nearby(graph, random)
    arguments = (["kind", "other"], [1, 1]) if as_lists else ("kind", 1)
    edge_match = iso.categorical_multiedge_match if graph.is_multigraph() else iso.categorical_edge_match
    for matches in ({}, {"node_match": iso.categorical_node_match(*arguments), "edge_match": edge_match(*arguments)}):
        expected = nx.is_isomorphic(graph, other, **matches)
        assert nx.is_isomorphic(graph, other, **matches, backend="isotrace") == expected

    maps = list(nx.vf2pp_all_isomorphisms(graph, other, node_label="kind", backend="isotrace"))
    matcher = iso.DiGraphMatcher if graph.is_directed() else iso.GraphMatcher
    expected = list(matcher(graph, other, iso.categorical_node_match("kind", None)).isomorphisms_iter())
    assert len(maps) == (len(expected) if len(graph) else 0) and all(each in expected for each in maps)
    assert nx.vf2pp_isomorphism(graph, other, node_label="kind", backend="isotrace") in (maps or [None])
    assert nx.vf2pp_is_isomorphic(graph, other, node_label="kind", backend="isotrace") == bool(maps)


def test_defaults_and_later_changes_count():
    graph, other = nx.path_graph(2), nx.path_graph(2)
    other.nodes[0]["kind"] = "x"
    assert nx.vf2pp_is_isomorphic(graph, other, "kind", "x", backend="isotrace")
    other.nodes[0]["kind"] = "y"
    assert not nx.vf2pp_is_isomorphic(graph, other, "kind", "x", backend="isotrace")


@pytest.mark.parametrize(
    ("value", "matches"),
    [
        (1, {"node_match": lambda a, b: True}),
        (1, {"node_match": iso.numerical_node_match("kind", 0)}),
        (1, {"edge_match": iso.categorical_multiedge_match("kind", 0)}),
        ([1], {"node_match": iso.categorical_node_match("kind", 0)}),
        (float("nan"), {"node_match": iso.categorical_node_match("kind", 0)}),
    ],
)
def test_it_declines_what_it_cannot_do_exactly(value, matches):
    graph = nx.path_graph(3)
    graph.nodes[0]["kind"] = value
    with pytest.raises(NotImplementedError):
        nx.is_isomorphic(graph, graph.copy(), **matches, backend="isotrace")


def test_networkx_takes_over_when_it_declines():
    with nx.config.backend_priority(algos=["isotrace"]):
        assert not nx.is_isomorphic(nx.path_graph(2), nx.path_graph(2), node_match=lambda a, b: False)


def test_one_graph_twice_draws_no_warning():
    graph = nx.cycle_graph(5)
    assert all(nx.is_isomorphic(graph, graph, backend="isotrace") for _ in range(2))


def test_parallel_edges_are_read_once():
    class Counted(dict):
        reads = 0

        def get(self, *arguments):
            Counted.reads += 1
            return super().get(*arguments)

    class Bundle(nx.MultiGraph):
        edge_attr_dict_factory = Counted

    graph = Bundle([(0, 1, {"kind": kind}) for kind in range(100)])
    assert nx.is_isomorphic(graph, graph, edge_match=iso.categorical_multiedge_match("kind", 0), backend="isotrace")
    assert Counted.reads == 2 * 100
