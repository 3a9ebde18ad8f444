"""What the chain, sampling and matrix methods all promise, whatever their guarantee."""

from dataclasses import replace

import pytest

from reachdiam import Graph, diameter
from reachdiam.methods.driver import solve
from tests.oracle import CutShort, assert_honest, random_graph, true_diameter

pytestmark = [
    pytest.mark.parametrize("method", ["chains", "chain-sampling", "sampling", "pivots", "matrix", "matrix-approx"]),
    pytest.mark.filterwarnings("ignore:sampling's error"),
]


def suitable_graph(method, seed, n):
    shape = ("dag", "deep-dag")[seed % 2] if method.startswith("chain") else None
    return random_graph(seed, n, shape, "hops" if method in ("pivots", "matrix") else None)


def test_graphs_without_edges(method):
    for graph in (
        Graph.from_edges([], []),
        Graph.from_edges([], [], vertices="abc"),
        Graph.from_edges([1], [1]),
    ):
        result = diameter(graph, method=method)
        assert (result.value, result.upper, result.hops) == (0, 0, 0)


def test_stopping_early_keeps_the_bounds(method):
    inexact = 0
    for seed in range(0, 25, 3):
        graph = suitable_graph(method, seed, 10 + 3 * seed)
        truth = true_diameter(graph)
        for checks in 0, 2, 3, 5, 8, 13, 21, 55:
            result = solve(graph, method, CutShort(checks), {"error": 2, "seed": seed})
            assert_honest(result, graph, truth)
            inexact += not result.exact
    assert inexact > 9


def test_threads_change_nothing(method):
    n = {"matrix": 1100, "matrix-approx": 100, "pivots": 15_000}.get(method, 1500)
    for seed in range(2):
        graph = suitable_graph(method, seed, n)
        results = [diameter(graph, method=method, threads=threads, seed=1, error=8) for threads in (1, 2, 5)]
        assert len({replace(result, seconds=0) for result in results}) == 1


def test_progress_ends_at_the_result(method):
    seen = []
    result = diameter(suitable_graph(method, 3, 90), method=method, seed=1, progress=seen.append)
    assert (seen[-1].value, seen[-1].searches) == (pytest.approx(result.value), result.searches)
