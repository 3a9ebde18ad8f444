"""What is known about every vertex, and the rules that need no search.

A vertex is an *open source* while it may start a shortest path longer than the best one found, and an *open
target* while it may end one. Its forward bound covers its distances to open targets only, and its backward
bound those from open sources, so closing one side tightens the other. The solve ends when a side is empty.
Everything that has a direction is a pair, indexed by `forward`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from reachdiam.arrays import ROUNDING, Array
from reachdiam.kernels.planning import plan, spread
from reachdiam.run import Run
from reachdiam.structure.ordered import Ordered
from reachdiam.structure.propagated import Propagator

T = TypeVar("T")


class Bounds:
    def __init__(self, propagator: Propagator, run: Run) -> None:
        self.propagator, self.run = propagator, run
        self.sides = (True,) if self.ordered.symmetric else (False, True)
        """The directions that differ. On a symmetric graph both entries of each pair are one array."""
        self.bound = self.both(lambda forward: propagator.unknown())
        self.open = self.both(lambda forward: np.ones(self.ordered.vertices, np.bool_))
        self._likely = self.both(lambda forward: np.zeros(self.ordered.vertices, propagator.far.dtype))

    @property
    def ordered(self) -> Ordered:
        return self.propagator.ordered

    @property
    def limit(self) -> Any:
        """A bound up to this closes its vertex."""
        far = self.propagator.far
        return far.dtype.type(self.run.value * (1 + ROUNDING) if far.dtype.kind == "f" else self.run.value)

    def both(self, function: Callable[[bool], T], threads: int = 1) -> list[T]:
        """The pair of `function`'s results for the two directions."""
        results = self.run.map(function, self.sides, threads) if threads > 1 else list(map(function, self.sides))
        return [results[0], results[-1]]

    def count(self, forward: bool) -> int:
        """How many sources (or targets) are open."""
        return int(np.count_nonzero(self.open[forward]))

    @property
    def fewest(self) -> int:
        """How many vertices are open on the side with fewer."""
        return min(map(self.count, self.sides))

    @property
    def pass_cost(self) -> float:
        """What `propagate` costs, in rough nanoseconds."""
        return 1e5 + len(self.sides) * (4.0 * self.ordered.vertices + 1.5 * self.ordered.arcs)

    def open_vertices(self, forward: bool) -> Array:
        """The open sources (or targets), in ascending order."""
        return np.flatnonzero(self.open[forward]).astype(np.int32)

    def close(self) -> None:
        """Close what the bounds allow."""
        for forward in self.sides:
            np.greater(self.bound[forward], self.limit, out=self.open[forward])

    def propagate(self) -> None:
        """Carry the bounds over the components, and close what that allows."""
        self.close()
        lower = self.propagator.lower
        self.both(lambda forward: lower(forward, self.open[not forward], self.bound[forward]), self.ordered.threads)
        self.close()

    def report(self) -> None:
        """Tell the run the largest open bound."""
        upper = min(self.bound[forward].max(initial=0) for forward in self.sides)
        self.run.limit(upper if upper > self.limit else self.run.value)

    def learn(self, forward: bool, sources: Array, eccentricities: Array) -> None:
        """Take in searched eccentricities, none of which exceeds the run's value."""
        ordered, bound = self.ordered, self.bound[forward]
        bound[sources] = np.minimum(bound[sources], eccentricities)
        self._likely[forward][sources] = eccentricities
        if not ordered.acyclic:
            scratch = np.empty(ordered.vertices, np.int32), np.zeros(ordered.vertices, np.bool_)
            spread(ordered.lists(not forward), ordered.component, sources, bound, self.limit, *scratch)

    def plan(self, forward: bool, most: int, scattered: bool) -> Array:
        """Up to `most` open vertices worth searching together, in ascending order.

        Within a component, `scattered` sources close more of their neighbours, and adjacent ones cost less.
        """
        bound, sources = self.bound[forward], np.empty(most, np.int32)
        side, stride = self.propagator.side(forward), max(self.count(forward) // most * scattered, 1)
        guesses = self._likely[forward], np.empty_like(bound)
        count = plan(side, self.open[not forward], bound, self.limit, stride, *guesses, sources)
        return np.sort(sources[:count]) if count else self.open_vertices(forward)[:most]

    def relevant(self) -> Array:
        """Marks the vertices that may lie between an open source and an open target."""
        return (self.bound[False] >= 0) & (self.bound[True] >= 0)

    def restrict(self, keep: Array) -> None:
        """Drop all but the `relevant` vertices. No distance among them changes."""
        self.propagator = self.propagator.restricted(keep)
        self.bound, self.open, self._likely = (
            self.both(lambda forward, pair=pair: pair[forward][keep])  # type: ignore[misc]
            for pair in (self.bound, self.open, self._likely)
        )
