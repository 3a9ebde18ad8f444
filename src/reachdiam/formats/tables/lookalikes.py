"""Tables that would pass for an edge list and give a wrong answer."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain, product

from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.tables.header import SAMPLE_ROWS, Row
from reachdiam.formats.tables.lengths import is_number

ARROWS = frozenset({"->", "-->", "=>", "→", "--", "<->", "<-->", "↔"})

_BITS = frozenset("01")
_ZERO = re.compile(r"(?:-?0+(?:[.,]0*)?(?:[eE][-+]?\d+)?)?")
_SENTENCE_END = re.compile(r"[a-z]{2}[.!?]$")
_LITTLE_WORDS = frozenset({"the", "is", "are", "was", "this", "that", "of", "and", "not", "to", "it"})


def refuse_lookalikes(names: Row | None, rows: Sequence[Row], reading: Reading) -> None:
    """Raise if the first rows of a table, whose ends are not named, are something other than edges."""
    if not rows:
        return
    if _is_matrix(names, rows):
        if names is None and len(rows[-1]) == 3 and not _BITS.issuperset(chain(*rows)):  # Or weighted edges.
            reading.note("the rows were read as edges, not as a matrix; to confirm, pass --source 1 --target 2")
            return
        cause = "an adjacency matrix, which is not read: list the edges one a row"
    elif names is not None:
        return
    elif _is_metis(rows):
        cause = "METIS, which is not read"
    elif all(row[0].endswith(":") and not "".join(row[1:]).endswith(":") for row in rows):
        cause = "adjacency lists: pass --format adjlist"
    elif all(re.match(r"\[?\([^)]*$|\[[^\]]*$", row[0]) for row in rows):
        cause = f"tuples, which split into labels such as {shown(rows[0][0])}: drop the brackets or quote the labels"
    elif all(ARROWS.intersection(row) for row in rows) and any(ARROWS.intersection(row[2:-1]) for row in rows):
        cause = "arrows in chains or between labels with blanks: list one edge a row and quote such labels"
    elif _is_prose(rows):
        cause = "prose, not a graph"
    else:
        return
    raise reading.error(f"this looks like {cause}; if the rows are edges, pass --source 1 --target 2")


def _is_matrix(names: Row | None, rows: Sequence[Row]) -> bool:
    """Whether the rows are square and hold a matrix's zeros, perhaps below and beside its labels."""
    labelled = names is not None and [row[0] for row in rows] == list(names[1:SAMPLE_ROWS])
    if labelled and len(rows) > 1:
        return True
    for top, left in product((0,) if names else (0, 1), (0, 1)):
        square = [row[left:SAMPLE_ROWS] for row in rows[top:]]
        size = len(rows[-1]) - left
        if size < 3 or (len(square) != size and not SAMPLE_ROWS - 3 < len(square) < size):
            continue
        cells = [cell for row in square for cell in row]
        if any(len(row) != size + left for row in rows[top:]) or not all(is_number(cell) for cell in cells if cell):
            continue
        hollow = all(_ZERO.fullmatch(cell) for at, row in enumerate(square) for cell in row[at : at + 1])
        sparse = 2 * sum(1 for cell in cells if _ZERO.fullmatch(cell)) > len(cells)
        if hollow or (size > 3 and (sparse or _BITS.issuperset(cells))):
            return True
    return False


def _is_metis(rows: Sequence[Row]) -> bool:
    """Whether a row of counts stands above each vertex's neighbours, so that every edge is listed twice."""
    arcs = {(str(vertex), cell) for vertex, row in enumerate(rows[1:], 1) for cell in row}
    counts = [str(len(rows) - 1), str(len(arcs) // 2)]
    # Up to a triangle, this could be a coincidence.
    return len(arcs) > 6 and list(rows[0][:2]) == counts and all(u != v and (v, u) in arcs for u, v in arcs)


def _is_prose(rows: Sequence[Row]) -> bool:
    """Whether most rows are sentences, and no label joins one row's end to another's start."""
    lines = [" ".join(row).split() for row in rows]
    sentences = sum(
        len(words) > 3 and bool(_SENTENCE_END.search(words[-1]) and _LITTLE_WORDS.intersection(words))
        for words in lines
    )
    return 2 * sentences > len(rows) and not {row[0] for row in rows} & {cell for row in rows for cell in row[1:2]}
