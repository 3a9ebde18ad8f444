"""The top of a text table: what its comments claim, its header, and where its edges start."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from reachdiam.formats.reading import LENGTH_NAMES, Reading
from reachdiam.formats.streams.source import Block
from reachdiam.formats.tables.banner import Banner, read_banner, read_counts
from reachdiam.formats.tables.header import Row, find_header, names_columns, title_rows
from reachdiam.formats.tables.lengths import is_number
from reachdiam.formats.tables.names import loose_ends
from reachdiam.formats.tables.rows import WHITESPACE, Dialect, sample_rows

_UNDERLINE = r"[-=]{3,}"


class Layout(NamedTuple):
    """`rows` are the first edges, from `line` on. `header_text` is the header's line, if repeats of it are to go."""

    banner: Banner
    names: Row | None
    header_text: bytes | None
    rows: Sequence[Row]
    line: int


def find_layout(first: Block, sample: Sequence[tuple[int, Row]], dialect: Dialect, reading: Reading) -> Layout:
    """The layout of a table, given its first block and the line and cells of its first rows."""
    lines = [line for line, _ in sample] + [first.line + first.data.count(b"\n")]
    rows = [cells for _, cells in sample]
    texts = first.data.split(b"\n", lines[max(len(rows) - 1, 0)] - first.line + 1)
    comments = b"\n".join([*texts[: lines[0] - first.line], b""]).decode()
    banner = read_banner(comments, reading)
    if banner == Banner() and (counted := read_counts(rows, reading)):
        start, banner = counted
        return Layout(banner, None, None, rows[start:], lines[start])
    if _is_printed_frame(rows) and "header" not in reading.options and texts[lines[0] - first.line][:1] == b" ":
        return Layout(banner, ["", *rows[0]], None, rows[1:], lines[1])
    if (at := find_header(rows, reading)) is None:
        start = title_rows(rows, reading)
        names = _commented_header(comments, rows[start:], dialect, reading)
        return Layout(banner, names, None, rows[start:], lines[start])
    start = at + 1 + any(re.fullmatch(_UNDERLINE, "".join(row)) for row in rows[at + 1 : at + 2])
    names, body, text = rows[at], rows[start:], texts[lines[at] - first.line]
    # Where the header's names are labels too, a row that repeats it is an edge.
    are_labels = any(name in row for name in names[:2] if name for row in body if row != names)
    width = max(map(len, body), default=len(names))
    if len(names) == width - 1 and _has_row_names(names, body, texts[lines[start] - first.line]):
        names = ["", *names]
    elif dialect.spaced and len(names) != width and not names_columns(names[:2], reading):
        reading.note(f"line {lines[at]} was skipped as a title")
        names = None
    keep_repeats = are_labels or any(map(is_number, rows[at][:2]))
    return Layout(banner, names, None if keep_repeats else text, body, lines[start])


def _is_printed_frame(rows: Sequence[Row]) -> bool:
    """Whether column numbers stand above rows that each start with their own, as pandas prints unnamed columns."""
    if len(rows) < 3 or list(rows[0]) not in (["0", "1"], ["0", "1", "2"]):
        return False
    return all(len(row) == len(rows[0]) + 1 and row[0] == str(at) for at, row in enumerate(rows[1:]))


def _has_row_names(names: Row, body: Sequence[Row], first_row: bytes) -> bool:
    """Whether the one column without a name is the first, as R and pandas print it, rather than the last."""
    from reachdiam.formats.tables.profiles import Profile

    if any(len(row) != len(names) + 1 for row in body) or not any(row[-1] for row in body):
        return False
    first, second, third = (Profile(at, None, body) for at in range(3))
    if not first.is_key or "..." in second.values:  # pandas leaves out the middle of a long table.
        return False
    if first_row.startswith(b'"') and (first.kind == "whole" or second.kind == third.kind):
        return True
    if first.kind != "whole":
        return second.share(third) > 0 == first.share(second)
    has_weight = names[-1].casefold() in LENGTH_NAMES
    if second.kind == third.kind != "whole" or first.cells == second.cells or (first.is_counter and has_weight):
        return True
    return second.has_range_of(third) and second.share(third) >= first.share(second) and second.share(third) > 0


def _commented_header(comments: str, rows: Sequence[Row], dialect: Dialect, reading: Reading) -> Row | None:
    """The column names in the last comment above the rows, if that is what it holds."""
    if reading.options.get("header") is False or not comments.strip():
        return None
    last = Block(1, comments.strip().rpartition("\n")[2].lstrip(dialect.marks).encode() + b"\n")
    for delimiter in (dialect.delimiter, WHITESPACE):
        for _, cells in sample_rows(last, Dialect(delimiter)):
            if len(cells) == max(map(len, rows), default=0) and (names_columns(cells, reading) or _are_more(cells)):
                return cells
    return None


def _are_more(cells: Row) -> bool:
    """Whether a comment such as `t i j` names the ends among further columns."""
    return len(cells) > 2 and (ends := loose_ends(cells)) is not None and ends != (0, 1)
