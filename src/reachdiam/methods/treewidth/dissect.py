"""Cutting a tree decomposition at centroid bags, again and again, in O(bags · log n + total bag size)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import stopped, widened


class Pieces(NamedTuple):
    """The instances of the separator recursion, level by level, over vertices renumbered to suit them.

    Piece p is the vertices from `start[p]` up to `end[p]`: its separator, which is the first `cut[p]`, and
    then its children, none larger than half of it. An edge that leaves a piece leads to a lower vertex, in an
    ancestor's separator. Piece 0 is the whole graph; it has no separator, and no edge joins its children.
    """

    start: Array
    end: Array
    cut: Array
    children: Array
    """The children of p are the pieces from `children[p]` up to `children[p + 1]`."""
    portal_offsets: Array
    """Every path between p and a sibling meets one of `portals[portal_offsets[p]:portal_offsets[p + 1]]`."""
    portals: Array
    owner: Array
    """The piece in whose separator each vertex lies."""


class _Forest(NamedTuple):
    """A decomposition, and for each bag what the recursion notes about it."""

    offsets: Array
    members: Array
    parent: Array
    home: Array
    weight: Array
    """How many vertices that are in no separator yet have their home here."""
    branch: Array
    total: Array
    cursor: Array


def dissect(offsets: Array, members: Array, parent: Array, home: Array, stop: Array) -> tuple[Pieces, Array]:
    """The pieces of a decomposition, and each vertex's new number. Both are unusable if `stop` is raised."""
    n, bags = len(home), len(parent)
    weight = np.bincount(home, minlength=bags).astype(np.int32)
    forest = _Forest(offsets, members, parent, home, weight, *np.empty((3, bags), np.int32))
    start, end, cut, children = np.zeros((4, bags + 2), np.int32)
    portal_offsets, portals = np.zeros(bags + 2, np.int64), np.empty(len(members), np.int32)
    pieces = Pieces(start, end, cut, children, portal_offsets, portals, np.empty(n, np.int32))
    rank, spans = np.full(n, -1, np.int32), np.zeros((bags + 1, 2), np.int32)
    end[0], spans[0, 1] = n, bags
    order = np.arange(bags, dtype=np.int32)
    count = _dissect(forest, pieces, rank, spans, order, np.empty_like(order), stop)
    return pieces._replace(start=start[:count], end=end[:count], cut=cut[:count]), rank


@kernel
def _dissect(
    forest: _Forest, pieces: Pieces, rank: Array, spans: Array, order: Array, spare: Array, stop: Array
) -> int:
    """Piece p has the bags `order[spans[p, 0]:spans[p, 1]]`, a subtree, in ascending order."""
    offsets, members, _, home, weight, branch, total, cursor = forest
    p, count, used = 0, 1, 0
    while p < count and not stopped(stop):
        bags, vertex, centre = order[spans[p, 0] : spans[p, 1]], widened(pieces.start[p]), -1
        if p:
            centre = _centroid(forest, bags, pieces.end[p] - vertex)
            for i in range(offsets[centre], offsets[centre + 1]):
                if rank[members[i]] < 0:
                    rank[members[i]], pieces.owner[vertex] = vertex, p
                    weight[home[members[i]]] -= 1
                    vertex += 1
        pieces.cut[p] = vertex - pieces.start[p]
        _find_branches(forest, bags, centre)
        pieces.children[p], place = count, widened(spans[p, 0])
        for at in range(len(bags)):
            bag = spare[at] = bags[at]
            if total[bag]:
                pieces.start[count], pieces.end[count] = vertex, vertex + total[bag]
                spans[count, 0], spans[count, 1], cursor[bag] = place, place + cursor[bag], place
                for i in range(offsets[bag], offsets[bag + 1]):
                    if home[members[i]] != bag:
                        pieces.portals[used] = rank[members[i]]
                        used += 1
                vertex, place, count = pieces.end[count], spans[count, 1], count + 1
                pieces.portal_offsets[count] = used
        for bag in spare[: len(bags)]:
            if bag != centre and total[branch[bag]]:
                order[cursor[branch[bag]]] = bag
                cursor[branch[bag]] += 1
        p += 1
    pieces.children[count] = count
    return count


@inlined
def _centroid(forest: _Forest, bags: Array, size: int) -> int:
    """The lowest bag with more than half of the piece's vertices in or below it."""
    below = forest.total
    for bag in bags:
        below[bag] = forest.weight[bag]
    i = 0
    while 2 * below[bags[i]] <= size:
        below[forest.parent[bags[i]]] += below[bags[i]]
        i += 1
    return int(bags[i])


@inlined
def _find_branches(forest: _Forest, bags: Array, centre: int) -> None:
    """Name each subtree that `centre` leaves after the lower end of the tree edge between the two.

    Sets each bag's `branch`, and for each name its vertex count in `total` and its bag count in `cursor`.
    """
    branch, total, cursor = forest.branch, forest.total, forest.cursor
    for bag in bags:
        total[bag] = cursor[bag] = 0
    for i in range(len(bags) - 1, -1, -1):
        bag, above = bags[i], forest.parent[bags[i]]
        if bag != centre:
            name = bag if above == centre else centre if i == len(bags) - 1 else branch[above]
            branch[bag] = name
            total[name] += forest.weight[bag]
            cursor[name] += 1
