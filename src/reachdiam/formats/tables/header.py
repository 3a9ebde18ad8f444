"""Finding the row that names a table's columns, below any title."""

from __future__ import annotations

import re
from collections.abc import Sequence

from reachdiam.formats.reading import Reading, listed, position_of, shown
from reachdiam.formats.tables.lengths import is_number
from reachdiam.formats.tables.names import (
    ID_WORDS,
    MEASURES,
    MOST_COLUMNS,
    RELATIONS,
    are_headings,
    is_heading,
    loose_ends,
    usual_ends,
    words,
)

Row = Sequence[str]

SAMPLE_ROWS = 200
"""How many rows are looked at to understand a table."""

FLAGS = frozenset({"true", "false", "yes", "no"})

_MOST_TITLE_ROWS = 20
_FEWEST_CODES = 4  # Fewer rows may all have digits by chance.
_NO_VALUE = frozenset({"na", "n/a", "#n/a", "null", "none", "\\n", "<na>", "(null)", "?", "-"})
_ATTRIBUTE_WORDS = frozenset({"id", "name", "hash", "type", "relation", "relationship", "direction", "directed"})
_TIME = r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.](?:\d\d?|[A-Za-z]{3})[-/.](?:\d\d){1,2})(?:[ T]\d.*)?|\d\d?:\d\d\b.*"


def find_header(rows: Sequence[Row], reading: Reading) -> int | None:
    """Which of a table's first rows names its columns, if any. The rows before that one are a title."""
    wanted = reading.options.get("header")
    if wanted is False or not rows:
        return None
    candidates = range(min(len(rows), _MOST_TITLE_ROWS))
    for by_name in (True, False):
        for at in candidates:
            row, body = rows[at], rows[at + 1 :]
            fits = _is_named_header(row, body, reading) if by_name else _stands_out(row, body)
            if fits and all(_is_title(above, at, rows) for above in range(at)):
                letters = all(len(name) == 1 for name in row[:2]) and not is_numeric(body, 0)  # As `u v` over `a b`.
                if (letters or not (by_name or _is_surely_header(row, body))) and wanted is None:
                    reading.note(f"{listed(row)} was taken for a header; if it is an edge, pass --no-header")
                if at:
                    reading.note(f"the text above the header {listed(row)} was skipped as a title")
                return at
    return next((at for at in candidates if _filled(rows[at]) > 1), 0) if wanted else None


def title_rows(rows: Sequence[Row], reading: Reading) -> int:
    """In a table without a header, how many rows at the top are a lone phrase over numeric edges."""
    count = next((at for at, row in enumerate(rows) if _filled(row) > 1 or " " not in "".join(row)), 0)
    if count == 0 or not all(is_numeric(rows[count:], at, share=1) for at in (0, 1)):
        return 0
    reading.note(f"{shown(''.join(rows[0]))} was skipped as a title")
    return count


def is_wide(rows: Sequence[Row], reading: Reading) -> bool:
    """Whether a table's first rows are so few for their length that it may not have an edge in each."""
    if reading.wants_matrix:
        return True
    is_settled = reading.options.keys() & {"source", "target"} or reading.options.get("format") == "edgelist"
    return (
        bool(rows) and not is_settled and 2 < len(rows[-1]) >= len(rows) - 1 - sum(_filled(row) < 2 for row in rows[:3])
    )


def names_columns(row: Row, reading: Reading) -> bool:
    """Whether a row has the usual names of both ends, or a name that the user gave."""
    given = [reading.options.get("source"), reading.options.get("target"), reading.weight]
    names = [name for name in given if isinstance(name, str) and not name.isdecimal()]
    return usual_ends(row) is not None or any(position_of(name, row) is not None for name in names)


def is_numeric(rows: Sequence[Row], at: int, share: float = 0.5) -> bool:
    """Whether at least this share of a column's filled cells are numbers."""
    cells = [row[at] for row in rows if len(row) > at and row[at]]
    return bool(cells) and sum(map(is_number, cells)) >= share * len(cells)


def _is_named_header(row: Row, body: Sequence[Row], reading: Reading) -> bool:
    usual = usual_ends(row)
    if usual is None and names_columns(row, reading):
        return True
    if len(row) > 2 and not row[0] and _heads_an_index(row, body):
        return True
    if usual is None and is_number(row[0]):
        return False
    ends = usual or loose_ends(row)
    if ends is None or (any(map(is_number, row)) and (usual is None or len(row) == 3)):
        return False
    if body and max(ends) >= max(map(len, body)) and min(ends) > 0:  # A sentence with "from" and "to".
        return False
    if [row[at].lower() for at in ends] in (["source", "target"], ["from", "to"]):
        return True
    # Names that come back as labels, or are numbered like the labels, are labels.
    stems = {_stem(row[at]) for at in ends}
    return not any(_stem(cell) in stems for other in body if other != row for cell in other)


def _heads_an_index(row: Row, body: Sequence[Row]) -> bool:
    """Whether an empty first cell stands over the row numbers of pandas or R, or over the row labels of a matrix."""
    index = [other[0] for other in body[:2]]
    names = list(row[1:3])
    if names in (index, ["0", "1"]):
        return True
    is_index = bool(body) and all(other[0].isdecimal() for other in body)
    is_index = is_index and len({other[0] for other in body}) == len(body)
    return (index == ["0", "1"] or (is_index and all(row[1:]) and not _comes_back(row[1:], body))) and not any(
        map(is_number, row)
    )


def _stem(name: str) -> str:
    return re.sub(r"\d+$|(?<=[a-z_])[A-Z]$", "0", name)


def _stands_out(row: Row, body: Sequence[Row]) -> bool:
    """Whether a row is unlike those below it, as a header of unknown names is."""
    if not body:
        return are_headings(row) and any(words(name)[1:] == ("id",) for name in row)
    if is_number(row[0]) and row[0] != "0":
        return False
    if not are_headings(row) or are_headings(body[0]):
        return _stands_over_numbers(row, body) or _heads_attributes(row, body) or _stands_over_codes(row, body)
    stems = {_stem(cell) for other in body for cell in other[:2]}
    numbers = any(map(is_number, stems if row[0] in ("0", "level_0") else row))  # pandas calls its columns 0, 1, ...
    return (stems.isdisjoint(map(_stem, row[:2])) and not numbers) or _stands_over_numbers(row, body)


def _is_surely_header(row: Row, body: Sequence[Row]) -> bool:
    """Whether a row that stands out has two signs of a header: known words, and numbers below or compound names."""
    over_numbers = _stands_over_numbers(row, body)
    if are_headings(row):
        return over_numbers or any(len(words(name)) > 1 for name in row[:2])
    known = (words(name)[-1] in MEASURES | RELATIONS | ID_WORDS for name in row if len(name) > 1 and words(name))
    return over_numbers and any(known)


def _stands_over_numbers(row: Row, body: Sequence[Row]) -> bool:
    """Whether a row of words that never come back has a column of numbers right below it."""
    if _filled(row) < 2 or not body or any(map(is_number, row)) or _comes_back(row, body):
        return False
    if _NO_VALUE.intersection(map(str.lower, row)):
        return False
    return any(name and is_numeric(body[:1], at) and is_numeric(body, at, 0.9) for at, name in enumerate(row))


def _stands_over_codes(row: Row, body: Sequence[Row]) -> bool:
    """Whether two words stand over columns in which every label has a digit, as `P53` and `10.0.0.1` have."""
    if len(body) < _FEWEST_CODES or len(row) < 2 or not all(re.fullmatch(r"[^\W\d]{3,}", name) for name in row[:2]):
        return False
    are_codes = all(len(other) == len(row) and all(re.search(r"\d", cell) for cell in other[:2]) for other in body)
    return are_codes and _NO_VALUE.isdisjoint(map(str.lower, row))


def _heads_attributes(row: Row, body: Sequence[Row]) -> bool:
    """Whether, of three or more words that never come back, two are headings, or one is "type" or heads dates."""
    if len(row) < 3 or len(row) != len(body[0]) or any(map(is_number, row)) or not all(row) or _comes_back(row, body):
        return False
    columns = [{other[at] for other in body if len(other) > at} - {""} for at in range(min(len(row), MOST_COLUMNS))]
    if any(name in cells or is_time(name) or name.lower() in FLAGS for name, cells in zip(row, columns, strict=False)):
        return False

    if row[:3] in (["s", "p", "o"], ["h", "r", "t"]):  # Triples.
        return True
    headings = [sum(is_heading(cell.rstrip("123456789")) for cell in cells[:MOST_COLUMNS]) for cells in (row, body[0])]
    if headings[0] > 1 and not headings[1]:
        return True

    def is_attribute(cell: str) -> bool:
        return not _ATTRIBUTE_WORDS.isdisjoint(words(cell))

    return any(
        all(is_time(cell) or cell.lower() in FLAGS for cell in cells)
        or (is_attribute(name) and not any(map(is_attribute, cells)))
        for name, cells in zip(row, columns, strict=False)
        if cells
    )


def is_time(cell: str) -> bool:
    """Whether a cell is a date or a time of day, and not a version such as 10.2.11."""
    return cell[:1].isdigit() and re.fullmatch(_TIME, cell) is not None and not re.fullmatch(r"\d+\.\d\.\d+", cell)


def _is_title(at: int, header: int, rows: Sequence[Row]) -> bool:
    """Whether the row `at`, which is above a would-be header, looks unlike an edge."""
    cells = [cell for cell in rows[at] if cell]
    if len(cells) < 2:
        return True
    if all(map(is_number, cells[:2])):
        return False
    if len(cells) not in map(_filled, rows[header : header + 2]):
        return True
    return usual_ends(rows[header]) is not None and not _comes_back(cells, [*rows[:at], *rows[at + 1 :]])


def _comes_back(row: Row, body: Sequence[Row]) -> bool:
    return any(cell in other for cell in row[:2] if cell for other in body)


def _filled(row: Row) -> int:
    return len(row) - row.count("")
