"""The table of commands, and the way from the arguments to an exit status."""

from __future__ import annotations

import gc
import io
import os
import sys
import threading
from contextlib import suppress
from importlib import import_module
from typing import Annotated, TextIO

import typer

from reachdiam import __version__
from reachdiam.cli.options import with_groups
from reachdiam.cli.process import tune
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
    if arguments and arguments[0] not in COMMANDS + _OWN_FLAGS and not _is_mistyped_command(arguments):
        arguments = ["diameter", *arguments]
    names = (arguments[0],) if arguments and arguments[0] in COMMANDS else COMMANDS
    try:
        application(names)(arguments, prog_name="reachdiam")
    except SystemExit as end:
        # Typer exits with 1 when a reader has seen enough, but that is no fault, and 1 means a violation.
        return 0 if isinstance(end.__context__, BrokenPipeError) else int(end.code or 0)
    except InputError as error:
        return _fail(str(error))
    except MemoryError:
        return _fail("there is not enough memory for this graph")
    except OSError as error:
        return _fail(f"{error.filename or 'cannot write the result'}: {error.strerror or error}")
    except KeyboardInterrupt:
        return 130
    return 0


def _is_mistyped_command(arguments: list[str]) -> bool:
    """Whether a word that is neither a flag nor a file comes before a file."""
    return arguments[0].isalpha() and list(map(os.path.exists, arguments[:2])) == [False, True]


def _fail(message: str) -> int:
    with suppress(OSError):
        print(f"reachdiam: error: {printable(message)}", file=sys.stderr)
    return 2


def _flushed(stream: TextIO, status: int) -> int:
    """The exit status once a stream is flushed. What cannot be written is dropped, so exiting cannot fail."""
    try:
        stream.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if not isinstance(error, BrokenPipeError) and status != 2:
            return _fail(f"cannot write the result: {error.strerror}")
    return status


def main() -> None:
    """The entry point."""
    tune()
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # It was closed, and `print` would send notes to the other.
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115 (open until the process ends)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", write_through=False)
    status = run(sys.argv[1:])
    status = _flushed(sys.stderr, _flushed(sys.stdout, status))
    if any(thread.name == "reachdiam" for thread in threading.enumerate()):
        os._exit(status)  # Stopped work is still inside the compiler or a library; do not wait for it.
    gc.freeze()  # Spares the interpreter a last collection.
    sys.exit(status)
