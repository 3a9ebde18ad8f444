"""Telling an adjacency matrix from an edge list, and finding its labels."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from reachdiam.arrays import Array
from reachdiam.formats.reading import MISSING, Reading
from reachdiam.formats.tables.header import SAMPLE_ROWS, Row
from reachdiam.formats.tables.lengths import is_number
from reachdiam.formats.tables.names import named_ends, usual_ends
from reachdiam.formats.tables.spellings import whole_number

_ZERO = re.compile(r"[-+]?(?:0+(?:[.,]0*)?(?:e[-+]?\d+)?|inf(?:inity)?|∞)|[-\u2013\u2014.]|false|no", re.IGNORECASE)
_ONE = re.compile(r"1(?:[.,]0*)?(?:e[-+]?0+)?|[x✓]|true|yes", re.IGNORECASE)
_WIDEST_LIST = 12  # No list of edges has more columns, all of numbers, and just as many rows.
_LARGEST = 100_000  # Columns. Such a matrix is 20 GB of text.
_FEW = 6  # Up to this size, a square of numbers without labels could be a list of edges by chance.


class Matrix(NamedTuple):
    """Where a matrix stands in a table: its first row of entries, their first column, and how many there are a row."""

    top: int
    left: int
    size: int
    column_labels: Row | None
    has_row_labels: bool


def is_square_of_edges(edges: Array, values: Array | None, whole: bool) -> bool:
    """Whether the top of a square without labels is a matrix rather than rows of edges.

    `edges` marks the entries that are not zero. `values` are the entries, or None if they are all 0 or 1.
    `whole` says whether the first two columns could be ids.
    """
    size, hollow = edges.shape[1], not edges.diagonal().any()
    sparse = 2 * np.count_nonzero(edges) < edges.size
    if size < 4:
        return bool(size == 3 and hollow and (values is None or sparse or not whole))
    if hollow or sparse or values is None or size > _WIDEST_LIST:
        return True
    corner = values[:, : len(values)]
    return bool((corner == corner.T).all() or (not whole and (corner.diagonal() == corner[0, 0]).all()))


def find_matrix(rows: Sequence[Row], complete: bool, reading: Reading) -> Matrix | None:
    """The matrix that a table's first rows show, if any. They are `complete` if the table has no more."""
    if max(map(len, rows), default=0) > _LARGEST and not reading.wants_matrix:
        return None
    title = _title_rows(rows)
    if not (rows := rows[title:]):
        return Matrix(0, 0, 0, None, False) if reading.wants_matrix else None
    margin = 0  # Empty columns on the left, as a sheet may have.
    if not all(map(is_entry, rows[0][:SAMPLE_ROWS])):
        margin = min(next((at for at, cell in enumerate(row) if cell), len(row)) for row in rows)
    for headed, labelled in ((True, True), (False, False), (True, False), (False, True)):
        matrix = _placed(rows, margin, headed, labelled)
        if reading.options.get("header") in (None, headed) and _fits(matrix, rows, complete, reading):
            break
    else:
        if not reading.wants_matrix:
            return None
        matrix = _as_asked(rows, margin, reading)
    return matrix._replace(top=matrix.top + title)


def _title_rows(rows: Sequence[Row]) -> int:
    """How many rows at the top are a lone phrase, or the matrix's size."""
    if len(rows) > 2 and list(rows[0]) == [str(len(rows[1]))]:
        return 1
    return next((at for at, row in enumerate(rows) if any(row[1:SAMPLE_ROWS]) or is_entry(row[0])), 0)


def _as_asked(rows: Sequence[Row], margin: int, reading: Reading) -> Matrix:
    """The layout of what the user calls a matrix, though it is not square or has faults."""
    has_corner = not any(rows[0][: margin + 1])
    headed = reading.options.get("header", has_corner or not all(map(is_entry, rows[0])))
    has_labels = not all(is_entry("".join(row[: margin + 1])) for row in rows[bool(headed) :])
    matrix = _placed(rows, margin, bool(headed), has_labels or bool(headed and has_corner))
    if matrix.column_labels is not None and len(matrix.column_labels) != matrix.size:
        raise reading.error(f"the matrix has {len(matrix.column_labels):,} labels above {matrix.size:,} columns")
    return matrix


def is_blank(cell: str) -> bool:
    """Whether a cell is an entry that stands for no edge."""
    return cell == "0" or cell in MISSING or _ZERO.fullmatch(cell) is not None


def is_one(cell: str) -> bool:
    """Whether a cell is an entry that only marks an edge."""
    return _ONE.fullmatch(cell) is not None


def is_entry(cell: str) -> bool:
    """Whether a cell could be an entry of a matrix."""
    return is_blank(cell) or is_number(cell) or is_one(cell)


def _placed(rows: Sequence[Row], margin: int, headed: bool, labelled: bool) -> Matrix:
    """The matrix, if the rows have this layout. The header may leave out the corner, as R's does."""
    left, width = margin + labelled, len(rows[-1])
    is_trailing = width > left and all(len(row) == width and not row[-1] for row in rows)
    if is_trailing and (headed or width - left > len(rows)):  # A delimiter ends each line.
        width -= 1
    size = max(width - left, 0)
    return Matrix(int(headed), left, size, rows[0][:width][-size:] if headed else None, labelled)


def _fits(matrix: Matrix, rows: Sequence[Row], complete: bool, reading: Reading) -> bool:
    """Whether the rows are a square in this layout, and more like a matrix than like edges."""
    top, left, size, names, labelled = matrix
    body = rows[top:]
    is_square = len(body) == size if complete else 3 < len(body) <= size
    if size < 2 or not is_square or any(len(row) != len(rows[-1]) for row in body):
        return False
    square = [row[left : left + min(size, SAMPLE_ROWS)] for row in body]
    labels = [row[left - 1] for row in body] if labelled else None
    if not all(map(is_entry, set(chain(*square)))) or (labels is not None and not _could_be_labels(labels)):
        return False
    if names is not None:
        if len(names) != size or not _could_be_labels(names):
            return False
        is_default = names[0] in ("0", "1") and size < 4  # pandas numbers the rows and columns of edges so.
        if labels is not None and set(labels) <= set(names) and not is_default:
            return not is_number(rows[0][left - 1]) or len(rows[0]) < len(rows[-1]) or size > 3
        if not reading.wants_matrix and (named_ends(names) if size < 4 else usual_ends(names)):
            return False
    return reading.wants_matrix or _has_entries(square, names, labels, reading)


def _has_entries(square: Sequence[Row], names: Row | None, labels: Row | None, reading: Reading) -> bool:
    """Whether the numbers in a square are a matrix's, where its labels do not tell. Notes a close call."""
    size, edges = len(square[0]), np.array([[not is_blank(cell) for cell in row] for row in square])
    is_bits = all(is_blank(cell) or is_one(cell) for cell in set(chain(*square)))
    values = None if is_bits else np.array(square)
    has_words_beside = labels is not None and not is_number(labels[0])
    could_be_ids = not has_words_beside and all(whole_number(cell) for row in square for cell in row[:2])
    if names and not is_number(names[0]) and size == len(square) and values is not None and (values == values.T).all():
        could_be_ids = False  # Distances between named places.
    if not is_square_of_edges(edges, values, could_be_ids):
        if size == 3 and not (names or labels or edges.diagonal().any()):
            flags = "to confirm pass --source 1 --target 2, or else --format matrix"
            reading.note(f"the rows were read as edges, not as a matrix; {flags}")
        return False
    if size <= _FEW and could_be_ids and not (is_bits and size > 3) and not (names and labels):
        reading.note("the rows were read as an adjacency matrix; if they are edges, pass --source and --target")
    return True


def _could_be_labels(cells: Row) -> bool:
    """Whether these are distinct, and are not such numbers as entries are."""
    if len(set(cells)) < len(cells) or "" in cells:
        return False
    return not all(map(is_entry, cells)) or all(cell.isdecimal() for cell in cells)
