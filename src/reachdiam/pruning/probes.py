"""Single searches whose distances stay at hand."""

from __future__ import annotations

from reachdiam.arrays import Array
from reachdiam.kernels.search import forget, new_trail, path_back, search
from reachdiam.run import Run
from reachdiam.structure.ordered import Ordered


class Probe:
    """The latest search in one direction."""

    def __init__(self, ordered: Ordered, forward: bool, run: Run) -> None:
        self._ordered, self._forward, self._run = ordered, forward, run
        self._trail = new_trail(ordered.vertices, ordered.out.weights)
        self.source, self.reached = -1, 0

    @property
    def distance(self) -> Array:
        return self._trail.distance

    @property
    def farthest(self) -> int:
        return int(self._trail.order[self.reached - 1])

    def search(self, source: int) -> None:
        """Search from a vertex, and offer the run its longest path."""
        if source == self.source:
            return
        run = self._run
        forget(self._trail, self.reached)
        self.source, self.reached = (
            source,
            search(self._ordered.lists(self._forward), source, self._trail, run.stop),
        )
        run.check()
        run.count(1)
        if (eccentricity := self.distance[self.farthest]) > run.value:
            path = self._ordered.original[self.path_to(self.farthest)]
            path = path if self._forward else path[::-1]
            run.found(eccentricity, int(path[0]), int(path[-1]), path)

    def path_to(self, end: int) -> Array:
        """A shortest path from the source to a vertex that the search reached, in the search's direction."""
        return path_back(self._ordered.lists(not self._forward), self.distance, self.source, end)[::-1]
