"""Chart geometry in percent of the plot, so that the page can stretch a chart while its text keeps its size."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reachdiam.arrays import Array, Number
from reachdiam.result import figure

_MOST_BARS = 60


class Tick(NamedTuple):
    at: float
    text: str


class Bar(NamedTuple):
    left: float
    width: float
    height: float
    title: str


class Chart(NamedTuple):
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    bars: Sequence[Bar] = ()
    lines: Sequence[str] = ()
    """The points of SVG polylines."""


def histogram(counts: Array, edges: Sequence[Number], noun: str) -> Chart | None:
    """Bars for bins of equal width; neighbours are merged where there would be too many."""
    if not len(counts) or not counts.any():
        return None
    group, width = -(-len(counts) // _MOST_BARS), edges[1] - edges[0]
    counts = np.add.reduceat(counts, np.arange(0, len(counts), group))
    whole = isinstance(width, int)
    # A bar for a single whole number is centred on it.
    low = edges[0] - (0.5 if whole and width * group == 1 else 0)
    span, top = width * group * len(counts), float(counts.max())
    bars = []
    for i, count in enumerate(counts.tolist()):
        first = edges[0] + i * group * width
        last = first + group * width - whole
        name = figure(first) if first == last else f"{figure(first)} to {figure(last)}"
        bars.append(Bar(100 * i / len(counts), 100 / len(counts), 100 * count / top, f"{name}: {count:,} {noun}"))
    return Chart(_ticks(low, low + span, whole), _ticks(0, top, True), bars)


def histogram_of(values: Array, noun: str) -> Chart | None:
    """Bars for how often each of these values, none negative, occurs."""
    top = values.max(initial=0).item()
    width = max(-(-(top + 1) // _MOST_BARS), 1) if isinstance(top, int) else top * 1.0001 / 40 or 1.0
    counts = np.bincount((values // width).astype(np.intp))
    return histogram(counts, [0 * width, width], noun)


def closing_bounds(history: Sequence[tuple[float, Number, Number]]) -> Chart:
    """Steps of the lower and the upper bound over milliseconds. Upper bounds far above the last are cut off."""
    end, last = max(history[-1][0] * 1e3, 1e-3) * 1.04, history[-1][2]
    top = max(min(history[0][2], 4 * last), last * 1.1) or 1
    lines = []
    for column in 1, 2:
        points = [(1e5 * row[0] / end, 100 - 100 * min(row[column] / top, 1.05)) for row in history]
        corners = [corner for (x, y), (x2, _) in pairwise([*points, (100, 0)]) for corner in ((x, y), (x2, y))]
        lines.append(" ".join(f"{x:.2f},{y:.2f}" for x, y in corners))
    return Chart(_ticks(0, end, False), _ticks(0, top, isinstance(last, int)), lines=lines)


def _ticks(low: float, high: float, whole: bool) -> list[Tick]:
    rough = max((high - low) / 5, 1 if whole else 1e-300)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(digit * power for digit in (1, 2, 5, 10, 20) if digit * power >= rough)
    marks = (i * step for i in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [Tick(100 * (mark - low) / (high - low), _short(mark)) for mark in marks]


def _short(number: float) -> str:
    for size, suffix in (1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k"):
        if size <= number < 1e3 * size:
            return f"{number / size:.4g}{suffix}"
    return f"{number:.4g}"
