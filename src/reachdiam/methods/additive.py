"""The additive error K of `sampling` and `chain-sampling`."""

from __future__ import annotations

import math

from reachdiam.arrays import Number
from reachdiam.search.ordered import Ordered


def allowed_error(ordered: Ordered, given: float | None) -> float:
    """K, in edges. The default, the square root of n, makes the error and the number of searches alike."""
    if given is None:
        return max(math.ceil(math.sqrt(ordered.vertices)), 1)
    return given


def longest_stretch(ordered: Ordered, edges: float) -> Number:
    """A length that no path of at most this many edges exceeds."""
    weights = ordered.out.weights
    heaviest: Number = 1 if weights is None else weights.max(initial=0).item()
    return int(min(edges, ordered.vertices)) * heaviest
