"""The additive error K of `sampling` and `chain-sampling`."""

from __future__ import annotations

import math

from reachdiam.arrays import Number
from reachdiam.methods.options import Options
from reachdiam.structure.ordered import Ordered


def allowed_error(ordered: Ordered, options: Options) -> float:
    """K, in edges. The default, the square root of n, makes the error and the number of searches alike."""
    if options.error is None:
        return max(math.ceil(math.sqrt(ordered.vertices)), 1)
    return float(options.error)


def longest_stretch(ordered: Ordered, edges: float) -> Number:
    """A length that no path of at most this many edges exceeds."""
    weights = ordered.out.weights
    heaviest: Number = 1 if weights is None else weights.max(initial=0).item()
    return int(min(edges, ordered.vertices)) * heaviest
