"""Matrix Market: the entry in row i and column j is an edge from i to j."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from reachdiam.formats.lazy import pl
from reachdiam.formats.limits import check_size
from reachdiam.formats.readers.numbered import Preamble, counts, read_numbered
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.streams.source import Source
from reachdiam.formats.tables.cells import as_text
from reachdiam.formats.tables.edges import Edges
from reachdiam.formats.tables.rows import Dialect, Rows, scan
from reachdiam.graph import Graph

_WORDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern", "complex"),
    ("general", "symmetric", "skew-symmetric", "hermitian"),
)


def read(source: Source) -> Graph:
    """The graph of a square matrix. Listed entries are edges even if zero; dense zeros are not."""
    reading, preamble = source.reading, Preamble(source)
    banner = None
    for text in preamble:
        if text.lstrip("% ").lower().startswith("matrixmarket"):
            banner = text.lower().split("matrixmarket", 1)[1].split()
            if len(banner) != 4 or any(word not in known for word, known in zip(banner, _WORDS, strict=True)):
                raise reading.error(f"the banner {shown(text)} is not one of a matrix", preamble.line)
        elif text[0] not in "%#":
            break
    else:
        raise reading.error("the line with the matrix's size is missing: the file is truncated")
    if banner is None:
        raise reading.error("the %%MatrixMarket line is missing; for a plain list pass --format edgelist", 1)
    _, layout, field, symmetry = banner
    reading.details["matrix"] = " ".join(banner[1:])
    expected = "rows columns" if layout == "array" else "rows columns entries"
    size, columns, *entries = counts(text.split(), expected, reading, preamble.line)
    if size != columns:
        raise reading.error(f"a graph's matrix must be square, not {size:,} by {columns:,}", preamble.line)
    check_size(reading, size, entries[0] if entries else size * size, preamble.line)
    if reading.weight and (field == "complex" or symmetry == "skew-symmetric"):
        raise reading.error(f"a {field} {symmetry} matrix has negative or complex values, which are not lengths")
    weighted = reading.use_values(present=field != "pattern")
    batches = scan(preamble.rest(), Dialect(), reading)
    if entries:
        graph = read_numbered(batches, size, entries[0], 2 if weighted else None, reading)
    elif field in ("complex", "pattern"):
        raise reading.error(f"a dense {field} matrix cannot be read; save it in coordinate form")
    else:
        graph = _dense(batches, size, symmetry, reading)
    return reading.directed(graph, symmetry != "general")


def _dense(batches: Iterable[Rows], size: int, symmetry: str, reading: Reading) -> Graph:
    """Values run down the columns, and only on and below the diagonal unless the matrix is general."""
    tops = np.zeros(size, np.int64) if symmetry == "general" else np.arange(size) + (symmetry[:4] == "skew")
    stops = np.cumsum(size - tops)
    edges, seen, promised = Edges(reading), 0, int((size - tops).sum())
    for rows in batches:
        values, lines = as_text(rows.cells), np.repeat(rows.lines, rows.widths)
        numbers = values.cast(pl.Float64, strict=False)
        if numbers.has_nulls():
            raise reading.error("the entry is not a number", lines[numbers.is_null().arg_true()[0]])
        kept = np.flatnonzero(numbers.to_numpy())
        column = np.searchsorted(stops, seen + kept, side="right")
        position, seen = seen + kept, seen + len(values)
        if seen <= promised:
            weights = values[kept] if reading.weight else None
            edges.add(size + 1 - (stops[column] - position), column + 1, weights, lines[kept])
    if seen != promised:
        raise reading.error(f"the header promises {promised:,} entries but there are {seen:,}")
    edges.add_range(size)
    return edges.graph()
