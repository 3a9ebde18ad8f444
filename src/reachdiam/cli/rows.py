"""Rows of text output that several commands share."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from reachdiam.cli.console import Console
from reachdiam.cli.layout import columns_of, wrapped
from reachdiam.result import counted, extent, figure, folded

if TYPE_CHECKING:
    from reachdiam.graph import Graph

_MOST_LINES = 3  # Of a path or a list of vertices, on a terminal.
_MARGIN = 12  # About what the rows' names take.
_ENDS = 6
_SHORT_HASH = 10


def about(graph: Graph) -> dict[str, object]:
    """The size of the graph, the columns that it was read from if there was a choice, and what `--largest` kept."""
    told = ["kept"] + ["columns"] * graph.origin.chose_columns
    return {"graph": extent(graph)} | {name: text for name, text in graph.origin.details.items() if name in told}


def effort(result: Any) -> str:
    """What a result cost."""
    return f"{counted(result.searches, 'search', 'searches')}, {duration(result.seconds)}"


def duration(seconds: float) -> str:
    """A time to three digits, or to the second."""
    return f"{seconds:.3g} s" if seconds < 100 else f"{seconds:,.0f} s"


def witness(graph: Graph, result: Any) -> dict[str, object]:
    """The two ends of a result, and its path."""
    rows: dict[str, object] = {}
    if result.source is not None:
        rows["from"], rows["to"] = graph.shown([result.source, result.target])
    if result.path:
        rows["path"] = _fitted(graph.shown(result.path), " -> ", f" ({counted(result.hops, 'edge')})")
    return rows


def members(graph: Graph, labels: Sequence[Any]) -> str:
    """A list of vertices, after their number if there are several."""
    return _fitted(graph.shown(labels), ", ", f" ({len(labels):,} vertices)" if len(labels) > 1 else "") or "none"


def _fitted(labels: tuple[Any, ...], joint: str, tail: str) -> str:
    """Labels with as much of their middle left out as it takes to fit a few lines, and hashes cut as Git does."""
    for ends in range(_ENDS, 0, -1):
        text = folded(labels, joint, ends)
        hashes = set(re.findall(r"(?<![^ ])(?=\d*[a-f])[0-9a-f]{32,}(?![^ ,])", text))
        if len({whole[:_SHORT_HASH] for whole in hashes}) == len(hashes):
            for whole in hashes:
                text = text.replace(whole, whole[:_SHORT_HASH])
        if wrapped(" " * _MARGIN, text + tail, columns_of(sys.stdout)).count("\n") < _MOST_LINES:
            break
    return text + tail


def limit_status(console: Console, what: str, result: Any) -> int:
    """The exit status under `--fail-above`, after saying why if it is not 0."""
    if result.fail_above is None or result.exceeds is False:
        return 0
    limit = f"--fail-above {figure(result.fail_above)}"
    if result.exceeds:
        console.tell(f"failed: the {what} exceeds {limit}")
        return 1
    console.tell(f"error: the bounds leave open whether the {what} exceeds {limit}; solve it exactly, with more time")
    return 2
