"""`reachdiam verify`."""

from __future__ import annotations

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command, Flag
from reachdiam.errors import InputError
from reachdiam.result import counted


def _run(call: Call) -> int:
    from reachdiam.api.verify import read_added, verify

    added = call.keywords.pop("added")
    if added == call.file == "-":
        raise InputError("FILE and ADDED cannot both be standard input")
    graph = call.load()
    edges = call.noting(lambda: read_added(added, "hopset" in call.keywords), f"{added}: ")
    verdict = call.ask(verify, graph, edges)
    shown: dict[str, object] = {
        "valid" if verdict else "violation": verdict.reason,
        "added": counted(verdict.size, "edge"),
    }
    if verdict.hopbound is not None:
        shown["hopbound"] = verdict.hopbound
    call.console.show(verdict, shown | rows.about(graph))
    return 0 if verdict else 1


COMMAND = Command(
    _run,
    "Check a shortcut set or a hopset; exit 1 if it fails.",
    ("verify roads.csv hopset.csv --weight km --hops 2 --hopset",),
    (flags.FILE, Flag("added", "ADDED", "The added edges. The reading options apply to FILE only.")),
    flags.groups(
        Flag("hops", "H", "The most edges that a pair may need.", int, required=True),
        Flag("hopset", "", "Check distances too, by the weights in ADDED."),
        Flag("epsilon", "E", "With --hopset, allow paths of up to 1 + E times the distance.  [default: 0]", float),
    ),
)
