"""The kinds of graph that can be generated. Importing them loads no generator."""

from __future__ import annotations

from typing import NamedTuple


class Kind(NamedTuple):
    default_size: int
    least_size: int
    settings: tuple[str, ...] = ()
    """The settings that it takes besides the size and the seed."""


KINDS = {
    "simplicial": Kind(100, 4, ("answer", "factor", "graph")),
    "hd-ov": Kind(100, 1, ("answer", "factor", "vectors")),
    "triangle": Kind(100, 1, ("answer", "graph")),
    "ov": Kind(1000, 1, ("answer", "vectors")),
    "cycle": Kind(1000, 2),
    "grid": Kind(1024, 2, ("width",)),
    "random": Kind(1000, 2, ("degree",)),
    "regular": Kind(1000, 2, ("degree",)),
    "dag": Kind(1000, 2, ("degree", "width")),
    "partial-k-tree": Kind(1000, 2, ("width",)),
    "web": Kind(10_000, 100, ("degree",)),
}
