"""GraphML, as NetworkX, igraph, Gephi, yEd and OSMnx write it. Nested graphs are flattened."""

from __future__ import annotations

import re
from collections.abc import Mapping

from reachdiam.formats.readers.xml import XmlReader
from reachdiam.formats.streams.source import Source
from reachdiam.graph import Graph


def read(source: Source) -> Graph:
    """The first graph of a GraphML file. An attribute's declared type is ignored: its text counts."""
    reader = _GraphML(source)
    reader.walk()
    if not reader.graphs:
        raise source.reading.error("the document holds no <graph>")
    reader.edges.check_declared(strict=False)
    if not all(re.fullmatch(r"n\d+(::n\d+)*", name) for name in reader.edges.ids):
        reader.edges.names.clear()  # Only the ids that yEd and igraph make up give way to names.
    return reader.edges.graph()


class _GraphML(XmlReader):
    root = "graphml"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.graphs = 0
        self._keys: dict[str, str] = {}
        self._key, self._key_is_for_edges = "", False
        self._undirected: list[bool] = []
        self._nodes: list[str] = []
        self._edge = 0

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        parent = self.path[-2] if len(self.path) > 1 else ""
        if tag == "graph" and parent == "graphml":
            self.graphs += 1
        if self.graphs > 1:
            self.reading.note("the file holds several graphs; only the first was read")
        elif tag == "key":
            self._key = attributes.get("attr.name") or self.required(attributes, "id")
            self._keys[attributes.get("id", "")] = self._key
            self._key_is_for_edges = attributes.get("for", "all") in ("edge", "all")
        elif tag == "data":
            self._key = self._keys.get(key := attributes.get("key", ""), key)
        elif tag == "graph":
            self._undirected.append(self._is_undirected(attributes.get("edgedefault")))
        elif tag == "node" and parent == "graph":
            self._nodes.append(self.required(attributes, "id"))
            self.edges.declare(self._nodes[-1], self.line)
        elif tag == "edge" and parent == "graph":
            directed = attributes.get("directed", "").strip().lower()
            undirected = directed in ("false", "0") if directed else self._undirected[-1]
            source, target = self.required(attributes, "source"), self.required(attributes, "target")
            self._edge = self.edges.edge(source, target, {}, undirected, self.line)
        elif tag in ("hyperedge", "locator"):
            raise self.reading.error(f"a <{tag}> cannot be read: only plain nodes and edges can", self.line)

    def end(self, tag: str, text: str) -> None:
        if self.graphs > 1:
            return
        if tag == "graph":
            self._undirected.pop()
        elif tag == "node" and self.path[-1] == "graph":
            self._nodes.pop()
        elif not text.strip():
            return
        elif tag == "default" and self._key_is_for_edges:
            self.edges.defaults[self._key] = text.strip()
        elif tag == "data" and self.path[-2:] == ["graph", "edge"]:
            self.edges.update(self._edge, {self._key: text})
        elif self._nodes and (tag == "NodeLabel" or (tag == "data" and self._key.lower() in ("name", "label"))):
            self.edges.names.setdefault(self._nodes[-1], text.strip())

    def _is_undirected(self, default: str | None) -> bool:
        if default is None and not self._undirected:
            self.reading.assume_directed()
        elif default is not None and default.strip().lower() not in ("directed", "undirected"):
            raise self.reading.error(f"edgedefault is {default!r}, not directed or undirected", self.line)
        return any(self._undirected[-1:]) if default is None else default.strip().lower() == "undirected"
