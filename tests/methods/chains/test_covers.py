"""Chain covers against Dilworth's theorem and brute force."""

from itertools import pairwise

import numpy as np
import pytest

from reachdiam import Graph, InputError, chain_cover, info
from reachdiam.methods.chains.covers import greedy_chains
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from tests.oracle import SHAPES, adjacency, all_distances, random_graph

DAGS = ("dag", "deep-dag")


def dilworth_width(reach):
    """The vertices, less a maximum matching in the transitive closure."""
    partner = {}

    def augment(u, tried):
        for v in reach[u]:
            if v != u and v not in tried:
                tried.add(v)
                if v not in partner or augment(partner[v], tried):
                    partner[v] = u
                    return True
        return False

    return len(reach) - sum(augment(u, set()) for u in reach)


@pytest.mark.parametrize("shape", DAGS)
def test_the_cover_is_a_minimum_partition_into_chains(shape):
    for seed in range(300):
        graph = random_graph(seed, 1 + seed // 2, shape)
        reach, chains = all_distances(graph), chain_cover(graph)
        assert sorted(v for chain in chains for v in chain) == list(range(graph.vertices))
        assert all(v in reach[u] for chain in chains for u, v in pairwise(chain))
        assert len(chains) == dilworth_width(reach)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_width_with_cycles_is_that_of_the_condensation(shape):
    for seed in range(30):
        graph = random_graph(seed, None, shape)
        reach = all_distances(graph)
        leaders = {min(v for v in reach[u] if u in reach[v]) for u in reach}
        condensed = {u: leaders & reach[u].keys() for u in leaders}
        assert info(graph, width=True).width == dilworth_width(condensed)


def test_many_chains_pass_through_one_long_path():
    """The closure of this graph has billions of edges."""
    k = 30_000
    teeth, spine = np.arange(k), np.arange(2 * k, 4 * k)
    tails, heads = np.r_[teeth, spine[:-1], spine[k:]], np.r_[spine[:k], spine[1:], teeth + k]
    chains = chain_cover(Graph.from_edges(tails, heads))
    assert len(chains) == k
    assert all(chain[0] < k <= chain[-1] for chain in chains)


@pytest.mark.parametrize(
    ("name", "width"), [("commits-cargo", 24), ("epfl-sqrt", 130), ("commits-git", 351), ("epfl-div", 380)]
)
def test_known_widths(shared, name, width):
    assert len(chain_cover(shared / "graphs" / f"{name}.tsv.gz")) == width


def test_no_vertices_take_no_chains():
    assert chain_cover(Graph.from_edges([], [])) == chain_cover(Graph.from_edges([], []), chains=2) == []


def test_a_cycle_is_refused():
    with pytest.raises(InputError, match=r"cycle (a -> b -> a|b -> a -> b)"):
        chain_cover([("x", "a"), ("a", "b"), ("b", "a")])


def most_uncovered_on_a_path(arcs, reach, uncovered):
    most = {}
    for u in sorted(arcs, key=lambda u: len(reach[u])):
        most[u] = (u in uncovered) + max((most[v] for v in arcs[u] if v != u), default=0)
    return max(most.values())


@pytest.mark.parametrize("shape", DAGS)
def test_a_limited_cover_leaves_little_of_any_path(shape):
    for seed in range(40):
        graph = random_graph(seed, None, shape)
        arcs, reach, width = adjacency(graph), all_distances(graph), len(chain_cover(graph))
        for most in {1, 2, 5, max(width - 1, 1), width, 10**30}:
            chains = chain_cover(graph, chains=most)
            covered = [v for chain in chains for v in chain]
            assert len(chains) == min(most, width) and len(set(covered)) == len(covered)
            assert all(v in reach[u] for chain in chains for u, v in pairwise(chain))
            left = most_uncovered_on_a_path(arcs, reach, arcs.keys() - covered)
            assert left <= (len(arcs) / (most + 1) if most < width else 0)


@pytest.mark.parametrize("chains", [0, -1, 1.5, "2"])
def test_a_bad_number_of_chains(chains):
    with pytest.raises(InputError, match="chains must be a whole number from 1"):
        chain_cover([(1, 2)], chains=chains)


@pytest.mark.parametrize("shape", DAGS)
def test_each_greedy_chain_is_the_most_that_a_path_leaves_uncovered(shape):
    for seed in range(100):
        graph = random_graph(seed, None, shape)
        dag, arcs, reach = Ordered.of(graph), adjacency(graph), all_distances(graph)
        uncovered = set(arcs)
        for taken, ids in enumerate(greedy_chains(dag, Run(1))):
            most = most_uncovered_on_a_path(arcs, reach, uncovered)
            chain = dag.original[ids].tolist()
            assert len(set(chain) & uncovered) == len(chain) == most <= len(arcs) / (taken + 1)
            assert all(v in reach[u] for u, v in pairwise(chain))
            uncovered -= set(chain)
        assert not uncovered
