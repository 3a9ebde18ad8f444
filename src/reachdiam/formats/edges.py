"""Gathering edges a batch of columns at a time, and numbering their labels."""

from __future__ import annotations

import time
from collections.abc import Sequence

import numpy as np

from reachdiam.arrays import Array
from reachdiam.errors import InputError
from reachdiam.formats.lazy import pl
from reachdiam.formats.lengths import Lengths
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.rows import Cells, as_text
from reachdiam.graph import Graph, Origin
from reachdiam.labels import number
from reachdiam.weights import as_weights


def compact(cells: Cells) -> Cells:
    """Labels as integers of 32 or 64 bits, unless that would lose a spelling such as 007 or +7."""
    if not isinstance(cells, np.ndarray):
        if cells.head(8).cast(pl.Int64, strict=False).has_nulls():
            return cells
        numbers = cells.cast(pl.Int64, strict=False)
        if numbers.has_nulls() or not (numbers.cast(pl.String) == cells).all():
            return cells
        cells = numbers.to_numpy()
    fits = cells.min(initial=0) >= -(2**31) and cells.max(initial=0) < 2**31
    return cells.astype(np.int32, copy=False) if fits else cells


def joined(batches: list[Array], dtype: type = np.int32) -> Array:
    """The batches as one array. Empties the list, to free them."""
    whole = np.concatenate(batches) if batches else np.empty(0, dtype)
    batches.clear()
    return whole


def number_text(columns: Sequence[pl.Series]) -> tuple[Array, list[Array]]:
    """`labels.number` for columns of text."""
    labels = pl.concat([column.unique(maintain_order=True) for column in columns]).unique(maintain_order=True)
    positions = pl.Series(np.arange(len(labels), dtype=np.int32))
    ids = [column.replace_strict(labels, positions, return_dtype=pl.Int32) for column in columns]
    return labels.to_numpy(), [column.cast(pl.Int32).to_numpy(writable=True) for column in ids]


class Edges:
    """The edges of a table so far. Messages place an edge by its line, or by its row if `in_rows`."""

    def __init__(self, reading: Reading, in_rows: bool = False) -> None:
        self.count = 0
        self._reading, self._in_rows, self._lengths = reading, in_rows, Lengths(reading)
        self._sources: list[Cells] = []
        self._targets: list[Cells] = []
        self._weights: list[Array] = []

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
            self._weights.append(as_weights(numbers, blame))
        self._sources.append(compact(sources))
        self._targets.append(compact(targets))
        self.count += len(places)

    def within(self, low: int, high: int) -> bool:
        """Whether all labels so far are integers from `low` to `high`."""
        return all(
            isinstance(ids, np.ndarray) and low <= ids.min(initial=low) and ids.max(initial=low) <= high
            for ids in self._sources + self._targets
        )

    def graph(self, vertices: Sequence[Cells] = ()) -> Graph:
        """The directed graph of the edges, with these further vertices. Gives the edges away."""
        started = time.perf_counter()
        columns = [list(map(compact, vertices)), self._sources, self._targets]
        if all(isinstance(batch, np.ndarray) for column in columns for batch in column):
            labels, (_, tails, heads) = number([joined(column) for column in columns])  # type: ignore[arg-type]
        else:
            nothing = pl.Series(dtype=pl.String)
            texts = [pl.concat([nothing, *map(as_text, column)]) for column in columns]
            labels, (_, tails, heads) = number_text(texts)
        weights = joined(self._weights, np.int64) if self._reading.weight else None
        origin = Origin(self._reading.file)
        return Graph(labels, tails, heads, weights, self.count, origin, time.perf_counter() - started)
