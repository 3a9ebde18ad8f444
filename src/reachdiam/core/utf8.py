"""Text as arrays of bytes, for kernels, and the way back to strings."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index
from reachdiam.core.words import WINDOW, bits_set, matches

END = 0xFF
"""A byte that is never in UTF-8, and so can end any string."""


def padded(content: bytes | Array) -> Array:
    """A copy of some bytes with zeros after them, so that `word_at` and `matches` may start at any of them."""
    source = np.frombuffer(content, np.uint8)
    data = np.empty(len(source) + WINDOW, np.uint8)
    data[:-WINDOW], data[-WINDOW:] = source, 0
    return data


def ended_strings(content: bytes) -> list[str]:
    """The strings in UTF-8 that has `END` after each. They may hold lone surrogates, as JSON's can."""
    if b"\xed" in content:  # The first byte of a surrogate, and of some other characters.
        strings = [piece.decode("utf-8", "surrogatepass") for piece in content.split(bytes([END]))]
    else:
        strings = content.decode("utf-8", "surrogateescape").split(chr(0xDC00 + END))
    strings.pop()
    return strings


def joined(data: Array, starts: Array, stops: Array) -> bytes:
    """The strings `data[starts[i]:stops[i]]`, each followed by `END`."""
    content = np.empty(int((stops - starts).sum()) + len(starts), np.uint8)
    _join(data, starts.astype(np.int64, copy=False), stops.astype(np.int64, copy=False), content)
    return content.tobytes()


@kernel
def _join(data: Array, starts: Array, stops: Array, content: Array) -> None:
    size = 0
    for string in range(len(starts)):
        at = starts[string]
        while at < stops[string]:
            content[index(size)] = data[index(at)]
            size, at = size + 1, at + 1
        content[index(size)] = END
        size += 1


def occurrences(content: bytes | Array, byte: int) -> int:
    """How often a byte occurs. This is many times as fast as `bytes.count`."""
    return _count(np.frombuffer(content, np.uint8), byte)


@kernel
def _count(data: Array, byte: int) -> int:
    count, whole = 0, len(data) - len(data) % WINDOW
    for at in range(0, whole, WINDOW):
        count += bits_set(matches(data, at, byte))
    for at in range(whole, len(data)):
        count += 1 if data[at] == byte else 0
    return count
