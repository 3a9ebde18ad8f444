"""Time and peak memory of reading edge lists, as a Markdown table: python benchmarks/loading.py [EDGES ...]

Each file is random, with a tenth as many vertices as edges, and is read by a fresh process. The time includes
importing the library and numbering the labels. Needs a system with `resource`, so not Windows.
"""

from __future__ import annotations

import argparse
import gzip
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl
from measure import print_header, print_row

BATCH = 1_000_000
REPEATS = 2

# On Linux, ru_maxrss starts at the parent's peak; VmHWM does not.
CHILD = """
import pathlib, re, resource, sys, time
started = time.perf_counter()
import reachdiam
graph = reachdiam.read(sys.argv[1], weight=sys.argv[2] == "True")
seconds, status = time.perf_counter() - started, pathlib.Path("/proc/self/status")
own = status.exists() and int(re.search(r"VmHWM:\\s*(\\d+)", status.read_text())[1]) * 1024
print(graph.edges, seconds, own or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


class Kind(NamedTuple):
    """An edge list: its file name, and a line in terms of the columns u, v, w and pad."""

    file: str
    line: str
    columns: str = "u v"


KINDS = {
    "integers, tabs": Kind("edges.tsv", "{}\t{}"),
    "integers, ragged spaces": Kind("edges.txt", "{} {}{}", "u pad v"),
    "integers, gzip": Kind("edges.txt.gz", "{} {}"),
    "integers, float weights": Kind("edges.csv", "{},{},{}", "u v w"),
    "sparse 64-bit ids": Kind("edges.txt", "7{}000000 7{}000000"),
    "text labels": Kind("edges.csv", "user{},user{}"),
    "quoted text labels": Kind("edges.csv", '"user {}","user {}"'),
}


def write(path: Path, kind: Kind, edges: int) -> None:
    """Write a random edge list of this kind."""
    random = np.random.default_rng(0)
    with gzip.open(path, "wb", compresslevel=1) if path.suffix == ".gz" else path.open("wb") as file:
        for start in range(0, edges, BATCH):
            size = min(BATCH, edges - start)
            u, v = random.integers(0, edges // 10 + 1, (2, size))
            pad = pl.Series(["", " ", "\t "]).gather(random.integers(0, 3, size))
            table = pl.DataFrame({"u": u, "v": v, "w": random.uniform(0, 100, size).round(3), "pad": pad})
            lines = table.select(pl.format(kind.line, *kind.columns.split()))
            file.write(lines.write_csv(include_header=False, quote_style="never").encode())


def time_reading(python: str, path: Path, weighted: bool, edges: int) -> tuple[float, int]:
    """The seconds and peak bytes that a fresh process takes to read the file."""
    command = [python, "-c", CHILD, str(path), str(weighted)]
    count, seconds, peak = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.split()
    if int(count) != edges:
        raise SystemExit(f"{path.name}: read {count} edges of {edges}")
    return float(seconds), int(peak)


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", nargs="*", type=int, default=[10_000_000])
    parser.add_argument("--kind", action="append", choices=list(KINDS), help="only this kind; repeatable")
    parser.add_argument("--release", metavar="PYTHON", help="also time the reachdiam that this Python has")
    arguments = parser.parse_args()
    pythons = [sys.executable, *filter(None, [arguments.release])]
    compared = ("release, seconds", "release, bytes an edge", "ratio") if arguments.release else ()
    print_header("edge list", "edges", "seconds", "bytes an edge", *compared)
    for name in arguments.kind or KINDS:
        for edges in arguments.edges:
            with tempfile.TemporaryDirectory() as folder:
                write(path := Path(folder, KINDS[name].file), KINDS[name], edges)
                weighted = "w" in KINDS[name].columns.split()
                turns = [[time_reading(python, path, weighted, edges) for python in pythons] for _ in range(REPEATS)]
            best = list(map(min, zip(*turns, strict=True)))
            cells = [cell for seconds, peak in best for cell in (f"{seconds:.2f}", f"{peak / edges:,.0f}")]
            print_row([name, f"{edges:,}", *cells, *(f"{seconds / best[0][0]:.1f}" for seconds, _ in best[1:])])


if __name__ == "__main__":
    main()
