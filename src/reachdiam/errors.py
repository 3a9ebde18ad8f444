"""The exceptions that callers see."""

from __future__ import annotations

from collections.abc import Collection
from numbers import Integral
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reachdiam.result import Result


class InputError(ValueError):
    """A file, graph or argument that cannot be used. The message gives file, line and cause."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        self.cause, self.file, self.line = cause, file, line
        place = ", ".join(filter(None, [file, None if line is None else f"line {line}"]))
        super().__init__(f"{place}: {cause}" if place else cause)


class InputWarning(UserWarning):
    """The input may have been misread, or an argument does not do what it seems to."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C arrived while a diameter was being computed. `result` holds the bounds reached."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


def require_whole(what: str, given: object, least: int, most: int | None = None) -> int:
    """An argument as an `int`. Raises `InputError` unless it is a whole number in the range."""
    if isinstance(given, Integral) and least <= int(given) and (most is None or int(given) <= most):
        return int(given)
    limit = "" if most is None else f" to {most:,}"
    raise InputError(f"{what} must be a whole number from {least}{limit}, not {given!r}")


def optional_whole(what: str, given: object, least: int) -> int | None:
    """`require_whole` for an argument that may be left out."""
    return None if given is None else require_whole(what, given, least)


def require_choice(what: str, given: object, known: Collection[str]) -> None:
    """Raise `InputError` unless an argument is one of the `known` names."""
    if not isinstance(given, str) or given not in known:
        raise InputError(f"unknown {what} {given!r}; choose from {', '.join(known)}")
