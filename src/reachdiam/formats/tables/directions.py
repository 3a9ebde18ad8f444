"""The column that says of each edge whether it is directed: Gephi's `Type`, a flag, or an arrow."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from reachdiam.formats.reading import MISSING, Reading, shown
from reachdiam.formats.tables.header import Row
from reachdiam.formats.tables.names import MOST_COLUMNS, words

ARROWS = frozenset({"->", "-->", "=>", "→", "--", "<->", "<-->", "↔"})

# Gephi writes the type in the language of its menus.
_UNDIRECTED = frozenset(
    {"undirected", "mutual", "bidirectional", "--", "<->", "<-->", "↔", "non orienté", "non orientée", "non dirigé"}
    | {
        "ungerichtet",
        "no dirigida",
        "no dirigido",
        "não dirigido",
        "não direcionado",
        "non orientato",
        "无向",
        "无向的",
    }
)
_BOTH_WAYS = _UNDIRECTED | {"both", "two-way", "two way", "twoway", "symmetric"}
_ONE_WAY = ARROWS | MISSING | {"directed", "forward", "out", "outgoing", "one-way", "one way", "oneway"}
_YES, _NO = frozenset({"true", "t", "yes", "y", "1", "1.0"}), frozenset({"false", "f", "no", "n", "0", "0.0"})
_FLAGS = {"directed": _NO, "undirected": _YES, "bidirectional": _YES, "twoway": _YES, "symmetric": _YES}


class Direction(NamedTuple):
    """A column's position, and the cells in it, in lower case, that make an edge two-way."""

    at: int
    two_way: frozenset[str]

    def says_two_way(self, cell: str) -> bool:
        """Whether the edge with this cell can be used in both directions."""
        return cell.strip().lower() in self.two_way


def find_direction(names: Row | None, rows: Sequence[Row], ends: tuple[int, int], reading: Reading) -> Direction | None:
    """The column that gives each edge's direction, if there is one."""
    named = None
    for at in range(min(max(map(len, [names or (), *rows])), MOST_COLUMNS)):
        if at in ends:
            continue
        cells = {row[at].lower() for row in rows if len(row) > at}
        name = "".join(words(names[at])).removeprefix("is") if names and at < len(names) else ""
        if name in _FLAGS and cells <= _YES | _NO | MISSING:
            return Direction(at, _FLAGS[name])
        if name == "oneway" and cells & _NO and not reading.options.get("undirected"):
            pairs = {(row[ends[0]], row[ends[1]]) for row in rows if len(row) > max(ends)}
            if not any(pair[::-1] in pairs for pair in pairs):  # OSMnx lists a two-way street twice.
                reading.note("rows that are not one-way were read as listed; if all go both ways, pass --undirected")
        if name in ("direction", "dir", "directed", "directionality"):
            if (strange := cells - _BOTH_WAYS - _ONE_WAY) and not reading.options.get("undirected"):
                cause = f"the direction {shown(min(strange))} is not understood, and such edges were read as listed"
                reading.note(f"{cause}; if all go both ways, pass --undirected")
            return Direction(at, _BOTH_WAYS)
        if cells & _UNDIRECTED - {"--", "mutual"} or (names is None and cells and cells <= ARROWS):
            return Direction(at, _UNDIRECTED)
        if name in ("type", "edgetype") and named is None:
            named = Direction(at, _UNDIRECTED)
    return named
