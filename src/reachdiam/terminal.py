"""Making the user's text safe to show on a terminal."""

from __future__ import annotations

_REORDERING = frozenset("\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def printable(label: object) -> str:
    r"""A label or message with control codes and text-reordering marks spelled out as escapes.

    >>> print(printable("red\x1b[31m"))
    red\x1b[31m
    """
    text = str(label)
    if text.isprintable():
        return text
    from unicodedata import category

    return "".join(
        ascii(char)[1:-1] if char in _REORDERING or category(char) in ("Cc", "Cs", "Zl", "Zp") else char
        for char in text
    )
