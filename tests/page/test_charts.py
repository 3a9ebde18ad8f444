import numpy as np
import pytest

from reachdiam.page.charts import histogram

PAIRS = "pair", "pairs"


def test_a_thin_tail_shows_on_a_logarithmic_scale():
    chart = histogram(np.array([10**6, 1000, 0, 1]), [1, 2], PAIRS)
    ticks = {tick.text: tick.at for tick in chart.y_ticks}
    assert chart.logarithmic and list(ticks) == ["1", "100", "10,000", "1,000,000"]
    assert [bar.height for bar in chart.bars] == [
        100,
        pytest.approx((ticks["100"] + ticks["10,000"]) / 2),
        0,
        ticks["1"],
    ]
    assert ticks["1"] > 4
    assert [bar.title for bar in chart.bars[::3]] == ["1: 1,000,000 pairs", "4: 1 pair"]


def test_counts_that_are_alike_get_a_linear_scale():
    chart = histogram(np.array([40, 10, 0, 1]), [1, 2], PAIRS)
    assert not chart.logarithmic and [bar.height for bar in chart.bars] == [100, 25, 0, 2.5]
