"""How many arguments a label function asks for."""

import contextlib
from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any


def required_arguments(function: Callable[..., Any]) -> int | None:
    """The positional parameters without a default. A wrapper that takes `*args` has those of what it wraps."""
    for follow_wrapped in (False, True):
        # Many functions that are written in C have no signature.
        with contextlib.suppress(TypeError, ValueError):
            parameters = signature(function, follow_wrapped=follow_wrapped).parameters.values()
            if follow_wrapped or all(each.kind != Parameter.VAR_POSITIONAL for each in parameters):
                return sum(each.kind < Parameter.VAR_POSITIONAL and each.default is each.empty for each in parameters)
    return None
