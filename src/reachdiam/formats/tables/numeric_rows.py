"""Kept only until edgelist.py calls `scan`."""

from reachdiam.formats.reading import Reading
from reachdiam.formats.streams.source import Block
from reachdiam.formats.tables.rows import Dialect, Rows, split


class NumericRows(Rows):
    pass


def numeric_or_split(width: int, block: Block, dialect: Dialect, reading: Reading) -> Rows:
    return split(block, dialect, reading)
