"""Writing output files whole or not at all."""

from __future__ import annotations

import errno
import os
import re
import secrets
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import IO, TYPE_CHECKING

from reachdiam.arrays import Array
from reachdiam.errors import InputError
from reachdiam.terminal import printable

if TYPE_CHECKING:
    import polars as pl

_COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_NOT_WRITTEN = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".zip", ".zst")
_DESCRIPTOR = re.compile(r"/dev/(stdout|stderr|fd/\d+)|/proc/\w+/fd/\d+")
_NEEDS_QUOTES = r"""[,;|"\t\r\n]|^[\s#%'\ufeff]|\s$|^source$"""  # A bare "source,target" repeats the header.


@contextmanager
def whole_file(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A binary file that appears at `path` only once the block has finished without an exception.

    "-" is standard output. Devices and pipes are written to directly. A failure to write is an
    `InputError`, except for `BrokenPipeError`: a reader that has seen enough is no fault.
    """
    name = os.fspath(path)
    try:
        if name == "-":
            sys.stdout.flush()
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        elif _DESCRIPTOR.fullmatch(name) or (os.path.exists(name) and not os.path.isfile(name)):
            with open(name, "ab") as file:
                yield file
        else:
            with _replacing(Path(os.path.realpath(name))) as replacement:
                yield replacement
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror or error}", name) from None


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = path.parent / f".reachdiam-{secrets.token_hex(8)}.tmp"
    try:
        with open(draft, "xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            yield file
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_table(path: str | os.PathLike[str], batches: Iterable[Mapping[str, Array]]) -> None:
    """Stream one or more batches of named columns to CSV, or to TSV or Parquet if the extension says so.

    A further `.gz`, `.bz2` or `.xz` compresses. Columns hold integers, floats or labels of any type.
    """
    kind, compressor = extensions(path)
    if kind in _NOT_WRITTEN:
        raise InputError(f"cannot write {kind} files; use .csv, .tsv or .parquet", os.fspath(path))
    with whole_file(path) as raw, compressing(raw, compressor) as file:
        frames = (_frame(batch, raw.isatty()) for batch in batches)
        if kind in (".parquet", ".pq"):
            _write_parquet(file, frames)
        else:
            _write_delimited(file, frames, "\t" if kind in (".tsv", ".tab") else ",")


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

    def cell(name: str) -> pl.Expr:
        text = escaped(pl.col(name))
        quoted = '"' + text.str.replace_all('"', '""', literal=True) + '"'
        return pl.when(text.str.contains(_NEEDS_QUOTES)).then(quoted).otherwise(text).alias(name)

    for position, frame in enumerate(frames):
        cells = frame.with_columns(cell(name) for name, kind in frame.schema.items() if kind == pl.String)
        text = cells.write_csv(separator=delimiter, include_header=position == 0, quote_style="never")
        file.write(text.encode())


def _write_parquet(file: IO[bytes], frames: Iterable[pl.DataFrame]) -> None:
    import polars as pl

    # Polars cannot append to a Parquet file, so the batches wait on disk rather than in memory.
    with tempfile.TemporaryDirectory(prefix="reachdiam-") as folder:
        parts = []
        for position, frame in enumerate(frames):
            frame.write_parquet(part := Path(folder, f"{position}.parquet"), compression="lz4")
            parts.append(pl.scan_parquet(part, glob=False))
        pl.concat(parts, how="vertical_relaxed").sink_parquet(joined := Path(folder, "all.parquet"))
        with joined.open("rb") as table:
            shutil.copyfileobj(table, file)
