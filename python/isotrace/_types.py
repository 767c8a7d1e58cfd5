"""The types of the arguments that all functions share."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal, TypeAlias

# The libraries are optional, so their classes cannot be named here.
AnyGraph: TypeAlias = Any
Vertex: TypeAlias = Any
Selector: TypeAlias = Hashable | Iterable[Any] | Callable[..., Any] | None
Scheme: TypeAlias = Literal["auto", "latest", "1d", "2d"]

# node_label and edge_label; scheme, timeout and threads.
Selectors: TypeAlias = tuple[Selector, Selector]
Settings: TypeAlias = tuple[Scheme, float | None, int | None]

# In canonical order: the old names of the vertices, their data, the edges with their data, and a multigraph's keys.
FormParts: TypeAlias = tuple[list[Vertex], list[Any], list[tuple[int, int, Any]], list[Hashable]]
