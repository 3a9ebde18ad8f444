"""`reachdiam report`."""

from typing import Annotated

from typer import Option

from reachdiam.cli.display import progress_bar, show
from reachdiam.cli.options import Input, Seed, Threads
from reachdiam.cli.output import Output
from reachdiam.result import headline


def command(
    source: Input,
    output: Output,
    out: Annotated[str, Option("--output", "-o", metavar="OUT.html", help="The page to write, or - for stdout.")],
    samples: Annotated[
        int | None, Option(metavar="N", help="Estimate the statistics from N sources.  [default: if large]")
    ] = None,
    seed: Seed = None,
    threads: Threads = None,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="Settle for bounds on the diameter after this long.")
    ] = None,
) -> None:
    """One self-contained HTML page about a graph."""
    from reachdiam.api.report import report

    graph = source.load(output, out)
    with progress_bar(output) as progress:
        page = report(graph, out, samples=samples, seed=seed, threads=threads, time_limit=time_limit, progress=progress)
    if out != "-":
        statistics = "exact" if page.samples is None else f"estimated from {page.samples:,} sources"
        show(output, page.to_dict(), {"answer": headline(page.result), "statistics": statistics, "wrote": out})
