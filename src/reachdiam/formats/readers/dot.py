"""Graphviz's DOT language, by recursive descent over its published grammar."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise, product

from reachdiam.core.memory import require_memory
from reachdiam.formats.limits import check_nesting
from reachdiam.formats.readers.collector import Collector
from reachdiam.formats.readers.dot_tokens import Token, tokens
from reachdiam.formats.reading import shown
from reachdiam.formats.streams.source import Source
from reachdiam.graph import Graph

_DRAWING = frozenset({"penwidth", "fontsize", "arrowsize", "minlen", "labelfontsize", "labeldistance", "labelangle"})


def read(source: Source) -> Graph:
    """The first graph of a DOT file. An edge to a subgraph is one to each of its vertices."""
    return _Parser(source).graph()


@dataclass
class _Scope:
    """A graph or subgraph: the defaults that it sets for edges, its vertices, and its named subgraphs."""

    parent: _Scope | None = None
    depth: int = 0
    own_defaults: dict[str, str] = field(default_factory=dict)
    members: dict[str, None] = field(default_factory=dict)
    children: dict[str, _Scope] = field(default_factory=dict)

    def defaults(self) -> dict[str, str]:
        return (self.parent.defaults() if self.parent else {}) | self.own_defaults


class _Parser:
    def __init__(self, source: Source) -> None:
        self._reading, self._edges = source.reading, Collector(source.reading)
        self._tokens = tokens(source.text(cost=12), source.reading)
        self._next = next(self._tokens)
        self._strict = self._accept("strict") is not None
        self._undirected = self._expect("graph", "digraph").kind == "graph"
        self._seen: dict[tuple[str, ...], int] = {}
        self._count = 0

    def graph(self) -> Graph:
        if self._next.kind == "name":
            self._name()
        self._body(_Scope())
        self._accept(";")
        if self._expect("end", "strict", "graph", "digraph").kind != "end":
            self._reading.note("the file holds several graphs; only the first was read")
        return self._edges.graph(self._undirected)

    def _accept(self, *kinds: str) -> Token | None:
        if self._next.kind not in kinds:
            return None
        token, self._next = self._next, next(self._tokens)
        return token

    def _expect(self, *kinds: str) -> Token:
        if (token := self._accept(*kinds)) is None:
            wanted = " or ".join({"name": "a name", "end": "the end"}.get(kind, repr(kind)) for kind in kinds)
            found = "the end: the file is truncated" if self._next.kind == "end" else shown(self._next.text)
            raise self._reading.error(f"expected {wanted}, found {found}", self._next.line)
        return token

    def _name(self) -> str:
        parts = [self._expect("name").text]
        while self._accept("+"):
            parts.append(self._expect("name").text)
        return "".join(parts)

    def _body(self, scope: _Scope) -> None:
        check_nesting(self._reading, scope.depth, self._expect("{").line)
        while not self._accept("}"):
            if keyword := self._accept("graph", "node", "edge"):
                attributes = self._attributes()
                if keyword.kind == "edge":
                    scope.own_defaults |= attributes
            elif not self._accept(";"):
                self._statement(scope)

    def _statement(self, scope: _Scope) -> None:
        line, first = self._next.line, None
        if self._next.kind == "name":
            first = self._name()
            if self._accept("="):
                self._name()
                return
        groups = [self._vertices(scope, first)]
        while arrow := self._accept("->", "--"):
            if (arrow.kind == "--") != self._undirected:
                cause = "a graph's edges are written --" if self._undirected else "a digraph's edges are written ->"
                raise self._reading.error(cause, arrow.line)
            groups.append(self._vertices(scope, None))
        attributes = self._attributes()
        for sources, targets in pairwise(groups):
            self._connect(sources, targets, attributes, scope, line)

    def _vertices(self, scope: _Scope, first: str | None) -> dict[str, None]:
        """One side of an edge: a subgraph, or names with commas between them, of which `first` is taken."""
        names: dict[str, None] = {}
        if first is None and self._next.kind in ("subgraph", "{"):
            inner = _Scope(scope, scope.depth + 1)
            if self._accept("subgraph") and self._next.kind == "name":
                inner = scope.children.setdefault(self._name(), inner)
            self._body(inner)
            names = inner.members
        else:
            while not names or self._accept(","):
                name = self._name() if names or first is None else first
                names[name] = None
                self._edges.vertex(name)
                while self._accept(":"):
                    self._name()
        if scope.parent is not None:
            scope.members |= names
        return names

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                value = self._name() if self._accept("=") else "true"
                if key not in _DRAWING or key == self._reading.weight:
                    attributes[key] = value
                self._accept(",", ";")
        return attributes

    def _connect(
        self,
        sources: dict[str, None],
        targets: dict[str, None],
        own: dict[str, str],
        scope: _Scope,
        line: int,
    ) -> None:
        before, self._count = self._count, self._count + len(sources) * len(targets)
        if before >> 18 != self._count >> 18:  # Two short lists of names can mean very many edges.
            require_memory(self._count * 200, f"a graph of {self._count:,} edges", file=self._reading.file)
        attributes = scope.defaults() | own
        if attributes.get("dir") in ("both", "back", "none") and not self._undirected:
            self._reading.note("the attribute dir only changes how an edge is drawn, and was ignored")
        for source, target in product(sources, targets):
            key = tuple(sorted((source, target))) if self._undirected else (source, target)
            if key in self._seen:
                self._edges.update(self._seen[key], own)
                continue
            edge = self._edges.edge(source, target, attributes, self._undirected, line)
            if self._strict:
                self._seen[key] = edge
