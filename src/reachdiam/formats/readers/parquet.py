"""Parquet tables, read by Polars."""

from __future__ import annotations

import io
from dataclasses import replace

import polars as pl

from reachdiam.core.labels import number
from reachdiam.formats.limits import check_size
from reachdiam.formats.readers.collector import typed_labels
from reachdiam.formats.streams.source import Source
from reachdiam.formats.tables.frames import from_polars
from reachdiam.graph import Graph


def read(source: Source) -> Graph:
    """The graph of a table with an edge in each row."""
    reading = source.reading
    try:
        table = pl.scan_parquet(io.BytesIO(source.binary()))
        check_size(reading, 0, table.select(pl.len()).collect().item())
        graph = from_polars(table, reading)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        cause = str(error).partition("\n")[0]
        raise reading.error(f"the Parquet data is truncated or corrupt ({cause})") from None
    if graph.labels.dtype.kind != "O":
        return graph
    # As in every file, labels are their text: 7 in one column is "7" in the other.
    labels, (ids,) = number([typed_labels(list(map(str, graph.labels)))])
    return replace(graph, labels=labels, tails=ids[graph.tails], heads=ids[graph.heads])
