"""Building the ordered graph: every route through it gives the same graph, on any number of threads."""

import random

import networkx as nx
import numpy as np
import pytest

from reachdiam import Graph, diameter
from reachdiam.core import adjacency
from reachdiam.run import Run
from reachdiam.search import ordered as module
from reachdiam.search.ordered import Ordered
from tests.oracle import SHAPES, assert_honest, random_graph, true_diameter


def arcs_of(lists, names):
    tails = np.repeat(np.arange(len(names)), np.diff(lists.offsets))
    assert (np.diff(tails * len(names) + lists.heads) >= 0).all(), "each list is sorted"
    weights = np.ones(len(tails)) if lists.weights is None else lists.weights
    return sorted(zip(names[tails].tolist(), names[lists.heads].tolist(), weights.tolist(), strict=True))


def variant(seed):
    """A graph that may be symmetric, but for one arc or not, and may list its arcs in order."""
    rng, graph = random.Random(seed), random_graph(seed, 1 + seed % 90, SHAPES[seed % len(SHAPES)])
    graph = graph.two_way() if rng.random() < 0.6 else graph
    order = np.lexsort((graph.heads, graph.tails)) if rng.random() < 0.5 else np.arange(graph.arcs)
    if graph.arcs and rng.random() < 0.3:
        order = np.delete(order, rng.randrange(graph.arcs))
    weights = graph.weights[order] if graph.weighted else None
    return Graph(graph.labels, graph.tails[order], graph.heads[order], weights, len(order))


@pytest.mark.parametrize(("threads", "shallow"), [(1, 48), (3, 4)])
def test_arcs_and_components_are_kept(threads, shallow, monkeypatch):
    monkeypatch.setattr(adjacency, "_ARCS_A_THREAD", 1)
    monkeypatch.setattr(module, "_SHALLOW", shallow)
    symmetric = 0
    for seed in range(300):
        graph = variant(seed)
        ordered, weights = Ordered.of(graph, Run(threads)), graph.weights if graph.weighted else np.ones(graph.arcs)
        listed = zip(graph.tails.tolist(), graph.heads.tolist(), weights.tolist(), strict=True)
        arcs = sorted(arc for arc in listed if arc[0] != arc[1])
        backwards = sorted((v, u, w) for u, v, w in arcs)
        assert arcs_of(ordered.out, ordered.original) == arcs and arcs_of(ordered.into, ordered.original) == backwards
        assert graph.weighted or ordered.symmetric == (arcs == backwards)
        symmetric += ordered.symmetric
        reference = nx.DiGraph(arc[:2] for arc in arcs)
        reference.add_nodes_from(range(graph.vertices))
        parts = [frozenset(ordered.original[ordered.members(c)].tolist()) for c in range(ordered.components)]
        assert set(parts) == set(map(frozenset, nx.strongly_connected_components(reference)))
        assert ordered.component.tolist() == [c for c, part in enumerate(parts) for _ in part]
        assert (ordered.component[ordered.tails] <= ordered.component[ordered.out.heads]).all()
        assert len(parts[ordered.largest]) == max(map(len, parts))
    assert symmetric > 50


def test_a_disposable_graph_lets_go_of_its_arcs_and_can_rebuild_them(monkeypatch):
    monkeypatch.setattr(module, "_WORTH_RELEASING", 0)
    for seed in range(20):
        graph = random_graph(seed, 40, "dense", "hops")
        spent, run = graph.disposable(), Run(1)
        Ordered.in_place_of(graph, Run(1))
        Ordered.in_place_of(spent, run)
        assert "tails" in vars(graph) and "tails" not in vars(spent) and "heads" not in vars(spent)
        proper = {arc for arc in zip(graph.tails, graph.heads, strict=True) if arc[0] != arc[1]}
        assert tuple(run.witness.path) in proper == set(zip(spent.tails, spent.heads, strict=True))
        assert_honest(diameter(graph.disposable()), graph, true_diameter(graph))
