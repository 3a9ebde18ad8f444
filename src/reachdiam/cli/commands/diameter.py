"""`reachdiam diameter`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command
from reachdiam.errors import Interrupted
from reachdiam.methods import METHODS
from reachdiam.result import Result, figure

if TYPE_CHECKING:
    from reachdiam.graph import Graph


def _run(call: Call) -> int:
    from reachdiam.api.diameter import diameter

    if (method := call.keywords.get("method", "auto")) in METHODS:
        own = {option.name for option in METHODS[method].options}
        call.pass_over(f"the method {method}", [flag for name, flag in flags.METHOD_OPTIONS.items() if name not in own])
    call.console.time_limit = call.keywords.get("time_limit", math.inf)
    graph = call.load().disposable()
    try:
        result = call.ask(diameter, graph)
    except Interrupted as interruption:
        call.console.show(interruption.result, _rows(graph, interruption.result))
        call.console.tell("interrupted; these are the bounds reached so far")
        return 130
    call.console.show(result, _rows(graph, result))
    return rows.limit_status(call.console, "diameter", result)


def _between(value: float, upper: float | None) -> str:
    if upper is None or upper == value:
        return f"{figure(value)} (exact)"
    return f"at least {figure(value)}, at most {figure(upper)}"


def _rows(graph: Graph, result: Result) -> dict[str, object]:
    answer = _between(result.value, result.upper)
    shown: dict[str, object] = {"diameter" if result.notion == "reach" else f"{result.notion} diameter": answer}
    if result.probable_upper is not None and result.confidence is not None and not result.exact:
        shown["probably"] = f"at most {figure(result.probable_upper)}, with confidence {figure(result.confidence)}"
    shown |= rows.witness(graph, result)
    if result.value == math.inf and result.largest_finite is not None:
        shown["path"] = "none, in either direction" if result.notion == "min" else "none"
        shown["largest finite"] = _between(result.largest_finite, result.largest_finite_upper)
    solver = "" if result.solved_by in (None, result.method) else f" (solved by {result.solved_by})"
    return shown | rows.about(graph) | {"method": f"{result.method}{solver}, {rows.effort(result)}"}


COMMAND = Command(
    _run,
    "The largest finite distance, its two ends and a path.",
    ("diameter edges.csv", "diameter roads.csv --weight km --time-limit 60", "diameter deps.dot --fail-above 12"),
    (flags.FILE,),
    {
        "Options": (
            flags.NOTION,
            flags.FAIL_ABOVE._replace(help="Exit with 1 if the diameter exceeds N, or 2 if bounds leave that open."),
        ),
        **flags.READING,
        "Methods": (flags.METHOD, *flags.METHOD_OPTIONS.values()),
        "Running": (
            flags.THREADS,
            flags.TIME_LIMIT._replace(help="Stop solving after this long, and print the bounds reached."),
            flags.SCHEDULER,
        ),
        "Printing": flags.PRINTING,
    },
)
