"""Choosing the two ends among a table's columns, where they have no known names.

The first two columns that could be vertices are the ends, unless there is evidence for another pair. A column is
*plain* if nothing speaks against it: it is neither a row id nor an attribute such as a time, a measure or a relation.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from reachdiam.formats.tables.hierarchies import as_nodes, by_pointer
from reachdiam.formats.tables.names import ID_WORDS, PEERS, PEOPLE, is_heading
from reachdiam.formats.tables.pairs import (
    GOOD,
    Choice,
    Pair,
    are_linked,
    are_named_alike,
    in_order,
    points_back,
    support,
)
from reachdiam.formats.tables.profiles import Profile

_MOST_COMPARED = 24  # Plain columns, all of whose pairs are weighed.


def choose_ends(columns: Sequence[Profile]) -> Choice:
    """The ends among at least two columns."""
    first, second = leading = columns[0], columns[1]
    are_measures = first.kind != "text" and (first.is_named_attribute or second.is_named_attribute)
    if "whole" != first.kind != "time" and are_linked(*leading) and not are_measures:
        texts = [column for column in columns[2:_MOST_COMPARED] if column.kind == "text"]
        rivals = [(first, text) for text in texts if are_linked(first, text) and not _is_copy(text, leading)]
        return Choice(leading, "doubtful" if rivals else "sure", rivals)
    if choice := _after_edge_numbers(columns):
        return choice
    keys = [column for column in columns if column.is_row_id]
    keys = [key for key in keys if key.words] or keys
    plain = [column for column in columns if not column.is_attribute and not column.is_row_id][:_MOST_COMPARED]
    plain = [column for at, column in enumerate(plain) if not _is_copy(column, plain[:at])]
    if choice := by_pointer(plain, keys) or as_nodes(columns, plain, keys):
        return choice
    if not are_measures and _are_labels_too(leading, plain):
        return Choice(leading)
    if len(plain) < 2:
        return _without_two_plain(columns, plain, keys)
    choice = _among_plain(plain, keys)
    if first.name is None and choice.ends != leading and choice.verdict == "sure":
        # With no names to go by, only the like of `2020-01-01 a b` is certain.
        if choice.ends[0].kind != choice.ends[1].kind:
            return Choice(leading, "doubtful", [choice.ends])
        if not support(*choice.ends) and first.kind != "time":
            return Choice(choice.ends, "doubtful", [leading])
    return choice


def among_known(default: Pair, rivals: Sequence[Pair]) -> Choice:
    """The ends where several pairs have usual names, as in `source,from,to` and `src_port,dst_port,src_ip,dst_ip`."""

    def variety(pair: Pair) -> int:
        return min(len(column.values) for column in pair)

    better = [pair for pair in rivals if are_linked(*pair) and variety(pair) > variety(default)]
    if not better or are_linked(*default) or any(column.is_attribute for column in better[0]):
        return Choice(default)
    is_meant = not ID_WORDS.isdisjoint(default[0].words) or (
        default[0].words + default[1].words == ("source", "target") and not all(end.has_few_values for end in default)
    )
    return Choice(default, "doubtful", better) if is_meant else Choice(better[0], "doubtful", [default])


def best_partner(given: Profile, columns: Sequence[Profile]) -> Profile:
    """The other end, if the user has named one."""
    others = [column for column in columns if column is not given]
    if len(others) > 1 and given in (ends := choose_ends(columns).ends):
        return ends[ends[0] is given]

    def merit(other: Profile) -> tuple[bool, ...]:
        fits = not other.is_row_id or given.is_pointer
        return not other.is_attribute, other.kind == given.kind and fits, support(given, other) >= GOOD, fits

    return max(others, key=merit)


def _after_edge_numbers(columns: Sequence[Profile]) -> Choice | None:
    """Finds `number u v w` without a header, as road networks are published."""
    if len(columns) != 4 or columns[0].name is not None:
        return None
    first, second, third, fourth = columns
    if not first.is_counter or not second.kind == third.kind == "whole" or not are_linked(second, third):
        return None
    default, middle = (first, second), (second, third)
    if fourth.kind == "real" and not second.is_key:
        return Choice(default, "doubtful", [middle]) if third.is_rating else Choice(middle, "doubtful", [default])
    return None if second.is_key or third.is_rating else Choice(default, "doubtful", [middle])


def _is_copy(column: Profile, earlier: Sequence[Profile]) -> bool:
    return len(column.cells) > 1 and column.at > 1 and any(column.cells == other.cells for other in earlier)


def _are_labels_too(leading: Pair, plain: Sequence[Profile]) -> bool:
    """Whether a table starts with two columns of dates, or of versions such as 1.2, and has no better pair."""
    kinds = {column.kind for column in leading}
    are_alike = kinds == {"time"} or ("real" in kinds and all(column.has_points for column in leading))
    return are_alike and not any(support(*pair) >= GOOD for pair in combinations(plain, 2) if pair != leading)


def _among_plain(plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice:
    """The first two plain columns, or the pair that has more to show."""
    default = plain[0], plain[1]
    own = support(*default)
    if own >= GOOD:
        return Choice(default)
    if choice := _with_good_support(default, plain) or _with_row_id(default, plain, keys):
        return choice
    if len(plain) > 2 and (choice := _without_second(*plain[:3]) or _without_first(*plain[:3])):
        return choice
    rivals = [(column, text) for text in plain[2:] if text.kind == "text" for column in default]
    return Choice(default, "doubtful", rivals) if rivals and not own else Choice(default)


def _with_good_support(default: Pair, plain: Sequence[Profile]) -> Choice | None:
    """The pair that shares text or has twin names. Several leave the choice open, unless one is as good as another."""
    supports = {pair: support(*pair) for pair in combinations(plain, 2)}
    supports = {pair: score for pair, score in supports.items() if score >= GOOD and _could_replace(pair, default)}
    if not supports:
        return None
    best, *equal = (pair for pair, score in supports.items() if score == max(supports.values()))
    columns = [column for pair in (best, *equal) for column in pair]
    are_sides = len(set(columns)) == len(columns) and all(are_named_alike(*pair) for pair in (best, *equal))
    if equal:  # `id1,name1,id2,name2` gives one graph either way.
        return Choice(best, "doubtful" if are_sides else "open", [*equal, default])
    left_out = [column for column in default if column not in best and column.kind == best[0].kind]
    is_sure = all(column.is_key or column.is_constant or column.has_few_values for column in left_out)
    return Choice(best, "sure" if is_sure else "doubtful", [default])


def _could_replace(pair: Pair, default: Pair) -> bool:
    """Two further columns that share a few values, such as the countries of both ends, are only attributes."""
    left_out = [column for column in default if column not in pair]
    if pair[0].kind == "text" and (len(left_out) == 1 or (are_named_alike(*pair) and are_linked(*pair))):
        return True
    labels = len(pair[0].values | pair[1].values)
    if len(left_out) == 1:
        return left_out[0].is_key or len(left_out[0].values) <= labels
    return labels > min(len(column.values) for column in default)


def _with_row_id(default: Pair, plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice | None:
    """A row id is an end only beside a column that points back into it, or that is named as its like."""
    first, second = default
    key, own = next((key for key in keys if key.words or not key.is_counter), None), support(*default)
    if not own and first.name is not None:
        rooted = (column for column in plain if column.has_gaps and points_back(column, key or first))
        if pointer := next(rooted, None):
            return Choice(in_order(key or first, pointer), "doubtful", [default])
    if key is None:
        return None
    if own and not second.has_few_values:
        is_sure = first.words[-1:] == second.words[-1:] or not points_back(first, key)
        return None if is_sure else Choice(default, "doubtful", [(key, first)])
    if key.at == first.at - 1 and key.kind == first.kind:
        is_linked = points_back(first, key) or (are_linked(key, first) and (first.is_key or not key.is_counter))
        if is_linked or (second.has_few_values and not key.is_counter):
            return Choice((key, first), "doubtful", [default])
    is_beside = key.at == first.at - 1 and not own
    if is_beside and not PEERS.isdisjoint(first.words) and key.kind == first.kind and second.words[-1:] != ("id",):
        return Choice((key, first), "doubtful", [default])
    is_attribute = is_beside and (second.has_few_values or second.is_rating)
    if not is_attribute and first.kind != second.kind and points_back(second, key) and not second.is_rating:
        return Choice(default, "open", [in_order(key, second)])
    are_both_ids = first.words[-1:] == second.words[-1:] == ("id",)
    if is_attribute or (is_beside and key.kind == first.kind and not are_both_ids):
        return Choice(default, "doubtful", [(key, first)])
    return None


def _without_second(first: Profile, second: Profile, third: Profile) -> Choice | None:
    """Finds a relation or a name between the ends, as in `1 pp 2` or `2,Bo,1`, or a number as in `a,5,b`."""
    default, outer = (first, second), (first, third)
    if first.kind != third.kind or first.share(second):
        return None
    if second.kind != "text":
        is_between = first.kind == "text" and first.name is not None and not third.has_few_values
        return Choice(outer, "doubtful", [default]) if is_between and second.words[-1:] != ("id",) else None
    if third.has_gaps and points_back(third, first):
        return Choice(outer, "doubtful", [default])
    if second.is_constant and are_linked(*outer):
        return Choice(outer, "doubtful" if third.has_few_values else "sure", [default])
    if are_linked(*outer) and not third.is_rating:
        return Choice(outer, "doubtful", [default]) if second.has_few_values else Choice(default, "doubtful", [outer])
    is_relation = first.name is None and (second.is_constant or second.has_few_values)
    if is_relation and len(third.values) > max(len(second.values), 2) and not (third.has_few_values or third.is_rating):
        return Choice(outer, "doubtful", [default]) if first.kind == "text" or first.has_range_of(third) else None
    return None


def _without_first(first: Profile, second: Profile, third: Profile) -> Choice | None:
    """Finds a time or a serial number before the ends. Without clear signs of one, `u v w` is the custom."""
    default, last = (first, second), (second, third)
    moved, kept = Choice(last, "doubtful", [default]), Choice(default, "doubtful", [last])
    is_id = first.words[-1:] in (("id",), ("no",), ("number",))
    if second.kind == third.kind == "text" and first.kind == "whole":
        is_serial = first.is_counter or first.is_clock or (first.name is not None and (first.is_key or not is_id))
        return moved if is_serial and len(third.values) > 3 and not third.has_few_values else None
    if not second.has_range_of(third):
        return None
    if first.is_constant:  # The centre of a star, or in `tenant_id,user_id,friend_id` and `e 1 2` no end.
        is_tag = first.name is None and first.cells[0].lower() in ("a", "e", "arc", "edge")
        return moved if (is_tag or second.words[-1:] == third.words[-1:] != ()) and are_linked(*last) else None
    if first.name is not None and first.has_few_values and not third.has_few_values and are_linked(*last):
        if not PEOPLE.isdisjoint(second.words) and not PEERS.isdisjoint(third.words):  # As `school,student,friend`.
            return moved
        if not third.is_rating and len(first.values) < len(second.values):
            return kept
    are_apart = first.values.isdisjoint(second.values)
    is_linked = are_linked(*last) and not second.often_equals(third)
    if are_apart and first.is_clock and not second.is_clock:
        if third.is_rating:
            return moved if is_linked and first.is_sorted and first.is_unix_time else kept if is_linked else None
        return moved if is_linked or (first.is_sorted and not second.is_constant and len(first.values) > 3) else kept
    if not is_linked or points_back(second, first):
        return None
    if are_apart:
        is_vertex = is_heading(first.name or "") and second.words[-1:] != third.words[-1:]  # As `user` or `paper_id`.
        is_serial = first.is_counter or (first.is_key and first.name is not None and (is_id or first.kind == "whole"))
        is_serial = is_serial and not is_vertex
        return moved if is_serial and not third.is_rating else kept if first.is_key or not third.is_rating else None
    if first.is_counter and not third.is_rating:
        return Choice(last, "open", [default]) if is_id else kept
    return None


def _without_two_plain(columns: Sequence[Profile], plain: Sequence[Profile], keys: Sequence[Profile]) -> Choice:
    """The choice where a row id or an attribute has to serve as an end."""
    first, second = leading = columns[0], columns[1]
    others = [pair for pair in combinations(columns[:3], 2) if pair != leading]
    if first.name is None or not others:
        is_odd = first.kind != second.kind and (first.is_attribute or second.is_attribute)
        return Choice(leading, "doubtful" if is_odd and (others or first.name is not None) else "sure", others)
    if plain and keys:
        ends = in_order(keys[0], plain[0])
        if plain[0].share(keys[0]):
            return Choice(ends)
        return Choice(ends, "open" if keys[0].is_counter and not keys[0].words else "doubtful", others)
    if support(*leading) >= GOOD:
        return Choice(leading)
    is_open = any(column.kind in ("real", "flag") or column.is_row_id for column in leading)
    return Choice(leading, "open" if is_open else "doubtful", others)
