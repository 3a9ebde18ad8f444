"""Adjacency matrices in text and in sheets: telling one from an edge list, and reading it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from reachdiam.arrays import Array
from reachdiam.core.weights import as_weights
from reachdiam.errors import InputError
from reachdiam.formats.reading import MISSING, Reading, shown
from reachdiam.formats.tables.cells import where
from reachdiam.formats.tables.header import SAMPLE_ROWS, Row
from reachdiam.formats.tables.lengths import Lengths, is_number
from reachdiam.formats.tables.names import named_ends
from reachdiam.formats.tables.rows import Rows
from reachdiam.formats.tables.spellings import relabelled, whole_number
from reachdiam.graph import Graph, Origin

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
    corner = None if values is None else values[:, : len(values)]
    return bool(hollow or sparse or corner is None or (corner == corner.T).all() or size > _WIDEST_LIST or not whole)


def find_matrix(rows: Sequence[Row], complete: bool, reading: Reading) -> Matrix | None:
    """The matrix that a table's first rows show, if any. They are `complete` if the table has no more."""
    is_asked = reading.wants_matrix
    if max(map(len, rows), default=0) > _LARGEST and not is_asked:
        return None
    title = next((at for at, row in enumerate(rows) if sum(map(bool, row[:SAMPLE_ROWS])) > 1 or not row[0]), 0)
    title *= all(not _is_entry(row[0]) for row in rows[:title])
    if len(rows) > 2 and list(rows[0]) == [str(len(rows[1]))]:  # The size, on a line of its own.
        title = 1
    if not (rows := rows[title:]):
        return Matrix(0, 0, 0, None, False) if is_asked else None
    margin = min(next((at for at, cell in enumerate(row) if cell), len(row)) for row in rows)
    margin *= not all(map(_is_entry, rows[0][:SAMPLE_ROWS]))
    wanted = reading.options.get("header")
    for headed, labelled in ((True, True), (False, False), (True, False), (False, True)):
        matrix = _placed(rows, margin, headed, labelled)
        if wanted in (None, headed) and _fits(matrix, rows, complete, is_asked, reading):
            return matrix._replace(top=matrix.top + title)
    if not is_asked:
        return None
    headed = wanted if wanted is not None else not all(map(_is_entry, rows[0])) or not any(rows[0][: margin + 1])
    labelled = not all(_is_entry("".join(row[: margin + 1])) for row in rows[headed:]) or (
        headed and not any(rows[0][: margin + 1])
    )
    matrix = _placed(rows, margin, headed, labelled)
    if matrix.column_labels is not None and len(matrix.column_labels) != matrix.size:
        raise reading.error(f"the matrix has {len(matrix.column_labels):,} labels above {matrix.size:,} columns")
    return matrix._replace(top=matrix.top + title)


def read_matrix(batches: Iterable[Rows], matrix: Matrix, reading: Reading) -> Graph:
    """The graph of a matrix's rows of entries. An entry that is zero, empty, missing or infinite is no edge."""
    reading.details["layout"] = "adjacency matrix"
    lengths, row_labels, count, has_values = Lengths(reading), list[str](), 0, False
    tails, heads, weights = ([np.empty(0, np.int32)] for _ in range(3))
    for rows in batches:
        row, column, cells = _entries(rows, matrix, reading)

        def blame(at: int, cause: str, rows: Rows = rows, row: Array = row, column: Array = column) -> InputError:
            return reading.error(f"entry {column[at] + 1} of the matrix's row: {cause}", rows.lines[row[at]])

        if (strange := where(rows.text[cells], lambda cell: not _is_entry(cell))).any():
            at = int(strange.argmax())
            raise blame(at, f"{shown(rows.text[cells[at : at + 1]].tolist()[0])} is not a number")
        if reading.weight:
            weights.append(as_weights(lengths.parse(rows.text[cells], blame), blame))
        has_values = has_values or not where(rows.text[cells], _ONE.fullmatch).all()
        if matrix.has_row_labels:
            row_labels += rows.text[rows.starts + matrix.left - 1].tolist()
        tails.append(row + count)
        heads.append(column)
        count += len(rows)
    row_labels, column_labels = _labels(row_labels, count, matrix, reading)
    is_weighted = reading.use_values(present=has_values or bool(reading.weight))
    labels, sources = row_labels + column_labels, np.concatenate(tails)
    ends = sources, np.concatenate(heads) + count
    graph = Graph(
        np.array(labels, object),
        *ends,
        np.concatenate(weights) if is_weighted else None,
        len(sources),
        Origin(reading.file),
    )
    return reading.directed(relabelled(graph, labels), False)


def _is_blank(cell: str) -> bool:
    return cell == "0" or cell in MISSING or _ZERO.fullmatch(cell) is not None


def _is_entry(cell: str) -> bool:
    return _is_blank(cell) or is_number(cell) or _ONE.fullmatch(cell) is not None


def _placed(rows: Sequence[Row], margin: int, headed: bool, labelled: bool) -> Matrix:
    """The matrix, if the rows have this layout. The header may leave out the corner, as R's does."""
    left, width = margin + labelled, len(rows[-1])
    is_trailing = width > left and all(len(row) == width and not row[-1] for row in rows)
    if is_trailing and (headed or width - left > len(rows)):  # A delimiter ends each line.
        width -= 1
    size = max(width - left, 0)
    return Matrix(int(headed), left, size, rows[0][:width][-size:] if headed else None, labelled)


def _fits(matrix: Matrix, rows: Sequence[Row], complete: bool, is_asked: bool, reading: Reading) -> bool:
    top, left, size, names, labelled = matrix
    body = rows[top:]
    is_square = len(body) == size if complete else 3 < len(body) <= size
    if (
        size < 2
        or not is_square
        or (names is not None and len(names) != size)
        or any(len(row) != len(rows[-1]) for row in body)
    ):
        return False
    shown_size = min(size, SAMPLE_ROWS)
    square = [row[left : left + shown_size] for row in body[:shown_size]]
    cells = set(chain(*square))
    if not all(map(_is_entry, cells)):
        return False
    labels = [row[left - 1] for row in body] if labelled else None
    if any(side is not None and not _could_be_labels(side) for side in (names, labels)):
        return False
    is_numbered = names is not None and names[0] in ("0", "1")
    if names is not None and labels is not None and set(labels) <= set(names) and not (is_numbered and size < 4):
        return not is_number(rows[0][left - 1]) or len(rows[0]) < len(rows[-1]) or size > 3
    if is_asked:
        return True
    if names is not None and named_ends(names) and size < 4:
        return False
    edges = np.array([[not _is_blank(cell) for cell in row] for row in square])
    is_bits = all(_is_blank(cell) or _ONE.fullmatch(cell) for cell in cells)
    whole = all(whole_number(cell) for row in square for cell in row[:2]) and not (labels and not is_number(labels[0]))
    if names is not None and size == 3 and not is_numbered:
        whole = (
            False if not edges.diagonal().any() and (square == [list(c) for c in zip(*square, strict=True)]) else whole
        )
    if not is_square_of_edges(edges, None if is_bits else np.array(square), whole):
        if size == 3 and not (top or labelled or edges.diagonal().any()):
            flags = "to confirm pass --source 1 --target 2, or else --format matrix"
            reading.note(f"the rows were read as edges, not as a matrix; {flags}")
        return False
    if size <= _FEW and whole and not (is_bits and size > 3) and not (names and labels):
        reading.note("the rows were read as an adjacency matrix; if they are edges, pass --source and --target")
    return True


def _could_be_labels(cells: Row) -> bool:
    """Whether these are distinct, and are not such numbers as entries are."""
    if len(set(cells)) < len(cells) or "" in cells:
        return False
    return not all(map(_is_entry, cells)) or all(cell.isdecimal() for cell in cells)


def _entries(rows: Rows, matrix: Matrix, reading: Reading) -> tuple[Array, Array, Array]:
    """The row and column of each entry that is an edge, and its position in the text of `rows`."""
    filled = np.flatnonzero(~where(rows.text, _is_blank))
    row = np.searchsorted(rows.starts, filled, side="right") - 1
    column = filled - rows.starts[row] - matrix.left
    inside = (row >= 0) & (column >= 0) & (column + matrix.left < rows.widths[row])
    odd = rows.widths < matrix.left + matrix.size
    odd[row[inside & (column >= matrix.size)]] = True
    if odd.any():
        found = rows.widths[at := odd.argmax()] - matrix.left
        raise reading.error(f"this row of the matrix has {found:,} entries, not {matrix.size:,}", rows.lines[at])
    return row[inside], column[inside], filled[inside]


def _labels(rows: list[str], count: int, matrix: Matrix, reading: Reading) -> tuple[list[str], list[str]]:
    """The labels of the rows and of the columns. Without any, vertices count from 0."""
    columns = list(matrix.column_labels or ())
    for labels in (rows, columns):
        if len(set(labels)) < len(labels) or "" in labels:
            raise reading.error("the matrix's rows and columns must each have a label of their own")
    if rows and columns and not (count == matrix.size and _are_renamed(rows, columns)):
        if set(rows).isdisjoint(columns):
            reading.note("the matrix's rows and columns have different labels, and were read as different vertices")
        elif count < matrix.size and rows == columns[:count]:
            reading.note(f"the matrix has {count:,} rows but {matrix.size:,} columns; it may be truncated")
        return rows, columns
    if count != matrix.size:
        cause = f"an adjacency matrix is square, but this has {count:,} rows of {matrix.size:,} entries"
        raise reading.error(f"{cause}; it may be truncated, or if the rows are edges, pass --source and --target")
    labels = rows or columns or list(map(str, range(count)))
    return labels, labels


def _are_renamed(rows: list[str], columns: list[str]) -> bool:
    """Whether the columns are the rows by position: under R's spelling of their names, or numbered."""
    if set(rows) == set(columns):
        return False

    def plain(labels: list[str]) -> list[str]:
        return [re.sub(r"^[XV](?=\d)|[\W_]", "", label).casefold() for label in labels]

    numbers = list(map(str, range(len(rows) + 1)))
    return plain(rows) == plain(columns) or any(plain(side) in (numbers[1:], numbers[:-1]) for side in (rows, columns))
