import random
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import reachdiam
from reachdiam import InputError, generate
from reachdiam.instances import planted
from tests.oracle import true_diameter

DIAMETERS = {"simplicial": (3, 16), "hd-ov": (2, 11), "triangle": (1, 2), "ov": (2, 3)}  # With the factor 5.


def simplicial_vertices(graph):
    return {v for v in graph if all(graph.has_edge(a, b) for a, b in combinations(set(graph[v]) - {v}, 2))}


def triangles(graph):
    return {frozenset(t) for t in combinations(graph, 3) if all(graph.has_edge(*e) for e in combinations(t, 2))}


def orthogonal_pairs(left, right):
    pairs = product(enumerate(left), enumerate(right))
    return {(i, j) for (i, a), (j, b) in pairs if not any(x and y for x, y in zip(a, b, strict=True))}


def decoded(instance):
    return instance.decode(reachdiam.diameter(instance.graph))


def assert_solves(instance, solutions, normal=lambda solution: solution):
    no, yes = DIAMETERS[instance.kind]
    if solutions:
        assert true_diameter(instance.graph) == yes
        assert normal(decoded(instance)) in solutions
    else:
        assert true_diameter(instance.graph) <= no
        assert decoded(instance) is None
    return bool(solutions)


@pytest.mark.parametrize("kind", ["simplicial", "triangle"])
def test_own_graphs_against_a_direct_solver(kind):
    answers = set()
    for seed in range(150):
        rng = random.Random(seed)
        graph = nx.relabel_nodes(nx.gnp_random_graph(rng.randint(1, 10), rng.random(), seed), "v{}".format)
        graph.add_edge("v0", "v0")
        instance = generate(kind, graph=graph, factor=5)
        if kind == "simplicial":
            answers.add(assert_solves(instance, simplicial_vertices(graph)))
        else:
            answers.add(assert_solves(instance, triangles(graph), frozenset))
    assert answers == {True, False}


@pytest.mark.parametrize("kind", ["ov", "hd-ov"])
def test_own_vectors_against_a_direct_solver(kind):
    answers = set()
    for seed in range(100):
        rng = np.random.default_rng(seed)
        width, density = rng.integers(1, 9), rng.random()
        left, right = ((rng.random((rng.integers(1, 7), width)) < density).astype(int).tolist() for _ in "ab")
        answers.add(assert_solves(generate(kind, vectors=(left, right), factor=5), orthogonal_pairs(left, right)))
    assert answers == {True, False}


@pytest.mark.parametrize("answer", [True, False])
def test_planted_inputs_have_their_answer(answer):
    for size in range(1, 16):
        rng = np.random.default_rng(size)
        assert bool(simplicial_vertices(nx.Graph(planted.simplicial_graph(rng, size + 3, answer)))) == answer
        ab, bc, ac = planted.tripartite_graph(rng, size, answer)
        assert (ab @ bc & ac).any() == answer
        assert bool(orthogonal_pairs(*planted.vector_sets(rng, size, 2 + size // 4, answer))) == answer


@pytest.mark.parametrize("answer", ["no", "yes"])
@pytest.mark.parametrize("kind", DIAMETERS)
def test_the_stated_diameter_is_true_from_the_smallest_size(kind, answer):
    least = 4 if kind == "simplicial" else 1
    for size, seed in product([*range(least, least + 6), 30], range(4)):
        instance = generate(kind, size, seed=seed, answer=answer, factor=5)
        assert true_diameter(instance.graph) == instance.diameter == DIAMETERS[kind][answer == "yes"]
        assert (decoded(instance) is not None) == (answer == "yes")


def test_a_factor_need_not_be_whole():
    instance = generate("hd-ov", 5, factor=1.25)
    assert true_diameter(instance.graph) == instance.diameter == 3.5


@pytest.mark.parametrize("answer", [True, False])
def test_planted_vectors_offer_no_short_cut(answer):
    sets = planted.vector_sets(np.random.default_rng(0), 2000, 7, answer)
    for vectors in sets:
        assert len(set(vectors.sum(axis=1))) == 1  # So no vector contains another, or stands out.
        assert len(np.unique(vectors, axis=0)) > 1950
        assert vectors.mean(axis=0).max() < 0.6


def test_nothing_prunes_without_an_orthogonal_pair():
    assert reachdiam.diameter(generate("ov", 2000, answer="no").graph).searches >= 1900


def test_decoding_refuses_what_proves_nothing():
    instance = generate("ov", 50, answer="no")
    with pytest.raises(InputError, match="leaves the answer open"):
        instance.decode(reachdiam.diameter(instance.graph, time_limit=0))
    with pytest.raises(InputError, match="not the reachability diameter of the instance"):
        instance.decode(reachdiam.diameter([(1, 2)]))
    with pytest.raises(InputError, match="not a reduction"):
        decoded(generate("cycle", 3))


@pytest.mark.parametrize(
    ("kind", "arguments", "message"),
    [
        ("star", {}, "unknown kind"),
        ("simplicial", {"size": 3}, "whole number from 4"),
        ("ov", {"size": 2.5}, "whole number"),
        ("ov", {"seed": -1}, "the seed"),
        ("ov", {"answer": "maybe"}, "yes or no"),
        ("hd-ov", {"factor": 0.5}, "from 1"),
        ("hd-ov", {"factor": float("nan")}, "from 1"),
        ("hd-ov", {"factor": 1e18}, "overflow"),
        ("hd-ov", {"size": 10**6}, "make it smaller"),
        ("ov", {"graph": [(1, 2)]}, "simplicial and triangle do"),
        ("triangle", {"graph": [(1, 2)], "answer": "yes"}, "not both"),
        ("ov", {"vectors": ([[1, 0]], [[1]])}, "same number of columns"),
        ("ov", {"vectors": ([[1, 0], [1]], [[1, 0]])}, "one length"),
        ("ov", {"vectors": ([[2]], [[1]])}, "zeros and ones"),
        ("regular", {"size": 5, "degree": 5}, "from 1 to 4"),
        ("dag", {"width": 0}, "the width"),
    ],
)
def test_bad_arguments(kind, arguments, message):
    with pytest.raises(InputError, match=message):
        generate(kind, **arguments)
