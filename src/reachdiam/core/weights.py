"""Checking that edge weights are lengths."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np

from reachdiam.arrays import MAX_TOTAL, Array, Number
from reachdiam.errors import InputError

Blame = Callable[[int, str], InputError]
"""Makes the error for the edge at a position, given the cause."""


def as_weights(values: Iterable[Any], blame: Blame) -> Array:
    """Weights as a new int64 or float64 array. Raises `blame(position, cause)` for one that is no length."""
    array = np.asarray(values) if hasattr(values, "__array__") else None
    if array is None or array.dtype.kind not in "biuf":
        array = _from_objects(list(values), blame)
    if array.ndim != 1:
        raise InputError(f"weights must form one column, not an array of shape {array.shape}")
    whole = array.dtype.kind != "f"
    array = array if whole else array.astype(np.float64)
    usable = (array >= 0) & (array <= MAX_TOTAL if whole and array.itemsize == 8 else np.isfinite(array))
    if not usable.all():
        position = int(usable.argmin())
        raise blame(position, _fault(array[position].item()))
    return array.astype(np.int64) if whole else np.abs(array, out=array)  # abs turns -0.0 into 0.0


def longest_possible(weights: Array, vertices: int) -> Number:
    """A length that no simple path exceeds."""
    by_count: Number = max(vertices - 1, 0) * weights.max(initial=0).item()
    if weights.dtype.kind == "f":
        with np.errstate(over="ignore"):
            return min(by_count, float(weights.sum()))
    if int(weights.max(initial=0)) * len(weights) < 2**63:
        return min(by_count, int(weights.sum()))
    return min(by_count, (int((weights >> 31).sum()) << 31) + int((weights & (2**31 - 1)).sum()))


def _from_objects(items: list[Any], blame: Blame) -> Array:
    from decimal import Decimal

    kinds = set(map(type, items))
    strange = {kind for kind in kinds if not issubclass(kind, Real | Decimal | np.bool_)}
    for position, item in enumerate(items if strange else ()):
        if type(item) in strange:
            cause = "the weight is missing" if item is None else f"the weight {item!r} is not a number"
            raise blame(position, cause)
    whole = all(issubclass(kind, Integral | np.bool_) for kind in kinds)
    try:
        return np.array(items, np.int64 if whole else np.float64)
    except OverflowError:
        position = max(range(len(items)), key=lambda i: abs(items[i]))
        raise blame(position, _fault(items[position])) from None


def _fault(weight: Number) -> str:
    if weight != weight:
        return "the weight is NaN or missing"
    if weight < 0:
        return f"the weight {weight} is negative"
    if weight == np.inf:
        return "the weight is infinite"
    return f"the weight {weight} could overflow 64-bit sums; scale the weights down or write them as floats"
