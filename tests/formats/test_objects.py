import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx
import scipy.sparse

from reachdiam import Graph, InputError, read
from tests.formats.arcs import arcs, notes

EDGES = [(0, 1, 2.5), (1, 2, 0.0)]
COLUMNS = {"km": [2.5, 0.0], "To": [1, 2], "From": [0, 1]}
MATRIX = scipy.sparse.coo_array(([2.5, 0.0], ([0, 1], [1, 2])), shape=(3, 3))


def rustworkx_graph(kind, edges):
    (graph := kind()).extend_from_weighted_edge_list(edges)
    return graph


@pytest.mark.parametrize(
    "graph",
    [
        EDGES,
        np.array(EDGES),
        [(u, v, {"weight": w}) for u, v, w in EDGES],
        {0: {1: 2.5}, 1: {2: 0.0}},
        MATRIX,
        MATRIX.tocsc(),
        scipy.sparse.csr_matrix(MATRIX),
        pd.DataFrame(COLUMNS),
        pd.DataFrame(EDGES),
        pl.DataFrame(COLUMNS),
        pl.LazyFrame(COLUMNS),
        igraph.Graph([edge[:2] for edge in EDGES], directed=True, edge_attrs={"km": COLUMNS["km"]}),
        rustworkx_graph(rustworkx.PyDiGraph, EDGES),
    ],
    ids=lambda graph: type(graph).__name__,
)
def test_weights_count_only_when_asked_for(graph):
    assert arcs(read(graph, weight=True)) == arcs(read(graph, weighted=True)) == set(EDGES)
    assert arcs(hops := read(graph)) == {(0, 1), (1, 2)}
    assert hops.labels.dtype == np.int64
    assert "--weighted" in notes(hops)
    assert arcs(read(graph, reverse=True)) == {(1, 0), (2, 1)}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx(kind):
    (original := kind()).add_weighted_edges_from([((0, 0), "b", 1), ((0, 0), "b", 2)], "km")
    original.add_node("alone")
    graph = read(original, weight="km")
    assert (graph.vertices, graph.edges) == (3, original.size())
    assert arcs(graph) == set(original.to_directed().edges(data="km"))


def test_undirected_graphs_keep_names_and_isolated_vertices():
    named = read(igraph.Graph(3, [(0, 1)], vertex_attrs={"name": ["a", "b", "c"]}))
    assert (arcs(named), named.vertices, named.edges) == ({("a", "b"), ("b", "a")}, 3, 1)
    (holed := rustworkx_graph(rustworkx.PyGraph, [(0, 1, None), (2, 3, None)])).remove_node(1)
    assert (arcs(read(holed)), read(holed).labels.tolist()) == ({(2, 3), (3, 2)}, [0, 2, 3])


def test_tables_keep_their_labels():
    columns = {"a": ["7", "007"], "b": ["007", "x"], "Type": ["Directed", "Undirected"]}
    categories = pl.DataFrame(columns).cast(pl.Categorical)
    for table in (pd.DataFrame(columns), pd.DataFrame(columns, dtype="category"), categories):
        assert arcs(read(table)) == {("7", "007"), ("007", "x"), ("x", "007")}
    assert arcs(read(pd.DataFrame({"u": [(0, 1)], "v": [5]}))) == {((0, 1), 5)}


def test_a_graph_passes_through():
    graph = Graph.from_edges([0], [1], [5])
    assert read(graph) is read(graph, weight=True) is graph
    assert arcs(read(graph, weight=False, undirected=True)) == {(0, 1), (1, 0)}


@pytest.mark.parametrize(
    "nothing", [[], iter(()), np.empty((0, 2)), nx.DiGraph(), igraph.Graph(), pl.DataFrame(COLUMNS).clear()]
)
def test_no_edges(nothing):
    assert repr(read(nothing, weight=True)) == "<Graph: 0 vertices, 0 edges, weighted>"


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (7, "cannot read a graph from int"),
        (["ab"], "edge 1 must be"),
        ([(1, 2)], "weights are missing"),
        ([(1, 2, 3), (2, 3)], "edge 2 -> 3: the weight is missing"),
        (np.zeros((5, 4)), "shape"),
        (scipy.sparse.csr_array((2, 3)), "square"),
        (nx.DiGraph([(1, 2, {"weight": 1}), (2, 3)]), "edge 2 -> 3: the weight is missing"),
        (pl.DataFrame({"u": [1], "v": [2], "w": [-1]}), "row 1: edge 1 -> 2: the weight -1 is negative"),
        (Graph.from_edges([0], [1]), "no weights"),
    ],
)
def test_errors(graph, message):
    with pytest.raises(InputError, match=message):
        read(graph, weight=True)


def test_an_unknown_keyword():
    with pytest.raises(TypeError, match="wieght"):
        read(EDGES, wieght=True)
