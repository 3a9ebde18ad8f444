"""`chains` and `chain-sampling` against brute force."""

import re
from itertools import pairwise

import numpy as np
import pytest

from reachdiam import Graph, InputError, diameter
from reachdiam.methods.chains.covers import Chains, minimum_cover
from reachdiam.methods.chains.estimate import ChainEstimator
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from tests.oracle import WEIGHTS, adjacency, all_distances, assert_honest, close, random_graph, true_diameter

DAGS = ("dag", "deep-dag")


def at_most(a, b):
    return a <= b or a == close(b)


@pytest.mark.parametrize("shape", DAGS)
@pytest.mark.parametrize("weights", WEIGHTS)
def test_chains_is_within_a_factor_three(shape, weights):
    for seed in range(0, 100, 3):
        graph = random_graph(seed, 1 + seed, shape, weights)
        result = diameter(graph, method="chains", threads=1 + seed % 2)
        assert_honest(result, graph, true_diameter(graph))
        assert at_most(result.upper, 3 * result.value)


@pytest.mark.parametrize("weights", WEIGHTS)
def test_each_chain_brackets_the_distances_that_start_on_it(weights):
    for seed in range(0, 40, 3):
        graph = random_graph(seed, 5 + 4 * seed, DAGS[seed % 2], weights)
        dag, far = Ordered.of(graph), all_distances(graph)
        members, starts = minimum_cover(dag, Run(1))
        for ids in np.split(members, starts[1:-1]):
            run, chain = Run(1), dag.original[ids].tolist()
            estimator = ChainEstimator(dag, run)
            estimator.measure(Chains.of([ids]))
            assert at_most(max(max(far[u].values()) for u in chain), estimator.bound)
            assert at_most(estimator.bound, 3 * run.value)
            assert at_most(max(far[u].get(v, 0) for u in chain for v in chain), 2 * run.value)
            if run.witness:
                assert run.witness.source in chain
                assert far[run.witness.source][run.witness.target] == close(run.value)


def test_the_factor_three_is_attained():
    """The only minimum cover is 1 to 7 and (y, x). From 3 to x is 3, but every search from 4 or 6 sees 1."""
    spine = [(v, v + 1, length) for v, length in enumerate([0, 0, 1, 1, 0, 0], 1)]
    graph = [*spine, (6, "x", 1), ("y", "x", 1)]
    result = diameter(graph, weight=True, method="chains")
    assert (result.value, result.upper, diameter(graph, weight=True).value) == (1, 3, 3)


@pytest.mark.parametrize("error", [None, 0.5, 1, 2, 5, 1e300])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_chain_sampling_keeps_its_error(error, weights):
    for seed in range(0, 50, 3):
        graph = random_graph(seed, 1 + 2 * seed, DAGS[seed % 2], weights)
        result = diameter(graph, method="chain-sampling", error=error)
        assert_honest(result, graph, true_diameter(graph))
        heaviest = graph.weights.max(initial=0).item() if graph.weighted else 1
        edges = int(error or np.ceil(graph.vertices**0.5))
        assert at_most(result.upper, 3 * result.value + min(edges, graph.vertices) * heaviest)


def test_a_larger_error_takes_fewer_chains():
    graph = random_graph(2, 2000, "deep-dag", "hops")
    searches = [diameter(graph, method="chain-sampling", error=error).searches for error in (1, 10, 30)]
    assert searches[0] > searches[1] > searches[2]


@pytest.mark.parametrize("method", ["chains", "chain-sampling"])
def test_the_error_shows_a_real_cycle(method):
    for seed in range(40):
        graph = random_graph(seed, 2 + seed % 12, ("ring", "dense")[seed % 2])
        reach, arcs = all_distances(graph), adjacency(graph)
        if any(u != v and u in reach[v] for u in reach for v in reach[u]):
            with pytest.raises(InputError, match="use auto") as refusal:
                diameter(graph, method=method)
            cycle = [int(v) for v in re.search(r"cycle (.*);", str(refusal.value))[1].split(" -> ")]
            assert cycle[0] == cycle[-1] and len(set(cycle)) == len(cycle) - 1 > 1
            assert all(v in arcs[u] for u, v in pairwise(cycle))


@pytest.mark.parametrize("method", ["chains", "chain-sampling"])
def test_loops_are_no_cycles(method):
    assert diameter(Graph.from_edges("aab", "abb"), method=method).path == ("a", "b")
