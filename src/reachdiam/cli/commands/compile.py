"""`reachdiam compile`."""

from __future__ import annotations

from reachdiam.cli import flags, rows
from reachdiam.cli.call import Call
from reachdiam.cli.declaration import Command


def _run(call: Call) -> None:
    from reachdiam.api.compile import compile

    result = call.ask(compile)
    shown = {
        "kernels": f"{result.kernels:,} ready, {result.compiled:,} of them compiled now",
        "folder": result.folder,
        "time": rows.duration(result.seconds),
    }
    call.console.show(result, shown)


COMMAND = Command(
    _run,
    "Compile now what later runs would compile on first use.",
    ("compile",),
    (),
    {"Running": (flags.THREADS,), "Printing": flags.PRINTING},
    "Run it once when you build a container or set up the workers of a cluster.",
)
