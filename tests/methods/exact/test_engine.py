"""The exact engine on graphs large enough for each of its rounds, with its invariant checked after every one."""

import math
import random
from collections import Counter, defaultdict

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from reachdiam import Graph, diameter
from reachdiam.methods.exact import engine as rounds
from reachdiam.methods.exact.bounds import Bounds
from reachdiam.methods.exact.engine import Engine
from reachdiam.methods.exact.hub import Hub
from reachdiam.methods.exact.ledger import Ledger
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from tests.oracle import SHAPES, WEIGHTS, adjacency, all_distances, assert_honest, close, random_graph


def assert_invariant(engine, table):
    """Every pair farther apart than the best path has both ends open, and within their bounds."""
    bounds, run = engine.bounds, engine.run
    places = defaultdict(list)
    for place, v in enumerate(bounds.ordered.original.tolist()):
        places[v].append(place)
    backward, forward = (bound.tolist() for bound in bounds.bound)
    for s, row in table.items():
        for t, distance in row.items():
            if distance > run.value and distance != close(run.value):
                sources = [forward[place] for place in places[s] if bounds.open[True][place]]
                targets = [backward[place] for place in places[t] if bounds.open[False][place]]
                least = min(max(sources), max(targets), run.upper)
                assert least >= distance or least == close(distance)


@pytest.fixture
def calls(monkeypatch):
    """Shrinks the engine's sizes so that small graphs need many rounds, and counts the rounds of each kind."""
    for name, size in ("BLOCK", 2), ("SCOUTS", 2):
        monkeypatch.setattr(rounds, name, size)
    monkeypatch.setattr(Bounds, "pass_cost", 1.0)
    monkeypatch.setattr("reachdiam.methods.exact.centres.LEAST_OPEN", 2)
    counts = Counter()

    def counted(owner, name):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args: counts.update([name]) or original(*args))

    for owner, name in (
        (Engine, "_pivot_round"),
        (Engine, "_scout"),
        (Bounds, "plan"),
        (Hub, "restrict"),
        (Ordered, "beside"),
        (rounds, "try_centres"),
    ):
        counted(owner, name)
    return counts


@pytest.mark.parametrize("weights", WEIGHTS)
def test_every_round_keeps_the_invariant(weights, calls, monkeypatch):
    for seed in range(400):
        rng = random.Random(seed)
        eager = rng.random()
        monkeypatch.setattr(Ledger, "pivot_pays", lambda *_, rng=rng, eager=eager: rng.random() < eager)
        monkeypatch.setattr(rounds, "_HUB_SHARE", rng.choice([0.02, 0.02, 2]))
        graph = random_graph(seed, rng.randint(20, 90), weights=weights)
        table, run = all_distances(graph), Run(1 + seed % 2)
        engine = Engine(Ordered.of(graph), run)
        while assert_invariant(engine, table) or not engine.done:
            engine.step()
        assert [run.value, run.upper] == [close(max(max(row.values()) for row in table.values()))] * 2
    assert all(calls[name] for name in ("_pivot_round", "_scout", "plan", "restrict", "beside", "try_centres")), calls


def by_scipy(graph):
    arcs = [(u, v, length) for u, row in adjacency(graph).items() for v, length in row.items()]
    tails, heads, lengths = map(np.array, zip(*arcs, strict=True))
    matrix = dijkstra(csr_array((lengths.astype(float), (tails, heads)), shape=(graph.vertices,) * 2))
    return matrix[np.isfinite(matrix)].max()


@pytest.mark.parametrize("shape", SHAPES)
def test_graphs_that_reach_the_lane_kernels(shape):
    for seed, weights in enumerate(WEIGHTS):
        graph = random_graph(seed, 1300, shape, weights)
        truth = by_scipy(graph)
        for threads in 1, 3:
            result = diameter(graph, method="bounds", threads=threads)
            assert result.exact and math.isclose(result.value, truth, rel_tol=1e-9)
            assert_honest(result, graph, result.value)


def test_a_grid_takes_few_searches():
    ids = np.arange(6400).reshape(80, 80)
    tails, heads = np.append(ids[:-1], ids[:, :-1]), np.append(ids[1:], ids[:, 1:])
    result = diameter(Graph.from_edges(tails, heads), method="bounds", undirected=True)
    assert (result.value, result.exact) == (158, True)
    assert result.searches < 100
