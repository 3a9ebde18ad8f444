"""Tables that are about as wide as they are long, or wider: matrices, and edges by column."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from reachdiam.formats.reading import Reading
from reachdiam.formats.tables.cells import from_texts
from reachdiam.formats.tables.columns import Columns
from reachdiam.formats.tables.header import SAMPLE_ROWS, Row
from reachdiam.formats.tables.lengths import is_number
from reachdiam.formats.tables.names import named_ends
from reachdiam.formats.tables.spellings import whole_number
from reachdiam.formats.tables.table import Table
from reachdiam.graph import Graph

_FEWEST_EDGES = 5  # Fewer numbers in a row are rather one edge with its weight and time.
_CERTAIN = 12  # No list of two or three edges has more columns than this.


def read_transposed(rows: Sequence[Row], reading: Reading) -> Graph | None:
    """The graph of a whole table whose first row is the sources, its second the targets, and any third the weights.

    That is PyTorch Geometric's `edge_index`. Rows may start with their names, below pandas' column numbers.
    """
    if len(rows) > 2 and _counts_columns(rows[0]) and (not rows[0][0] or len(rows) == 3):
        rows = [row[1:] if not rows[0][0] and row[0].isdecimal() else row for row in rows[1:]]
    if len(rows) not in (2, 3) or len(set(map(len, rows))) > 1:
        return None
    if (ends := named_ends([row[0] for row in rows])) and not named_ends(rows[0]) and len(rows[0]) > _FEWEST_EDGES - 2:
        rows = [rows[at][1:] for at in (*ends, *{0, 1, 2}.difference(ends)) if at < len(rows)]
    elif not _are_numbers(rows):
        return None
    elif len(rows[0]) < _FEWEST_EDGES + 2 * (len(rows) - 2):
        if len(rows) == 2 < len(set(rows[0]) & set(rows[1])) and len(rows[0]) == _FEWEST_EDGES - 1:
            reading.note(
                "the two rows were read as two edges; if they are the sources above the targets, transpose them"
            )
        return None
    elif len(rows[0]) <= _CERTAIN:
        reading.note(
            "the rows were read as the sources and the targets; if each is an edge, pass --source 1 --target 2"
        )
    reading.details["layout"] = "an edge in each column"
    weight = 2 if reading.use_values(present=len(rows) == 3) else None
    table = Table(Columns(0, 1, weight, None, None), reading, in_rows=True)
    table.add(lambda at: from_texts(rows[at]), np.full(len(rows[0]), 3))
    return table.graph()


def _counts_columns(row: Row) -> bool:
    numbers = row[:SAMPLE_ROWS] if row[0] else row[1:SAMPLE_ROWS]
    return list(numbers) == list(map(str, range(len(numbers))))


def _are_numbers(rows: Sequence[Row]) -> bool:
    """Whether the first two rows are ids, and any third is numbers."""
    ids = all(whole_number(cell) for row in rows[:2] for cell in row[:SAMPLE_ROWS])
    return ids and all(is_number(cell) for row in rows[2:] for cell in row[:SAMPLE_ROWS])
