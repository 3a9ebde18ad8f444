"""The settings that only some methods take."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Real

from reachdiam.errors import InputError, optional_whole
from reachdiam.structure.decomposition import Decomposition


@dataclass(frozen=True)
class Options:
    """None leaves a choice to the method."""

    error: float | None = None
    epsilon: float | None = None
    seed: int | None = None
    failure_probability: float | None = None
    decomposition: Decomposition | None = None

    def __post_init__(self) -> None:
        for name, most in ("error", math.inf), ("epsilon", math.inf), ("failure_probability", 1):
            given = getattr(self, name)
            if given is not None and not (isinstance(given, Real) and 0 < float(given) < most):
                allowed = "above 0" if most == math.inf else "between 0 and 1"
                raise InputError(f"{name.replace('_', ' ')} must be a number {allowed}, not {given!r}")
        optional_whole("the seed", self.seed, 0)
