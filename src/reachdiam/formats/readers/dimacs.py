"""DIMACS (`p sp` with `a` lines, `p edge` with `e` lines) and PACE (`p tw` with bare pairs)."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from reachdiam.formats.limits import check_size
from reachdiam.formats.readers.numbered import Preamble, counts, read_numbered
from reachdiam.formats.reading import shown
from reachdiam.formats.streams.source import Block, Source
from reachdiam.formats.tables.rows import Dialect, scan
from reachdiam.graph import Graph

# The letter that starts each edge's line. Arcs are directed; the others are not.
_LETTERS = {
    "sp": "a",
    "max": "a",
    "edge": "e",
    "edges": "e",
    "col": "e",
    "tw": "",
    "tdp": "",
    "td": "",
    "ds": "",
}


def read(source: Source) -> Graph:
    """The graph of a DIMACS or PACE problem."""
    reading, preamble = source.reading, Preamble(source)
    text = next((text for text in preamble if text[0] not in "c#%"), "")
    fields = text.split()
    if fields[:2] == ["s", "td"]:
        raise reading.error("this is a tree decomposition, not a graph", preamble.line)
    if len(fields) < 2 or fields[0] != "p" or fields[1] not in _LETTERS:
        cause = f"expected a problem line such as 'p sp N M' or 'p tw N M', found {shown(text)}"
        raise reading.error(cause, preamble.line or None)
    vertices, edges = counts(fields[2:], "vertices edges", reading, preamble.line)
    check_size(reading, vertices, edges, preamble.line)
    reading.details["problem"], letter = fields[1], _LETTERS[fields[1]]
    batches = scan(_without_letters(preamble.rest(), letter), Dialect(marks="cn#%"), reading)
    first = next(batches, None)
    weighted = first is not None and reading.use_values(present=int(first.widths[0]) > 2)
    batches = batches if first is None else chain([first], batches)
    graph = read_numbered(batches, vertices, edges, 2 if weighted else None, reading)
    return reading.directed(graph, letter != "a")


def _without_letters(blocks: Iterator[Block], letter: str) -> Iterator[Block]:
    """Leaves lines of digits, which split fastest."""
    for line, data in blocks:
        if letter:
            data = (b"\n" + data).replace(f"\n{letter} ".encode(), b"\n")[1:]
        if letter and letter.encode() in data:
            data = re.sub(rf"(?m)^[ \t]*{letter}[ \t]".encode(), b"", data)
        yield Block(line, data)
