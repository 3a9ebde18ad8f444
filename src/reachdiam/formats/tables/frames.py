"""Tables with named, typed columns: those of Polars, pandas and Parquet."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from reachdiam.arrays import Array
from reachdiam.core.labels import as_column, number, whole_numbers
from reachdiam.core.weights import as_weights
from reachdiam.errors import InputError
from reachdiam.formats.lazy import pl
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.tables.cells import number_text
from reachdiam.formats.tables.columns import Columns, choose_columns, says_undirected
from reachdiam.formats.tables.header import SAMPLE_ROWS
from reachdiam.formats.tables.lengths import Lengths
from reachdiam.graph import Graph, Origin


def from_polars(table: pl.DataFrame | pl.LazyFrame, reading: Reading) -> Graph:
    """The graph of a Polars table. Of a lazy one, only the columns in use are computed."""
    head = table.lazy().head(SAMPLE_ROWS).collect()
    columns = _choose(head.columns, head.rows(), reading)
    used = {at: head.columns[at] for at in columns if at is not None}
    frame = table.lazy().select(pl.nth(list(used))).collect()
    return _graph(lambda at: frame.get_column(used[at]), columns, reading)


def from_pandas(table: Any, reading: Reading) -> Graph:
    """The graph of a pandas table. Needs no PyArrow."""
    names = None if list(table.columns) == list(range(table.shape[1])) else list(map(str, table.columns))
    head = table.head(SAMPLE_ROWS).astype(object)
    columns = _choose(names, head.where(head.notna(), None).to_numpy().tolist(), reading)

    def column(at: int) -> pl.Series:
        if at >= table.shape[1]:
            return pl.Series([None] * len(table))
        series = table.iloc[:, at]
        if isinstance(series.dtype, np.dtype) and series.dtype.kind in "biuf":
            return pl.Series(series.to_numpy(), nan_to_null=True)
        items = series.astype(object).where(series.notna(), None).tolist()
        return pl.Series(items, dtype=pl.String if set(map(type, items)) <= {str, type(None)} else pl.Object)

    return _graph(column, columns, reading)


def _choose(names: list[str] | None, rows: Sequence[Sequence[Any]], reading: Reading) -> Columns:
    return choose_columns(names, [["" if cell is None else str(cell) for cell in row] for row in rows], reading)


def _graph(column: Callable[[int], pl.Series], columns: Columns, reading: Reading) -> Graph:
    sources, targets = ends = [_plain(column(at)) for at in columns[:2]]
    for role, cells in (("source", sources), ("target", targets)):
        if cells.has_nulls():
            raise reading.error(f"row {cells.is_null().arg_true()[0] + 1}: the edge's {role} is missing")
    started = time.perf_counter()
    if sources.dtype == targets.dtype == pl.String:
        labels, (tails, heads) = number_text(ends)
    else:
        labels, (tails, heads) = number([as_column(whole_numbers(_values(cells))) for cells in ends])
    seconds = time.perf_counter() - started

    def blame(edge: int, cause: str) -> InputError:
        tail, head = map(shown, labels[[tails[edge], heads[edge]]].tolist())
        return reading.error(f"row {edge + 1}: edge {tail} -> {head}: {cause}")

    weights = np.empty(0, np.int64) if reading.weight else None
    if columns.weight is not None:
        cells = _plain(column(columns.weight))
        if cells.has_nulls():
            raise blame(cells.is_null().arg_true()[0], "the weight is NaN or missing")
        is_text = cells.dtype == pl.String
        numbers = Lengths(reading).parse(cells.str.strip_chars(), blame) if is_text else _values(cells)
        weights = as_weights(numbers, blame)
    graph = Graph(labels, tails, heads, weights, len(tails), Origin(reading.file), seconds)
    kinds = None if columns.kind is None else _plain(column(columns.kind))
    return reading.directed(graph, kinds is not None and kinds.dtype == pl.String and says_undirected(kinds))


def _plain(cells: pl.Series) -> pl.Series:
    return cells.cast(pl.String) if cells.dtype in (pl.Categorical, pl.Enum) else cells


def _values(cells: pl.Series) -> Array:
    if cells.dtype.is_float() or (cells.dtype.is_integer() and "128" not in str(cells.dtype)):
        return cells.to_numpy()
    return np.fromiter(cells.to_list(), object, len(cells))
