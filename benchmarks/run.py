"""Time the exact solver on a folder of graphs beside igraph and other peers, and check that all agree.

Graphs are `*.tsv` or `*.tsv.gz` files of `source target [weight]` without a header; a name that ends in `-w` is
weighted. A peer's command gets a plain edge list, numbered from 0, in place of `{}` or as its last argument. It
prints the diameter and its seconds from parsed edges to answer.
"""

from __future__ import annotations

import argparse
import gzip
import math
import os
import shlex
import statistics
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from measure import graph_files, measure, print_header, print_row, reachdiam, rounded

HARD = {
    "cycle-30k": "cycle --size 30000",
    "regular-30k": "regular --size 30000 --degree 3",
    "random-50k": "random --size 50000 --degree 5",
    "ov-16k": "ov --size 8000 --answer no",
}


@dataclass
class Peer:
    name: str
    command: list[str]
    takes_weights: bool
    floor: float
    """Graphs that it solves faster than this stay out of the mean."""
    ratios: dict[tuple[bool, int], list[float]] = field(default_factory=dict)
    """Its time over ours, by whether the graph is weighted and by our threads."""
    timed_out: bool = False

    def solve(self, edges: Path, timeout: float, repeats: int) -> tuple[float, float] | None:
        """The diameter and the least seconds; None after a time-out. Slow solves are not repeated."""
        words = self.command if "{}" in self.command else [*self.command, "{}"]
        answers = []
        for _ in range(repeats):
            if not (process := measure([edges if word == "{}" else word for word in words], timeout)):
                return None
            value, seconds = map(float, process.output.split()[-2:])
            answers.append((value, seconds))
            if seconds > 2:
                break
        return min(answers, key=lambda answer: answer[1])


def write_plain(source: Path, plain: Path, weighted: bool) -> None:
    """Copy an edge list with its vertices numbered from 0, in their own order where they are numbers."""
    opener = gzip.open if source.suffix == ".gz" else open
    with opener(source, "rt") as lines:
        labels = sorted({label for line in lines for label in line.split()[:2]}, key=lambda text: (len(text), text))
    ids = {label: number for number, label in enumerate(labels)}
    with opener(source, "rt") as lines, plain.open("w") as out:
        for row in filter(None, map(str.split, lines)):
            print(ids[row[0]], ids[row[1]], *row[2 : 2 + weighted], sep="\t", file=out)


def hard_graphs(folder: Path) -> dict[str, Path]:
    """Generate the families on which bounds stall."""
    for name, settings in HARD.items():
        written = folder / "generated.tsv"
        reachdiam("generate", *settings.split(), "--seed", 1, "-o", written)
        with written.open() as lines, (folder / f"{name}.tsv").open("w") as out:
            out.writelines(line for line in lines if not line.startswith(("#", "source")))
    return {name: folder / f"{name}.tsv" for name in HARD}


def compare(name: str, file: Path, peers: list[Peer], arguments: argparse.Namespace, plain: Path) -> bool:
    """Print one graph's row, and say whether all answers agree."""
    weighted = name.endswith("-w")
    command = [file, "--no-header", *["--weighted"] * weighted, "--threads"]
    reachdiam(*command, 1)  # Any compiling happens here.
    ours = {threads: reachdiam(*command, threads, repeats=arguments.repeats) for threads in arguments.threads}
    last = ours[arguments.threads[-1]]
    cells = [name, f"{last['edges']:,}", f"{last['value']:.10g}", f"{last['searches']:,}"]
    cells += [rounded(1e3 * result["seconds"]) for result in ours.values()]
    cells += [f"{last['wall']:.2f}", f"{max(result['peak_bytes'] for result in ours.values()) / 1e6:.0f}"]
    values = [result[key] for result in ours.values() for key in ("value", "upper")]
    write_plain(file, plain, weighted)
    for peer in peers:
        if weighted and not peer.takes_weights:
            cells += ["", ""]
            continue
        answer = peer.solve(plain, arguments.timeout, arguments.repeats)
        value, seconds = answer or (last["value"], arguments.timeout)
        values.append(value)
        over = "" if answer else ">"
        cells += [over + rounded(1e3 * seconds), over + rounded(seconds / last["seconds"])]
        peer.timed_out |= not answer
        for threads, result in ours.items() if seconds > peer.floor else ():
            peer.ratios.setdefault((weighted, threads), []).append(seconds / result["seconds"])
    agree = all(math.isclose(value, values[0], rel_tol=1e-9) for value in values)
    print_row(cells if agree else [*cells[:2], f"DISAGREE: {values}", *cells[3:]])
    return agree


def summarise(peers: list[Peer]) -> None:
    print_header("peer", "graphs", "our threads", "geometric mean of ratios", "least ratio")
    for peer in peers:
        for (weighted, threads), ratios in sorted(peer.ratios.items()):
            graphs = f"{len(ratios)} {'weighted' if weighted else 'unweighted'} that take it over {peer.floor:g} s"
            mean = ">" * peer.timed_out + rounded(statistics.geometric_mean(ratios))
            print_row([peer.name, graphs, threads, mean, rounded(min(ratios))])


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", help="without one, generate the hard families")
    parser.add_argument("--peer", action="append", default=[], metavar="NAME=CMD", help="for unweighted graphs")
    parser.add_argument("--weighted-peer", action="append", default=[], metavar="NAME=CMD", help="for all graphs")
    parser.add_argument("--no-igraph", action="store_true")
    parser.add_argument("--only", nargs="+", default=[""], metavar="TEXT", help="names must contain one of these")
    parser.add_argument("--threads", nargs="+", type=int, default=sorted({1, os.cpu_count() or 1}))
    parser.add_argument("--timeout", type=float, default=30, help="seconds for each peer on each graph")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    if not all("=" in peer for peer in arguments.peer + arguments.weighted_peer):
        parser.error("a peer is NAME=CMD")
    if arguments.folder and not graph_files(arguments.folder):
        parser.error(f"there is no *.tsv or *.tsv.gz file in {arguments.folder}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    peers = [
        Peer(given.partition("=")[0], shlex.split(given.partition("=")[2]), takes_weights, 0.01)
        for takes_weights, group in ((False, arguments.peer), (True, arguments.weighted_peer))
        for given in group
    ]
    if not arguments.no_igraph:
        peers.append(Peer("igraph", [sys.executable, str(Path(__file__).with_name("igraph_peer.py"))], True, 1))
    print_header(
        *("graph", "edges", "D", "searches"),
        *(f"ms, {threads} thread{'s' * (threads > 1)}" for threads in arguments.threads),
        *("process, s", "peak MB"),
        *(title for peer in peers for title in (f"{peer.name}, ms", "ratio")),
    )
    with tempfile.TemporaryDirectory() as scratch:
        files = graph_files(arguments.folder) if arguments.folder else hard_graphs(Path(scratch))
        chosen = [item for item in files.items() if any(text in item[0] for text in arguments.only)]
        agreed = [compare(name, file, peers, arguments, Path(scratch) / "plain") for name, file in chosen]
    summarise(peers)
    if not all(agreed):
        sys.exit("the answers disagree")


if __name__ == "__main__":
    main()
