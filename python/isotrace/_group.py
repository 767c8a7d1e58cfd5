"""Automorphism groups."""

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

from . import _core
from ._core import Graph, Structure
from ._subject import Subject, names, subject_of
from ._types import AnyGraph, Scheme, Selector, Settings, Vertex
from ._values import Constant

T = TypeVar("T")
Cycles: TypeAlias = list[list[tuple[Vertex, ...]]]


class Group:
    """The automorphism group of a graph or a structure, as `automorphisms` returns it, or a stabilizer in one.

    An element is a dict from every vertex to its image. Iterating gives each element once, lazily and the identity
    first, and `in` tests one. The group acts on each vertex, and on every value that a `Structure` can have over the
    vertices. No method lists the group, and the timeout that it was made with holds for each.

    >>> import isotrace
    >>> group = isotrace.automorphisms(isotrace.Graph("abc", [("a", "b"), ("b", "c")]))
    >>> group
    <isotrace.Group of order 2 on 3 vertices, with 2 orbits>
    >>> list(group)
    [{'a': 'a', 'b': 'b', 'c': 'c'}, {'a': 'c', 'b': 'b', 'c': 'a'}]
    >>> {"a": "b", "b": "a", "c": "c"} in group
    False
    """

    # The values that a stabilizer keeps. A group that an earlier release stored has none of its own.
    _fixed: tuple[Structure, ...] = ()

    def __init__(self, graph: Subject, how: Settings) -> None:
        self._graph = graph
        self._how = how
        self._solved = _core.Solved(graph, how)

    @cached_property
    def _solved(self) -> _core.Solved:
        """A copy that comes from a pickle solves again, but only if it must."""
        solved = _core.Solved(self._graph, self._how)
        for value in self._fixed:
            solved = solved.stabilizer(value)
        return solved

    @property
    def _vertices(self) -> Sequence[Vertex]:
        return names(self._graph)

    @cached_property
    def order(self) -> int:
        """The exact number of elements."""
        return int.from_bytes(self._solved.order(), "little")

    @cached_property
    def orbits(self) -> list[list[Vertex]]:
        """The sets of vertices that the group maps to each other, in the graph's order."""
        return _grouped(self._vertices, self._solved.orbits())

    @cached_property
    def edge_orbits(self) -> list[list[tuple[Vertex, Vertex]]]:
        """The same for edges, or arcs. A pair is listed once for each parallel edge. A structure has none."""
        return _grouped(self._graph.edges, self._solved.edge_orbits()) if isinstance(self._graph, Graph) else []

    @cached_property
    def cycles(self) -> Cycles:
        """Each generator as its cycles, without the vertices that it fixes. On a large graph this is far smaller."""
        return self._named(self._solved.cycles())

    @cached_property
    def generators(self) -> list[dict[Vertex, Vertex]]:
        """Elements that generate the group. None is the identity."""
        return self._elements_of(self.cycles)

    @cached_property
    def least_generators(self) -> list[dict[Vertex, Vertex]]:
        """The generators for symmetry breaking: each is the least element that those before it do not generate.

        Elements are compared by their lists of images, in the graph's order of the vertices. These generators depend
        on the group and that order alone, so every release gives the same.

        >>> import isotrace
        >>> isotrace.automorphisms(isotrace.Graph("abc")).least_generators
        [{'a': 'a', 'b': 'c', 'c': 'b'}, {'a': 'b', 'b': 'a', 'c': 'c'}]
        """
        return self._elements_of(self._named(self._solved.least_cycles()))

    def stabilizer(self, x: Any) -> "Group":
        """The group of the elements that keep a vertex, or a value. A set is kept as a whole, and a tuple item by item.

        >>> import isotrace
        >>> group = isotrace.automorphisms(isotrace.Graph("abcd"))
        >>> [group.stabilizer(x).order for x in ("a", {"a", "b"}, ("a", "b"))]
        [6, 4, 2]
        """
        value, subgroup = self._value(x), object.__new__(Group)
        subgroup._graph, subgroup._how, subgroup._fixed = self._graph, self._how, (*self._fixed, value)
        subgroup._solved = self._solved.stabilizer(value)
        return subgroup

    def orbit(self, x: Any) -> Iterator[Any]:
        """Each image of a vertex or a value once, lazily. A set comes back as a frozenset.

        >>> import isotrace
        >>> sorted(isotrace.automorphisms(isotrace.Graph("abc", ["ab", "bc"])).orbit(("a", "b")))
        [('a', 'b'), ('c', 'b')]
        """
        return (self._like(x, member) for member in self._solved.orbit(self._value(x)))

    def representative(self, x: Any) -> Any:
        """One member of the orbit of a vertex or a value, the same for all its members. The orbit is not listed.

        >>> import isotrace
        >>> group = isotrace.automorphisms(isotrace.Graph(1000))
        >>> group.representative({3, 50, 700}) == group.representative({0, 1, 999})
        True
        """
        return self._like(x, self._solved.representative(self._value(x)))

    def subsets(self, k: int) -> Iterator[frozenset[Vertex]]:
        """One set of `k` vertices from each orbit of such sets, lazily.

        >>> import isotrace
        >>> sum(1 for _ in isotrace.automorphisms("IheA@GUAo").subsets(2))  # an edge, and two vertices without one
        2
        """
        name = self._vertices.__getitem__
        return (frozenset(map(name, subset)) for subset in self._solved.subsets(_count(k)))

    def colorings(self, k: int) -> Iterator[dict[Vertex, int]]:
        """One coloring from each orbit, lazily, as a dict from vertex to a color below `k`. Colors are never swapped.

        >>> import isotrace
        >>> sum(1 for _ in isotrace.automorphisms("Dhc").colorings(2))  # the bracelets of five beads
        8
        """
        vertices = self._vertices
        return (dict(zip(vertices, colors, strict=True)) for colors in self._solved.colorings(_count(k)))

    def random_element(self, rng: random.Random | None = None) -> dict[Vertex, Vertex]:
        """An element drawn uniformly by `rng`, or else by the module `random`.

        >>> import isotrace, random
        >>> group = isotrace.automorphisms("IheA@GUAo")
        >>> group.random_element(random.Random(1)) in group
        True
        """
        images = self._solved.random_element((rng or random).randrange)
        return dict(zip(self._vertices, map(self._vertices.__getitem__, images), strict=True))

    def _named(self, generators: list[list[list[int]]]) -> Cycles:
        name = self._vertices.__getitem__
        return [[tuple(map(name, cycle)) for cycle in cycles] for cycles in generators]

    def _elements_of(self, generators: Cycles) -> list[dict[Vertex, Vertex]]:
        identity = {vertex: vertex for vertex in self._vertices}
        return [
            identity | {cycle[place - 1]: image for cycle in cycles for place, image in enumerate(cycle)}
            for cycles in generators
        ]

    def _value(self, x: Any) -> Structure:
        value = Structure(self._vertices, x)
        if value._is_constant and not isinstance(x, Constant):
            raise ValueError(f"{x!r} is no vertex")
        return value

    def _like(self, x: Any, member: Structure) -> Any:
        """The value of a structure, as a dict or a list if `x` is one, so that `x` is `in` its own orbit."""
        value = member._value_over(self._vertices)
        return dict(value) if isinstance(x, Mapping) else list(value) if isinstance(x, list) else value

    def __iter__(self) -> Iterator[dict[Vertex, Vertex]]:
        is_whole = isinstance(self._graph, Graph) and not self._fixed
        elements = _core.elements(self._graph, self._how) if is_whole else self._solved.elements()
        return each_map(elements, self._vertices, self._vertices)

    def __contains__(self, element: object) -> bool:
        number = {vertex: place for place, vertex in enumerate(self._vertices)}
        if not isinstance(element, Mapping) or element.keys() != number.keys():
            return False
        try:
            images = [number[element[vertex]] for vertex in number]
        except (KeyError, TypeError):
            return False
        return self._solved.contains(images)

    def __repr__(self) -> str:
        # Python refuses to print an int of many digits.
        exponent, fraction = divmod(math.log10(self.order), 1)
        order = str(self.order) if exponent < 30 else f"about {10**fraction:.3f}e{exponent:.0f}"
        vertices = _counted(len(self._vertices), "vertex", "vertices")
        return f"<isotrace.Group of order {order} on {vertices}, with {_counted(len(self.orbits), 'orbit', 'orbits')}>"

    def __getstate__(self) -> dict[str, Any]:
        # With the last four in its dict, the copy needs no `_solved` to give them.
        kept = ("_graph", "_how", "_fixed", "order", "orbits", "edge_orbits", "cycles")
        return {name: getattr(self, name) for name in kept}


# Stored groups name the class by its public path.
Group.__module__ = "isotrace"


def _counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


def _grouped(items: Iterable[T], keys: list[int]) -> list[list[T]]:
    groups: dict[int, list[T]] = {}
    for item, key in zip(items, keys, strict=True):
        groups.setdefault(key, []).append(item)
    return list(groups.values())


def _count(k: int) -> int:
    if k < 0:
        raise ValueError("k must not be negative")
    return k


def each_map(
    elements: Iterable[list[int]], vertices: Sequence[Vertex], targets: Iterable[Vertex]
) -> Iterator[dict[Vertex, Vertex]]:
    """Each element, followed by the map from `vertices` to `targets`."""
    target = tuple(targets).__getitem__
    for images in elements:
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
    return Group(subject_of(graph, node_label, edge_label), (scheme, timeout, threads))
