"""Gathering vertices and edges one at a time, for the formats that are documents rather than tables."""

from __future__ import annotations

import re
from array import array
from collections.abc import Mapping, Sequence

import numpy as np

from reachdiam.arrays import Array
from reachdiam.core.weights import as_weights
from reachdiam.errors import InputError
from reachdiam.formats.lazy import pl
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.tables.lengths import Lengths, is_number
from reachdiam.graph import Graph, Origin

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")


def typed_labels(texts: Sequence[str]) -> Array:
    """Labels as integers if all are plainly written ones of 64 bits, or else as they are."""
    if all(_INTEGER.fullmatch(text) and -(2**63) <= int(text) < 2**63 for text in texts):
        return np.fromiter(map(int, texts), np.int64, len(texts))
    return np.fromiter(texts, object, len(texts))


class Collector:
    """A graph under construction. Vertices are known by their ids in the file; attributes are text."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.ids: dict[str, int] = {}
        self.names: dict[str, str] = {}
        """What the file calls a vertex besides its id."""
        self.defaults: dict[str, str] = {}
        """The value of an attribute on the edges that do not give it."""
        self._declared: set[str] = set()
        self._tails, self._heads, self._lines = array("i"), array("i"), array("q")
        self._undirected = bytearray()
        self._values: dict[str, dict[int, str]] = {}

    def vertex(self, name: str) -> int:
        """The number of the vertex with this id, which is added if it is new."""
        return self.ids.setdefault(name, len(self.ids))

    def declare(self, name: str, line: int | None) -> None:
        """Add a vertex of a format that lists each once."""
        if name in self._declared:
            raise self.reading.error(f"two vertices have the id {shown(name)}", line)
        self._declared.add(name)
        self.vertex(name)

    def edge(self, source: str, target: str, values: Mapping[str, str], undirected: bool, line: int) -> int:
        """Add an edge, and return its position. Line 0 means that the line is not known."""
        self._tails.append(self.vertex(source))
        self._heads.append(self.vertex(target))
        self._lines.append(line)
        self._undirected.append(undirected)
        self.update(len(self._lines) - 1, values)
        return len(self._lines) - 1

    def update(self, edge: int, values: Mapping[str, str]) -> None:
        """Set attributes of an edge. To count hops, one value of each is enough to tell if it is numeric."""
        for name, value in values.items():
            if self.reading.weight or name not in self._values:
                self._values.setdefault(name, {})[edge] = value.strip()

    def check_declared(self, strict: bool) -> None:
        """Raise, if `strict`, or else note, if an edge names a vertex that the file does not list."""
        if self._declared and len(self._declared) < len(self.ids):
            name = next(name for name in self.ids if name not in self._declared)
            cause = f"the vertex {shown(name)} is not among the file's nodes"
            if strict:
                edge = min(ends.index(self.ids[name]) for ends in (self._tails, self._heads) if self.ids[name] in ends)
                raise self._blame(edge, cause)
            self.reading.note(f"{cause}; such vertices were added")

    def graph(self, undirected: bool = False) -> Graph:
        """The finished graph. Vertices go by their names if each has its own, or else by their ids."""
        labels = [self.names.get(name, "") for name in self.ids]
        named = bool(self.names) and all(labels) and len(set(labels)) == len(labels)
        self.reading.details["labels"] = "the vertices' names" if named else "the vertices' ids"
        tails, heads = np.array(self._tails, np.int32), np.array(self._heads, np.int32)
        texts = labels if named else list(self.ids)
        graph = Graph(typed_labels(texts), tails, heads, self._weights(), len(tails), Origin(self.reading.file))
        return self.reading.directed(graph, undirected or np.array(self._undirected, np.bool_))

    def _weights(self) -> Array | None:
        if not self._lines:
            return np.empty(0, np.int64) if self.reading.weight else None
        columns = {name: {0: value} for name, value in self.defaults.items()} | self._values
        numeric = [name for name, values in columns.items() if is_number(next(iter(values.values())))]
        name = self.reading.choose_weight(list(columns), numeric, "edge attribute")
        if name is None:
            return None
        values, default = self._values.get(name, {}), self.defaults.get(name)
        cells = pl.Series([values.get(edge) or default for edge in range(len(self._lines))], dtype=pl.String)
        return as_weights(Lengths(self.reading).parse(cells, self._blame), self._blame)

    def _blame(self, edge: int, cause: str) -> InputError:
        ids = list(self.ids)
        ends = typed_labels([ids[self._tails[edge]], ids[self._heads[edge]]]).tolist()
        return self.reading.error(f"edge {shown(ends[0])} -> {shown(ends[1])}: {cause}", self._lines[edge] or None)
