"""`reachdiam info`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reachdiam.cli import flags
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command, Flag
from reachdiam.result import counted

if TYPE_CHECKING:
    from reachdiam.api.info import Info


def _run(call: Call) -> None:
    from reachdiam.api.info import info

    facts = call.ask(info, call.load())
    call.console.show(facts, _rows(facts))


def _rows(facts: Info) -> dict[str, object]:
    rows: dict[str, object] = {
        "vertices": f"{facts.vertices:,}",
        "edges": f"{facts.edges:,}",
        "loops": f"{facts.loops:,}",
        "weighted": "yes" if facts.weighted else "no",
        "weak components": _components(facts.weak_components, facts.largest_weak_component),
        "strong components": _components(facts.strong_components, facts.largest_strong_component),
        "DAG": "no" if not facts.dag else "yes, loops aside" if facts.loops else "yes",
    }
    if facts.width is not None:
        rows["width"] = f"{facts.width:,}" + ("" if facts.dag else " (of the condensation, as there are cycles)")
    if facts.treewidth_upper is not None:
        rows["treewidth"] = f"at most {facts.treewidth_upper:,}"
    return rows | {name: text for name, text in facts.read_as.items() if name not in rows}


def _components(count: int, largest: int) -> str:
    if count < 2:
        return str(count)
    return f"{count:,}, the largest with {counted(largest, 'vertex', 'vertices')}"


COMMAND = Command(
    _run,
    "Size, components, cycles, and how the file was read.",
    ("info export.csv",),
    (flags.FILE,),
    flags.groups(
        Flag("width", "", "Also find the width: the most vertices of which none reaches another."),
        Flag("treewidth", "", "Also find an upper bound on the treewidth."),
    ),
)
