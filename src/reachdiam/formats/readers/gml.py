"""GML: nested lists of keys and values, as NetworkX, igraph, yEd and Newman's data sets have them."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from reachdiam.formats.limits import check_nesting
from reachdiam.formats.readers.collector import Collector
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.streams.source import Source
from reachdiam.graph import Graph

_SKIP = r"(?:\s|#.*)*+"
_ITEM = re.compile(rf'{_SKIP}(?:(\])|([A-Za-z_][\w.-]*+){_SKIP}(?:(\[)|"([^"]*)"|([^\s\[\]"]+))|(\S+)|\Z)')
_ENTITY = re.compile(r"&(?:#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")


def read(source: Source) -> Graph:
    """The first graph of a GML file. It is undirected unless it says `directed 1`."""
    reading, edges = source.reading, Collector(source.reading)
    undirected = None
    for path, values, line in _lists(source.text(cost=6), reading):
        if path[0] != "graph":
            continue
        if undirected is not None:
            reading.note("the file holds several graphs; only the first was read")
        elif path == ["graph"]:
            undirected = values.get("directed", "0").lower() in ("0", "false")
        elif path == ["graph", "node"]:
            edges.declare(name := _take(values, "id", path, reading, line), line)
            edges.names[name] = values.get("label") or values.get("name", "")
        elif path == ["graph", "edge"]:
            ends = [_take(values, end, path, reading, line) for end in ("source", "target")]
            edges.edge(ends[0], ends[1], values, False, line)
    if undirected is None:
        raise reading.error("there is no 'graph [ ... ]': this is not GML")
    edges.check_declared(strict=True)
    return edges.graph(undirected)


def _take(values: dict[str, str], key: str, path: list[str], reading: Reading, line: int) -> str:
    if key not in values:
        raise reading.error(f"this {path[-1]} has no {key}", line)
    return values.pop(key)


def _lists(text: str, reading: Reading) -> Iterator[tuple[list[str], dict[str, str], int]]:
    """Each list as it closes: the keys that lead to it, its plain values, and the line where it opened."""
    path: list[str] = []
    opened: list[tuple[dict[str, str], int]] = [({}, 1)]
    line, counted = 1, 0
    for match in _ITEM.finditer(text):
        closing, key, opening, string, word, stray = match.groups()
        if string is not None or word:
            value = word or _ENTITY.sub(_character, string)
            opened[-1][0][key.lower() if key.lower() in ("id", "source", "target", "directed") else key] = value
            continue
        line, counted = line + text.count("\n", counted, match.end()), match.end()
        if opening:
            path.append(key.lower())
            opened.append(({}, line))
            check_nesting(reading, len(path), line)
        elif closing and path:
            yield path, *opened.pop()
            path.pop()
        elif closing or stray:
            raise reading.error(f"expected a key and its value, found {shown(closing or stray)}", line)
    if path:
        raise reading.error(f"the list {shown(path[-1])} is never closed: the file is truncated", opened[-1][1])


def _character(entity: re.Match[str]) -> str:
    # html.unescape would drop or replace control characters, and so merge labels.
    digits = entity[0][2:-1]
    if entity[0][1] != "#":
        return html.unescape(entity[0])
    code = int(digits[1:], 16) if digits[0] == "x" else int(digits)
    return chr(code) if code < 0xD800 or 0xDFFF < code <= 0x10FFFF else entity[0]
