"""Weighing the evidence for which two columns of a table are the ends of its edges.

The first two columns that could be vertices are the ends, unless names or values speak for another pair.
Shared text is good evidence. Small integers overlap by chance, so they count only together with something else.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from reachdiam.formats.tables.names import POINTERS, SUBJECTS, are_kin, are_twins
from reachdiam.formats.tables.profiles import Profile

Pair = tuple[Profile, Profile]

_SHARED_TEXT = 0.1  # A smaller part may be namesakes, such as a city and a person.
_SHARED_NUMBERS = 0.3
_GOOD = 2  # The support that outranks position.
_MOST_COMPARED = 24  # Columns whose pairs are all weighed.


class Choice(NamedTuple):
    """The likeliest ends, how sure that is, and the pairs that come next."""

    ends: Pair
    verdict: Literal["sure", "doubtful", "open", "nodes"] = "sure"
    """What is doubtful is read with a note. What is open, or looks like a table of nodes, is refused."""
    rivals: Sequence[Pair] = ()


def choose_ends(columns: Sequence[Profile]) -> Choice:
    """The ends among at least two columns that have no known names for them."""
    first, second = leading = columns[0], columns[1]
    named = first.name is not None
    could_lead = first.kind == "text" or (first.kind == "real" and not first.is_named_attribute)
    if could_lead and first.kind == second.kind and first.share(second) >= _SHARED_TEXT:
        return Choice(leading)
    plain = [column for column in columns if not column.is_attribute and not column.is_row_id][:_MOST_COMPARED]
    plain = [one for at, one in enumerate(plain) if len(columns) < 3 or not _is_copy(one, plain[:at])]
    keys = [column for column in columns if column.is_row_id]
    keys = [key for key in keys if key.words] or keys
    if hierarchy := _hierarchy(plain, keys):
        return hierarchy
    if named and _describes_nodes(columns, plain, keys):
        return Choice(leading, "nodes", list(combinations(plain[:3], 2)))
    if len(plain) < 2:
        return _without_two_plain(columns, plain, keys)
    choice = _against_rivals((plain[0], plain[1]), plain, keys)
    if not named and choice.ends != leading and choice.verdict == "sure":
        # With no names to go by, only the like of `2020-01-01 a b` is plain.
        one, other = choice.ends
        if one.kind != other.kind:
            return Choice(leading, "doubtful", [choice.ends])
        if not _support(one, other) and first.kind != "time":
            return Choice(choice.ends, "doubtful", [leading])
    return choice


def best_partner(given: Profile, columns: Sequence[Profile]) -> Profile:
    """The other end, if the user has named one."""
    others = [column for column in columns if column is not given]
    if len(others) > 1 and given in (ends := choose_ends(columns).ends):
        return ends[ends[0] is given]

    def merit(other: Profile) -> tuple[bool, ...]:
        fits = not other.is_row_id or _is_pointer(given)
        return not other.is_attribute, other.kind == given.kind and fits, _support(given, other) >= _GOOD, fits

    return max(others, key=merit)


def _support(one: Profile, other: Profile) -> int:
    """How much speaks for these two being columns of the same vertices; 0 if nothing does."""
    if one.kind != other.kind:
        return 2 * (one.kind in ("whole", "text") and one.share(other) >= _SHARED_NUMBERS)
    if one.kind == "whole":
        values = int(one.share(other) >= _SHARED_NUMBERS and one.has_range_of(other))
    else:
        values = 2 * (one.share(other) >= _SHARED_TEXT)
    names = one.name or "", other.name or ""
    return values + (2 if are_twins(*names) else int(values > 0 and are_kin(*names)))


def _against_rivals(default: Pair, plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice:
    """The first two plain columns, or the pair that has more to show."""
    first, second = default
    own = _support(*default)
    if own >= _GOOD:
        return Choice(default)
    supports = {pair: _support(*pair) for pair in combinations(plain, 2) if pair != default}
    best = max(supports.values(), default=0)
    rivals = [pair for pair, support in supports.items() if support == best]
    if best >= _GOOD and (strong := [pair for pair in rivals if _could_replace(pair, default, best)]):
        if len(strong) > 1 and not _are_sides(strong):
            return Choice(strong[0], "open", [*strong[1:], default])
        left_out = [column for column in default if column not in strong[0] and column.kind == strong[0][0].kind]
        sure = len(strong) == 1 and all(
            column.is_key or column.is_constant or _is_relation(column) for column in left_out
        )
        return Choice(strong[0], "sure" if sure else "doubtful", [*strong[1:], default])
    if len(plain) > 2 and (choice := _skipping_one(first, second, plain[2])):
        return choice
    if not own and (back := [(key, column) for key in keys for column in plain if _points_back(column, key)]):
        if "" in back[0][1].cells:  # A root.
            return Choice(back[0], "doubtful", [default])
        if first.kind != second.kind and not back[0][1].is_rating and first.name is not None:
            return Choice(default, "open", back)
        if first in back[0]:
            return Choice(default, "doubtful", back)
    texts = [pair for pair in rivals if "text" in (pair[0].kind, pair[1].kind) and any(
        column.kind == "text" and column not in default for column in pair)]  # fmt: skip
    return Choice(default, "doubtful", texts) if texts and not own else Choice(default)


def _skipping_one(first: Profile, second: Profile, third: Profile) -> Choice | None:
    """The choice among three columns with no good support, if the first or the second is out of place."""
    default, outer, last = (first, second), (first, third), (second, third)
    if first.kind == third.kind and second.kind == "text" and not first.share(second):
        linked = _support(*outer) > 0
        if "" in third.cells and _points_back(third, first):  # As `1,Ann,` above `2,Bo,1`.
            return Choice(outer, "doubtful", [default])
        if second.is_constant:  # As `1 pp 2`.
            return Choice(outer, "sure" if linked or first.kind == "text" else "doubtful", [default])
        if linked and not third.is_rating and _is_relation(second):
            return Choice(outer, "doubtful", [default])
        if _is_relation(second) and first.kind == "text" and len(second.values) < len(third.values):
            return Choice(outer, "doubtful", [default])
        if linked and not third.is_rating:
            return Choice(default, "doubtful", [outer])
    if second.kind == third.kind == "text" and first.kind == "whole":
        is_id = first.words[-1:] == ("id",) and not first.is_key
        if first.is_counter or first.is_clock or (first.name is not None and not is_id):
            return Choice(last, "doubtful", [default])
    if first.kind == third.kind == "text" and second.kind == "whole" and first.name is not None:
        return Choice(outer, "doubtful", [default])
    if second.kind == third.kind == "whole":
        return _before_two_numbers(first, second, third)
    return None


def _before_two_numbers(first: Profile, second: Profile, third: Profile) -> Choice | None:
    """Tells `t u v` and `id u v` from `u v w`, where it can. `u v w` is the custom."""
    default, last = (first, second), (second, third)
    apart = first.kind != "whole" or not first.values & second.values
    alike = second.has_range_of(third)
    linked = alike and second.share(third) >= _SHARED_NUMBERS and not _has_loops(second, third)
    if first.is_clock and apart and not second.is_clock and alike and (linked or not third.is_rating):
        sure = first.is_sorted and (not third.is_rating or len(str(first.numbers[0])) > 8)
        return (
            Choice(last, "doubtful", [default]) if sure or not third.is_rating else Choice(default, "doubtful", [last])
        )
    is_serial = first.is_counter or (first.is_key and first.name is not None)
    if is_serial and apart and linked and not third.is_rating:
        return Choice(last, "doubtful", [default])
    if first.is_counter and first.words[-1:] in (("id",), ("no",), ("number",)) and alike and second.name != "":
        return (
            Choice(last, "open", [default]) if linked and not third.is_rating else Choice(default, "doubtful", [last])
        )
    if alike and not third.is_rating and (first.is_counter or (apart and (first.is_sorted or first.is_key))):
        return Choice(default, "doubtful", [last])
    if apart and linked and first.is_key and len(first.cells) > 2:
        return Choice(default, "doubtful", [last])
    return None


def _hierarchy(plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice | None:
    """The ends in a table such as `id,name,parent_id`, whose header says that a column refers to another."""
    choices = [choice for column in plain if _is_pointer(column) and (choice := _pointed_at(column, plain, keys))]
    if len(choices) < 2:
        return choices[0] if choices else None
    leads = choices[0].ends[1].at == 1
    return Choice(choices[0].ends, "doubtful" if leads else "open", [choice.ends for choice in choices[1:]])


def _pointed_at(pointer: Profile, plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice | None:
    def pair(other: Profile) -> Pair:
        return (other, pointer) if other.at < pointer.at else (pointer, other)

    def merit(other: Profile) -> tuple[bool | float, ...]:
        kin = are_kin(other.name or "", pointer.name or "") or not SUBJECTS.isdisjoint(other.words)
        inside = pointer.inside(other)
        return inside > 0, kin and other in plain, other.is_key and "" in pointer.cells, inside, other in plain

    others = [other for other in (*keys, *plain) if not _is_pointer(other)]
    if not (others := [other for other in others if other.kind == pointer.kind or pointer.inside(other)]):
        return None
    others = [other for other in others if other.words or not other.is_counter] or others  # Not pandas' row numbers.
    best = max(sorted(others, key=lambda other: other.at), key=merit)
    found, kin, rooted, *_ = merit(best)
    if not found:  # The first rows may refer to later ones only.
        return Choice(pair(best), "doubtful", [pair(other) for other in others if other is not best]) if (
            len(others) > 1 and kin) else Choice(pair(best)) if len(others) == 1 else None  # fmt: skip
    rivals = [other for other in others if other is not best and other in plain and _support(other, pointer)]
    if kin or rooted or not rivals or best.kind == "text":
        return Choice(pair(best))
    if best in keys and not _is_forest(best, pointer):  # Row numbers that only happen to cover the ids.
        return Choice(pair(rivals[0]), "doubtful" if rivals[1:] else "sure", list(map(pair, rivals[1:])))
    return Choice(pair(best), "open" if best in keys else "doubtful", list(map(pair, rivals)))


def _describes_nodes(columns: Sequence[Profile], plain: Sequence[Profile], keys: Sequence[Profile]) -> bool:
    """Whether each row is an id with its name, and no two columns are linked."""
    ids = [key for key in keys if key.words and key.is_key]
    names = [column for column in columns if column.words in (("name",), ("label",), ("title",))]
    if not ids or len(ids[0].cells) < 2 or not any(name.is_key or name.at == ids[0].at + 1 for name in names):
        return False
    if any(_support(*pair) >= _GOOD or (_support(*pair) and names[0] not in plain) for pair in combinations(plain, 2)):
        return False
    return not any("" in column.cells and _points_back(column, ids[0]) for column in plain)


def _without_two_plain(columns: Sequence[Profile], plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice:
    """The choice where a row id or an attribute has to serve as an end."""
    leading = columns[0], columns[1]
    others = [pair for pair in combinations(columns[:3], 2) if pair != leading]
    if len(columns) == 2:
        odd = any(column.is_attribute for column in columns) and leading[0].kind != leading[1].kind
        return Choice(leading, "doubtful" if odd and leading[0].name is not None else "sure")
    if leading[0].name is None:
        return Choice(leading, "sure" if leading[0].kind == leading[1].kind else "doubtful", others)
    if plain and keys:
        one, other = sorted((keys[0], plain[0]), key=lambda column: column.at)
        if one.share(other):
            return Choice((one, other))
        return Choice((one, other), "open" if keys[0].is_counter and not keys[0].words else "doubtful", others)
    if _support(*leading) >= _GOOD:
        return Choice(leading)
    is_open = any(column.kind in ("real", "flag") or column.is_row_id for column in leading)
    return Choice(leading, "open" if is_open else "doubtful", others)


def _could_replace(pair: Pair, default: Pair, support: int) -> bool:
    """Two further columns that share a few values, such as the countries of both ends, are only attributes."""
    if support > _GOOD and pair[0].kind == "text" and are_twins(pair[0].name or "", pair[1].name or ""):
        return True
    kept = [column for column in default if column in pair]
    if kept and pair[0].kind == "text":
        return True
    labels = len(pair[0].values | pair[1].values)
    return any(len(column.values) <= labels or column.is_key for column in default if column not in pair) and (
        bool(kept) or labels > min(len(column.values) for column in default)
    )


def _are_sides(pairs: Sequence[Pair]) -> bool:
    """Whether each pair is one attribute of both ends, as in `id1,name1,id2,name2`."""
    columns = [column for pair in pairs for column in pair]
    return len(set(columns)) == len(columns) and all(are_twins(a.name or "", b.name or "") for a, b in pairs)


def _is_pointer(column: Profile) -> bool:
    return not POINTERS.isdisjoint(column.words)


def _is_relation(column: Profile) -> bool:
    """Whether a few words fill the column over and over."""
    return column.kind == "text" and len(column.values) ** 2 <= len(column.cells) and len(column.values) <= 5


def _is_copy(column: Profile, earlier: Sequence[Profile]) -> bool:
    return len(column.cells) > 1 and column.at > 1 and any(column.cells == other.cells for other in earlier)


def _points_back(column: Profile, key: Profile) -> bool:
    return key.is_key and column.inside(key) >= 0.5 and _is_forest(key, column)


def _has_loops(one: Profile, other: Profile) -> bool:
    """Whether rows have one value in both columns about as often as unrelated columns would."""
    loops = sum(mine == theirs for mine, theirs in zip(one.cells, other.cells, strict=True))
    return 10 * loops > len(one.cells)


def _is_forest(key: Profile, pointer: Profile) -> bool:
    """Whether following the pointer from row to row never goes round. A root may point at itself."""
    parents = {child: parent for child, parent in zip(key.cells, pointer.cells, strict=True) if child != parent}
    for _ in range(len(parents).bit_length()):
        parents = {child: parents[parent] for child, parent in parents.items() if parent in parents}
    return not parents
