"""Telling which columns of a table are the source, the target and the weight."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from reachdiam.arrays import Array
from reachdiam.formats.reading import LENGTH_NAMES, ROW_NUMBER_NAMES, Reading, listed, position_of, shown
from reachdiam.formats.tables.cells import Cells, where
from reachdiam.formats.tables.header import Row, is_numeric
from reachdiam.formats.tables.lookalikes import ARROWS, refuse_lookalikes
from reachdiam.formats.tables.names import loose_ends, usual_ends


class Columns(NamedTuple):
    """Positions of columns. `kind` is Gephi's `Type` or an arrow: it says of each edge whether it is directed."""

    source: int
    target: int
    weight: int | None
    kind: int | None


def choose_columns(names: Row | None, rows: Sequence[Row], reading: Reading) -> Columns:
    """The columns to read, given their names, if they have any, and some rows."""
    width = max([3, *map(len, rows)]) if names is None else len(names)
    titles = [str(at + 1) for at in range(width)] if names is None else [name.strip() for name in names]
    numeric = [at for at in range(width) if is_numeric(rows, at)]
    arrows = _arrows(rows) if names is None else set()
    if arrows:
        order = [2, 0, *range(3, width)] if "<-" in arrows else [0, *range(2, width)]
    elif 2 not in numeric and (linked := _linked_columns(titles, rows)):
        order = [*linked, *range(3, width)]
    else:
        order = _from_margin(width, rows, reading) if names is None else _likely_ends(titles, numeric, reading)
    source, target = _ends(order, titles, reading)
    others = sorted(set(order) - {source, target})
    kind = 1 if arrows else next((at for at in others if titles[at].casefold() == "type"), None)
    if not (reading.options.get("source") or reading.options.get("target") or usual_ends(titles)):
        refuse_lookalikes(names, rows, reading)
        indexed = names is None and width > 3 and [row[0] for row in rows[:3]] == ["0", "1", "2"]
        rivals = (at for at in range(width) if at not in (source, target, *numeric, kind))
        if indexed or (names is None and source == 1 and 0 in numeric) or any(_has_cells(rows, at) for at in rivals):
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
    """Which cells of a `kind` column mark their edge as two-way."""
    return where(kinds, lambda kind: kind.lower() in ("undirected", "mutual", "--", "<->", "<-->", "↔"))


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
    unlikely = LENGTH_NAMES | ROW_NUMBER_NAMES | {str(reading.weight).casefold(), "type"}
    order = sorted(range(len(titles)), key=lambda at: titles[at].casefold() in unlikely)
    texts = [at for at in order if at not in numeric and titles[at].casefold() not in unlikely]
    ends: Sequence[int] = usual_ends(titles) or loose_ends(titles) or ()
    if not ends and len(texts) == 2 and not set(order[:2]) <= set(numeric):
        ends = texts
    return [*ends, *(at for at in order if at not in ends)]


def _from_margin(width: int, rows: Sequence[Row], reading: Reading) -> list[int]:
    """All columns of a table without a header, from the first that is in use."""
    margin = next((at for at in range(width - 1) if _has_cells(rows, at)), 0)
    if margin:
        reading.note(f"the table was read from column {margin + 1} on: those before it are empty")
    return [*range(margin, width), *range(margin)]


def _arrows(rows: Sequence[Row]) -> set[str]:
    """The arrows in the second column, if it holds nothing else and they all point one way."""
    middles = {row[1] if len(row) > 2 else "" for row in rows}
    return middles if middles <= ARROWS or middles == {"<-"} else set()


def _linked_columns(titles: list[str], rows: Sequence[Row]) -> tuple[int, int] | None:
    """The ends in rows such as `a likes b` or `1 a b`: the only two of three columns that share labels."""
    if not rows or min(map(len, [titles, *rows])) < 3 or usual_ends(titles) or loose_ends(titles):
        return None
    first, second, third = ({row[at] for row in rows} for at in range(3))
    if first & second or "" in first | second | third:
        return None
    if first & third and not second & third and len(second) < len(third):
        return 0, 2
    return (1, 2) if second & third and len(first) == len(rows) and is_numeric(rows, 0, share=1) else None


def _unnamed_weight(others: list[int], numeric: list[int], titles: list[str], reading: Reading) -> int | None:
    """Without a header the weight is the first numeric column besides the ends."""
    weight = next((at for at in others if at in numeric), None)
    if not reading.weight:
        if weight is not None and reading.weight is None:
            ignored = f"the numeric column {weight + 1} was ignored"
            reading.remark(f"distances count hops: {ignored}; pass --weighted to use weights")
        return None
    if isinstance(reading.weight, str) and reading.weight.casefold() != "weight":
        return _given(reading.weight, titles, reading)
    return weight if weight is not None else others[0] if others else len(titles)


def _has_cells(rows: Sequence[Row], at: int) -> bool:
    return any(row[at] for row in rows if len(row) > at)
