"""`sampling` and `pivots` against brute force."""

import math

import pytest

from reachdiam import Graph, InputError, diameter
from reachdiam.methods.driver import solve
from tests.oracle import SHAPES, CutShort, assert_honest, close, random_graph, true_diameter


@pytest.mark.parametrize("shape", SHAPES)
def test_sampling_is_honest_and_keeps_its_error(shape):
    for seed in range(60):
        graph = random_graph(seed, 1 + 2 * seed, shape)
        truth, error = true_diameter(graph), 1 + seed % 40
        result = diameter(graph, method="sampling", error=error, failure_probability=1e-5, seed=seed)
        assert_honest(result, graph, truth)
        heaviest = graph.weights.max(initial=0).item() if graph.weighted else 1
        assert truth <= result.probable_upper or truth == close(result.probable_upper)
        assert result.value <= result.probable_upper <= min(result.upper, result.value + error * heaviest)
        assert result.confidence == 1 - 1e-5
        assert result.exact or result.searches < graph.vertices


@pytest.mark.parametrize("failure", [0.4, 0.1])
def test_the_failure_rate_on_a_path(failure):
    """A path is the worst case: only its first K + 1 vertices are good sources."""
    n, error, trials = 400, 40, 600
    graph = Graph.from_edges(range(n - 1), range(1, n))
    results = [
        diameter(graph, method="sampling", error=error, failure_probability=failure, seed=seed, threads=1)
        for seed in range(trials)
    ]
    assert {result.searches for result in results} == {math.ceil(n / error * math.log(1 / failure))}
    assert failure / 3 < sum(result.probable_upper < n - 1 for result in results) / trials <= failure


def test_an_unfinished_sample_claims_no_probable_bound():
    result = solve(random_graph(1, 200, "ring", "hops"), "sampling", CutShort(3), {"seed": 1})
    assert (result.probable_upper, result.confidence) == (None, None)


@pytest.mark.parametrize("shape", SHAPES)
def test_pivots_is_honest_and_within_the_root_of_n(shape):
    for seed in range(60):
        graph = random_graph(seed, 1 + 3 * seed, shape, "hops")
        result, truth = diameter(graph, method="pivots", seed=seed), true_diameter(graph)
        assert_honest(result, graph, truth)
        assert truth <= result.value * max(graph.vertices**0.5, 2)


def test_pivots_finds_a_path_among_many_short_ones():
    """The first levels all but surely miss the path, so this takes the recursion."""
    tails = [*range(0, 100_000, 2), *range(100_000, 100_020)]
    graph = Graph.from_edges(tails, [v + 1 for v in tails])
    assert all(diameter(graph, method="pivots", seed=seed).value >= 10 for seed in range(5))


def test_pivots_refuses_weights():
    with pytest.raises(InputError, match="use sampling or auto"):
        diameter([(1, 2, 3)], weight=True, method="pivots")
