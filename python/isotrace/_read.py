"""Reading files."""

import os
from collections.abc import Iterator, Sequence
from typing import Any, Literal, TypeAlias

from . import _core

PathLike: TypeAlias = str | os.PathLike[str]
Meaning: TypeAlias = Literal["color", "label", "ignore"]
Attributes: TypeAlias = str | Sequence[str] | None


def read(
    path: PathLike,
    *,
    format: str | None = None,
    directed: bool = False,
    undirected: bool = False,
    node_label: Attributes = None,
    edge_label: Attributes = None,
    values: Meaning | None = None,
    vertices: PathLike | None = None,
    colors: Sequence[int] | None = None,
    bipartite: bool = False,
    header: bool | None = None,
    parallel_edges: bool = False,
    max_vertices: int | None = None,
    max_edges: int | None = None,
    max_line: int | None = None,
    max_unpacked: int | None = None,
    vertex_label: Attributes = None,
    third_column: Meaning | None = None,
) -> Iterator[Any]:
    """Each graph of a file as an `isotrace.Graph`, lazily, with its vertices named as in the file.

    It reads what the command line reads, packed or not, and the keywords are that program's flags. `format` stands
    for `--from`, `vertex_label` is a second name for `node_label`, and `third_column` is one for `values`. A fault
    is a `ValueError` with the file and line, and a doubt is a warning. The format "blocks" gives structures.

    >>> import pathlib, tempfile, isotrace
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "food.csv").write_text("source,target,kind\\nfox,hen,eats\\n")
    ...     (graph,) = isotrace.read(f"{folder}/food.csv", directed=True, edge_label="kind")
    >>> graph.edges, graph.edge_labels
    ([('fox', 'hen')], ['eats'])
    """
    if (node_label and vertex_label) or (values and third_column):
        raise TypeError("a keyword is given under both of its names")
    flags = {
        "format": format,
        "directed": directed,
        "undirected": undirected,
        "node_label": _names(node_label or vertex_label),
        "edge_label": _names(edge_label),
        "values": values or third_column,
        "vertices": vertices and os.path.expanduser(vertices),
        "colors": colors,
        "bipartite": bipartite,
        "header": header,
        "parallel_edges": parallel_edges,
        "max_vertices": max_vertices,
        "max_edges": max_edges,
        "max_line": max_line,
        "max_unpacked": max_unpacked,
    }
    return _core.Records(os.path.expanduser(path), flags)


def _names(attributes: Attributes) -> Sequence[str]:
    return [attributes] if isinstance(attributes, str) else attributes or []
