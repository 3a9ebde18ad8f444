"""The treewidth methods and the hopsets on graphs of small treewidth.

Usage: python benchmarks/treewidth.py FOLDER

FOLDER holds edge lists named *.tsv.gz; a name ending in -w is weighted. Those of `NARROW` are used, and a weighted
ring. The times of `treewidth`, `separators` and `hopset` include finding the decomposition.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from measure import graph_files, print_header, print_row, rounded
from methods import fastest

from reachdiam import Graph, hopset, read, shortcuts
from reachdiam.methods import MethodName

NARROW = "cfg-sdcc-largest", "cfg-sdcc-all", "commits-cargo", "wf-montage-w", "road-berlin-w"
METHODS: tuple[MethodName, ...] = "auto", "treewidth", "separators"
RING = 100_000


def graphs(folder: Path) -> Iterator[tuple[str, Graph]]:
    files = graph_files(folder)
    for name in filter(files.__contains__, NARROW):
        yield name, read(files[name], name.endswith("-w"))
    vertices, weights = np.arange(RING), np.random.default_rng(1).integers(1, 101, RING)
    yield f"weighted ring of {RING:,}", Graph.from_edges(vertices, np.roll(vertices, -1), weights)


def main(folder: str) -> None:
    titles = (f"`{name}`, ms" for name in (*METHODS, "hopset"))
    print_header("graph", "largest bag", *titles, "hopset edges", "shortcuts")
    for name, graph in graphs(Path(folder)):
        seconds = [fastest(graph, method).seconds for method in METHODS]
        added = hopset(replace(graph))
        times = (rounded(1e3 * taken) for taken in (*seconds, added.seconds))
        print_row([name, added.largest_bag, *times, f"{added.size:,}", f"{shortcuts(graph).size:,}"])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
