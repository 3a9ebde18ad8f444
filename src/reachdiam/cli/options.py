"""The arguments that several commands share."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from reachdiam.cli.display import note
from reachdiam.cli.output import Output
from reachdiam.cli.unused import pass_over, spare_parameters
from reachdiam.formats.options import FORMATS

if TYPE_CHECKING:
    from reachdiam.graph import Graph


def one_of(flag: str, names: Iterable[str], text: str) -> Any:
    """An option that lists its values in the help and completes them in the shell. The library checks them."""
    choices = list(names)

    def complete(incomplete: str) -> list[str]:
        return [choice for choice in choices if choice.startswith(incomplete)]

    return Option(flag, metavar="NAME", help=f"{text}: {', '.join(choices)}.", autocompletion=complete)


Threads = Annotated[int | None, Option(metavar="N", help="Threads to use.  [default: all usable cores]")]
TimeLimit = Annotated[float | None, Option(metavar="SECONDS", help="Give up after this long, with exit status 2.")]
Seed = Annotated[int | None, Option(metavar="S", help="Fixes the random choices.")]
Decomposition = Annotated[
    str | None, Option(metavar="FILE", help="Use this PACE .td tree decomposition instead of finding one.")
]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Search on this Dask cluster; 'local' starts one here.")
]


@dataclass
class Input:
    """The graph file and how to read it."""

    file: Annotated[str, Argument(metavar="FILE", help="A graph file, or - for standard input.")]
    weighted: Annotated[bool, Option("--weighted", help="Add up edge weights instead of counting edges.")] = False
    weight: Annotated[
        str | None, Option(metavar="NAME", help="The column or attribute of the weights; implies --weighted.")
    ] = None
    source: Annotated[str | None, Option(metavar="NAME", help="The column that edges start from.")] = None
    target: Annotated[str | None, Option(metavar="NAME", help="The column that edges lead to.")] = None
    format: Annotated[str | None, one_of("--format", FORMATS, "The file's format, if not detected")] = None
    header: Annotated[
        bool | None,
        Option("--header/--no-header", help="Whether the first row names the columns, if not detected."),
    ] = None
    delimiter: Annotated[
        str | None, Option(metavar="CHAR", help="What separates the fields (or tab, space), if not detected.")
    ] = None
    decimal: Annotated[str | None, Option(metavar="CHAR", help="The weights' decimal mark: . or ,")] = None
    comments: Annotated[
        str | None, Option(metavar="CHARS", help="What starts a comment in an edge list.  [default: #%]")
    ] = None
    encoding: Annotated[str | None, Option(metavar="NAME", help="The text encoding, if not detected.")] = None
    sheet: Annotated[str | None, Option(metavar="NAME", help="The sheet of an Excel workbook.")] = None
    undirected: Annotated[bool, Option("--undirected", help="Follow every edge in both directions.")] = False
    reverse: Annotated[bool, Option("--reverse", help="Turn every edge round.")] = False

    def load(self, output: Output, writing: str | None = None) -> "Graph":
        """Read the graph and pass on the reader's notes. First check the file for `writing`, if there is one."""
        from reachdiam.api.read import read

        if writing is not None:
            output.check_destination(writing, self.file)
        settings = dict(vars(self))
        graph = read(settings.pop("file"), settings.pop("weight"), **settings)
        for text in graph.origin.notes:
            note(text, output)
        return graph


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of a command's dataclass parameters, such as `Input`, as parameters of their own.

    The command also accepts the solving flags that it lacks.
    """
    own = inspect.signature(command, eval_str=True).parameters.values()
    groups: dict[str, Any] = {p.name: p.annotation for p in own if is_dataclass(p.annotation)}
    flat = [p for p in own if p.name not in groups]
    flat += [p for group in groups.values() for p in inspect.signature(group).parameters.values()]
    flat.sort(key=lambda p: p.name != "file")
    spare = spare_parameters({p.name for p in flat})

    @wraps(command)
    def regrouped(**given: Any) -> None:
        built = {name: kind(*(given.pop(field.name) for field in fields(kind))) for name, kind in groups.items()}
        unused = {p.name: given.pop(p.name) for p in spare}
        pass_over(command.__module__.rpartition(".")[2], unused, built["output"])
        command(**built, **given)

    parameters = [p.replace(kind=inspect.Parameter.KEYWORD_ONLY) for p in flat] + spare
    vars(regrouped)["__signature__"] = inspect.Signature(parameters)
    regrouped.__annotations__ = {p.name: p.annotation for p in parameters}
    return regrouped
