"""Numbering the user's vertex labels 0, 1, 2, ..."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from reachdiam.arrays import Array
from reachdiam.errors import InputError

_CHUNK = 1 << 14  # NumPy widens indices to 64 bits; in chunks that copy stays in the cache.
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio, for Fibonacci hashing.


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


def number(columns: Sequence[Array]) -> tuple[Array, list[Array]]:
    """The distinct labels in `columns`, and each column as int32 positions among them."""
    if any(column.dtype.kind == "O" for column in columns):
        return _number_objects(columns)
    filled = [column for column in columns if len(column)]
    low = min((int(column.min()) for column in filled), default=0)
    high = max((int(column.max()) for column in filled), default=0)
    room = 4 * sum(map(len, columns)) + 1024
    if low >= 0 and high < room:
        return _number_by_table(columns, high + 1)
    if high - low < room:
        labels, ids = _number_by_table([column.astype(np.int64) - low for column in columns], high - low + 1)
        return labels + low, ids
    return _number_by_hashing(columns)


def _number_by_table(columns: Sequence[Array], size: int) -> tuple[Array, list[Array]]:
    present = np.zeros(size, np.bool_)
    for column in columns:
        for start in range(0, len(column), _CHUNK):
            present[column[start : start + _CHUNK].astype(np.intp, copy=False)] = True
    labels = np.flatnonzero(present).astype(np.int64, copy=False)
    if len(labels) and labels[-1] - labels[0] + 1 == len(labels):
        first = int(labels[0])
        return labels, [np.subtract(column, first, dtype=np.int32, casting="unsafe") for column in columns]
    table = np.empty(size, np.int32)
    table[labels] = np.arange(len(labels), dtype=np.int32)
    ids = [np.empty(len(column), np.int32) for column in columns]
    for column, positions in zip(columns, ids, strict=True):
        for start in range(0, len(column), _CHUNK):
            table.take(column[start : start + _CHUNK], out=positions[start : start + _CHUNK], mode="clip")
    return labels, ids


def _number_by_hashing(columns: Sequence[Array]) -> tuple[Array, list[Array]]:
    """Looks labels up in a hash table of one position a slot; those that lost their slot, by bisection."""
    labels = _distinct(columns)
    bits = len(labels).bit_length() + 2
    table = np.zeros(1 << bits, np.int32)
    table[_slots(labels, bits)] = np.arange(len(labels), dtype=np.int32)
    ids = [np.empty(len(column), np.int32) for column in columns]
    for column, positions in zip(columns, ids, strict=True):
        for start in range(0, len(column), _CHUNK):
            values = column[start : start + _CHUNK]
            found = table.take(_slots(values, bits), out=positions[start : start + _CHUNK], mode="clip")
            missed = np.flatnonzero(labels.take(found) != values)
            found[missed] = np.searchsorted(labels, values[missed])
    return labels, ids


def _slots(values: Array, bits: int) -> Array:
    mixed: Array = (values.astype(np.uint64) * _GOLDEN) >> np.uint64(64 - bits)
    return mixed.view(np.int64)


def _distinct(columns: Sequence[Array]) -> Array:
    """The sorted distinct values. A cache of values already seen spares the sort most of the repeats."""
    bits = (max(map(len, columns)) // 4 + 1).bit_length()
    kept = [next(column[:1] for column in columns if len(column)).astype(np.int64)]
    seen = np.full(1 << bits, kept[0][0])
    for column in columns:
        for start in range(0, len(column), _CHUNK):
            slots = _slots(values := column[start : start + _CHUNK], bits)
            kept.append(values[seen.take(slots) != values])
            seen[slots] = values
    ordered = np.sort(np.concatenate(kept))
    firsts: Array = ordered[np.append(True, ordered[1:] != ordered[:-1])]
    return firsts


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
