"""A drawing of a small graph with cycles, by stress majorisation from a classical scaling."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reachdiam.arrays import Array
from reachdiam.graph import Graph

_ALL_NAMED = 30  # In a larger graph only the path's vertices are named, where there is room.
_ROW = 3.2  # The height that a name takes.


class Dot(NamedTuple):
    x: float
    y: float
    label: object
    on_path: bool
    named: bool


class Drawing(NamedTuple):
    """Positions are in percent."""

    dots: list[Dot]
    arcs: list[tuple[Dot, Dot]]
    path: list[tuple[Dot, Dot]]


def draw_by_stress(graph: Graph, path: Array) -> Drawing:
    """Takes time cubic in the number of vertices."""
    on_path, points = set(path.tolist()), _positions(graph)
    if graph.vertices <= _ALL_NAMED:  # A row for each vertex, so that no two names meet at any width.
        points[points[:, 1].argsort(), 1] = np.linspace(3, 97, graph.vertices)
        named = list(range(graph.vertices))
    else:
        named = []
        for v in dict.fromkeys([*path[:1].tolist(), *path[::-1].tolist()]):
            if (np.abs(points[named, 1] - points[v, 1]) > _ROW).all():
                named.append(v)
    labels = graph.shown(graph.labels.tolist())
    dots = [Dot(x, y, labels[v], v in on_path, v in named) for v, (x, y) in enumerate(points.tolist())]
    steps = list(pairwise(path.tolist()))
    others = sorted(set(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)) - set(steps))
    return Drawing(dots, [(dots[u], dots[v]) for u, v in others if u != v], [(dots[u], dots[v]) for u, v in steps])


def _positions(graph: Graph) -> Array:
    n = graph.vertices
    apart = np.full((n, n), np.inf)
    apart[graph.tails, graph.heads] = apart[graph.heads, graph.tails] = 1
    np.fill_diagonal(apart, 0)
    for middle in range(n):
        np.minimum(apart, apart[:, [middle]] + apart[middle], out=apart)
    apart[np.isinf(apart)] = 1.5 + 0.7 * apart[np.isfinite(apart)].max()

    centring = np.eye(n) - 1 / n
    spread, axes = np.linalg.eigh(-centring @ apart**2 @ centring / 2)
    points = np.random.default_rng(0).normal(0, 0.05, (n, 2))  # Noise separates vertices that would coincide.
    points[:, : min(n, 2)] += (axes * np.sqrt(spread.clip(0)))[:, ::-1][:, :2]
    pull = np.divide(1, apart**2, out=np.zeros((n, n)), where=apart > 0)
    inverse = np.linalg.pinv(np.diag(pull.sum(axis=1)) - pull)
    for _ in range(120):
        push = pull * apart / np.linalg.norm(points[:, None] - points, axis=2).clip(1e-9)
        points = inverse @ (np.diag(push.sum(axis=1)) - push) @ points
    middle, extent = (points.max(axis=0) + points.min(axis=0)) / 2, np.ptp(points, axis=0).clip(1)
    placed: Array = 50 + 88 * ((points - middle) / extent)[:, ::-1]  # The long axis upright.
    return placed
