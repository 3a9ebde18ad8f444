"""Finding, among a graph's distinct labels, those that are two spellings of one vertex."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reachdiam.formats.reading import Reading
from reachdiam.graph import Graph

_WHOLE = r"(-?)(0|[1-9][0-9]{0,39})(?:\.([0-9]{1,40}))?(?:[eE]\+?([0-9]{1,2}))?"
_BLANKS = "[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]"
_INVISIBLE = "[\u00ad\u200b\u200e\u200f\u2060\ufeff]"
_SPREADSHEET_DIGITS = 11  # A spreadsheet saves a longer number rounded, as 1.23457E+11.


def whole_number(label: str) -> str | None:
    """The plain spelling of a whole number, or None for any other label. Leading zeros stay.

    >>> [whole_number(label) for label in ("2.0", "1e+05", "007", "2.5")]
    ['2', '100000', '007', None]
    """
    if label.isdecimal() or (label[:1] == "-" and label[1:].isdecimal()):
        return label
    if not label[-1:].isdecimal() or not (match := re.fullmatch(_WHOLE, label)):
        return None
    sign, digits, fraction, exponent = match.groups("")
    shift = int(exponent or 0)
    return None if fraction[shift:].strip("0") else str(int(sign + digits + fraction[:shift].ljust(shift, "0")))


def unified(graph: Graph, reading: Reading, typed: bool = True, retype: bool = False) -> Graph:
    """The graph with one vertex for all spellings of a whole number, or all Unicode forms of a text."""
    if graph.labels.dtype.kind != "O" or reading.verbatim or not graph.vertices:
        return graph
    if all(map(whole_number, graph.labels)):
        labels = graph.labels.tolist()
        plain = [whole_number(label) or "" for label in labels]
        if plain == labels and not (typed and retype):
            return graph
        if rounded := [
            text for text, whole in zip(labels, plain, strict=True) if "E+" in text and len(whole) > _SPREADSHEET_DIGITS
        ]:
            reading.note(f"labels such as {rounded[0]} may have been rounded by a spreadsheet, which merges vertices")
        return relabelled(graph, plain, typed)
    text = "\n".join(graph.labels.tolist())
    if ".0\n" in text or text.endswith(".0"):
        _note_numbers_among_text(graph.labels.tolist(), reading)
    return graph if text.isascii() else _without_unicode_twins(graph, text, reading)


def relabelled(graph: Graph, labels: Sequence[str], typed: bool = True) -> Graph:
    """The graph with these labels, merging equal ones. If `typed`, plain 64-bit integers become int64."""
    is_plain = re.compile(r"0|-?[1-9][0-9]{0,18}").fullmatch
    if typed and all(is_plain(label) and -(2**63) <= int(label) < 2**63 for label in labels):
        distinct, ids = np.unique(np.fromiter(map(int, labels), np.int64, len(labels)), return_inverse=True)
    else:
        seen: dict[str, int] = {}
        ids = np.fromiter((seen.setdefault(label, len(seen)) for label in labels), np.int32, len(labels))
        distinct = np.fromiter(seen, object, len(seen))
    ids = ids.astype(np.int32)
    return replace(graph, labels=distinct, tails=ids[graph.tails], heads=ids[graph.heads])


def _note_numbers_among_text(labels: list[str], reading: Reading) -> None:
    """Beside other text, 2.0 may be a version, so it stays apart from 2."""
    shorter = {label[:-2] for label in labels if label.endswith(".0") and label[:-2].isdecimal()}
    if twins := shorter.intersection(labels):
        reading.note(f"labels are text: {min(twins)}.0 and {min(twins)} are two vertices")


def _without_unicode_twins(graph: Graph, text: str, reading: Reading) -> Graph:
    """Merges labels that look the same. Each keeps the spelling that came first."""
    from unicodedata import normalize

    def look(label: str) -> str:
        return label if label.isascii() else re.sub(_BLANKS, " ", re.sub(_INVISIBLE, "", normalize("NFC", label)))

    if look(text) == text:
        return graph
    labels, first = graph.labels.tolist(), dict[str, str]()
    merged = [first.setdefault(look(label), label) for label in labels]
    if len(first) == len(labels):
        return graph
    kept, twin = next(pair for pair in zip(merged, labels, strict=True) if pair[0] != pair[1])
    cause = "labels that differ only in Unicode form or kind of blank were merged"
    reading.note(f"{cause}, such as {kept[:60]!a} and {twin[:60]!a}")
    return relabelled(graph, merged, typed=False)
