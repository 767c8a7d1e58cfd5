"""The types of the arguments that all functions share."""

from collections.abc import Callable, Hashable
from typing import Any, Literal, TypeAlias

# The libraries are optional, so their classes cannot be named here.
AnyGraph: TypeAlias = Any
Vertex: TypeAlias = Any
Selector: TypeAlias = Hashable | list[Any] | Callable[..., Any] | None
Scheme: TypeAlias = Literal["auto", "latest", "1d", "2d"]

# node_label and edge_label; scheme, timeout and threads.
Selectors: TypeAlias = tuple[Selector, Selector]
Settings: TypeAlias = tuple[Scheme, float | None, int | None]
