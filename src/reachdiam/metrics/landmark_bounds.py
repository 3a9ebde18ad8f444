"""Which pairs may be far apart, given that d(s, t) is at most d(s, p) + d(p, t) for each landmark p.

`to` and `onward` have a row for each landmark. A column of `to` is a source, and one of `onward` a target.
"""

from __future__ import annotations

from collections import deque

import numpy as np

from reachdiam.arrays import Array, Number

_MOST_GROUPS = 64  # Groups to look at in one call, which keeps its cost near that of a few searches.
_ALL_PAIRS = 1 << 14  # Up to so many pairs, testing each is quicker than splitting their group.


def open_pairs(to: Array, onward: Array, least: Number) -> tuple[Array, Array]:
    """Marks for the sources and for the targets, which include both ends of each pair with no bound below `least`.

    A group of sources and targets is thinned by the farthest of each side from each landmark. What is left is split
    in two, since a smaller group is served by more landmarks.
    """
    distances = to, onward
    marks = np.zeros(to.shape[1], np.bool_), np.zeros(onward.shape[1], np.bool_)
    groups, budget = deque([[np.arange(len(side)) for side in marks]]), _MOST_GROUPS if len(to) > 1 else 1
    while groups and budget:
        group, budget = groups.popleft(), budget - 1
        rows = [side.take(ids, axis=1) for side, ids in zip(distances, group, strict=True)]
        for side in 0, 1, 0:
            far = _bounds(rows[side], rows[1 - side].max(axis=1, initial=0)) >= least
            group[side], rows[side] = group[side][far], rows[side].compress(far, axis=1)
        if len(group[0]) * len(group[1]) <= _ALL_PAIRS:
            far = (rows[0][:, :, None] + rows[1][:, None, :]).min(axis=0) >= least
            marks[0][group[0][far.any(axis=1)]], marks[1][group[1][far.any(axis=0)]] = True, True
            continue
        spans = np.array([np.ptp(side, axis=1) for side in rows])
        side, landmark = divmod(int(spans.argmax()), len(to))
        near = rows[side][landmark] < rows[side][landmark].max() - spans[side, landmark] / 2
        halves = (near, ~near) if near.any() else (~near,)
        groups.extend([ids[half] if which == side else ids for which, ids in enumerate(group)] for half in halves)
    for sources, targets in groups:
        marks[0][sources], marks[1][targets] = True, True
    return marks


def worst_pair(to: Array, onward: Array) -> tuple[int, int]:
    """A source and a target whose best landmark is a poor one."""
    source = _bounds(to, onward.max(axis=1)).argmax()
    target = _bounds(onward, to[:, source]).argmax()
    return int(_bounds(to, onward[:, target]).argmax()), int(target)


def _bounds(distances: Array, other: Array) -> Array:
    """Each column's bound by its best landmark, given the distance onward from each landmark."""
    bounds: Array = (distances + other[:, None]).min(axis=0)
    return bounds
