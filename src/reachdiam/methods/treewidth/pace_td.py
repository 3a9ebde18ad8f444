"""PACE tree decompositions: `s td BAGS LARGEST VERTICES`, a line `b ID VERTEX...` a bag, then pairs of bags."""

from __future__ import annotations

import os
from itertools import chain

import numpy as np

from reachdiam.arrays import Array
from reachdiam.errors import InputError
from reachdiam.formats.files import opened
from reachdiam.formats.readers.numbered import counts
from reachdiam.formats.reading import Reading, shown
from reachdiam.formats.streams.source import Source
from reachdiam.graph import Graph
from reachdiam.methods.treewidth.decomposition import Decomposition

_COST = 24  # Bytes of memory for a byte of text.


def read_decomposition(path: str | os.PathLike[str], graph: Graph) -> Decomposition:
    """The decomposition in a file, whose vertices are the graph's labels. `InputError` says why it is none."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the decomposition must be the path of a PACE .td file, not {shown(path)}")
    reading = Reading(None, {})
    with opened(path, reading) as stream:
        bags, links = _parse(Source(stream, reading), graph)
    sizes, members = np.fromiter(map(len, bags), np.int64), np.fromiter(chain.from_iterable(bags), np.int32)
    try:
        tree = Decomposition.rooted(graph.vertices, sizes, members, np.array(links, np.int64).reshape(-1, 2))
        _check(tree, graph)
    except InputError as error:
        raise reading.error(f"this is no tree decomposition of the graph: {error.cause}") from None
    return tree


def _parse(source: Source, graph: Graph) -> tuple[list[list[int]], list[tuple[int, int]]]:
    reading = source.reading
    lines = ((line, text.split()) for line, text in source.lines(_COST) if text[0] != "c")
    line, fields = next(lines, (1, []))
    if fields[:2] != ["s", "td"]:
        raise reading.error(f"expected 's td BAGS LARGEST VERTICES', found {shown(' '.join(fields))}", line)
    promised, largest, vertices = counts(fields[2:], "bags largest vertices", reading, line)
    if vertices != graph.vertices:
        cause = f"the decomposition is for {vertices:,} vertices, but the graph has {graph.vertices:,}"
        raise reading.error(cause, line)

    def bag_number(text: str, line: int) -> int:
        if not 1 <= (number := counts([text], "bag", reading, line)[0]) <= promised:
            raise reading.error(f"the bags are numbered from 1 to {promised:,}, but this is {number}", line)
        return number - 1

    ids = {str(label): vertex for vertex, label in enumerate(graph.labels.tolist())}
    bags: dict[int, list[int]] = {}
    links = []
    for line, fields in lines:
        if fields[0] == "b" and len(fields) > 1:
            if (bag := bag_number(fields[1], line)) in bags:
                raise reading.error(f"bag {bag + 1} is listed twice", line)
            if unknown := [name for name in fields[2:] if name not in ids]:
                raise reading.error(f"the graph has no vertex {shown(unknown[0])}", line)
            bags[bag] = [ids[name] for name in dict.fromkeys(fields[2:])]
            if len(bags[bag]) > largest:
                raise reading.error(f"bag {bag + 1} is larger than the header's {largest:,} vertices", line)
        elif len(fields) == 2:
            links.append((bag_number(fields[0], line), bag_number(fields[1], line)))
        else:
            raise reading.error(f"expected a bag or a pair of bags, found {shown(' '.join(fields))}", line)
    if len(bags) < promised:
        raise reading.error(f"the header promises {promised:,} bags but there are {len(bags):,}")
    return [bags[bag] for bag in range(promised)], links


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
    # Two subtrees meet just when one holds the other's top, which is then the lower of the two tops.
    lower = np.minimum(home[graph.tails], home[graph.heads])
    if (wrong := ~(holds(lower, graph.tails) & holds(lower, graph.heads))).any():
        raise InputError(f"no bag holds the edge {first(wrong, graph.tails)} -> {first(wrong, graph.heads)}")
