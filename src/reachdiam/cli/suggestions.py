"""What a mistyped command or flag may have meant."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches

from reachdiam.cli.commands import COMMANDS, command_named

_OTHER_NAMES = {
    "center": "radius",
    "centre": "radius",
    "critical-path": "longest-path",
    "help": "--help",
    "version": "--version",
}
_LIKENESS = 0.75  # One slip in a word of four letters passes, and unrelated words do not.


def closest(typed: str, names: Iterable[str]) -> str | None:
    """The one of `names` that `typed` is a slip for or the start of, if any."""
    names, typed = list(names), typed.lower()
    begun = [name for name in names if name.startswith(typed) and len(typed.lstrip("-")) >= 3]
    return next(iter(begun or get_close_matches(typed, names, 1, _LIKENESS)), None)


def meant_command(word: str) -> str | None:
    """The command, or the flag in place of one, that a word comes close to."""
    name = closest(word, [*COMMANDS, *_OTHER_NAMES])
    return name and _OTHER_NAMES.get(name, name)


def about_flag(typed: str, name: str) -> str:
    """A sentence about a flag that the command `name` does not have; empty if there is nothing to say."""
    spellings = {other: [text for flag in command_named(other).flags for text in flag.spellings] for other in COMMANDS}
    if takers := [other for other in COMMANDS if typed in spellings[other]]:
        return f"It belongs to {', '.join(takers)}."
    meant = closest("--" + typed.lstrip("-"), [*spellings[name], "--help"])
    return f"Did you mean {meant}?" if meant else ""
