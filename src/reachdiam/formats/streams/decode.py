"""Turning text in any encoding into UTF-8."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from reachdiam.core.utf8 import occurrences
from reachdiam.formats.reading import Reading
from reachdiam.formats.streams.unpack import peek

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_CONTROLS = bytes([*range(8), *range(14, 26), *range(28, 32)])
_BINARY = "this is a binary file, not a graph in a known format; if it is text, pass --encoding NAME"


def as_utf8(chunks: Iterator[bytes], reading: Reading) -> Iterator[bytes]:
    """The chunks as valid UTF-8 without byte-order marks or NULs.

    The encoding is the one that the file marks, the user names or the file declares. Failing that it is
    UTF-8, or Windows-1252 if the first bytes outside ASCII are not UTF-8.
    """
    head, chunks = peek(chunks)
    stated = _stated_encoding(head, reading)
    encoding = reading.details["encoding"] = stated or "utf-8"
    if encoding == "utf-8" and _looks_binary(head[:4096]):
        raise reading.error(_BINARY)
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    for chunk in chain(filter(None, chunks), [b""]):
        pending = decoder.getstate()[0]
        if pending or encoding != "utf-8" or not chunk.isascii():
            if stated is None and _is_legacy(pending + chunk, final=not chunk):
                stated = encoding = reading.details["encoding"] = "windows-1252"
                decoder, chunk = codecs.getincrementaldecoder(encoding)(), pending + chunk
                reading.note("the file is not UTF-8 and was read as Windows-1252; else pass --encoding NAME")
            try:
                text = decoder.decode(chunk, final=not chunk)
                chunk = text.removeprefix("\ufeff").replace("\n\ufeff", "\n").encode()
            except UnicodeError as error:
                line += chunk.count(b"\n", 0, getattr(error, "start", 0))
                cause = f"the text is not valid {encoding}; name its encoding with --encoding"
                raise reading.error(cause, line) from None
            stated = stated if text.isascii() else encoding
        if b"\0" in chunk:
            raise reading.error(_BINARY, line + chunk.count(b"\n", 0, chunk.index(b"\0")))
        line += line_feeds(chunk)
        if chunk:
            yield chunk


def line_feeds(data: bytes) -> int:
    """How many line feeds there are."""
    return occurrences(data, ord("\n"))


def _stated_encoding(head: bytes, reading: Reading) -> str | None:
    if marked := next((name for mark, name in _MARKS.items() if head.startswith(mark)), None):
        return marked
    name = reading.options.get("encoding")
    if name is None or name.lower().replace("-", "") == "utf16":
        even, odd = head[0:512:2].count(0), head[1:512:2].count(0)
        if max(even, odd) > len(head[:512]) / 8 + 4 * min(even, odd):
            return "utf-16-be" if even > odd else "utf-16-le"
    # A declaration that reads as ASCII is not in UTF-16, whatever it says.
    if name is None and (declared := _DECLARED.match(head)) and not declared[1].lower().startswith(b"utf"):
        name = declared[1].decode()
    try:
        return None if name is None else _codec_name(name)
    except (LookupError, ValueError):
        raise reading.error(f"unknown encoding {name!r}; pass --encoding with one such as utf-8") from None


def _codec_name(name: str) -> str:
    "a".encode(name)  # Fails for codecs that are not text encodings, such as base64.
    return codecs.lookup(name).name


def _looks_binary(head: bytes) -> bool:
    return len(head) - len(head.translate(None, _CONTROLS)) > 2 + len(head) / 25


def _is_legacy(data: bytes, final: bool) -> bool:
    """Whether `data` has bytes outside ASCII and none of them are UTF-8."""
    escaped, used = codecs.utf_8_decode(data, "ignore", final)
    return escaped.isascii() and len(escaped) < used
