"""What gets solved: a graph or a structure."""

from collections.abc import Sequence
from typing import TypeAlias

from ._core import Graph, Structure
from ._types import AnyGraph, Selector, Vertex

Subject: TypeAlias = Graph | Structure


def subject_of(graph: AnyGraph, node_label: Selector, edge_label: Selector) -> Subject:
    if isinstance(graph, Structure) and node_label is None and edge_label is None:
        return graph
    return Graph.of(graph, node_label=node_label, edge_label=edge_label)


def names(subject: Subject) -> Sequence[Vertex]:
    """The vertices or the points, in order."""
    return subject.vertices if isinstance(subject, Graph) else subject._names
