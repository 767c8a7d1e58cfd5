"""Random labeled graphs, and the same graph as each library holds it."""

import igraph
import networkx as nx
import rustworkx
from hypothesis import strategies as st

import isotrace

LABELED = {"node_label": "kind", "edge_label": "kind"}
# No two are equal, as labels or by `==`.
LABELS = [None, 0, 1, 7, -1, 2**70, 0.5, "", "1", "é", (), (1,), ("C", (None, 2.5))]


@st.composite
def graphs(draw, classes=(nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph), labels=LABELS):
    graph = draw(st.sampled_from(classes))()
    label = st.sampled_from(draw(st.lists(st.sampled_from(labels), min_size=1, max_size=2)))
    count = draw(st.integers(0, 6))
    graph.add_nodes_from((vertex, {"kind": draw(label)}) for vertex in range(count))
    for _ in range(draw(st.integers(0, 2 * count))):
        graph.add_edge(draw(st.integers(0, count - 1)), draw(st.integers(0, count - 1)), kind=draw(label))
    return graph


def shuffled(graph, random):
    """The graph under names of mixed types, with its vertices and edges in another order."""
    names = random.sample([0, 1, 2, "a", (1, 2), 2.5, frozenset(), -1, *range(3, len(graph))], len(graph))
    name = dict(zip(graph, names, strict=True))
    copy = type(graph)()
    copy.add_nodes_from((name[vertex], graph.nodes[vertex]) for vertex in random.sample(list(graph), len(graph)))
    edges = [(name[u], name[v], data) for u, v, data in graph.edges(data=True)]
    copy.add_edges_from(random.sample(edges, len(edges)))
    return copy


def nearby(graph, random):
    """A shuffled copy, perhaps with one edge moved."""
    copy = graph.copy()
    if copy.number_of_edges() and random.random() < 0.7:
        u, v, data = random.choice(list(copy.edges(data=True)))
        copy.remove_edge(u, v)
        copy.add_edge(u, random.choice(list(copy)), **data)
    return shuffled(copy, random)


def to_igraph(graph):
    number = {vertex: place for place, vertex in enumerate(graph)}
    return igraph.Graph(
        n=len(graph),
        edges=[(number[u], number[v]) for u, v in graph.edges()],
        directed=graph.is_directed(),
        vertex_attrs={"kind": [kind for _, kind in graph.nodes(data="kind")]},
        edge_attrs={"kind": [kind for _, _, kind in graph.edges(data="kind")]},
    )


def to_rustworkx(graph):
    """It has a gap among its indices."""
    copy = rustworkx.PyDiGraph() if graph.is_directed() else rustworkx.PyGraph()
    removed = copy.add_node(None)
    index = {vertex: copy.add_node(data) for vertex, data in graph.nodes(data=True)}
    copy.add_edges_from([(index[u], index[v], data) for u, v, data in graph.edges(data=True)])
    copy.remove_node(removed)
    return copy


def to_isotrace(graph):
    return isotrace.Graph(dict(graph.nodes(data="kind")), graph.edges(data="kind"), directed=graph.is_directed())


def networkx_maps(graph, other):
    """All isomorphisms that keep the labels, by VF2."""

    def kinds(data):
        return sorted(repr(edge["kind"]) for edge in (data.values() if graph.is_multigraph() else [data]))

    matcher = nx.isomorphism.DiGraphMatcher if graph.is_directed() else nx.isomorphism.GraphMatcher
    return list(matcher(graph, other, lambda a, b: a == b, lambda a, b: kinds(a) == kinds(b)).isomorphisms_iter())
