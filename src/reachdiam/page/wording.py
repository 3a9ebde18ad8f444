"""How the page writes numbers, labels and units."""

from __future__ import annotations

from typing import NamedTuple

from reachdiam.arrays import Number
from reachdiam.formats.reading import LENGTH_NAMES
from reachdiam.graph import Graph
from reachdiam.terminal import printable


def number(value: Number, digits: int = 12) -> str:
    """The page's one number format: commas between thousands, and a float to so many significant digits.

    >>> number(60000), number(104.63999999999997), number(123456.7, 3)
    ('60,000', '104.64', '123,000')
    """
    return f"{float(f'{value:.{digits}g}'):,.15g}" if isinstance(value, float) else f"{value:,}"


def amount(count: Number, one: str, many: str | None = None) -> str:
    """A count with its noun."""
    return f"{number(count)} {one if count == 1 else many or one + 's'}"


def shortened(label: object, most: int = 80) -> str:
    """A label without control codes, in at most so many characters."""
    text = printable(str(label)[: most + 1])
    return text if len(text) <= most else text[: most - 1] + "…"


class Unit(NamedTuple):
    """The words around a distance, as in "has 7 edges", "has cost 7" or "measures 7 km"."""

    verb: str
    name: str
    """What follows the number, if anything."""
    axis: str


def unit_of(graph: Graph) -> Unit:
    """The weight's name is the unit, unless it is a general word such as "cost"."""
    if not graph.weighted:
        return Unit("has", "edges", "distance in edges")
    name = shortened(graph.origin.weight_name or "length", 30)
    if name.casefold() in LENGTH_NAMES:
        return Unit(f"has {name}", "", f"distance by {name}" if graph.origin.weight_name else "weighted distance")
    return Unit("measures", name, f"distance in {name}")
