"""Certificates and hashes equal those of the command line."""

import json

import networkx as nx
import pytest

import isotrace


@pytest.fixture
def check(command_line):
    def check(path, flags, graph, **keywords):
        for scheme in ("auto", "latest", "1d"):
            arguments, keywords["scheme"] = ["hash", "--scheme", scheme, *flags, path], scheme
            assert command_line(*arguments).split() == [isotrace.graph_hash(graph, **keywords)]
            assert command_line(*arguments, "--certificate").split() == [isotrace.certificate(graph, **keywords).hex()]

    return check


@pytest.mark.parametrize("line", ["IheA@GUAo", ":Fa@x^", "&DI?AO?"])
def test_one_line_formats(check, tmp_path, line):
    (tmp_path / "graph").write_text(line + "\n")
    check(tmp_path / "graph", [], line)


def test_whole_numbers_are_colors(check, tmp_path):
    (tmp_path / "g.dimacs").write_text("p edge 3 2\nn 1 6\nn 2 8\ne 1 2 2\ne 2 3\n")
    check(tmp_path / "g.dimacs", [], isotrace.Graph({1: 6, 2: 8.0, 3: 0}, [(1, 2, 2), (2, 3)]))


def test_text_in_columns(check, tmp_path):
    (tmp_path / "g.csv").write_text("source,target,kind\na,b,friend\nb,c, 1\nc,d,rivalé\n", encoding="utf-8")
    graph = nx.Graph([(0, 1, {"is": "friend"}), (1, 2, {"is": "1"}), (2, 3, {"is": "rivalé"})])
    check(tmp_path / "g.csv", ["--third-column", "label"], graph, edge_label="is")


@pytest.mark.parametrize("name", ["g.graphml", "g.json"])
def test_typed_attributes(check, tmp_path, name):
    graph = nx.MultiDiGraph([(0, 1, {"weight": -0.5}), (0, 1, {"weight": 2.0}), (1, 2), (2, 2, {"weight": 0.1})])
    graph.add_node(0, atom="C", charge=-1, aromatic=True)
    graph.add_node(1, atom="Cl", aromatic=False)
    nx.write_graphml(graph, tmp_path / "g.graphml")
    (tmp_path / "g.json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    for names in (["atom"], ["charge"], ["aromatic", "atom", "charge"]):
        flags = ["--edge-label=weight", *(f"--vertex-label={each}" for each in names)]
        check(tmp_path / name, flags, graph, node_label=names, edge_label="weight")


def test_the_values_of_a_matrix(check, tmp_path):
    (tmp_path / "g.mtx").write_text("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.0\n3 2 -0.5\n")
    matrix = nx.to_numpy_array(nx.Graph([(0, 1), (1, 2, {"weight": -0.5})]))
    check(tmp_path / "g.mtx", ["--third-column", "label"], matrix)
