"""`reachdiam components`."""

from __future__ import annotations

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command, Flag
from reachdiam.result import counted, figure


def _run(call: Call) -> None:
    from reachdiam.api.components import components

    graph = call.load()
    result = call.ask_for_table(components, graph)
    kind = "strong component" if result.strong else "weak component"
    shown: dict[str, object] = {"wrote": f"{call.output} ({counted(len(result.components), kind)})"}
    for first in result.components[:1]:
        shown["largest"] = f"{counted(first.vertices, 'vertex', 'vertices')}, diameter {figure(first.diameter)}"
    call.show_table(result, shown | rows.about(graph) | {"work": rows.effort(result)})


COMMAND = Command(
    _run,
    "The size and the diameter of each component, as CSV.",
    ("components calls.csv --strong -o components.csv",),
    (flags.FILE,),
    flags.groups(flags.TABLE, Flag("strong", "", "List the strong components instead of the weak ones.")),
    "The columns are component, vertices, edges, diameter, source and target. The largest component comes first.",
)
