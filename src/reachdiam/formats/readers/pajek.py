"""Pajek networks: `*Vertices`, then any of `*Arcs`, `*Edges`, `*Arcslist`, `*Edgeslist` and `*Matrix`."""

from __future__ import annotations

import re

from reachdiam.core.memory import require_memory
from reachdiam.formats.limits import check_size
from reachdiam.formats.readers.collector import Collector
from reachdiam.formats.readers.numbered import counts
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.streams.source import Source
from reachdiam.formats.tables.lengths import is_number
from reachdiam.graph import Graph

_VERTEX = re.compile(r'(\S+)\s*(?:"((?:[^"\\]|\\.)*+|[^"]*)"|(\S*))')
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read(source: Source) -> Graph:
    """The first network of a Pajek file. An edge with no value has the weight 1."""
    network = _Network(source.reading)
    for line, text in source.lines(cost=8):
        if text[0] == "*":
            if not network.start_section(text, line):
                break
        elif text[0] not in "%#" and network.section is not None:
            network.take(text, line)
    return network.graph()


class _Network:
    def __init__(self, reading: Reading) -> None:
        self.section: str | None = None
        self._reading, self._edges = reading, Collector(reading)
        self._size = self._first_mode = self._listed = self._entries = 0
        self._has_edges = False

    def start_section(self, text: str, line: int) -> bool:
        """Begin a section; False if it is no longer part of the first network."""
        self._end_matrix(line)
        name, *fields = text.lower().split()
        if self.section is None:
            if name == "*vertices":
                expected = "vertices" if len(fields) < 2 else "vertices first-mode"
                self._size, self._first_mode, *_ = *counts(fields[:2], expected, self._reading, line), 0
                check_size(self._reading, self._size, 0, line)
                require_memory(self._size * 300, f"a network of {self._size:,} vertices", file=self._reading.file)
                self._edges.ids.update((str(at + 1), at) for at in range(self._size))
                self.section = name
        elif name in ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix"):
            self.section, self._has_edges = name, True
        elif name in ("*network", *_OTHER_DATA):
            self._reading.note(f"only the first network was read; line {line} starts something else")
            return False
        else:
            raise self._reading.error(f"unexpected section {shown(text)}", line)
        return True

    def take(self, text: str, line: int) -> None:
        """Read one line of the current section."""
        fields = text.split()
        undirected = self.section in ("*edges", "*edgeslist")
        if self.section == "*vertices" and (match := _VERTEX.match(text)):
            self._edges.names[self._id(match[1], line)] = (match[2] or match[3] or "").replace('\\"', '"')
            self._listed += 1
        elif self.section == "*matrix":
            self._take_entries(fields, line)
        elif self.section in ("*arcslist", "*edgeslist"):
            source = self._id(fields[0], line)
            for target in fields[1:]:
                self._edges.edge(source, self._id(target.lstrip("-"), line), {}, undirected, line)
        else:
            fields = fields[fields[0].endswith(":") :]  # The number of a relation.
            if len(fields) < 2:
                raise self._reading.error(f"an edge needs two vertices, but this is {shown(text)}", line)
            # Options come in pairs, such as `c Blue`, so a value is a number or stands alone.
            valued = len(fields) == 3 or (len(fields) > 3 and is_number(fields[2]))
            values = {"weight": fields[2]} if valued and fields[2][0] != "[" else {}
            self._edges.edge(self._id(fields[0], line), self._id(fields[1], line), values, undirected, line)

    def graph(self) -> Graph:
        """The network, once all its lines are taken."""
        if self.section is None:
            raise self._reading.error("the *Vertices line is missing: this is not a Pajek network")
        self._end_matrix(None)
        if not self._has_edges and 0 < self._listed < self._size:
            raise self._reading.error(f"only {self._listed:,} of {self._size:,} vertices: the file is truncated")
        if self._reading.weight:
            self._edges.defaults["weight"] = "1"
        if self._edges.names:
            self._edges.names = {name: self._edges.names.get(name) or name for name in self._edges.ids}
        return self._edges.graph()

    def _id(self, field: str, line: int) -> str:
        if (name := field.lstrip("0")) not in self._edges.ids:
            raise self._reading.error(f"{shown(field)} is not a vertex from 1 to {self._size:,}", line)
        return name

    def _take_entries(self, fields: list[str], line: int) -> None:
        """The matrix of a two-mode network has a row for each first-mode vertex, a column for each other."""
        for field in fields:
            row, column = divmod(self._entries, max(self._size - self._first_mode, 1))
            self._entries += 1
            if not is_number(field):
                raise self._reading.error(f"the entry {shown(field)} is not a number", line)
            if field.strip("+-0.,"):
                ends = (self._id(str(at + 1), line) for at in (row, self._first_mode + column))
                self._edges.edge(next(ends), next(ends), {"weight": field}, self._first_mode > 0, line)

    def _end_matrix(self, line: int | None) -> None:
        expected = (self._first_mode or self._size) * (self._size - self._first_mode)
        if self.section == "*matrix" and self._entries != expected:
            raise self._reading.error(f"the matrix should have {expected:,} entries, not {self._entries:,}", line)
        self.section, self._entries = self.section and "*ended", 0
