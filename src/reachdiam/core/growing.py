"""A column of numbers that grows by batches without ever being held twice."""

from __future__ import annotations

import mmap
import sys
from contextlib import suppress

import numpy as np

from reachdiam.arrays import Array
from reachdiam.core.memory import require_memory

_HUGE_PAGE = 2 << 20


class Column:
    """Numbers so far. The column starts with this type, and widens to more bits or to floats if it must."""

    def __init__(self, dtype: type | np.dtype = np.int32) -> None:
        self._numbers: Array = np.empty(0, dtype)
        self._size = 0
        self._pages: mmap.mmap | None = None

    def __len__(self) -> int:
        return self._size

    def extend(self, numbers: Array) -> None:
        """Append a batch."""
        fits = self._numbers.dtype == np.int32 and numbers.dtype == np.int64 and _fits_32_bits(numbers)
        if not fits and (wider := np.result_type(self._numbers, numbers)) != self._numbers.dtype:
            require_memory(self._size * wider.itemsize, "a column of the table")
            self._numbers, self._pages = self.numbers().astype(wider), None
        size = self._size + len(numbers)
        if size > len(self._numbers):
            self._grow(size + size // 8)
        self._numbers[self._size : size], self._size = numbers, size

    def numbers(self) -> Array:
        """The numbers so far. Let go of them before the next `extend`."""
        return self._numbers[: self._size]

    def _grow(self, capacity: int) -> None:
        """Linux can move pages rather than copy them, and fills huge ones several times as fast as small ones."""
        dtype = self._numbers.dtype
        if sys.platform != "linux" or capacity * dtype.itemsize < _HUGE_PAGE:
            self._numbers.resize(capacity, refcheck=False)
            return
        size = -(-capacity * dtype.itemsize // _HUGE_PAGE) * _HUGE_PAGE
        try:
            if self._pages is None:
                self._pages = mmap.mmap(-1, size, mmap.MAP_PRIVATE)
                with suppress(OSError):  # The system may have no huge pages.
                    self._pages.madvise(mmap.MADV_HUGEPAGE)
                np.frombuffer(self._pages, dtype)[: self._size] = self.numbers()
            else:
                del self._numbers
                self._pages.resize(size)
        except OSError:
            raise MemoryError from None
        self._numbers = np.frombuffer(self._pages, dtype)


def _fits_32_bits(numbers: Array) -> bool:
    return bool(numbers.min(initial=0) >= -(2**31) and numbers.max(initial=0) < 2**31)
