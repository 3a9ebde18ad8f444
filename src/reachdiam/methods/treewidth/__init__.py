"""Tree decompositions, the separator recursion, and the methods `separators` and `treewidth`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from reachdiam.methods.declaration import Method, Option

if TYPE_CHECKING:
    from reachdiam.graph import Graph


def _in_ids(given: Any, graph: Graph) -> Any:
    from reachdiam.methods.treewidth.labelled import in_ids

    return in_ids(given, graph)


DECOMPOSITION = Option(
    "decomposition", str, "FILE", "Use this PACE .td tree decomposition instead of finding one.", resolve=_in_ids
)
SEPARATORS = Method("treewidth.separators", (DECOMPOSITION,))
TREEWIDTH = Method("treewidth.method", (DECOMPOSITION,))
