"""`reachdiam longest-path`."""

from __future__ import annotations

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command
from reachdiam.result import figure


def _run(call: Call) -> int:
    from reachdiam.api.longest_path import longest_path

    graph = call.load()
    result = call.ask(longest_path, graph)
    call.console.show(result, {"length": figure(result.value), **rows.witness(graph, result), **rows.about(graph)})
    return rows.limit_status(call.console, "longest path", result)


COMMAND = Command(
    _run,
    "The longest path of a DAG: its critical path.",
    ("longest-path build.csv --weight seconds", "longest-path deps.dot --fail-above 12"),
    (flags.FILE,),
    flags.groups(flags.FAIL_ABOVE),
    "The diameter takes the shortest way between two vertices; this takes the longest. A cycle is an error.",
)
