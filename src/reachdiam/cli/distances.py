"""`reachdiam distances`."""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Option

from reachdiam.cli.display import progress_bar, show
from reachdiam.cli.options import Input, Scheduler, Seed, Threads, TimeLimit
from reachdiam.cli.output import Output
from reachdiam.result import extent, figure

if TYPE_CHECKING:
    from reachdiam.metrics.distances import Distances

_MOST_ROWS = 50
_LONGEST_BAR = 40


def command(
    source: Input,
    output: Output,
    samples: Annotated[
        int | None, Option(metavar="N", help="Estimate from N random sources instead of searching from all.")
    ] = None,
    seed: Seed = None,
    threads: Threads = None,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = None,
) -> None:
    """Histogram, mean and effective diameter of the distances."""
    from reachdiam.api.distances import distances

    graph = source.load(output)
    with progress_bar(output) as progress:
        result = distances(
            graph,
            samples=samples,
            seed=seed,
            threads=threads,
            time_limit=time_limit,
            scheduler=scheduler,
            progress=progress,
        )
    show(output, result.to_dict(), _rows(result))
    if result.histogram and not output.json:
        print("", *_chart(result), sep="\n")


def _rows(result: "Distances") -> dict[str, object]:
    about = "about " * result.estimated
    error = result.effective_diameter_error
    rows: dict[str, object] = {
        "reachable pairs": f"{about}{result.reachable_pairs:,}",
        "mean distance": f"{about}{result.mean:.7g}",
        "effective diameter": f"{about}{figure(result.effective_diameter)} (90% of pairs"
        + (f"; up to {figure(error)} too large)" if error else ")"),
        "diameter": f"{'at least ' * result.estimated}{figure(result.largest)}",
        "graph": extent(result),
    }
    if result.estimated:
        rows["estimated"] = f"from {result.samples:,} of {result.vertices:,} sources"
    return rows


def _chart(result: "Distances") -> Iterator[str]:
    """A line with a bar for each bin, or for each run of bins if there are many."""
    counts, edges = list(result.histogram.values()), result.bin_edges
    step = -(-len(counts) // _MOST_ROWS)
    rows = {}
    for first in range(0, len(counts), step):
        low, end = edges[first], edges[min(first + step, len(counts))]
        if isinstance(end, float):
            name = f"{figure(low)} to <{figure(end)}"
        else:
            name = str(low) if end == low + 1 else f"{low} to {end - 1}"
        rows[name] = sum(counts[first : first + step])
    most, block = max(rows.values()), "█" if (sys.stdout.encoding or "").lower().startswith("utf") else "#"
    left, right = max(map(len, ["distance", *rows])), max(len("pairs"), len(f"{most:,}"))
    yield f"{'distance':>{left}}  {'pairs':>{right}}"
    for name, count in rows.items():
        yield f"{name:>{left}}  {count:>{right},}  {block * round(_LONGEST_BAR * count / most)}".rstrip()
