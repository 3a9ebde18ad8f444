"""`reachdiam hopset`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from reachdiam.cli.display import progress_bar, show
from reachdiam.cli.options import Decomposition, Input, Threads, TimeLimit
from reachdiam.cli.output import Output
from reachdiam.result import counted, extent

if TYPE_CHECKING:
    from reachdiam.hopsets.results import AddedEdges

Out = Annotated[
    str,
    Option("--output", "-o", metavar="OUT", help="The CSV or .parquet file to write; - is standard output."),
]


def command(
    source: Input,
    output: Output,
    out: Out,
    decomposition: Decomposition = None,
    threads: Threads = None,
    time_limit: TimeLimit = None,
) -> None:
    """An exact hopset with hopbound 2, as CSV."""
    from reachdiam.api.hopsets import hopset

    write_edges(hopset, source, output, out, decomposition=decomposition, threads=threads, time_limit=time_limit)


def write_edges(build: Callable[..., "AddedEdges"], source: Input, output: Output, out: str, **given: Any) -> None:
    """Call `hopset` or `shortcuts`, and say what it wrote, unless the table has standard output."""
    graph = source.load(output, out)
    with progress_bar(output) as progress:
        result = build(graph, out, **given, progress=progress)
    if out != "-":
        bags = "" if result.largest_bag is None else f", largest bag {result.largest_bag:,}"
        rows = {
            "wrote": out,
            result.kind: counted(result.size, "edge"),
            "hopbound": result.hopbound,
            "graph": extent(result),
            "method": f"{result.method}{bags}, {result.seconds:.3g} s",
        }
        show(output, result.to_dict(), rows)
