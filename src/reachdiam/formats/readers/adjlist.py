"""Adjacency lists: each line is a vertex and then the vertices that it points to."""

from __future__ import annotations

import re

import numpy as np

from reachdiam.formats.streams.source import Block, Source
from reachdiam.formats.tables.cells import compact
from reachdiam.formats.tables.dialect import open_table, without_trailing_comments
from reachdiam.formats.tables.edges import Edges
from reachdiam.formats.tables.rows import after, sample_rows, scan
from reachdiam.graph import Graph

_COLON = re.compile(r'(?:\s|[#%].*)*+[^\s",]+ ?:\s')  # As in `a: b, c`.
_PUNCTUATION = re.compile(rb":(?=\s)|,")


def read(source: Source) -> Graph:
    """The graph of adjacency lists. A line of one label is a vertex with no edges of its own."""
    reading = source.reading
    reading.use_values(present=False)
    colons = _COLON.match(source.head) is not None and reading.options.setdefault("delimiter", " ") == " "
    dialect, first, blocks = open_table(source, lists=True)
    if colons:
        blocks = (Block(line, _PUNCTUATION.sub(b" ", data)) for line, data in blocks)
    if reading.options.get("header"):
        blocks = after(blocks, next(sample_rows(first, dialect), (0, []))[0] + 1)
    edges = Edges(reading)
    for rows in scan((without_trailing_comments(block, dialect, 1) for block in blocks), dialect, reading):
        owners = rows.column(0)
        row = np.repeat(np.arange(len(rows)), rows.widths - 1)
        firsts = np.cumsum(rows.widths - 1) - (rows.widths - 1)
        targets = rows.cells[rows.starts[row] + 1 + np.arange(len(row)) - firsts[row]]
        if not isinstance(owners, np.ndarray) and owners.has_nulls():
            raise reading.error("the row's vertex is missing", rows.lines[owners.is_null().arg_true()[0]])
        if not isinstance(targets, np.ndarray):
            row, targets = row[targets.is_not_null().to_numpy()], targets.drop_nulls()
        edges.vertices.extend(compact(owners))
        edges.add(owners[row], targets, None, rows.lines[row])
    return reading.directed(edges.graph(), False)
