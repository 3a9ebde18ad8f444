"""Boolean and min-plus products of square matrices whose rows are whole vectors."""

from __future__ import annotations

from typing import Any

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import stopped
from reachdiam.compiler.vectors import BYTES, least, load, plus, splat, store, union

STRIP = 8
"""The vectors of a row that `boolean_product` fills at a time: its table then fits the second-level cache."""


@kernel
def boolean_product(right: Array, left: Array, result: Array, first: int, table: Array, stop: Array) -> None:
    """Set bits in a strip of `result`, from its vector `first` on, by the method of the Four Russians.

    All are uint8 with a bit for each column, lowest first. `right` has a multiple of eight rows; `left` and
    `result` may be blocks of rows. `table` is 256 * STRIP vectors, of which the first STRIP are zero.
    """
    vectors = right.shape[1] // BYTES
    count = min(STRIP, vectors - first)
    for group in range(len(right) // 8):
        if stopped(stop):
            return
        ready = 0  # The table has the union of every subset of this many of the group's eight rows.
        for i in range(len(left)):
            subset = int(left[i, group])
            if subset == 0:
                continue
            while subset >> ready:
                row, half = right[8 * group + ready], STRIP << ready
                for c in range(count):
                    added = load(row, first + c)
                    for entry in range(c, half, STRIP):
                        store(table, half + entry, union(load(table, entry), added))
                ready += 1
            row = result[i]
            for c in range(count):
                store(row, first + c, union(load(row, first + c), load(table, STRIP * subset + c)))


@kernel
def scale_down(rows: Array, shift: int, most: int, far: Any, scaled: Array) -> int:
    """Divide int64 `rows` by 2 ** shift, rounding up. Quotients over `most` become `far`; count the rest."""
    kept = 0
    for i in range(len(rows)):
        for j in range(rows.shape[1]):
            quotient = -(-rows[i, j] >> shift)
            scaled[i, j] = far
            if quotient <= most:
                scaled[i, j] = quotient
                kept += 1
    return kept


@kernel
def min_plus(right: Array, left: Array, far: Any, shift: int, sums: Array, result: Array, stop: Array) -> None:
    """Lower the int64 `result` to the min-plus product times 2 ** shift.

    `left`, `result` and the scratch `sums` are blocks of rows. All but `result` are unsigned, and their
    largest value `far` stands for no path.
    """
    vectors = right.shape[1] * right.itemsize // BYTES
    for i in range(len(left)):
        for c in range(vectors):
            store(sums[i], c, splat(sums, far))
    for k in range(len(right)):
        if stopped(stop):
            return
        onward = right[k]
        for i in range(len(left)):
            if left[i, k] != far:
                row, there = sums[i], splat(sums, left[i, k])
                for c in range(vectors):
                    store(row, c, least(load(row, c), plus(there, load(onward, c))))
    for i in range(len(left)):
        for j in range(result.shape[1]):
            if sums[i, j] != far:
                result[i, j] = min(result[i, j], np.int64(sums[i, j]) << shift)
