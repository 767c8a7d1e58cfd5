"""Builds a canonical form as a graph of the library that its model came from."""

import collections
import contextlib
from typing import Any

from ._types import AnyGraph, FormParts


def _networkx(model: AnyGraph, parts: FormParts) -> AnyGraph:
    import networkx as nx

    names, vertices, edges, keys = parts
    base = ((nx.Graph, nx.DiGraph), (nx.MultiGraph, nx.MultiDiGraph))[model.is_multigraph()][model.is_directed()]
    if isinstance(model, nx.PlanarEmbedding):
        # It calls itself undirected, but holds half-edges. Each names the neighbors before and after it at its vertex.
        base, new = nx.DiGraph, {name: position for position, name in enumerate(names)}
        halves = sorted(model.edges(data=True), key=lambda half: (new[half[0]], new[half[1]]))
        edges = [(new[u], new[v], data | {turn: new[data[turn]] for turn in ("cw", "ccw")}) for u, v, data in halves]
    keyed = None if _are_automatic(keys, edges) else [(*e[:2], key, e[2]) for e, key in zip(edges, keys, strict=True)]

    form = base()
    with contextlib.suppress(TypeError):
        if len(empty := type(model)()) == 0:
            form = empty
    form.graph.update(model.graph)
    # A subclass may forbid or change these methods, but the form is to have just these vertices and edges.
    base.add_nodes_from(form, enumerate(vertices))
    base.add_edges_from(form, keyed or edges)
    return form


def _are_automatic(keys: list[Any], edges: list[tuple[int, int, Any]]) -> bool:
    """Whether parallel edges have the keys 0, 1 and so on. Such keys are given anew, so that equal forms stay equal."""
    counts = collections.Counter(edge[:2] for edge in edges) if keys else {}
    return all(type(key) is int and 0 <= key < counts[edge[:2]] for edge, key in zip(edges, keys, strict=False))


def _igraph(model: AnyGraph, parts: FormParts) -> AnyGraph:
    import igraph

    _, vertices, edges, _ = parts
    keywords = {
        "n": len(vertices),
        "edges": [edge[:2] for edge in edges],
        "directed": model.is_directed(),
        "graph_attrs": {name: model[name] for name in model.attributes()},
        "vertex_attrs": {name: [data[name] for data in vertices] for name in model.vertex_attributes()},
        "edge_attrs": {name: [data[name] for _, _, data in edges] for name in model.edge_attributes()},
    }
    try:
        return type(model)(**keywords)
    except TypeError:
        return igraph.Graph(**keywords)


def _rustworkx(model: AnyGraph, parts: FormParts) -> AnyGraph:
    import rustworkx

    _, vertices, edges, _ = parts
    # Some of its generators leave parallel edges in a graph that is no multigraph, and adding them would merge them.
    multigraph = model.multigraph or len({edge[:2] for edge in edges}) < len(edges)
    base: Any = rustworkx.PyDiGraph if isinstance(model, rustworkx.PyDiGraph) else rustworkx.PyGraph
    try:
        form = type(model)(multigraph=multigraph, attrs=model.attrs)
    except TypeError:
        form = base(multigraph=multigraph, attrs=model.attrs)
    form.add_nodes_from(vertices)
    form.add_edges_from(edges)
    if base is rustworkx.PyDiGraph:
        form.check_cycle = model.check_cycle
    return form


BUILDERS = {"networkx": _networkx, "igraph": _igraph, "rustworkx": _rustworkx}
