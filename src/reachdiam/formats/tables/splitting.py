"""The kernel that finds the rows and cells in a block of lines.

A cell ends at a delimiter or a line feed, and loses the blanks round it. One that is wholly in double quotes may
hold delimiters and doubled quotes and, unless blanks are the delimiter, line feeds. Any other quote is a character.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from numpy import int64, uint64

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, lowest_bit
from reachdiam.core.words import WINDOW, matches, word_at

TAB, FEED, SPACE, QUOTE = b'\t\n "'
_BARE, _QUOTED, _UNCLOSED = range(3)


class Syntax(NamedTuple):
    """A `Dialect` for kernels."""

    delimiter: int
    """A byte. `SPACE` stands for runs of spaces and tabs."""
    is_mark: Array
    """For each byte, whether it starts a comment."""
    tags: bool


@inlined
def _ends_cell(byte: int, delimiter: int) -> bool:
    return (byte == delimiter) | (byte == FEED) | ((byte == TAB) & (delimiter == SPACE))


@inlined
def _breaks(data: Array, window: int, delimiter: int) -> Any:
    """A bit for each of the 64 bytes from `window` on, which is set for a quote and for a byte that ends a cell."""
    ends = matches(data, window, delimiter) | matches(data, window, TAB if delimiter == SPACE else delimiter)
    return ends | matches(data, window, FEED) | matches(data, window, QUOTE)


@inlined
def _next_break(data: Array, window: int, breaks: Any, delimiter: int) -> tuple[int, int, Any]:
    """The position of the next of `_breaks`, and the window and its bits that are left after it."""
    while not breaks:
        window += WINDOW
        breaks = _breaks(data, window, delimiter)
    return window + lowest_bit(breaks), window, breaks & (breaks - uint64(1))


@inlined
def _may_be_blank(byte: int) -> bool:
    return not SPACE < byte < 0x80


@inlined
def _blank_size(data: Array, at: int) -> int:
    """The bytes in the character at this position if it is white space in Unicode, and else 0."""
    word = int64(word_at(data, at) & uint64(0xFFFFFF))
    first, second, third = word & 0xFF, word >> 8 & 0xFF, word >> 16
    if first < 0xC2:
        return 1 if first == SPACE or 9 <= first <= 13 else 0
    if first == 0xC2:
        return 2 if second in (0x85, 0xA0) else 0
    code = (first & 0x1F) << 12 | (second & 0x3F) << 6 | third & 0x3F
    is_blank = 0x2000 <= code <= 0x200A or code in (0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000)
    return 3 if first >= 0xE0 and is_blank else 0


@kernel
def _after_blanks(data: Array, at: int, delimiter: int) -> int:
    while not _ends_cell(data[index(at)], delimiter):
        size = _blank_size(data, at)
        if not size:
            break
        at += size
    return at


@kernel
def _before_blanks(data: Array, start: int, stop: int) -> int:
    while stop > start:
        last = stop - 1
        while data[index(last)] & 0xC0 == 0x80:  # Not the first byte of its character.
            last -= 1
        if not _blank_size(data, last):
            break
        stop = last
    return stop


@inlined
def _after_comment(data: Array, start: int, syntax: Syntax) -> int:
    """The start of the next line if the one at `start` is a comment, and else `start`."""
    at = start
    while data[index(at)] == SPACE or (data[index(at)] == TAB and syntax.delimiter != TAB):
        at += 1
    first_mark = at
    while syntax.is_mark[data[index(at)]]:
        at += 1
    if at == first_mark or (syntax.tags and data[index(at)] != SPACE and data[index(at)] != FEED):
        return start
    while data[index(at)] != FEED:
        at += 1
    return at + 1


@inlined
def _closing_quote(data: Array, at: int, delimiter: int) -> int:
    """Where the quote closes that opens at this position, or -1."""
    at += 1
    while at < len(data) - WINDOW and (data[index(at)] != FEED or delimiter != SPACE):
        if data[index(at)] == QUOTE:
            if data[index(at + 1)] != QUOTE:
                return at
            at += 1
        at += 1
    return -1


@inlined
def _unquote(data: Array, start: int, close: int) -> tuple[int, int]:
    """Make the doubled quotes in `data[start:close]` single. Returns the new stop and the line feeds passed."""
    at, stop, feeds = start, start, 0
    while at < close:
        byte = data[index(at)]
        data[index(stop)] = byte
        feeds += 1 if byte == FEED else 0
        at, stop = at + (2 if byte == QUOTE else 1), stop + 1
    return stop, feeds


@kernel
def _any_cell(data: Array, start: int, delimiter: int) -> tuple[int, int, int, int, int]:
    """Read a cell byte by byte: its start and stop, the position that ends it, its line feeds and its quoting."""
    start = _after_blanks(data, start, delimiter)
    opens = data[index(start)] == QUOTE
    close = _closing_quote(data, start, delimiter) if opens else -1
    if close >= 0:
        at = _after_blanks(data, close + 1, delimiter)
        if _ends_cell(data[index(at)], delimiter):
            stop, feeds = _unquote(data, start + 1, close)
            return start + 1, stop, at, feeds, _QUOTED
    at, quotes = start, 0
    while not _ends_cell(data[index(at)], delimiter):
        quotes += 1 if data[index(at)] == QUOTE else 0
        at += 1
    return start, _before_blanks(data, start, at), at, 0, _UNCLOSED if opens and quotes & 1 else _BARE


@kernel
def find_cells(
    data: Array, syntax: Syntax, line: int, starts: Array, stops: Array, firsts: Array, widths: Array, lines: Array
) -> tuple[int, int, int, int]:
    """Split `padded` lines, of which the first is number `line`. Quoted cells are rewritten in `data`.

    Fills the int32 `starts` and `stops` of each cell, and for each row that is neither blank nor a comment its
    first cell and its width (int32) and its line (int64). Returns the numbers of cells and rows, then the first
    cell with a quote that is not closed, or -1, and its line.
    """
    delimiter, at, cells, rows, unclosed, unclosed_line = syntax.delimiter, 0, 0, 0, -1, 0
    window, breaks = 0, _breaks(data, 0, delimiter)
    while at < len(data) - WINDOW:
        if data[index(at)] <= SPACE or syntax.is_mark[data[index(at)]]:
            following = _after_comment(data, at, syntax)
            if following > at:
                at, line, window, breaks = following, line + 1, following, _breaks(data, following, delimiter)
                continue
        first, filled = cells, False
        lines[index(rows)] = line
        while True:
            start, quoting = at, _BARE
            at, window, breaks = _next_break(data, window, breaks, delimiter)
            stop = at
            if data[index(at)] == QUOTE:
                stop, window, breaks = _next_break(data, window, breaks, delimiter)
                if at == start and data[index(stop)] == QUOTE and _ends_cell(data[index(stop + 1)], delimiter):
                    at, window, breaks = _next_break(data, window, breaks, delimiter)
                    start, quoting = start + 1, _QUOTED
                else:
                    start, stop, at, feeds, quoting = _any_cell(data, start, delimiter)
                    line, window, breaks = line + feeds, at + 1, _breaks(data, at + 1, delimiter)
                    if quoting == _UNCLOSED and unclosed < 0:
                        unclosed, unclosed_line = cells, line
            elif stop > start and (_may_be_blank(data[index(start)]) or _may_be_blank(data[index(stop - 1)])):
                start = _after_blanks(data, start, delimiter)
                stop = _before_blanks(data, start, stop)
            if stop > start or quoting == _QUOTED or delimiter != SPACE:
                starts[index(cells)], stops[index(cells)] = start, stop
                cells += 1
                filled |= stop > start or delimiter == SPACE
            at += 1
            if data[index(at - 1)] == FEED:
                break
        line += 1
        if filled:
            firsts[index(rows)], widths[index(rows)] = first, cells - first
            rows += 1
        else:
            cells = first
    return cells, rows, unclosed, unclosed_line


@kernel
def find_column(
    starts: Array, stops: Array, firsts: Array, widths: Array, position: int, its_starts: Array, its_stops: Array
) -> None:
    """Copy the start and stop of each row's cell at `position`. A row that is too short gets an empty cell."""
    for row in range(len(firsts)):
        if position < widths[row]:
            cell = index(firsts[row] + position)
            its_starts[row], its_stops[row] = starts[cell], stops[cell]
        else:
            its_starts[row], its_stops[row] = 0, 0
