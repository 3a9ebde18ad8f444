"""Polars, imported on first use: most edge lists are read in less time than that import takes."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["pl"]


class _Polars:
    def __getattr__(self, name: str) -> object:
        return getattr(import_module("polars"), name)


if TYPE_CHECKING:
    import polars as pl
else:
    pl = _Polars()
