"""Splitting blocks of lines into rows of cells, a block at a time and with no Python loop over lines."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sized
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from reachdiam.arrays import Array
from reachdiam.formats.lazy import pl
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.streams.source import Block
from reachdiam.formats.tables.cells import Cells, as_text

WHITESPACE = " \t"
_QUOTED = r'^"(?:[^"]|"")*"$'
_MOST_JOINED = 16
_AHEAD = 3
_Batch = TypeVar("_Batch", bound=Sized)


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

    @property
    def needless_quotes(self) -> str:
        """A pattern, for Polars, for a block that means the same without its quotes."""
        plain = f'[^"\\r{_escaped(self.delimiter + chr(10))}]'
        edge = rf"[{plain}&&[^\s{_escaped(self.marks)}]]"
        return rf'\A(?:(?:"{edge}(?:{plain}*{edge})?"|{plain}*)[{_escaped(self.delimiter)}\n])*\z'

    @property
    def token(self) -> str:
        """A pattern, for Python and Polars alike, for a comment line or a cell with the byte that ends it."""
        ends = _escaped(self.delimiter + "\n")
        pad = "" if self.spaced else r"[ \r]*" if self.delimiter == "\t" else r"[ \t\r]*"
        inside = r'[^"\n]*' if self.spaced else '[^"]*'
        return rf'{self.comment_line}\n|{pad}"{inside}(?:""{inside})*"{pad}[{ends}]|[^{ends}]*[{ends}]'


@dataclass(frozen=True)
class Rows:
    """The rows of a block that are not blank. Row i is `widths[i]` cells from `starts[i]`, on `lines[i]`."""

    cells: Cells
    starts: Array
    widths: Array
    lines: Array

    def __len__(self) -> int:
        return len(self.starts)

    def only(self, which: Array) -> Rows:
        """The selected rows."""
        return replace(self, starts=self.starts[which], widths=self.widths[which], lines=self.lines[which])

    def column(self, position: int) -> Cells:
        """The cell at this position of every row."""
        present = self.widths > position
        if present.all():
            return self.cells[(self.starts + position).astype(np.uint32)]
        cells = as_text(self.cells[self.starts + position * present])
        return cells.scatter(np.flatnonzero(~present), None)

    def row(self, index: int) -> list[str]:
        """The cells of one row."""
        cells = as_text(self.cells[int(self.starts[index]) :][: int(self.widths[index])])
        return cells.fill_null("").to_list()


def sample_rows(block: Block, dialect: Dialect) -> Iterator[tuple[int, list[str]]]:
    """The line and cells of each row of a block. This is `scan` for a few rows, without Polars."""
    is_comment = re.compile(dialect.comment_line).match
    line = start = block.line
    cells: list[str] = []
    for match in re.finditer(dialect.token, block.data.decode()):
        token = match[0]
        cell = "" if not cells and is_comment(token) else token[:-1].strip()
        if cell or not dialect.spaced:
            cells.append(cell[1:-1].replace('""', '"') if re.match(_QUOTED, cell) else cell)
        line += token.count("\n")
        if token[-1] == "\n":
            if any(cells) or (cells and dialect.spaced):
                yield start, cells
            start, cells = line, []


def after(blocks: Iterable[Block], line: int) -> Iterator[Block]:
    """The blocks without the lines before `line`."""
    for block in blocks:
        if block.line >= line:
            yield block
        elif rest := block.data.split(b"\n", line - block.line)[-1]:
            yield Block(line, rest)


def scan(blocks: Iterable[Block], dialect: Dialect, reading: Reading) -> Iterator[Rows]:
    """The rows of each block. Cells are stripped and unquoted; comments and blank rows are left out."""
    return scan_with(split, blocks, dialect, reading)


def scan_with(
    splitter: Callable[[Block, Dialect, Reading], _Batch], blocks: Iterable[Block], dialect: Dialect, reading: Reading
) -> Iterator[_Batch]:
    """What `splitter` makes of each block, unless it is empty."""
    # The next blocks are split on other threads while the caller works on this one's rows.
    with ThreadPoolExecutor(_AHEAD) as pool:
        pending: deque[Future[_Batch]] = deque()
        for block in blocks if dialect.spaced else _with_closed_quotes(blocks):
            pending.append(pool.submit(splitter, block, dialect, reading))
            if len(pending) > _AHEAD and len(rows := pending.popleft().result()):
                yield rows
        yield from filter(len, (future.result() for future in pending))


def _escaped(characters: str) -> str:
    return "".join(f"\\x{ord(char):02x}" for char in characters)


def _with_closed_quotes(blocks: Iterable[Block]) -> Iterator[Block]:
    """Joins blocks where a quoted cell seems to run on into the next."""
    blocks = iter(blocks)
    for line, data in blocks:
        for _ in range(_MOST_JOINED):
            if b'"' not in data or data.count(b'"') % 2 == 0 or (following := next(blocks, None)) is None:
                break
            data += following.data
        yield Block(line, data)


def split(block: Block, dialect: Dialect, reading: Reading) -> Rows:
    """The rows of one block."""
    line, data = block
    delimiter = dialect.delimiter.encode()
    if b'"' in data:
        if not pl.Series([data.decode()]).str.contains(dialect.needless_quotes).item():
            return _split_quoted(block, dialect, reading)
        data = data.translate(None, b'"')
    others = data.translate(None, b"0123456789\n" + delimiter)
    if any(mark in others for mark in dialect.marks.encode()):
        data = re.sub(dialect.comment_line.encode(), b"", data)
        others = data.translate(None, b"0123456789\n" + delimiter)
    one_a_line = data.translate(bytes.maketrans(delimiter, b"\n" * len(delimiter)))
    ends = np.flatnonzero(np.frombuffer(one_a_line, np.uint8) == 10)
    raw, sizes = np.frombuffer(data, np.uint8), np.diff(ends, prepend=-1) - 1
    breaks = np.flatnonzero(raw[ends] == 10)
    lines = np.arange(line, line + len(breaks))
    if not others and (rows := _integer_rows(one_a_line, ends, sizes, breaks, lines, dialect)) is not None:
        return rows
    # The heading keeps Polars from taking the first cell for the magic number of a compressed file.
    table = pl.read_csv(b"cell\n" + one_a_line, separator="\0", quote_char=None, schema={"cell": pl.String})
    cells = table.to_series()
    if not others.isascii() or len(others.translate(None, b" \t\r\v\f")) < len(others):
        cells = cells.str.strip_chars().replace("", None)
    return _grouped(cells, cells.is_not_null().to_numpy(), breaks, lines, dialect.spaced)


def _integer_rows(data: bytes, ends: Array, sizes: Array, breaks: Array, lines: Array, dialect: Dialect) -> Rows | None:
    """The rows of a block of digits, unless a cell is empty, too long for 64 bits or has leading zeros."""
    filled = sizes > 0
    if sizes.max(initial=0) > 18 or ((np.frombuffer(data, np.uint8)[ends - sizes] == 48) & (sizes > 1)).any():
        return None
    if not dialect.spaced and not filled.all():
        blank_lines = (np.diff(breaks, prepend=-1) == 1) & ~filled[breaks]
        if np.count_nonzero(blank_lines) < np.count_nonzero(~filled):
            return None
    cells = np.fromstring(data, np.int64, sep="\n")[: np.count_nonzero(filled)]  # Blanks alone give one 0.
    return _grouped(cells, filled, breaks, lines, squeeze=True)


def _split_quoted(block: Block, dialect: Dialect, reading: Reading) -> Rows:
    tokens = pl.Series([block.data.decode()]).str.extract_all(dialect.token)[0]
    last = tokens.str.ends_with("\n")
    feeds = tokens.str.count_matches("\n", literal=True).to_numpy().astype(np.int64)
    line_of_token = block.line + np.cumsum(feeds) - feeds
    comment = last.shift(1, fill_value=True) & tokens.str.contains(dialect.comment_line)
    cells = tokens.str.head(-1).str.strip_chars().set(comment, "")
    quoted = cells.str.contains(_QUOTED)
    for position in (cells.str.starts_with('"') & ~quoted).arg_true():
        if cells[position].count('"') % 2:
            raise reading.error(f"the quote in {shown(cells[position])} is not closed", line_of_token[position])
    unquoted = cells.str.slice(1).str.head(-1).str.replace_all('""', '"', literal=True)
    cells = unquoted.zip_with(quoted, cells).replace("", None)
    breaks = np.flatnonzero(last.to_numpy())
    lines = line_of_token[np.append(0, breaks[:-1] + 1)]
    return _grouped(cells, (cells.is_not_null() | (quoted & dialect.spaced)).to_numpy(), breaks, lines, dialect.spaced)


def _grouped(cells: Cells, filled: Array, breaks: Array, lines: Array, squeeze: bool) -> Rows:
    """Rows from cells and the position of each row's last. `squeeze` drops those not `filled`."""
    stops = breaks + 1
    if filled.all():
        widths = np.diff(stops, prepend=0)
        return Rows(cells, stops - widths, widths, lines)
    filled_so_far = np.cumsum(filled)[breaks]
    if squeeze:
        cells, stops = cells if isinstance(cells, np.ndarray) else cells.filter(filled), filled_so_far
    widths = np.diff(stops, prepend=0)
    return Rows(cells, stops - widths, widths, lines).only(np.diff(filled_so_far, prepend=0) > 0)
