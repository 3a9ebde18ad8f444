"""The related diameters: classical, round-trip and min. They cover all pairs, so they may be infinite."""

from typing import Literal, get_args

Notion = Literal["reach", "classical", "round-trip", "min"]
NOTIONS: tuple[Notion, ...] = get_args(Notion)
