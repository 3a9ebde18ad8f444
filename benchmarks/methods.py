"""The chain, sampling and matrix methods beside `auto`: how close they get, how fast, and how they scale.

Usage: python benchmarks/methods.py FOLDER [SECONDS]

FOLDER holds edge lists named *.tsv.gz; a name ending in -w is weighted. SECONDS limits each solve of the
first table.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from measure import graph_files, print_header, print_row

from reachdiam.api.diameter import diameter
from reachdiam.api.generate import generate
from reachdiam.api.read import read
from reachdiam.compiler.kernel import compiler
from reachdiam.errors import InputError
from reachdiam.graph import Graph
from reachdiam.methods import MethodName
from reachdiam.methods.matrix.reachability import multiply
from reachdiam.result import Result, figure
from reachdiam.run import Run

METHODS: tuple[MethodName, ...] = ("chains", "chain-sampling", "sampling", "pivots", "matrix", "matrix-approx")
Row = list[str]


def solve(graph: Graph, method: MethodName, limit: float | None = None) -> Result:
    """A solve that builds its own adjacency lists, as a first one does."""
    return diameter(replace(graph), method=method, time_limit=limit, seed=1)


def seconds(graph: Graph, method: MethodName) -> float:
    """The best of three runs."""
    return min(solve(graph, method).seconds for _ in range(3))


def weighted(graph: Graph, largest: float) -> Graph:
    """The graph with random weights from 1 to `largest`, even in their logarithm, and of its type."""
    weights = float(largest) ** np.random.default_rng(1).random(len(graph.tails))
    return replace(graph, weights=weights.astype(type(largest)))


def made(kind: str, size: int, width: int | None = None) -> Graph:
    """A member of one of `generate`'s families."""
    return generate(kind, size, seed=1, width=width).graph


def warm_up() -> None:
    """Load every kernel before anything is timed."""
    compiler.patience = 0
    small = made("dag", 300)
    for graph in small, weighted(small, 100), weighted(small, 100.0):
        for method in METHODS:
            comparison(graph, method, solve(graph, "auto"), 60)


def comparison(graph: Graph, method: MethodName, exact: Result, limit: float) -> str:
    """One cell of the first table."""
    try:
        result = solve(graph, method, limit)
    except InputError as refusal:
        return "too large" if "will not fit" in refusal.cause else "-"
    if result.seconds >= limit:
        return f"over {limit:g} s"
    quality = f"{result.value / exact.value if exact.value else 1:.2f}, {result.seconds:.3f} s"
    return f"**{quality}**" if result.seconds < exact.seconds else quality


def comparisons(graphs: dict[str, Graph], limit: float) -> Iterator[Row]:
    for name, graph in graphs.items():
        exact = solve(graph, "auto")
        cells = [comparison(graph, method, exact, limit) for method in METHODS]
        yield [name, figure(exact.value), f"{exact.seconds:.3f} s", *cells]


def targets(graphs: dict[str, Graph]) -> Iterator[Row]:
    def row(what: str, measured: float, most: float, unit: str = " s") -> Row:
        return [what, f"{measured:.3g}{unit}", f"{most:g}{unit}", "yes" if measured <= most else "**no**"]

    for name, most in ("commits-cargo", 1), ("commits-git", 10):
        if name in graphs:
            yield row(f"`chains` on {name}", seconds(graphs[name], "chains"), most)
    if times := {name: seconds(graph, "pivots") for name, graph in graphs.items() if not graph.weighted}:
        slowest = max(times, key=times.__getitem__)
        yield row(f"`pivots` on its slowest graph, {slowest}", times[slowest], 2)
    for kind in "cycle", "random":
        yield row(f"`matrix` on `{kind}`, 4,000 vertices", seconds(made(kind, 4000), "matrix"), 10)
    for largest in 1e2, 1e15, 1e300:
        what = f"`matrix-approx` (ε = 0.1) on `random`, 500 vertices, weights up to {largest:g}"
        yield row(what, seconds(weighted(made("random", 500), largest), "matrix-approx"), 60)
    for width in 4, 16:
        pair = made("dag", 20_000, width), made("dag", 200_000, width)
        for method in "chains", "pivots":
            small, large = (seconds(graph, method) for graph in pair)
            what = f"`{method}` on `dag` of width {width}, 20,000 to 200,000 vertices"
            yield row(f"{what}: {small:.3f} s to {large:.3f} s", large / small, 20, " times")


def products() -> Iterator[Row]:
    bits = np.random.default_rng(1).integers(256, size=(4096, 512), dtype=np.uint8)
    floats = np.unpackbits(bits, axis=1).astype(np.float32)
    for name, product in ("bit-packed", lambda: multiply(bits, bits, Run())), ("BLAS", lambda: floats @ floats):
        started = time.perf_counter()
        product()
        yield [name, f"{time.perf_counter() - started:.3f} s"]


def table(title: str, header: Row, rows: Iterable[Row]) -> None:
    print(title)
    print_header(*header)
    for row in rows:
        print_row(row)
    print()


def main(folder: str, limit: str = "3") -> None:
    graphs = {name: read(path, name.endswith("-w")) for name, path in graph_files(Path(folder)).items()}
    warm_up()
    table(
        "value / D and time, with default settings. Bold is faster than `auto`; `-` does not take the graph.",
        ["graph", "D", "`auto`", *(f"`{method}`" for method in METHODS)],
        comparisons(graphs, float(limit)),
    )
    table("Targets, best of three runs.", ["target", "measured", "at most", "met"], targets(graphs))
    table("One Boolean product of dense matrices with 4,096 rows.", ["product", "time"], products())


if __name__ == "__main__":
    if not 2 <= len(sys.argv) <= 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
