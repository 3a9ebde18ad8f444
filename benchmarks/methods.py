"""The chain, sampling, pivot and matrix methods beside `auto`: how close they get, and how fast.

Usage: python benchmarks/methods.py FOLDER

FOLDER holds edge lists named *.tsv.gz. Each method runs at its default settings on graphs that it takes.
"""

from __future__ import annotations

import sys
import warnings
from dataclasses import replace
from pathlib import Path

from measure import graph_files, print_header, print_row, rounded

from reachdiam import Graph, InputWarning, Result, diameter, read
from reachdiam.methods import MethodName

CASES: dict[str, tuple[MethodName, ...]] = {
    "commits-git": ("auto", "chains", "chain-sampling", "sampling", "pivots"),
    "cit-HepTh": ("auto", "sampling", "pivots"),
    "email-Eu-core": ("auto", "matrix", "matrix-approx"),
}


def fastest(graph: Graph, method: MethodName) -> Result:
    """The faster of two solves, each of which builds its own adjacency lists."""
    results = (diameter(replace(graph), method=method, seed=1) for _ in range(2))
    return min(results, key=lambda result: result.seconds)


def main(folder: str) -> None:
    warnings.simplefilter("ignore", InputWarning)
    files = graph_files(Path(folder))
    print_header("graph", "method", "`value`", "`upper`", "solve, ms")
    for name in filter(files.__contains__, CASES):
        graph = read(files[name], weight=False)
        for method in CASES[name]:
            result = fastest(graph, method)
            print_row([name, f"`{method}`", f"{result.value:,}", f"{result.upper:,}", rounded(1e3 * result.seconds)])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
