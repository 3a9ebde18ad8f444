"""What each kind of round has cost and gained, and so which to try next.

Costs are rough nanoseconds of one thread, counted from the work done rather than from a clock, so the
decisions do not depend on how fast or how busy the machine is.
"""

from __future__ import annotations

from dataclasses import dataclass

_EXPLORE = 0.15  # The share of the cost that may go to the side that looks worse.
_FREE_PIVOTS = 1.5  # Rounds of pivots that may fail before batches take over.
_PIVOT_SHARE = 0.02  # Further tries, as a share of what batches have cost.
_DEEP = 0.1  # A source in a batch costs more than this share of a search only in deep, cyclic graphs.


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
        self.dry, self._milestone = 0.0, 0
        """The part of that since the last real progress, and how many vertices were unresolved then."""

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
        spent, other = self.sides[best].spent, self.sides[not best]
        due = len(outlook) == 2 and other.prunes and other.spent < _EXPLORE * spent and outlook[best] > spent
        return best != due

    def forget_rates(self) -> None:
        """The graph has changed too much for the latest rates to hold."""
        for side in self.sides:
            side.per_closed, side.prunes = None, True
        self.dry, self._milestone = 0.0, 0

    def pivot_pays(self, cost: float, remaining: float, source_cost: float) -> bool:
        """Whether a round of pivots at this cost is a better bet than batches that would cost `remaining`.

        Pivots work best on deep graphs, where a source in a batch costs the largest share of a search.
        """
        deep, share = source_cost > _DEEP, min(3 * source_cost, 0.5)
        patience = min(_FREE_PIVOTS * cost, remaining / 8) + share * remaining + _PIVOT_SHARE * self.spent
        return remaining > (1.5 if deep else 3) * cost and self.dry < patience

    def note_pivots(self, cost: float, before: int, after: int) -> bool:
        """Record how many vertices were unresolved round a pivot, and say whether that is real progress."""
        self._milestone = self._milestone or before
        if after <= 0.6 * self._milestone:
            self.dry, self._milestone = 0.0, after
            return True
        self.dry += cost
        self.wasted += cost
        return False
