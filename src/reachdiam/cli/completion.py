"""Completion in the shell. Typer installs the scripts and answers them; nothing else imports it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

import typer

from reachdiam.cli.commands import COMMANDS, command_named
from reachdiam.cli.declaration import Command, Flag


def complete(arguments: list[str]) -> int:
    """Carry out `--install-completion` or `--show-completion`, or answer a script. Returns the exit status."""
    _spell_out_diameter()
    app = typer.Typer(rich_markup_mode=None, pretty_exceptions_enable=False)
    for name in COMMANDS:
        command = command_named(name)
        app.command(name, short_help=command.summary)(_stand_in(command))
    try:
        app(arguments, prog_name="reachdiam")
    except SystemExit as end:
        return int(end.code or 0)
    return 0


def _spell_out_diameter() -> None:
    """Where a script passes the line "reachdiam FILE ...", put in the command that this is short for."""
    for variable in "COMP_WORDS", "_TYPER_COMPLETE_ARGS":  # Of bash, and of the other shells.
        start = re.match(r"(\S+\s+)(\S+)\s+\S", typed := os.environ.get(variable, ""))
        if start and start[2] not in COMMANDS:
            os.environ[variable] = f"{start[1]}diameter {typed[start.end(1) :]}"
            if variable == "COMP_WORDS" and (position := int(os.environ["COMP_CWORD"])) > 1:
                os.environ["COMP_CWORD"] = str(position + 1)


def _stand_in(command: Command) -> Callable[..., None]:
    """A function that is never called, whose signature shows Typer a command's arguments and flags."""

    def function() -> None: ...

    def parameter(flag: Flag, declared: Any) -> Parameter:
        return Parameter(flag.name, Parameter.KEYWORD_ONLY, default=declared, annotation=str if flag.metavar else bool)

    parameters = [parameter(one, typer.Argument(None, autocompletion=_choices(one))) for one in command.arguments]
    for flag in command.flags:
        names = ["/".join(flag.spellings)] if flag.negatable else flag.spellings
        parameters.append(parameter(flag, typer.Option(None, *names, help=flag.help, autocompletion=_choices(flag))))
    vars(function)["__signature__"] = Signature(parameters)
    return function


def _choices(flag: Flag) -> Callable[[], list[str]]:
    return lambda: list(flag.choices)
