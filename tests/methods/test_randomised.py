"""`sampling` and `pivots` against brute force."""

import math
import warnings

import pytest

from reachdiam import Graph, InputError, InputWarning, diameter
from reachdiam.methods.driver import solve
from tests.oracle import SHAPES, CutShort, assert_honest, close, random_graph, true_diameter

pytestmark = pytest.mark.filterwarnings("ignore:sampling's error")


@pytest.mark.parametrize("shape", SHAPES)
def test_sampling_is_honest_and_keeps_its_error(shape):
    for seed in range(0, 60, 3):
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


def test_by_default_the_error_is_the_root_of_n():
    path = Graph.from_edges(range(399), range(1, 400))
    assert diameter(path, method="sampling").searches == math.ceil(400 / 20 * math.log(100))


def test_the_eccentricities_found_tighten_the_bounds_of_other_vertices():
    """A hub has an edge to every vertex of a path, and 200 others lead to it. Only the hub's search closes those."""
    edges = [(v, v + 1) for v in range(1, 5)] + [(0, v) for v in range(1, 6)] + [(v, 0) for v in range(6, 206)]
    results = [diameter(edges, method="sampling", error=2, failure_probability=0.2, seed=seed) for seed in range(20)]
    assert all(result.searches < 170 for result in results)
    assert sum(result.upper == 4 for result in results) > 10


def test_an_unfinished_sample_claims_no_probable_bound():
    result = solve(random_graph(1, 200, "ring", "hops"), "sampling", CutShort(3), {"seed": 1})
    assert (result.probable_upper, result.confidence) == (None, None)


def test_an_error_that_guarantees_nothing_is_noted():
    """The note comes just when the certain bounds are apart, but by no more than the error."""
    noted = []
    for seed in range(60):
        graph, error = random_graph(seed, 150, weights="hops"), 5 + seed % 4 * 10
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            result = diameter(graph, method="sampling", error=error, failure_probability=0.2, seed=seed)
        gap = result.upper - result.value
        assert len(caught) == (0 < gap <= error)
        assert all(
            f"error of {error} " in str(note.message) and f"within {gap} " in str(note.message) for note in caught
        )
        noted += [bool(caught)] * (gap > 0)
    assert 5 < sum(noted) < len(noted) - 5


def with_a_tail(graph):
    """The graph with a path of as many new vertices leading to vertex 0, so that D is at least n / 2."""
    n = graph.vertices
    tails, heads = [*graph.tails.tolist(), *range(n, 2 * n)], [*graph.heads.tolist(), 0, *range(n, 2 * n - 1)]
    return Graph.from_edges(tails, heads, vertices=range(2 * n))


@pytest.mark.parametrize("shape", SHAPES)
def test_pivots_is_honest_and_within_the_root_of_n(shape):
    for seed in range(0, 30, 3):
        plain = random_graph(seed, 3 + 4 * seed, shape, "hops")
        for graph in plain, with_a_tail(plain):
            result, truth = diameter(graph, method="pivots", seed=seed), true_diameter(graph)
            assert_honest(result, graph, truth)
            assert truth <= result.value * max(graph.vertices**0.5, 2)
        assert truth > graph.vertices**0.5  # With the tail, an answer of 1 would not pass.


@pytest.mark.parametrize("shape", SHAPES)
def test_every_pivot_rate_is_honest_and_the_papers_is_exact_on_small_graphs(shape):
    for seed in range(0, 12, 3):
        graph = random_graph(seed, 1 + 8 * seed, shape, "hops")
        truth = true_diameter(graph)
        for rate in 1e-300, 0.3, 2.5, 1e308, "paper":
            result = diameter(graph, method="pivots", pivot_rate=rate, seed=seed)
            assert_honest(result, graph, truth)
            assert result.exact or rate not in (1e308, "paper")


def test_the_pivot_rate_multiplies_the_pivots_of_a_level():
    """One level removes all of a ring, with two searches for each pivot."""
    ring = Graph.from_edges(range(1023), [*range(1, 1023), 0])
    searches = {rate: diameter(ring, method="pivots", pivot_rate=rate).searches for rate in (None, 1, 3, "3")}
    assert searches[None] == searches[1] == searches[3] - 2 * 20 == searches["3"] - 2 * 20


@pytest.mark.parametrize("rate", [0, -1, math.nan, math.inf, "fast", "", [1]])
def test_a_bad_pivot_rate(rate):
    with pytest.raises(InputError, match="pivot rate must be a number above 0 or 'paper'"):
        diameter([(1, 2)], method="pivots", pivot_rate=rate)


def test_pivots_finds_a_path_among_many_short_ones():
    """The first levels all but surely miss the path, so this takes the recursion."""
    tails = [*range(0, 100_000, 2), *range(100_000, 100_020)]
    graph = Graph.from_edges(tails, [v + 1 for v in tails])
    assert all(diameter(graph, method="pivots", seed=seed).value >= 10 for seed in range(5))


def test_on_a_dag_the_upper_bound_of_pivots_is_the_longest_path():
    paths = [(v, v + 1) for v in range(1000) if v % 10 != 9]
    assert diameter(paths, method="pivots", seed=1).upper == 9


def test_pivots_refuses_weights():
    with pytest.raises(InputError, match="use sampling or auto"):
        diameter([(1, 2, 3)], weight=True, method="pivots")
