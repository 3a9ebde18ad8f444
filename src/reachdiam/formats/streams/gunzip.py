"""Reading gzip with ISA-L, which is twice as fast as zlib, on the processors that it is built for."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from typing import Any

_GZIP = 31  # zlib's `wbits` for a stream with gzip's header and checksum.
_PIECE = 1 << 17  # Input that is handed over at once. What a call leaves unused is copied, so it is kept small.


class Gunzipped:
    """The content of chunks of gzip, as a file. Like `gzip.open`, it takes several members and zeros after each.

    `gzip.open` itself reads in far smaller steps, and ISA-L's imports much that is not needed.
    """

    def __init__(self, chunks: Iterator[bytes]) -> None:
        try:
            self._zlib = import_module("isal.isal_zlib")
        except ImportError:
            self._zlib = import_module("zlib")
        self._pieces = (chunk[at : at + _PIECE] for chunk in chunks for at in range(0, len(chunk), _PIECE))
        self._unused = b""
        self._member: Any = None

    def read(self, size: int) -> bytes:
        """At most `size` bytes, and none only at the end. Raises `EOFError` if the last member is cut short."""
        while True:
            piece, self._unused = self._unused or next(self._pieces, b""), b""
            if self._member is None:
                if not piece:
                    return b""
                if not (piece := piece.lstrip(b"\0")):
                    continue
                self._member = self._zlib.decompressobj(_GZIP)
            content: bytes = self._member.decompress(piece, size)
            if self._member.eof:
                self._unused, self._member = self._member.unused_data, None
            elif piece or content:
                self._unused = self._member.unconsumed_tail
            else:
                raise EOFError
            if content:
                return content
