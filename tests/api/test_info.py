"""`info`, as a function and as a command."""

import json

import networkx as nx
import pytest

from reachdiam import Graph, info
from tests.oracle import SHAPES, random_graph


@pytest.mark.parametrize("shape", SHAPES)
def test_the_facts_agree_with_networkx(shape):
    for seed in range(30):
        graph = random_graph(seed, None, shape)
        other = nx.MultiDiGraph(list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)))
        other.add_nodes_from(range(graph.vertices))
        weak = [len(part) for part in nx.weakly_connected_components(other)]
        strong = [len(part) for part in nx.strongly_connected_components(other)]
        facts = info(graph)
        assert (facts.vertices, facts.edges) == (len(other), other.number_of_edges())
        assert (facts.weak_components, facts.largest_weak_component) == (len(weak), max(weak))
        assert (facts.strong_components, facts.largest_strong_component) == (len(strong), max(strong))
        assert (facts.loops, facts.dag) == (nx.number_of_selfloops(other), max(strong) == 1)
        assert (facts.weighted, facts.width, facts.treewidth_upper) == (graph.weighted, None, None)


def test_an_empty_graph():
    facts = info(Graph.from_edges([], []), width=True, treewidth=True)
    assert (facts.weak_components, facts.largest_strong_component, facts.width, facts.dag) == (0, 0, 0, True)


def test_an_undirected_loop_counts_once():
    facts = info([(1, 2), (2, 2)], undirected=True)
    assert (facts.edges, facts.loops, facts.dag) == (2, 1, False)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "graph.csv"
    path.write_text("source,target\na,b\nb,c\nc,a\nc,d\nc,e\nx,x\n")
    return path


def test_json_has_the_widths_on_request(cli, file):
    plain = json.loads(cli("info", file, "--json")[1])
    full = json.loads(cli("info", file, "--json", "--width", "--treewidth")[1])
    assert plain == info(file).to_dict()
    assert (plain["vertices"], plain["loops"], plain["weak_components"], plain["dag"]) == (6, 1, 2, False)
    assert full.keys() - plain.keys() == {"width", "treewidth_upper"}
    assert (full["width"], full["treewidth_upper"]) == (3, 2)


def test_the_text_says_whose_width_it_is_and_how_the_file_was_read(cli, file):
    status, out, _ = cli("info", file, "--width")
    assert status == 0
    assert "3 (of the condensation" in out and "4, the largest with 3 vertices" in out
    assert "source -> target" in out
