"""The evidence that two columns hold the same vertices.

Shared text is good evidence. Small integers overlap by chance, so they count only together with something else.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from reachdiam.formats.tables.names import are_kin, are_twins
from reachdiam.formats.tables.profiles import Profile

Pair = tuple[Profile, Profile]

GOOD = 2
"""The `support` that outranks the columns' order."""

_SHARED_TEXT = 0.1  # A smaller part may be namesakes, such as a city and a person.
_SHARED_NUMBERS = 0.3
_POINTING = 0.5  # Of the rows that a table's first rows refer to, some come later.


class Choice(NamedTuple):
    """The likeliest ends, how sure that is, and the pairs that come next."""

    ends: Pair
    verdict: Literal["sure", "doubtful", "open", "nodes"] = "sure"
    """What is doubtful is read with a note. What is open, or looks like a table of nodes, is refused."""
    rivals: Sequence[Pair] = ()


def are_linked(one: Profile, other: Profile) -> bool:
    """Whether two columns share enough labels, and if these are integers, cover about the same range."""
    if one.kind == other.kind == "whole":
        return one.share(other) >= _SHARED_NUMBERS and one.has_range_of(other)
    return one.share(other) >= (_SHARED_TEXT if one.kind == other.kind else _SHARED_NUMBERS)


def support(one: Profile, other: Profile) -> int:
    """What values and names together say for a pair: from 0, for nothing, to 4."""
    are_numbers = one.kind == other.kind == "whole"
    values = are_linked(one, other) * (1 if are_numbers else 2)
    if are_named_alike(one, other) and one.kind == other.kind and (not are_numbers or one.has_range_of(other)):
        return values + 2
    return values + (values > 0 and are_kin(one.name or "", other.name or ""))


def are_named_alike(one: Profile, other: Profile) -> bool:
    """Whether the columns have one name, with a mark for each side."""
    return are_twins(one.name or "", other.name or "")


def points_back(column: Profile, key: Profile) -> bool:
    """Whether a column refers to other rows by their key, as a parent does."""
    return key.is_key and column.share(key) > 0 and column.inside(key) >= _POINTING and is_forest(key, column)


def is_forest(key: Profile, pointer: Profile) -> bool:
    """Whether following the pointer from row to row never goes round. A root may point at itself."""
    parents = {child: parent for child, parent in zip(key.cells, pointer.cells, strict=True) if child != parent}
    for _ in range(len(parents).bit_length()):  # Each round doubles the steps, and drops those that reach a root.
        parents = {child: parents[parent] for child, parent in parents.items() if parent in parents}
    return not parents


def in_order(one: Profile, other: Profile) -> Pair:
    """Two columns from left to right."""
    return (one, other) if one.at < other.at else (other, one)
