"""`reachdiam verify`."""

from typing import Annotated

from typer import Argument, Exit, Option

from reachdiam.cli.display import note, progress_bar, show
from reachdiam.cli.options import Input, Threads, TimeLimit
from reachdiam.cli.output import Output
from reachdiam.errors import InputError
from reachdiam.result import counted, extent


def command(
    source: Input,
    output: Output,
    added: Annotated[str, Argument(metavar="ADDED", help="The added edges. The reading options apply to FILE only.")],
    hops: Annotated[int, Option(metavar="H", help="The most edges that a pair may need.")],
    hopset: Annotated[bool, Option("--hopset", help="Check distances too, by the weights in ADDED.")] = False,
    epsilon: Annotated[
        float | None,
        Option(metavar="E", help="With --hopset, allow paths of up to 1 + E times the distance.  [default: 0]"),
    ] = None,
    threads: Threads = None,
    time_limit: TimeLimit = None,
) -> None:
    """Check a shortcut set or a hopset; exit 1 if it fails."""
    from reachdiam.api.verify import read_added, verify

    if added == source.file == "-":
        raise InputError("FILE and ADDED cannot both be standard input")
    graph, edges = source.load(output), read_added(added, hopset)
    for text in edges.origin.notes:
        note(f"{added}: {text}", output)
    with progress_bar(output) as progress:
        verdict = verify(
            graph,
            edges,
            hops,
            hopset=hopset,
            epsilon=epsilon,
            threads=threads,
            time_limit=time_limit,
            progress=progress,
        )
    rows: dict[str, object] = {
        "valid" if verdict else "violation": verdict.reason,
        "added": counted(verdict.size, "edge"),
    }
    if verdict.hopbound is not None:
        rows["hopbound"] = verdict.hopbound
    rows["graph"] = extent(verdict)
    show(output, verdict.to_dict(), rows)
    if not verdict:
        raise Exit(1)
