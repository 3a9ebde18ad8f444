"""The pivot recursion of Jambulapati, Liu and Sidford (FOCS 2019), one whole level at a time.

A level samples pivots, searches from each in both directions, removes their strong components, and splits
the rest by which pivots they reach and are reached from. Distances within a part are those of the graph.

All the sub-instances of a level form one graph, that of the arcs which no split has cut. Along an arc u -> v,
every pivot that reaches u reaches v, so the two sets of pivots are equal just when their sizes are: counting
visits decides which arcs stay.

With k = log2 n, level r draws C k^(r+1) vertices. There are up to log n / log k levels, of expected cost O(C k m).
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import default_rng

from reachdiam.arrays import CSR, Array
from reachdiam.core.adjacency import group_arcs
from reachdiam.graph import Graph
from reachdiam.methods.pivots import DEFAULT_RATE, PivotRate
from reachdiam.methods.pivots.searches import count_visits, list_distant
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.single import new_trail

_BATCH = 1 << 21  # Shortcuts a batch, give or take one search.
_PAPERS_CONSTANT = 20  # Times ln n.
_ARCS_PER_THREAD = 20_000  # With fewer, another thread's arrays cost more than it saves.


class Searches(NamedTuple):
    """The searches of one level in one direction. Each array has an entry for each pivot."""

    forward: bool
    lists: CSR
    """The arcs of the level's sub-instances, reversed unless `forward`."""
    pivots: Array
    heights: Array
    ends: Array
    """A vertex at the distance in `heights`."""
    sizes: Array


def draws(vertices: int, rate: PivotRate) -> Iterator[int]:
    """How many vertices each level draws, from the top down. The last draws them all."""
    growth = max(math.log2(vertices + 1), 2)
    constant = _PAPERS_CONSTANT * math.log(max(vertices, 1)) if rate == "paper" else rate
    expected = max(constant * growth, 1)
    while expected < vertices:
        yield math.ceil(expected)
        expected *= growth
    yield vertices


def pivot_searches(ordered: Ordered, run: Run, seed: int | None, rate: PivotRate = DEFAULT_RATE) -> Iterator[Searches]:
    """The searches of the recursion, in hops, from the top level down."""
    n, random = ordered.vertices, default_rng(seed)
    tails, heads = ordered.tails, ordered.out.heads
    for count in draws(n, rate):
        if not len(tails):
            break
        sides = group_arcs(n, heads, tails, None), group_arcs(n, tails, heads, None)
        drawn = np.sort(random.choice(n, count, replace=False)).astype(np.int32)
        pivots = drawn[sum(lists.offsets[drawn + 1] - lists.offsets[drawn] for lists in sides) > 0]
        removed = np.zeros(ordered.components, np.bool_)
        removed[ordered.component[pivots]] = True
        stays = ~removed[ordered.component][tails]
        for forward in True, False:
            visits, found = _search_from(pivots, sides[forward], run)
            stays &= visits[tails] == visits[heads]
            yield Searches(forward, sides[forward], pivots, *found.T)
        tails, heads = tails[stays], heads[stays]
        run.fraction = math.log(count) / math.log(n) if len(tails) else 1


def pivot_shortcuts(
    graph: Graph, run: Run, seed: int | None, rate: PivotRate = DEFAULT_RATE
) -> Iterator[tuple[Array, Array]]:
    """Batches of (tails, heads): from each pivot to all it reaches, and from all that reach it.

    A pivot sees only its sub-instance, and stands for all the pivots of its strong component. Weights are
    ignored. No edge comes twice, is a loop or is in the graph already.
    """
    ordered = Ordered.of(graph.unweighted(), run)
    trail = new_trail(ordered.vertices, None)
    for searches in pivot_searches(ordered, run, seed, rate):
        _, firsts = np.unique(ordered.component[searches.pivots], return_index=True)
        pivots, sizes = searches.pivots[firsts], searches.sizes[firsts]
        cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // _BATCH)) + 1
        for some, room in zip(np.split(pivots, cuts), np.split(sizes, cuts), strict=True):
            pairs = np.empty((2, room.sum()), np.int32)
            pairs = pairs[:, : list_distant(searches.lists, some, trail, pairs, run.stop)]
            run.check()
            if not searches.forward:  # The forward searches have joined the pivots to each other.
                pairs = pairs[::-1, ~np.isin(pairs[1], pivots)]
            if pairs.size:
                yield ordered.original[pairs[0]], ordered.original[pairs[1]]


def _search_from(pivots: Array, lists: CSR, run: Run) -> tuple[Array, Array]:
    """How many pivots reach each vertex, and the rows that `count_visits` finds."""
    threads = min(run.threads, len(lists.heads) // _ARCS_PER_THREAD + 1, max(len(pivots), 1))
    visits, found = zip(*run.map(partial(_count_visits, lists, run), np.array_split(pivots, threads)), strict=True)
    run.check()
    run.count(len(pivots))
    return sum(visits[1:], visits[0]), np.concatenate(found)


def _count_visits(lists: CSR, run: Run, pivots: Array) -> tuple[Array, Array]:
    n = len(lists.offsets) - 1
    visits, found = np.zeros(n, np.int32), np.empty((len(pivots), 3), np.int32)
    count_visits(lists, pivots, new_trail(n, None), visits, found, run.stop)
    return visits, found
