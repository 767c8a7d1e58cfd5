"""What is read from each kind of object, and what is refused."""

import enum
import functools
import pickle
import subprocess
import sys
import types
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
from graphs import LABELS
from scipy import sparse

import isotrace
from isotrace import Graph, certificate

PATH = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])


def of_label(label):
    return certificate(Graph({"v": label}))


def test_no_optional_library_is_imported():
    optional = {"networkx", "igraph", "rustworkx", "numpy", "scipy", "pandas", "dask", "distributed"}
    script = f"import sys, isotrace; isotrace.classes(['Bg']); print(sorted({optional} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-I", "-c", script], text=True) == "[]\n"


def test_labels_are_values_that_come_back():
    labels = [*LABELS, True, False, "None", float("inf"), -(10**5000), 2**53 + 1, 2**53]
    assert len(set(map(of_label, labels))) == len(labels)
    for label in labels:
        (decoded,) = Graph.from_certificate(of_label(label)).vertex_labels
        assert decoded == label and type(decoded) is type(label)


@pytest.mark.parametrize(
    "same",
    [
        [6, 6.0, np.int8(6), np.float32(6), Fraction(6), Decimal("6.0"), 6 + 0j, enum.IntEnum("Atom", {"C": 6}).C],
        [0.5, np.float16(0.5), Fraction(1, 2), Decimal("0.5")],
        [2**80, 2.0**80, Fraction(2**80)],
        [float("nan"), -float("nan"), np.float32("nan")],
        [True, np.True_],
        ["C", " C\n", np.str_("C")],
        [None, pd.NA, pd.NaT, np.ma.masked],
        [((1, 0.5),), [[1, 0.5]], np.array([[1, 0.5]]), (pd.Series([1, 0.5]),), [[np.array(1), 0.5]]],
    ],
)
def test_equal_values_are_one_label(same):
    assert len(set(map(of_label, same))) == 1


@pytest.mark.parametrize("label", [{1: 2}, {1}, b"C", object(), (1, [{2}]), 1j, Fraction(1, 3), "\ud800"])
def test_a_bad_label_names_its_owner(label):
    graph = nx.Graph([("a", "b", {"kind": label})])
    graph.nodes["b"]["kind"] = label
    with pytest.raises(TypeError, match="vertex 'b'"):
        certificate(graph, node_label="kind")
    with pytest.raises(TypeError, match=r"edge \('a', 'b'\)"):
        certificate(graph, edge_label="kind")


def test_a_deep_tuple_is_refused():
    label = ()
    for _ in range(1000):
        label = (label,)
    with pytest.raises(TypeError, match="deep"):
        of_label(label)
    itself = []
    itself += [itself, itself]
    with pytest.raises(TypeError, match="deep"):
        of_label(itself)


def test_a_function_may_return_one_list_again_and_again():
    scratch = []
    graph = Graph.of("Bg", node_label=lambda vertex: scratch.append(vertex) or scratch)
    assert graph.vertex_labels == [(0,), (0, 1), (0, 1, 2)]


def test_functions_behind_wrappers():
    def named(key, vertex, data):
        return key, vertex

    def wrapped(function):
        return functools.wraps(function)(lambda *arguments: function(*arguments))

    class Labeler:
        def __call__(self, vertex, data):
            return "k", vertex

        method = wrapped(__call__)

    of_data = functools.wraps(named)(lambda data: ("k", data))
    partials = [functools.partial(named, "k"), functools.partial(wrapped(named), "k")]
    for function in [
        *partials,
        *map(wrapped, partials),
        functools.cache(partials[0]),
        Labeler(),
        Labeler().method,
        of_data,
    ]:
        assert Graph.of("A_", node_label=function).vertex_labels == [("k", 0), ("k", 1)]
    assert Graph.of("A_", node_label=str).vertex_labels == ["0", "1"]


@pytest.mark.parametrize("graph", [igraph.Graph([(0, 1), (1, 2)]), nx.path_graph(3), PATH, "Bg", Graph.of("Bg")])
def test_a_list_of_colors(graph):
    for colors in (
        [0, 0, 1],
        (2, 1, 0),
        range(3),
        pd.Series([4, 5, 4]),
        ["C", "C", "O"],
        np.array(["C", "N", "O"]),
        [(1,), (2,), (1,)],
    ):
        assert Graph.of(graph, node_label=colors).vertex_labels == list(colors)
    assert Graph.of(graph, edge_label=[5, 4]).edge_labels == [5, 4]
    with pytest.raises(ValueError, match="each vertex: 3, not 2"):
        Graph.of(graph, node_label=[0, 1])
    with pytest.raises(ValueError, match="index of its own"):
        Graph.of(graph, node_label=pd.Series([4, 5, 5], index=[2, 1, 0]))


def test_names_of_attributes_never_pass_for_colors():
    graph = nx.path_graph(2)
    with pytest.warns(UserWarning, match="no vertex has") as caught:
        assert isotrace.automorphisms(graph, node_label=["atom", "charge"]).order == 2
    assert caught[0].filename == __file__
    graph.nodes[0][7] = "x"
    assert Graph.of(graph, node_label=[7]).vertex_labels == ["x", None]


def test_selectors():
    graph = nx.Graph([("a", "b", {"w": 2})])
    graph.add_node("a", x="C", y=1)

    def labels(**keywords):
        read = Graph.of(graph, **keywords)
        return read.vertex_labels + read.edge_labels

    assert labels() == [0, 0, 0]
    assert labels(node_label="x", edge_label=["w"]) == ["C", None, 2]
    assert labels(node_label=["y", "x"]) == [(1, "C"), (None, None), 0]
    assert labels(node_label=len, edge_label=lambda data, key="w": -data[key]) == [2, 0, -2]
    assert labels(node_label=lambda v, data: v, edge_label=lambda u, v, data: u + v) == ["a", "b", "ab"]
    with pytest.warns(UserWarning, match="no vertex has the attribute 'z'"):
        assert labels(node_label="z") == [None, None, 0]
    with pytest.raises(KeyError):
        labels(node_label=lambda data: data["x"])
    assert labels(edge_label=lambda data: graph.clear()) == [0, 0, None]


def test_views_and_equal_names():
    cycle = nx.cycle_graph(5, nx.MultiDiGraph)
    assert certificate(cycle.subgraph([0, 1, 2]).to_undirected(as_view=True)) == certificate("Bg")
    assert isotrace.canonical_form(cycle.reverse(copy=False)).number_of_edges() == 5
    mixed = nx.empty_graph(3)
    mixed.add_edges_from([(0.0, np.int64(1)), (True, 2)])
    assert certificate(mixed) == certificate("Bg")


def test_names_in_igraph_and_rustworkx():
    assert isotrace.automorphisms(igraph.Graph.Formula("x-y-z")).orbits == [["x", "z"], ["y"]]
    repeated = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": ["C", "C", "O"]})
    assert isotrace.automorphisms(repeated, node_label="name").orbits == [[0], [1], [2]]
    gapped = rustworkx.PyGraph()
    gapped.add_nodes_from([types.SimpleNamespace(atom=atom) for atom in "CNOC"])
    gapped.remove_node(1)
    assert isotrace.automorphisms(gapped, node_label="atom").orbits == [[0, 3], [2]]


@pytest.mark.parametrize("dtype", [bool, "i1", "u1", ">i4", "u8", "f2", "f4", ">f8"])
def test_the_type_of_a_matrix_plays_no_part(dtype):
    assert certificate(np.asfortranarray(PATH.astype(dtype))) == certificate("Bg")
    assert isotrace.canonical_form(PATH.astype(dtype)).dtype == np.dtype(dtype)


@pytest.mark.parametrize("kind", ["csr_array", "csc_matrix", "coo_array", "lil_matrix", "dok_array", "dia_array"])
def test_sparse_matrices(kind):
    dense = np.array([[0, 2, 0], [0, -1, 1], [0, 0, 0]])
    matrix = getattr(sparse, kind)(dense)
    form = isotrace.canonical_form(matrix)
    assert certificate(matrix) == certificate(dense)
    assert type(form) is type(matrix) and (form.toarray() == isotrace.canonical_form(dense)).all()


def test_every_value_of_a_matrix_counts():
    values = [1, 2, -1, 0.5, np.nan, 2**63 - 1, 2**63 - 2]
    assert [Graph.of(PATH * value).edge_labels[0] for value in values[5:]] == values[5:]
    assert len({certificate(np.where(PATH, value, 0)) for value in values}) == len(values)
    assert not Graph.of(np.where(PATH, np.nan, -0.0)).directed
    assert certificate(np.ma.masked_equal(PATH + 7 * np.eye(3), 7)) == certificate("Bg")
    untidy = sparse.csr_array(([1, 0, 1, 0.5, 0.5, 1], [1, 0, 2, 0, 0, 1], [0, 2, 5, 6]))
    assert certificate(untidy) == certificate("Bg") and untidy.nnz == 6
    assert isotrace.automorphisms(PATH, node_label="xyz".__getitem__).order == 1
    assert certificate(PATH * 3, edge_label=lambda value: 0) == certificate("Bg")


def test_nested_lists():
    weighted = [[0, 2, 0, 0], [2, 0, 0.5, 0], [0, 1, 0, 0], [0, 0, 0, True]]
    for rows in (PATH.tolist(), list(PATH), tuple(map(tuple, PATH)), weighted, [[0, 2**62 + 1], [2**62 + 1, 0]], [[0]]):
        form = isotrace.canonical_form(rows)
        assert certificate(rows) == certificate(np.array(rows)) and type(form) is type(rows)
        assert (np.array(form) == isotrace.canonical_form(np.array(rows))).all()
    assert isotrace.classes([PATH.tolist(), weighted, "Bg"]) == [0, 1, 0]
    with pytest.warns(UserWarning, match="list of edges"):
        certificate([[0, 1], [1, 2]])


def test_data_frames():
    frame = nx.to_pandas_adjacency(nx.path_graph("xyz"))
    for each in (frame, frame[["y", "z", "x"]], frame.astype({"x": bool}), frame.astype("Int64")):
        assert Graph.of(each) == Graph("xyz", ["xy", "yz"])
        assert isotrace.canonical_form(each).equals(isotrace.canonical_form(each.iloc[::-1]))
    assert Graph.of(frame, node_label=str.upper).vertex_labels == ["X", "Y", "Z"]
    assert certificate(pd.DataFrame(PATH, columns=["0", "1", "2"])) == certificate("Bg")


def test_strings():
    assert {certificate(line) for line in ["Bg", b">>graph6<<Bg\n", nx.to_sparse6_bytes(nx.path_graph(3))]} == {
        certificate(PATH)
    }
    assert Graph.of("&AO") == Graph(2, [(0, 1)], directed=True)
    for line in ["Bg", ":Bd", b"&AO"]:
        form = isotrace.canonical_form(line)
        assert type(form) is type(line) and form[0] == line[0]
        assert Graph.of(form) == Graph.from_certificate(certificate(line))


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (TypeError, lambda: certificate([(0, 1)])),
        (TypeError, lambda: certificate([(0, 1), (1, 0)])),
        (TypeError, lambda: certificate([[0, None], [None, 0]])),
        (TypeError, lambda: certificate([[0, "1"], ["1", 0]])),
        (ValueError, lambda: certificate([[0, 1], [1]])),
        (ValueError, lambda: certificate(pd.DataFrame({"source": [0, 1], "target": [1, 0]}))),
        (ValueError, lambda: certificate(pd.DataFrame(PATH, [*"aab"], [*"aab"]))),
        (TypeError, lambda: certificate(PATH * 1j)),
        (TypeError, lambda: certificate("Bg", node_label="atom")),
        (TypeError, lambda: isotrace.classes("??")),
        (TypeError, lambda: isotrace.unique(nx.path_graph("?@"))),
        (ValueError, lambda: certificate(PATH[:2])),
        (ValueError, lambda: isotrace.classes(PATH)),
        (ValueError, lambda: certificate("")),
        (ValueError, lambda: certificate("Bg\nBg")),
        (ValueError, lambda: certificate(":~~~~~~~~")),
        (ValueError, lambda: certificate("Bg", scheme="3d")),
        (ValueError, lambda: certificate("Bg", timeout=-1)),
        (ValueError, lambda: certificate("Bg", threads=0)),
        (ValueError, lambda: Graph(-1)),
        (ValueError, lambda: Graph("aa")),
        (ValueError, lambda: Graph(2, [(0, 2)])),
        (ValueError, lambda: Graph(2, [(0,)])),
        (ValueError, lambda: Graph.from_certificate(certificate("Bg")[:-1])),
    ],
)
def test_bad_input_is_refused(error, call):
    with pytest.raises(error):
        call()


def test_a_graph_pickles():
    graph = Graph({"a": "C", 3: None}, [("a", 3, 1.5), (3, "a"), (3, 3)], directed=True)
    copy = pickle.loads(pickle.dumps(graph))
    assert copy == graph and hash(copy) == hash(graph) and copy != Graph.of(graph, edge_label=lambda label: 0)
