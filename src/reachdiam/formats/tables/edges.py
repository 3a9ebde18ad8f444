"""Gathering edges a batch of columns at a time, and numbering their labels."""

from __future__ import annotations

import time

import numpy as np

from reachdiam.arrays import Array
from reachdiam.core.labels import number
from reachdiam.core.weights import as_weights
from reachdiam.errors import InputError
from reachdiam.formats.lazy import pl
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.tables.cells import Cells, Column, compact, number_text
from reachdiam.formats.tables.lengths import Lengths
from reachdiam.graph import Graph, Origin


class Edges:
    """The edges of a table so far. Messages place an edge by its line, or by its row if `in_rows`."""

    def __init__(self, reading: Reading, in_rows: bool = False) -> None:
        self.count, self.vertices = 0, Column()
        self._reading, self._in_rows, self._lengths = reading, in_rows, Lengths(reading)
        self._sources, self._targets, self._weights = Column(), Column(), Column(np.int64)

    def add(self, sources: Cells, targets: Cells, weights: Cells | None, places: Array) -> None:
        """Check and keep a batch of edges, which stand at these lines or rows."""

        def fault(edge: int, cause: str) -> InputError:
            if self._in_rows:
                return self._reading.error(f"row {places[edge]}: {cause}")
            return self._reading.error(cause, places[edge])

        def blame(edge: int, cause: str) -> InputError:
            tail, head = (compact(end[edge : edge + 1])[0] for end in (sources, targets))
            tail, head = (shown(end if isinstance(end, str) else int(end)) for end in (tail, head))
            return fault(edge, f"edge {tail} -> {head}: {cause}")

        for role, cells in (("source", sources), ("target", targets)):
            if not isinstance(cells, np.ndarray) and cells.has_nulls():
                raise fault(cells.is_null().arg_true()[0], f"the edge's {role} is missing")
        if weights is not None:
            numbers = weights if isinstance(weights, np.ndarray) else self._lengths.parse(weights, blame)
            self._weights.extend(as_weights(numbers, blame))
        self._sources.extend(compact(sources))
        self._targets.extend(compact(targets))
        self.count += len(places)

    def add_range(self, count: int) -> None:
        """Add the vertices 1 to `count`."""
        self.vertices.extend(np.arange(1, count + 1, dtype=np.int32))

    def within(self, low: int, high: int) -> bool:
        """Whether all labels so far are integers from `low` to `high`."""
        return all(
            not end.is_text and low <= end.numbers().min(initial=low) and end.numbers().max(initial=low) <= high
            for end in (self._sources, self._targets)
        )

    def graph(self) -> Graph:
        """The directed graph of the edges and of the further `vertices`."""
        started = time.perf_counter()
        columns = (self.vertices, self._sources, self._targets)
        if any(column.is_text for column in columns):
            labels, (_, tails, heads) = number_text([column.text() for column in columns])
            self._note_twins(pl.Series(labels.tolist(), dtype=pl.String))
        else:
            labels, (_, tails, heads) = number([column.numbers() for column in columns])
        self._sources, self._targets, seconds = Column(), Column(), time.perf_counter() - started
        weights = self._weights.numbers() if self._reading.weight else None
        return Graph(labels, tails, heads, weights, self.count, Origin(self._reading.file), seconds)

    def _note_twins(self, labels: pl.Series) -> None:
        """A column of ids that passed through floats no longer matches the other column."""
        floats = labels.filter(labels.str.contains(r"^-?\d+\.0+$"))
        twins = floats.filter(floats.str.replace(r"\.0+$", "").is_in(labels.implode()))
        if len(twins):
            self._reading.note(f"labels are text: {twins[0]} and {twins[0].partition('.')[0]} are two vertices")
