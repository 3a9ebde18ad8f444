"""From the words of a command line to values by keyword, in the manner of GNU getopt but without abbreviations.

Typer and Click take a large share of a whole run to import. argparse refuses a value that starts with a dash.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from reachdiam.cli.declaration import Command, Flag
from reachdiam.cli.flags import HELP, spare


class UsageError(Exception):
    """The command line is malformed."""


class UnknownFlag(UsageError):
    """A word looks like a flag, and the command has none such."""

    def __init__(self, typed: str) -> None:
        super().__init__(f"No such option: {typed}.")
        self.typed = typed


def parse(command: Command, words: list[str]) -> dict[str, Any]:
    """The arguments and the flags that were given. Of a repeated flag the last counts, and `--help` outranks all."""
    found = list(_split([*command.flags, *spare(command), HELP], iter(words)))
    if any(flag is HELP for flag, _ in found):
        return {"help": True}
    given = {flag.name: _converted(flag, text) if flag.metavar else text for flag, text in found if flag}
    positional = [text for flag, text in found if flag is None]
    if extra := positional[len(command.arguments) :]:
        raise UsageError(f"Unexpected extra argument {extra[0]!r}.")
    if missing := command.arguments[len(positional) :]:
        raise UsageError(f"Missing argument {missing[0].metavar}.")
    for flag in command.flags:
        if flag.required and flag.name not in given:
            raise UsageError(f"Missing option {' / '.join(flag.spellings)} {flag.metavar}.")
    return given | {argument.name: text for argument, text in zip(command.arguments, positional, strict=True)}


def _split(flags: list[Flag], words: Iterator[str]) -> Iterator[tuple[Flag | None, Any]]:
    """Each flag with its text, or for a switch its truth. A positional argument comes with None."""
    known = {spelling: flag for flag in flags for spelling in flag.spellings}

    def take(typed: str, attached: str | None) -> tuple[Flag, Any]:
        if typed not in known:
            raise UnknownFlag(typed)
        flag = known[typed]
        if not flag.metavar:
            if attached is not None:
                raise UsageError(f"Option {typed} does not take a value.")
            return flag, typed in (flag.long, flag.short)
        text = next(words, None) if attached is None else attached
        if text is None:
            raise UsageError(f"Option {typed} requires a value, {flag.metavar}.")
        return flag, text

    for word in words:
        if word == "--":
            yield from ((None, rest) for rest in words)
        elif word.startswith("--"):
            typed, equals, text = word.partition("=")
            yield take(typed, text if equals else None)
        elif word.startswith("-") and word != "-":
            if f"-{word}" in known:
                raise UnknownFlag(word)  # Such as -quiet or -output, which is not -o with the value "utput".
            for end, letter in enumerate(word[1:], 2):  # Short flags may share a dash, as in -qoOUT.
                takes_value = f"-{letter}" in known and known[f"-{letter}"].metavar
                yield take(f"-{letter}", word[end:] or None if takes_value else None)
                if takes_value:
                    break
        else:
            yield None, word


def _converted(flag: Flag, text: str) -> Any:
    try:
        return flag.kind(text)
    except ValueError:
        wanted = "a whole number" if flag.kind is int else "a number"
        raise UsageError(f"Invalid value for {flag.long}: {text!r} is not {wanted}.") from None
