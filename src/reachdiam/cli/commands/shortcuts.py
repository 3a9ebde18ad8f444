"""`reachdiam shortcuts`."""

from __future__ import annotations

from reachdiam.cli import flags
from reachdiam.cli.call import Call
from reachdiam.cli.commands.hopset import OUTPUT, write_edges
from reachdiam.cli.declaration import Command, Flag
from reachdiam.hopsets import SHORTCUT_METHODS
from reachdiam.methods import METHODS


def _run(call: Call) -> None:
    from reachdiam.api.hopsets import shortcuts

    write_edges(call, shortcuts)


COMMAND = Command(
    _run,
    "A shortcut set, by separators or by pivots, as CSV.",
    ("shortcuts deps.dot --method pivots -o shortcuts.csv",),
    (flags.FILE,),
    flags.groups(
        OUTPUT,
        Flag("method", "NAME", "How to choose the edges (the first is the default)", choices=SHORTCUT_METHODS),
        *(flags.METHOD_OPTIONS[option.name] for name in SHORTCUT_METHODS for option in METHODS[name].options),
    ),
)
