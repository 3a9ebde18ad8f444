"""A graph renumbered in topological order of its strongly connected components."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reachdiam.arrays import CSR, Array
from reachdiam.core.adjacency import transpose
from reachdiam.core.strong_components import label_components, strong_components
from reachdiam.graph import Graph


@dataclass(frozen=True, eq=False)
class Ordered:
    """Each component is a range of vertices, and no arc leads to an earlier range. Every list is sorted."""

    out: CSR
    into: CSR
    original: Array
    """Each vertex's id in the `Graph`."""
    starts: Array
    """Component c is the vertices from `starts[c]` up to `starts[c + 1]`."""
    component: Array
    largest: int
    """A component with the most vertices."""

    @classmethod
    def of(cls, graph: Graph) -> Ordered:
        """Renumber a graph, in O(n + m)."""
        n = graph.vertices
        order, starts, rank = np.empty(n, np.int32), np.empty(n + 1, np.int32), np.zeros(n, np.int32)
        stack = np.empty((n, 2), np.int32)
        first = strong_components(graph.out.offsets, graph.out.heads, order, starts, rank, stack)
        return cls._arranged(graph.out, order, rank, order, starts[first:])

    @classmethod
    def _arranged(cls, out: CSR, kept: Array, rank: Array, original: Array, starts: Array) -> Ordered:
        into = transpose(out, kept, rank)
        component = np.arange(len(kept), dtype=np.int32)
        degrees = np.diff(out.offsets).take(kept) if len(kept) == len(rank) else None
        out = transpose(into, component, component, degrees)
        largest = 0 if len(starts) > len(kept) else label_components(starts, component)
        return cls(out, into, original, starts, component, largest)

    def restricted(self, keep: Array) -> Ordered:
        """The subgraph on the vertices marked in `keep`, which must be whole components."""
        kept = np.flatnonzero(keep).astype(np.int32)
        rank = np.full(self.vertices, -1, np.int32)
        rank[kept] = np.arange(len(kept), dtype=np.int32)
        firsts = np.flatnonzero(np.diff(self.component[kept], prepend=-1, append=-1)).astype(np.int32)
        starts = firsts if len(kept) else np.zeros(1, np.int32)
        return self._arranged(self.out, kept, rank, self.original[kept], starts)

    def beside(self, other: Ordered) -> Ordered:
        """This graph and then another, with no arc between them. Both may hold the same original vertex."""
        n = self.vertices

        def joined(first: CSR, second: CSR) -> CSR:
            offsets = np.concatenate([first.offsets[:-1], second.offsets + len(first.heads)])
            weights = None if first.weights is None else np.concatenate([first.weights, second.weights])
            return CSR(offsets, np.concatenate([first.heads, second.heads + n]), weights)

        starts = np.concatenate([self.starts[:-1], other.starts + n])
        component = np.empty(n + other.vertices, np.int32)
        lists = joined(self.out, other.out), joined(self.into, other.into)
        original = np.concatenate([self.original, other.original])
        return Ordered(*lists, original, starts, component, label_components(starts, component))

    @property
    def vertices(self) -> int:
        return len(self.original)

    @property
    def arcs(self) -> int:
        return len(self.out.heads)

    @property
    def components(self) -> int:
        return len(self.starts) - 1

    @property
    def acyclic(self) -> bool:
        """Whether there is no cycle, loops aside."""
        return self.components == self.vertices

    @property
    def threads(self) -> int:
        """How many threads a pass in each direction should take: on a small graph, waking one costs more."""
        return 2 if self.arcs > (200_000 if self.out.weights is None else 20_000) else 1

    @cached_property
    def symmetric(self) -> bool:
        """Whether the lists are their own reverse, so that one search serves both directions."""
        return all(a is b or np.array_equal(a, b) for a, b in zip(self.out, self.into, strict=True))  # type: ignore[arg-type]

    @cached_property
    def tails(self) -> Array:
        """The vertex that each arc of `out` leaves."""
        return np.repeat(np.arange(self.vertices, dtype=np.int32), np.diff(self.out.offsets))

    def lists(self, forward: bool) -> CSR:
        """The lists that a search follows: `out` forwards, `into` backwards."""
        return self.out if forward else self.into

    def bulk(self, marked: Array) -> int:
        """The number of the marked vertices, plus about the number of arcs among them."""
        arcs = min(int(np.diff(lists.offsets).sum(where=marked)) for lists in (self.out, self.into))
        return int(np.count_nonzero(marked)) + arcs

    @property
    def core(self) -> slice:
        """The vertices of the `largest` component."""
        return self.members(self.largest)

    def members(self, component: int) -> slice:
        """The vertices of a component."""
        return slice(int(self.starts[component]), int(self.starts[component + 1]))
