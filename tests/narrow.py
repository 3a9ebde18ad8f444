"""Graphs of small treewidth, and brute-force checks of decompositions, shortcut sets and hopsets."""

import math
import random

import networkx as nx

from reachdiam import Graph
from tests.oracle import WEIGHTS, adjacency, all_distances, random_graph


def partial_k_tree(seed, n=None, k=None, weights=None):
    """Part of a random k-tree, with random directions. Vertices join recent cliques, which makes it deep."""
    rng = random.Random(seed)
    n, k = n or rng.randint(1, 60), k or rng.randint(1, 5)
    kept, recent = rng.choice([0.25, 0.5, 0.8]), rng.choice([1, 4, n])
    names, cliques, edges = rng.sample(range(n), n), [[]], []
    for v in names:
        clique = rng.choice(cliques[-recent:])
        edges += [edge for u in clique for edge in ((u, v), (v, u)) if rng.random() < kept]
        cliques.append([*rng.sample(clique, min(len(clique), k - 1)), v])
    draw = WEIGHTS[weights or rng.choice(list(WEIGHTS))]
    lengths = draw and [draw(rng) for _ in edges]
    return Graph.from_edges([u for u, _ in edges], [v for _, v in edges], lengths, vertices=range(n))


def any_graph(seed, **settings):
    """Partial k-trees for even seeds, arbitrary graphs for odd ones. Many of both are disconnected."""
    return (random_graph if seed % 2 else partial_k_tree)(seed, **settings)


def assert_decomposes(tree, graph):
    bags = [set(tree.members[start:end].tolist()) for start, end in nx.utils.pairwise(tree.offsets)]
    forest = nx.empty_graph(len(bags))
    forest.add_edges_from((bag, above) for bag, above in enumerate(tree.parent.tolist()) if above >= 0)
    assert all(above > bag or above == -1 for bag, above in enumerate(tree.parent))
    assert tree.width == max([1, *map(len, bags)]) - 1
    for v in range(graph.vertices):
        holding = [bag for bag, members in enumerate(bags) if v in members]
        assert nx.is_connected(forest.subgraph(holding))
        assert tree.home[v] == max(holding)
    for edge in zip(graph.tails.tolist(), graph.heads.tolist(), strict=True):
        assert any(set(edge) <= bag for bag in bags)


def faults(graph, added, hops, hopset=False, epsilon=0):
    """Every (violation, source, target) of the definition. A shortcut set is a hopset of zero weights."""
    arcs, distances = adjacency(graph), all_distances(graph)
    if not hopset:
        arcs, distances = ({u: dict.fromkeys(row, 0) for u, row in rows.items()} for rows in (arcs, distances))
    slack = 1e-9 if any(isinstance(w, float) for row in arcs.values() for w in row.values()) else 0
    found = set()
    for u, v, *rest in added:
        weight = rest[0] if hopset else 0
        if v not in distances[u]:
            found.add(("false-edge", u, v))
        elif distances[u][v] - weight > slack * distances[u][v]:
            found.add(("short-edge", u, v))
        arcs[u][v] = min(weight, arcs[u].get(v, math.inf))
    for u, row in distances.items():
        best = {u: 0}
        for _ in range(hops):
            for v, length in list(best.items()):
                for w, weight in arcs[v].items():
                    best[w] = min(length + weight, best.get(w, math.inf))
        found |= {("far-pair", u, v) for v, d in row.items() if best.get(v, math.inf) - d > (epsilon + slack) * d}
    return found
