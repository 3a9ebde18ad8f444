"""`reachdiam generate`."""

from __future__ import annotations

from reachdiam.cli import flags
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command, Flag
from reachdiam.instances.kinds import KINDS
from reachdiam.result import extent, figure

_SETTINGS = (
    Flag("answer", "WORD", "The answer that a reduction plants (the first is the default)", choices=("yes", "no")),
    Flag("factor", "C", "The approximation factor that simplicial and hd-ov defeat.  [default: 2]", float),
    Flag("degree", "D", "Edges per vertex of random, regular, dag and web.  [default: 3; web 12]", int),
    Flag("width", "W", "The columns of grid, width of dag, or k of partial-k-tree.  [default: square; 8; 3]", int),
)
_KINDS = """\
  Reduction   --size counts                    diameter for no, yes
  simplicial  vertices of the source graph     3, 3C+1 (read with --weighted)
  hd-ov       vectors in each of two sets      2, 2C+1 (read with --weighted)
  triangle    vertices in each of three parts  1, 2
  ov          vectors in each of two sets      2, 3

The families are cycle, grid, random, regular, dag, partial-k-tree and web. Their --size counts vertices."""


def _run(call: Call) -> None:
    from reachdiam.api.generate import generate

    instance = generate(**call.keywords)
    call.pass_over(instance.kind, [flag for flag in _SETTINGS if flag.name not in KINDS[instance.kind].settings])
    shown: dict[str, object] = {
        "wrote": f"{call.output}{' (read it with --weighted)' * instance.weighted}",
        "graph": f"{instance.kind}, {extent(instance)}",
    }
    if instance.answer is not None:
        shown["answer"] = instance.answer
    if instance.diameter is not None:
        shown["diameter"] = figure(instance.diameter)
    if call.output != "-":
        call.console.show(instance, shown)


COMMAND = Command(
    _run,
    "Write a hard instance from the paper, or a test graph.",
    ("generate ov --size 2000 --answer no -o hard.csv", "generate grid --size 10000 -o grid.graphml"),
    (Flag("kind", "KIND", "One of the kinds above.", choices=KINDS),),
    {
        "Options": (
            flags.output("The file to write, in the format of its extension, or - for standard output."),
            Flag("size", "N", "How large; see above for what it counts.", int),
            flags.SEED._replace(help="Fixes the random choices.  [default: 0]"),
        ),
        "Options of some kinds": _SETTINGS,
        "Printing": flags.PRINTING,
    },
    _KINDS,
)
