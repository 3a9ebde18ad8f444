"""Screening must only ever round up, into the narrowest lanes that are precise enough."""

import numpy as np
import pytest

from reachdiam.methods.exact.rounding import rounded_up, rounding_unit
from reachdiam.search.ordered import Ordered
from tests.oracle import random_graph


@pytest.mark.parametrize(
    ("heaviest", "value", "hops", "bits"),
    [
        (1.0, 150.0, 1500, 16),
        (1.0, 15_000.0, 30_000, 32),  # Too many hops for 16 bits.
        (1e4, 150.0, 1500, 32),  # One heavy arc takes up the range.
        (100, 200_000, 2000, 16),
        (100, 20_000, 2000, None),  # The true weights fit.
        (100, 2_000_000, 40_000, None),  # They fit 32 bits, and 16 are too coarse.
        (1e30, 1.0, 10, None),
        (0.0, 0.0, 0, None),
    ],
)
def test_the_unit(heaviest, value, hops, bits):
    unit = rounding_unit(np.array([0, heaviest]), value, hops)
    assert (unit is None) == (bits is None)
    if unit:
        assert 2 ** (bits - 2) < (value + heaviest) / unit + hops < 2**bits - 1


@pytest.mark.parametrize(("weights", "unit"), [("wide", 12_345), ("float", 0.003)])
def test_weights_gain_less_than_a_unit(weights, unit):
    ordered = Ordered.of(random_graph(0, 200, "dense", weights))
    rounded = rounded_up(ordered, unit)
    for forward in True, False:
        gained = rounded.lists(forward).weights * unit - ordered.lists(forward).weights
        assert gained.min() > -1e-15 and gained.max() < unit
