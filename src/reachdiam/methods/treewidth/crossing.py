"""The largest finite distance between vertices on different sides of a separator: by range search, or else directly."""

from __future__ import annotations

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, stopped, widened
from reachdiam.methods.treewidth.dissect import Pieces
from reachdiam.methods.treewidth.range_search import Farthest, range_search
from reachdiam.methods.treewidth.separator_search import Scratch, View


@kernel
def cross(
    view: View,
    pieces: Pieces,
    parents: Array,
    share: float,
    farthest: Farthest,
    scratch: Scratch,
    stop: Array,
) -> None:
    """Raise `farthest` over the pairs in different children of the `parents`. The other view does the rest.

    Children meet in groups that double in size, so each pair of them meets once. Range search may look at
    `share` vertices for each sum that comparing directly would take.
    """
    start, end, portal_offsets, lanes = pieces.start, pieces.end, pieces.portal_offsets, farthest.block.shape[1]
    for p in parents:
        first, last, group = widened(pieces.children[p]), widened(pieces.children[p + 1]), 1
        while group < last - first and not stopped(stop):
            for left in range(first, last - group, 2 * group):
                near, other = (left, left + group), (left + group, min(left + 2 * group, last))
                if end[near[1] - 1] - start[near[0]] > end[other[1] - 1] - start[other[0]]:
                    near, other = other, near
                sides = start[near[0]], end[near[1] - 1], start[other[0]], end[other[1] - 1]
                sums = 0.0
                for child in range(near[0], near[1]):
                    sums += float(end[child] - start[child]) * (portal_offsets[child + 1] - portal_offsets[child])
                budget = share * sums * (sides[3] - sides[2])
                portals = farthest.portals[: _list_portals(pieces, near, farthest.portals, scratch.marks)]
                if budget > len(portals) * float(sides[1] - sides[0] + sides[3] - sides[2]) and range_search(
                    view, portals, sides, budget, scratch.queue, farthest, stop
                ):
                    continue
                for v in range(sides[2], sides[3], lanes):
                    block = v, min(v + lanes, sides[3])
                    _compare(view, pieces, near, portals, block, scratch.keys, farthest, stop)
                    if stopped(stop):
                        return
            group *= 2


@inlined
def _list_portals(pieces: Pieces, siblings: tuple[int, int], listed: Array, seen: Array) -> int:
    """List the portals of a range of siblings, each once, and return how many there are."""
    count = 0
    for s in pieces.portals[pieces.portal_offsets[siblings[0]] : pieces.portal_offsets[siblings[1]]]:
        if not seen[s]:
            seen[s], listed[count] = True, s
            count += 1
    for s in listed[:count]:
        seen[s] = False
    return count


@kernel
def _compare(
    view: View,
    pieces: Pieces,
    siblings: tuple[int, int],
    portals: Array,
    block: tuple[int, int],
    peaks: Array,
    farthest: Farthest,
    stop: Array,
) -> None:
    """Try each vertex of the `siblings` against a block of vertices, many at a time in vector registers.

    A vertex moves on as soon as the whole block is known to be within the distance to beat, or out of reach.
    `peaks[s]` becomes the largest finite distance from the portal s to the block, or -1.
    """
    first, size, far, narrowed = block[0], block[1] - block[0], view.far, peaks.dtype.type
    initial, sums = farthest.block[0, :size], farthest.block[1, :size]
    for t in range(size):
        initial[t] = 0  # A vertex that no portal reaches starts at 0, so that it never keeps the block in play.
    for s in portals:
        onward, peaks[s] = view.leaving[view.row[s] + first :], -1
        for t in range(size):
            if onward[t] < far:
                initial[t], peaks[s] = far, max(peaks[s], onward[t])
    for child in range(siblings[0], siblings[1]):
        own = pieces.portals[pieces.portal_offsets[child] : pieces.portal_offsets[child + 1]]
        for u in range(pieces.start[child], pieces.end[child]):
            best, hopeful = farthest.best[0], False
            for s in own:
                there = view.arriving[index(view.row[index(s)] + u)]
                if peaks[index(s)] >= 0 and there < far and there + peaks[index(s)] > best:
                    hopeful = True
                    break
            for t in range(size if hopeful else 0):
                sums[t] = initial[t]
            for s in own:
                if not hopeful:
                    break
                there, onward = (
                    view.arriving[index(view.row[index(s)] + u)],
                    view.leaving[view.row[s] + first :],
                )
                if peaks[index(s)] >= 0 and there < far:
                    hopeful = False
                    for t in range(size):
                        sums[t] = min(sums[t], narrowed(there + onward[t]))
                        hopeful |= sums[t] > best
            for t in range(size if hopeful else 0):
                if farthest.best[0] < sums[t] < far:
                    farthest.best[0], farthest.pair[0], farthest.pair[1] = sums[t], u, first + t
            if stopped(stop):
                return
