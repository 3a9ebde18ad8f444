"""The solving flags on a command that has no use for them, so that one set of flags can serve every command."""

from collections.abc import Collection, Mapping
from inspect import Parameter
from typing import Annotated

from typer import Option

from reachdiam.cli.display import note
from reachdiam.cli.output import Output
from reachdiam.errors import InputError

_FLAGS = {
    "method": str,
    "notion": str,
    "threads": int,
    "time_limit": float,
    "error": float,
    "epsilon": float,
    "seed": int,
    "failure_probability": float,
    "scheduler": str,
    "weighted": bool,  # For `generate`, whose help tells how to read its output.
}
_ALWAYS_MET = "threads", "seed"  # By work that runs on one thread, or makes no random choice.


def spare_parameters(taken: Collection[str]) -> list[Parameter]:
    """Hidden options for the solving flags that are not among a command's own."""
    return [
        Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind | None, Option(hidden=True)])
        for name, kind in _FLAGS.items()
        if name not in taken
    ]


def pass_over(who: str, given: Mapping[str, object], output: Output) -> None:
    """Note the flags that were given in vain. Refuse a notion, which would be a different question."""
    for name, value in given.items():
        if name == "notion" and value not in (None, "reach"):
            raise InputError(f"{who} takes no --notion {value}; only the command diameter does")
        if value is not None and name not in _ALWAYS_MET:
            note(f"{who} has no use for --{name.replace('_', '-')}", output)
