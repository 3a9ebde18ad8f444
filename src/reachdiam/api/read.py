"""Turning a file or another library's graph into a `Graph`."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import IO, Any, Protocol, TypeAlias, TypeVar, Unpack, cast

from reachdiam.errors import InputError
from reachdiam.formats.options import ReadOptions
from reachdiam.formats.reading import Reading
from reachdiam.graph import Graph


class _Indexable(Protocol):
    """The graphs, matrices and tables of other libraries, none of which has to be installed."""

    def __getitem__(self, key: Any, /) -> Any: ...


GraphLike: TypeAlias = Graph | str | os.PathLike[str] | IO[Any] | Iterable[Any] | _Indexable
"""Anything that `read` takes."""


Function = TypeVar("Function", bound=Callable[..., Any])

_READING_HELP = """
    Reading keywords:
        weighted: Add up weights, like `weight=True`.
        source, target: The columns that edges start from and lead to.
        format: The file's format, if it is not detected.
        header: Whether the first row names the columns, if that is not detected.
        delimiter: What separates the fields, if it is not detected.
        decimal: The weights' decimal mark, "." or ",".
        comments: The characters that start a comment in an edge list.
        encoding: The text encoding, if it is not detected.
        sheet: The sheet of a workbook.
        undirected: Follow every edge in both directions.
        reverse: Turn every edge round.
        largest: "weak" or "strong", to keep only the largest such component.
"""


def reads_graph(function: Function) -> Function:
    """Make `help()` list the keywords that a function passes on to `read`."""
    if function.__doc__:
        function.__doc__ = f"{inspect.cleandoc(function.__doc__)}\n\n{inspect.cleandoc(_READING_HELP)}"
    return function


@reads_graph
def read(graph: GraphLike, weight: str | bool | None = None, **reading: Unpack[ReadOptions]) -> Graph:
    """The `Graph` that a file or an object describes.

    `graph` is a path ("-" is standard input), an open file, a `Graph`, edges `(u, v)` or `(u, v, w)`, an
    array of such rows, a dictionary of adjacency lists, a NetworkX, igraph or rustworkx graph, a SciPy
    sparse matrix, or a pandas or Polars table.

    Distances count hops unless `weight` names a column or attribute, or is True for the obvious one. A
    `Graph` keeps its weights unless `weight` is False. The other keywords are the command's reading flags.
    The result's `origin` says how the input was understood. Bad input raises `InputError`.

    >>> read([("a", "b", 2), ("b", "c", 3)], weight=True, undirected=True)
    <Graph: 3 vertices, 2 edges, weighted>
    """
    request = _request(weight, reading)
    if isinstance(graph, Graph):
        if request.weight and not graph.weighted:
            raise InputError("the graph has no weights; read or build it with them", graph.origin.file)
        result = graph.unweighted() if request.weight is False else graph
        result = result.two_way() if reading.get("undirected") else result
    else:
        if isinstance(graph, str | os.PathLike) or hasattr(graph, "readline"):
            from reachdiam.formats.files import from_file

            result = from_file(cast("IO[Any]", graph), request)
        else:
            from reachdiam.formats.objects import from_object

            result = from_object(graph, request)
        if reading.get("reverse"):
            request.details["direction"] += ", reversed"
        result = replace(result, origin=request.origin())
    return result.reversed() if reading.get("reverse") else result


def _request(weight: str | bool | None, options: ReadOptions) -> Reading:
    if unknown := options.keys() - ReadOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    if not isinstance(weight, str | bool | None) or weight == "":
        raise InputError(f"weight must be a name, True or False, not {weight!r}")
    if options.get("weighted") and weight is False:
        raise InputError("weighted=True contradicts weight=False")
    if options.get("decimal") not in (None, ".", ","):
        raise InputError(f"--decimal takes . or , but not {options['decimal']!r}")
    given = cast(ReadOptions, {key: value for key, value in options.items() if value is not None})
    return Reading(True if weight is None and options.get("weighted") else weight, given)
