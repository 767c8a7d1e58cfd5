"""Comparing two graphs, or many."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from . import _core
from ._group import each_map
from ._subject import Subject, names, subject_of
from ._types import AnyGraph, Scheme, Selector, Vertex

G = TypeVar("G")


def is_isomorphic(
    graph: AnyGraph,
    other: AnyGraph,
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> bool:
    """Whether renaming the vertices turns one graph into the other, labels and all. No digraph equals a graph.

    >>> import isotrace
    >>> isotrace.is_isomorphic("Dhc", "DUW")  # the pentagon and the pentagram
    True
    """
    first, second = _read(graph, other, node_label, edge_label)
    return _core.isomorphism(first, second, (scheme, timeout, threads)) is not None


def isomorphism(
    graph: AnyGraph,
    other: AnyGraph,
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> dict[Vertex, Vertex] | None:
    """A dict from the vertices of `graph` to those of `other` that keeps edges and labels, or None.

    >>> import isotrace
    >>> isotrace.isomorphism(isotrace.Graph("ab", ["ab"], directed=True), isotrace.Graph("xy", ["yx"], directed=True))
    {'a': 'y', 'b': 'x'}
    """
    first, second = _read(graph, other, node_label, edge_label)
    images = _core.isomorphism(first, second, (scheme, timeout, threads))
    if images is None:
        return None
    return dict(zip(names(first), map(names(second).__getitem__, images), strict=True))


def isomorphisms(
    graph: AnyGraph,
    other: AnyGraph,
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> Iterator[dict[Vertex, Vertex]]:
    """Every `isomorphism`, each once. The call finds the first, and the others are found as they are taken.

    >>> import isotrace
    >>> sum(1 for _ in isotrace.isomorphisms("Dhc", "DUW"))
    10
    """
    first, second = _read(graph, other, node_label, edge_label)
    images = _core.isomorphism(first, second, (scheme, timeout, threads))
    if images is None:
        return iter(())
    targets = map(names(second).__getitem__, images)
    return each_map(_core.elements(first, (scheme, timeout, threads)), names(first), targets)


def classes(
    graphs: Iterable[AnyGraph],
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> list[int]:
    """For each graph, the index of the first that is isomorphic to it.

    It takes any iterable of graphs, or one array of the shape (k, n, n). The timeout is for all of them together.

    >>> import isotrace
    >>> isotrace.classes(["Bg", "Bw", "Bo"])
    [0, 1, 0]
    """
    _refuse_single(graphs)
    return _core.classes(graphs, (node_label, edge_label), (scheme, timeout, threads))


def unique(
    graphs: Iterable[G],
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> Iterator[G]:
    """The first graph of each class, lazily. It holds a few bytes for each class, and no graph.

    >>> import isotrace
    >>> list(isotrace.unique(["Bg", "Bw", "Bo"]))
    ['Bg', 'Bw']
    """
    _refuse_single(graphs)
    seen = _core.Classes()
    return (graph for graph in graphs if seen.add(graph, (node_label, edge_label), (scheme, timeout, threads)))


def _read(graph: AnyGraph, other: AnyGraph, node_label: Selector, edge_label: Selector) -> tuple[Subject, Subject]:
    return subject_of(graph, node_label, edge_label), subject_of(other, node_label, edge_label)


def _refuse_single(graphs: object) -> None:
    # The letters of a string and the vertices of a graph could pass for graphs.
    if _core.library(graphs) not in (None, "numpy", "nested"):
        raise TypeError("expected an iterable of graphs, but got one graph")
