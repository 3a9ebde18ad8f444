"""Tree decompositions in the user's labels: found, written, read back and passed in memory."""

import pickle

import networkx as nx
import numpy as np
import pytest

import reachdiam
from reachdiam import Graph, InputError, TreeDecomposition, tree_decomposition
from reachdiam.methods.treewidth.labelled import in_ids
from tests.narrow import any_graph, assert_decomposes, faults
from tests.oracle import close, true_diameter

SQUARE = [(1, 2), (2, 3), (3, 4), (4, 1)]
AWKWARD = [
    "a b",
    "",
    " ",
    "two\nlines",
    "c",
    "b",
    'say "hi"\\',
    "é\u2028",
    "\ud800",
    7,
    "7",
    -1,
    2.5,
    (1, "x"),
    "(1, 'x')",
]


def undirected(graph):
    plain = nx.empty_graph(graph.labels.tolist())
    plain.add_edges_from(
        (u, v) for u, v in zip(graph.named(graph.tails), graph.named(graph.heads), strict=True) if u != v
    )
    return plain


def bags_of(tree, graph):
    return sorted(
        sorted(bag.tolist()) for bag in np.split(in_ids(tree, graph).members, in_ids(tree, graph).offsets[1:-1])
    )


def test_what_we_find_is_one_tree_that_decomposes_the_graph():
    for graph in map(any_graph, range(20)):
        found = tree_decomposition(graph)
        tree = nx.empty_graph(len(found.bags))
        tree.add_edges_from(found.links)
        assert nx.is_tree(tree) and len(found.links) == len(found.bags) - 1
        for v in graph.labels.tolist():
            assert nx.is_connected(tree.subgraph(at for at, bag in enumerate(found.bags) if v in bag))
        assert all(any({u, v} <= set(bag) for bag in found.bags) for u, v in undirected(graph).edges)
        assert (found.width, found.vertices) == (reachdiam.info(graph, treewidth=True).treewidth_upper, graph.vertices)
        assert reachdiam.diameter(graph, method="treewidth", decomposition=found).value == close(true_diameter(graph))
        assert pickle.loads(pickle.dumps(found)) == found


def test_networkx_decompositions_serve_every_use():
    for graph in map(any_graph, range(10)):
        width, tree = pair = nx.approximation.treewidth_min_degree(undirected(graph))
        assert_decomposes(in_ids(pair, graph), graph)
        assert reachdiam.diameter(graph, method="treewidth", decomposition=tree).value == close(true_diameter(graph))
        added = reachdiam.shortcuts(graph, decomposition=tree)
        assert added.largest_bag == width + 1 and not faults(graph, added, 2)


@pytest.mark.parametrize("labels", [AWKWARD, list(range(12)), list(range(1, 13)), ["3", "1", "2"], [], ["lone"]])
@pytest.mark.parametrize("name", ["out.td", "out.td.xz"])
def test_a_file_is_read_back_for_any_labels(tmp_path, labels, name):
    graph = Graph.from_edges(labels[:-1], labels[1:], vertices=labels)
    found = tree_decomposition(graph, tmp_path / name)
    reordered = Graph.from_edges(labels[:-1], labels[1:], vertices=labels[::-1])
    assert bags_of(tmp_path / name, reordered) == bags_of(found, reordered)
    assert reachdiam.diameter(graph, method="treewidth", decomposition=tmp_path / name).value == len(labels[1:])


def test_the_file_is_plain_pace(tmp_path):
    TreeDecomposition([[1, 2, 3], [1, 3, 4]], [(0, 1)]).write(path := tmp_path / "out.td")
    assert path.read_text() == "s td 2 3 4\nb 1 1 2 3\nb 2 1 3 4\n1 2\n"
    TreeDecomposition([["a b", 0]]).write(path)
    assert path.read_text() == 'c vertex 1 int "0"\nc vertex 2 str "a b"\ns td 1 2 2\nb 1 2 1\n'
    assert reachdiam.hopset([("a b", "0")], decomposition=path).largest_bag == 2
    with pytest.raises(InputError, match="line 2: the graph has no vertex 'a b'"):
        reachdiam.hopset([("a", 0)], decomposition=path)


def test_labels_that_no_text_tells_apart_are_refused(tmp_path):
    twin = type("Twin", (), {"__str__": lambda self: "same"})
    with pytest.raises(InputError, match="the same text"):
        tree_decomposition([(twin(), twin())], tmp_path / "out.td")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (lambda: TreeDecomposition([[1, 2, 3], [3, 4]], [(0, 1)]), "no bag holds the edge 4 -> 1"),
        (lambda: TreeDecomposition([[1, 2, 3], [1, 3, 4]]), "hold vertex 1 are not connected"),
        (lambda: TreeDecomposition([[1, 2, 3, 4, 5]]), "vertex 5, which the graph lacks"),
        (lambda: TreeDecomposition([[1, 2, 3], [1, 3, 4]], [(1, 2)]), "two positions, from 0, among the 2 bags"),
        (lambda: TreeDecomposition([[1, 2, 3, 4]], [0]), "expected bags"),
        (lambda: TreeDecomposition([[[1]]]), "expected bags"),
        (lambda: TreeDecomposition(["1234"]), "a bag must be a collection"),
        (lambda: nx.cycle_graph([frozenset([1, 2, 3]), frozenset([1, 3]), frozenset([1, 3, 4])]), "form a cycle"),
        (lambda: nx.Graph(SQUARE), "a bag must be a collection of vertex labels, not 1"),
        (lambda: [[1, 2, 3, 4]], "must be the path of a PACE .td file, a TreeDecomposition or"),
    ],
)
def test_faults_are_named(given, message):
    with pytest.raises(InputError, match=message):
        reachdiam.diameter(SQUARE, method="treewidth", decomposition=given())
