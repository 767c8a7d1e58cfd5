"""Listing the graphs of a given order."""

import operator
from collections.abc import Callable, Iterator
from typing import Any, Literal, TypeAlias, overload

from . import _core
from ._core import Graph

Bounds: TypeAlias = int | tuple[int | None, int | None] | range | None


@overload
def enumerate_graphs(
    n: int,
    *,
    connected: bool = ...,
    edges: Bounds = ...,
    degree: Bounds = ...,
    triangle_free: bool = ...,
    square_free: bool = ...,
    bipartite: bool = ...,
    shard: tuple[int, int] | None = ...,
    keep: Callable[[Graph], object] | None = ...,
    count: Literal[False] = ...,
    timeout: float | None = ...,
) -> Iterator[Graph]: ...
@overload
def enumerate_graphs(n: int, *, count: Literal[True], **keywords: Any) -> int: ...
def enumerate_graphs(  # type: ignore[misc]
    n: int,
    *,
    connected: bool = False,
    edges: Bounds = None,
    degree: Bounds = None,
    triangle_free: bool = False,
    square_free: bool = False,
    bipartite: bool = False,
    shard: tuple[int, int] | None = None,
    keep: Callable[[Graph], object] | None = None,
    count: bool = False,
    timeout: float | None = None,
) -> Iterator[Graph] | int:
    """One graph of each isomorphism class on `n` vertices, lazily and in constant memory. `n` is at most 64.

    edges, degree
        A number, a `range`, or a pair of the least and the most, either of which may be None.
    shard
        `(i, k)` gives part i of k, for about a k-th of the work. i runs from 1 to k, or from 0 to k - 1.
    keep
        A test that holds for every induced subgraph of a graph that it holds for, as planarity does. It also sees
        smaller graphs, and no graph is built on one that it refuses.
    count
        Returns the number of the graphs in their place, which is far faster. The timeout is then for all of them.

    >>> import isotrace
    >>> [len(graph.edges) for graph in isotrace.enumerate_graphs(4, connected=True, triangle_free=True, degree=2)]
    [4]
    >>> isotrace.enumerate_graphs(6, connected=True, edges=5, count=True)  # the trees
    6
    """
    if min(n, *(shard or (1, 1))) < 0:
        raise ValueError("n and the numbers of shard must not be negative")
    wishes = {
        "connected": bool(connected),
        "edges": _ends(edges, "edges"),
        "degree": _ends(degree, "degree"),
        "triangle_free": bool(triangle_free),
        "square_free": bool(square_free),
        "bipartite": bool(bipartite),
        "shard": tuple(shard or (1, 1)),
        "keep": keep,
        "timeout": timeout,
    }
    graphs = _core.Enumerated(n, wishes)
    return graphs.count() if count else graphs


def _ends(bounds: Bounds, keyword: str) -> tuple[int, int | None]:
    """The least and the most that the bounds allow."""
    least: int | None
    most: int | None
    if isinstance(bounds, range):
        if bounds.step != 1 or not bounds:
            raise ValueError(f"the range of {keyword} must have the step 1, and must not be empty")
        least, most = bounds.start, bounds.stop - 1
    elif isinstance(bounds, tuple | list):
        least, most = bounds
    else:
        least = most = None if bounds is None else operator.index(bounds)
    if min(least or 0, most or 0) < 0:
        raise ValueError(f"{keyword} must not be negative")
    return least or 0, most
