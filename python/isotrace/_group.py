"""Automorphism groups."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar

from . import _core
from ._core import Graph
from ._types import AnyGraph, Scheme, Selector, Settings, Vertex

T = TypeVar("T")


class Group:
    """The automorphism group of a graph, as `automorphisms` returns it.

    An element is a dict from every vertex to its image. Iterating gives each element once, lazily and the identity
    first, and `in` tests one.

    >>> import isotrace
    >>> group = isotrace.automorphisms(isotrace.Graph("abc", [("a", "b"), ("b", "c")]))
    >>> group
    <isotrace.Group of order 2 on 3 vertices, with 2 orbits>
    >>> list(group)
    [{'a': 'a', 'b': 'b', 'c': 'c'}, {'a': 'c', 'b': 'b', 'c': 'a'}]
    >>> {"a": "b", "b": "a", "c": "c"} in group
    False
    """

    def __init__(self, graph: Graph, how: Settings) -> None:
        self._graph = graph
        self._how = how
        self._solved = _core.Solved(graph, how)

    @cached_property
    def order(self) -> int:
        """The exact number of elements."""
        return int.from_bytes(self._solved.order(), "little")

    @cached_property
    def orbits(self) -> list[list[Vertex]]:
        """The sets of vertices that the group maps to each other, in the graph's order."""
        return _grouped(self._graph.vertices, self._solved.orbits())

    @cached_property
    def edge_orbits(self) -> list[list[tuple[Vertex, Vertex]]]:
        """The same for edges, or arcs. A pair is listed once for each parallel edge."""
        return _grouped(self._graph.edges, self._solved.edge_orbits())

    @cached_property
    def cycles(self) -> list[list[tuple[Vertex, ...]]]:
        """Each generator as its cycles, without the vertices that it fixes. On a large graph this is far smaller."""
        name = self._graph.vertices.__getitem__
        return [[tuple(map(name, cycle)) for cycle in cycles] for cycles in self._solved.cycles()]

    @cached_property
    def generators(self) -> list[dict[Vertex, Vertex]]:
        """Elements that generate the group. None is the identity."""
        identity = {vertex: vertex for vertex in self._graph.vertices}
        return [
            identity | {cycle[place - 1]: image for cycle in cycles for place, image in enumerate(cycle)}
            for cycles in self.cycles
        ]

    def __iter__(self) -> Iterator[dict[Vertex, Vertex]]:
        return each_map(self._graph, self._graph.vertices, self._how)

    def __contains__(self, element: object) -> bool:
        number = {vertex: place for place, vertex in enumerate(self._graph.vertices)}
        if not isinstance(element, Mapping) or element.keys() != number.keys():
            return False
        try:
            images = [number[element[vertex]] for vertex in number]
        except (KeyError, TypeError):
            return False
        return _core.is_automorphism(self._graph, images)

    def __repr__(self) -> str:
        # Python refuses to print an int of many digits.
        exponent, fraction = divmod(math.log10(self.order), 1)
        order = str(self.order) if exponent < 30 else f"about {10**fraction:.3f}e{exponent:.0f}"
        vertices = _counted(len(self._graph.vertices), "vertex", "vertices")
        return f"<isotrace.Group of order {order} on {vertices}, with {_counted(len(self.orbits), 'orbit', 'orbits')}>"

    def __getstate__(self) -> dict[str, Any]:
        # With these four in its dict, the copy never asks for `_solved`.
        return {name: getattr(self, name) for name in ("_graph", "_how", "order", "orbits", "edge_orbits", "cycles")}


# Stored groups name the class by its public path.
Group.__module__ = "isotrace"


def _counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


def _grouped(items: Iterable[T], keys: list[int]) -> list[list[T]]:
    groups: dict[int, list[T]] = {}
    for item, key in zip(items, keys, strict=True):
        groups.setdefault(key, []).append(item)
    return list(groups.values())


def each_map(graph: Graph, targets: Iterable[Vertex], how: Settings) -> Iterator[dict[Vertex, Vertex]]:
    """Each automorphism, followed by the map from the graph's vertices to `targets`."""
    vertices, target = graph.vertices, tuple(targets).__getitem__
    for images in _core.Maps(graph, how):
        yield dict(zip(vertices, map(target, images), strict=True))


def automorphisms(
    graph: AnyGraph,
    *,
    node_label: Selector = None,
    edge_label: Selector = None,
    scheme: Scheme = "auto",
    timeout: float | None = None,
    threads: int | None = None,
) -> Group:
    """The group of all maps of a graph onto itself that keep its edges and labels.

    >>> import isotrace
    >>> petersen = isotrace.automorphisms("IheA@GUAo")
    >>> petersen.order, len(petersen.orbits), len(petersen.edge_orbits)
    (120, 1, 1)
    """
    return Group(Graph.of(graph, node_label=node_label, edge_label=edge_label), (scheme, timeout, threads))
