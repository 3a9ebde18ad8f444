"""`reachdiam eccentricities`."""

from typing import Annotated

from typer import Option

from reachdiam.cli.display import progress_bar, show
from reachdiam.cli.options import Input, Output, Scheduler, Threads, one_of
from reachdiam.errors import InputError
from reachdiam.result import figure

_ROWS = 1 << 18


def command(
    source: Input,
    output: Output,
    direction: Annotated[
        str, one_of("--direction", ("out", "in"), "Distances from the vertex, or to it")
    ] = "out",
    out: Annotated[
        str | None,
        Option("--output", "-o", metavar="OUT", help="Write the table here.  [default: standard output]"),
    ] = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
) -> None:
    """Each vertex's farthest reachable distance, as CSV."""
    from reachdiam.api.eccentricities import eccentricities
    from reachdiam.formats.write import write_table

    if out == "-" and output.json:
        raise InputError("the table and --json cannot share standard output; give -o a file, or leave it out")
    graph = source.load(output)
    with progress_bar(output) as progress:
        result = eccentricities(
            graph, direction=direction, threads=threads, scheduler=scheduler, progress=progress
        )
    if out is not None or not output.json:
        parts = (slice(start, start + _ROWS) for start in range(0, max(len(result), 1), _ROWS))
        table = ({"vertex": result.labels[part], "eccentricity": result.array[part]} for part in parts)
        write_table("-" if out is None else out, table)
    if output.json:
        show(output, result.to_dict(), {})
    elif out not in (None, "-"):
        rows = {
            "wrote": f"{out} ({direction}ward eccentricities of {result.vertices:,} vertices)",
            "largest": figure(result.array.max(initial=0).item()),
            "work": f"{result.searches:,} searches, {result.seconds:.3g} s",
        }
        show(output, {}, rows)
