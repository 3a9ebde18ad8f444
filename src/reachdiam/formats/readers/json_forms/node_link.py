"""A list of nodes and a list of edges: NetworkX, D3, vis.js, Cytoscape, graphology, Graphlib and JSON Graph."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from reachdiam.core.memory import require_memory
from reachdiam.formats.limits import check_size
from reachdiam.formats.readers.collector import Collector
from reachdiam.formats.readers.json_forms import maps, tables, trees
from reachdiam.formats.readers.json_forms.edge_records import Edges, from_items, require_ends
from reachdiam.formats.readers.json_forms.values import (
    ID_KEYS,
    MOST_CANDIDATES,
    NAME_KEYS,
    Record,
    as_ids,
    column,
    flat,
    is_list_of,
    keys_of,
    kinds,
    text,
)
from reachdiam.formats.reading import Reading, listed, shown
from reachdiam.formats.tables.names import named_ends, usual_ends
from reachdiam.formats.tables.spellings import unified
from reachdiam.graph import Graph

NODE_LISTS = ("nodes", "vertices", "nodedataarray")
_EDGE_LISTS = ("links", "edges", "arcs", "relationships", "connections", "linkdataarray")
_ROW_LISTS = ("adjacency", "matrix", "adjacency_matrix")  # These have one row for each node.
_WITHOUT_EDGES = {*NODE_LISTS, "directed", "id", "type", "label", "metadata", "hyperedges"}  # As in JSON Graph.
_BYTES_A_NODE = 400
_ELEMENT_KINDS = {"node": "nodes", "nodes": "nodes", "edge": "edges", "edges": "edges", "relationship": "edges"}


def fits(document: Record) -> bool:
    """Whether an object holds lists of nodes and edges, and is not a map with a vertex that is called so."""
    top = {key.lower(): value for key, value in document.items()}
    nodes = _node_list(top)
    lists = [top[key] for key in _EDGE_LISTS if key in top]
    if any(is_list_of(edges, dict, list) for edges in lists) or is_list_of(nodes, dict):
        return True
    if (nodes is None or len(top) > 2) and maps.is_closed(document):
        return False
    if nodes is None:
        return [] in lists
    return isinstance(nodes, dict | list) and (_edge_key(top) is not None or set(top) <= _WITHOUT_EDGES)


def from_elements(items: list[Record]) -> Record | None:
    """The nodes and the edges of one list that mixes them, as Cytoscape's and Neo4j's do. None for other lists."""
    groups: list[str | None]
    for key in ("group", "type"):
        groups = [_ELEMENT_KINDS.get(str(item.get(key))) for item in items] if key in items[0] else [None]
        if None not in groups and "nodes" in groups:
            break
    else:
        if not all(isinstance(item.get("data"), dict) for item in items):
            return None
        groups = ["edges" if item["data"].keys() & {"source", "target"} else "nodes" for item in items]
        if len(set(groups)) < 2:
            return None
    return {kind: [item for item, at in zip(items, groups, strict=True) if at == kind] for kind in ("nodes", "edges")}


def stated_direction(document: Record) -> bool | None:
    """Whether a graph says that it is undirected, or None if it says nothing."""
    options, about = (document[key] if isinstance(document.get(key), dict) else {} for key in ("options", "graph"))
    for stated in (document.get("directed"), options.get("directed"), options.get("type"), about.get("directed")):
        if stated is not None:
            return str(stated).lower() in ("false", "0", "undirected")
    return True if document.get("undirected") is True or document.get("type") == "undirected" else None


def read(document: Record, reading: Reading) -> Graph:
    """The graph of an object that `fits`."""
    top = {key.lower(): value for key, value in document.items()}
    if top.get("hyperedges"):
        raise reading.error("hyperedges cannot be read: only plain nodes and edges can")
    nodes = _nodes(_node_list(top) or [], reading)
    undirected, key = stated_direction(top), _edge_key(top)
    if key is None and trees.fits(nodes, reading):
        return trees.read(nodes, reading, bool(undirected))
    if key is None and any(
        name.startswith("parent") or list in kinds(column(nodes, name)) for name in keys_of(nodes)[:MOST_CANDIDATES]
    ):
        return tables.from_records(nodes, reading, bool(undirected))
    if key is None and (others := [k for k, value in top.items() if value and isinstance(value, list)])[1:]:
        raise reading.error(f"expected a node-link graph with 'links' or 'edges', found the lists {listed(others)}")
    found = Edges([], [], []) if key is None else _edges(key, top[key], nodes, reading)
    if not nodes and tables.has_gaps(found) and found.end_keys:
        return tables.from_records(found.attributes, reading, bool(undirected))
    require_ends(found, reading)
    if (
        list in kinds(found.targets)
        and list not in kinds(_stated_ids(nodes))
        and (nodes or "targets" in found.end_keys)
    ):
        found = found.spread()
    edges = Collector(reading)
    by_name = _declare(edges, nodes, found)
    if not found.add_to(edges, by_type=undirected is None) and undirected is None:
        reading.assume_directed()
    edges.check_declared(strict=True)
    graph = edges.graph(bool(undirected), keep_ids=not by_name)
    return graph if nodes else unified(graph, reading)


def _node_list(top: Record) -> Any:
    keys = NODE_LISTS if top.keys().isdisjoint(_ROW_LISTS) else (*NODE_LISTS, "labels", "names")
    return next((top[key] for key in keys if key in top), None)


def _edge_key(top: Record) -> str | None:
    """A usual key for the edges, or else the one other list whose objects have ends."""
    usual = [key for key in _EDGE_LISTS + _ROW_LISTS if key in top]
    if usual:
        return max(usual, key=lambda key: bool(top[key]))
    lists = (key for key, value in top.items() if key not in NODE_LISTS and is_list_of(value, dict))
    others = [key for key in lists if named_ends(list(top[key][0]))]
    return others[0] if len(others) == 1 else None


def _nodes(nodes: Any, reading: Reading) -> list[Record]:
    if isinstance(nodes, dict):
        return flat([(node if isinstance(node, dict) else {}) | {"id": name} for name, node in nodes.items()])
    if type(nodes) is int and nodes >= 0:  # A count.
        check_size(reading, nodes, 0)
        require_memory(nodes * _BYTES_A_NODE, f"a graph of {nodes:,} vertices", file=reading.file)
        return [{}] * nodes
    if not isinstance(nodes, list):
        raise reading.error(f"'nodes' must be a list, not {shown(nodes)}")
    # NetworkX lists a node with its attributes as a pair.
    pairs = is_list_of(nodes, list) and all(len(node) == 2 and isinstance(node[1], dict) for node in nodes)
    return flat(
        [node[1] | {"id": node[0]} if pairs else node if type(node) is dict else {"id": node} for node in nodes]
    )


def _edges(key: str, listing: Any, nodes: list[Record], reading: Reading) -> Edges:
    if isinstance(listing, dict):
        items = list(listing.values())
        if is_list_of(items, dict) and usual_ends(list(flat(items[:1])[0])):
            return from_items(items, reading)
        if (records := tables.as_records(listing, reading)) is not None:
            return from_items(records, reading)
        if (found := maps.neighbours(list(listing), items)) is not None:
            return found
    if not isinstance(listing, list):
        raise reading.error(f"{key!r} must be a list, not {shown(listing)}")
    if key not in _ROW_LISTS:
        return from_items(listing, reading, _stated_ids(nodes))
    if len(listing) != len(nodes) or kinds(listing) - {list}:
        raise reading.error(f"{key!r} must hold one list for each node")
    ids = _stated_ids(nodes)
    if tables.is_square(listing) and (key != "adjacency" or reading.wants_matrix or _lists_no_neighbours(listing, ids)):
        return tables.matrix_edges(ids, ids, listing)
    if (found := maps.neighbours(ids, listing)) is None:
        raise reading.error(f"the rows of {key!r} are neither lists of neighbours nor a square matrix")
    return found


def _lists_no_neighbours(rows: list[list[Any]], ids: list[Any]) -> bool:
    """As lists of neighbours, the rows of a square would each name every vertex once."""
    return any(set(row) != set(rows[0]) or len(set(row)) < len(ids) for row in rows) or ids != sorted(rows[0])


def _stated_ids(nodes: list[Record]) -> list[Any]:
    """Each node's id, or else its position."""
    ids = column(nodes, "id")
    if None in ids:
        return [next((node[key] for key in ID_KEYS if key in node), at) for at, node in enumerate(nodes)]
    return ids


def _declare(edges: Collector, nodes: list[Record], found: Edges) -> bool:
    """Add the nodes under the ids by which the edges know them. Says whether they are to go by their names."""
    if not nodes:
        return False
    keys, stated = keys_of(nodes)[:MOST_CANDIDATES], as_ids(_stated_ids(nodes))
    distinct = _distinct_ends(found)
    ends, are_numbers = set(as_ids(distinct)), kinds(distinct) <= {int, float}
    has_ids = any(None not in column(nodes, key) for key in ("id", "key"))
    # Numbers can fit any key by chance, so for them only a key that is called an id outranks the positions.
    id_keys = [key for key in keys if key.lower().endswith("id") or key in ("v", "node")]
    ids = stated if has_ids and ends.issubset(stated) else _covering(nodes, id_keys, ends)
    ids = ids or (None if are_numbers else _covering(nodes, [*NAME_KEYS, *keys], ends))
    positions = list(map(str, range(len(nodes) + 1)))
    by_position = ids is None and (are_numbers or not has_ids) and ends.issubset(positions[:-1])
    if by_position:
        ids = positions[:-1]
        if has_ids and int in kinds(column(nodes, "id")):
            edges.reading.note("the edges do not fit the nodes' ids, and were read as positions in the list of nodes")
    ids = ids or _covering(nodes, keys, ends)
    if ids is None and not has_ids and ends.issubset(positions[1:]):
        ids, by_position = positions[1:], True
        edges.reading.note("the edges were read as positions in the list of nodes, counted from 1")
    edges.declare_all(ids := ids or stated)
    if by_position and not set(keys).isdisjoint(ID_KEYS):
        edges.name_all(ids, stated)
        return True
    if name := next((key for key in NAME_KEYS if key in keys), None):
        edges.name_all(ids, [text(value) if isinstance(value, str) else None for value in column(nodes, name)])
    return False


def _distinct_ends(found: Edges) -> Collection[Any]:
    try:
        return {*found.sources, *found.targets}
    except TypeError:  # Lists, such as the coordinates in a grid.
        return found.sources + found.targets


def _covering(nodes: list[Record], keys: list[str], ends: set[str]) -> list[str] | None:
    """The values under the first of these keys that tells all nodes apart and names every end."""
    for key in keys:
        if None not in (values := column(nodes, key)):
            distinct = set(ids := as_ids(values))
            if len(distinct) == len(ids) and ends <= distinct:
                return ids
    return None
