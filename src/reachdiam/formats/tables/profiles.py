"""What the first rows of a table show about each of its columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import gcd
from typing import Literal

from reachdiam.formats.reading import MISSING
from reachdiam.formats.tables.header import FLAGS, is_time
from reachdiam.formats.tables.lengths import is_number
from reachdiam.formats.tables.names import ID_WORDS, MEASURES, POINTERS, RELATIONS, names_rows, words
from reachdiam.formats.tables.spellings import whole_number

Kind = Literal["empty", "whole", "real", "time", "flag", "text"]

_IDS = r"[\[{]?(\d*)(?:[,;| ]+\d+)*[\]}]?"
_TOP_RATING = 10  # Ratings and small weights stay within this, and so overlap any small ids.
_CLOCK_YEARS = range(631_152_000, 2_208_988_800)  # Unix times from 1990 to 2040.
_CLOCK_DIGITS = (9, 10, 13, 16, 19)
_LEAST_TICK = 10  # A sensor's clock advances in steps, of 20 seconds at SocioPatterns. Ids hardly do.
_FEWEST_BESIDE_ODD = 3  # Beside so many whole numbers, one other value is a slip or a mark of its own.
_FEW = 5  # Values of a column of relations or categories.
_MOST_LOOPS = 0.1  # Of a graph's edges.
_SIMILAR = 4  # Two columns of the same vertices differ in their greatest id by less than this factor.


class Profile:
    """The column at position `at`. Its `name` is None in a table without a header.

    In `cells`, a marker for a missing value is empty and a whole number has its plain spelling.
    """

    def __init__(self, at: int, name: str | None, rows: Sequence[Sequence[str]]) -> None:
        self.at, self.name, self.words = at, name, words(name or "")
        self.cells = [row[at] if len(row) > at and row[at] not in MISSING else "" for row in rows]
        if self.is_pointer:  # Of a list of ids, the first stands for all.
            self.cells = [match[1] if (match := re.fullmatch(_IDS, cell)) else cell for cell in self.cells]
        self.values = set(self.cells) - {""}
        self.kind = _kind(self.values)
        self.has_points = self.kind in ("whole", "real") and all("." in value for value in self.values)
        if self.kind == "whole" and not "".join(self.values).isdecimal():
            self.cells = [whole_number(cell) or cell for cell in self.cells]
            self.values = set(self.cells) - {""}

    @cached_property
    def numbers(self) -> list[int]:
        """The filled cells of a column of whole numbers."""
        return [int(cell[:40]) for cell in self.cells if whole_number(cell)] if self.kind == "whole" else []

    @property
    def is_key(self) -> bool:
        """Whether each row has a value of its own."""
        return len(self.values) == len(self.cells)

    @property
    def is_constant(self) -> bool:
        """Whether several rows all have one value."""
        return len(self.values) == 1 < len(self.cells) and not self.has_gaps

    @property
    def is_counter(self) -> bool:
        """Whether the column numbers the rows from 0 or 1."""
        numbers = self.numbers
        return len(numbers) > 1 and numbers[0] in (0, 1) and all(b - a == 1 for a, b in pairwise(numbers))

    @property
    def is_sorted(self) -> bool:
        """Whether the column holds whole numbers that never fall."""
        return bool(self.numbers) and self.numbers == sorted(self.numbers)

    @property
    def is_unix_time(self) -> bool:
        """Whether the numbers could be recent times, in seconds or finer."""
        are_long = bool(self.numbers) and all(cell.isdecimal() and len(cell) in _CLOCK_DIGITS for cell in self.values)
        return are_long and all(int(cell[:10]) in _CLOCK_YEARS for cell in self.values)

    @property
    def is_clock(self) -> bool:
        """Whether the numbers are Unix times, or rise in ticks."""
        if len(self.values) < 3 or not self.is_sorted:
            return self.is_unix_time
        tick = gcd(*self.numbers)
        is_round = str(tick).rstrip("0") == "1"  # People number things 10, 20, 30.
        return self.is_unix_time or (tick >= _LEAST_TICK and not is_round)

    @property
    def has_gaps(self) -> bool:
        """Whether a row has no value here, as a root has no parent."""
        return "" in self.cells

    @property
    def has_few_values(self) -> bool:
        """Whether a few values fill the column over and over, as relations and categories do."""
        return len(self.values) <= min(_FEW, len(self.cells) / 2)

    @property
    def is_pointer(self) -> bool:
        """Whether the header says that this column refers to another row."""
        return not POINTERS.isdisjoint(self.words)

    @property
    def is_rating(self) -> bool:
        """Whether the numbers are all so small that sharing them with another column means nothing."""
        return bool(self.numbers) and max(self.numbers) <= _TOP_RATING

    @property
    def is_row_id(self) -> bool:
        """Whether the header calls this column the rows' own id, and its values agree."""
        if self.at == 1 and self.words == ("link",):  # As in `page,link`.
            return False
        return self.name is not None and names_rows(self.name) and (self.is_key or not self.words)

    @property
    def is_named_attribute(self) -> bool:
        """Whether the header says that this column is about the edge: a measure, a time or a relation."""
        if not self.words or self.words[-1] in ID_WORDS:
            return len(self.words) > 1 and self.words[-2] in RELATIONS
        is_measure = self.words == ("n",) or not MEASURES.isdisjoint(self.words)  # R calls a count n.
        return self.words[-1] in RELATIONS or (self.kind != "text" and is_measure)

    @property
    def is_attribute(self) -> bool:
        """Whether its name or its values make this column unlike a column of vertices."""
        return self.kind in ("real", "time", "flag") or self.is_named_attribute

    def share(self, other: Profile) -> float:
        """Of the labels of the column that has fewer, the part that the other has in another row."""
        rows = [(mine, theirs) for mine, theirs in zip(self.cells, other.cells, strict=True) if mine != theirs]
        common = {mine for mine, _ in rows} & {theirs for _, theirs in rows} - {""}
        return len(common) / max(min(len(self.values), len(other.values)), 1)

    def often_equals(self, other: Profile) -> bool:
        """Whether more rows have one value in both columns than a graph has loops."""
        loops = sum(mine == theirs for mine, theirs in zip(self.cells, other.cells, strict=True))
        return loops > _MOST_LOOPS * len(self.cells)

    def inside(self, other: Profile) -> float:
        """The part of this column's labels that the other has too."""
        return len(self.values & other.values) / max(len(self.values), 1)

    def has_range_of(self, other: Profile) -> bool:
        """Whether two columns of whole numbers cover overlapping stretches of about the same size."""
        if not self.numbers or not other.numbers:
            return False
        low, high = sorted((max(self.numbers), max(other.numbers)))
        return max(min(self.numbers), min(other.numbers)) <= low and high <= _SIMILAR * max(low, 1)


def _kind(values: set[str]) -> Kind:
    if not values:
        return "empty"
    if "".join(values).isdecimal() or all(map(whole_number, values)):
        return "whole"
    if len(values) > _FEWEST_BESIDE_ODD and sum(not value.isdecimal() for value in values) == 1:
        return "whole"
    if all(map(is_time, values)):
        return "time"
    if all(is_number(value) and (value.count(".") < 2 or "," in value) for value in values):
        return "real" if 2 * sum(not value.isdecimal() for value in values) > len(values) else "text"
    return "flag" if all(value.lower() in FLAGS for value in values) else "text"
