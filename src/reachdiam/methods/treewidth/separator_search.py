"""Searches from separator vertices, each confined to its piece and yet giving the whole graph's distances.

A path that leaves a piece comes back over an arc from an ancestor's separator, whose distances are known
already. So a search starts from those arcs as well as from its source. This takes the place of the edges that
the paper adds between separator vertices.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from reachdiam.arrays import CSR, Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, length, stopped
from reachdiam.methods.treewidth.dissect import Pieces


class View(NamedTuple):
    """The graph and the table of distances, seen in one direction. The other direction swaps both pairs."""

    lists: CSR
    against: CSR
    """The reverse of `lists`. All lists are sorted."""
    leaving: Array
    """`leaving[row[s] + v]` is the distance along `lists` from s to a vertex v of its piece, or `far`."""
    arriving: Array
    """Likewise from v to s."""
    row: Array
    far: Any


class Scratch(NamedTuple):
    """One thread's memory: a heap of m + n + 2 `keys` and `items`, and n entries in the other two."""

    keys: Array
    items: Array
    queue: Array
    marks: Array
    """All False between calls."""


@kernel
def measure(view: View, pieces: Pieces, sources: Array, ends: Array, scratch: Scratch, stop: Array) -> None:
    """Fill in the rows of `leaving` for the `sources`, and set `ends[s]` to the farthest vertex of each row.

    The rows of their ancestors' separators must be complete in both directions.
    """
    for s in sources:
        p = pieces.owner[s]
        ends[s] = _search(view, view.lists.weights, s, pieces.start[p], pieces.end[p], scratch, stop)
        if stopped(stop):
            return


@kernel
def list_hops(
    view: View,
    pieces: Pieces,
    sources: Array,
    exact: bool,
    found: tuple[Array, Array, Array],
    scratch: Scratch,
) -> int:
    """Write the edges from `sources` that hopbound 2 needs, as tails, heads and lengths; return how many.

    An edge is left out if the graph has it, or if a path as good leads through a vertex below its source,
    whose own edges then cover it. When `exact`, that is a shortest path; otherwise any path.
    """
    offsets, heads, weights = view.lists
    covered, stack, count = scratch.marks, scratch.queue, 0
    for s in sources:
        start, end, row, top = pieces.start[pieces.owner[s]], pieces.end[pieces.owner[s]], view.row[s], 0
        for v in range(start, end):
            known = view.leaving[row + v]
            if known < view.far:
                outside = known if v < s else _from_outside(view, s, v, start)
                if outside == known or (outside < view.far and not exact):
                    covered[v], stack[top] = True, v
                    top += 1
        for done in range(end - start + 1):
            last = done == top  # Last come the source's own arcs. They cover their heads, but nothing beyond.
            v = s if last else stack[done]
            for arc in range(index(offsets[v]), index(offsets[v + 1])):
                w, through = heads[arc], view.leaving[row + v] + length(weights, arc)
                if w >= start and not covered[w] and (through == view.leaving[row + w] or not exact):
                    covered[w], stack[top] = True, w
                    top += 1
            if last:
                break
        for v in range(start, end):
            if v > s and view.leaving[row + v] < view.far and not covered[v]:
                found[0][count], found[1][count], found[2][count] = s, v, view.leaving[row + v]
                count += 1
            covered[v] = False
    return count


@inlined
def _from_outside(view: View, s: int, v: int, start: int) -> Any:
    """The length of the shortest path from s to v whose last arc enters the piece that begins at `start`."""
    offsets, tails, weights = view.against
    best = view.far
    for arc in range(index(offsets[index(v)]), index(offsets[index(v + 1)])):
        if tails[arc] >= start:
            break
        best = min(best, view.arriving[index(view.row[index(tails[arc])] + s)] + length(weights, arc))
    return best


@kernel
def _search(view: View, weights: Array | None, s: int, start: int, end: int, scratch: Scratch, stop: Array) -> int:
    """Dijkstra's algorithm. Without weights only the entries from outside need the heap; the rest queue."""
    offsets, heads, _ = view.lists
    keys, items, queue, _ = scratch
    distance, row, size = view.leaving, view.row[s], 0
    for v in range(start, end):
        distance[index(row + v)] = 0 if v == s else _from_outside(view, s, v, start)
        if distance[index(row + v)] < view.far:
            size += 1
            _rise(keys, items, size, distance[index(row + v)], v)
    front, back, farthest = 0, 0, s
    while (size or front < back) and not stopped(stop):
        if front < back and (size == 0 or distance[index(row + queue[index(front)])] <= keys[1]):
            v = queue[index(front)]
            front += 1
        else:
            v, stale = items[1], keys[1] > distance[index(row + items[1])]
            size -= 1
            _sink(keys, items, size)
            if stale:
                continue
        farthest, here = v, distance[index(row + v)]
        for arc in range(index(offsets[index(v)]), index(offsets[index(v + 1)])):
            w, through = heads[arc], here + length(weights, arc)
            if w >= start and through < distance[index(row + w)]:
                distance[index(row + w)] = through
                if weights is None:
                    queue[index(back)] = w
                    back += 1
                else:
                    size += 1
                    _rise(keys, items, size, through, w)
    return farthest


@inlined
def _rise(keys: Array, items: Array, hole: int, key: Any, item: int) -> None:
    while hole > 1 and keys[index(hole >> 1)] > key:
        keys[index(hole)], items[index(hole)] = keys[index(hole >> 1)], items[index(hole >> 1)]
        hole >>= 1
    keys[index(hole)], items[index(hole)] = key, item


@inlined
def _sink(keys: Array, items: Array, size: int) -> None:
    """Refill the top of a heap that has just shrunk to `size`."""
    hole = 1
    while 2 * hole <= size:
        child = 2 * hole + int(keys[index(2 * hole + 1)] < keys[index(2 * hole)])
        keys[index(hole)], items[index(hole)], hole = keys[index(child)], items[index(child)], child
    _rise(keys, items, hole, keys[index(size + 1)], items[index(size + 1)])
