"""The exceptions that callers see."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reachdiam.result import Result


class InputError(ValueError):
    """A file, graph or argument that cannot be used. The message gives file, line and cause."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        self.cause, self.file, self.line = cause, file, line
        place = ", ".join(filter(None, [file, None if line is None else f"line {line}"]))
        super().__init__(f"{place}: {cause}" if place else cause)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C arrived while a diameter was being computed. `result` holds the bounds reached."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result
