"""Numbering the user's vertex labels 0, 1, 2, ..."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy import uint64

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index, lowest_bit
from reachdiam.core.interning import Interner
from reachdiam.core.threads import map_ahead
from reachdiam.core.words import bits_set
from reachdiam.errors import InputError

T = TypeVar("T")

_MOST_SPREAD = 16  # Values in the range for each label listed, up to which bitmaps take under 8 bytes a label.
_THREADED = 1 << 22  # Labels in all columns, from which threads save more time than they take to start.


def as_column(values: Iterable[Any]) -> Array:
    """Labels as a flat array: of integers if all are integers of 64 bits, else of the objects themselves."""
    if hasattr(values, "__array__"):
        array = np.asarray(values)
        if array.ndim != 1:
            raise InputError(f"vertex labels must form one column, not an array of shape {array.shape}")
        if array.dtype.kind in "iu" and np.can_cast(array.dtype, np.int64):
            return array
        items = list(array) if array.dtype.kind in "mM" else array.tolist()
    else:
        items = list(values)
    if all(issubclass(kind, int | np.integer) and kind is not bool for kind in set(map(type, items))):
        try:
            return np.array([int(item) for item in items], np.int64)
        except OverflowError:
            pass
    return np.fromiter(items, object, len(items))


def whole_numbers(column: Array) -> Array:
    """Floats as integers if all are whole, as ids in one array with weights are. Others as they are."""
    if column.dtype.kind == "f" and (np.abs(column) <= 2**53).all() and (column == np.rint(column)).all():
        return column.astype(np.int64)
    return column


def number(columns: Sequence[Array], overwrite: bool = False) -> tuple[Array, list[Array]]:
    """The distinct labels in `columns`, and each column as int32 positions among them.

    Integers are put in order; objects are numbered as they first appear. With `overwrite`, the positions take the
    place of the labels in columns that are contiguous int32.
    """
    if any(column.dtype.kind == "O" for column in columns):
        return _number_objects(columns)
    filled = [column for column in columns if len(column)]
    ranges = _for_each(lambda column: (int(column.min()), int(column.max())), filled) or [(0, 0)]
    low, high = min(low for low, _ in ranges), max(high for _, high in ranges)
    if high - low >= min(_MOST_SPREAD * sum(map(len, columns)) + 1024, 2**31):
        return _number_by_hashing(columns)
    if low < -(2**31) or high >= 2**31:
        shifted = [(column - np.int64(low)).astype(np.int32) for column in columns]
        labels, ids = _number_by_bitmap(shifted, 0, high - low)
        return labels + low, ids
    return _number_by_bitmap([column.astype(np.int32, "C", copy=not overwrite) for column in columns], low, high)


def number_by_appearance(columns: Sequence[Array], size: int) -> Array:
    """Renumber int32 columns in place, as the numbers 0 to `size - 1` first appear. Returns them in that order."""
    places, count = np.full(size, -1, np.int32), 0
    for column in columns:
        count = _renumber(column, places, count)
    order = np.empty(size, np.intp)
    order[places] = np.arange(size)
    return order


def _for_each(function: Callable[[Array], T], columns: Sequence[Array]) -> list[T]:
    return list((map_ahead if sum(map(len, columns)) >= _THREADED else map)(function, columns))


def _number_by_bitmap(columns: list[Array], low: int, high: int) -> tuple[Array, list[Array]]:
    """Overwrites int32 columns. A label's position is the number of bits before its own in a bitmap of all labels."""

    def marked(group: Sequence[Array]) -> Array:
        bitmap = np.zeros((high - low) // 32 + 1, np.uint32)
        for column in group:
            _mark(column, low, bitmap)
        return bitmap

    # The two longest columns are the ends of the edges. Each gets a thread, and so a bitmap of its own.
    ordered = sorted(columns, key=len)
    threaded = sum(map(len, columns)) >= _THREADED
    bitmap = np.bitwise_or(*map_ahead(marked, (ordered[::2], ordered[1::2]))) if threaded else marked(columns)
    labels, ranks = np.empty(int(np.bitwise_count(bitmap).sum()), np.int64), np.empty(len(bitmap), uint64)
    _list_marked(bitmap, low, labels, ranks)
    if len(labels) <= high - low:
        _for_each(lambda column: _rank(column, low, ranks), columns)
    elif low:  # The labels have no gaps.
        for column in columns:
            column -= low
    return labels, columns


@kernel
def _mark(column: Array, low: int, bitmap: Array) -> None:
    """Goes through four quarters side by side, since in a sorted column each write would wait for the one before."""
    quarter = (len(column) + 3) // 4
    for at in range(quarter):
        for part in range(4):
            offset = int(column[index(min(part * quarter + at, len(column) - 1))]) - low
            bitmap[index(offset >> 5)] |= 1 << (offset & 31)


@kernel
def _list_marked(bitmap: Array, low: int, labels: Array, ranks: Array) -> None:
    """Fill `labels`, and `ranks` with each 32 bits of the bitmap and, above them, the count of the bits before."""
    count = 0
    for at in range(len(bitmap)):
        bits = uint64(bitmap[at])
        ranks[at] = uint64(count) << uint64(32) | bits
        while bits:
            labels[index(count)] = low + 32 * at + lowest_bit(bits)
            bits, count = bits & (bits - uint64(1)), count + 1


@kernel
def _rank(column: Array, low: int, ranks: Array) -> None:
    """Replace each label by its position."""
    for at in range(len(column)):
        offset = int(column[at]) - low
        word = ranks[index(offset >> 5)]
        column[at] = np.int64(word >> uint64(32)) + bits_set(word & uint64((1 << (offset & 31)) - 1))


@kernel
def _renumber(column: Array, places: Array, count: int) -> int:
    """Replace each entry by its place. One that has none yet (-1) takes `count`, which goes up and is returned."""
    for at in range(len(column)):
        entry = index(column[at])
        if places[entry] < 0:
            places[entry] = count
            count += 1
        column[at] = places[entry]
    return count


def _number_by_hashing(columns: Sequence[Array]) -> tuple[Array, list[Array]]:
    interner = Interner()
    ids = [interner.number_integers(column) for column in columns]
    labels = interner.integers()
    del interner
    order, places = np.argsort(labels), np.empty(len(labels), np.int32)
    places[order] = np.arange(len(labels), dtype=np.int32)
    _for_each(lambda column: _renumber(column, places, len(places)), ids)
    return labels[order], ids


def _number_objects(columns: Sequence[Array]) -> tuple[Array, list[Array]]:
    seen: dict[Hashable, int] = {}
    try:
        ids = [
            np.fromiter((seen.setdefault(label, len(seen)) for label in column.tolist()), np.int32)
            for column in columns
        ]
    except TypeError as error:
        raise InputError(f"vertex labels must be hashable ({error})") from None
    if any(label is None or (isinstance(label, float) and label != label) for label in seen):
        raise InputError("a vertex label is missing (None or NaN)")
    return np.fromiter(seen, object, len(seen)), ids
