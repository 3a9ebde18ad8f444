"""Running a method to its end or its time limit, and writing up what it reached."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import cast

from reachdiam.arrays import ROUNDING
from reachdiam.errors import Interrupted
from reachdiam.graph import Graph
from reachdiam.kernels.jit import compiler
from reachdiam.methods.options import Options
from reachdiam.result import Result
from reachdiam.run import OnProgress, Run, Stopped
from reachdiam.searches.witness import witness_path


def solve(graph: Graph, method: str, run: Run, options: Options, progress: OnProgress | None = None) -> Result:
    """The reachability diameter by a method of `METHODS`. Ctrl-C raises `Interrupted`."""
    work = load(method)
    run.limit(graph.longest_possible)
    return drive(run, lambda: work(graph, run, options), lambda: write_up(graph, method, run), progress)


def load(method: str) -> Callable[[Graph, Run, Options], None]:
    """The `solve` of a method of `METHODS`."""
    with compiler.off_the_clock():
        module = import_module(f"reachdiam.methods.{method.replace('-', '_')}")
    return cast(Callable[[Graph, Run, Options], None], module.solve)


def drive(run: Run, work: Callable[[], None], result: Callable[[], Result], progress: OnProgress | None) -> Result:
    """The `result` once `work` has ended or run out of time. Ctrl-C raises it in an `Interrupted`."""
    try:
        with suppress(Stopped):
            run.watch(work, progress)
    except KeyboardInterrupt:
        raise Interrupted(result()) from None
    return result()


def write_up(graph: Graph, method: str, run: Run) -> Result:
    """The result that a run has reached."""
    assert run.upper is not None
    upper = run.upper  # Read first: work that has not wound up yet may still report.
    value, ids = witness_path(graph, run.witness)
    if isinstance(value, float):
        upper = value if upper <= value * (1 + 4 * ROUNDING) else upper * (1 + ROUNDING)
    elif isinstance(upper, float):
        upper = int(upper)
    path = graph.named(ids)
    probable, confidence = run.probable or (None, None)
    return Result(
        value=value,
        upper=upper,
        exact=value == upper,
        probable_upper=None if probable is None else max(value, min(probable, upper)),
        confidence=confidence,
        source=path[0] if path else None,
        target=path[-1] if path else None,
        path=path,
        hops=max(len(path) - 1, 0),
        method=method,
        notion="reach",
        searches=run.searches,
        **run.facts(graph),
    )
