"""Single searches whose distances the caller reads."""

from __future__ import annotations

from reachdiam.arrays import Array
from reachdiam.run import Run
from reachdiam.search.explore import explore
from reachdiam.search.ordered import Ordered
from reachdiam.search.single import forget, new_trail
from reachdiam.search.strategies import vertex_cost


class Probe:
    """One search at a time. Its results hold until the next one."""

    def __init__(self, ordered: Ordered, run: Run) -> None:
        self._ordered, self._run = ordered, run
        self._trail, self._reached = new_trail(ordered.vertices, ordered.out.weights), 0
        self.distance, self.far = self._trail.distance, self._trail.far
        """Each vertex's distance in the last search, and what stands there for "not reached"."""
        self.cost = 0.0
        """The work done so far, in the units of `Searcher.cost`."""

    def search(self, source: int, forward: bool) -> Array:
        """The vertices that `source` reaches (or that reach it). The last is a farthest one."""
        forget(self._trail, self._reached)
        lists = self._ordered.lists(forward), self._ordered.lists(not forward)
        self._reached = explore(*lists, int(source), self._trail, self._run.stop)
        self._run.check()
        self._run.count(1)
        self.cost += self._reached * vertex_cost(self._ordered)
        return self._trail.order[: self._reached]
