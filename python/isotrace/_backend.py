"""The networkx backend. It gives networkx's own answers, or declines with `NotImplementedError`.

networkx loads this module while it is itself being imported, so only functions import it.
"""

import functools
import inspect
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from . import _isomorphism
from ._core import Graph
from ._types import AnyGraph, Vertex

Match = Callable[[Any, Any], bool]
Attributes = list[tuple[Hashable, Any]]


def describe() -> dict[str, Any]:
    """What networkx shows of the backend in its own docstrings."""
    matches = "Only `categorical_node_match`, `categorical_edge_match` and `categorical_multiedge_match` can be used."
    return {
        "backend_name": "isotrace",
        "project": "isotrace",
        "package": "isotrace",
        "short_summary": "Exact isomorphism by canonical labeling.",
        "functions": {
            "is_isomorphic": {"additional_docs": matches},
            "vf2pp_is_isomorphic": {},
            "vf2pp_isomorphism": {},
            "vf2pp_all_isomorphisms": {},
        },
    }


def convert_from_nx(graph: AnyGraph, *_: Any, **__: Any) -> AnyGraph:
    """Each function reads the networkx graph itself."""
    # networkx is about to cache the result in this dict, and would warn at its next use that it may be stale.
    (getattr(graph, "__networkx_cache__", None) or {}).get("backends", {}).pop("isotrace", None)
    return graph


def convert_to_nx(result: Any, **_: Any) -> Any:
    return result


def is_isomorphic(G1: AnyGraph, G2: AnyGraph, node_match: Match | None = None, edge_match: Match | None = None) -> bool:
    import networkx as nx

    if G1.is_directed() != G2.is_directed():
        raise nx.NetworkXError("Graphs G1 and G2 are not of the same type.")
    on_vertices = on_edges = None
    if node_match is not None:
        on_vertices = _attributes(node_match, nx.isomorphism.categorical_node_match)
    if edge_match is not None:
        if G1.is_multigraph() != G2.is_multigraph():
            raise NotImplementedError("isotrace cannot match the edges of a graph with those of a multigraph")
        maker = "categorical_multiedge_match" if G1.is_multigraph() else "categorical_edge_match"
        on_edges = _attributes(edge_match, getattr(nx.isomorphism, maker))
    return _isomorphism.is_isomorphic(*_colored((G1, G2), on_vertices, on_edges))


def vf2pp_all_isomorphisms(
    G1: AnyGraph, G2: AnyGraph, node_label: Hashable = None, default_label: Any = None
) -> Iterator[dict[Vertex, Vertex]]:
    if G1.is_directed() != G2.is_directed() or isinstance(node_label, bool):
        raise NotImplementedError("isotrace needs two graphs or two digraphs, and an attribute's name as node_label")
    if len(G1) == 0:
        # As in networkx's own vf2pp, graphs without vertices have no isomorphism.
        return iter(())
    on_vertices = None if node_label is None else [(node_label, default_label)]
    return _isomorphism.isomorphisms(*_colored((G1, G2), on_vertices, None))


def vf2pp_isomorphism(
    G1: AnyGraph, G2: AnyGraph, node_label: Hashable = None, default_label: Any = None
) -> dict[Vertex, Vertex] | None:
    return next(vf2pp_all_isomorphisms(G1, G2, node_label, default_label), None)


def vf2pp_is_isomorphic(G1: AnyGraph, G2: AnyGraph, node_label: Hashable = None, default_label: Any = None) -> bool:
    return vf2pp_isomorphism(G1, G2, node_label, default_label) is not None


def _attributes(match: Match, maker: Callable[[Any, Any], Match]) -> Attributes:
    """The names and defaults that `maker` was given, if it made `match`."""
    code = getattr(match, "__code__", None)
    if code is maker("name", None).__code__:
        closure = inspect.getclosurevars(match).nonlocals
        return [(closure["attr"], closure["default"])]
    if code is maker(["name"], [None]).__code__:
        return list(inspect.getclosurevars(match).nonlocals["attrs"])
    raise NotImplementedError(f"isotrace can only match by networkx's {maker.__name__}")


def _colored(graphs: Iterable[AnyGraph], on_vertices: Attributes | None, on_edges: Attributes | None) -> list[Graph]:
    """Numbers the values in one table for both graphs, since networkx compares with `==`, and labels do not."""
    colors: dict[Hashable, int] = {}

    def color(all_data: Iterable[dict[Hashable, Any]], attributes: Attributes) -> int:
        rows = [tuple(data.get(name, default) for name, default in attributes) for data in all_data]
        try:
            key = frozenset(rows)
            if all(value == value for row in key for value in row):
                return colors.setdefault(key, len(colors))
        except TypeError:
            pass
        raise NotImplementedError("isotrace cannot match values that are unhashable, or unequal to themselves")

    def read(graph: AnyGraph) -> Graph:
        def vertex_color(data: dict[Hashable, Any]) -> int:
            return color([data], on_vertices or [])

        @functools.cache
        def bundle_color(u: Vertex, v: Vertex) -> int:
            # networkx compares the sets of values on parallel edges, not how often each occurs.
            return color(graph[u][v].values(), on_edges or [])

        def edge_color(u: Vertex, v: Vertex, data: dict[Hashable, Any]) -> int:
            return bundle_color(u, v) if graph.is_multigraph() else color([data], on_edges or [])

        return Graph.of(
            graph, node_label=vertex_color if on_vertices else None, edge_label=edge_color if on_edges else None
        )

    return [read(graph) for graph in graphs]
