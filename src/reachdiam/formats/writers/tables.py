"""Writing tables as CSV, TSV or Parquet."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import IO, TYPE_CHECKING

import numpy as np

from reachdiam.arrays import Array
from reachdiam.errors import InputError, warn
from reachdiam.formats.writers.drafts import draft_in, whole_file
from reachdiam.result import without_noise
from reachdiam.terminal import printable

if TYPE_CHECKING:
    import polars as pl

_COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_NOT_WRITTEN = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".zip", ".zst")
_DELIMITERS = {".tsv": "\t", ".tab": "\t"}
_PARQUET = ".parquet", ".pq"
_PLAIN = "", ".csv", ".txt", ".dat", ".out", ".edges", ".edgelist", ".el"  # Names that CSV does not belie.
_ROWS = 1 << 18  # Turned into text at a time.


def write_table(path: str | os.PathLike[str], batches: Iterable[Mapping[str, Array]]) -> None:
    """Stream one or more batches of named columns to CSV, or to TSV or Parquet if the extension says so.

    A further `.gz`, `.bz2` or `.xz` compresses. Columns hold integers, floats or labels of any type. As text,
    floats lose their rounding noise, except in a column `weight`: edges are read back, and keep every bit.
    """
    kind, compressor = extensions(path)
    if kind in _NOT_WRITTEN:
        raise InputError(f"cannot write {kind} files; use .csv, .tsv or .parquet", os.fspath(path))
    if kind not in (*_PLAIN, *_DELIMITERS, *_PARQUET):
        warn(f"{os.fspath(path)} is written as CSV, whatever its extension; .tsv and .parquet give those formats")
    with whole_file(path) as raw, compressing(raw, compressor) as file:
        if kind in _PARQUET:
            _write_parquet(file, (_frame(batch, False) for batch in batches))
        else:
            frames = (_frame(_tidied(part), raw.isatty()) for batch in batches for part in _parts(batch))
            _write_delimited(file, frames, _DELIMITERS.get(kind, ","))


def extensions(path: str | os.PathLike[str]) -> tuple[str, str | None]:
    """The extension that names a file's format, and the module that compresses it, if any."""
    name = Path(os.fspath(path).lower())
    compressor = _COMPRESSORS.get(name.suffix)
    return Path(name.stem).suffix if compressor else name.suffix, compressor


@contextmanager
def compressing(file: IO[bytes], compressor: str | None) -> Iterator[IO[bytes]]:
    """A file that passes what is written through the compressor that `extensions` named."""
    if compressor is None:
        yield file
    elif compressor == "gzip":  # Without a name or a time, equal tables give equal files.
        with import_module(compressor).GzipFile("", "wb", 6, file, mtime=0) as packed:
            yield packed
    else:
        with import_module(compressor).open(file, "wb") as packed:
            yield packed


def _parts(batch: Mapping[str, Array]) -> Iterator[dict[str, Array]]:
    for start in range(0, max(1, *map(len, batch.values())), _ROWS):
        yield {name: values[start : start + _ROWS] for name, values in batch.items()}


def _tidied(batch: dict[str, Array]) -> dict[str, Array]:
    noisy = (name for name, values in batch.items() if values.dtype.kind == "f" and name != "weight")
    return batch | {name: np.array(list(map(without_noise, batch[name].tolist())), np.float64) for name in noisy}


def _frame(batch: Mapping[str, Array], on_terminal: bool) -> pl.DataFrame:
    import polars as pl

    def column(values: Array) -> pl.Series:
        if values.dtype.kind in "iuf":
            return pl.Series(values)
        texts = list(map(printable if on_terminal else str, values.tolist()))
        try:
            return pl.Series(texts, dtype=pl.String)
        except UnicodeError:
            raise InputError("a label holds a lone surrogate, which UTF-8 cannot store") from None

    return pl.DataFrame({name: column(values) for name, values in batch.items()})


def _write_delimited(file: IO[bytes], frames: Iterable[pl.DataFrame], delimiter: str) -> None:
    import polars as pl

    from reachdiam.formats.formula_escapes import escaped
    from reachdiam.formats.tables.own_tables import NEEDS_QUOTES

    def cell(name: str) -> pl.Expr:
        text = escaped(pl.col(name))
        quoted = '"' + text.str.replace_all('"', '""', literal=True) + '"'
        return pl.when(text.str.contains(NEEDS_QUOTES)).then(quoted).otherwise(text).alias(name)

    for position, frame in enumerate(frames):
        cells = frame.with_columns(cell(name) for name, kind in frame.schema.items() if kind == pl.String)
        text = cells.write_csv(separator=delimiter, include_header=position == 0, quote_style="never")
        file.write(text.encode())


def _write_parquet(file: IO[bytes], frames: Iterable[pl.DataFrame]) -> None:
    import polars as pl

    # Polars cannot append to a Parquet file, so the batches wait on disk rather than in memory.
    with draft_in(Path(tempfile.gettempdir())) as folder:
        folder.mkdir(mode=0o700)
        parts, joined = [], folder / "all.parquet"
        try:
            for position, frame in enumerate(frames):
                frame.write_parquet(part := folder / f"{position}.parquet", compression="lz4")
                parts.append(pl.scan_parquet(part, glob=False))
            pl.concat(parts, how="vertical_relaxed").sink_parquet(joined)
        except (OSError, pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
            cause = str(error).partition("\n")[0]
            raise OSError(f"{cause}; Parquet is put together in {folder.parent}, which TMPDIR can change") from None
        with joined.open("rb") as table:
            shutil.copyfileobj(table, file)
