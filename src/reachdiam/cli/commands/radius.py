"""`reachdiam radius`."""

from __future__ import annotations

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command
from reachdiam.result import figure

_RULES = {
    ("largest-component", "out"): "those that reach a largest strong component",
    ("largest-component", "in"): "those that a largest strong component reaches",
    ("sources", "out"): "no cycle, so those with no edge in and some edge out",
    ("sources", "in"): "no cycle, so those with no edge out and some edge in",
}


def _run(call: Call) -> None:
    from reachdiam.api.extremes import radius

    graph = call.load()
    result = call.ask(radius, graph)
    rule = _RULES.get((result.rule, result.direction), "no edge joins two vertices")
    shown: dict[str, object] = {
        "radius": figure(result.value) + " (inward)" * (result.direction == "in"),
        "center": rows.members(graph, result.center),
        "candidates": f"{result.candidates:,} ({rule})",
    }
    call.console.show(result, shown | rows.about(graph) | {"work": rows.effort(result)})


COMMAND = Command(
    _run,
    "The least eccentricity, and the vertices that have it.",
    ("radius roads.csv --weight km",),
    (flags.FILE,),
    flags.groups(flags.DIRECTION, on_clusters=True),
    "A sink has eccentricity 0, so not every vertex is a candidate. The candidates are those that reach a largest "
    "strong component, or where there is no cycle, those with no edge in and some edge out.",
)
