"""Keeping labels from being run as formulas when a spreadsheet opens our CSV, and undoing that."""

from __future__ import annotations

import polars as pl

# Labels that already look escaped match too, so that escaping is one to one. So does the empty label.
_RISKY = r"^['\s]*[=+\-@\t\r]|^'*$"


def escaped(labels: pl.Expr) -> pl.Expr:
    """Labels with an apostrophe before each one that a spreadsheet would run."""
    return pl.when(labels.str.contains(_RISKY)).then("'" + labels).otherwise(labels)


def unescaped(labels: pl.Series) -> pl.Series | None:
    """The inverse of `escaped`, or None if it has nothing to undo or cannot have made these labels."""
    risky = labels.str.contains(_RISKY)
    if not risky.any() or not labels.filter(risky).str.starts_with("'").all():
        return None
    return labels.str.slice(1).zip_with(risky, labels)
