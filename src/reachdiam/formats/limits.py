"""What the readers refuse to take on. docs/formats.md states these figures."""

from __future__ import annotations

from reachdiam.arrays import MAX_ARCS, MAX_SIZE
from reachdiam.core.memory import require_memory
from reachdiam.formats.reading import Reading

MAX_LINE = 64 << 20
"""Bytes in a line of a line-based format."""

MAX_NESTING = 200
"""Levels of XML elements, GML lists or DOT subgraphs."""

MAX_LAYERS = 4
"""Compressions and archives round one file."""

_BYTES_A_VERTEX = 64
_BYTES_AN_EDGE = 16  # Its two ends, and its place in the lists of each direction, at 32 bits each.


def check_size(reading: Reading, vertices: int, edges: int, line: int | None = None) -> None:
    """Refuse a graph of this declared size if it is too large, before anything is allocated for it."""
    what = f"a graph of {vertices:,} vertices and {edges:,} edges"
    if vertices > MAX_SIZE or edges > MAX_ARCS:
        raise reading.error(f"{what} is too large: the limits are {MAX_SIZE:,} vertices and {MAX_ARCS:,} edges", line)
    require_memory(vertices * _BYTES_A_VERTEX + edges * _BYTES_AN_EDGE, what, file=reading.file)


def check_nesting(reading: Reading, depth: int, line: int) -> None:
    """Refuse a document that nests too deep."""
    if depth > MAX_NESTING:
        raise reading.error(f"the nesting is deeper than the limit of {MAX_NESTING} levels", line)
