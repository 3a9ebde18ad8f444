"""A quicker way to split the commonest weighted rows: two plain integers, then other numbers."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from reachdiam.arrays import Array
from reachdiam.formats.lazy import pl
from reachdiam.formats.reading import Reading
from reachdiam.formats.streams.source import Block
from reachdiam.formats.tables.cells import Cells
from reachdiam.formats.tables.rows import Dialect, Rows, split

_NUMERALS = b"0123456789.eE+-"


@dataclass(frozen=True)
class NumericRows:
    """Full rows of one width, held by column. Row i is on `lines[i]`."""

    columns: list[Cells]
    lines: Array

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, position: int) -> Cells:
        """The cell at this position of every row."""
        if position < len(self.columns):
            return self.columns[position]
        return pl.Series([None] * len(self), dtype=pl.String)


def numeric_or_split(width: int, block: Block, dialect: Dialect, reading: Reading) -> NumericRows | Rows:
    """The rows of a block; as a grid if each is `width` numbers with single delimiters between them."""
    grid = _grid(block, width, dialect) if width > 2 else None
    return grid or split(block, dialect, reading)


def _grid(block: Block, width: int, dialect: Dialect) -> NumericRows | None:
    line, data = block
    if b"." not in data or not set(dialect.delimiter) <= set(" \t,;|") or dialect.marks.strip("#%"):
        return None
    delimiter = next((char for char in dialect.delimiter if char.encode() in data), dialect.delimiter[0])
    if data.translate(None, _NUMERALS + delimiter.encode() + b"\n"):
        return None
    schema = {str(at): pl.Int64 if at < 2 else pl.String for at in range(width)}
    try:
        table = pl.read_csv(data, has_header=False, separator=delimiter, quote_char=None, schema=schema)
    except pl.exceptions.PolarsError:
        return None
    if any(cells.has_nulls() for cells in table):
        return None
    ends, rest = [cells.to_numpy() for cells in table.get_columns()[:2]], table.get_columns()[2:]
    # Bytes are left over if a label has a sign or leading zeros, which parsing it loses.
    size = sum(map(_digits, ends)) + sum(int(cells.str.len_bytes().sum()) for cells in rest) + width * table.height
    return NumericRows([*ends, *rest], np.arange(line, line + table.height)) if size == len(data) else None


def _digits(numbers: Array) -> int:
    """How many digits these numbers have in all, counting one for each that is negative."""
    most = len(str(numbers.max(initial=0)))
    return len(numbers) + sum(int(np.count_nonzero(numbers >= 10**power)) for power in range(1, most))
