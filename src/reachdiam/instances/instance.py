"""A generated graph and what is known about it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from reachdiam.arrays import Number
from reachdiam.errors import InputError
from reachdiam.graph import Graph
from reachdiam.instances.reductions import Reduction
from reachdiam.result import Result, documented, extent, figure


@documented
@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """What `generate` returns. Every attribute but `graph` is a key of `--json`."""

    kind: str
    graph: Graph
    diameter: Number | None = None
    """The reachability diameter, where the construction fixes it."""
    answer: str | None = None
    """The planted answer of a reduction: "yes" or "no"."""
    _reduction: Reduction | None = None

    @property
    def vertices(self) -> int:
        return self.graph.vertices

    @property
    def edges(self) -> int:
        return self.graph.edges

    @property
    def weighted(self) -> bool:
        """Whether `diameter` adds up weights, so that the written file needs `--weighted`."""
        return self.graph.weighted

    def decode(self, result: Result) -> Any:
        """The solution of a reduction's source problem, or None, read from the diameter of `graph`.

        That is a simplicial vertex, the three vertices of a triangle, or the positions of two orthogonal
        vectors in their sets. An inexact result will do if its bounds tell the two possible diameters apart.
        """
        if self._reduction is None:
            raise InputError(f"{self.kind} is not a reduction, so there is nothing to decode")
        solved = result.notion, result.vertices, result.edges, result.weighted
        if solved != ("reach", self.vertices, self.edges, self.weighted):
            raise InputError("this result is not the reachability diameter of the instance's graph")
        if result.value > self._reduction.no:
            return self._reduction.solution([int(label) for label in result.path])
        if result.upper < self._reduction.yes:
            return None
        bounds = f"between {figure(result.value)} and {figure(result.upper)}"
        raise InputError(f"a diameter {bounds} leaves the answer open; solve it exactly")

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as `--json` prints them."""
        names = "kind", "vertices", "edges", "weighted", "diameter", "answer"
        return {name: getattr(self, name) for name in names}

    def __repr__(self) -> str:
        known = "" if self.diameter is None else f", diameter {figure(self.diameter)}"
        return f"<Instance: {self.kind}, {extent(self)}{known}>"
