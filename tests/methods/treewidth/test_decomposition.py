import sys

import pytest

from reachdiam import Graph, read
from reachdiam.methods.treewidth.decomposition import _by_least_degree, _by_library, decompose, decompose_if_narrow
from reachdiam.run import Run, Stopped
from tests.narrow import any_graph, assert_decomposes, partial_k_tree
from tests.oracle import CutShort, random_graph


@pytest.fixture
def without_goatd(monkeypatch):
    monkeypatch.setitem(sys.modules, "goatd", None)


def test_the_fallback_decomposes_any_graph(without_goatd):
    for graph in Graph.from_edges([], []), *map(any_graph, range(120)):
        assert_decomposes(decompose(graph, Run()), graph)


def test_goatd_decomposes_any_graph():
    pytest.importorskip("goatd")
    for graph in map(any_graph, range(60)):
        assert_decomposes(_by_library(graph, Run(), graph.vertices), graph)


def test_goatd_is_taken_where_it_is_narrower(shared, monkeypatch):
    pytest.importorskip("goatd")
    graph = read(shared / "graphs/pace-transit-vbb.tsv.gz")
    width = decompose(graph, Run()).width
    monkeypatch.setitem(sys.modules, "goatd", None)
    assert width < decompose(graph, Run()).width


@pytest.mark.parametrize("k", [1, 2])
def test_treewidth_up_to_two_is_found_exactly(k):
    for seed in range(40):
        assert decompose_if_narrow(partial_k_tree(seed, n=200, k=k), Run(), k) is not None


def test_a_wide_graph_is_given_up():
    graph = random_graph(1, n=300, shape="dense")
    assert decompose_if_narrow(graph, Run(), 8) is None
    assert_decomposes(decompose_if_narrow(graph, Run(), 300), graph)


@pytest.mark.parametrize("effort", [0, 30, 1000])
def test_what_the_effort_leaves_over_is_one_bag(effort):
    graph = random_graph(2, n=80, shape="dense")
    assert_decomposes(_by_least_degree(graph, Run(), 80, effort), graph)


def test_a_stopped_run_ends_it():
    with pytest.raises(Stopped):
        decompose(any_graph(0), CutShort(0))
