"""The pivot recursion against brute force."""

import numpy as np
import pytest

from reachdiam import Graph
from reachdiam.methods.pivots import recursion as pivots
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from tests.oracle import SHAPES, adjacency, all_distances, distances_from, random_graph, true_diameter


def shortcuts(graph, seed, threads=1):
    batches = pivots.pivot_shortcuts(graph, Run(threads), seed)
    return [edge for tails, heads in batches for edge in zip(tails.tolist(), heads.tolist(), strict=True)]


@pytest.mark.parametrize("shape", SHAPES)
def test_levels_are_the_papers_sub_instances(shape):
    """Keeps the parts as sets and refines them by whole sets of pivots, as the paper does."""
    for seed in range(25):
        graph = random_graph(seed, 5 + 3 * seed, shape, "hops")
        ordered, far, arcs = Ordered.of(graph), all_distances(graph), adjacency(graph)
        name = ordered.original.tolist()
        part = dict.fromkeys(arcs, ())
        searches = list(pivots.pivot_searches(ordered, Run(1), seed))
        for out, back in zip(searches[::2], searches[1::2], strict=True):
            tails = np.repeat(name, np.diff(out.lists.offsets)).tolist()
            kept = {(u, name[v]) for u, v in zip(tails, out.lists.heads, strict=True)}
            assert kept == {(u, v) for u in part for v in arcs[u] if u != v and part.get(v) == part[u]}
            marks = {v: [] for v in part}
            for i, p in enumerate(name[p] for p in out.pivots):
                peers = [v for v in part if part[v] == part[p]]
                assert out.heights[i] == max(far[p].get(v, 0) for v in peers) == far[p][name[out.ends[i]]]
                assert back.heights[i] == max(far[v].get(p, 0) for v in peers) == far[name[back.ends[i]]][p]
                for v in peers:
                    marks[v].append((v in far[p], p in far[v]))
            part = {v: (part[v], *marks[v]) for v in part if (True, True) not in marks[v]}
        assert not any(u != v and part.get(v) == part[u] for u in part for v in arcs[u])


@pytest.mark.parametrize("shape", SHAPES)
def test_shortcuts_are_new_distinct_and_in_the_closure(shape, monkeypatch):
    for seed in range(25):
        graph = random_graph(seed, 1 + 3 * seed, shape)
        hops, added = all_distances(graph.unweighted()), shortcuts(graph, seed)
        assert len(set(added)) == len(added)
        assert all(hops[u][v] > 1 for u, v in added)
        with monkeypatch.context() as patch:
            patch.setattr(pivots, "_BATCH", 7)
            assert shortcuts(graph, seed) == added


def test_shortcuts_shorten_a_path_with_few_edges():
    n = 400
    added = shortcuts(Graph.from_edges(range(n - 1), range(1, n)), 1)
    both = Graph.from_edges(*zip(*added, *((v, v + 1) for v in range(n - 1)), strict=True))
    assert len(added) < 30 * n
    assert true_diameter(both) <= n**0.5
    assert len(distances_from(adjacency(both), 0)) == n


def test_threads_change_no_shortcut():
    graph = random_graph(3, 12_000, "dense", "hops")
    assert shortcuts(graph, 5, threads=3) == shortcuts(graph, 5)


def test_the_papers_rate():
    """20 k^(r+1) ln n vertices at level r, with k = log2 n."""
    assert list(pivots.draws(1559, "paper")) == [1559]
    assert list(pivots.draws(1600, "paper")) == [1571, 1600]
    assert list(pivots.draws(10**6, "paper")) == [5508, 109_770, 10**6]
