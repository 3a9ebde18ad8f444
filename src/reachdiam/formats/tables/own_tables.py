"""Telling the tables that we wrote, whose labels must come back as they are, from others with the same header.

The sign is in the quotes. We quote every label that reading would otherwise split, merge or drop. Other programs quote
only what CSV requires, or else all text.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from reachdiam.formats.reading import MARKS_AMONG_IDS, Reading
from reachdiam.formats.streams.source import Block

NEEDS_QUOTES = (
    r"""[,;|"\t\r\n]|^[\s#%'\ufeff\[{]|\s$"""
    r"|^source$"  # A bare "source,target" repeats the header.
    r"|^-?[0-9]+(?:\.0+|(?:\.[0-9]+)?[eE]\+?[0-9]{1,2})$"
    f"|^(?:{'|'.join(map(re.escape, sorted(MARKS_AMONG_IDS - {''})))})$"
)
"""The labels that we write in quotes. Both Python and Polars read this pattern."""

_QUOTED = rb'"([^"]*(?:""[^"]*)*)"'


def watching_quotes(blocks: Iterable[Block], delimiter: str, reading: Reading) -> Iterator[Block]:
    """The blocks below our header. If their first needless quotes are all like ours, the reading becomes verbatim."""
    required = re.compile(f'["\r\n{re.escape(delimiter)}]')
    is_open = reading.may_be_own = not reading.verbatim
    for block in blocks:
        if is_open and b'"' in block.data:
            cells = (cell.decode(errors="replace") for cell in set(re.findall(_QUOTED, block.data)))
            if needless := [cell for cell in cells if not required.search(cell)]:
                reading.may_be_own = reading.verbatim = all(re.search(NEEDS_QUOTES, cell) for cell in needless)
                is_open = False
        yield block
