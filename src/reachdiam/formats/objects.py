"""Graphs held in Python objects. The libraries that made them are never imported here."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set, Sized
from numbers import Number, Real
from typing import Any

import numpy as np

from reachdiam.core.labels import as_column
from reachdiam.formats.arrays import from_array, from_sparse, is_matrix
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.tables.names import MOST_COLUMNS, named_ends
from reachdiam.graph import Graph


def from_object(graph: Any, reading: Reading) -> Graph:
    """The graph of any object that `reachdiam.read` takes, other than a file or a `Graph`."""
    kinds = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(graph).__mro__}
    for (library, name), adapter in _ADAPTERS.items():
        if (library, name) in kinds:
            reading.details.setdefault("format", f"{library} {type(graph).__name__}")
            return adapter(graph, reading)
    reading.details["format"] = type(graph).__name__
    if isinstance(graph, Mapping):
        return _from_mapping(graph, reading)
    if hasattr(graph, "__arrow_c_stream__"):
        return _from_arrow(graph, reading)
    if hasattr(graph, "edge_index") and hasattr(graph, "num_nodes"):
        return _from_geometric(graph, reading)
    if hasattr(graph, "__array__") and getattr(graph, "ndim", None) == 2:
        return from_array(graph, reading)
    if not isinstance(graph, Iterable) or isinstance(graph, bytes | bytearray):
        raise reading.error(f"cannot read a graph from {type(graph).__name__}; pass a path, edges or a graph")
    reading.details["format"] = "edges"
    return _from_rows(graph if isinstance(graph, Sequence) else list(graph), reading)


def _from_rows(rows: Sequence[Any], reading: Reading) -> Graph:
    """Edges, records with named ends, or the rows of an array."""
    if rows and all(isinstance(row, Mapping) for row in rows):
        from reachdiam.formats.tables.records import as_columns

        return _from_columns(as_columns(rows), reading)
    if rows and isinstance(rows[0], list | np.ndarray) and (len(rows[0]) >= len(rows) or reading.wants_matrix):
        is_grid = all(isinstance(row, list | np.ndarray) and len(row) == len(rows[0]) for row in rows)
        if is_grid and all(isinstance(cell, Real | np.bool_) for row in rows for cell in row):
            array = np.array(rows)
            if array.shape[1] > 3 or is_matrix(array) or reading.wants_matrix:
                return from_array(array, reading)
    if rows and reading.options.keys() & {"source", "target"} and all(isinstance(row, Sequence) for row in rows):
        headings = getattr(rows[0], "_fields", range(len(rows[0])))
        if all(len(row) == len(headings) for row in rows):
            return _from_columns(dict(zip(headings, zip(*rows, strict=True), strict=True)), reading)
    return _from_pairs(rows, reading)


def _from_columns(columns: Mapping[Any, Any], reading: Reading) -> Graph:
    from reachdiam.formats.tables.frames import from_lists

    return from_lists(columns, reading)


def _from_pandas(table: Any, reading: Reading) -> Graph:
    from reachdiam.formats.tables.pandas_frames import from_pandas

    return from_pandas(table, reading)


def _from_series(series: Any, reading: Reading) -> Graph:
    """A series of edges, or one whose index holds an end or both."""
    if len(series) == 0 or (
        series.index.nlevels == 1 and isinstance(series.iloc[0], tuple | list) and series.index.dtype.kind == "i"
    ):
        return _from_pairs(series, reading)
    return _from_pandas(
        series.to_frame("value" if series.name is None and series.index.nlevels > 1 else series.name or "target"),
        reading,
    )


def _from_polars(table: Any, reading: Reading) -> Graph:
    from reachdiam.formats.tables.frames import from_polars

    return from_polars(table, reading)


def _from_arrow(table: Any, reading: Reading) -> Graph:
    """A PyArrow table or batch, or any other library's that can pass as one, such as DuckDB's."""
    import polars as pl

    try:
        frame = pl.DataFrame(table)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, TypeError, ValueError) as error:
        raise reading.error(f"cannot read a table from this {type(table).__name__}: {error}") from None
    return _from_polars(frame, reading)


def _from_geometric(data: Any, reading: Reading) -> Graph:
    """PyTorch Geometric's `Data`."""
    sources, targets = np.asarray(data.edge_index)
    values = getattr(data, "edge_weight", None)
    weights = np.asarray(values) if reading.use_values(present=values is not None) else None
    return reading.directed(Graph.from_edges(sources, targets, weights, vertices=np.arange(data.num_nodes)), False)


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
    """Columns under the names of the ends, or adjacency lists: `{u: [v]}`, `{u: [(v, w)]}` or `{u: {v: w}}`."""
    for vertex, targets in lists.items():
        if not isinstance(targets, Iterable) or isinstance(targets, str | bytes):
            raise reading.error(f"{shown(vertex)} must map to its neighbours, not to {shown(targets)}")
    if _are_columns(lists, reading):
        return _from_columns(lists, reading)
    if lists.keys() & {"nodes", "sources"} and lists.keys() & {"links", "edges", "targets"}:
        raise reading.error("a dictionary is read as adjacency lists; pass columns to Graph.from_edges instead")
    edges = [(u, v, ends[v] if isinstance(ends, Mapping) else None) for u, ends in lists.items() for v in ends]
    if _have_weights(edges, lists, reading):
        edges = [(u, *end) for u, end, _ in edges]
    elif "Multi" in type(lists).__name__:  # NetworkX's view has a further level, of parallel edges.
        edges = [(u, v, data) for u, v, parallel in edges for data in parallel.values()]  # type: ignore[union-attr]
    return _from_pairs(edges, reading, vertices=list(lists))


def _are_columns(lists: Mapping[Any, Any], reading: Reading) -> bool:
    """Whether the keys name columns of one length. Vertices called so would be among the values too."""
    if len(lists) > MOST_COLUMNS or not all(isinstance(key, str) for key in lists):
        return False
    if not (reading.options.keys() & {"source", "target"} or named_ends(list(lists))):
        return False
    if any(isinstance(cells, Mapping | Set) or not isinstance(cells, Sized) for cells in lists.values()):
        return False
    is_key = (isinstance(cell, str) and cell in lists for cells in lists.values() for cell in cells)
    return len(set(map(len, lists.values()))) == 1 and (
        bool(reading.options.keys() & {"source", "target"}) or not any(is_key)
    )


def _have_weights(edges: Sequence[tuple[Any, Any, Any]], lists: Mapping[Any, Any], reading: Reading) -> bool:
    """Whether each neighbour is a pair of a vertex and a weight, rather than a label that is a pair."""
    if not edges or not all(
        isinstance(end, tuple | list) and len(end) == 2 and value is None for _, end, value in edges
    ):
        return False
    if not all(isinstance(end[1], Number | Mapping) for _, end, _ in edges):
        return False
    if any(isinstance(end, tuple) and not isinstance(end[1], Mapping) and end in lists for _, end, _ in edges):
        return False
    return (
        bool(reading.weight)
        or any(isinstance(end[0], Hashable) and end[0] in lists for _, end, _ in edges)
        or not any(isinstance(key, tuple) for key in lists)
    )


def _from_networkx(graph: Any, reading: Reading) -> Graph:
    return _from_pairs(graph.edges(data=True), reading, list(graph), not graph.is_directed())


def _from_edge_view(view: Any, reading: Reading) -> Graph:
    """NetworkX's `G.edges` or `G.edges(...)`. The class's name says if the graph is directed."""
    undirected = not type(view).__name__.startswith(("Out", "In"))
    if callable(view):
        view = view(data=True)
    has_keys = getattr(view, "keys", False) is True
    return _from_pairs(((*edge[:2], *edge[3:]) for edge in view) if has_keys else view, reading, (), undirected)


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


# Of several that fit an object the first is taken: some sparse matrices are dictionaries too.
_ADAPTERS: dict[tuple[str, str], Callable[[Any, Reading], Graph]] = {
    ("scipy", "sparray"): from_sparse,
    ("scipy", "spmatrix"): from_sparse,
    ("builtins", "dict"): _from_mapping,
    ("igraph", "Graph"): _from_igraph,
    ("networkx", "Graph"): _from_networkx,
    ("networkx", "OutEdgeView"): _from_edge_view,
    ("networkx", "OutEdgeDataView"): _from_edge_view,
    ("numpy", "ndarray"): from_array,
    ("pandas", "DataFrame"): _from_pandas,
    ("pandas", "Series"): _from_series,
    ("polars", "DataFrame"): _from_polars,
    ("polars", "LazyFrame"): _from_polars,
    ("rustworkx", "PyDiGraph"): _from_rustworkx,
    ("rustworkx", "PyGraph"): _from_rustworkx,
}
