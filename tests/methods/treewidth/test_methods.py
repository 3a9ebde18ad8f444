import random

import pytest

import reachdiam
from reachdiam import Graph
from reachdiam.methods import driver
from reachdiam.methods.treewidth import method as treewidth
from reachdiam.methods.treewidth import separators
from reachdiam.methods.treewidth.decomposition import decompose_if_narrow
from reachdiam.run import Run
from tests.narrow import any_graph, partial_k_tree
from tests.oracle import WEIGHTS, CutShort, assert_honest, close, true_diameter

# Range search never, until it gives up half way, and always.
SHARES = [0.0, 2.0, 1e18]


def assert_exact(graph, truth=None, **settings):
    truth = true_diameter(graph) if truth is None else truth
    result = reachdiam.diameter(graph, method="treewidth", **settings)
    assert result.exact
    assert result.value == close(truth)
    assert_honest(result, graph, truth)
    return result


@pytest.mark.parametrize("share", SHARES)
def test_treewidth_is_exact(share, monkeypatch):
    monkeypatch.setattr(treewidth, "_SHARE", share)
    monkeypatch.setattr(treewidth, "_BLOCK", 7)
    for seed in range(0, 300, 3):
        assert_exact(any_graph(seed))


@pytest.mark.parametrize("weights", WEIGHTS)
def test_larger_graphs_agree_with_all_sources_on_any_number_of_threads(weights):
    for seed in range(2):
        graph = partial_k_tree(seed, n=2500, weights=weights)
        truth = reachdiam.diameter(graph, method="all-sources").value
        assert len({assert_exact(graph, truth, threads=threads).path for threads in (1, 2, 5)}) == 1


def test_a_full_stack_falls_back_to_comparing_directly(monkeypatch):
    monkeypatch.setattr(treewidth, "_SHARE", 1e18)
    monkeypatch.setattr(treewidth, "_STACK", 4)
    for seed in range(40):
        assert_exact(any_graph(seed))


def test_portals_that_tie_up_to_rounding_lose_no_pair(monkeypatch):
    """Every route across this grid has the same length, but for rounding."""
    monkeypatch.setattr(treewidth, "_SHARE", 1e18)
    for seed in range(150):
        rng = random.Random(seed)
        down, right = ([rng.random() for _ in range(7)] for _ in range(2))
        edges = [((x, y), (x + 1, y), down[x]) for x in range(6) for y in range(7)]
        edges += [((x, y), (x, y + 1), right[y]) for x in range(7) for y in range(6)]
        rng.shuffle(edges)
        assert_exact(Graph.from_edges(*zip(*edges, strict=True)), sum(down[:6]) + sum(right[:6]))


@pytest.mark.parametrize("share", SHARES)
def test_weights_near_the_limit_of_64_bits(share, monkeypatch):
    monkeypatch.setattr(treewidth, "_SHARE", share)
    for seed in range(40):
        graph = any_graph(seed, weights="small")
        scale = (2**62 - 2) // max(graph.longest_possible, 1)
        assert_exact(Graph.from_edges(graph.tails, graph.heads, graph.weights * scale, vertices=[0]))


def test_separators_is_within_a_factor_of_two_and_not_exact():
    short = 0
    for graph in map(any_graph, range(300)):
        result, truth = reachdiam.diameter(graph, method="separators"), true_diameter(graph)
        assert_honest(result, graph, truth)
        assert result.upper <= 2 * result.value or result.upper == close(2 * result.value)
        short += result.value != close(truth)
    assert short


@pytest.mark.parametrize("method", ["separators", "treewidth"])
def test_bounds_hold_wherever_it_is_stopped(method):
    for seed in range(0, 30, 3):
        graph = any_graph(seed)
        truth = true_diameter(graph)
        for checks in range(0, 40, 3):
            assert_honest(driver.solve(graph, method, CutShort(checks), {}), graph, truth)


@pytest.mark.parametrize("method", ["separators", "treewidth"])
@pytest.mark.parametrize("vertices", [[], [1], [1, 2]])
def test_graphs_without_edges(method, vertices):
    result = reachdiam.diameter(Graph.from_edges([], [], vertices=vertices), method=method)
    assert (result.value, result.exact) == (0, True)


def test_a_table_that_does_not_fit_is_done_without(monkeypatch):
    monkeypatch.setattr(separators, "_SMALL_TABLE", 0)
    monkeypatch.setattr(separators, "free_memory", lambda: 0)
    graph = partial_k_tree(0, n=300)
    assert assert_exact(graph).searches == 300


def test_it_takes_over_a_run_that_has_bounds():
    n = 30_000
    graph, run = Graph.from_edges(range(n), [*range(1, n), 0], [2 + v % 7 for v in range(n)]), Run()
    run.offer_lower(2, 0, 1)
    treewidth.solve(graph, run, decompose_if_narrow(graph, run, 2))
    assert run.value == run.upper == graph.weights.sum() - 2


@pytest.mark.parametrize(
    ("name", "expected"), [("cfg-sdcc-largest", 250), ("cfg-sdcc-all", 681), ("wf-montage-w", 886.075)]
)
def test_real_graphs(shared, name, expected):
    result = reachdiam.diameter(shared / f"graphs/{name}.tsv.gz", name.endswith("-w"), "treewidth")
    assert (result.value, result.exact) == (close(expected), True)
