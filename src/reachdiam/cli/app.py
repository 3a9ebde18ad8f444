"""The table of commands, and the way from the arguments to an exit status."""

from __future__ import annotations

import gc
import io
import os
import sys
import threading
from importlib import import_module
from typing import Annotated

import typer

from reachdiam import __version__
from reachdiam.cli.options import with_groups
from reachdiam.errors import InputError
from reachdiam.terminal import printable

COMMANDS = (
    "diameter",
    "eccentricities",
    "distances",
    "info",
    "hopset",
    "shortcuts",
    "verify",
    "generate",
    "report",
)
_OWN_FLAGS = ("--help", "-h", "--version", "--install-completion", "--show-completion")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"reachdiam {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """How long is the longest shortest path of a directed graph?

    'reachdiam FILE' is short for 'reachdiam diameter FILE'. FILE is a graph in any common format, or - for
    standard input. 'reachdiam COMMAND --help' lists a command's options.
    """


def application(names: tuple[str, ...] = COMMANDS) -> typer.Typer:
    """The command line with these commands."""
    app = typer.Typer(
        rich_markup_mode=None,  # Rich would take longer to import than the rest of `--help` together.
        pretty_exceptions_enable=False,
        no_args_is_help=True,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for name in names:
        command = import_module(f"reachdiam.cli.{name}").command
        app.command(name, short_help=command.__doc__.splitlines()[0])(with_groups(command))
    return app


def run(arguments: list[str]) -> int:
    """Carry out a command line and return its exit status."""
    if arguments and arguments[0] not in COMMANDS + _OWN_FLAGS:
        arguments = ["diameter", *arguments]
    names = (arguments[0],) if arguments and arguments[0] in COMMANDS else COMMANDS
    try:
        application(names)(arguments, prog_name="reachdiam")
    except SystemExit as end:
        return int(end.code or 0)
    except (InputError, MemoryError) as error:
        message = str(error) if isinstance(error, InputError) else "there is not enough memory for this graph"
        print(f"reachdiam: error: {printable(message)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def main() -> None:
    """The entry point."""
    gc.set_threshold(300_000)  # Importing Numba makes so many objects that collecting takes a tenth of a run.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    status = run(sys.argv[1:])
    try:
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            print(f"reachdiam: error: cannot write the result: {error.strerror}", file=sys.stderr)
            status = 2
    if any(thread.name == "reachdiam" for thread in threading.enumerate()):
        os._exit(status)  # Stopped work is still inside the compiler or a library; do not wait for it.
    gc.freeze()  # Nor need the interpreter search them on its way out.
    sys.exit(status)
