"""Random graphs, and a brute force that shares no code with the package."""

import math
import random
from heapq import heappop, heappush
from itertools import pairwise

import pytest

from reachdiam import Graph
from reachdiam.run import Run

WEIGHTS = {
    "hops": None,
    "small": lambda rng: rng.choice([0, 0, 1, 1, 2, 3, 7]),
    "wide": lambda rng: rng.randrange(10 ** rng.randrange(1, 15)),
    "float": lambda rng: rng.choice([0.0, 0.1, 0.2, 0.3, 1e-12, rng.random() * 10]),
}
SHAPES = ("sparse", "dense", "dag", "deep-dag", "pieces", "ring", "two-way", "bow-tie")


def random_edges(rng, n, shape):
    """Pairs of vertices below n, with loops and parallel edges. The two DAG shapes have no other cycles."""

    def pairs(count, span=n):
        tails = [rng.randrange(n) for _ in range(count)]
        return [(u, rng.randint(max(u - span, 0), min(u + span, n - 1))) for u in tails]

    def downhill(edges):
        return [(min(edge), max(edge)) for edge in edges]

    edges = {
        "sparse": lambda: pairs(rng.randint(0, 2 * n)),
        "dense": lambda: pairs(rng.randint(2 * n, 5 * n)),
        "dag": lambda: downhill(pairs(rng.randint(0, 3 * n))),
        "deep-dag": lambda: downhill(pairs(rng.randint(n, 3 * n), 4)),
        "pieces": lambda: pairs(rng.randint(n, 3 * n), 3),
        "ring": lambda: [(v, (v + 1) % n) for v in range(n)] + pairs(rng.randint(0, 3)),
        "two-way": lambda: [e for u, v in pairs(2 * n, 8) for e in ((u, v), (v, u))],
        "bow-tie": lambda: (
            downhill(pairs(2 * n, 6)) + [e for e in pairs(3 * n) if n < 3 * min(e) <= 3 * max(e) < 2 * n]
        ),
    }[shape]()
    names = rng.sample(range(n), n)
    return [(names[u], names[v]) for u, v in edges]


def random_graph(seed, n=None, shape=None, weights=None):
    """A `Graph` on the labels 0 to n - 1. What is not given is drawn from the seed."""
    rng = random.Random(seed)
    n = n or rng.randint(1, 30)
    edges = random_edges(rng, n, shape or rng.choice(SHAPES))
    draw = WEIGHTS[weights or rng.choice(list(WEIGHTS))]
    lengths = draw and [draw(rng) for _ in edges]
    return Graph.from_edges([u for u, _ in edges], [v for _, v in edges], lengths, vertices=range(n))


def adjacency(graph):
    """`result[u][v]` is the length of the shortest edge from label u to label v."""
    labels = graph.labels.tolist()
    lengths = graph.weights.tolist() if graph.weighted else [1] * len(graph.tails)
    arcs = {label: {} for label in labels}
    for u, v, length in zip(graph.tails.tolist(), graph.heads.tolist(), lengths, strict=True):
        arcs[labels[u]][labels[v]] = min(length, arcs[labels[u]].get(labels[v], math.inf))
    return arcs


def distances_from(arcs, source):
    found, heap = {}, [(0, source)]
    while heap:
        distance, v = heappop(heap)
        if v not in found:
            found[v] = distance
            for w, length in arcs[v].items():
                if w not in found:
                    heappush(heap, (distance + length, w))
    return found


def all_distances(graph):
    """`result[u][v]` is the distance between two labels, and is absent where u does not reach v."""
    arcs = adjacency(graph)
    return {source: distances_from(arcs, source) for source in arcs}


def true_diameter(graph):
    return max((max(row.values()) for row in all_distances(graph).values()), default=0)


def close(number):
    """Equal to the number: exactly for an integer, to 1e-9 relative for a float."""
    return pytest.approx(number, rel=1e-9, abs=0) if isinstance(number, float) else number


def assert_honest(result, graph, truth):
    """The promises of every method: a real shortest path, and bounds on either side of the truth."""
    assert result.value <= truth or result.value == close(truth)
    assert truth <= result.upper or result.upper == close(truth)
    assert result.exact == (result.value == result.upper)
    if graph.vertices:
        arcs, path = adjacency(graph), result.path
        assert (path[0], path[-1], len(path) - 1) == (result.source, result.target, result.hops)
        assert len(set(path)) == len(path)
        assert sum(arcs[u][v] for u, v in pairwise(path)) == close(result.value)
        assert distances_from(arcs, path[0])[path[-1]] == close(result.value)


class CutShort(Run):
    """A run that is stopped at its nth check."""

    def __init__(self, checks, threads=1):
        super().__init__(threads)
        self.checks_left = checks

    def check(self):
        self.checks_left -= 1
        if self.checks_left < 0:
            self.stop[0] = 1
        super().check()
