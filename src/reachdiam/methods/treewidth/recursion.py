"""The separator recursion of the paper's Algorithm 2, which two methods and the hopsets all run on.

A piece is cut at a centroid bag, every vertex of that separator is searched from in both directions, and the
parts are pieces in turn. There are at most log2 n + 1 levels, so bags of size b take O(b m log² n) time, and
one log less without weights. Only the distances of a piece's ancestors are kept: O(b n) memory.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from reachdiam.arrays import Array, infinity
from reachdiam.core.adjacency import transpose
from reachdiam.graph import Graph
from reachdiam.methods.treewidth.decomposition import Decomposition
from reachdiam.methods.treewidth.dissect import dissect
from reachdiam.methods.treewidth.separator_search import Scratch, View, measure
from reachdiam.run import Run

R = TypeVar("R")

_ROUND = 1 << 18  # Small pieces are taken together, up to this many distances in each direction.
_WORTH_THREADS = 1 << 13  # Distances. For fewer, waking another thread costs more than it saves.


class Round(NamedTuple):
    """Some pieces of one level, whose rows and whose ancestors' rows are in the table now."""

    pieces: Array
    sources: Array
    """The vertices of their separators."""


class Recursion:
    """Cuts the graph up at once, and searches only when its `rounds` are asked for.

    It numbers the vertices in its own way; `original` leads back to the graph's. Pairs of things that depend
    on the direction have the backward one first, so that `forward` indexes them.
    """

    def __init__(self, graph: Graph, decomposition: Decomposition, run: Run) -> None:
        self.graph, self.run, self.far = graph, run, infinity(graph.weights)
        tree, self.largest_bag = decomposition, decomposition.width + 1
        self.pieces, self._rank = dissect(tree.offsets, tree.members, tree.parent, tree.home, run.stop)
        run.check()
        self.original = np.empty_like(self._rank)
        self.original[self._rank] = np.arange(graph.vertices, dtype=np.int32)
        self.sizes = (self.pieces.end - self.pieces.start).astype(np.int64)
        self._cells_before = np.concatenate([[0], np.cumsum(self.sizes * self.pieces.cut)])
        self.cells = int(self._cells_before[-1])
        """How many distances the recursion finds in each direction."""
        self._plan = list(self._descend(1, int(self.pieces.children[1]), 0))
        self._room = max((at + self._cells(first, last) for first, last, at in self._plan), default=0)
        self.table_bytes = 2 * self._room * self.far.itemsize
        self.ends = np.empty((2, graph.vertices), np.int32)
        """For each vertex searched from, the farthest one of its piece."""
        self._spare_scratch: list[Scratch] = []

    @cached_property
    def views(self) -> tuple[View, View]:
        """The renumbered graph and the table."""
        into = transpose(self.graph.out, self.original, self._rank)
        same = np.arange(self.graph.vertices, dtype=np.int32)
        out, row = transpose(into, same, same), np.empty(len(same), np.int64)
        inward, outward = np.empty((2, self._room), self.far.dtype)
        return View(into, out, inward, outward, row, self.far), View(out, into, outward, inward, row, self.far)

    def rounds(self) -> Iterator[Round]:
        """Search from the separators, parents before children. A round's rows last until the next is asked for."""
        pieces, done = self.pieces, 0

        def search(forward: bool, sources: Array, scratch: Scratch) -> None:
            measure(self.views[forward], pieces, sources, self.ends[int(forward)], scratch, self.run.stop)

        for first, last, at in self._plan:
            cuts = pieces.cut[first:last]
            shifts = np.repeat(pieces.start[first:last] - (np.cumsum(cuts) - cuts), cuts)
            sources = (shifts + np.arange(len(shifts))).astype(np.int32)
            sizes = self.sizes[pieces.owner[sources]]
            self.views[0].row[sources] = at + np.cumsum(sizes) - pieces.end[pieces.owner[sources]]
            self.both_ways(search, sources, sizes)
            self.run.count(2 * len(sources))
            yield Round(np.arange(first, last, dtype=np.int32), sources)
            done += self._cells(first, last)
            self.run.fraction = done / self.cells

    def heights(self, forward: bool, sources: Array) -> Array:
        """The largest finite distance from (or to) each of the current round's `sources`, within its piece."""
        view = self.views[forward]
        heights: Array = view.leaving[view.row[sources] + self.ends[int(forward), sources]]
        return heights

    def both_ways(self, work: Callable[[bool, Array, Scratch], R], items: Array, costs: Array) -> list[R]:
        """The results of `work(forward, some items, scratch)`, which covers all items in both directions."""
        total = int(costs.sum())
        threads = self.run.threads if total > _WORTH_THREADS else 1
        parts = split(items, costs, total // threads + 1) if threads > 2 else [items]

        def attempt(task: tuple[bool, Array]) -> R:
            try:
                scratch = self._spare_scratch.pop()
            except IndexError:
                scratch = self._new_scratch()
            result = work(*task, scratch)
            self._spare_scratch.append(scratch)
            return result

        results = self.run.map(attempt, [(way, part) for way in (True, False) for part in parts], threads)
        self.run.check()
        return results

    def _descend(self, first: int, end: int, at: int) -> Iterator[tuple[int, int, int]]:
        """The rounds for a range of pieces and all below them: a range each, and its place in the table."""
        while first < end:
            fitting = int(self._cells_before.searchsorted(self._cells_before[first] + _ROUND, "right")) - 1
            last = min(max(fitting, first + 1), end)
            yield first, last, at
            below = self.pieces.children[[first, last]].tolist()
            yield from self._descend(below[0], below[1], at + self._cells(first, last))
            first = last

    def _cells(self, first: int, last: int) -> int:
        return int(self._cells_before[last] - self._cells_before[first])

    def _new_scratch(self) -> Scratch:
        n = self.graph.vertices
        heap = n + len(self.graph.tails) + 2
        keys, items = np.empty(heap, self.far.dtype), np.empty(heap, np.int32)
        return Scratch(keys, items, np.empty(n, np.int32), np.zeros(n, np.bool_))


def split(items: Array, costs: Array, most: int) -> list[Array]:
    """The items in runs that cost about `most` each."""
    cuts = np.flatnonzero(np.diff((np.cumsum(costs) - costs) // most)) + 1
    return np.split(items, cuts)
