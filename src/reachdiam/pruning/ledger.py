"""What each kind of round has cost and gained, and so which to try next.

Costs are rough nanoseconds of one thread, counted from the work done rather than from a clock, so the same
input gets the same decisions on any machine.
"""

from __future__ import annotations

from dataclasses import dataclass

_EXPLORE = 0.15  # The share of the cost that may go to the side that looks worse.
_FREE_PIVOTS = 2  # Rounds of pivots that may fail before batches take over...
_PIVOT_SHARE = 0.06  # ...and further ones, as a share of what batches would cost.


@dataclass
class SideRecord:
    """The batches searched in one direction."""

    size: int
    """The sources for the next batch."""
    spent: float = 0.0
    per_closed: float | None = None
    """The cost of closing a vertex in the latest batch."""
    prunes: bool = True
    """Whether the latest batch closed clearly more vertices than it searched from."""


class Ledger:
    def __init__(self, batch: int) -> None:
        self.sides = SideRecord(batch), SideRecord(batch)
        self.wasted = 0.0
        """The cost of the rounds of pivots that gained little."""

    @property
    def spent(self) -> float:
        """The cost of all batches."""
        return sum(side.spent for side in self.sides)

    def outlook(self, counts: dict[bool, int], guess: float) -> dict[bool, float]:
        """What it would cost to close the `counts` open vertices of each side, at `guess` each if untried."""
        rates = [side.per_closed for side in self.sides]
        return {f: count * (rates[f] or rates[not f] or guess) for f, count in counts.items()}

    def next_side(self, outlook: dict[bool, float]) -> bool:
        """The side with the better outlook, or the other when it is due for another try."""
        best = min(outlook, key=lambda forward: (outlook[forward], not forward))
        spent, other = self.sides[best].spent, self.sides[not best].spent
        due = len(outlook) == 2 and other < _EXPLORE * spent and outlook[best] > spent
        return best != due

    def pivot_pays(self, cost: float, remaining: float) -> bool:
        """Whether a round of pivots at this cost is a better bet than batches."""
        return remaining > 1.5 * cost and self.wasted < _FREE_PIVOTS * cost + _PIVOT_SHARE * (remaining + self.spent)
