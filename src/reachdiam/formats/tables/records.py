"""Tables in JSON: a list of records, or lists by column."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from itertools import chain, product
from typing import Any

import numpy as np

from reachdiam.formats.reading import Reading
from reachdiam.formats.tables.cells import from_texts
from reachdiam.formats.tables.columns import choose_columns
from reachdiam.formats.tables.ends import choose_end_columns
from reachdiam.formats.tables.header import SAMPLE_ROWS
from reachdiam.formats.tables.table import Table
from reachdiam.graph import Graph


def choose_keys(records: Sequence[Mapping[str, Any]], reading: Reading) -> tuple[str, str]:
    """The keys under which these records, of which there is at least one, hold the source and the target."""
    keys = list(dict.fromkeys(chain(*records[:SAMPLE_ROWS])))
    rows = [[_text(record.get(key)) for key in keys] for record in records[:SAMPLE_ROWS]]
    source, target = choose_end_columns(keys, rows, reading)
    return keys[source], keys[target]


def from_records(records: Sequence[Mapping[str, Any]], reading: Reading) -> Graph:
    """The graph of a table with a record for each row."""
    return from_columns(as_columns(records), reading)


def as_columns(records: Sequence[Mapping[Any, Any]]) -> dict[Any, list[Any]]:
    """Records by column, with None where one lacks a key."""
    return {key: [record.get(key) for record in records] for key in dict.fromkeys(chain.from_iterable(records))}


def from_columns(table: Mapping[str, Sequence[Any]], reading: Reading) -> Graph:
    """The graph of a table of equally long columns. An end may be null, or a list of several."""
    table = table or {"source": [], "target": []}
    values = list(table.values())
    rows = [list(map(_text, row)) for row in zip(*(column[:SAMPLE_ROWS] for column in values), strict=True)]
    columns = choose_columns(list(table), unlisted(rows, values), reading)
    places, sources, targets = spread(values[columns.source], values[columns.target])
    ends = {columns.source: sources, columns.target: targets}

    def column(at: int) -> Any:
        cells = ends[at] if at in ends else values[at] if places is None else [values[at][row] for row in places]
        return from_texts(list(map(_text, cells)))

    edges = Table(columns, reading, in_rows=True)
    edges.add(column, (np.arange(len(sources)) if places is None else np.array(places, np.int64)) + 1)
    return edges.graph()


def unlisted(rows: list[list[str]], columns: Sequence[Sequence[Any]]) -> list[list[str]]:
    """The first rows as text, with a list's first item in its place, so that its column can be compared."""
    for at, column in enumerate(columns):
        for row, cell in zip(rows, column, strict=False):
            if isinstance(cell, _LISTS):
                row[at] = _text(next(iter(cell), None))
    return rows


def spread(sources: Sequence[Any], targets: Sequence[Any]) -> tuple[list[int] | None, Sequence[Any], Sequence[Any]]:
    """The row, source and target of each edge, if one end is lists. An empty list is a missing end.

    Where both ends are lists, these are labels, such as the coordinates in a grid.
    """
    if sum(any(issubclass(kind, _LISTS) for kind in set(map(type, ends))) for ends in (sources, targets)) != 1:
        return None, sources, targets
    edges = [
        (row, *ends)
        for row, cells in enumerate(zip(sources, targets, strict=True))
        for ends in product(*((list(cell) or [None]) if isinstance(cell, _LISTS) else [cell] for cell in cells))
    ]
    rows, sources, targets = map(list, zip(*edges, strict=True))
    return rows, sources, targets


_LISTS = (list, set, np.ndarray)


def _text(value: Any) -> str:
    if isinstance(value, dict):  # A node in place of its id.
        value = value.get("id", value.get("name", value))
    if not isinstance(value, str):
        if type(value) in (int, float):
            return str(value)
        return "" if value is None else json.dumps(value, ensure_ascii=False, default=str)
    text = value if value.isascii() else value.encode(errors="backslashreplace").decode()
    return text.replace("\0", "\\x00")
