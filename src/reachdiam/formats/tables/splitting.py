"""The kernel that finds the rows and cells in a block of lines.

A cell ends at a delimiter or a line feed, and loses the blanks round it. One that is wholly in double quotes may
hold delimiters and doubled quotes and, unless blanks are the delimiter, line feeds. Any other quote is a character.
"""

from __future__ import annotations

from typing import NamedTuple

from numpy import int64, uint64

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, lowest_bit
from reachdiam.core.words import WORD, word_at

TAB, FEED, SPACE, QUOTE = b'\t\n "'

_EACH_BYTE = uint64(0x0101010101010101)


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
def _plain_end(data: Array, at: int, delimiter: int) -> int:
    """The first position from `at` on that holds the delimiter, a blank, a control or a byte outside ASCII."""
    while True:
        word = word_at(data, at)
        # A subtraction sets the top bit of a byte that is too small. Its borrow spoils only later bytes.
        blanks = word - _EACH_BYTE * uint64(SPACE + 1)
        delimiters = (word ^ _EACH_BYTE * uint64(delimiter)) - _EACH_BYTE
        found = (word | blanks | delimiters) & _EACH_BYTE * uint64(0x80)
        if found:
            return at + (lowest_bit(found) >> 3)
        at += WORD


@kernel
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
    while at < len(data) - WORD and (data[index(at)] != FEED or delimiter != SPACE):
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


@inlined
def _bare_cell(data: Array, start: int, delimiter: int) -> tuple[int, int, int]:
    """For a cell without quoting: its stop without trailing blanks, the byte that ends it, and its quotes."""
    at, stop, quotes = start, start, 0
    while not _ends_cell(data[index(at)], delimiter):
        byte = data[index(at)]
        blank = _blank_size(data, at) if byte <= SPACE or 0xC2 <= byte <= 0xE3 else 0
        quotes += 1 if byte == QUOTE else 0
        at += max(blank, 1)
        if not blank:
            stop = at
    return stop, at, quotes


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
    while at < len(data) - WORD:
        if data[index(at)] <= SPACE or syntax.is_mark[data[index(at)]]:
            following = _after_comment(data, at, syntax)
            if following > at:
                at, line = following, line + 1
                continue
        first, filled = cells, False
        lines[index(rows)] = line
        while True:
            start, quoted = at, False
            stop = at = _plain_end(data, start, delimiter)
            if data[index(start)] == QUOTE or not _ends_cell(data[index(at)], delimiter):
                start = _after_blanks(data, start, delimiter)
                opens = data[index(start)] == QUOTE
                close = _closing_quote(data, start, delimiter) if opens else -1
                if close >= 0:
                    at = _after_blanks(data, close + 1, delimiter)
                    quoted = _ends_cell(data[index(at)], delimiter)
                if quoted:
                    start += 1
                    stop, feeds = _unquote(data, start, close)
                    line += feeds
                else:
                    stop, at, quotes = _bare_cell(data, start, delimiter)
                    if opens and quotes & 1 and unclosed < 0:
                        unclosed, unclosed_line = cells, line
            if stop > start or quoted or delimiter != SPACE:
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
