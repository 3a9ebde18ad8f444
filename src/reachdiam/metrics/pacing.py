"""Showing how far a batch of searches has come."""

from __future__ import annotations

from reachdiam.arrays import Array
from reachdiam.run import Run
from reachdiam.search.searcher import OnBlock


def pacing(run: Run, sources: Array) -> OnBlock:
    """An `on_block` that keeps `run.fraction` at the share of these sources that is done."""
    before = run.searches

    def update(block: Array, eccentricities: Array) -> None:
        run.fraction = (run.searches - before) / len(sources)

    return update
