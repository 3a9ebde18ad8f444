"""The options that say how to read a graph. Importing them loads no reader."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypedDict


class ReadOptions(TypedDict, total=False):
    """The keywords of `reachdiam.read`, which every function that takes a graph passes on."""

    weighted: bool
    source: str | None
    target: str | None
    format: str | None
    header: bool | None
    delimiter: str | None
    decimal: str | None
    comments: str | None
    encoding: str | None
    sheet: str | None
    undirected: bool
    reverse: bool
    largest: Literal["weak", "strong"] | None


class Format(NamedTuple):
    """A file format: the module here whose `read` reads it, and how to recognise it.

    `signature` is a regular expression that matches the start of such a file, after its leading comments.
    It outranks the extension. Binary formats are known by their first bytes, `magic`.
    """

    module: str
    extensions: tuple[str, ...] = ()
    signature: str | None = None
    magic: tuple[bytes, ...] = ()


_XML = r"(?:<[?!](?s:.*?))?<(?:\w+:)?"
_JSON = r'\{\s*(?:"(?:[^"\\]|\\.)*+"\s*:|\}\s*\Z)|\[\s*(?:\{\s*"|\[\s*["\d-]|\]\s*\Z)'
_DOT_NAME = r'(?:[ \t]+\w+|\s*"[^"\n]*")?'

FORMAT_TABLE = {
    "edgelist": Format("edgelist", (".txt", ".edges", ".edgelist", ".el")),
    "csv": Format("edgelist", (".csv",)),
    "tsv": Format("edgelist", (".tsv", ".tab")),
    "adjlist": Format("adjlist", (".adjlist", ".adj")),
    "parquet": Format("parquet", (".parquet", ".pq"), magic=(b"PAR1\x15",)),
    "excel": Format("excel", (".xlsx", ".xlsm", ".xlsb", ".ods"), magic=(b"PK\x03\x04", b"\xd0\xcf\x11\xe0")),
    "mtx": Format("matrix_market", (".mtx", ".mm"), r"(?i:%+ ?MatrixMarket\s)"),
    "dimacs": Format(
        "dimacs",
        (".gr", ".dimacs"),
        r"(?:c\b.*\n\s*)*+(?:p[ \t]+[a-z]{2,5}[ \t]+\d+[ \t]+\d+\s*$|s td \d+ \d)",
    ),
    "tntp": Format("tntp", (".tntp",), r"(?:~.*\n\s*)*+(?i:<NUMBER OF )"),
    "pajek": Format("pajek", (".paj",), r"(?:.*\n){0,20}?[ \t]*(?i:\*vertices)[ \t]+\d"),
    "graphml": Format("graphml", (".graphml",), _XML + r"graphml[\s/>]"),
    "gexf": Format("gexf", (".gexf",), _XML + r"gexf[\s/>]"),
    "gml": Format("gml", (".gml",), r'(?:\w+[ \t]+(?:"[^"]*"|[\d.]+)\s+){0,9}(?i:graph)\s*\['),
    "json": Format("nodelink", (".json", ".jsonl", ".ndjson", ".cyjs"), _JSON),
    "dot": Format("dot", (".dot", ".gv"), rf"(?i:(?:strict\s+)?(?:di)?graph){_DOT_NAME}\s*(?:\{{|/[/*])"),
}

FORMATS = tuple(FORMAT_TABLE)
"""The names that `--format` takes."""
