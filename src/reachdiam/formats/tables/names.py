"""The names that people give the two ends of an edge."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain, permutations

OWN_HEADER = re.compile(r"source[,\t]target([,\t]weight)?\n")
"""The first line of the tables of edges that we write."""

_SOURCES = ("source", "src", "from", "origin", "orig")
_TARGETS = ("target", "tgt", "trg", "dst", "dest", "destination", "to")
_LOOSE_PAIRS = (
    "u v, i j, tail head, start end, init term, parent child, caller callee, sender receiver, "
    "sender recipient, citing cited, follower followee, follower followed, predecessor successor, "
    "departure arrival, package dependency, upstream downstream, subject object"
)
_NUMBERED = re.compile(r"(node|vertex|id|user|person|name|character|protein|gene|item|actor|city) (1|a)")
_HEADING_WORDS = frozenset(
    re.findall(
        r"\w+",
        """account actor address after airport ancestor article artist author before buyer by callee caller child
        citation cited cites city class code col column commit component country course customer dep
        dependant dependency dependencies dependent depend descendant domain edge employee entity file first follow
        follower friend function gene host id import imported importer item job key label library link loser manager
        member module movie name neighbor neighbour next node on package page paper parent person player prereq
        prerequisite prev previous product project protein ref reference regulator report require required
        requirement route second seller service source station step stop supervisor supplier table target task team
        tf to url user vertex winner""",
    )
)
_DEFAULT_NAME = re.compile(r"(V|X|Var|(?i:col(?:umn)?|field)[ _]?|_c|)([01])")
_NOT_A_VERTEX = frozenset({"time", "date", "timestamp", "year", "valid", "lat", "lon", "lng", "x", "y"})
_WORD = re.compile(r"(?i:(?:from|to)(?=node))|[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+|[^\W_]")
_MOST_COLUMNS = 200


def usual_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The positions of a source and a target that are named so.

    >>> usual_ends(["km", "ToNodeId", "FromNodeId"])
    (2, 1)
    """
    return _pair(names, _SOURCES, _TARGETS)


def loose_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The positions, left one first, of two names that suggest the ends of an edge but not its direction.

    >>> loose_ends(["id", "child", "parent"])
    (1, 2)
    """
    spelled = [" ".join(_words(name)) for name in names[:_MOST_COLUMNS]]
    for at, match in enumerate(map(_NUMBERED.fullmatch, spelled)):
        if match and (second := f"{match[1]} {chr(ord(match[2]) + 1)}") in spelled:
            return at, spelled.index(second)
    for first, second in map(str.split, _LOOSE_PAIRS.split(",")):
        ends = _pair(names, [first], [second])
        # Further right, a bare "start" and "end" are the edge's times.
        if ends and not (min(ends) > 1 and spelled[ends[0]] == "start"):
            return min(ends), max(ends)
    return None


def are_headings(names: Sequence[str]) -> bool:
    """Whether the first two names are made of words that head columns, or are a program's default names.

    >>> are_headings(["task", "depends_on"]), are_headings(["V1", "V2"]), are_headings(["task_a", "task_b"])
    (True, True, False)
    """
    if len(names) < 2 or names[0] == names[1]:
        return False
    if default := _DEFAULT_NAME.fullmatch(names[0]):
        return list(names) == [f"{default[1]}{at}" for at, _ in enumerate(names, int(default[2]))] and names[0] != "1"
    spelled = list(map(_words, names[:2]))
    return all(spelled) and all({word, word.removesuffix("s")} & _HEADING_WORDS for word in chain(*spelled))


def _words(name: str) -> tuple[str, ...]:
    """`FromNodeId`, `FROMNODEID` and `from_node_id` all start with the word "from"."""
    if name.strip().lower() in _SOURCES + _TARGETS:
        return (name.strip().lower(),)
    return tuple(word.lower() for word in _WORD.findall(name[:80]))


def _pair(names: Sequence[str], firsts: Sequence[str], seconds: Sequence[str]) -> tuple[int, int] | None:
    """The shortest two names that differ only in that one has a word of `firsts`, the other of `seconds`."""
    found = sorted(
        (len(words), vocabulary.index(word), position, side, words[:at] + words[at + 1 :])
        for position, words in enumerate(map(_words, names[:_MOST_COLUMNS]))
        if not _NOT_A_VERTEX.intersection(words)
        for side, vocabulary in enumerate((firsts, seconds))
        for at, word in enumerate(words)
        if word in vocabulary
    )
    for (*_, left, left_side, left_rest), (*_, right, right_side, right_rest) in permutations(found[:50], 2):
        if left_side < right_side and left_rest == right_rest and left != right:
            return left, right
    return None
