import math

import numpy as np
import pytest

from reachdiam.methods.treewidth import recursion as separators
from reachdiam.methods.treewidth.decomposition import decompose
from reachdiam.methods.treewidth.recursion import Recursion
from reachdiam.run import Run
from tests.narrow import any_graph, partial_k_tree
from tests.oracle import all_distances, close


def recursion_of(graph, threads=1):
    run = Run(threads)
    return Recursion(graph, decompose(graph, run), run)


def test_separators_are_small_and_balanced_and_part_the_children():
    for graph in map(any_graph, range(100)):
        recursion = recursion_of(graph)
        pieces, sizes = recursion.pieces, recursion.sizes
        rank = np.argsort(recursion.original)
        assert recursion.cells <= graph.vertices * recursion.largest_bag * (math.log2(graph.vertices) + 1)
        for p in range(1, len(sizes)):
            children = slice(pieces.children[p], pieces.children[p + 1])
            assert pieces.cut[p] <= recursion.largest_bag
            assert pieces.cut[p] + sizes[children].sum() == sizes[p]
            assert (2 * sizes[children] <= sizes[p]).all()
        ends = rank[graph.tails], rank[graph.heads]
        assert (np.maximum(*ends) < pieces.end[pieces.owner[np.minimum(*ends)]]).all()


@pytest.mark.parametrize("round_size", [1, 40, 1 << 18])
def test_searches_within_a_piece_give_the_distances_of_the_whole_graph(round_size, monkeypatch):
    monkeypatch.setattr(separators, "_ROUND", round_size)
    for graph in map(any_graph, range(40)):
        recursion, truth, searched = recursion_of(graph), all_distances(graph), []
        pieces, labels, view = recursion.pieces, graph.named(recursion.original), recursion.views[True]
        for current in recursion.rounds():
            for s in current.sources:
                searched.append(s)
                for v in range(pieces.start[pieces.owner[s]], pieces.end[pieces.owner[s]]):
                    there, back = truth[labels[s]].get(labels[v]), truth[labels[v]].get(labels[s])
                    assert view.leaving[view.row[s] + v] == close(view.far if there is None else there)
                    assert view.arriving[view.row[s] + v] == close(view.far if back is None else back)
        assert sorted(searched) == list(range(graph.vertices))


def test_the_table_holds_one_branch_only(monkeypatch):
    monkeypatch.setattr(separators, "_ROUND", 1)
    recursion = recursion_of(partial_k_tree(3, n=3000, k=3, weights="hops"))
    kept = recursion.table_bytes // 8  # Two directions of int32.
    assert kept <= 2 * 3000 * recursion.largest_bag
    assert kept < recursion.cells
