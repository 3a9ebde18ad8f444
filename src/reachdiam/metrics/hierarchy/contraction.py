"""Removing the vertices one by one, fewest neighbours first, with shortcuts that keep all other distances.

Removing a vertex takes time in the square of its degree. On roads the degrees stay small. On graphs without small
separators they soar, and the work is given up early.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reachdiam.arrays import CSR, Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, length, prefetch, stopped, widened

_SPARE = 3  # Free places in each list at the start, which spare most lists a move.


class Links(NamedTuple):
    """Each vertex's neighbours in either direction. A removed vertex keeps those that it had then, which outrank it."""

    start: Array
    size: Array
    room: Array
    """Vertex v's list has `size[v]` of the `room[v]` places from `start[v]` in the next three."""
    other: Array
    to: Array
    """The length of the arc to the neighbour, as float64; infinite if there is none."""
    back: Array
    """The same for the arc from it."""


class Star(NamedTuple):
    """The links of the vertex being removed, in slots from 1 on.

    All other vertices have slot 0, whose lengths are infinite, so that going through a list takes no branches.
    """

    slot: Array
    to: Array
    back: Array
    met: Array
    """The slot of the neighbour that was last found to have a link to this one."""


class Buckets(NamedTuple):
    """A circular, doubly linked list of the vertices of each degree. The list of degree d has the head n + d."""

    after: Array
    before: Array


def contract(out: CSR, into: CSR, capacity: int, budget: float, stop: Array) -> Links | None:
    """The links left by removing all vertices; None if that takes more than `capacity` places or `budget` steps.

    `into` is the reverse of `out`, and the lists of both are sorted.
    """
    n, ends = len(out.offsets) - 1, np.diff(out.offsets) + np.diff(into.offsets) + _SPARE
    # A list is read whenever one of its entries is removed, so hubs alone can be seen to break the budget.
    if 2 * len(out.heads) + _SPARE * n > capacity or np.square(ends, dtype=np.float64).sum() / 2 > budget:
        return None
    links = Links(*(np.empty(n, np.int32) for _ in range(3)), *(np.empty(capacity, k) for k in ("i4", "f8", "f8")))
    used = _link(_with_float_lengths(out), _with_float_lengths(into), links)
    star = Star(np.zeros(n, np.int32), np.full(n, np.inf), np.full(n, np.inf), np.empty(n, np.int32))
    buckets = Buckets(np.arange(2 * n, dtype=np.int32), np.arange(2 * n, dtype=np.int32))
    return links if _remove_all(links, buckets, star, used, float(budget), stop) else None


def _with_float_lengths(lists: CSR) -> CSR:
    return lists if lists.weights is None else lists._replace(weights=lists.weights.astype(np.float64, copy=False))


@inlined
def _append(links: Links, v: int, other: int, to: float, back: float) -> None:
    at = index(links.start[index(v)] + links.size[index(v)])
    links.other[at], links.to[at], links.back[at] = other, to, back
    links.size[index(v)] += 1


@inlined
def _move(links: Links, source: int, target: int) -> None:
    old, new = index(source), index(target)
    links.other[new], links.to[new], links.back[new] = links.other[old], links.to[old], links.back[old]


@kernel
def _link(out: CSR, into: CSR, links: Links) -> int:
    """Merge each vertex's two lists into one with an entry for each neighbour. Returns the places taken."""
    n, used = len(links.size), 0
    for v in range(n):
        links.start[v], links.size[v] = used, 0
        leaving, entering = widened(out.offsets[v]), widened(into.offsets[v])
        while leaving < out.offsets[v + 1] or entering < into.offsets[v + 1]:
            head = out.heads[index(leaving)] if leaving < out.offsets[v + 1] else n
            tail = into.heads[index(entering)] if entering < into.offsets[v + 1] else n
            other, to, back = min(head, tail), np.inf, np.inf
            while leaving < out.offsets[v + 1] and out.heads[index(leaving)] == other:
                to, leaving = min(to, float(length(out.weights, index(leaving)))), leaving + 1
            while entering < into.offsets[v + 1] and into.heads[index(entering)] == other:
                back, entering = min(back, float(length(into.weights, index(entering)))), entering + 1
            _append(links, v, other, to, back)
        links.room[v] = links.size[v] + _SPARE
        used += links.room[v]
    return used


@inlined
def _unfile(buckets: Buckets, v: int) -> None:
    after, before = buckets.after[index(v)], buckets.before[index(v)]
    buckets.after[index(before)], buckets.before[index(after)] = after, before


@inlined
def _file(buckets: Buckets, v: int, head: int) -> None:
    """Put a vertex last in a list, so that its neighbourhood rests before it is contracted further."""
    last = buckets.before[index(head)]
    buckets.after[index(last)], buckets.before[index(head)] = v, v
    buckets.after[index(v)], buckets.before[index(v)] = head, last


@kernel
def _remove_all(links: Links, buckets: Buckets, star: Star, used: int, budget: float, stop: Array) -> bool:
    """Remove every vertex, unless the work is given up. The first `used` places of the lists are taken."""
    n, least, steps = len(links.size), 0, 0.0
    for v in range(n):
        _file(buckets, v, n + links.size[v])
    for rank in range(n):
        while buckets.after[n + least] == n + least:
            least += 1
        # The vertices left will hardly be cheaper than this one.
        if steps + float(n - rank) * least * least > budget or stopped(stop):
            return False
        v = widened(buckets.after[n + least])
        _unfile(buckets, v)
        first, count = widened(links.start[index(v)]), least
        for i in range(count):
            at, slot = index(first + i), index(i + 1)
            u = index(links.other[at])
            star.slot[u], star.met[slot], star.to[slot], star.back[slot] = slot, 0, links.to[at], links.back[at]
            prefetch(links.other, links.start[u])
            prefetch(links.to, links.start[u])
            prefetch(links.back, links.start[u])
        for i in range(count):
            _drop_detoured(links, star, widened(links.other[index(first + i)]))
        for i in range(count):
            at = index(first + i)
            neighbour = widened(links.other[at])
            links.to[at], links.back[at] = star.to[index(i + 1)], star.back[index(i + 1)]
            used = _bypass(links, star, v, neighbour, used)
            if used < 0:
                return False
            degree = widened(links.size[index(neighbour)])
            _unfile(buckets, neighbour)
            _file(buckets, neighbour, n + degree)
            steps, least = steps + 2 * degree + count, min(least, degree)
        for i in range(count):
            star.slot[index(links.other[index(first + i)])] = 0
    return True


@inlined
def _drop_detoured(links: Links, star: Star, u: int) -> None:
    """Drop each arc of the star that is no shorter than two arcs by way of its neighbour u."""
    via, first = index(star.slot[index(u)]), links.start[index(u)]
    outward, inward = star.to[via], star.back[via]
    if min(inward, outward) == np.inf:
        return
    for at in range(index(first), index(first + links.size[index(u)])):
        slot = index(star.slot[index(links.other[at])])
        out_dropped = (outward + links.to[at] <= star.to[slot]) & (star.to[slot] < np.inf)
        in_dropped = (links.back[at] + inward <= star.back[slot]) & (star.back[slot] < np.inf)
        if out_dropped | in_dropped:
            star.to[slot] = np.inf if out_dropped else star.to[slot]
            star.back[slot] = np.inf if in_dropped else star.back[slot]


@inlined
def _bypass(links: Links, star: Star, v: int, neighbour: int, used: int) -> int:
    """Give a neighbour of v shortcuts to the others, in place of its link to v.

    Returns the places now in use, or -1 if they have run out.
    """
    start, size, room, other, to, back = links
    u, via = index(neighbour), star.slot[index(neighbour)]
    inward, outward, gone = star.back[index(via)], star.to[index(via)], 0
    star.met[index(via)] = via
    for at in range(widened(start[u]), start[u] + size[u]):
        gone = at if other[index(at)] == v else gone
        slot = index(star.slot[index(other[index(at)])])
        star.met[slot] = via
        to[index(at)] = min(to[index(at)], inward + star.to[slot])
        back[index(at)] = min(back[index(at)], star.back[slot] + outward)
    size[u] -= 1
    _move(links, start[u] + size[u], gone)
    if min(inward, outward) == np.inf:
        return used
    for i in range(widened(size[index(v)])):
        there, here = inward + star.to[index(i + 1)], star.back[index(i + 1)] + outward
        if (star.met[index(i + 1)] != via) & (min(there, here) < np.inf):
            if size[u] == room[u]:
                if used + 2 * room[u] > len(other):
                    return -1
                for j in range(size[u]):
                    _move(links, start[u] + j, used + j)
                start[u], room[u] = used, 2 * room[u]
                used += room[u]
            _append(links, neighbour, widened(other[index(start[index(v)] + i)]), there, here)
    return used
