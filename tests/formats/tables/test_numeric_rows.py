from random import Random

import pytest

from reachdiam.formats.reading import Reading
from reachdiam.formats.streams.source import Block
from reachdiam.formats.tables.cells import as_text
from reachdiam.formats.tables.numeric_rows import NumericRows, numeric_or_split
from reachdiam.formats.tables.rows import Dialect, sample_rows

ODD = ["", "007", "+7", "-0", "-3", "7.0", "7.", "1e2", "1-", "1+1", "e", ".5", "9" * 19, "1 2", "1\t2", "1\n", "#"]


@pytest.mark.parametrize("delimiter", [" \t", ",", "\t"])
def test_a_grid_holds_the_cells_as_they_are_spelled(delimiter):
    random, dialect, grids = Random(delimiter), Dialect(delimiter), 0
    for _ in range(400):
        table = [[random.choice(["0", "10", str(2**63 - 1)]), "5", random.choice(["0.50", "1e-3"])] for _ in range(3)]
        random.choice(table)[random.randrange(3)] = random.choice(ODD + ["1"] * 5)
        block = Block(2, "".join(random.choice(delimiter).join(row) + "\n" for row in table).encode())
        if isinstance(grid := numeric_or_split(3, block, dialect, Reading(None, {})), NumericRows):
            rows = zip(*(as_text(grid.column(at)) for at in range(3)), strict=True)
            assert list(zip(grid.lines, map(list, rows), strict=True)) == list(sample_rows(block, dialect))
            assert grid.column(3).null_count() == len(grid)
            grids += 1
    assert grids > 10
