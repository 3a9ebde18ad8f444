"""The tokens of Graphviz's DOT language."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from reachdiam.formats.reading import Reading, shown

_KEYWORDS = frozenset({"strict", "graph", "digraph", "subgraph", "node", "edge"})
_TOKEN = re.compile(
    r"""(?:\s|//.*|\#.*|/\*(?s:.*?)\*/)*+
    (?: (?P<mark>->|--|[{}\[\];,:=+])
      | (?P<word>-?[\w.\x80-\U0010ffff]+(?:(?<=\d[eE])[-+]\d+)?)
      | "(?P<string>(?:[^"\\]|\\(?s:.))*+)"
      | (?P<html><)
      | (?P<stray>\S+)
      | (?P<end>\Z) )""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_ANGLE = re.compile("[<>]")


class Token(NamedTuple):
    """`kind` is "name", "end", or the keyword or mark itself."""

    kind: str
    text: str
    line: int


def tokens(text: str, reading: Reading) -> Iterator[Token]:
    """The tokens of a DOT text, and then "end" for ever."""
    line, counted, position = 1, 0, 0
    while match := _TOKEN.match(text, position):
        kind, position = match.lastgroup or "", match.end()
        line, counted, word = (
            line + text.count("\n", counted, match.start(kind)),
            match.start(kind),
            match[kind],
        )
        if kind == "mark" or (kind == "word" and word.lower() in _KEYWORDS):
            yield Token(word.lower(), word, line)
        elif kind == "word":
            yield Token("name", word, line)
        elif kind == "string":
            yield Token("name", _ESCAPE.sub(lambda m: {'"': '"', "\n": ""}.get(m[1], m[0]), word), line)
        elif kind == "html":
            position = _end_of_html(text, position, reading, line)
            yield Token("name", text[match.end() : position - 1], line)
        elif kind == "stray":
            unclosed = word.startswith(('"', "/*"))
            raise reading.error(f"{shown(word)} is {'never closed' if unclosed else 'not DOT; quote it'}", line)
        else:
            yield Token("end", "", line)


def _end_of_html(text: str, start: int, reading: Reading, line: int) -> int:
    depth = 1
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if depth == 0:
            return angle.end()
    raise reading.error("the '<' of an HTML string is never closed", line)
