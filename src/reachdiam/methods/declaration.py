"""How a method declares itself and its options. The command and `diameter` work from these declarations."""

from __future__ import annotations

import math
from collections.abc import Callable
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

from reachdiam.errors import InputError, require_whole

if TYPE_CHECKING:
    from reachdiam.graph import Graph


class Option(NamedTuple):
    """A keyword of `diameter` and of some methods' `solve`, and the flag of the same name."""

    name: str
    kind: type
    """What the command turns the flag's text into."""
    metavar: str
    help: str
    check: Callable[[str, Any], Any] = lambda what, given: given
    """From the option's name in words and the user's value to the value to use. Raises `InputError`."""
    resolve: Callable[[Any, Graph], Any] = lambda checked, graph: checked
    """The last step to the value that `solve` gets, once the graph has been read."""

    def checked(self, given: object) -> Any:
        """What `check` makes of the user's value."""
        return self.check(self.name.replace("_", " "), given)


class Method(NamedTuple):
    """A way to the diameter. Declaring one imports nothing heavy, so that `--help` stays quick."""

    module: str
    """Where its `solve` is, below `reachdiam.methods`."""
    options: tuple[Option, ...] = ()
    on_clusters: bool = False
    starts_as: str | None = None
    """For a method that chooses among others: the one that is at work until `run.solved_by` names another."""


def positive(what: str, given: object) -> float:
    """A finite number above 0."""
    return _number(what, given, math.inf, "above 0")


def probability(what: str, given: object) -> float:
    """A number strictly between 0 and 1."""
    return _number(what, given, 1, "between 0 and 1")


def _number(what: str, given: object, most: float, allowed: str) -> float:
    if not (isinstance(given, Real) and 0 < float(given) < most):
        raise InputError(f"{what} must be a number {allowed}, not {given!r}")
    return float(given)


SEED = Option("seed", int, "S", "Fixes the random choices.", lambda what, given: require_whole("the seed", given, 0))
ERROR = Option(
    "error", float, "K", "The additive error of sampling and chain-sampling, in edges.  [default: sqrt(n)]", positive
)
