"""The quick search against a plain Dijkstra, on graphs that reach each of its ways."""

import numpy as np
import pytest

from reachdiam import Graph
from reachdiam.search.explore import explore, farthest_wanted
from reachdiam.search.single import forget, new_trail
from tests.oracle import SHAPES, WEIGHTS, adjacency, close, distances_from, random_graph


def check(graph, sources):
    """Search on one trail, which must come back clean each time, and return it."""
    trail, arcs, labels = new_trail(graph.vertices, graph.weights), adjacency(graph), graph.labels.tolist()
    wanted = np.random.default_rng(0).random(graph.vertices) < 0.3
    for source in sources:
        reached = explore(graph.out, graph.into, source, trail, np.zeros(1, np.uint8))
        order, truth = trail.order[:reached].tolist(), distances_from(arcs, labels[source])
        assert len(truth) == reached
        assert {labels[v]: trail.distance[v] for v in order} == truth
        assert trail.distance[order[-1]] == max(truth.values())
        farthest = max((truth[labels[v]] for v in order if wanted[v]), default=0)
        assert farthest_wanted(trail, reached, wanted) == close(farthest)
        forget(trail, reached)
        assert (trail.distance == trail.far).all() and not trail.waiting.any()
    return trail


@pytest.mark.parametrize("weights", WEIGHTS)
def test_random_graphs(weights):
    for seed, shape in enumerate(SHAPES * 3):
        check(random_graph(seed, (5, 60, 600)[seed % 3], shape, weights), range(4))


@pytest.mark.parametrize("weighted", [False, True])
def test_dense_graphs_whose_middle_levels_are_pulled(weighted):
    rng = np.random.default_rng(1)
    tails, heads = rng.integers(0, 500, 12_000), (520 * rng.random(12_000) ** 2).astype(int)
    assert check(Graph.from_edges(tails, heads, rng.random(12_000) if weighted else None), range(6)).stepping[0]


def test_a_crowd_waiting_far_away_sends_the_search_to_the_heap():
    rng, strip, crowd = np.random.default_rng(2), np.arange(4000).repeat(8), np.arange(5000, 15_000)
    tails = np.append(strip, np.zeros_like(crowd))
    heads = np.append(strip + rng.integers(1, 12, len(strip)), crowd)
    weights = np.append(rng.random(len(strip)) ** 4, 1e9 + crowd)
    assert not check(Graph.from_edges(tails, heads, weights), range(2)).stepping[0]
