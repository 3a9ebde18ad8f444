"""Catching the rows of an edge list that have too few or too many fields to mean what they seem to."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reachdiam.formats.reading import Reading, listed, shown
from reachdiam.formats.tables.cells import missing, where
from reachdiam.formats.tables.header import Row
from reachdiam.formats.tables.rows import Rows

_NUMBER = re.compile(r"[-+]?[.\d][\d.,eE+-]*")
_ADJACENCY = "; for adjacency lists pass --format adjlist"


@dataclass(frozen=True)
class Shape:
    """The header of a table, if any, and the most fields that its rows should have, if that is known."""

    names: Row | None
    width: int | None
    reading: Reading
    other_advice: str = ""
    """What to add to a message if the rows could be adjacency lists."""

    @classmethod
    def of(cls, names: Row | None, sample: Sequence[Row], ragged: bool, reading: Reading) -> Shape:
        """The shape of a table with these first rows. Columns that the user gave by number may be ragged."""
        if ragged or all(str(reading.options.get(end)).isdecimal() for end in ("source", "target")):
            return cls(names, None, reading)
        if names is not None:
            return cls(names, len(names), reading)
        least = 3 if reading.weight else 2
        width = min((len(row) for row in sample if len(row) >= least), default=least)
        return cls(None, width, reading, _ADJACENCY * _could_be_adjacency(sample))

    def checked(self, rows: Rows) -> Rows:
        """The rows. Raises for the first that cannot be an edge."""
        if rows.widths.min() < 2:
            at = int(rows.widths.argmin())
            cause = f"an edge needs two fields, but this row has one: {shown(rows.row(at)[0])}"
            raise self.reading.error(f"{cause}; check --delimiter{self.other_advice}", rows.lines[at])
        if self.width is not None and rows.widths.max() > self.width:
            self._check_extra_fields(rows.only(rows.widths > self.width), self.width)
        return rows

    def _check_extra_fields(self, rows: Rows, width: int) -> None:
        filled = np.cumsum(~missing(rows.text))
        rows = rows.only(filled[rows.starts + rows.widths - 1] > filled[rows.starts + width - 1])
        if self.names is None and width == 2 and len(rows):  # Some edges may have a weight and others none.
            weighed = where(rows.column(2), _NUMBER.fullmatch)
            rows = rows.only((rows.widths > 3) | ~weighed)
            self.reading.note(f"some rows have a third field, which was ignored{self.other_advice}")
        if len(rows):
            usual = "other rows have" if self.names is None else "the header has"
            cause = f"this row has {rows.widths[0]} fields ({listed(rows.row(0))}) but {usual} {width}"
            advice = "quote labels that hold the delimiter, or give --source and --target as column numbers"
            raise self.reading.error(f"{cause}; {advice}{self.other_advice}", rows.lines[0])


def _could_be_adjacency(rows: Sequence[Row]) -> bool:
    """Whether rows of several lengths each start with a vertex of their own, and go on with other vertices."""
    widths = list(map(len, rows))
    if len(set(widths)) < 2 or len({row[0] for row in rows}) < len(rows):
        return False
    if len(set(widths[:-1])) == 1 < len(rows) - 1 and widths[-1] < widths[0] > 2:  # A table that was cut short.
        return False
    uses = Counter(cell for row in rows for cell in row if cell)
    if all(map(str.isdecimal, uses)):
        return True
    further = [cell for row in rows if len(row) > 2 for cell in row[1:] if cell] or list(uses)
    return 2 * sum(uses[cell] > 1 for cell in further) > len(further)
