"""Chain covers of a DAG. A chain is a sequence of vertices of which each reaches the next."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from reachdiam.arrays import MAX_SIZE, Array
from reachdiam.core.adjacency import group_arcs
from reachdiam.errors import InputError
from reachdiam.methods.chains.cover_kernels import follow_flow, take_richest_path
from reachdiam.methods.chains.flow import Network, drain
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered

_LEAST_GREEDY_SHARE = 1 / 64  # Of the uncovered vertices. A shorter greedy chain costs more than it saves the flow.


class Chains(NamedTuple):
    """Disjoint chains: chain c is `members[starts[c]:starts[c + 1]]`, in topological order."""

    members: Array
    starts: Array

    @classmethod
    def of(cls, chains: list[Array]) -> Chains:
        """These chains, of which there is at least one."""
        return cls(np.concatenate(chains), np.cumsum([0, *map(len, chains)]))


def minimum_cover(dag: Ordered, run: Run) -> Chains:
    """The fewest chains that hold every vertex. Their number is the width."""
    n = dag.vertices
    flow, joins = _matching_flow(dag, run)
    chain = np.empty(n, np.int32)
    follow_flow(dag.out, flow, joins, chain, np.zeros((4, n), np.int32), run.stop)
    run.check()
    return Chains(np.argsort(chain, kind="stable").astype(np.int32), np.append(0, np.bincount(chain).cumsum()))


def limited_cover(dag: Ordered, most: int, run: Run) -> Chains:
    """The paper's l-chain cover: up to `most` chains, and no path with over n / (most + 1) uncovered vertices.

    If so many chains can cover every vertex, it is a minimum cover.
    """
    sinks = np.count_nonzero(np.diff(dag.out.offsets) == 0)
    sources = np.count_nonzero(np.bincount(dag.out.heads, minlength=dag.vertices) == 0)
    if most >= max(sources, sinks):  # A chain holds at most one of each, so the width is at least this.
        whole = minimum_cover(dag, run)
        if len(whole.starts) - 1 <= most:
            return whole
    return Chains.of(list(islice(greedy_chains(dag, run), most)))


def greedy_chains(dag: Ordered, run: Run, flow: Array | None = None) -> Iterator[Array]:
    """Again and again, the uncovered vertices of the path that has the most, until all are covered.

    No path has more uncovered vertices than the next chain, which after l chains is at most n / (l + 1).
    Each chain takes O(n + m). `flow` counts the chains that run along each arc.
    """
    uncovered = np.ones(dag.vertices, np.int32)
    richest, chain = np.empty_like(uncovered), np.empty_like(uncovered)
    flow = np.zeros(dag.arcs, np.int32) if flow is None else flow
    while size := take_richest_path(dag.out, uncovered, richest, chain, flow):
        run.check()
        yield chain[:size].copy()


def _matching_flow(dag: Ordered, run: Run) -> tuple[Array, Array]:
    """Match as many vertices as possible to distinct descendants: each pair saves a chain (Fulkerson).

    Returns how many pairs each arc carries, and which vertices are matched as descendants. Vertex v is two
    nodes: 2v takes one unit and leads to 2v + 1, which gives one and leads to the nodes 2w of v's
    successors. These arcs have no limit, so units travel along paths and the closure is never built.
    """
    n, m = dag.vertices, dag.arcs
    if n + m > MAX_SIZE:
        raise InputError(f"a chain cover takes at most {MAX_SIZE:,} vertices and arcs together")
    entries = 2 * np.arange(n, dtype=np.int32)
    tails, heads = np.append(2 * dag.tails + 1, entries), np.append(2 * dag.out.heads, entries + 1)
    numbers = np.arange(2 * (n + m))  # Arc i + n + m is the reverse of arc i.
    lists = group_arcs(2 * n, np.append(tails, heads), np.append(heads, tails), numbers)
    assert lists.weights is not None
    position = np.empty(len(numbers), np.int32)
    position[lists.weights] = numbers
    twin = np.roll(position, n + m)[lists.weights]
    flow, excess = _greedy_flow(dag, run)
    room = np.append(MAX_SIZE - flow, flow)[lists.weights]
    height, cursor, queue, queued = np.empty((4, 2 * n), np.int32)
    drain(Network(lists.offsets, lists.heads, twin, room, excess), height, cursor, queue, queued, run.stop)
    run.check()
    return room[position[n + m : n + 2 * m]], excess[::2] >= 0


def _greedy_flow(dag: Ordered, run: Run) -> tuple[Array, Array]:
    """The flow of greedy chains on the arcs of `_matching_flow`, and the excess that it leaves at each node."""
    n, m = dag.vertices, dag.arcs
    flow, excess, uncovered = np.zeros(m + n, np.int32), np.tile(np.array([-1, 1], np.int32), n), n
    for chain in greedy_chains(dag, run, flow[:m]):
        excess[2 * chain[1:]] = excess[2 * chain[:-1] + 1] = 0
        if len(chain) < _LEAST_GREEDY_SHARE * uncovered:
            break
        uncovered -= len(chain)
    flow[m:] = np.bincount(dag.out.heads, flow[:m], n) - (excess[::2] == 0)
    return flow, excess
