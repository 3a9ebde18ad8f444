"""JSON: node-link documents (NetworkX, D3, Cytoscape, graphology, JSON Graph), tables and adjacency lists."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from reachdiam.formats.readers.collector import Collector
from reachdiam.formats.reading import Reading, listed, position_of, shown
from reachdiam.formats.streams.source import Source
from reachdiam.formats.tables.names import loose_ends, usual_ends
from reachdiam.graph import Graph

_EDGE_LISTS = ("links", "edges", "adjacency")
_WRAPPERS = ("graph", "elements")


def read(source: Source) -> Graph:
    """The graph of a JSON document, or of JSON Lines with an edge on each."""
    reading, edges = source.reading, Collector(source.reading)
    document = _graph_object(_parse(source.text(cost=20), reading), reading)
    nodes = _nodes(document.get("nodes", []), reading)
    ids = [_text(node.get("id", node.get("key", node.get("name", at)))) for at, node in enumerate(nodes)]
    links = list(_links(document, ids, reading))
    if _links_by_position(nodes, ids, [end for link in links for end in link[:2]]):
        edges.names.update((str(at), name) for at, name in enumerate(ids))
        ids = list(edges.names)
    for name in ids:
        edges.declare(name, None)
    for tail, head, values in links:
        texts = {key: _text(value) for key, value in values.items() if value is not None}
        undirected = values.get("directed") is False or values.get("undirected") is True
        edges.edge(_text(tail), _text(head), texts, undirected or None, None)
    edges.check_declared(strict=True)
    return edges.graph(_is_undirected(document, reading))


def _parse(text: str, reading: Reading) -> Any:
    decoder, text = json.JSONDecoder(), text.rstrip()
    documents: list[Any] = []
    position = len(text) - len(text.lstrip())
    try:
        while not documents or position < len(text):
            document, position = decoder.raw_decode(text, position)
            documents.append(document)
            while text[position : position + 1].isspace():
                position += 1
    except json.JSONDecodeError as error:
        raise reading.error(f"the JSON is malformed or truncated: {error.msg}", error.lineno) from None
    except RecursionError:
        raise reading.error("the JSON's nesting is deeper than Python's limit") from None
    except ValueError:
        raise reading.error("the JSON holds a number with too many digits") from None
    return documents if len(documents) > 1 else documents[0]


def _graph_object(document: Any, reading: Reading) -> dict[str, Any]:
    """The object that holds the lists of nodes and edges."""
    if isinstance(document, list):
        return {"edges": document}
    if not isinstance(document, dict):
        raise reading.error(f"expected a node-link graph, found {shown(document)}")
    top = {key.lower(): value for key, value in document.items()}
    if any(key in top for key in _EDGE_LISTS):
        return top
    for inner in map(top.get, _WRAPPERS):
        if isinstance(inner, dict) and inner.keys() & {"nodes", *_EDGE_LISTS}:
            return {"edges": [], **top, **inner}
    if (rows := _table_rows(document, reading)) is not None:
        return {"edges": rows}
    if document and "nodes" not in top and all(map(_are_neighbours, document.values())):
        reading.note("the keys were read as vertices and their values as neighbours; for columns see --source")
        ends = ((u, v, to[v] if isinstance(to, dict) else None) for u, to in document.items() for v in to)
        links = [[u, _text(v), value] for u, v, value in ends]
        return {"nodes": list(dict.fromkeys([*document, *(link[1] for link in links)])), "edges": links}
    raise reading.error(f"expected a node-link graph with 'links' or 'edges', found the keys {listed(document)}")


def _table_rows(document: dict[str, Any], reading: Reading) -> list[Any] | None:
    """The edges of a lone record, or of a table in one of the layouts of pandas' `to_json`."""
    names, data = document.get("columns"), document.get("data")
    if isinstance(data, list) and "schema" in document:
        return data
    if isinstance(names, list) and isinstance(data, list) and all(isinstance(row, list) for row in data):
        return [dict(zip(map(str, names), row, strict=False)) for row in data]
    if not _has_ends(document, reading):
        records = list(document.values())
        return records if records and all(_has_ends(record, reading) for record in records) else None
    if not any(isinstance(value, dict | list) for value in document.values()):
        return [document]
    columns = [list(value.values()) if isinstance(value, dict) else value for value in document.values()]
    if not all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns):
        return None
    return [dict(zip(document, row, strict=True)) for row in zip(*columns, strict=True)]


def _has_ends(item: Any, reading: Reading) -> bool:
    if not isinstance(item, dict):
        return False
    given = [reading.options.get("source"), reading.options.get("target")]
    return usual_ends(list(item)) is not None or any(name in item for name in given)


def _are_neighbours(value: Any) -> bool:
    """Whether a value is `[v, ...]`, `{v: weight}` or `{v: attributes}`."""
    if isinstance(value, dict):
        return all(type(item) in (int, float, dict) for item in value.values())
    return isinstance(value, list) and all(type(item) in (int, str) for item in value)


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    """A node or an edge with the attributes that Cytoscape and others keep one level down."""
    for key in ("data", "attributes", "metadata"):
        if isinstance(item.get(key), dict):
            item = item[key] | {name: value for name, value in item.items() if name != key}
    return item


def _nodes(nodes: Any, reading: Reading) -> list[dict[str, Any]]:
    if isinstance(nodes, dict):
        return [{"id": name} for name in nodes]
    if not isinstance(nodes, list):
        raise reading.error(f"'nodes' must be a list, not {shown(nodes)}")
    return [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]


def _links(document: dict[str, Any], ids: list[str], reading: Reading) -> Iterator[tuple[Any, Any, dict[str, Any]]]:
    key = max((key for key in _EDGE_LISTS if key in document), key=lambda key: bool(document[key]))
    links = document[key]
    if not isinstance(links, list):
        raise reading.error(f"{key!r} must be a list, not {shown(links)}")
    if key == "adjacency":
        if len(links) != len(ids) or not all(isinstance(row, list) for row in links):
            raise reading.error("'adjacency' must hold one list for each node")
        rows = zip(ids, links, strict=True)
        links = [{"source": name, "target": to.get("id"), **to} for name, row in rows for to in _nodes(row, reading)]
    end_keys: dict[tuple[str, ...], list[str]] = {}
    for number, link in enumerate(links, 1):
        if isinstance(link, list) and len(link) in (2, 3):
            extra = link[2] if link[2:] and isinstance(link[2], dict) else dict(zip(["weight"], link[2:], strict=False))
            link = {**extra, "source": link[0], "target": link[1]}
        values = dict(_flat(link)) if isinstance(link, dict) else {}
        if (keys := tuple(values)) not in end_keys:
            end_keys[keys] = _end_keys(keys, reading)
        ends = [values.pop(name, None) for name in end_keys[keys]]
        ends = [end.get("id", end.get("name")) if isinstance(end, dict) else end for end in ends]
        if len(ends) < 2 or None in ends:
            raise reading.error(f"edge {number} has no source or no target: {shown(link)}; see --source, --target")
        yield ends[0], ends[1], values


def _links_by_position(nodes: list[dict[str, Any]], ids: list[str], ends: list[Any]) -> bool:
    """D3 and old NetworkX link nodes by their position in the list, not by their id."""
    stated = [node.get("id", node.get("key")) for node in nodes]
    if int in map(type, stated) or set(map(type, ends)) - {int}:
        return False
    return None in stated or not set(map(str, ends)) <= set(ids)


def _end_keys(keys: tuple[str, ...], reading: Reading) -> list[str]:
    usual = usual_ends(keys) or loose_ends(keys) or (None, None)
    given = reading.options.get("source"), reading.options.get("target")
    found = [at if name is None else position_of(name, keys) for name, at in zip(given, usual, strict=True)]
    return [keys[at] for at in found if at is not None]


def _is_undirected(document: dict[str, Any], reading: Reading) -> bool:
    options = document.get("options")
    stated = document.get("directed", options.get("type") if isinstance(options, dict) else None)
    if stated is None:
        reading.assume_directed()
    return str(stated).lower() in ("false", "0", "undirected")


def _text(value: Any) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()
