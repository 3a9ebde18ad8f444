"""What a solve reports, while it runs and when it ends."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from html import escape
from typing import Any, Protocol

from reachdiam.terminal import printable


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A snapshot for the `progress` callback, which gets one about every 50 ms and one at the end."""

    seconds: float
    searches: int
    value: int | float | None = None
    """The lower bound on the diameter so far; None for work that seeks no diameter."""
    upper: int | float | None = None
    fraction: float | None = None
    """The share of the work that is done, where that is known."""
    compiling: bool = False
    """True during the one-time compile of a kernel."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """A diameter with its witness. `value <= true diameter <= upper` holds however the solve ended."""

    value: int | float
    """A real distance in the graph; `math.inf` where the notion is infinite."""
    upper: int | float
    exact: bool
    """Whether `value == upper`."""
    probable_upper: int | float | None = None
    """Randomised methods only: a tighter bound, which holds with probability `confidence`."""
    confidence: float | None = None
    largest_finite: int | float | None = None
    """Notions other than `reach` only: the largest finite value over all pairs."""
    largest_finite_upper: int | float | None = None
    """Its upper bound, which exceeds it only if the solve was stopped or the method approximates."""
    source: Any
    target: Any
    path: tuple[Any, ...]
    """A shortest path from `source` to `target`, in the user's labels; for `round-trip`, there and back.

    It is empty where the notion is infinite: `source` then does not reach `target`.
    """
    hops: int
    method: str
    solved_by: str | None = None
    """The method that in fact gave the answer. None in a result stored before that was recorded."""
    notion: str
    weighted: bool
    vertices: int
    edges: int
    searches: int
    """Single-source searches done, each lane of a batch counted."""
    seconds: float
    """From the parsed edges to the answer, without compile or import time."""

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as `--json` prints them: an infinite value is the string "inf"."""
        items = attributes(self) | {"path": list(self.path)}
        return {name: "inf" if item == math.inf else item for name, item in items.items()}

    def __repr__(self) -> str:
        ends = "" if self.source is None else f", {self.source!r} -> {self.target!r}, {counted(self.hops, 'hop')}"
        return printable(f"<Result: {headline(self)}{ends}, by {self.method}>")

    def _repr_html_(self) -> str:
        return (
            f"<p><strong>{escape(headline(self))}</strong> ({'exact' if self.exact else 'bounds'}; "
            f"{extent(self)}; {escape(self.method)}, {self.seconds:.3g} s)"
            f'<br><code class="tex2jax_ignore mathjax_ignore">{escape(folded(self.path, " → "))}</code></p>'
        )


def attributes(record: Any, *left_out: str) -> dict[str, Any]:
    """The public fields of a dataclass by name."""
    names = (field.name for field in fields(record))
    return {name: getattr(record, name) for name in names if not name.startswith("_") and name not in left_out}


def figure(number: int | float) -> str:
    """A distance as people read it: integers in full, floats without their rounding noise."""
    return "infinite" if number == math.inf else f"{number:.12g}" if isinstance(number, float) else str(number)


def counted(number: int, one: str, many: str | None = None) -> str:
    """A count with its noun, such as "1 edge" or "1,200 edges"."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


class _OfGraph(Protocol):
    @property
    def vertices(self) -> int: ...
    @property
    def edges(self) -> int: ...
    @property
    def weighted(self) -> bool: ...


def extent(of: _OfGraph) -> str:
    """The size of a graph, or of the graph that a result is about."""
    size = f"{counted(of.vertices, 'vertex', 'vertices')}, {counted(of.edges, 'edge')}"
    return f"{size}, weighted" if of.weighted else size


def headline(result: Result) -> str:
    """The answer in a few words, such as "reachability diameter 7"."""
    name = "reachability" if result.notion == "reach" else result.notion
    if result.exact:
        return f"{name} diameter {figure(result.value)}"
    return f"{name} diameter between {figure(result.value)} and {figure(result.upper)}"


def folded(path: tuple[Any, ...], arrow: str = " -> ", ends: int = 6) -> str:
    """A path on one line, with the middle of a long one left out."""
    if len(path) > 2 * ends + 4:
        path = (*path[:ends], f"... {len(path) - 2 * ends:,} more ...", *path[-ends:])
    return arrow.join(map(printable, path))
