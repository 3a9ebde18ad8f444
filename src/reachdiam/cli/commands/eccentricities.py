"""`reachdiam eccentricities`."""

from __future__ import annotations

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command
from reachdiam.result import counted, figure


def _run(call: Call) -> None:
    from reachdiam.api.eccentricities import eccentricities

    graph = call.load()
    result = call.ask_for_table(eccentricities, graph)
    vertices = counted(result.vertices, "vertex", "vertices")
    shown: dict[str, object] = {
        "wrote": f"{call.output} ({result.direction}ward eccentricities of {vertices})",
        "largest": figure(result.array.max(initial=0).item()),
    }
    call.show_table(result, shown | rows.about(graph) | {"work": rows.effort(result)})


COMMAND = Command(
    _run,
    "Each vertex's farthest reachable distance, as CSV.",
    ("eccentricities roads.csv --weight km -o eccentricities.csv",),
    (flags.FILE,),
    flags.groups(flags.TABLE, flags.DIRECTION, on_clusters=True),
)
