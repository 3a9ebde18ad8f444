from itertools import product

import networkx as nx
import numpy as np
import pytest

from reachdiam import generate
from reachdiam.instances.kinds import KINDS
from tests.oracle import true_diameter

FAMILIES = [kind for kind, about in KINDS.items() if "answer" not in about.settings]


def edges(instance):
    return list(zip(instance.graph.tails.tolist(), instance.graph.heads.tolist(), strict=True))


def digraph(*arguments, **settings):
    return nx.DiGraph(edges(generate(*arguments, **settings)))


@pytest.mark.parametrize("kind", FAMILIES)
def test_families_are_simple_and_of_the_size_asked_for(kind):
    least = KINDS[kind].least_size
    for size, seed in product([*range(least, least + 12), 300], range(3)):
        instance = generate(kind, size, seed=seed)
        graph = nx.DiGraph(edges(instance))
        assert sorted(graph) == list(range(size))
        assert (graph.number_of_edges(), nx.number_of_selfloops(graph)) == (instance.edges, 0)


@pytest.mark.parametrize("kind", sorted(KINDS.keys() - {"cycle", "grid"}))
def test_the_seed_fixes_the_graph(kind):
    assert edges(generate(kind, 100, seed=1)) == edges(generate(kind, 100, seed=1)) != edges(generate(kind, 100))


def test_known_diameters():
    for size in range(2, 20):
        grids = [generate("grid", size, width=width) for width in (None, *range(1, size + 1))]
        for instance in generate("cycle", size), *grids:
            assert instance.diameter == true_diameter(instance.graph)


def test_random_has_its_degree():
    assert generate("random", 200, degree=20).edges == 4000
    assert len(digraph("random", 500, degree=1)) == 500


@pytest.mark.parametrize("size", [2, 3, 7, 8, 41])
def test_regular_at_every_degree(size):
    for degree in range(1, size):
        graph = digraph("regular", size, degree=degree)
        assert {d for view in (graph.in_degree, graph.out_degree) for _, d in view} == {degree}


def test_dag_has_exactly_its_width():
    for size, width, degree in product([9, 40], [1, 2, 5, 8], [1, 4]):
        closure = nx.transitive_closure_dag(digraph("dag", size, width=width, degree=degree))
        halves = nx.Graph((("tail", u), ("head", v)) for u, v in closure.edges)
        matching = nx.bipartite.maximum_matching(halves, [v for v in halves if v[0] == "tail"])
        assert size - len(matching) // 2 == width


@pytest.mark.parametrize("width", [1, 2, 3, 6])
def test_partial_k_tree_is_connected_and_eliminates_within_its_width(width):
    graph, most = digraph("partial-k-tree", 400, width=width).to_undirected(), 0
    assert nx.is_connected(graph)
    for v in reversed(range(400)):
        most = max(most, len(graph[v]))
        graph.add_edges_from(nx.complete_graph(list(graph[v])).edges)
        graph.remove_node(v)
    assert most == width


def test_web_is_a_bow_tie_with_heavy_tails_and_tendrils():
    size = 20_000
    graph = digraph("web", size)
    core = max(nx.strongly_connected_components(graph), key=len)
    depths = nx.single_source_shortest_path_length(graph, min(core))
    assert 10 < graph.number_of_edges() / size < 14
    assert 0.3 * size < len(core) < 0.7 * size
    assert min(len(depths), len(nx.ancestors(graph, min(core)))) > len(core) + 0.05 * size
    assert max(depths.values()) > 3 * np.median(list(depths.values()))
    assert all(max(degree for _, degree in view) > 300 for view in (graph.in_degree, graph.out_degree))
