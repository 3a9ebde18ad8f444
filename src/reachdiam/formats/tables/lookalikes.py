"""Tables that would pass for an edge list and give a wrong answer."""

from __future__ import annotations

import re
from collections.abc import Sequence

from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.tables.directions import ARROWS
from reachdiam.formats.tables.header import Row
from reachdiam.formats.tables.lengths import is_number
from reachdiam.formats.tables.names import are_twins

_SENTENCE_END = r"[a-z]{2}[.!?]$"
_LITTLE_WORDS = frozenset({"the", "is", "are", "was", "this", "that", "of", "and", "not", "to", "it"})
_LEVEL = r"(?:Level|LEVEL|Tier|TIER|level|tier) ?\d"
_BITS = frozenset({"0", "1", "", "0.0", "1.0"})


def refuse_lookalikes(names: Row | None, rows: Sequence[Row], reading: Reading) -> None:
    """Raise if the first rows of a table, whose ends are not named, are something other than edges."""
    if not rows:
        return
    are_ids = rows[0][0].isdecimal()
    if _has_labels_of_matrix(names or rows[0], rows[names is None :]):
        cause = "an adjacency matrix with a row or column too many, or an entry that is not a number"
        cause += "; for a cross table, whose rows and columns need not match, pass --format matrix"
    elif _has_labels_of_matrix(names or rows[0], [row[::-1] for row in rows[names is None :]]):
        cause = "an adjacency matrix with its labels in the last column: move them to the first"
    elif _is_two_mode_matrix(rows):
        cause = "a matrix of zeros and ones with a label for each row: pass --format matrix"
    elif len(rows) > 2 and all(len(row) > 3 and _BITS.issuperset(row) for row in rows):
        cause = "an adjacency matrix that is not square, and may be truncated"
    elif _is_padded_lists(rows) and (names is None or (len(names) > 2 and are_twins(names[1], names[2]))):
        cause = "adjacency lists: pass --format adjlist" + " --header" * (names is not None)
    elif len(top := (names or rows[0])[:3]) == 3 and all(re.fullmatch(_LEVEL, name) for name in top) and not are_ids:
        cause = "a hierarchy with a column for each level: list each parent and child in a row of their own"
    elif names is not None and any([cell.lower() for cell in row[:2]] == ["source", "target"] for row in rows):
        raise reading.error("a second table starts at the row 'source', 'target'; save the table of edges by itself")
    elif names is not None:
        return
    elif _is_sif(rows):
        cause = "Cytoscape's SIF, with several targets in a row: pass --format sif"
    elif all(row[0].endswith(":") and not "".join(row[1:]).endswith(":") for row in rows):
        cause = "adjacency lists: pass --format adjlist"
    elif all(row[0][:1] in ("(", "[") and re.match(r"\[?\([^)]*$|\[[^\]]*$", row[0]) for row in rows):
        cause = f"tuples, which split into labels such as {shown(rows[0][0])}: drop the brackets or quote the labels"
    elif all(ARROWS.intersection(row) for row in rows) and any(ARROWS.intersection(row[2:-1]) for row in rows):
        cause = "arrows in chains or between labels with blanks: list one edge a row and quote such labels"
    elif all(row[1:] == [""] and " -> " in row[0] for row in map(list, rows)):
        raise reading.error("these look like statements of DOT; put them between 'digraph {' and '}'")
    elif not are_ids and _is_prose(rows):
        cause = "prose, not a graph"
    else:
        return
    raise reading.error(f"this looks like {cause}; if the rows are edges, pass --source 1 --target 2")


def _has_labels_of_matrix(top: Row, rows: Sequence[Row]) -> bool:
    """Whether most of the rows, and at least three, each start with another of the words above the columns."""
    labels = {row[0] for row in rows}.intersection(cell for cell in top if cell and not cell.isdecimal())
    are_entries = all(sum(map(is_number, row[1:])) > 1 or not all(row) for row in rows[:20] if row[0] in labels)
    return len(labels) >= 3 and 3 * len(labels) >= 2 * len(rows) and are_entries


def _is_two_mode_matrix(rows: Sequence[Row]) -> bool:
    """Whether each row is a name of its own, and then zeros and ones."""
    if len(rows) < 2 or not all(len(row) > 3 and _BITS.issuperset(row[1:]) for row in rows):
        return False
    varied = [at for at in range(1, 4) if len({row[at] for row in rows}) > 1]
    return len(varied) > 1 and len({row[0] for row in rows}) == len(rows) and not rows[0][0].isdecimal()


def _is_padded_lists(rows: Sequence[Row]) -> bool:
    """Whether each vertex has one row, with more or fewer of the others and then empty cells, as a sheet saves it."""
    if len(set(map(len, rows))) > 1 or len({row.count("") for row in rows}) < 3:
        return False
    owners = {row[0] for row in rows}
    are_linked = all(len(rows[0]) > at and not owners.isdisjoint(row[at] for row in rows) for at in (1, 2))
    return are_linked and len(owners) == len(rows) and not any(any(row[row.index("") :]) for row in rows if "" in row)


def _is_sif(rows: Sequence[Row]) -> bool:
    """Whether rows of different lengths have, second, one of a few words that stand nowhere else."""
    widths = {len(row) for row in rows}
    if len(widths) < 2 or 2 in widths:
        return False
    relations = {row[1] for row in rows if len(row) > 2}
    others = {cell for row in rows for cell in (row[0], *row[2:])}
    few = len(relations) ** 2 < 2 * len(rows) or relations <= {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
    return few and relations.isdisjoint(others) and not any(map(str.isdecimal, relations))


def _is_prose(rows: Sequence[Row]) -> bool:
    """Whether most rows are sentences, and no label joins one row's end to another's start."""
    lines = [" ".join(row).split() for row in rows if row[-1][-1:] in (".", "!", "?")]
    sentences = sum(
        len(words) > 3 and bool(re.search(_SENTENCE_END, words[-1]) and _LITTLE_WORDS.intersection(words))
        for words in lines
    )
    return 2 * sentences > len(rows) and not {row[0] for row in rows} & {cell for row in rows for cell in row[1:2]}
