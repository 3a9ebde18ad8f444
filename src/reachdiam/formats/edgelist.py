"""Edge lists: one edge a line, delimited in any common way. SNAP, KONECT, CSV, TSV and NetworkX's."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from reachdiam.formats.banner import Banner, read_banner
from reachdiam.formats.cells import Column, as_text
from reachdiam.formats.columns import Columns, choose_columns, says_undirected
from reachdiam.formats.dialect import note_rival, open_table, without_trailing_comments
from reachdiam.formats.edges import Edges
from reachdiam.formats.header import SAMPLE_ROWS, Row, find_header, names_columns
from reachdiam.formats.lazy import pl
from reachdiam.formats.limits import check_size
from reachdiam.formats.reading import Reading, listed
from reachdiam.formats.rows import Dialect, Rows, after, sample_rows, scan
from reachdiam.formats.shape import Shape
from reachdiam.formats.source import Block, Source
from reachdiam.graph import Graph

_ATTRIBUTES = re.compile(rb"(?m)[ \t]\{(?:'.*)?\}[ \t]*$")
_NUMERIC_KEY = re.compile(r"'([^'\n]*)': (?:np\.\w+\()?[-\d]")
_R_ROW_NAMES = re.compile(rb'".*"\n"1"')  # R's write.table numbers the rows, and gives that column no name.
_OWN_HEADER = re.compile(rb"source[,\t]target([,\t]weight)?\r?\n")


def read(source: Source) -> Graph:
    """The graph of an edge list."""
    reading = source.reading
    dialect, first, blocks = open_table(source)
    if dialect.spaced and _ATTRIBUTES.search(first.data):
        first, blocks = _with_plain_weights(first, blocks, reading)
    sample = list(islice(sample_rows(without_trailing_comments(first, dialect, 2), dialect), SAMPLE_ROWS))
    top = b"\n".join(first.data.split(b"\n", sample[0][0] - first.line)[:-1]) if sample else first.data
    banner = read_banner(top.decode() + "\n", reading)
    names, body = _split_header(sample, top, _R_ROW_NAMES.match(first.data) is not None, dialect, reading)
    rows = [cells for _, cells in body]
    if names is None and source.extension not in (".csv", ".tsv") and not reading.options.get("delimiter"):
        note_rival(rows, reading)
    columns = choose_columns(names, rows, reading)
    shape = Shape.of(names, rows, banner.konect, reading)
    start = body[0][0] if body else first.line + first.data.count(b"\n")
    blocks = (without_trailing_comments(block, dialect, 2) for block in after(blocks, start))
    watch = _Watch(dialect, reading)
    batches = (shape.checked(rows, columns) for rows in scan(watch.over(blocks), dialect, reading))
    graph = _graph(batches, columns, banner, reading)
    if watch.saw_escapes and _OWN_HEADER.match(first.data):
        graph = _unescaped(graph, reading)
    if names is None and reading.options.get("header") is None:
        _note_possible_header(graph, rows, reading)
    return graph


def _split_header(
    sample: list[tuple[int, list[str]]], top: bytes, numbered_by_r: bool, dialect: Dialect, reading: Reading
) -> tuple[Row | None, list[tuple[int, list[str]]]]:
    """The column names, from a row or from the last comment above the first row, and the rows below them."""
    at = find_header([cells for _, cells in sample], reading)
    names, body = (None, sample) if at is None else (sample[at][1], sample[at + 1 :])
    width = max((len(cells) for _, cells in body), default=0)
    if at is None and reading.options.get("header") is not False:
        comment = top.strip().rpartition(b"\n")[2].lstrip(dialect.marks.encode()) + b"\n"
        for delimiter in (dialect.delimiter, Dialect().delimiter):
            for _, cells in sample_rows(Block(1, comment), Dialect(delimiter)):
                names = cells if len(cells) == width and names_columns(cells, reading) else names
    elif names is not None and body:
        if dialect.spaced and len(names) != width and not names_columns(names[:2], reading):
            reading.note(f"line {sample[at or 0][0]} was skipped as a title")
            names = None
        elif numbered_by_r and len(names) == width - 1:
            names = ["", *names]
    reading.details["header"] = "none" if names is None else ", ".join(names)
    return names, body


def _with_plain_weights(
    first: Block, blocks: Iterable[Block], reading: Reading
) -> tuple[Block, Iterator[Block]]:
    """Rewrites NetworkX's `a b {'weight': 3}` as `a b 3`."""
    keys = list(dict.fromkeys(_NUMERIC_KEY.findall(first.data.decode())))
    key = reading.choose_weight(keys, keys, "attribute")
    reading.weight = key is not None
    value = re.compile(rf"'{re.escape(key or '')}': (?:np\.\w+\()?'?([^,}})']*)".encode())

    def plain(attributes: re.Match[bytes]) -> bytes:
        found = value.search(attributes[0]) if key else None
        return b" " + found[1] if found else b""

    def rewritten(block: Block) -> Block:
        return Block(block.line, _ATTRIBUTES.sub(plain, block.data))

    return rewritten(first), map(rewritten, blocks)


class _Watch:
    """Looks in passing blocks for what splitting hides: comments that look like edges, and our escapes."""

    def __init__(self, dialect: Dialect, reading: Reading) -> None:
        self.saw_escapes = False
        self._reading = reading
        self._marks = b"" if dialect.tags or "comments" in reading.options else dialect.marks.encode()
        self._edge_like = re.compile(rf"(?m)^[#%]\w[^\s,;]*[{re.escape(dialect.delimiter)}]\S".encode())

    def over(self, blocks: Iterable[Block]) -> Iterator[Block]:
        for line, data in blocks:
            self.saw_escapes |= b'"' in data and b"\"'" in data
            if any(mark in data for mark in self._marks) and (match := self._edge_like.search(data)):
                place = line + data.count(b"\n", 0, match.start())
                self._reading.note(
                    f"line {place} was skipped as a comment; if it is an edge, pass --comments ''"
                )
                self._marks = b""
            yield Block(line, data)


def _graph(batches: Iterable[Rows], columns: Columns, banner: Banner, reading: Reading) -> Graph:
    edges, kinds = Edges(reading), Column(np.bool_)
    for rows in batches:
        sources, targets = rows.column(columns.source), rows.column(columns.target)
        if banner.bipartite:  # Each side counts from 1.
            sources, targets = "L" + as_text(sources), "R" + as_text(targets)
        edges.add(
            sources, targets, None if columns.weight is None else rows.column(columns.weight), rows.lines
        )
        if columns.kind is not None:
            kinds.extend(says_undirected(rows.column(columns.kind)))
    if edges.count < banner.edges:
        promise = f"the header promises {banner.edges:,} edges but there are {edges.count:,}"
        raise reading.error(f"{promise}: the file is truncated; to read it anyway pass --no-header")
    if banner.vertices and not banner.bipartite and edges.within(1, banner.vertices):
        check_size(reading, banner.vertices, edges.count)
        edges.add_range(banner.vertices)
    return reading.directed(edges.graph(), banner.undirected or kinds.numbers())


def _unescaped(graph: Graph, reading: Reading) -> Graph:
    """The graph of a table that we wrote, with the labels as they were before that."""
    from reachdiam.formats.spreadsheet import unescaped

    labels = unescaped(pl.Series(graph.labels.tolist()).cast(pl.String))
    if labels is None:
        return graph
    reading.note("the apostrophes that keep labels from being spreadsheet formulas were removed")
    return replace(graph, labels=labels.to_numpy())


def _note_possible_header(graph: Graph, rows: list[list[str]], reading: Reading) -> None:
    """A header of unknown names, or a line of counts, looks like an edge, but an odd one."""
    if graph.edges < 2:
        return
    first, others = (
        [graph.tails[0], graph.heads[0]],
        (graph.tails[1 : graph.edges], graph.heads[1 : graph.edges]),
    )
    if graph.labels.dtype.kind == "O":
        odd = reading.details["delimiter"] != "whitespace" and not any(
            np.isin(ends, first).any() for ends in others
        )
    else:
        vertices, edges = graph.named(first)
        odd = edges == graph.edges - 1 and vertices >= max(graph.labels[ends.max()] for ends in others)
    if odd:
        reading.note(
            f"the first row, {listed(rows[0])}, was read as an edge; if it is a header, pass --header"
        )
