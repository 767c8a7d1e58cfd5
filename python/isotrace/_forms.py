"""Canonical forms, and the keys made from them."""

from typing import TypeVar, cast

from . import _core
from ._builders import BUILDERS
from ._subject import names, subject_of
from ._types import AnyGraph, Scheme, Selector, Selectors, Settings, Vertex

G = TypeVar("G")


def certificate(
    graph: AnyGraph,
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> bytes:
    """Bytes that are equal exactly for isomorphic graphs, on every platform and as on the command line.

    They hold the whole graph with its labels: see `Graph.from_certificate`.

    >>> import isotrace
    >>> isotrace.certificate("Bg") == isotrace.certificate(isotrace.Graph(3, [(0, 2), (0, 1)]))
    True
    """
    return _core.certificate(graph, (node_label, edge_label), (scheme, timeout, threads))


def graph_hash(
    graph: AnyGraph,
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> str:
    """The 128-bit hash of the `certificate`, as a word. Graphs whose hashes differ are not isomorphic.

    >>> import isotrace
    >>> isotrace.graph_hash("Bg")
    'v1-auto-b10dc4a87658c4f45aaa0a5aa4374c52'
    """
    return _core.graph_hash(graph, (node_label, edge_label), (scheme, timeout, threads))


def canonical_labeling(
    graph: AnyGraph,
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> dict[Vertex, int]:
    """The position of each vertex in the canonical form. It is unique up to automorphisms.

    >>> import isotrace
    >>> isotrace.canonical_labeling(isotrace.Graph({"o": "O", "c": "C"}, [("o", "c")]))
    {'o': 1, 'c': 0}
    """
    read = subject_of(graph, node_label, edge_label)
    return dict(zip(names(read), _core.labeling(read, (scheme, timeout, threads)), strict=True))


def canonical_form(
    graph: G,
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> G:
    """A new graph of the same type on the vertices 0 to n - 1, the same for all isomorphic graphs.

    All attributes come along. Those that are no labels take no part, and so may differ between two forms. A
    subclass that cannot be built without arguments gives its library's own class.

    >>> import isotrace
    >>> isotrace.canonical_form("Bg") == isotrace.canonical_form("Bo")
    True
    """
    return cast(G, _form(graph, (node_label, edge_label), (scheme, timeout, threads)))


def _form(graph: AnyGraph, labels: Selectors, how: Settings) -> AnyGraph:
    library = _core.library(graph)
    if library in BUILDERS:
        return BUILDERS[library](graph, _core.form_parts(graph, labels, how))
    if library == "text":
        line = _core.form_of_text(graph, labels, how)
        return line if isinstance(graph, str) else line.encode()
    read = subject_of(graph, *labels)
    positions = _core.labeling(read, how)
    if library in ("isotrace", "structure"):
        return read._renumbered(positions)
    order = sorted(range(len(positions)), key=positions.__getitem__)
    if library == "numpy":
        return graph[order][:, order]
    if library == "pandas":
        return type(graph)(_core.frame_values(graph)[order][:, order])
    if library == "nested":
        outer, inner = (tuple if isinstance(each, tuple) else list for each in (graph, graph[0]))
        return outer(inner(graph[row][column] for column in order) for row in order)
    return graph.tocsr()[order][:, order].sorted_indices().asformat(graph.format)
