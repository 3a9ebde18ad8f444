import networkx as nx
import pytest

from reachdiam import Graph, components, read
from reachdiam.metrics import components as module
from reachdiam.search.parts import largest_component
from tests.oracle import adjacency, all_distances, close, random_graph


def parts_of(graph, strong):
    find = nx.strongly_connected_components if strong else nx.weakly_connected_components
    lists = {v: list(heads) for v, heads in adjacency(graph).items()}
    return sorted(find(nx.DiGraph(lists)), key=lambda part: (-len(part), min(part)))


def listed_edges(graph, part):
    ends = zip(graph.named(graph.tails[: graph.edges]), graph.named(graph.heads[: graph.edges]), strict=True)
    return sum(u in part and v in part for u, v in ends)


def some_graphs():
    for seed in range(24):
        graph = random_graph(seed)
        yield graph.two_way(slice(0, None, 1 + seed % 8)) if seed % 4 == 0 else graph


@pytest.mark.parametrize("strong", [False, True])
@pytest.mark.parametrize("worth_a_solve", [0, 40, 10**6])
def test_every_row_matches_brute_force(monkeypatch, strong, worth_a_solve):
    monkeypatch.setattr(module, "_WORTH_A_SOLVE", worth_a_solve)
    for graph in some_graphs():
        table, rows = all_distances(graph), components(graph, strong=strong).components
        for position, (row, part) in enumerate(zip(rows, parts_of(graph, strong), strict=True)):
            diameter = max(d for u in part for v, d in table[u].items() if v in part)
            assert row[:4] == (position, len(part), listed_edges(graph, part), close(diameter))
            assert {row.source, row.target} <= part
            assert table[row.source][row.target] == close(diameter)


@pytest.mark.parametrize("strong", [False, True])
def test_the_largest_component_keeps_its_labels_weights_and_edges(strong):
    for graph in some_graphs():
        part, kept = parts_of(graph, strong)[0], largest_component(graph, strong)
        arcs = adjacency(graph)
        assert adjacency(kept) == {u: {v: arcs[u][v] for v in arcs[u] if v in part} for u in part}
        assert (kept.edges, kept.origin) == (listed_edges(graph, part), graph.origin)


@pytest.mark.parametrize("strong", [False, True])
def test_no_vertices(strong):
    empty = Graph.from_edges([], [])
    assert components(empty, strong=strong).components == ()
    assert largest_component(empty, strong).vertices == 0


def test_the_table_in_all_its_forms(tmp_path):
    graph = read([("x", "y", 0.5), ("a", "b", 1.0), ("b", "c", 1.5)], True)
    result = components(graph, output=tmp_path / "parts.csv")
    assert (tmp_path / "parts.csv").read_text().splitlines() == [
        "component,vertices,edges,diameter,source,target",
        "0,3,2,2.5,a,c",
        "1,2,1,0.5,x,y",
    ]
    assert result.to_dict()["components"] == result.to_polars().to_dicts() == result.to_pandas().to_dict("records")
    assert repr(result) == "<Components: 2 weak components, the largest diameter 2.5>"
