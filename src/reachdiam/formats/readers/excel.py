"""Excel and OpenDocument workbooks, read by fastexcel."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from reachdiam.formats.reading import Reading, listed, position_of
from reachdiam.formats.streams.source import Source
from reachdiam.formats.tables.columns import choose_columns, says_undirected
from reachdiam.formats.tables.edges import Edges
from reachdiam.formats.tables.header import SAMPLE_ROWS, find_header, names_columns, title_rows
from reachdiam.graph import Graph

if TYPE_CHECKING:
    from fastexcel import ExcelReader


def read(source: Source) -> Graph:
    """The graph of the sheet that has an edge in each row."""
    reading = source.reading
    try:
        import fastexcel
    except ImportError:
        raise reading.error("workbooks need an extra: pip install 'reachdiam[excel]'") from None
    try:
        workbook = fastexcel.read_excel(source.binary())
        reading.details["sheet"] = sheet = _choose_sheet(workbook, reading)
        return _read_sheet(workbook, sheet, reading)
    except BaseException as error:
        # A panic in the Rust parser arrives as an exception whose class cannot be imported.
        if not isinstance(error, fastexcel.FastExcelError) and type(error).__name__ != "PanicException":
            raise
        cause = str(error).partition("\n")[0]
        raise reading.error(f"the workbook is corrupt, encrypted or not a workbook ({cause})") from None


def _cells(workbook: ExcelReader, sheet: str, rows: int | None = None) -> tuple[pl.DataFrame, pl.Series]:
    """A sheet's cells as stripped text, and which rows are neither empty nor comments."""
    loaded = workbook.load_sheet(sheet, header_row=None, skip_rows=0, n_rows=rows, dtypes="string")
    cells = loaded.to_polars().select(pl.all().str.strip_chars().replace("", None))
    if not cells.width:
        return cells, pl.Series(dtype=pl.Boolean)
    filled = pl.sum_horizontal(pl.all().is_not_null())
    comment = (filled == 1) & pl.first().str.contains("^[#%]").fill_null(False)
    return cells, cells.select((filled > 0) & ~comment).to_series()


def _sample(cells: pl.DataFrame) -> list[list[str]]:
    return [list(row) for row in cells.head(SAMPLE_ROWS).fill_null("").rows()]


def _choose_sheet(workbook: ExcelReader, reading: Reading) -> str:
    sheets = workbook.sheet_names
    if (wanted := reading.options.get("sheet")) is not None:
        position = position_of(str(wanted), [*sheets, *(str(at + 1) for at in range(len(sheets)))])
        if position is None:
            raise reading.error(f"there is no sheet {wanted!r}; the sheets are {listed(sheets)}")
        return sheets[position % len(sheets)]
    samples = {sheet: _sample(pl.DataFrame.filter(*_cells(workbook, sheet, SAMPLE_ROWS))) for sheet in sheets}
    tables = [sheet for sheet, rows in samples.items() if any(sum(map(bool, row)) > 1 for row in rows)]
    headed = [sheet for sheet in tables if any(names_columns(row, reading) for row in samples[sheet][:20])]
    likely = headed or [sheet for sheet in tables if "edge" in sheet.lower()] or tables or sheets[:1]
    if len(likely) != 1:
        raise reading.error(f"several sheets could hold the edges: {listed(likely)}; pass --sheet NAME")
    if len(tables) > 1:
        reading.note(f"the sheet {likely[0]!r} was read; for another pass --sheet NAME")
    return likely[0]


def _read_sheet(workbook: ExcelReader, sheet: str, reading: Reading) -> Graph:
    cells, in_use = _cells(workbook, sheet)
    kept = np.flatnonzero(in_use.to_numpy())
    rows = _sample(cells[kept[:SAMPLE_ROWS]])
    at = find_header(rows, reading)
    names, start = (None, title_rows(rows, reading)) if at is None else (rows[at], at + 1)
    reading.details["header"] = "none" if names is None else ", ".join(names)
    columns, kept = choose_columns(names, rows[start:], reading), kept[start:]

    def column(at: int) -> pl.Series:
        return cells.to_series(at)[kept] if at < cells.width else pl.Series([None] * len(kept), dtype=pl.String)

    weights = None if columns.weight is None else column(columns.weight)
    if columns.weight is not None and columns.weight < cells.width:
        weights = _unrounded(workbook, sheet, columns.weight, cells.to_series(columns.weight))[kept]
    edges = Edges(reading, in_rows=True)
    edges.add(column(columns.source), column(columns.target), weights, kept + 1)
    return reading.directed(edges.graph(), columns.kind is not None and says_undirected(column(columns.kind)))


def _unrounded(workbook: ExcelReader, sheet: str, at: int, texts: pl.Series) -> pl.Series:
    """A column's text with all the digits of its numbers: fastexcel's own text keeps nine decimals."""
    numbers = workbook.load_sheet(sheet, header_row=None, skip_rows=0, dtypes="float").to_polars().to_series(at)
    rounded = (numbers != texts.cast(pl.Float64, strict=False)).fill_null(False)
    return numbers.cast(pl.String).zip_with(rounded, texts)
