"""Finding out by what the edges of a node-link graph know its nodes: one of their keys, or their positions."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from reachdiam.formats.readers.collector import Collector
from reachdiam.formats.readers.json_forms.edge_records import Edges
from reachdiam.formats.readers.json_forms.values import (
    ID_KEYS,
    MOST_CANDIDATES,
    NAME_KEYS,
    Record,
    as_ids,
    column,
    keys_of,
    kinds,
    text,
)


def stated_ids(nodes: list[Record]) -> list[Any]:
    """Each node's id, or else its position."""
    ids = column(nodes, "id")
    if None in ids:
        return [next((node[key] for key in ID_KEYS if key in node), at) for at, node in enumerate(nodes)]
    return ids


def declare(edges: Collector, nodes: list[Record], found: Edges) -> bool:
    """Add the nodes under the ids by which the edges know them. Says whether they are to go by their names."""
    if not nodes:
        return False
    keys, stated = keys_of(nodes)[:MOST_CANDIDATES], as_ids(stated_ids(nodes))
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
