"""`isotrace.read`, and `Graph.from_edge_index`."""

import gzip
import warnings

import networkx as nx
import numpy as np
import pytest

import isotrace
from isotrace import Graph

WEIGHTED = "a b 2\nb c 3\n"


@pytest.mark.parametrize(
    ("name", "text", "keywords", "flags"),
    [
        ("g.g6", "Bg\n:Fa@x^\n&DI?AO?\n", {}, ""),
        ("g.g6", "Bg\nDhc\n", {"colors": [2, 1]}, "--colors 2,1"),
        ("g.d6", "&DI?AO?\n", {"undirected": True}, "--undirected"),
        ("g.txt", WEIGHTED, {"values": "label", "directed": True}, "--third-column label --directed"),
        ("g.txt", WEIGHTED, {"third_column": "color"}, "--third-column color"),
        ("g.txt", "a b\na b\n", {"parallel_edges": True, "header": False}, "--parallel-edges --header no"),
        ("g.txt", "1 0 1\n0 1 1\n", {"format": "matrix", "bipartite": True}, "--from matrix --bipartite"),
        ("g.txt", "a b c\nc d\n\n1 2\n", {"format": "blocks"}, "--from blocks"),
        ("g.csv", "source,target,x,y\na,b,1,p\n", {"edge_label": ["y", "x"]}, "--edge-label y --edge-label x"),
        ("g.txt", "a b\n", {"vertices": "v.csv", "vertex_label": "kind"}, "--vertices v.csv --vertex-label kind"),
    ],
)
def test_the_keywords_are_the_flags(command_line, tmp_path, monkeypatch, name, text, keywords, flags):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_text(text)
    (tmp_path / "v.csv").write_text("name,kind\na,x\nb,y\nc,x\n")
    hashes = [isotrace.graph_hash(graph) for graph in isotrace.read(name, **keywords)]
    assert hashes == command_line("hash", *flags.split(), name).split() != []


def test_vertices_keep_their_names(tmp_path):
    (tmp_path / "g.dimacs.gz").write_bytes(gzip.compress(b"p edge 3 1\nn 3 7\ne 1 2\n"))
    assert list(isotrace.read(tmp_path / "g.dimacs.gz")) == [Graph({1: 0, 2: 0, 3: 7}, [(1, 2)])]
    (tmp_path / "sets").write_text("{a, b, c}\n{c, d}\n")
    assert list(isotrace.read(tmp_path / "sets", format="blocks")) == [isotrace.Structure.of_blocks(["abc", "cd"])]
    graph = nx.Graph([("x", "y", {"bond": 1.5})])
    nx.set_node_attributes(graph, {"x": "O", "y": "C"}, "atom")
    nx.write_graphml(graph, tmp_path / "g.graphml")
    labels = {"node_label": "atom", "edge_label": "bond"}
    assert list(isotrace.read(tmp_path / "g.graphml", **labels)) == [Graph.of(graph, **labels)]


def test_it_is_lazy_and_a_fault_has_its_line(tmp_path):
    (tmp_path / "g.g6").write_text("Bg\n" * 20_000 + "B\nBg\n")
    graphs = isotrace.read(tmp_path / "g.g6")
    assert next(graphs) == Graph.of("Bg")
    with pytest.raises(ValueError, match=r"g\.g6: line 20001"):
        list(graphs)
    assert list(graphs) == []


def test_advice_names_keywords(tmp_path):
    (tmp_path / "g.txt").write_text(WEIGHTED)
    with pytest.raises(ValueError, match='values="label"'):
        next(isotrace.read(tmp_path / "g.txt"))
    with pytest.raises(ValueError, match="max_vertices"):
        next(isotrace.read(tmp_path / "g.txt", values="ignore", max_vertices=2))
    with pytest.raises(FileNotFoundError, match="absent"):
        isotrace.read(tmp_path / "absent")
    for keywords in ({"directed": True, "undirected": True}, {"format": "png"}, {"values": "weight"}):
        with pytest.raises(ValueError):
            isotrace.read(tmp_path / "g.txt", **keywords)


def test_a_warning_is_not_repeated_for_each_graph(tmp_path):
    (tmp_path / "g.dimacs").write_text("p edge 3 1\ne 1 2\ne 2 3\n" * 50)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert len(list(isotrace.read(tmp_path / "g.dimacs"))) == 50
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("arcs", "directed", "expected"),
    [
        ([(0, 1, 5), (1, 0, 5), (2, 2, 6)], None, Graph(3, [(0, 1, 5), (2, 2, 6)])),
        ([(0, 1, 5), (1, 0, 5)] * 2, None, Graph(3, [(0, 1, 5)] * 2)),
        ([(0, 1, 5), (1, 0, 5), (2, 1, 6)], False, Graph(3, [(0, 1, 5), (1, 2, 6)])),
        ([], None, Graph(3)),
        ([(0, 1, 5), (1, 0, 5)], True, None),
        ([(0, 1, 5), (1, 0, 6)], None, None),
        ([(0, 1, 5), (1, 0, 5), (1, 0, 5)], None, None),
    ],
)
def test_opposite_arcs_of_an_edge_index(arcs, directed, expected):
    columns = np.array(arcs, int).reshape(-1, 3).T
    graph = Graph.from_edge_index(columns[:2], 3, edge_labels=columns[2], directed=directed)
    assert graph == (expected or Graph(3, arcs, directed=True))


def test_rows_of_features_are_labels():
    graph = Graph.from_edge_index([[0, 1], [1, 0]], 2, np.eye(2, dtype="f4"), [[0.5, "a"]] * 2)
    assert graph == Graph({0: (1, 0), 1: (0, 1)}, [(0, 1, (0.5, "a"))])


@pytest.mark.parametrize(
    ("index", "keywords"),
    [
        ([[0, 1], [1, 2], [2, 0]], {}),
        ([[0, 1], [1]], {}),
        ([[0], [3]], {}),
        ([[0], [-1]], {}),
        ([[0], [1.5]], {}),
        ([[0], [1]], {"node_labels": [1, 2]}),
        ([[0], [1]], {"edge_labels": []}),
        ([[0, 1], [1, 0]], {"edge_labels": "ab", "directed": False}),
    ],
)
def test_a_bad_edge_index_is_refused(index, keywords):
    with pytest.raises(ValueError):
        Graph.from_edge_index(index, 3, **keywords)


def test_an_edge_index_does_not_pass_for_edges():
    with pytest.warns(UserWarning, match="from_edge_index"):
        Graph(3, np.array([[0, 1], [2, 2]]))
    with pytest.raises(ValueError, match="from_edge_index"):
        Graph(3, np.zeros((2, 4), int))
