"""`matrix`, `matrix-approx` and their products against brute force."""

from fractions import Fraction

import numpy as np
import pytest

from reachdiam import Graph, InputError, diameter
from reachdiam.core import memory
from reachdiam.methods.matrix import distances as distance_matrix
from reachdiam.methods.matrix.distances import NO_PATH, DistanceMatrix
from reachdiam.methods.matrix.reachability import multiply, one_step
from reachdiam.run import Run
from tests.oracle import SHAPES, WEIGHTS, assert_honest, random_graph, true_diameter


@pytest.mark.parametrize("shape", SHAPES)
def test_matrix_is_exact(shape):
    for seed in range(0, 60, 3):
        graph = random_graph(seed, 1 + 2 * seed, shape, "hops")
        result = diameter(graph, method="matrix")
        assert_honest(result, graph, true_diameter(graph))
        assert result.exact


def test_matrix_finds_every_length_of_path():
    for length in range(70):
        assert diameter(Graph.from_edges(range(length), range(1, length + 1)), method="matrix").value == length


def test_the_boolean_product_spans_blocks_and_strips():
    n, rng = 4203, np.random.default_rng(0)
    left, right = (one_step(n, *rng.integers(n, size=(2, arcs))) for arcs in (100 * n, 10 * n))
    bits = np.unpackbits(left, axis=1, bitorder="little").astype(bool)
    expected = [np.bitwise_or.reduce(right[row[: len(right)]]) for row in bits]
    assert np.array_equal(multiply(left, right, Run(2)), expected)


@pytest.mark.parametrize("epsilon", [7, 0.1, 1e-4, 2e-9])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_matrix_approx_keeps_its_factor(epsilon, weights):
    for seed in range(0, 48, 1 if epsilon == 0.1 else 3):  # Few graphs come close to the factor.
        graph = random_graph(seed, 1 + seed, SHAPES[seed % len(SHAPES)], weights)
        result = diameter(graph, method="matrix-approx", epsilon=epsilon, threads=1 + seed % 2)
        assert_honest(result, graph, true_diameter(graph))
        assert result.upper <= (1 + Fraction(epsilon)) * Fraction(result.value)


@pytest.mark.parametrize("resolution", [4, 50])
def test_a_scaled_square_overestimates_by_a_bounded_factor(resolution):
    rng = np.random.default_rng(resolution)
    arcs, weights = rng.integers(70, size=(2, 500)), (2 ** rng.uniform(-1, 40, 500)).astype(np.int64)
    matrix = DistanceMatrix(70, *arcs, weights, resolution, Run(2))
    lengths = np.where(matrix.entries == NO_PATH, np.inf, matrix.entries)
    exact = (lengths[:, :, None] + lengths).min(axis=1)
    assert matrix.square()
    square = np.where(matrix.entries == NO_PATH, np.inf, matrix.entries)
    assert np.all((exact <= square) & (square <= exact * (1 + 4 / resolution)))
    assert np.any(exact < square)


def test_the_work_does_not_grow_with_the_weights(monkeypatch):
    products, real = [], distance_matrix.min_plus
    monkeypatch.setattr(distance_matrix, "min_plus", lambda *args: (products.append(1), real(*args)))
    counts = set()
    for unit, heaviest in (1, 1e3), (1e-300, 1e300), (2.0**900, 1e306), (5e-324, 1):
        ring = [(v, (v + 1) % 40, unit * (1 + v % 2)) for v in range(40)]
        products.clear()
        result = diameter([*ring, (0, 20, heaviest)], weight=True, method="matrix-approx")
        assert 59 / 1.1 <= result.value / unit <= 59.001 and result.upper / unit >= 58.999
        counts.add(len(products))
    assert len(counts) == 1


@pytest.mark.parametrize("method", ["matrix", "matrix-approx"])
def test_a_graph_that_will_not_fit_is_refused(method, monkeypatch):
    monkeypatch.setattr(memory, "free_memory", lambda: 10**9)
    with pytest.raises(InputError, match=r"100,000 vertices will not fit.*use auto"):
        diameter(Graph.from_edges(np.arange(99_999), np.arange(1, 100_000)), method=method)


def test_matrix_refuses_weights():
    with pytest.raises(InputError, match="use matrix-approx"):
        diameter([(1, 2, 3)], weight=True, method="matrix")


def test_an_epsilon_that_rounding_cannot_keep_is_refused():
    with pytest.raises(InputError, match="needs an epsilon above"):
        diameter([(1, 2, 3)], weight=True, method="matrix-approx", epsilon=1e-300)
