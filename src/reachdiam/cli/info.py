"""`reachdiam info`."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

from reachdiam.cli.display import progress_bar, show
from reachdiam.cli.options import Input, Threads, TimeLimit
from reachdiam.cli.output import Output
from reachdiam.result import counted

if TYPE_CHECKING:
    from reachdiam.api.info import Info


def command(
    source: Input,
    output: Output,
    width: Annotated[
        bool, Option("--width", help="Also find the width: the most vertices of which none reaches another.")
    ] = False,
    treewidth: Annotated[bool, Option("--treewidth", help="Also find an upper bound on the treewidth.")] = False,
    threads: Threads = None,
    time_limit: TimeLimit = None,
) -> None:
    """Size, components, whether it is a DAG, and how the file was read."""
    from reachdiam.api.info import info

    graph = source.load(output)
    with progress_bar(output) as progress:
        facts = info(graph, width=width, treewidth=treewidth, threads=threads, time_limit=time_limit, progress=progress)
    show(output, facts.to_dict(), _rows(facts))


def _rows(facts: "Info") -> dict[str, object]:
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
