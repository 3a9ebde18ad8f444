"""Cells that list several ends, such as `build, docs` under `depends_on`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.tables.spellings import relabelled, whole_number
from reachdiam.graph import Graph

_SEPARATORS = (";", "|", ",", "\n", " ")
_BRACKETS = ("[]", "{}")


def with_lists_split(graph: Graph, reading: Reading, typed: bool) -> Graph:
    """The graph with an edge to each item of a label that is a list of other labels.

    A name may hold a comma too. So a label is a list only if all such labels stand in one column, none lists the
    other end of its own row, and at least half of the items are vertices elsewhere.
    """
    labels = graph.labels.tolist()
    text = "\0".join(labels)
    present = [separator for separator in _SEPARATORS if separator in text]
    if not present and "\0[" not in text and "\0{" not in text:
        return graph
    sides = np.zeros((2, graph.vertices), np.bool_)
    sides[0, graph.tails[: graph.edges]] = sides[1, graph.heads[: graph.edges]] = True
    for separator in present or [","]:
        holders = _in_one_column(labels, separator, sides)
        if not holders:
            continue
        lists = {vertex: _items(labels[vertex], separator) for vertex in holders}
        items, known = {item for items in lists.values() for item in items}, set(labels)
        found, example = len(items & known), shown(labels[max(holders, key=lambda vertex: len(lists[vertex]))])
        # Blanks are so common in names that nearly all the items must be known.
        enough = found >= len(items) * (0.8 if separator == " " else 0.5)
        are_ids = separator != " " and all(whole_number(label) for label in items | known - {labels[v] for v in lists})
        if found and (enough or are_ids) and not _lists_own_row(graph, lists):
            reading.note(f"cells such as {example} were read as lists of several vertices, with an edge for each")
            return _split(graph, lists, typed)
        if separator != " " and (found or separator in ";|") and not _lists_own_row(graph, lists):
            reading.note(f"{example} was read as one vertex; if it lists several, give each a row of its own")
    return graph


def _in_one_column(labels: list[str], separator: str, sides: np.ndarray) -> list[int]:
    """The vertices whose labels could be lists, if they are all sources or all targets and never both."""
    holders, columns = [], set()
    for vertex, label in enumerate(labels):
        if separator in label or (separator == "," and label[:1] + label[-1:] in _BRACKETS):
            holders.append(vertex)
            if len(holders) < 1000:
                columns.add((sides[0, vertex], sides[1, vertex]))
                if len(columns) > 1:
                    return []
    return holders if not (sides[0, holders].any() and sides[1, holders].any()) else []


def _items(label: str, separator: str) -> list[str]:
    """`a; b`, `['a', 'b']` as pandas writes a list, and `{a,b}` as PostgreSQL does."""
    if label[:1] + label[-1:] in _BRACKETS:
        return [item for part in label[1:-1].split(separator) if (item := part.strip().strip("'\""))]
    return [item for part in label.split(separator) if (item := part.strip())]


def _lists_own_row(graph: Graph, lists: Mapping[int, Sequence[str]]) -> bool:
    """Whether an edge is like `Austin, Texas` to `Texas`."""
    rows = np.flatnonzero(np.isin(graph.tails, list(lists)) | np.isin(graph.heads, list(lists)))[:1000]
    return any(
        graph.labels[head] in lists.get(tail, ()) or graph.labels[tail] in lists.get(head, ())
        for tail, head in zip(graph.tails[rows].tolist(), graph.heads[rows].tolist(), strict=True)
    )


def _split(graph: Graph, lists: Mapping[int, Sequence[str]], typed: bool) -> Graph:
    """Gives each item a vertex of its own, repeats the arcs for each, and then merges equal labels."""
    groups = [lists.get(vertex, (label,)) for vertex, label in enumerate(graph.labels.tolist())]
    sizes = np.fromiter(map(len, groups), np.int64, len(groups))
    firsts = np.cumsum(sizes) - sizes
    counts = sizes[graph.tails] * sizes[graph.heads]
    arc = np.repeat(np.arange(len(counts)), counts)
    step = np.arange(len(arc)) - (np.cumsum(counts) - counts)[arc]
    tails, heads = (firsts[ends][arc] + step * (sizes[ends][arc] > 1) for ends in (graph.tails, graph.heads))
    labels = [item for group in groups for item in group]
    weights = None if graph.weights is None else graph.weights[arc]
    edges = int(counts[: graph.edges].sum())
    spread = replace(graph, labels=np.array(labels, object), tails=tails, heads=heads, weights=weights, edges=edges)
    return relabelled(spread, labels, typed)
