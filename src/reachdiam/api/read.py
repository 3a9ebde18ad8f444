"""Turning a file or another library's graph into a `Graph`."""

from __future__ import annotations

import gzip
import os
import re
import sys
from dataclasses import replace
from typing import Any, TypeAlias, Unpack

from reachdiam.errors import InputError
from reachdiam.formats.options import ReadOptions
from reachdiam.graph import Graph, Origin

GraphLike: TypeAlias = Any


def read(graph: GraphLike, weight: str | bool | None = None, **reading: Unpack[ReadOptions]) -> Graph:
    """The `Graph` that a plain edge list, or a list of edges, describes."""
    if unknown := reading.keys() - ReadOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    weight = True if weight is None and reading.get("weighted") else weight
    if isinstance(graph, Graph):
        if weight and not graph.weighted:
            raise InputError("the graph has no weights")
        result = graph.unweighted() if weight is False else graph
    else:
        name = os.fspath(graph) if isinstance(graph, str | os.PathLike) else None
        rows = list(graph) if name is None else _rows(name)
        weights = [row[2] for row in rows] if weight else None
        result = Graph.from_edges([row[0] for row in rows], [row[1] for row in rows], weights)
        result = replace(result, origin=Origin(name))
    result = result.two_way() if reading.get("undirected") else result
    return result.reversed() if reading.get("reverse") else result


def _rows(name: str) -> list[Any]:
    with sys.stdin.buffer if name == "-" else open(name, "rb") as file:
        data = file.read()
    lines = (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode().splitlines()
    rows = [re.split(r"[,\s]+", line) for line in lines if line and line[0] not in "#%"]
    rows = rows[1:] if rows and rows[0][0] == "source" else rows
    return [[int(x) if x.isdigit() else float(x) if i > 1 else x for i, x in enumerate(r)] for r in rows]
