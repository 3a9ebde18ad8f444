"""Tables with a row for each vertex: those such as `id,name,parent_id`, and those that have no edges."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from reachdiam.formats.tables.names import SUBJECTS, are_kin
from reachdiam.formats.tables.pairs import GOOD, Choice, Pair, in_order, is_forest, points_back, support
from reachdiam.formats.tables.profiles import Profile


def by_pointer(plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice | None:
    """The ends, if the header says that a column refers to another. `keys` are the rows' ids."""
    choices = [choice for column in plain if column.is_pointer and (choice := _pointed_at(column, plain, keys))]
    if len(choices) < 2:
        return choices[0] if choices else None
    if all(_are_one_graph(choices[0].ends, choice.ends) for choice in choices[1:]):
        return choices[0]
    leads = choices[0].ends[1].at == 1
    return Choice(choices[0].ends, "doubtful" if leads else "open", [choice.ends for choice in choices[1:]])


def as_nodes(columns: Sequence[Profile], plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice | None:
    """A refusal, if each row is an id with its name and no two columns are clearly linked."""
    if any((column.name or "").partition("(")[0].endswith(":ID") for column in columns):  # Neo4j's file of nodes.
        return Choice((columns[0], columns[1]), "nodes")
    names = [column for column in columns if column.words in (("name",), ("label",), ("title",))]
    ids = [key for key in keys if key.words]
    if not ids and columns[0].words[-1:] == ("id",) and columns[0].is_key and columns[1] in names:
        ids = [columns[0]] * columns[1].is_key
    if not ids or len(ids[0].cells) < 2 or not any(name.is_key or name.at == ids[0].at + 1 for name in names):
        return None
    # Where the label is an edge's, the ends may be small integers, which have little to show.
    enough = GOOD if any(name in plain for name in names) else 1
    if any(support(*pair) >= enough for pair in combinations(plain, 2)):
        return None
    pointers = [column for column in plain if points_back(column, ids[0])]
    if any(column.has_gaps for column in pointers):
        return None
    pairs = [in_order(ids[0], column) for column in pointers]
    return Choice(pairs[0], "open", pairs[1:]) if pairs else Choice((columns[0], columns[1]), "nodes")


def _are_one_graph(one: Pair, other: Pair) -> bool:
    """Whether two pairs differ only in what they call the vertices, as in `id,name,parent_id,parent_name`."""
    labels, others = ([*pair[0].cells, *pair[1].cells] for pair in (one, other))
    is_renaming = len(set(labels)) == len(set(others)) == len(set(zip(labels, others, strict=True)))
    return is_renaming and set(one).isdisjoint(other)


def _pointed_at(pointer: Profile, plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice | None:
    """The pointer with the column that it refers to."""
    others = [
        other
        for other in sorted((*keys, *plain), key=lambda other: other.at)
        if not other.is_pointer and (other.kind == pointer.kind or (other.kind == "text" and pointer.share(other)))
        if other.at < pointer.at or (other.is_key and (other in keys or points_back(pointer, other)))
    ]
    others = [other for other in others if other.words or not other.is_counter] or others  # Not pandas' row numbers.
    if not others:
        return None

    def is_named(other: Profile) -> bool:
        return other in plain and (
            are_kin(other.name or "", pointer.name or "") or not SUBJECTS.isdisjoint(other.words)
        )

    def merit(other: Profile) -> tuple[bool | float, ...]:
        inside = pointer.inside(other)
        leads = (other.at, pointer.at) == (0, 1) and is_named(other)
        return leads, inside > 0, is_named(other), other.is_key and pointer.has_gaps, inside, other in plain

    best = max(others, key=merit)
    ends, rest = in_order(best, pointer), [in_order(other, pointer) for other in others if other is not best]
    if not pointer.inside(best):  # The first rows may refer to later ones only.
        return Choice(ends, "doubtful" if rest else "sure", rest) if is_named(best) or not rest else None
    rivals = [pair for pair in rest if all(column in plain for column in pair) and support(*pair)]
    if not rivals or is_named(best) or best.kind == "text" or (best.is_key and pointer.has_gaps):
        return Choice(ends)
    if best in keys and not is_forest(best, pointer):  # Row numbers that only happen to cover the ids.
        return Choice(rivals[0], "doubtful" if rivals[1:] else "sure", rivals[1:])
    return Choice(ends, "open" if best in keys else "doubtful", rivals)
