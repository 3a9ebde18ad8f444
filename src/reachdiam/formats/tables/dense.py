"""Adjacency matrices that are arrays of numbers."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np

from reachdiam.arrays import Array
from reachdiam.core.labels import as_column, whole_numbers
from reachdiam.formats.reading import Reading
from reachdiam.formats.tables.squares import is_square_of_edges
from reachdiam.graph import Graph


def is_matrix(array: Array) -> bool:
    """Whether an array is square and more like an adjacency matrix than like rows of edges."""
    if array.ndim != 2 or array.shape[0] != array.shape[1] or array.dtype.kind not in "biuf" or not array.size:
        return False
    edges = _are_edges(array)
    whole = whole_numbers(array[:, :2]).dtype.kind != "f"
    values = None if (array[edges] == 1).all() else array
    return array.dtype.kind == "b" or len(array) == 1 or is_square_of_edges(edges, values, whole)


def from_matrix(
    array: Array, reading: Reading, labels: tuple[Sequence[Hashable], Sequence[Hashable]] | None = None
) -> Graph:
    """The graph of a dense matrix, with `labels` for its rows and columns. Zero, NaN and infinity are no edge."""
    if array.dtype.kind not in "biuf":
        raise reading.error("the entries of an adjacency matrix must be numbers")
    if labels is None and array.shape[0] != array.shape[1]:
        raise reading.error(f"a graph's matrix must be square, not of the shape {array.shape}")
    reading.details["layout"] = "adjacency matrix"
    rows, columns = [np.arange(len(array))] * 2 if labels is None else map(as_column, labels)
    tails, heads = np.nonzero(_are_edges(array))
    values = array[tails, heads]
    is_weighted = reading.use_values(present=bool(reading.weight or (values != 1).any()))
    vertices = np.concatenate([rows, columns])
    graph = Graph.from_edges(rows[tails], columns[heads], values if is_weighted else None, vertices=vertices)
    return reading.directed(graph, False)


def _are_edges(array: Array) -> Array:
    edges: Array = (array != 0) & np.isfinite(array)
    return edges
