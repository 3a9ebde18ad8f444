"""Reachability as bit matrices: row u has bit v set if u reaches v within some number of edges."""

from __future__ import annotations

from itertools import product

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.vectors import BYTES, aligned
from reachdiam.methods.matrix.products import STRIP, boolean_product
from reachdiam.run import Run

_ROWS = 1024  # Of one task: enough to pay for building the tables.


def blank(rows: int, columns: int, dtype: type[np.generic]) -> Array:
    """A matrix of zeros, widened so that its rows are whole vectors."""
    width = _rounded_up(columns * np.dtype(dtype).itemsize, BYTES)
    return aligned(rows * width).reshape(rows, width).view(dtype)


def matrix_bytes(vertices: int) -> int:
    """The size of one bit matrix."""
    return _rounded_up(vertices, 8) * _rounded_up(vertices, 8 * BYTES) // 8


def one_step(vertices: int, tails: Array, heads: Array) -> Array:
    """I + A for these arcs."""
    matrix = blank(_rounded_up(vertices, 8), _rounded_up(vertices, 8) // 8, np.uint8)
    everyone = np.arange(vertices)
    for rows, columns in (everyone, everyone), (tails, heads):
        np.bitwise_or.at(matrix, (rows, columns >> 3), (1 << (columns & 7)).astype(np.uint8))
    return matrix


def multiply(left: Array, right: Array, run: Run) -> Array:
    """The Boolean product, in O(n^3 / 4096) vector operations."""
    result = blank(len(left), left.shape[1], np.uint8)

    def fill(corner: tuple[int, int]) -> None:
        rows = slice(corner[0], corner[0] + _ROWS)
        boolean_product(right, left[rows], result[rows], corner[1], aligned(256 * STRIP * BYTES), run.stop)

    run.map(fill, product(range(0, len(left), _ROWS), range(0, left.shape[1] // BYTES, STRIP)))
    run.check()
    return result


def difference(smaller: Array, larger: Array) -> tuple[int, int] | None:
    """The first row and column where two matrices differ, if they do."""
    for first in range(0, len(larger), _ROWS):
        unequal = larger[first : first + _ROWS] != smaller[first : first + _ROWS]
        if unequal.any():
            row, byte = divmod(first * larger.shape[1] + int(unequal.argmax()), larger.shape[1])
            return row, 8 * byte + int(larger[row, byte] ^ smaller[row, byte]).bit_length() - 1
    return None


def closure(matrix: Array, run: Run) -> Array:
    """The transitive closure of a matrix that has its diagonal set."""
    while difference(matrix, square := multiply(matrix, matrix, run)):
        matrix = square
    return matrix


def _rounded_up(number: int, unit: int) -> int:
    return -(-number // unit) * unit
