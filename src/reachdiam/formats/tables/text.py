"""Cells of text that stay in the bytes of their block, where kernels can read them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reachdiam.arrays import Array
from reachdiam.core.utf8 import ended_strings, joined
from reachdiam.formats.tables.numerals import powers_of_five, read_floats, read_integers


@dataclass(frozen=True)
class Text:
    """Cell i is the UTF-8 in `data[starts[i]:stops[i]]`. An empty cell is a missing one.

    `data` is `padded`; `starts` and `stops` are contiguous int32.
    """

    data: Array
    starts: Array
    stops: Array

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, which: Array | slice) -> Text:
        return Text(self.data, np.ascontiguousarray(self.starts[which]), np.ascontiguousarray(self.stops[which]))

    def joined(self) -> bytes:
        """The cells, each followed by `END`."""
        return joined(self.data, self.starts, self.stops)

    def tolist(self) -> list[str]:
        """The cells as strings."""
        return ended_strings(self.joined())

    def integers(self) -> Array | None:
        """The cells as int64, if all are integers and that loses no spelling such as 007 or +7."""
        numbers = np.empty(len(self), np.int64)
        return numbers if read_integers(self.data, self.starts, self.stops, numbers) else None

    @cached_property
    def floats(self) -> Array | None:
        """What `float` makes of each cell, if all are decimal numbers such as 12, -0.5 or 1e-3."""
        return self.decimals(".")

    def decimals(self, mark: str) -> Array | None:
        """`floats`, for cells that have this decimal mark."""
        numbers = np.empty(len(self), np.float64)
        if not read_floats(self.data, self.starts, self.stops, ord(mark), powers_of_five(), numbers.view(np.int64)):
            return None
        if (undecided := np.isnan(numbers)).any():
            numbers[undecided] = [float(cell.replace(mark, ".")) for cell in self[undecided].tolist()]
        return numbers
