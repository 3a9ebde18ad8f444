"""Looking at an edge list's text on its way to being split, for what splitting would hide."""

from __future__ import annotations

import re

import numpy as np

from reachdiam.formats.reading import Reading
from reachdiam.formats.streams.source import Block
from reachdiam.formats.tables.dialect import without_trailing_comments
from reachdiam.formats.tables.rows import Dialect


class Cleaner:
    """Cleans the blocks below the header. `header` is the text of that line, if repeats of it are to go."""

    def __init__(self, dialect: Dialect, header: bytes | None, reading: Reading) -> None:
        self.saw_escapes = False
        """Whether a quoted cell starts with an apostrophe, as those do that we escape."""
        self._dialect, self._header, self._reading = dialect, header, reading
        self._doubts_comments = not dialect.tags and "comments" not in reading.options
        self._edge_like = re.compile(rf"(?m)^[#%]\w[^\s,;]*[{re.escape(dialect.delimiter)}]\S".encode())

    def cleaned(self, block: Block) -> Block:
        """The block without trailing comments and repeats of the header, as in files joined together."""
        line, data = block
        self.saw_escapes |= b'"' in data and b"'" in data and b"\"'" in data
        before_marks = _bytes_before(self._dialect.marks.encode(), data)
        if self._doubts_comments and ord("\n") in before_marks and (match := self._edge_like.search(data)):
            place, self._doubts_comments = line + data.count(b"\n", 0, match.start()), False
            self._reading.note(f"line {place} was skipped as a comment; if it is an edge, pass --comments ''")
        # Looking for one byte is ten times as fast as looking for several, and numbers lack a header's letters.
        if self._header is not None and all(byte in data for byte in set(self._header)) and self._header in data:
            data, repeats = re.subn(b"(?m)^" + re.escape(self._header) + b"$", b"", data)
            if repeats:
                self._reading.note("rows that repeat the header were skipped")
        if before_marks.isdisjoint(b" \t"):
            return Block(line, data)
        return without_trailing_comments(Block(line, data), self._dialect, 2)


def _bytes_before(marks: bytes, data: bytes) -> set[int]:
    """The bytes that come just before any of the marks in whole lines. Most marks are inside labels such as URLs."""
    raw, found = np.frombuffer(data, np.uint8), set()
    for mark in marks:
        if mark in data:
            found.update(np.flatnonzero(np.bincount(raw[np.flatnonzero(raw == mark) - 1])).tolist())
    return found
