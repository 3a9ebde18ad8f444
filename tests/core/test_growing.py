import sys

import numpy as np
import pytest

from reachdiam.core.growing import Column


@pytest.mark.parametrize("platform", [sys.platform, "elsewhere"])
def test_a_column_keeps_its_numbers_as_it_grows_and_widens(platform, monkeypatch):
    monkeypatch.setattr(sys, "platform", platform)
    column, batches = Column(), []
    for step, dtype in ((1, np.int32), (2**30, np.int64), (0.5, np.float64)):
        for size in (0, 5, 400_000, 400_000, 400_000):
            batches.append((np.arange(size) - len(column)) * step)
            column.extend(batches[-1])
        assert column.numbers().dtype == dtype
        assert np.array_equal(column.numbers(), np.concatenate(batches))
