"""The `output` argument, which stands where other functions take `weight`."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from reachdiam.errors import InputError, warn
from reachdiam.formats.reading import position_of
from reachdiam.graph import Graph

P = ParamSpec("P")
R = TypeVar("R")


class _Positional(str):
    """An output that was passed without its keyword."""


def output_comes_second(function: Callable[P, R]) -> Callable[P, R]:
    """Lets `output_name` tell `function(graph, "km")` from `function(graph, output="km")`."""

    @wraps(function)
    def marking(*arguments: Any, **keywords: Any) -> R:
        if len(arguments) == 2 and isinstance(arguments[1], str):
            arguments = arguments[0], _Positional(arguments[1])
        return function(*arguments, **keywords)

    return marking


def output_name(output: str | os.PathLike[str] | None, graph: Graph) -> str | None:
    """The file to write, if any. Warns if the caller seems to have meant a weight."""
    if output is None:
        return None
    if not (isinstance(output, str | os.PathLike) and (name := str(os.fsdecode(output)))):
        raise InputError(f"the output must be a path, not {output!r}")
    if isinstance(output, _Positional) and position_of(name, graph.origin.edge_attributes) is not None:
        warn(
            f"the second argument is the file to write, but {name!r} is also an attribute of the edges; "
            f"pass weight={name!r} to measure by it, or output={name!r} for the file"
        )
    return name
