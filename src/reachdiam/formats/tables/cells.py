"""Columns of cells: integers where the text allows that, since they are small and quick, and else text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from reachdiam.arrays import Array
from reachdiam.formats.lazy import pl

Cells: TypeAlias = "Array | pl.Series"
"""A column: an array of numbers, or a series of text that is null where a cell is empty."""

_POWERS_OF_TEN = 10 ** np.arange(19)


def as_text(cells: Cells) -> pl.Series:
    """A column as text."""
    return (pl.Series(cells) if isinstance(cells, np.ndarray) else cells).cast(pl.String)


def as_integers(cells: pl.Series) -> pl.Series | None:
    """Text as 64-bit integers, if all of it is."""
    if cells.head(8).cast(pl.Int64, strict=False).has_nulls():
        return None
    numbers = cells.cast(pl.Int64, strict=False)
    return None if numbers.has_nulls() else numbers


def compact(cells: Cells) -> Cells:
    """Labels as integers of 32 or 64 bits, unless that would lose a spelling such as 007 or +7."""
    if not isinstance(cells, np.ndarray):
        if (parsed := as_integers(cells)) is None:
            return cells
        numbers, sizes = parsed.to_numpy(), cells.str.len_bytes().to_numpy()
        digits = sizes.astype(np.int64) - (numbers < 0)
        padded = (np.abs(numbers) < _POWERS_OF_TEN.take(digits - 1, mode="clip")) & (digits > 1)
        if padded.any() or digits.max(initial=0) > len(_POWERS_OF_TEN):
            return cells
        cells = numbers
    fits = cells.min(initial=0) >= -(2**31) and cells.max(initial=0) < 2**31
    return cells.astype(np.int32, copy=False) if fits else cells


def number_text(columns: Sequence[pl.Series]) -> tuple[Array, list[Array]]:
    """`labels.number` for columns of text. Labels are numbered as they first appear."""
    table = pl.concat(columns).to_frame("label").with_row_index("place")
    first = table.select(pl.col("place").first().over("label")).to_series().to_numpy()
    is_new = first == table.get_column("place").to_numpy()
    ids = (np.cumsum(is_new, dtype=np.int32) - 1)[first]
    stops = np.cumsum([len(column) for column in columns])
    return table.get_column("label").filter(is_new).to_numpy(), np.split(ids, stops[:-1])


class Column:
    """A column that grows by batches. Numbers grow in place, so that they are never held twice."""

    def __init__(self, dtype: type = np.int32) -> None:
        self._numbers: Array = np.empty(0, dtype)
        self._size = 0
        self._texts: list[pl.Series] = []

    def extend(self, cells: Cells) -> None:
        """Append a batch. The column widens, to more bits, floats or text, to hold it."""
        if self._texts or not isinstance(cells, np.ndarray):
            self._texts.append(as_text(cells))
            return
        self._numbers = self._numbers.astype(np.result_type(self._numbers, cells), copy=False)
        start, self._size = self._size, self._size + len(cells)
        if self._size > len(self._numbers):
            self._numbers.resize(self._size + self._size // 16, refcheck=False)
        self._numbers[start : self._size] = cells

    def numbers(self) -> Array:
        """The batches before the first that is text. Valid until the next `extend`."""
        return self._numbers[: self._size]

    @property
    def is_text(self) -> bool:
        """Whether any batch was text."""
        return bool(self._texts)

    def text(self) -> pl.Series:
        """The whole column as text."""
        return pl.concat([as_text(self.numbers()), *self._texts])
