"""Parquet tables, read by Polars."""

from __future__ import annotations

import io
from collections.abc import Callable

import polars as pl

from reachdiam.formats.limits import check_size
from reachdiam.formats.reading import Reading
from reachdiam.formats.streams.source import Source
from reachdiam.formats.tables.frames import from_polars
from reachdiam.graph import Graph


def read(source: Source) -> Graph:
    """The graph of a table with an edge in each row."""
    return from_scan(lambda: pl.scan_parquet(io.BytesIO(source.binary())), source.reading)


def from_scan(scan: Callable[[], pl.LazyFrame], reading: Reading) -> Graph:
    """The graph of the Parquet data that `scan` opens."""
    try:
        table = scan()
        check_size(reading, 0, table.select(pl.len()).collect().item())
        return from_polars(table, reading, is_file=True)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        cause = str(error).partition("\n")[0]
        raise reading.error(f"the Parquet data is truncated or corrupt ({cause})") from None
