"""Looking at an edge list's text on its way to being split, for what splitting would hide."""

from __future__ import annotations

import re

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
        self._marks = b"" if dialect.tags or "comments" in reading.options else dialect.marks.encode()
        self._edge_like = re.compile(rf"(?m)^[#%]\w[^\s,;]*[{re.escape(dialect.delimiter)}]\S".encode())

    def cleaned(self, block: Block) -> Block:
        """The block without trailing comments and repeats of the header, as in files joined together."""
        line, data = block
        self.saw_escapes |= b'"' in data and b"\"'" in data
        if any(mark in data for mark in self._marks) and (match := self._edge_like.search(data)):
            place, self._marks = line + data.count(b"\n", 0, match.start()), b""
            self._reading.note(f"line {place} was skipped as a comment; if it is an edge, pass --comments ''")
        if self._header is not None and self._header in data:
            data, repeats = re.subn(b"(?m)^" + re.escape(self._header) + b"$", b"", data)
            if repeats:
                self._reading.note("rows that repeat the header were skipped")
        return without_trailing_comments(Block(line, data), self._dialect, 2)
