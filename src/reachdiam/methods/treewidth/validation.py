"""Checking that bags and links from outside are a tree decomposition of a graph."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from reachdiam.arrays import Array
from reachdiam.errors import InputError
from reachdiam.formats.reading import shown
from reachdiam.graph import Graph
from reachdiam.methods.treewidth.decomposition import Decomposition


def checked(
    bags: Sequence[Sequence[int]], links: Sequence[tuple[int, int]], graph: Graph, file: str | None = None
) -> Decomposition:
    """These bags of vertex ids as a decomposition. An `InputError` names the `file` and the condition that fails."""
    try:
        tree = Decomposition.rooted(graph.vertices, bags, links)
        _check(tree, graph)
    except InputError as error:
        raise InputError(f"this is no tree decomposition of the graph: {error.cause}", file) from None
    return tree


def _check(tree: Decomposition, graph: Graph) -> None:
    """Raise an `InputError` unless the three conditions of a tree decomposition hold."""
    n, home = graph.vertices, tree.home
    owners = np.repeat(np.arange(len(tree.parent)), np.diff(tree.offsets))
    entries = np.sort(owners * n + tree.members)

    def holds(bags: Array, vertices: Array) -> Array:
        wanted = bags.astype(np.int64) * n + vertices
        present: Array = entries.take(entries.searchsorted(wanted), mode="clip") == wanted
        return present

    def first(wrong: Array, vertices: Array) -> str:
        return shown(graph.named([vertices[wrong.argmax()]])[0])

    if (wrong := home < 0).any():
        raise InputError(f"vertex {first(wrong, np.arange(n))} is in no bag")
    if (wrong := (owners != home[tree.members]) & ~holds(tree.parent[owners], tree.members)).any():
        raise InputError(f"the bags that hold vertex {first(wrong, tree.members)} are not connected")
    # If two vertices share any bag, they share the lower of their two topmost bags.
    lower = np.minimum(home[graph.tails], home[graph.heads])
    if (wrong := ~(holds(lower, graph.tails) & holds(lower, graph.heads))).any():
        raise InputError(f"no bag holds the edge {first(wrong, graph.tails)} -> {first(wrong, graph.heads)}")
