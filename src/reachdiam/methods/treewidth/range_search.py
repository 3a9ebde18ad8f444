"""The farthest pair across a separator, by orthogonal range search (Abboud, Vassilevska Williams and Wang).

With k portals, d(u, v) is the least of d(u, i) + d(i, v). Portal i attains it just when, for every other j,
d(u, i) - d(u, j) <= d(j, v) - d(i, v): a dominance relation between points in k - 1 dimensions. All the
queries are known beforehand, so Bentley's divide and conquer answers them without building a range tree, in
O(k N log^(k-1) N) expected time for N vertices, and in place. Only finite distances enter the maximum.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, stopped
from reachdiam.methods.treewidth.separator_search import View

_STEP = 12  # What a step costs before it looks at any vertex, in vertices.


class Farthest(NamedTuple):
    """The farthest pair so far, and one thread's memory for finding a farther one."""

    best: Array
    """One entry: the distance to beat."""
    pair: Array
    shrink: Any
    """1, or for floats a little less. Then rounding cannot make each of several tied portals lose to another."""
    portals: Array
    """Room for a bag."""
    stack: Array
    """Five columns. If there are too few rows, the search gives up."""
    block: Array
    """Two rows of distances, for comparing directly."""


@kernel
def range_search(
    view: View,
    portals: Array,
    sides: tuple[int, int, int, int],
    budget: float,
    items: Array,
    farthest: Farthest,
    stop: Array,
) -> bool:
    """Raise `farthest` to the largest finite distance from one range of vertices, by the portals, to another.

    Returns False, having done only some of that, once it has looked at `budget` vertices. Overwrites `items`
    in the two ranges.
    """
    to, beyond, far = view.arriving, view.leaving, view.far
    best, stack, shrink, spent = farthest.best, farthest.stack, farthest.shrink, 0
    for side in (0, 2):
        for v in range(sides[side], sides[side + 1]):
            items[v] = v
    for i in range(len(portals)):
        own, top = view.row[portals[i]], _push(stack, 0, sides[0], sides[1], sides[2], sides[3], 0)
        while top:
            # Every pair of a task has passed the tests against the portals before j.
            top -= 1
            a, a_end, b, b_end, j = stack[top, 0], stack[top, 1], stack[top, 2], stack[top, 3], stack[top, 4]
            spent += a_end - a + b_end - b + _STEP
            if spent > budget or top + 3 > len(stack) or stopped(stop):
                return False
            a_end = _keep_above(items, a, a_end, to, own, -1, far)
            if a == a_end:
                continue
            b_end = _keep_above(items, b, b_end, beyond, own, best[0] - to[own + items[a]], far)
            if b == b_end:
                continue
            j += j == i
            if j == len(portals):
                best[0] = to[own + items[a]] + beyond[own + items[b]]
                farthest.pair[0], farthest.pair[1] = items[a], items[b]
                continue
            a_end = _keep_above(items, a, a_end, to, own, best[0] - beyond[own + items[b]], far)
            other, draw = view.row[portals[j]], (spent & 0xFFFFFF) * 0x9E3779B1 % (a_end - a + b_end - b)
            if draw < b_end - b:
                pivot = -_key(beyond, own, other, shrink, items[b + draw])
            else:
                pivot = _key(to, own, other, shrink, items[a + draw - (b_end - b)])
            a_equal, a_above = _partition(items, a, a_end, to, own, other, shrink, pivot)
            b_equal, b_above = _partition(items, b, b_end, beyond, own, other, shrink, -pivot)
            # A pair passes if its keys add up to at most 0. The first task pushed runs last,
            # because it reorders items across the ranges of the other two.
            top = _push(stack, top, a, a_above, b, b_above, j + 1)
            top = _push(stack, top, a, a_equal, b_above, b_end, j)
            top = _push(stack, top, a_above, a_end, b, b_equal, j)
    return True


@inlined
def _push(stack: Array, top: int, a: int, a_end: int, b: int, b_end: int, j: int) -> int:
    stack[top, 0], stack[top, 1], stack[top, 2], stack[top, 3], stack[top, 4] = a, a_end, b, b_end, j
    return top + int(a < a_end and b < b_end)


@inlined
def _key(table: Array, own: int, other: int, shrink: Any, v: int) -> Any:
    return shrink * table[index(own + v)] - table[index(other + v)]


@kernel
def _keep_above(items: Array, start: int, end: int, table: Array, row: int, floor: Any, far: Any) -> int:
    """Move the items with a finite distance above `floor` to the front, the farthest first; return their end."""
    kept, highest, peak = start, start, floor
    for at in range(start, end):
        v = items[index(at)]
        distance = table[index(row + v)]
        if floor < distance < far:
            items[index(at)], items[index(kept)] = items[index(kept)], v
            if distance > peak:
                highest, peak = kept, distance
            kept += 1
    items[start], items[highest] = items[highest], items[start]
    return kept


@kernel
def _partition(
    items: Array, start: int, end: int, table: Array, own: int, other: int, shrink: Any, pivot: Any
) -> tuple[int, int]:
    """Arrange the items by key: below, equal to and above `pivot`. Returns where the last two parts begin."""
    at = start
    while at < end:
        v = items[index(at)]
        key = _key(table, own, other, shrink, v)
        if key > pivot:
            end -= 1
            items[index(at)], items[index(end)] = items[index(end)], v
            continue
        if key < pivot:
            items[index(at)], items[index(start)] = items[index(start)], v
            start += 1
        at += 1
    return start, end
