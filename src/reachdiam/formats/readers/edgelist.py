"""Edge lists: one edge a line, delimited in any common way. SNAP, KONECT, CSV, TSV and NetworkX's."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from reachdiam.formats.lazy import pl
from reachdiam.formats.limits import check_size
from reachdiam.formats.reading import Reading, listed
from reachdiam.formats.streams.source import Block, Source
from reachdiam.formats.tables.banner import Banner, read_banner, read_counts
from reachdiam.formats.tables.cells import Column, as_text
from reachdiam.formats.tables.cleaning import Cleaner
from reachdiam.formats.tables.columns import Columns, choose_columns, says_undirected
from reachdiam.formats.tables.dialect import note_rival, open_table, without_trailing_comments
from reachdiam.formats.tables.edges import Edges
from reachdiam.formats.tables.header import SAMPLE_ROWS, Row, find_header, names_columns, title_rows
from reachdiam.formats.tables.lengths import is_number
from reachdiam.formats.tables.names import OWN_HEADER, loose_ends, usual_ends
from reachdiam.formats.tables.rows import WHITESPACE, Dialect, Rows, after, sample_rows, scan
from reachdiam.formats.tables.shape import Shape
from reachdiam.graph import Graph

_MOST_BY_CHANCE = 20  # In a longer list, a first row that counts the others is hardly an edge.
_ATTRIBUTES = re.compile(rb"(?m)([ \t,;|])\{(?:'.*)?\}[ \t]*$")
_NUMERIC_KEY = re.compile(r"'([^'\n]*)': (?:np\.\w+\()?[-\d]")
_R_ROW_NAMES = re.compile(rb'".*"\n"1"')  # R's write.table numbers the rows, and gives that column no name.
_RULE = re.compile(r"(?:[:+]*[-=]{3,}+[:+]*)++")  # Below the header, in Markdown and from SQL shells.


class _Layout(NamedTuple):
    """The top of a table: what it claims, its header, its first edges and where they start."""

    banner: Banner
    names: Row | None
    header_text: bytes | None
    rows: list[list[str]]
    line: int


def read(source: Source) -> Graph:
    """The graph of an edge list."""
    reading = source.reading
    dialect, first, blocks = open_table(source)
    if _ATTRIBUTES.search(first.data if dialect.spaced else first.data.partition(b"\n")[0]):
        first, blocks = _with_plain_weights(first, blocks, reading)
    banner, names, header_text, rows, line = _layout(first, dialect, reading)
    reading.details["header"] = "none" if names is None else ", ".join(names)
    if names is None and source.extension not in (".csv", ".tsv") and not reading.options.get("delimiter"):
        note_rival(rows, reading)
    columns = choose_columns(names, rows, reading)
    shape, cleaner = Shape.of(names, rows, banner.konect, reading), Cleaner(dialect, header_text, reading)
    batches = scan(map(cleaner.cleaned, after(blocks, line)), dialect, reading, columns[:2], columns.weight)
    graph = _graph(map(shape.checked, batches), columns, banner, reading)
    if cleaner.saw_escapes and OWN_HEADER.match(source.head):
        graph = _unescaped(graph, reading)
    if names is None and reading.options.get("header") is None and not banner.edges:
        _note_possible_header(graph, rows, reading)
    return graph


def _layout(first: Block, dialect: Dialect, reading: Reading) -> _Layout:
    sample = list(islice(sample_rows(without_trailing_comments(first, dialect, 2), dialect), SAMPLE_ROWS))
    lines = [line for line, _ in sample] + [first.line + first.data.count(b"\n")]
    rows = [cells for _, cells in sample]
    texts = first.data.split(b"\n", lines[max(len(rows) - 1, 0)] - first.line + 1)
    comments = b"\n".join([*texts[: lines[0] - first.line], b""]).decode()
    banner = read_banner(comments, reading)
    if banner == Banner() and (counted := read_counts(rows, reading)):
        start, banner = counted
        return _Layout(banner, None, None, rows[start:], lines[start])
    if (at := find_header(rows, reading)) is None:
        start = title_rows(rows, reading)
        names = _commented_header(comments, rows[start:], dialect, reading)
        return _Layout(banner, names, None, rows[start:], lines[start])
    start = at + 1 + any(_RULE.fullmatch("".join(row)) for row in rows[at + 1 : at + 2])
    names, body, text = rows[at], rows[start:], texts[lines[at] - first.line]
    # Where the header's names are labels too, a row that repeats it is an edge.
    are_labels = any(name in row for name in names[:2] if name for row in body if row != names)
    width = max(map(len, body), default=len(names))
    if len(names) == width - 1 and _R_ROW_NAMES.match(first.data):
        names = ["", *names]
    elif dialect.spaced and len(names) != width and not names_columns(names[:2], reading):
        reading.note(f"line {lines[at]} was skipped as a title")
        names = None
    keep_repeats = are_labels or any(map(is_number, rows[at][:2]))
    return _Layout(banner, names, None if keep_repeats else text, body, lines[start])


def _commented_header(comments: str, rows: list[list[str]], dialect: Dialect, reading: Reading) -> Row | None:
    """The column names in the last comment above the rows, if that is what it holds."""
    if reading.options.get("header") is False:
        return None
    last = Block(1, comments.strip().rpartition("\n")[2].lstrip(dialect.marks).encode() + b"\n")
    for delimiter in (dialect.delimiter, WHITESPACE):
        for _, cells in sample_rows(last, Dialect(delimiter)):
            if len(cells) == max(map(len, rows), default=0) and names_columns(cells, reading):
                return cells
    return None


def _with_plain_weights(first: Block, blocks: Iterable[Block], reading: Reading) -> tuple[Block, Iterator[Block]]:
    """Rewrites NetworkX's `a b {'weight': 3}` as `a b 3`."""
    keys = list(dict.fromkeys(_NUMERIC_KEY.findall(first.data.decode())))
    key = reading.choose_weight(keys, keys, "attribute")
    reading.weight = key is not None
    value = re.compile(rf"'{re.escape(key or '')}': (?:np\.\w+\()?'?([^,}})']*)".encode())

    def plain(attributes: re.Match[bytes]) -> bytes:
        found = value.search(attributes[0]) if key else None
        return attributes[1] + found[1] if found else b""

    def rewritten(block: Block) -> Block:
        return Block(block.line, _ATTRIBUTES.sub(plain, block.data))

    return rewritten(first), map(rewritten, blocks)


def _graph(batches: Iterable[Rows], columns: Columns, banner: Banner, reading: Reading) -> Graph:
    edges, kinds = Edges(reading), Column(np.bool_)
    for rows in batches:
        sources, targets = rows.column(columns.source), rows.column(columns.target)
        if banner.bipartite:  # Each side counts from 1.
            sources, targets = "L" + as_text(sources), "R" + as_text(targets)
        edges.add(sources, targets, None if columns.weight is None else rows.column(columns.weight), rows.lines)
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
    from reachdiam.formats.formula_escapes import unescaped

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
        wordy = reading.details["delimiter"] != "whitespace" or all(re.fullmatch(r"\D{4,}", name) for name in rows[0])
        # Usual names are taken for labels only because they come back, as a folder called src might.
        named = (usual_ends(rows[0]) or loose_ends(rows[0])) and all(name.isalpha() and name[1:] for name in rows[0])
        odd = bool(named) or (wordy and not any(np.isin(ends, first).any() for ends in others))
    else:
        vertices, edges = graph.named(first)
        odd = edges == graph.edges - 1 and vertices >= max(graph.labels[ends.max()] for ends in others)
        if odd and edges > max(vertices + 1, _MOST_BY_CHANCE):
            cause = f"the first row may count {vertices:,} vertices and {edges:,} edges"
            raise reading.error(f"{cause}; pass --header to skip it, or --no-header if it is an edge")
    if odd:
        reading.note(f"the first row, {listed(rows[0])}, was read as an edge; if it is a header, pass --header")
