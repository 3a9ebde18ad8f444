"""Tree decompositions of the graph that remains when directions are forgotten."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from itertools import chain

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import compiler
from reachdiam.core.memory import free_memory
from reachdiam.errors import InputError
from reachdiam.graph import Graph
from reachdiam.methods.treewidth.elimination import eliminate, new_filled, peel_leaves
from reachdiam.run import Run

_EDGE_BYTES = 52  # What an edge takes during the elimination.
_SMALL_FILL = 1 << 22  # This many edges may always be added, without asking how much memory is free.
_MOST_FILL = 1 << 29  # The kernel numbers three list entries for each edge in 32 bits.
_LIBRARY_ARCS = 2_000_000  # goatd takes and gives Python lists, and holds the GIL while it converts them.
_LIBRARY_ENTRIES = 10_000_000  # Likewise for the total size of its bags.
_LIBRARY_WIDTH = 2_000  # Beyond this, goatd runs out of time before it finds anything narrower.


@dataclass(frozen=True, eq=False)
class Decomposition:
    """A rooted forest of bags, each numbered below its parent. Every edge lies within a bag, and the bags
    that hold any one vertex are connected.
    """

    offsets: Array
    """Bag b is `members[offsets[b]:offsets[b + 1]]`."""
    members: Array
    parent: Array
    """Each bag's parent, or -1."""
    home: Array
    """The topmost bag of each vertex."""

    @classmethod
    def rooted(cls, vertices: int, contents: Sequence[Sequence[int]], pairs: Sequence[Sequence[int]]) -> Decomposition:
        """Bags with these `contents`, joined by these `pairs` of their positions.

        Raises `InputError` if the pairs form a cycle. Nothing else is checked.
        """
        bags, links = len(contents), np.array(pairs, np.int64).reshape(-1, 2)
        sizes, members = np.fromiter(map(len, contents), np.int64), np.fromiter(chain.from_iterable(contents), np.int32)
        neighbours, order = np.zeros(bags, np.int64), np.empty(bags, np.int64)
        np.bitwise_xor.at(neighbours, links.ravel(), links[:, ::-1].ravel() + 1)
        if peel_leaves(np.bincount(links.ravel(), minlength=bags), neighbours, order) < bags:
            raise InputError("the edges between the bags form a cycle")
        renumbered = np.full(bags + 1, -1, np.int32)
        renumbered[order + 1] = np.arange(bags)
        owners, home = np.repeat(renumbered[1:], sizes), np.full(vertices, -1, np.int32)
        np.maximum.at(home, members, owners)
        offsets = np.concatenate([[0], np.cumsum(sizes[order])])
        members = members[np.argsort(owners, kind="stable")].astype(np.int32)
        return cls(offsets, members, renumbered[neighbours[order]], home)

    @property
    def width(self) -> int:
        """The size of the largest bag less one, which bounds the treewidth from above. Never below 0."""
        return int(np.diff(self.offsets).max(initial=1)) - 1


def decompose(graph: Graph, run: Run) -> Decomposition:
    """The narrower of two results: by minimum degree, and by goatd's minimum fill where it is installed.

    Both get an effort in proportion to the graph's size, and put what they leave over in one bag.
    """
    quick = _by_least_degree(graph, run, graph.vertices, 2**24 + 32 * len(graph.tails))
    # Minimum degree is optimal up to treewidth 2, so a width of 3 cannot be bettered either.
    if not 3 < quick.width <= _LIBRARY_WIDTH or len(graph.tails) > _LIBRARY_ARCS:
        return quick
    return _by_library(graph, run, quick.width) or quick


def decompose_if_narrow(graph: Graph, run: Run, max_width: int) -> Decomposition | None:
    """A decomposition of at most this width, if minimum degree finds one. O(m + n max_width²)."""
    found = _by_least_degree(graph, run, max_width, sys.maxsize)
    return found if found.width <= max_width else None


def _by_least_degree(graph: Graph, run: Run, widest: int, effort: int) -> Decomposition:
    n, arcs = graph.vertices, len(graph.tails)
    home, offsets, members = np.full(n, -1, np.int32), np.zeros(n + 2, np.int64), np.empty(n, np.int32)
    room, steps, out_of_room = 2 * arcs + 64, 0, True
    most = min(8 * arcs + _SMALL_FILL, _MOST_FILL)
    while out_of_room and room <= most and (room <= _SMALL_FILL or room * _EDGE_BYTES < free_memory()):
        home[:], members = -1, np.empty(n + room, np.int32)
        ends, limits = (graph.tails, graph.heads), (int(widest), effort, room)
        steps, out_of_room = eliminate(ends, new_filled(n, room), limits, home, offsets, members, run.stop)
        run.check()
        room *= 4

    core, end = np.flatnonzero(home < 0), offsets[steps]
    home[core], members[end : end + len(core)], offsets[steps + 1] = steps, core, end + len(core)
    offsets, members = offsets[: steps + 2], members[: end + len(core)]
    # A bag's parent is the bag of whichever of its other vertices was eliminated first.
    homes = np.append(home[members], np.int32(n))
    homes[offsets[:steps]] = homes[end:] = n
    parent = np.minimum.reduceat(homes, offsets[:-1])
    parent[parent == n] = -1
    return Decomposition(offsets, members, parent, home)


def _by_library(graph: Graph, run: Run, to_beat: int) -> Decomposition | None:
    try:
        with compiler.off_the_clock():
            goatd = import_module("goatd")
    except ImportError:
        return None
    proper = graph.tails != graph.heads
    edges = zip(graph.tails[proper].tolist(), graph.heads[proper].tolist(), strict=True)
    undirected = goatd.Graph(graph.vertices, list(edges))
    run.check()
    found = goatd.decompose(undirected, order="minfill", budget_ms=500 + len(graph.tails) // 100)
    run.check()
    if found.treewidth >= to_beat or found.total_bag_size > _LIBRARY_ENTRIES:
        return None
    return Decomposition.rooted(graph.vertices, found.bags, found.edges)
