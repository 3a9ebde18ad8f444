"""Settling a table's two ends: by the user's flags, by known names, or else by the evidence of its first rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from reachdiam.formats.reading import Reading, listed, position_of, shown
from reachdiam.formats.tables.directions import ARROWS
from reachdiam.formats.tables.header import Row, is_numeric
from reachdiam.formats.tables.lookalikes import refuse_lookalikes
from reachdiam.formats.tables.names import MOST_COLUMNS, named_ends, rival_ends, usual_ends

if TYPE_CHECKING:
    from reachdiam.formats.tables.pairs import Choice, Pair

_MOST_SUGGESTED = 4


def choose_end_columns(
    names: Row | None, rows: Sequence[Row], reading: Reading, by_position: bool = False
) -> tuple[int, int]:
    """The positions of the source and the target: those that the user named, or else the likeliest."""
    titles = titles_of(names, rows)
    if len(titles) < 2:
        raise reading.error(f"an edge needs two columns, but there is only {listed(titles)}")
    wanted = reading.options.get("source"), reading.options.get("target")
    source, target = given = [None if name is None else position_given(name, titles, reading) for name in wanted]
    if source is None or target is None:
        if given == [None, None] and not by_position and not usual_ends(titles):
            refuse_lookalikes(names, rows, reading)
        likely = (0, 1) if by_position else _likely_ends(names, rows, target if source is None else source, reading)
        if source is None:
            source = likely[0] if likely[0] != target else likely[1]
        if target is None:
            target = likely[1] if likely[1] != source else likely[0]
        is_customary = {source, target} == {0, 1} and (by_position or usual_ends(titles) in ((0, 1), (1, 0)))
        reading.chose_columns = len(titles) > 2 and not is_customary
    if source == target:
        raise reading.error(f"the source and the target are both column {shown(titles[source])}")
    reading.details["columns"] = f"{titles[source] or source + 1} -> {titles[target] or target + 1}"
    return source, target


def titles_of(names: Row | None, rows: Sequence[Row]) -> list[str]:
    """The columns' names, or without a header their numbers from 1."""
    if names is None:
        return [str(at + 1) for at in range(max([3, *map(len, rows)]))]
    return [name.strip() for name in names]


def _likely_ends(names: Row | None, rows: Sequence[Row], given: int | None, reading: Reading) -> tuple[int, int]:
    """The ends by their names, by arrows, or else by the evidence. `given` is one that the user named."""
    titles = titles_of(names, rows)
    known = named_ends(titles)
    if known and len(titles) < 4 and not rival_ends(titles, known):
        return _unambiguous(known, titles, reading)
    middles = {row[1] if len(row) > 2 else "" for row in rows}
    if names is None and rows and (middles <= ARROWS or middles == {"<-"}):
        return (2, 0) if "<-" in middles else (0, 2)
    if names is None and _is_customary(rows, reading):
        return 0, 1
    return _weighed_ends(names, rows, known, given, reading)


def _is_customary(rows: Sequence[Row], reading: Reading) -> bool:
    """Whether rows without a header are plainly `u v` or `u v w`, so that no evidence needs weighing."""
    widths = set(map(len, rows))
    if max(widths, default=0) < 3:
        return True
    if widths != {3}:
        return False
    sources, targets, _ = map(set, zip(*rows, strict=True))
    are_ids = all(map(str.isdecimal, sources | targets))
    return are_ids and (reading.weight is True or (len(sources) < len(rows) and not sources.isdisjoint(targets)))


def _weighed_ends(
    names: Row | None, rows: Sequence[Row], known: tuple[int, int] | None, given: int | None, reading: Reading
) -> tuple[int, int]:
    from reachdiam.formats.tables.evidence import among_known, best_partner, choose_ends
    from reachdiam.formats.tables.profiles import Profile

    titles = titles_of(names, rows)
    columns = [Profile(at, None if names is None else title, rows) for at, title in enumerate(titles[:MOST_COLUMNS])]
    # In `employee,manager,from,to` the known names are those of a period.
    if known and (min(known) < 2 or any(columns[at].kind != "time" for at in known)):
        pairs = [
            (columns[a], columns[b]) for a, b in [_unambiguous(known, titles, reading), *rival_ends(titles, known)]
        ]
        choice = among_known(pairs[0], pairs[1:] if given is None else [])
        _report(choice, titles, reading)
        return choice.ends[0].at, choice.ends[1].at
    if names is None:  # A column that some rows lack is no end.
        del columns[max(min(map(len, rows)), 2, (given or 0) + 1) :]
    weight = position_of(reading.weight, titles) if isinstance(reading.weight, str) else None
    usable = [
        column
        for column in columns
        if column.at == given or (column.at != weight and (not rows or has_cells(rows, column.at)))
    ]
    if names is None and reading.weight is True and len(usable) == 3 and is_numeric(rows, usable[2].at):
        is_customary = usable[0].kind == usable[1].kind or usable[1].kind == "text"  # The third is the weight.
        usable = usable[:2] if is_customary else usable
    if len(usable) < 2:
        return 0, 1
    if given is not None and given < len(columns):
        return given, best_partner(columns[given], usable).at
    if names is None and usable[0].at:
        reading.note(f"the table was read from column {usable[0].at + 1} on: those before it are empty")
    if names is None and usable[1].at > usable[0].at + 1 and len(usable) == 2 and usable[1].kind != "text":
        return usable[0].at, usable[0].at + 1  # `1,,5` lacks its target.
    choice = choose_ends(usable)
    _report(choice, titles, reading)
    return choice.ends[0].at, choice.ends[1].at


def _report(choice: Choice, titles: list[str], reading: Reading) -> None:
    """Refuse a choice that the evidence leaves open, and note a doubtful one."""
    if choice.verdict == "sure":
        return
    rivals = [pair for pair in dict.fromkeys(choice.rivals) if pair != choice.ends][:_MOST_SUGGESTED]
    if choice.verdict == "doubtful":
        source, target = (shown(titles[end.at] or end.at + 1) for end in choice.ends)
        flags = ", or ".join(_flags(pair, titles) for pair in [choice.ends, *rivals[:1]])
        reading.note(f"edges were read from column {source} to {target}; to settle that, pass {flags}")
        return
    flags = ", or ".join(_flags(pair, titles) for pair in [choice.ends, *rivals])
    if choice.verdict == "nodes":
        cause = f"this looks like a table of nodes, not of edges: no two of the columns {listed(titles)} are linked"
        raise reading.error(f"{cause}; if two are the ends of edges, name them with --source and --target")
    raise reading.error(f"cannot tell which columns are the ends of the edges; pass {flags}")


def _flags(ends: Pair, titles: list[str]) -> str:
    """The flags that choose these columns, as a shell takes them."""
    from shlex import quote

    def name(at: int) -> str:
        title = titles[at]
        is_usable = title.isprintable() and title[:1] not in ("", "-") and titles.count(title) == 1
        return quote(title) if is_usable else str(at + 1)

    return f"--source {name(ends[0].at)} --target {name(ends[1].at)}"


def _unambiguous(ends: tuple[int, int], titles: list[str], reading: Reading) -> tuple[int, int]:
    """The ends, unless two columns are both called "source" or "target" and the user has not chosen one."""
    if usual_ends(titles):
        for at, side in zip(ends, ("source", "target"), strict=True):
            if side not in reading.options:
                position_given(titles[at], titles, reading)
    return ends


def position_given(name: str, titles: list[str], reading: Reading) -> int:
    """The column with this name or, counting from 1, this number."""
    numbers = [str(at + 1) for at in range(len(titles))]
    position = position_of(str(name), titles + numbers)
    if position is None:
        found = "no header was found, so they are numbered" if titles == numbers else "the columns are"
        raise reading.error(f"there is no column {name!r}; {found} {listed(titles)}")
    if position < len(titles) and titles.count(titles[position]) > 1:
        raise reading.error(f"several columns are called {name!r}; pass --source, --target or --weight a number")
    return position % len(titles)


def has_cells(rows: Sequence[Row], at: int) -> bool:
    """Whether any of these rows has a value at this position."""
    return any(row[at] for row in rows if len(row) > at)
