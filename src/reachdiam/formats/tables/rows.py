"""Splitting blocks of lines into rows of cells, a block at a time and on all cores."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from reachdiam.arrays import Array
from reachdiam.core.memory import keep_freed_memory
from reachdiam.core.threads import map_ahead
from reachdiam.core.utf8 import occurrences, padded
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.streams.source import Block
from reachdiam.formats.tables.splitting import FEED, QUOTE, Syntax, find_cells, find_column
from reachdiam.formats.tables.text import Text

WHITESPACE = " \t"
_SAMPLE_BYTES = 1 << 13  # Split first for a sample; the piece doubles each time that more is wanted.
_MOST_JOINED = 16  # Blocks that one quoted cell may span. An odd quote must not pull the whole file into one block.


@dataclass(frozen=True)
class Dialect:
    """How lines split into cells."""

    delimiter: str = WHITESPACE
    """One character, or `WHITESPACE` for runs of blanks."""
    marks: str = "#%"
    """The characters that start a comment."""
    tags: bool = False
    """Whether labels start with those characters too, so that a comment needs a blank after its mark."""

    @property
    def spaced(self) -> bool:
        """Whether runs of blanks separate the cells, so that none is empty."""
        return self.delimiter == WHITESPACE

    @property
    def comment(self) -> str:
        """A pattern for a comment, up to its line feed."""
        if not self.marks:
            return r"[^\s\S]"
        return f"[{_escaped(self.marks)}]" + ("+(?: .*)?$" if self.tags else ".*")

    @property
    def comment_line(self) -> str:
        """A pattern for a line that is a comment."""
        return ("(?m)^ *" if self.delimiter == "\t" else r"(?m)^[ \t]*") + self.comment

    @cached_property
    def syntax(self) -> Syntax:
        """The dialect as kernels take it."""
        is_mark = np.zeros(256, np.uint8)
        is_mark[list(self.marks.encode())] = 1
        return Syntax(ord(self.delimiter[0]), is_mark, self.tags)


@dataclass(frozen=True)
class Rows:
    """The rows of a block that are not blank. Row i is `widths[i]` cells from `starts[i]`, on `lines[i]`."""

    text: Text
    starts: Array
    widths: Array
    lines: Array
    _columns: dict[int, Array | Text] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.starts)

    @cached_property
    def cells(self) -> Array | Text:
        """All the cells: as int64 if all are plain integers."""
        return _typed(self.text)

    def only(self, which: Array) -> Rows:
        """The selected rows."""
        return replace(self, starts=self.starts[which], widths=self.widths[which], lines=self.lines[which])

    def column(self, position: int) -> Array | Text:
        """The cell at this position of every row: as int64 if all are plain integers."""
        if position not in self._columns:
            starts, stops = np.empty((2, len(self)), np.int32)
            firsts, widths = (np.ascontiguousarray(part, np.int32) for part in (self.starts, self.widths))
            find_column(self.text.starts, self.text.stops, firsts, widths, int(position), starts, stops)
            self._columns[position] = _typed(Text(self.text.data, starts, stops))
        return self._columns[position]

    def row(self, index: int) -> list[str]:
        """The cells of one row."""
        start = int(self.starts[index])
        return self.text[start : start + int(self.widths[index])].tolist()


def sample_rows(block: Block, dialect: Dialect) -> Iterator[tuple[int, list[str]]]:
    """The line and cells of each row of a block, to look at a few. A quote that is not closed is no error here."""
    (line, data), start, size = block, 0, _SAMPLE_BYTES
    while start < len(data):
        stop = data.find(b"\n", start + size) + 1 or len(data)
        rows, unclosed = _split(Block(line, data[start:stop]), dialect)
        if unclosed is None or stop == len(data):
            cells, places = rows.text.tolist(), (part.tolist() for part in (rows.lines, rows.starts, rows.widths))
            yield from ((at, cells[first : first + width]) for at, first, width in zip(*places, strict=True))
            line, start = line + data.count(b"\n", start, stop), stop
        size *= 2


def after(blocks: Iterable[Block], line: int) -> Iterator[Block]:
    """The blocks without the lines before `line`."""
    for block in blocks:
        if block.line >= line:
            yield block
        elif rest := block.data.split(b"\n", line - block.line)[-1]:
            yield Block(line, rest)


def scan(
    blocks: Iterable[Block], dialect: Dialect, reading: Reading, ends: Sequence[int] = (0, 1), weight: int | None = None
) -> Iterator[Rows]:
    """The rows of each block. Cells are stripped and unquoted; comments and blank rows are left out.

    Blocks are split on other threads, which also parse the columns at `ends` and `weight` for the caller.
    """

    def parsed(block: Block) -> Rows:
        rows = split(block, dialect, reading)
        for position in ends:
            rows.column(position)
        if weight is not None and isinstance(lengths := rows.column(weight), Text):
            _ = lengths.floats
        return rows

    keep_freed_memory()
    return filter(len, map_ahead(parsed, blocks if dialect.spaced else _with_closed_quotes(blocks)))


def split(block: Block, dialect: Dialect, reading: Reading) -> Rows:
    """The rows of one block."""
    rows, unclosed = _split(block, dialect)
    if unclosed is not None:
        line, cell = unclosed
        raise reading.error(f"the quote in {shown(cell)} is not closed", line)
    return rows


def _split(block: Block, dialect: Dialect) -> tuple[Rows, tuple[int, str] | None]:
    """The rows of a block, and the line and text of the first cell with a quote that is not closed."""
    data = padded(block.data if block.data.endswith(b"\n") else block.data + b"\n")
    most_rows = occurrences(data, FEED)
    most_cells = most_rows + sum(occurrences(data, byte) for byte in dialect.delimiter.encode())
    starts, stops = np.empty((2, most_cells), np.int32)
    firsts, widths = np.empty((2, most_rows), np.int32)
    lines = np.empty(most_rows, np.int64)
    first = int(block.line)
    cells, rows, unclosed, line = find_cells(data, dialect.syntax, first, starts, stops, firsts, widths, lines)
    text = Text(data, starts[:cells], stops[:cells])
    fault = None if unclosed < 0 else (line, text[unclosed : unclosed + 1].tolist()[0])
    return Rows(text, firsts[:rows], widths[:rows], lines[:rows]), fault


def _typed(text: Text) -> Array | Text:
    numbers = text.integers()
    return text if numbers is None else numbers


def _escaped(characters: str) -> str:
    return "".join(f"\\x{ord(char):02x}" for char in characters)


def _with_closed_quotes(blocks: Iterable[Block]) -> Iterator[Block]:
    """Joins blocks where a quoted cell seems to run on into the next."""
    blocks = iter(blocks)
    for line, data in blocks:
        for _ in range(_MOST_JOINED):
            if b'"' not in data or occurrences(data, QUOTE) % 2 == 0 or (following := next(blocks, None)) is None:
                break
            data += following.data
        yield Block(line, data)
