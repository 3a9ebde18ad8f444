"""Opening a file, recognising its format and calling that format's reader."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import IO, Any

from reachdiam.formats.options import FORMAT_TABLE, FORMATS
from reachdiam.formats.reading import Reading
from reachdiam.formats.streams.source import Source
from reachdiam.formats.tables.names import OWN_HEADER
from reachdiam.graph import Graph

_LEADING_COMMENTS = re.compile(r"(?:\s|#.*|%(?!%*\s?(?i:MatrixMarket)).*|//.*|/\*(?s:.*?)\*/)*+")
_HAS_COLUMNS = ("edgelist", "excel", "parquet", "nodelink")
_NETWORKX_LISTS = r"#.*\n# GMT \w{3} \w{3} "
# Text in these formats could pass for an edge list.
_NOT_READ = {
    "an HTML page": r"(?i)<!doctype html|<html[\s>]",
    "XML, but neither GraphML nor GEXF": r"""<\?xml\s|<!DOCTYPE\s|<[\w:]+(?:\s+[\w:]+=["']|>\s*\n\s*<\w)""",
    "a Git LFS pointer to the real file": r"version https://git-lfs",
    "in GDF, which is not read": r"(?i)nodedef>",
    "in UCINET's DL, which is not read": r"(?i)dl[\s,]+n\s*=",
    "in TGF, which is not read": r"(?:\d+[ \t]+[^\d\s].*\n)++#[ \t]*\n\d+[ \t]+\d",
    "in LGL, which is not read": r"(?:# \S+\n(?:[^\W\d]\S*(?: [\d.e+-]+)?\n)++){2}",
    "a multiline adjacency list, which is not read": _NETWORKX_LISTS + r"[^{]*+\{.*\}\n",
    "a Mermaid diagram, which is not read": r"(?:graph|flowchart) (?:T[DB]|BT|LR|RL);?\n(?s:.*?)--",
    "a drawing of a tree, which is not read": r"(?:.*\n){1,5}[ │]*[├└]─",
    "a web server's error message": r"(?i)[45]\d\d:? (?:not found|forbidden|unauthorized|bad \w+)\s*\Z",
}
_EXTENSIONS_NOT_READ = {".tgf": "TGF", ".metis": "METIS", ".lgl": "LGL", ".g6": "graph6", ".s6": "sparse6"}


def from_file(file: str | os.PathLike[str] | IO[Any], reading: Reading) -> Graph:
    """The graph in a file, given by its path, as "-" for standard input, or open."""
    with opened(file, reading) as stream:
        if isinstance(stream, io.TextIOBase):
            reading.options["encoding"] = "utf-8"  # It decodes itself.
        reading.details["format"] = ""  # Shown first.
        source = Source(stream, reading)
        name = reading.details["format"] = _format(source)
        module = FORMAT_TABLE[name].module
        if module not in _HAS_COLUMNS and (reading.options.get("source") or reading.options.get("target")):
            raise reading.error(f"--source and --target name columns, and a {name} file has none")
        graph: Graph = import_module(f"reachdiam.formats.readers.{module}").read(source)
        if not graph.edges:
            reading.note("the file holds no edges")
        return graph


@contextmanager
def opened(file: str | os.PathLike[str] | IO[Any], reading: Reading) -> Iterator[IO[Any]]:
    """A stream for a path, for "-" or for an open file. Sets the name that `reading` gives in errors."""
    if not isinstance(file, str | os.PathLike):
        name = getattr(file, "name", None)
        reading.file = name if isinstance(name, str) else None
        if getattr(file, "closed", False):
            raise reading.error("the file is closed")
        yield file
    elif file == "-":
        reading.file = "standard input"
        if sys.stdin is None:
            raise reading.error("it is closed")
        yield getattr(sys.stdin, "buffer", sys.stdin)
    else:
        reading.file = os.fsdecode(file)
        try:
            stream = open(os.path.expanduser(file), "rb")  # noqa: SIM115 (only opening is to be caught)
        except (OSError, ValueError) as error:
            raise reading.error(f"cannot read the file: {getattr(error, 'strerror', error)}") from None
        with stream:
            yield stream


def _format(source: Source) -> str:
    reading = source.reading
    if (given := reading.options.get("format")) is not None:
        for name, known in FORMAT_TABLE.items():
            if given.lower() == name or f".{given.lower()}" in known.extensions:
                return name
        raise reading.error(f"unknown format {given!r}; choose from {', '.join(FORMATS)}")
    for name, known in FORMAT_TABLE.items():
        if source.first_bytes.startswith(known.magic):
            return name
    start = "" if OWN_HEADER.match(source.head) else _LEADING_COMMENTS.sub("", source.head, count=1)
    for name, known in FORMAT_TABLE.items():
        if known.signature and re.match(known.signature, start, re.MULTILINE):
            return name
    is_xml = source.extension in (".graphml", ".gexf")
    for what, signature in _NOT_READ.items():
        if any(re.match(signature, text) for text in (start, start and source.head)) and not is_xml:
            raise reading.error(f"this is {what}; --format takes {', '.join(FORMATS)}")
    if re.match(_NETWORKX_LISTS, source.head):
        return "adjlist"
    if other := _EXTENSIONS_NOT_READ.get(source.extension):
        raise reading.error(f"{other} is not read; if this is something else, pass --format NAME")
    return next((name for name, known in FORMAT_TABLE.items() if source.extension in known.extensions), "edgelist")
