"""`reachdiam periphery`."""

from __future__ import annotations

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command
from reachdiam.result import figure


def _run(call: Call) -> None:
    from reachdiam.api.extremes import periphery

    graph = call.load()
    result = call.ask(periphery, graph)
    name = "periphery" if result.direction == "out" else "inward periphery"
    shown: dict[str, object] = {"diameter": figure(result.value), name: rows.members(graph, result.periphery)}
    call.console.show(result, shown | rows.about(graph) | {"work": rows.effort(result)})


COMMAND = Command(
    _run,
    "Every vertex that starts a longest shortest path.",
    ("periphery roads.csv --weight km --json",),
    (flags.FILE,),
    flags.groups(flags.DIRECTION, on_clusters=True),
    "With --direction in, every vertex that ends one. A long list is cut short; --json has all of it.",
)
