"""Walking an XML document with expat: streamed, with line numbers, and with no entities."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from xml.parsers import expat

from reachdiam.formats.limits import check_nesting
from reachdiam.formats.readers.collector import Collector
from reachdiam.formats.streams.source import Source


class XmlReader(ABC):
    """The base of a reader. Tags have no namespace prefix; `path` holds the open ones, outermost first."""

    root: str

    def __init__(self, source: Source) -> None:
        self.reading, self.edges = source.reading, Collector(source.reading)
        self.path: list[str] = []
        self._source, self._parser = source, expat.ParserCreate("utf-8")
        self._text: list[str] = []
        self._text_starts: list[int] = []
        self._blank_lines = 0

    @abstractmethod
    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        """An element begins."""

    @abstractmethod
    def end(self, tag: str, text: str) -> None:
        """An element ends; `text` is what it holds outside its children."""

    @property
    def line(self) -> int:
        """The line being read."""
        return self._parser.CurrentLineNumber + self._blank_lines

    def required(self, attributes: Mapping[str, str], name: str) -> str:
        """An attribute that the current element must have."""
        if name not in attributes:
            raise self.reading.error(f"this <{self.path[-1]}> has no {name}", self.line)
        return attributes[name]

    def walk(self) -> None:
        """Read the whole document."""
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        try:
            for position, chunk in enumerate(self._source.chunks(cost=2)):
                if position == 0:  # Expat allows nothing before the declaration.
                    self._blank_lines = chunk.count(b"\n", 0, len(chunk) - len(chunk.lstrip()))
                parser.Parse(chunk if position else chunk.lstrip())
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = f"the XML is malformed or truncated: {expat.ErrorString(error.code)}"
            raise self.reading.error(cause, error.lineno + self._blank_lines) from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self.path.append(tag := name.rpartition(":")[2])
        if self.path[0] != self.root:
            raise self.reading.error(f"the document is <{tag}>, not <{self.root}>", self.line)
        check_nesting(self.reading, len(self.path), self.line)
        self._text_starts.append(len(self._text))
        self.start(tag, attributes)

    def _end(self, _: str) -> None:
        start = self._text_starts.pop()
        self.end(self.path.pop(), "".join(self._text[start:]))
        del self._text[start:]

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self.reading.error(f"the XML uses the entity {name!r}; entities are not expanded", self.line)
