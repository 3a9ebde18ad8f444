"""`reachdiam diameter`."""

import math
from dataclasses import dataclass
from typing import Annotated

from typer import Exit, Option

from reachdiam.cli.display import progress_bar, show
from reachdiam.cli.options import Decomposition, Input, Scheduler, Seed, Threads, one_of
from reachdiam.cli.output import Output
from reachdiam.cli.unused import pass_over
from reachdiam.errors import Interrupted
from reachdiam.methods import METHODS, OPTIONS
from reachdiam.metrics.notions import NOTIONS
from reachdiam.result import Result, counted, extent, figure, folded


@dataclass
class Solving:
    method: Annotated[str, one_of("--method", METHODS, "How to solve")] = "auto"
    notion: Annotated[str, one_of("--notion", NOTIONS, "Which diameter")] = "reach"
    threads: Threads = None
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", help="Stop solving after this long, and print the bounds reached."),
    ] = None
    error: Annotated[
        float | None,
        Option(metavar="K", help="The additive error of sampling and chain-sampling, in edges.  [default: sqrt(n)]"),
    ] = None
    epsilon: Annotated[
        float | None, Option(metavar="E", help="The relative error of matrix-approx.  [default: 0.1]")
    ] = None
    seed: Seed = None
    failure_probability: Annotated[
        float | None, Option(metavar="P", help="How often sampling may miss its error.  [default: 0.01]")
    ] = None
    decomposition: Decomposition = None
    scheduler: Scheduler = None


def command(solving: Solving, source: Input, output: Output) -> None:
    """The largest finite distance, its two ends and a path."""
    from reachdiam.api.diameter import diameter

    if solving.method in METHODS:
        others = OPTIONS.keys() - {option.name for option in METHODS[solving.method].options}
        pass_over(f"the method {solving.method}", {name: vars(solving)[name] for name in sorted(others)}, output)
    graph = source.load(output)
    try:
        with progress_bar(output) as progress:
            result = diameter(graph, **vars(solving), progress=progress)
    except Interrupted as interruption:
        show(output, interruption.result.to_dict(), _rows(interruption.result))
        raise Exit(130) from None
    show(output, result.to_dict(), _rows(result))


def _between(value: float, upper: float | None) -> str:
    if upper is None or upper == value:
        return f"{figure(value)} (exact)"
    return f"at least {figure(value)}, at most {figure(upper)}"


def _rows(result: Result) -> dict[str, object]:
    answer = _between(result.value, result.upper)
    rows: dict[str, object] = {"diameter" if result.notion == "reach" else f"{result.notion} diameter": answer}
    if result.probable_upper is not None and result.confidence is not None and not result.exact:
        rows["probably"] = f"at most {figure(result.probable_upper)}, with confidence {result.confidence:.10g}"
    if result.source is not None:
        rows |= {"from": result.source, "to": result.target}
    if result.path:
        rows["path"] = f"{folded(result.path)} ({counted(result.hops, 'edge')})"
    if result.value == math.inf and result.largest_finite is not None:
        rows["path"] = "none, in either direction" if result.notion == "min" else "none"
        rows["largest finite"] = _between(result.largest_finite, result.largest_finite_upper)
    rows["graph"] = extent(result)
    rows["method"] = f"{result.method}, {counted(result.searches, 'search', 'searches')}, {result.seconds:.3g} s"
    return rows
