"""Invariance under relabeling, and agreement with networkx and igraph."""

import pickle
from collections import Counter

import networkx as nx
from graphs import LABELED, graphs, nearby, networkx_maps, shuffled, to_igraph, to_isotrace, to_rustworkx
from hypothesis import given
from hypothesis import strategies as st

import isotrace

randoms = st.randoms(use_true_random=False)


def counted(maps):
    return Counter(frozenset(each.items()) for each in maps)


@given(graphs(), randoms, st.sampled_from(["auto", "latest", "1d", "2d"]))
def test_keys_and_forms_depend_on_the_graph_alone(graph, random, scheme):
    other, keywords = shuffled(graph, random), {**LABELED, "scheme": scheme}
    stored = isotrace.certificate(graph, **keywords)
    decoded = isotrace.Graph.from_certificate(stored)
    for copy in (other, to_igraph(other), to_rustworkx(other), to_isotrace(other)):
        assert isotrace.certificate(copy, **keywords) == stored
        form = isotrace.canonical_form(copy, **keywords)
        assert type(form) is type(copy)
        assert isotrace.Graph.of(form, **LABELED) == decoded
    assert isotrace.graph_hash(other, **keywords) == isotrace.graph_hash(graph, **keywords)
    assert nx.utils.graphs_equal(isotrace.canonical_form(graph, **keywords), isotrace.canonical_form(other, **keywords))
    renamed = nx.relabel_nodes(other, isotrace.canonical_labeling(other, **keywords))
    vertices = dict(sorted(renamed.nodes(data="kind")))
    assert isotrace.Graph(vertices, renamed.edges(data="kind"), directed=graph.is_directed()) == decoded


@given(graphs(), randoms)
def test_isomorphisms_are_those_of_networkx(graph, random):
    other = nearby(graph, random)
    maps = networkx_maps(graph, other)
    assert counted(isotrace.isomorphisms(graph, other, **LABELED)) == counted(maps)
    assert isotrace.isomorphism(graph, other, **LABELED) in (maps or [None])
    assert isotrace.is_isomorphic(graph, other, **LABELED) == bool(maps)
    assert (isotrace.certificate(graph, **LABELED) == isotrace.certificate(other, **LABELED)) == bool(maps)
    assert isotrace.classes([graph, other], **LABELED) == [0, 0 if maps else 1]
    assert isotrace.is_isomorphic(graph, other) == nx.is_isomorphic(graph, other)


@given(graphs(), randoms)
def test_groups_are_those_of_networkx(graph, random):
    graph = shuffled(graph, random)
    maps = networkx_maps(graph, graph)
    group = pickle.loads(pickle.dumps(isotrace.automorphisms(graph, **LABELED)))
    assert group.order == len(maps)
    assert counted(group) == counted(maps)
    assert set(map(frozenset, group.orbits)) == {frozenset(each[vertex] for each in maps) for vertex in graph}
    guess = dict(zip(graph, random.sample(list(graph), len(graph)), strict=True))
    assert (guess in group) == (guess in maps)

    generated = [{vertex: vertex for vertex in graph}]
    for element in generated:
        products = ({vertex: step[element[vertex]] for vertex in graph} for step in group.generators)
        generated.extend(product for product in products if product not in generated)
    assert counted(generated) == counted(maps)

    ends = tuple if graph.is_directed() else frozenset
    expected = {(frozenset(ends((m[u], m[v])) for m in maps), kind) for u, v, kind in graph.edges(data="kind")}
    assert Counter(frozenset(map(ends, orbit)) for orbit in group.edge_orbits) == Counter(o for o, _ in expected)


@given(st.integers(1, 60), st.integers(0, 80), st.booleans(), randoms)
def test_orders_and_verdicts_are_those_of_igraph(count, edge_count, directed, random):
    graph = nx.gnm_random_graph(count, edge_count, seed=random.randrange(1000), directed=directed)
    nx.set_node_attributes(graph, {vertex: random.randrange(2) for vertex in graph}, "kind")
    first, second = to_igraph(graph), to_igraph(nearby(graph, random))
    assert isotrace.automorphisms(first, node_label="kind").order == first.count_automorphisms(color=first.vs["kind"])
    assert isotrace.is_isomorphic(first, second) == first.isomorphic(second)


@given(graphs(classes=[nx.Graph, nx.DiGraph], labels=[1, 2, -0.5]))
def test_a_matrix_is_its_weighted_graph(graph):
    matrix = nx.to_numpy_array(graph, weight="kind")
    graph = nx.Graph(graph) if (matrix == matrix.T).all() else graph
    is_plain = set(matrix.flat) <= {0, 1}
    stored = isotrace.certificate(graph, edge_label=None if is_plain else "kind")
    assert isotrace.certificate(matrix) == stored
    assert isotrace.certificate(matrix, edge_label="weight") == isotrace.certificate(graph, edge_label="kind")
    assert isotrace.Graph.of(isotrace.canonical_form(matrix)) == isotrace.Graph.from_certificate(stored)
