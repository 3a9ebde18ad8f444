"""`reachdiam hopset`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command
from reachdiam.result import counted

if TYPE_CHECKING:
    from reachdiam.hopsets.results import AddedEdges

OUTPUT = flags.output("The CSV, .tsv or .parquet file to write; - is standard output.")


def _run(call: Call) -> None:
    from reachdiam.api.hopsets import hopset

    write_edges(call, hopset)


def write_edges(call: Call, build: Callable[..., AddedEdges]) -> None:
    """Call `hopset` or `shortcuts`, and say what it wrote, unless the table has standard output."""
    graph = call.load()
    result = call.ask(build, graph)
    if call.output != "-":
        bags = "" if result.largest_bag is None else f", largest bag {result.largest_bag:,}"
        shown = {"wrote": call.output, result.kind: counted(result.size, "edge"), "hopbound": result.hopbound}
        method = f"{result.method}{bags}, {rows.duration(result.seconds)}"
        call.console.show(result, shown | rows.about(graph) | {"method": method})


COMMAND = Command(
    _run,
    "An exact hopset with hopbound 2, as CSV.",
    ("hopset roads.csv --weight km -o hopset.csv",),
    (flags.FILE,),
    flags.groups(OUTPUT, flags.METHOD_OPTIONS["decomposition"]),
)
