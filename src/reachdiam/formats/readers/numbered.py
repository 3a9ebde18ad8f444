"""Edge rows of the formats whose header declares the vertices 1 to n and the number of edges."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from reachdiam.arrays import Array
from reachdiam.formats.lazy import pl
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.streams.source import Block, Source
from reachdiam.formats.tables.edges import Edges
from reachdiam.formats.tables.rows import Rows, after
from reachdiam.graph import Graph


class Preamble:
    """Iterates over a text's lines that are not blank; `rest` is the blocks after the last line taken."""

    def __init__(self, source: Source) -> None:
        self._blocks, self._block = source.blocks(), Block(1, b"")
        self.line = 0

    def __iter__(self) -> Iterator[str]:
        for block in self._blocks:
            for line, text in enumerate(block.data.decode().split("\n"), block.line):
                if text.strip():
                    self._block, self.line = block, line
                    yield text.strip()

    def rest(self) -> Iterator[Block]:
        """The text that has not been taken."""
        return after(chain([self._block], self._blocks), self.line + 1)


def counts(fields: list[str], expected: str, reading: Reading, line: int) -> list[int]:
    """The fields of a header as the counts that `expected` names, one a word."""
    if len(fields) != len(expected.split()) or not all(f.isascii() and f.isdigit() and len(f) < 40 for f in fields):
        raise reading.error(f"expected the counts '{expected}', found {shown(' '.join(fields))}", line)
    return list(map(int, fields))


def read_numbered(
    batches: Iterable[Rows],
    vertices: int,
    promised: int,
    weight: int | None,
    reading: Reading,
    first: int = 0,
) -> Graph:
    """The directed graph of rows that have their ends at `first` and after it, and perhaps a `weight`."""
    edges = Edges(reading)
    for rows in batches:
        sources, targets = (_ids(rows, at, vertices, reading) for at in (first, first + 1))
        edges.add(sources, targets, None if weight is None else rows.column(weight), rows.lines)
    if edges.count != promised:
        cause = f"the header promises {promised:,} edges but there are {edges.count:,}"
        raise reading.error(cause + ": the file is truncated" * (edges.count < promised))
    edges.add_range(vertices)
    return edges.graph()


def _ids(rows: Rows, position: int, vertices: int, reading: Reading) -> Array:
    cells = rows.column(position)
    ids = cells if isinstance(cells, np.ndarray) else cells.cast(pl.Int64, strict=False).fill_null(0).to_numpy()
    if (wrong := (ids < 1) | (ids > vertices)).any():
        row = shown(" ".join(rows.row(at := int(wrong.argmax()))))
        raise reading.error(f"an edge needs two vertices from 1 to {vertices:,}, but this is {row}", rows.lines[at])
    return ids
