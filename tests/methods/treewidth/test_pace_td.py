import random

import networkx as nx
import pytest

import reachdiam
from reachdiam import InputError
from reachdiam.methods.treewidth.pace_td import read_decomposition
from tests.narrow import any_graph, assert_decomposes, faults
from tests.oracle import close, true_diameter

SQUARE = [(1, 2), (2, 3), (3, 4), (4, 1)]


def test_the_pace_example(shared, cli):
    graph, tree = shared / "formats/ex005.gr.xz", shared / "formats/ex005.td.xz"
    assert read_decomposition(tree, reachdiam.read(graph)).width == 7
    status, out, _ = cli(graph, "--method", "treewidth", "--decomposition", tree)
    assert (status, out.split()[:3]) == (0, ["diameter", "24", "(exact)"])


def test_another_programs_decompositions_serve_every_use(tmp_path):
    """With the bags in any order, and with empty and repeated ones among them."""
    for seed in range(0, 60, 3):
        graph, rng = any_graph(seed), random.Random(seed)
        plain = nx.empty_graph(graph.vertices)
        plain.add_edges_from((u, v) for u, v in zip(graph.tails, graph.heads, strict=True) if u != v)
        width, tree = nx.approximation.treewidth_min_degree(plain)
        first = next(iter(tree))
        tree.add_edges_from([(first, ()), (first, (*first,))])
        numbers = {bag: i for i, bag in enumerate(rng.sample(list(tree), len(tree)), 1)}
        lines = ["c comment", f"s td {len(tree)} {width + 1} {graph.vertices}"]
        lines += [" ".join(map(str, ["b", numbers[bag], *bag])) for bag in tree]
        lines += [f"{numbers[a]} {numbers[b]}" for a, b in tree.edges]
        (path := tmp_path / "tree.td").write_text("\r\n".join(lines))
        assert_decomposes(read_decomposition(path, graph), graph)
        assert reachdiam.diameter(graph, method="treewidth", decomposition=path).value == close(true_diameter(graph))
        added = reachdiam.hopset(graph, decomposition=path)
        assert added.largest_bag == width + 1
        assert not faults(graph, added, 2, hopset=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: expected 's td"),
        ("p tw 4 4", "expected 's td"),
        ("s td 2 3", "expected the counts"),
        ("s td 2 3 5", "is for 5 vertices, but the graph has 4"),
        ("s td 2 3 4; b 1 1 2 3", "promises 2 bags but there are 1"),
        ("s td 99999999999999 3 4; b 1 1 2 3", "promises 99,999,999,999,999 bags"),
        ("s td 2 3 4; b 1 1 2 3; b 1 1 3 4", "line 3: bag 1 is listed twice"),
        ("s td 2 3 4; b 1 1 2 3; b 3 1 3 4", "numbered from 1 to 2, but this is 3"),
        ("s td 2 3 4; b 1 1 2 3; b 2 1 3 9", "line 3: the graph has no vertex '9'"),
        ("s td 1 3 4; b 1 1 2 3 4", "larger than the header's 3"),
        ("s td 2 3 4; b 1 1 2 3; b 2 1 3 4; 1 2 3", "line 4: expected a bag or a pair"),
        ("s td 2 3 4; b 1 1 2 3; b 2 1 3 4; 1 x", "line 4: expected"),
        ("s td 0 0 4", "vertex 1 is in no bag"),
        ("s td 1 3 4; b 1 1 2 3", "vertex 4 is in no bag"),
        ("s td 2 3 4; b 1 1 2 3; b 2 3 4; 1 2", "no bag holds the edge 4 -> 1"),
        ("s td 2 3 4; b 1 1 2 3; b 2 1 3 4", "hold vertex 1 are not connected"),
        ("s td 3 3 4; b 1 1 2 3; b 2 1; b 3 1 3 4; 1 2; 2 3", "hold vertex 3 are not connected"),
        ("s td 3 3 4; b 1 1 2 3; b 2 1 3; b 3 1 3 4; 1 2; 2 3; 3 1", "form a cycle"),
        ("s td 2 3 4; b 1 1 2 3; b 2 1 3 4; 1 2; 2 2", "form a cycle"),
    ],
)
def test_faults_are_named(tmp_path, text, message):
    (path := tmp_path / "bad.td").write_text(text.replace("; ", "\n"))
    with pytest.raises(InputError, match=message) as caught:
        reachdiam.diameter(SQUARE, method="treewidth", decomposition=path)
    assert caught.value.file == str(path)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="cannot read the file"):
        reachdiam.hopset(SQUARE, decomposition=tmp_path / "none.td")
