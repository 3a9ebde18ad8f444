"""Graphs held in Python objects. The libraries that made them are never imported here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np

from reachdiam.core.labels import as_column, whole_numbers
from reachdiam.formats.limits import check_size
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.tables.frames import from_pandas, from_polars
from reachdiam.graph import Graph


def from_object(graph: Any, reading: Reading) -> Graph:
    """The graph of any object that `reachdiam.read` takes, other than a file or a `Graph`."""
    for kind in type(graph).__mro__:
        library = kind.__module__.partition(".")[0]
        if adapter := _ADAPTERS.get((library, kind.__name__)):
            reading.details["format"] = f"{library} {type(graph).__name__}"
            return adapter(graph, reading)
    if not isinstance(graph, Iterable) or isinstance(graph, bytes | bytearray):
        raise reading.error(f"cannot read a graph from {type(graph).__name__}; pass a path, edges or a graph")
    reading.details["format"] = "edges"
    return _from_pairs(graph, reading)


def _attribute_values(attributes: Sequence[Any], reading: Reading) -> list[Any] | None:
    """The weights, given for each edge a mapping of attributes, a bare value or None."""
    if not attributes:
        return [] if reading.weight else None
    if not any(isinstance(item, Mapping) for item in attributes):
        present = any(isinstance(item, Number) or (reading.weight and item is not None) for item in attributes)
        return list(attributes) if reading.use_values(present) else None
    keys: dict[str, Any] = {}
    numeric: dict[str, None] = {}
    for item in attributes if reading.weight else attributes[:1000]:
        for key, value in item.items() if isinstance(item, Mapping) else ():
            keys[str(key)] = key
            if isinstance(value, Number) and not isinstance(value, bool):
                numeric[str(key)] = None
    if (name := reading.choose_weight(list(keys), list(numeric), "edge attribute")) is None:
        return None
    return [item.get(keys[name]) if isinstance(item, Mapping) else item for item in attributes]


def _from_pairs(
    edges: Iterable[Any], reading: Reading, vertices: Iterable[Any] = (), undirected: bool = False
) -> Graph:
    sources, targets, attributes = [], [], []
    for position, edge in enumerate(edges, 1):
        if not isinstance(edge, Sequence | np.ndarray) or isinstance(edge, str | bytes) or len(edge) not in (2, 3):
            raise reading.error(f"edge {position} must be (u, v) or (u, v, weight), not {shown(edge)}")
        sources.append(edge[0])
        targets.append(edge[1])
        attributes.append(edge[2] if len(edge) == 3 else None)
    weights = _attribute_values(attributes, reading)
    return reading.directed(Graph.from_edges(sources, targets, weights, vertices=vertices), undirected)


def _from_mapping(lists: Mapping[Any, Any], reading: Reading) -> Graph:
    """A dictionary of adjacency lists: `{u: [v, ...]}` or `{u: {v: weight}}`."""
    for vertex, targets in lists.items():
        if not isinstance(targets, Iterable) or isinstance(targets, str | bytes):
            raise reading.error(f"{shown(vertex)} must map to its neighbours, not to {shown(targets)}")
    if lists.keys() & {"nodes", "source", "sources"} and lists.keys() & {
        "links",
        "edges",
        "target",
        "targets",
    }:
        raise reading.error("a dictionary is read as adjacency lists; pass columns to Graph.from_edges instead")
    edges = ((u, v, ends[v] if isinstance(ends, Mapping) else None) for u, ends in lists.items() for v in ends)
    return _from_pairs(edges, reading, vertices=list(lists))


def _from_array(array: Any, reading: Reading) -> Graph:
    array = np.asarray(array)
    if array.size == 0 or array.dtype.names:
        return _from_pairs(array.tolist() if array.size else [], reading)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        advice = "for an adjacency matrix pass scipy.sparse.csr_array(matrix)"
        raise reading.error(f"an array of edges has the shape (m, 2) or (m, 3), not {array.shape}; {advice}")
    ends = whole_numbers(array[:, :2])
    weights = array[:, 2] if reading.use_values(present=array.shape[1] == 3) else None
    return reading.directed(Graph.from_edges(ends[:, 0], ends[:, 1], weights), False)


def _from_networkx(graph: Any, reading: Reading) -> Graph:
    return _from_pairs(graph.edges(data=True), reading, list(graph), not graph.is_directed())


def _from_igraph(graph: Any, reading: Reading) -> Graph:
    ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    weights: list[Any] | None = [] if reading.weight else None
    if len(ends):
        names = graph.es.attributes()
        numeric = [name for name in names if isinstance(graph.es[0][name], Number)]
        name = reading.choose_weight(names, numeric, "edge attribute")
        weights = None if name is None else graph.es[name]
    labels = graph.vs["name"] if "name" in graph.vs.attributes() else []
    if None in labels or len(set(map(repr, labels))) != graph.vcount():
        labels = np.arange(graph.vcount())
    ends = as_column(labels)[ends]
    result = Graph.from_edges(ends[:, 0], ends[:, 1], weights, vertices=labels)
    return reading.directed(result, not graph.is_directed())


def _from_rustworkx(graph: Any, reading: Reading) -> Graph:
    """Labels are node indices, as in rustworkx's own algorithms."""
    undirected = not hasattr(graph, "in_degree")
    return _from_pairs(graph.weighted_edge_list(), reading, list(graph.node_indices()), undirected)


def _from_sparse(matrix: Any, reading: Reading) -> Graph:
    """Every stored entry is an edge, an explicit zero too. Repeated entries add up, as they do in SciPy."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise reading.error(f"a graph's matrix must be square, not of the shape {matrix.shape}")
    check_size(reading, matrix.shape[0], matrix.nnz)
    entries = matrix.tocoo(copy=True)
    if not entries.has_canonical_format:
        entries = entries.tocsr().tocoo()
    weights = entries.data if reading.use_values(present=True) else None
    graph = Graph.from_edges(entries.row, entries.col, weights, vertices=np.arange(matrix.shape[0]))
    return reading.directed(graph, False)


_ADAPTERS: dict[tuple[str, str], Callable[[Any, Reading], Graph]] = {
    ("builtins", "dict"): _from_mapping,
    ("igraph", "Graph"): _from_igraph,
    ("networkx", "Graph"): _from_networkx,
    ("numpy", "ndarray"): _from_array,
    ("pandas", "DataFrame"): from_pandas,
    ("polars", "DataFrame"): from_polars,
    ("polars", "LazyFrame"): from_polars,
    ("rustworkx", "PyDiGraph"): _from_rustworkx,
    ("rustworkx", "PyGraph"): _from_rustworkx,
    ("scipy", "sparray"): _from_sparse,
    ("scipy", "spmatrix"): _from_sparse,
}
