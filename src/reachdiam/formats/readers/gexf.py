"""GEXF 1.1 to 1.3, Gephi's format. A dynamic graph is read with all its edges present at once."""

from __future__ import annotations

from collections.abc import Mapping

from reachdiam.formats.readers.xml import XmlReader
from reachdiam.formats.streams.source import Source
from reachdiam.graph import Graph


def read(source: Source) -> Graph:
    """The graph of a GEXF file. As the format says, edges are undirected and weigh 1 unless stated."""
    reader = _Gexf(source)
    reader.walk()
    if reader.undirected is None:
        raise source.reading.error("the document holds no <graph>")
    reader.edges.check_declared(strict=False)
    return reader.edges.graph()


class _Gexf(XmlReader):
    root = "gexf"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.undirected: bool | None = None
        self._titles: dict[str, str] = {}
        self._title, self._for_edges = "", False
        self._edge = 0

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag == "graph":
            self.undirected = self._is_undirected(attributes.get("defaultedgetype", "undirected"))
            if attributes.get("mode") == "dynamic":
                self.reading.note("the graph is dynamic; edges of all times were read together")
        elif tag == "attributes":
            self._for_edges = attributes.get("class") == "edge"
        elif tag == "attribute" and self._for_edges:
            key = self.required(attributes, "id")
            self._title = self._titles[key] = attributes.get("title", key)
        elif tag == "node":
            self.edges.declare(name := self.required(attributes, "id"), self.line)
            self.edges.names[name] = attributes.get("label", "")
        elif tag == "edge":
            kind = attributes.get("type")
            undirected = self.undirected is not False if kind is None else self._is_undirected(kind)
            source, target = self.required(attributes, "source"), self.required(attributes, "target")
            self._edge = self.edges.edge(source, target, {}, undirected, self.line)
            if "weight" in attributes:
                self.edges.update(self._edge, {"weight": attributes["weight"]})
                self.edges.defaults.setdefault("weight", "1")
        elif tag == "attvalue" and self.path[-3:-2] == ["edge"]:
            key = attributes.get("for", attributes.get("id", ""))
            if (title := self._titles.get(key, key)) != "networkx_key":
                self.edges.update(self._edge, {title: self.required(attributes, "value")})

    def end(self, tag: str, text: str) -> None:
        if tag == "default" and self._for_edges:
            self.edges.defaults[self._title] = text.strip()

    def _is_undirected(self, kind: str) -> bool:
        if kind.strip().lower() not in ("directed", "undirected", "mutual"):
            raise self.reading.error(f"the edge type {kind!r} is not directed, undirected or mutual", self.line)
        return kind.strip().lower() != "directed"
