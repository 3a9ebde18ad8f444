"""Approximate min-plus squaring by Zwick's scaling: a few products of small integers for a large one."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.vectors import unreached
from reachdiam.methods.matrix.products import min_plus, scale_down
from reachdiam.methods.matrix.reachability import blank
from reachdiam.run import Run

R = TypeVar("R")

NO_PATH = 2**62
"""The entry of a pair without a path. All others must stay below half of it."""

_ROWS = 32  # Of one task: they stay in the cache while the other matrix streams past.


class DistanceMatrix:
    """Whole-number overestimates of the distances over a limited number of edges, at first one."""

    def __init__(self, n: int, tails: Array, heads: Array, lengths: Array, resolution: int, run: Run) -> None:
        self.resolution, self.run = resolution, run
        self.entries, self._next = np.empty((2, n, n), np.int64)
        self._scaled = blank(n, n, _scaled_type(resolution))
        self._by_rows(lambda rows: self.entries[rows].fill(NO_PATH))
        np.fill_diagonal(self.entries, 0)
        np.minimum.at(self.entries, (tails, heads), lengths)

    @staticmethod
    def bytes_needed(n: int, resolution: int) -> int:
        """The memory that a matrix of this size takes."""
        return (16 + np.dtype(_scaled_type(resolution)).itemsize) * n * n

    def largest(self) -> tuple[int, int, int]:
        """The largest entry that stands for a path, with the first row and column that have it."""

        def within(rows: slice) -> tuple[int, int, int]:
            finite = self.entries[rows] & (NO_PATH - 1)
            row, column = divmod(int(finite.argmax()), len(self.entries))
            return int(finite[row, column]), rows.start + row, column

        return max(self._by_rows(within), key=lambda found: found[0])

    def square(self) -> bool:
        """Double the number of edges, at the price of a factor 1 + 4 / resolution. Says if any entry fell."""
        old, new, scaled, far = self.entries, self._next, self._scaled, unreached(self._scaled.dtype)

        def scale(shift: int, rows: slice) -> int:
            return scale_down(old[rows], shift, self.resolution, far, scaled[rows])

        def multiply(shift: int, rows: slice) -> None:
            sums = blank(_ROWS, len(old), scaled.dtype.type)
            min_plus(scaled, scaled[rows], far, shift, sums, new[rows], self.run.stop)

        self._by_rows(lambda rows: np.copyto(new[rows], old[rows]))
        seen = 0
        for shift in range((self.largest()[0] // self.resolution).bit_length() + 1):
            kept = sum(self._by_rows(partial(scale, shift)))
            if kept > seen:  # Otherwise a finer scale has had all these entries.
                seen = kept
                self._by_rows(partial(multiply, shift))
        self.entries, self._next = new, old
        return not all(self._by_rows(lambda rows: np.array_equal(old[rows], new[rows])))

    def _by_rows(self, function: Callable[[slice], R]) -> list[R]:
        blocks = [slice(first, first + _ROWS) for first in range(0, len(self.entries), _ROWS)]
        results = self.run.map(function, blocks)
        self.run.check()
        return results


def _scaled_type(resolution: int) -> type[np.generic]:
    """The narrowest type that holds the sum of two scaled entries."""
    return next(kind for kind in (np.uint16, np.uint32, np.uint64) if 2 * resolution < np.iinfo(kind).max)
