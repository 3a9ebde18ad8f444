"""The mean and the harmonic diameter from what the searches added up, with standard errors for a sample.

Each source contributes a number of pairs, a sum of distances and a sum of reciprocals. The errors are those of
simple random sampling without replacement, to first order for the two ratios.
"""

from __future__ import annotations

import math
from typing import TypedDict

import numpy as np

from reachdiam.arrays import Array
from reachdiam.search.searcher import Histogram


class Moments(TypedDict):
    """These fields of `Distances`."""

    mean: float
    harmonic_diameter: float
    reachable_pairs_standard_error: float | None
    mean_standard_error: float | None
    harmonic_diameter_standard_error: float | None


@np.errstate(over="ignore", invalid="ignore")
def moments(found: Histogram, sources: int, vertices: int) -> Moments:
    """The figures from so many `sources`. Those that `found` lacks reach nothing.

    Without sums for each source, the bins must be the hop counts from all vertices.
    """
    if found.sums.size:
        pairs, total, inverse = found.sums.sum(axis=1).tolist()
    else:
        hops, counts = np.arange(1.0, len(found.counts)), found.counts[1:]
        pairs, total, inverse = (float(terms.sum()) for terms in (counts, counts * hops, counts / hops))
    mean = total / max(pairs, 1)
    harmonic = sources * (vertices - 1) / inverse if inverse else math.inf if vertices > 1 else math.nan
    unsampled = 1 - sources / max(vertices, 1)

    def error(terms: Array) -> float:
        """The standard error of the sum over the sample, given each source's term."""
        return float(np.pad(terms, (0, sources - len(terms))).std(ddof=1)) * math.sqrt(sources * unsampled)

    pairs_error = mean_error = harmonic_error = None
    if 1 < sources < vertices:
        each_pairs, each_total, each_inverse = found.sums
        pairs_error = error(each_pairs) * vertices / sources
        if pairs:
            mean_error = mean * error(each_total / total - each_pairs / pairs) if total else 0.0
        if 0 < harmonic < math.inf:
            harmonic_error = harmonic * error(each_inverse / inverse)
    return Moments(
        mean=mean,
        harmonic_diameter=harmonic,
        reachable_pairs_standard_error=pairs_error,
        mean_standard_error=mean_error,
        harmonic_diameter_standard_error=harmonic_error,
    )
