import math
from itertools import pairwise

import pytest

import reachdiam
from reachdiam import Graph, InputError, Interrupted
from reachdiam.metrics.notions import pairs
from reachdiam.metrics.notions.driver import solve_notion
from tests.oracle import SHAPES, CutShort, adjacency, all_distances, close, random_graph

VALUE = {"classical": lambda there, back: there, "round-trip": lambda there, back: there + back, "min": min}


def pair_values(graph, notion):
    d = all_distances(graph)
    return {(u, v): VALUE[notion](d[u].get(v, math.inf), d[v].get(u, math.inf)) for u in d for v in d}


def at_most(a, b):
    return a <= b or a == close(b)


def assert_honest(result, graph, values):
    """The bounds hold, and the pair and its path have the value. Returns the largest finite value."""
    truth, finite = max(values.values()), max(value for value in values.values() if value < math.inf)
    assert at_most(result.value, truth) and at_most(truth, result.upper)
    assert at_most(result.largest_finite, finite) and at_most(finite, result.largest_finite_upper)
    assert result.exact == (result.value == result.upper)
    assert values[result.source, result.target] == close(result.value)
    if result.value == math.inf:
        assert result.path == ()
        assert result.target not in all_distances(graph)[result.source]
    else:
        arcs, path = adjacency(graph), result.path
        assert sum(arcs[u][v] for u, v in pairwise(path)) == close(result.value)
        assert (path[0], path[-1]) == (
            result.source,
            result.source if result.notion == "round-trip" else result.target,
        )
        assert result.target in path and result.hops == len(path) - 1
    return finite


def assert_exact(graph, notion, method="auto"):
    result = reachdiam.diameter(graph, notion=notion, method=method)
    finite = assert_honest(result, graph, pair_values(graph, notion))
    assert result.exact and result.notion == notion
    assert result.largest_finite == result.largest_finite_upper == close(finite)


@pytest.mark.parametrize("notion", VALUE)
@pytest.mark.parametrize("shape", SHAPES)
def test_small_graphs(shape, notion):
    for seed in range(30):
        assert_exact(random_graph(seed, shape=shape), notion, "auto" if seed % 4 else "all-sources")


@pytest.mark.parametrize("notion", ["round-trip", "min"])
@pytest.mark.parametrize("shape", ["dense", "ring", "pieces", "bow-tie", "two-way"])
def test_bounds_tightened_by_the_lanes(monkeypatch, shape, notion):
    monkeypatch.setattr(pairs, "_BEFORE_LANES", 1)
    for seed in range(4):
        assert_exact(random_graph(seed, 150, shape), notion)


@pytest.mark.parametrize("notion", VALUE)
def test_bounds_hold_wherever_the_run_stops(notion):
    for seed in range(25):
        graph = random_graph(seed)
        values = pair_values(graph, notion)
        for checks in 0, 2, 5, 9, 14, 22:
            assert_honest(solve_notion(graph, notion, "auto", CutShort(checks), {}), graph, values)


def test_a_triangle_has_a_min_diameter_below_its_reachability_diameter():
    triangle = [(0, 1), (1, 2), (2, 0)]
    values = [reachdiam.diameter(triangle, notion=notion).value for notion in ("reach", *VALUE)]
    assert values == [2, 2, 3, 1]


def test_the_best_pair_may_cross_components_although_the_diameter_does_not():
    ring = [(v, (v + 1) % 10, 1) for v in range(10)]
    result = reachdiam.diameter([*ring, *((v, "exit", 7) for v in range(10))], True, notion="min")
    assert (result.value, result.target) == (7, "exit")


@pytest.mark.parametrize("notion", VALUE)
def test_no_vertices(notion):
    result = reachdiam.diameter(Graph.from_edges([], []), notion=notion)
    assert (result.value, result.exact, result.largest_finite, result.source) == (0, True, 0, None)


def test_a_round_trip_of_the_largest_integers_is_exact():
    heavy = 2**61 - 1
    assert (
        reachdiam.diameter([(0, 1, heavy), (1, 2, heavy), (2, 0, heavy)], True, notion="round-trip").value == 3 * heavy
    )


def test_a_grid_needs_few_searches():
    grid = reachdiam.generate("grid", 10_000)
    for notion, times in ("round-trip", 2), ("min", 1):
        result = reachdiam.diameter(grid.graph, notion=notion)
        assert (result.value, result.exact) == (times * grid.diameter, True)
        assert result.searches < 200


def test_ctrl_c_leaves_bounds():
    def interrupt(progress):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        reachdiam.diameter(reachdiam.generate("cycle", 200_000).graph, notion="min", progress=interrupt)
    assert caught.value.result.value <= 100_000 < caught.value.result.upper


def test_a_method_for_the_reachability_diameter_serves_classical_only():
    ring = [(0, 1), (1, 2), (2, 0)]
    assert reachdiam.diameter(ring, notion="classical", method="matrix").value == 2
    with pytest.raises(InputError, match="choose from auto, bounds, all-sources"):
        reachdiam.diameter(ring, notion="min", method="matrix")
