"""The pivot recursion of Jambulapati, Liu and Sidford, and the method `pivots`."""

from typing import Any, Literal, TypeAlias

from reachdiam.errors import InputError
from reachdiam.methods.declaration import SEED, Method, Option, positive

PivotRate: TypeAlias = float | Literal["paper"]
"""The constant C of the sampling rate C k^(r+1) / n at level r. The paper's is 20 ln n."""

DEFAULT_RATE = 1.0


def _rate(what: str, given: Any) -> PivotRate:
    """The command passes its flag's text, so a number may come as a string."""
    if isinstance(given, str) and given == "paper":
        return "paper"
    try:
        return positive(what, float(given) if isinstance(given, str) else given)
    except ValueError:
        raise InputError(f"the {what} must be a number above 0 or 'paper', not {given!r}") from None


PIVOT_RATE = Option(
    "pivot_rate", str, "C|paper", "Draw C times as many pivots, or as many as the theorem needs.  [default: 1]", _rate
)
PIVOTS = Method("pivots.method", (PIVOT_RATE, SEED))
