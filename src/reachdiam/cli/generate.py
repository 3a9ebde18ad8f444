"""`reachdiam generate`."""

from dataclasses import dataclass
from typing import Annotated

from typer import Argument, Option

from reachdiam.cli.display import show
from reachdiam.cli.options import one_of
from reachdiam.cli.output import Output
from reachdiam.cli.unused import pass_over
from reachdiam.instances.kinds import KINDS
from reachdiam.result import extent, figure


@dataclass
class Settings:
    answer: Annotated[
        str | None,
        one_of("--answer", ("yes", "no"), "The answer that a reduction plants (by default the first)"),
    ] = None
    factor: Annotated[
        float | None,
        Option(metavar="C", help="The approximation factor that simplicial and hd-ov defeat.  [default: 2]"),
    ] = None
    degree: Annotated[
        int | None,
        Option(metavar="D", help="Edges per vertex of random, regular, dag and web.  [default: 3; web 12]"),
    ] = None
    width: Annotated[
        int | None,
        Option(
            metavar="W",
            help="The columns of grid, width of dag, or k of partial-k-tree.  [default: square; 8; 3]",
        ),
    ] = None


def command(
    kind: Annotated[str, Argument(metavar="KIND", help="One of the kinds above.", autocompletion=lambda: list(KINDS))],
    out: Annotated[str, Option("--output", "-o", metavar="OUT", help="The file to write, or - for standard output.")],
    settings: Settings,
    output: Output,
    size: Annotated[int | None, Option(metavar="N", help="How large; see above for what it counts.")] = None,
    seed: Annotated[int, Option(metavar="S", help="Fixes the random choices.")] = 0,
) -> None:
    """Write one of the paper's hard instances, or a test graph.

    \b
    Reduction    --size counts                    diameter for no, yes
    simplicial   vertices of the source graph     3, 3C+1   (read with --weighted)
    hd-ov        vectors in each of two sets      2, 2C+1   (read with --weighted)
    triangle     vertices in each of three parts  1, 2
    ov           vectors in each of two sets      2, 3

    The families are cycle, grid, random, regular, dag, partial-k-tree and web. Their --size counts vertices.
    """
    from reachdiam.api.generate import generate

    output.check_destination(out)
    instance = generate(kind, size, seed=seed, output=out, **vars(settings))
    pass_over(kind, {name: given for name, given in vars(settings).items() if name not in KINDS[kind].settings}, output)
    rows: dict[str, object] = {
        "wrote": f"{out}{' (read it with --weighted)' * instance.weighted}",
        "graph": f"{kind}, {extent(instance)}",
    }
    if instance.answer is not None:
        rows["answer"] = instance.answer
    if instance.diameter is not None:
        rows["diameter"] = figure(instance.diameter)
    if out != "-":
        show(output, instance.to_dict(), rows)
