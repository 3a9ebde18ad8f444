"""Screening sources on a copy of the graph whose weights are rounded up to small integers.

Four times as many 16-bit distances as floats fit a vector. They are upper bounds, which is all that closing a source
takes, so only the few sources that come out above the length to beat need a search on the true weights.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reachdiam.arrays import CSR, Array, Number
from reachdiam.search.ordered import Ordered

HEADROOM = 1.2
"""The lanes hold this multiple of the longest path found so far, since longer ones may turn up."""
_MOST_ERROR = 0.025  # Rounding may add this share to that path. More would leave too many sources to search twice.


def rounding_unit(weights: Array, value: Number, hops: int) -> Number | None:
    """The unit that fits distances into the narrowest lanes that are precise enough, or None if rounding gains nothing.

    The longest path found has this `value` and so many `hops`, each of which gains half a unit on average.
    """
    span = HEADROOM * value + weights.max(initial=0).item()
    for bits in 16, 32:
        unit = span / (2**bits - 2 - 2 * hops) if 4 * hops < 2**bits else np.inf
        if weights.dtype.kind == "i" and unit < np.inf:
            if unit <= 1:
                return None
            unit = int(unit) + 1
        if np.finfo(np.float64).tiny < unit and hops * unit / 2 <= _MOST_ERROR * value:
            return unit
    return None


def rounded_up(ordered: Ordered, unit: Number) -> Ordered:
    """The same graph with its weights counted in whole units."""

    def rounded(lists: CSR) -> CSR:
        assert lists.weights is not None
        units = -(-lists.weights // unit) if isinstance(unit, int) else np.ceil(lists.weights / unit)
        return lists._replace(weights=units.astype(np.int64, copy=False))

    out = rounded(ordered.out)
    return replace(ordered, out=out, into=out if ordered.symmetric else rounded(ordered.into))
