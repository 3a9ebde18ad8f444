"""`reachdiam tree-decomposition`."""

from __future__ import annotations

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command


def _run(call: Call) -> None:
    from reachdiam.api.tree_decomposition import tree_decomposition

    graph = call.load()
    tree = call.ask(tree_decomposition, graph)
    if call.output != "-":
        shown = {"wrote": call.output, "width": f"{tree.width:,}", "bags": f"{len(tree.bags):,}"}
        call.console.show(tree, shown | rows.about(graph))


COMMAND = Command(
    _run,
    "A tree decomposition, as a PACE .td file.",
    ("tree-decomposition roads.csv -o roads.td",),
    (flags.FILE,),
    flags.groups(flags.output("The file to write, or - for standard output.")),
    "It is the one that hopset and the methods treewidth and separators find, and that --decomposition takes.",
)
