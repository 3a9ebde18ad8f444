"""A drawing of a small DAG in layers, from the top down, after Sugiyama, Tagawa and Toda.

Each layer is a row of boxes. Edges bend only in the gaps between rows, and pass a row straight down through a
slot of their own, so none runs through a box. The edges from one vertex share their slots.
"""

from __future__ import annotations

import random
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from reachdiam.arrays import Array
from reachdiam.graph import Graph
from reachdiam.page.wording import shortened

# Lengths are in pixels.
BOX_HEIGHT = 20
_CHARACTER, _PADDING, _SPACING, _GAP = 7.2, 12, 9, 30
_ARROW = 7  # The straight end of an edge, which holds its arrowhead.
_LEAST_WIDTH, _WIDEST_ROW = 400, 900  # A wider layer is split into several rows.
_LONGEST_NAME = 22  # In characters.
_SWEEPS = 8  # Over the rows, from one random order.
_STARTS, _EFFORT = 10, 2000  # The random orders to try, and the most slots in all of them together.

Slot: TypeAlias = tuple[int, int]
"""A row and a vertex: the vertex's own box, or in a lower row the place where its edges pass."""


class Box(NamedTuple):
    x: float
    """Of its middle."""
    top: float
    width: float
    text: str
    text_width: float
    label: object
    on_path: bool


class Stroke(NamedTuple):
    """The part of an edge from one row to the next."""

    outline: str
    """SVG path data."""
    arrives: bool
    on_path: bool


class Layers(NamedTuple):
    width: float
    height: float
    boxes: list[Box]
    strokes: list[Stroke]
    """Those of the path come last, to be drawn over the others."""


def draw_layers(graph: Graph, path: Array) -> Layers:
    """The graph must have a vertex, and no cycle but loops, which are not drawn."""
    labels, on_path = graph.shown(graph.labels.tolist()), set(path.tolist())
    texts = [shortened(label, _LONGEST_NAME) for label in labels]
    widths = [_text_width(text) + _PADDING for text in texts]
    arcs = sorted({(u, v) for u, v in zip(graph.tails.tolist(), graph.heads.tolist(), strict=True) if u != v})
    row_of = _rows(arcs, widths)

    def route(tail: int, head: int) -> list[tuple[Slot, Slot]]:
        return list(pairwise([*((row, tail) for row in range(row_of[tail], row_of[head])), (row_of[head], head)]))

    links = sorted({link for arc in arcs for link in route(*arc)})
    highlighted = {link for arc in pairwise(path.tolist()) for link in route(*arc)}
    sizes = dict.fromkeys((below for _, below in links), 0.0) | {(row_of[v], v): w for v, w in enumerate(widths)}
    placing = _Placing(sizes, links)
    x, pitch = placing.solve(), BOX_HEIGHT + _GAP

    def stroke(above: Slot, below: Slot) -> Stroke:
        start, end, arrives = above[0] * pitch + BOX_HEIGHT, below[0] * pitch, sizes[below] > 0
        # Edges enter a box on the side that they come from, so that their arrowheads stay apart.
        room = max(sizes[below] / 2 - _PADDING / 2, 0)
        entry, bend = x[below] + min(max((x[above] - x[below]) / 4, -room), room), end - _ARROW * arrives
        middle = (start + bend) / 2
        curve = f"M{x[above]:.1f} {start}C{x[above]:.1f} {middle} {entry:.1f} {middle} {entry:.1f} {bend}"
        return Stroke(f"{curve}V{end if arrives else end + BOX_HEIGHT}", arrives, (above, below) in highlighted)

    boxes = [
        Box(x[row_of[v], v], row_of[v] * pitch, width, texts[v], width - _PADDING, labels[v], v in on_path)
        for v, width in enumerate(widths)
    ]
    strokes = [stroke(*link) for link in sorted(links, key=highlighted.__contains__)]
    return Layers(placing.width, len(placing.rows) * pitch - _GAP, boxes, strokes)


def _text_width(text: str) -> float:
    """In a monospace font. The page stretches the text to this, so it fits its box in any font."""
    return _CHARACTER * sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)


def _rows(arcs: Sequence[tuple[int, int]], widths: Sequence[float]) -> dict[int, int]:
    """The row of each vertex. Every arc leads down."""
    before: dict[int, list[int]] = {v: [] for v in range(len(widths))}
    for tail, head in arcs:
        before[head].append(tail)
    layer: dict[int, int] = {}
    for v in TopologicalSorter(before).static_order():
        layer[v] = max((layer[u] + 1 for u in before[v]), default=0)
    for source in (v for v in before if not before[v]):  # Move it down to just above its first successor.
        layer[source] = min((layer[head] - 1 for tail, head in arcs if tail == source), default=0)
    row_of, row, last, used = {}, -1, -1, 0.0
    for v in sorted(layer, key=layer.__getitem__):
        if layer[v] != last or used + widths[v] > _WIDEST_ROW:
            row, last, used = row + 1, layer[v], 0.0
        row_of[v], used = row, used + widths[v] + _SPACING
    return row_of


class _Placing:
    """Orders each row for few crossings, and then moves its slots towards their neighbours."""

    def __init__(self, sizes: dict[Slot, float], links: Sequence[tuple[Slot, Slot]]) -> None:
        self.rows: list[list[Slot]] = [[] for _ in range(max(sizes)[0] + 1)]
        self._room = {slot: size + _SPACING for slot, size in sizes.items()}
        for slot in sizes:
            self.rows[slot[0]].append(slot)
        self.width = max(_LEAST_WIDTH, *(sum(map(self._room.__getitem__, row)) for row in self.rows))
        self._above: defaultdict[Slot, list[Slot]] = defaultdict(list)
        self._below: defaultdict[Slot, list[Slot]] = defaultdict(list)
        for above, below in links:
            self._above[below].append(above)
            self._below[above].append(below)
        self._x = dict.fromkeys(sizes, self.width / 2)

    def solve(self) -> dict[Slot, float]:
        """The middle of each slot. Narrows `width` to what the slots take up."""
        self._x = min(self._arrangements(), key=self._crossings)
        for row in self.rows * _SWEEPS:
            row.sort(key=self._x.__getitem__)
            self._place(row, self._wanted(row, self._above, self._below))
        left = min(x - self._room[slot] / 2 for slot, x in self._x.items())
        self.width = max(x + self._room[slot] / 2 for slot, x in self._x.items()) - left
        return {slot: x - left for slot, x in self._x.items()}

    def _arrangements(self) -> Iterator[dict[Slot, float]]:
        """Positions after each sweep, down or up, that sorts every row by its neighbours in the row before."""
        draw = random.Random(0)
        for _ in range(min(_EFFORT // len(self._x) + 1, _STARTS)):
            self._x = {slot: draw.uniform(0, self.width) for slot in self._x}
            for sweep in range(_SWEEPS):
                upward = sweep % 2 == 1
                for row in self.rows[:: -1 if upward else 1]:
                    wanted = self._wanted(row, self._below if upward else self._above)
                    row.sort(key=wanted.__getitem__)
                    self._place(row, wanted)
                yield dict(self._x)

    def _wanted(self, row: list[Slot], *sides: defaultdict[Slot, list[Slot]]) -> dict[Slot, float]:
        """The mean position of each slot's neighbours on these sides; without any, its own."""
        near = {slot: [self._x[other] for side in sides for other in side[slot]] or [self._x[slot]] for slot in row}
        return {slot: sum(places) / len(places) for slot, places in near.items()}

    def _place(self, row: list[Slot], wanted: dict[Slot, float]) -> None:
        """Keep the row's order and spacing at the least squared distance from `wanted` (isotonic regression)."""
        rooms = np.array([self._room[slot] for slot in row])
        packed = rooms.cumsum() - rooms / 2
        groups: list[list[float]] = []  # Slots that touch, each by how far it would like to be from `packed`.
        for slot, place in zip(row, packed.tolist(), strict=True):
            groups.append([wanted[slot] - place])
            while len(groups) > 1 and sum(groups[-2]) / len(groups[-2]) > sum(groups[-1]) / len(groups[-1]):
                groups[-2:] = [groups[-2] + groups[-1]]
        shifts = np.array([sum(group) / len(group) for group in groups for _ in group])
        self._x.update(zip(row, (packed + shifts.clip(0, self.width - rooms.sum())).tolist(), strict=True))

    def _crossings(self, x: dict[Slot, float]) -> int:
        count = 0
        for row in self.rows[1:]:
            ends = [(x[above], x[slot]) for slot in row for above in self._above[slot]]
            upper, lower = np.array(ends).reshape(-1, 2).T
            count += int(np.count_nonzero((upper[:, None] < upper) & (lower[:, None] > lower)))
        return count
