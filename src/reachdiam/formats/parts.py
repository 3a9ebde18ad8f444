"""A folder of part files, as Spark, Hadoop, Dask and others write one table."""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, cast

from reachdiam.errors import InputError
from reachdiam.formats.lazy import pl
from reachdiam.formats.options import FormatName
from reachdiam.formats.reading import Reading, listed, shown
from reachdiam.formats.recognition import recognise
from reachdiam.formats.streams.source import Source
from reachdiam.graph import Graph

_CLUTTER = re.compile(r"(?i)[._]|readme|licen[cs]e|manifest|.*(?:\.crc|\$folder\$)$")
_COUNTER = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-9a-f]{16,}|\d+")
_COMPRESSED = re.compile(r"(?i)\.(?:gz|gzip|bz2|xz|zst|zstd|snappy|lz4)(?=$|\.parquet$)")
_END_NAME = re.compile(r"(?i)(?:source|src|from|origin|target|dst|dest|destination|to)(?:_?(?:id|node))?")
_TABLE_LOGS = {"_delta_log": "Delta Lake", ".hoodie": "Hudi"}
_SAMPLED = 1 << 13  # The characters of each part that show whether its first line is a header.
_BY_LINE = ("edgelist", "csv", "tsv", "adjlist", "sif", "json")


def from_folder(folder: str, reading: Reading, read: Callable[[Source, FormatName], Graph]) -> Graph:
    """The graph of all the parts. `read` reads a source in a format."""
    reading.file = folder
    root = Path(os.path.expanduser(folder))
    try:
        parts = _find_parts(root, reading)
        if len(parts) == 1 and parts[0].parent == root:
            reading.details["member"] = parts[0].name
            with parts[0].open("rb") as file:
                reading.file = str(parts[0])
                source = Source(file, reading)
                return read(source, recognise(source))
        # The fullest part says most about the format.
        with (fullest := max(parts, key=lambda part: part.stat().st_size)).open("rb") as file:
            sample = Source(file, _reading_of(fullest, reading))
            name = recognise(sample)
        reading.details["parts"] = f"{len(parts):,} files"
        if name == "parquet":
            return _from_parquet(parts, root, reading)
        if name not in _BY_LINE:
            raise reading.error(f"each file of this folder is a whole {name} graph; name one of them")
        _check_partitions(parts, root, reading)
        return _Joined(parts, reading).graph(sample.extension, name, read)
    except OSError as error:
        raise reading.error(f"cannot read the file {shown(error.filename)}: {error.strerror}") from None


def _reading_of(part: Path, reading: Reading) -> Reading:
    """The same request for one part, so that errors name it. Its notes are shared, and its details are not."""
    return replace(reading, file=str(part), details={})


def _find_parts(root: Path, reading: Reading) -> list[Path]:
    """The files of the table, in the order of their numbers. Their names may differ in nothing else."""
    for name, system in _TABLE_LOGS.items():
        if (root / name).is_dir():
            raise reading.error(f"this is a {system} table, whose files may hold deleted rows; export it as Parquet")
    if (root / "_temporary").is_dir() and not (root / "_SUCCESS").exists():
        reading.note("the folder has _temporary and no _SUCCESS: the job that wrote it may not have finished")
    files = sorted(_files(root, reading), key=lambda file: re.sub(r"\d+", lambda run: run[0].zfill(20), str(file)))
    if not files:
        raise reading.error("cannot read the file: it is a folder, and holds no part files")
    if len({_COUNTER.sub("0", _COMPRESSED.sub("", file.name)) for file in files}) > 1:
        names = listed(str(file.relative_to(root)) for file in files)
        raise reading.error(f"the files of this folder are not named as the parts of one table ({names}); name one")
    if len(files) > 1 and not re.search(r"(?i)part|shard|chunk|^\d{5,}_\d|\.parquet$", files[0].name):
        reading.remark(f"the {len(files):,} files {listed(file.name for file in files)} were read as one table")
    return [file for file in files if file.stat().st_size] or files[:1]


def _files(folder: Path, reading: Reading) -> Iterator[Path]:
    """The files that are not clutter, here and in folders named `column=value`."""
    for entry in folder.iterdir():
        if _CLUTTER.match(entry.name):
            continue
        if not entry.is_dir():
            yield entry
        elif "=" in entry.name and not entry.is_symlink():
            yield from _files(entry, reading)
        else:
            cause = f"it is a folder with the folder {shown(entry.name)} in it, not one of part files"
            raise reading.error(f"cannot read the file: {cause}")


def _from_parquet(parts: list[Path], root: Path, reading: Reading) -> Graph:
    from reachdiam.formats.readers.parquet import from_scan

    reading.details["format"] = "parquet"

    def scan(part: Path) -> pl.LazyFrame:
        table = pl.scan_parquet(part.absolute(), glob=False, hive_partitioning=False)
        pairs = (name.partition("=") for name in part.relative_to(root).parts[:-1])
        stored = table.collect_schema().names()
        return table.with_columns(_partition_value(value).alias(key) for key, _, value in pairs if key not in stored)

    def joined() -> pl.LazyFrame:
        tables = list(map(scan, parts))
        names = tables[0].collect_schema().names()
        for part, table in zip(parts, tables, strict=True):
            if sorted(others := table.collect_schema().names()) != sorted(names):
                raise InputError(
                    f"this part has the columns {listed(others)}, the first has {listed(names)}", str(part)
                )
        return pl.concat([table.select(pl.selectors.by_name(names)) for table in tables], how="vertical_relaxed")

    return from_scan(joined, reading)


def _partition_value(text: str) -> pl.Expr:
    from urllib.parse import unquote

    if text == "__HIVE_DEFAULT_PARTITION__":
        return pl.lit(None)
    return pl.lit(int(text), pl.Int64) if re.fullmatch(r"0|-?[1-9][0-9]{0,17}", text) else pl.lit(unquote(text))


def _check_partitions(parts: list[Path], root: Path, reading: Reading) -> None:
    """Text parts lack the columns that their folders are named after."""
    for key in dict.fromkeys(name.partition("=")[0] for name in parts[0].relative_to(root).parts[:-1]):
        cause = f"the column {shown(key)} is only in the names of the folders"
        if _END_NAME.fullmatch(key) or key in (reading.options.get("source"), reading.options.get("target")):
            raise reading.error(f"{cause}; write the table as Parquet, or partition it by another column")
        reading.note(f"{cause}, and was not read")


class _Joined:
    """Text parts as one file. A header that a part repeats becomes a blank line, so that lines keep their numbers."""

    def __init__(self, parts: list[Path], reading: Reading) -> None:
        self._parts, self._reading = parts, reading
        self._options = reading.options.copy()
        self._starts: list[int] = []
        self._blocks = self._all_blocks()
        self._tops = [self._top(part) for part in parts]
        self._header = self._find_header()

    def read(self, size: int) -> bytes:
        """The next block, whatever its size."""
        return next(self._blocks, b"")

    def graph(self, extension: str, name: FormatName, read: Callable[[Source, FormatName], Graph]) -> Graph:
        """The graph of the joined text. Errors name the part, and the line in it."""
        reading = self._reading
        if self._header is not None and name in ("edgelist", "csv", "tsv"):
            reading.options.setdefault("header", True)
        reading.options["encoding"] = "utf-8"  # Each part is decoded as it is joined.
        try:
            source = Source(cast("IO[Any]", self), reading)
            source.extension = extension
            return read(source, name)
        except InputError as error:
            if error.file != reading.file or error.line is None or not self._starts:
                raise
            at = bisect_right(self._starts, error.line) - 1
            raise InputError(error.cause, str(self._parts[at]), error.line - self._starts[at] + 1) from None

    def _top(self, part: Path) -> list[str]:
        """The first line of a part, and some of the text below it."""
        with part.open("rb") as file:
            return Source(file, _reading_of(part, self._reading)).head[:_SAMPLED].split("\n", 1)

    def _find_header(self) -> str | None:
        """The line of names that all parts start with, if there is one. Raises if their names differ."""
        tops = [(part, top) for part, top in zip(self._parts, self._tops, strict=True) if top[0].strip()]
        if len(tops) < 2 or self._reading.options.get("header") is False:
            return None
        first = tops[0][1][0]
        names = _cells(first)
        below = {cell for _, top in tops for text in top[1:] for cell in _cells(text)}
        # Names are words that are no labels.
        is_header = first[0] not in "#%{[" and all(name not in below and not name[0].isdigit() for name in names)
        if all(top[0] == first for _, top in tops):
            return first if is_header or self._reading.options.get("header") else None
        for part, (line, *_) in tops:
            if line != first and is_header and (set(names) == set(_cells(line)) or _has_ends(names, _cells(line))):
                raise InputError(f"this part has the header {shown(line)}, the first has {shown(first)}", str(part), 1)
        return None

    def _all_blocks(self) -> Iterator[bytes]:
        line, seen = 1, False
        for part in self._parts:
            self._starts.append(line)
            with part.open("rb") as file:
                request = replace(_reading_of(part, self._reading), options=self._options)
                for start, data in Source(file, request).blocks():
                    if start == 1 and self._header is not None and data.strip():
                        data, seen = data[data.index(b"\n") :] if seen else data, True
                    line += data.count(b"\n")
                    yield data


def _cells(text: str) -> list[str]:
    return re.findall(r'[^\s,;|"]+', text)


def _has_ends(*headers: list[str]) -> bool:
    return all(any(map(_END_NAME.fullmatch, names)) for names in headers)
