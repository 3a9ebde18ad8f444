"""Telling which columns of a table are the source, the target and the weight."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reachdiam.arrays import Array
from reachdiam.formats.cells import Cells
from reachdiam.formats.header import SAMPLE_ROWS, Row, is_numeric
from reachdiam.formats.names import loose_ends, usual_ends
from reachdiam.formats.reading import LENGTH_NAMES, Reading, listed, position_of, shown

_ARROWS = frozenset({"->", "-->", "=>", "→"})


class Columns(NamedTuple):
    """Positions of columns. `kind` is Gephi's `Type`, which says of each edge whether it is directed."""

    source: int
    target: int
    weight: int | None
    kind: int | None


def choose_columns(names: Row | None, rows: Sequence[Row], reading: Reading) -> Columns:
    """The columns to read, given their names, if they have any, and some rows."""
    width = max([3, *map(len, rows)]) if names is None else len(names)
    titles = [str(at + 1) for at in range(width)] if names is None else [name.strip() for name in names]
    numeric = [at for at in range(width) if is_numeric(rows, at)]
    if names is not None:
        order = _likely_ends(titles, numeric, reading)
    elif rows and all(len(row) > 2 and row[1] in _ARROWS for row in rows):
        order = [0, *range(2, width)]
    else:
        margin = next((at for at in range(width - 1) if _has_cells(rows, at)), 0)
        order = [*range(margin, width), *range(margin)]
        if margin:
            reading.note(f"the table was read from column {margin + 1} on: those before it are empty")
    source, target = _ends(order, titles, reading)
    others = sorted(set(order) - {source, target})
    kind = next((at for at in others if titles[at].casefold() == "type"), None)
    if not (reading.options.get("source") or reading.options.get("target") or usual_ends(titles)):
        _refuse_matrix(names, rows, reading)
        if any(_has_cells(rows, at) for at in others if at not in (*numeric, kind)):
            ends = f"{shown(titles[source])} to {shown(titles[target])}"
            reading.note(f"edges were read from column {ends}; for other columns pass --source and --target")
    reading.details["columns"] = f"{titles[source]} -> {titles[target]}"
    if not rows and (reading.weight is True or names is None):
        weight = None
    elif names is None:
        weight = _unnamed_weight(others, numeric, titles, reading)
    elif isinstance(reading.weight, str):
        weight = _given(reading.weight, titles, reading)
    else:
        numbers = [titles[at] for at in others if at in numeric]
        chosen = reading.choose_weight([titles[at] for at in others], numbers, "column")
        weight = None if chosen is None else _given(chosen, titles, reading)
    if weight is not None:
        reading.details["weight"] = f"column {weight + 1 if names is None else shown(titles[weight])}"
    return Columns(source, target, weight, kind)


def says_undirected(kinds: Cells) -> Array:
    """Which cells of a `Type` column mark their edge as two-way."""
    if isinstance(kinds, np.ndarray):
        return np.zeros(len(kinds), np.bool_)
    return kinds.str.contains("(?i)^(undirected|mutual)$").fill_null(False).to_numpy()


def _ends(order: list[int], titles: list[str], reading: Reading) -> tuple[int, int]:
    """The columns that the user named, and for the rest the first in `order`."""
    names = [reading.options.get("source"), reading.options.get("target")]
    if len(order) < 2:
        raise reading.error(f"an edge needs two columns, but there is only {listed(titles)}")
    given = [None if name is None else _given(name, titles, reading) for name in names]
    ends = []
    for side, position in enumerate(given):
        if position is None:
            position = order[side] if order[side] not in given else order[1 - side]
            if titles[position] and titles.count(titles[position]) > 1 and usual_ends(titles):
                _given(titles[position], titles, reading)
        ends.append(position)
    if ends[0] == ends[1]:
        raise reading.error(f"the source and the target are both column {shown(titles[ends[0]])}")
    return ends[0], ends[1]


def _given(name: str, titles: list[str], reading: Reading) -> int:
    """The column with this name or, counting from 1, this number."""
    numbers = [str(at + 1) for at in range(len(titles))]
    position = position_of(str(name), titles + numbers)
    if position is None:
        found = "no header was found, so they are numbered" if titles == numbers else "the columns are"
        raise reading.error(f"there is no column {name!r}; {found} {listed(titles)}")
    if position < len(titles) and titles.count(titles[position]) > 1:
        raise reading.error(f"several columns are called {name!r}; pass --source, --target or --weight a number")
    return position % len(titles)


def _likely_ends(titles: list[str], numeric: list[int], reading: Reading) -> list[int]:
    """All columns, the likeliest source and target first."""
    unlikely = LENGTH_NAMES | {str(reading.weight).casefold(), "", "unnamed: 0", "type"}
    order = sorted(range(len(titles)), key=lambda at: titles[at].casefold() in unlikely)
    texts = [at for at in order if at not in numeric and titles[at].casefold() not in unlikely]
    ends: Sequence[int] = usual_ends(titles) or loose_ends(titles) or ()
    if not ends and len(texts) == 2 and not set(order[:2]) <= set(numeric):
        ends = texts
    return [*ends, *(at for at in order if at not in ends)]


def _unnamed_weight(others: list[int], numeric: list[int], titles: list[str], reading: Reading) -> int | None:
    """Without a header the weight is the first numeric column besides the ends."""
    weight = next((at for at in others if at in numeric), None)
    if not reading.weight:
        if weight is not None and reading.weight is None:
            ignored = f"the numeric column {weight + 1} was ignored"
            reading.note(f"distances count hops: {ignored}; pass --weighted to use weights")
        return None
    if isinstance(reading.weight, str) and reading.weight.casefold() != "weight":
        return _given(reading.weight, titles, reading)
    return weight if weight is not None else others[0] if others else len(titles)


def _has_cells(rows: Sequence[Row], at: int) -> bool:
    return any(row[at] for row in rows if len(row) > at)


def _refuse_matrix(names: Row | None, rows: Sequence[Row], reading: Reading) -> None:
    """An adjacency matrix would pass for an edge list, and give a wrong answer."""
    if names is not None:
        labelled = len(rows) in (len(names) - 1, SAMPLE_ROWS - 1) and len(rows) > 1
        square = labelled and [row[0] for row in rows] == names[1 : len(rows) + 1]
    else:
        square = len(rows) > 3 and all(len(row) == len(rows) and set(row) <= {"0", "1"} for row in rows)
    if square:
        advice = "list the edges one a row; if they are so listed, pass --source and --target"
        raise reading.error(f"this looks like an adjacency matrix: {advice}")
