"""Minimum-degree elimination of the undirected graph: O(m + n w²) expected time for a result of width w."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import stopped


class Filled(NamedTuple):
    """An undirected graph that gains edges. Nothing is ever deleted: readers skip what is out of date."""

    keys: Array
    """A hash set of the edges."""
    degree: Array
    first: Array
    """The linked lists: v heads that of its neighbours, and n + d that of the vertices of degree d."""
    links: Array
    """A row for each list entry: its vertex, and the next entry. Entry 0 ends a list."""
    used: Array
    """How many rows of `links` are taken."""


def new_filled(vertices: int, edges: int) -> Filled:
    """An empty graph with room for this many edges."""
    keys = np.zeros(1 << (3 * edges // 2 + 1).bit_length(), np.int64)
    links = np.empty((3 * edges + vertices + 1, 2), np.int32)
    return Filled(keys, np.zeros(vertices, np.int32), np.zeros(2 * vertices, np.int32), links, np.ones(1, int))


@kernel
def eliminate(
    ends: tuple[Array, Array],
    filled: Filled,
    limits: tuple[int, int, int],
    home: Array,
    offsets: Array,
    members: Array,
    stop: Array,
) -> tuple[int, bool]:
    """Remove a vertex of least degree and join its neighbours, again and again, until the rest is a clique.

    `limits` end it sooner: the largest degree to remove, the pairs to try, and the edges `filled` can hold.
    Step i sets `home` of its vertex, all -1 before, to i, and lists that vertex and then its neighbours in
    `members[offsets[i]:offsets[i + 1]]`. Returns the steps done, and whether more room would allow more.
    """
    tails, heads = ends
    widest, effort, room = limits
    degree, first, links, n = filled.degree, filled.first, filled.links, len(home)
    for arc in range(len(tails)):
        room -= _join(filled, int(tails[arc]), int(heads[arc]))
        if stopped(stop):
            return 0, False
    for v in range(n):
        _prepend(filled, n + degree[v], v)
    step, least, end = 0, 0, 0
    while least <= widest and least < n - step - 1 and effort >= 0 and not stopped(stop):
        entry = first[n + least]
        if entry == 0:
            least += 1
            continue
        v, first[n + least] = links[entry, 0], links[entry, 1]
        if home[v] >= 0 or degree[v] != least:
            continue
        pairs = least * (least - 1) // 2
        if pairs > room:
            return step, True
        effort -= pairs
        start, entry = end + 1, first[v]
        home[v], members[end], end = step, v, start
        while entry:
            if home[links[entry, 0]] < 0:
                members[end] = links[entry, 0]
                end += 1
            entry = links[entry, 1]
        for i in range(start, end):
            u = int(members[i])
            for j in range(i + 1, end):
                room -= _join(filled, u, int(members[j]))
            degree[u] -= 1
            _prepend(filled, n + degree[u], u)
        step, least = step + 1, max(least - 1, 0)
        offsets[step] = end
    return step, False


@kernel
def _join(filled: Filled, u: int, v: int) -> int:
    """Add an edge unless it is there or a loop, and return how many were added."""
    low, high, keys = min(u, v), max(u, v), filled.keys
    key, mixed = low * 2**30 + high, low * 0x9E3779B1 + high * 0x85EBCA6B
    slot = (mixed ^ (mixed >> 23)) & (len(keys) - 1)
    while keys[slot] and keys[slot] != key:
        slot = (slot + 1) & (len(keys) - 1)
    if keys[slot] or u == v:
        return 0
    keys[slot] = key
    _prepend(filled, u, v)
    _prepend(filled, v, u)
    filled.degree[u] += 1
    filled.degree[v] += 1
    return 1


@inlined
def _prepend(filled: Filled, head: int, vertex: int) -> None:
    entry = filled.used[0]
    filled.links[entry, 0], filled.links[entry, 1] = vertex, filled.first[head]
    filled.first[head], filled.used[0] = entry, entry + 1


@kernel
def peel_leaves(degree: Array, neighbours: Array, order: Array) -> int:
    """Root a forest, given each node's degree and the exclusive or of its neighbours' numbers from 1.

    Lists the nodes in `order`, children first, and leaves each one's parent in `neighbours`, 0 for a root.
    Returns how many nodes were listed: fewer than all if there is a cycle. `degree` is overwritten.
    """
    listed = 0
    for leaf in range(len(degree)):
        node = leaf
        while node >= 0 and 0 <= degree[node] <= 1:
            order[listed], degree[node], parent = node, -1, neighbours[node] - 1
            listed += 1
            if parent >= 0:
                degree[parent] -= 1
                neighbours[parent] ^= node + 1
            node = parent
    return listed
