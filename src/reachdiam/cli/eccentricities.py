"""`reachdiam eccentricities`."""

from typing import Annotated, cast

from typer import Option

from reachdiam.cli.display import progress_bar, show
from reachdiam.cli.options import Input, Scheduler, Threads, TimeLimit, one_of
from reachdiam.cli.output import Output
from reachdiam.metrics import DIRECTIONS, Direction
from reachdiam.result import counted, figure


def command(
    source: Input,
    output: Output,
    direction: Annotated[str, one_of("--direction", DIRECTIONS, "Distances from the vertex, or to it")] = "out",
    out: Annotated[
        str | None,
        Option("--output", "-o", metavar="OUT", help="Write the table here.  [default: standard output]"),
    ] = None,
    threads: Threads = None,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = None,
) -> None:
    """Each vertex's farthest reachable distance, as CSV."""
    from reachdiam.api.eccentricities import eccentricities

    graph = source.load(output, out)
    table = out if out is not None or output.json else "-"
    with progress_bar(output) as progress:
        result = eccentricities(
            graph,
            direction=cast(Direction, direction),
            output=table,
            threads=threads,
            time_limit=time_limit,
            scheduler=scheduler,
            progress=progress,
        )
    if output.json:
        show(output, result.to_dict(), {})
    elif out not in (None, "-"):
        rows = {
            "wrote": f"{out} ({direction}ward eccentricities of {counted(result.vertices, 'vertex', 'vertices')})",
            "largest": figure(result.array.max(initial=0).item()),
            "work": f"{counted(result.searches, 'search', 'searches')}, {result.seconds:.3g} s",
        }
        show(output, {}, rows)
