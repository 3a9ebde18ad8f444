"""Numbers are read exactly as Python reads them."""

import math
from decimal import Context, Decimal
from random import Random

import numpy as np
import pytest

from reachdiam.formats.tables.cells import from_texts
from reachdiam.formats.tables.numerals import powers_of_five, read_floats

EDGES = "0 -0.0 +1. .5 1E3 1e+22 1e23 0e999 1e-400 1e400 5e-324 2.2250738585072011e-308 2.2250738585072014e-308"
EDGES += " 1.7976931348623157e308 1.7976931348623159e308 9007199254740993 9007199254740993.0000000000000000001"


def hard_floats(random, count):
    """Floats of every size in the usual spellings, and numbers at or next to the middle of two floats."""
    for _ in range(count):
        value = math.ldexp(random.random(), random.choice([0, random.randint(45, 70), random.randint(-1074, 1023)]))
        exact = Context(prec=2000)
        middle = exact.divide(exact.add(Decimal(value), Decimal(math.nextafter(value, math.inf))), 2)
        yield from (repr(value), f"{-value:.18e}", f"{value:.3f}", str(middle), f"{middle:.{random.randint(14, 22)}e}")
        yield f"{random.randrange(10 ** random.randint(1, 19))}e{random.randint(-345, 310)}"


def test_floats_round_as_python_rounds_them():
    cells = [*EDGES.split(), "0." + "0" * 30 + "123", "1" + "0" * 30, *hard_floats(Random(0), 4000)]
    assert list(map(float.hex, from_texts(cells).floats.tolist())) == [float(cell).hex() for cell in cells]
    assert from_texts([cell.replace(".", ",") for cell in cells]).decimals(",").tolist() == list(map(float, cells))


def test_ordinary_floats_are_not_left_to_python():
    values = np.random.default_rng(0).random(2000) * 10.0 ** np.arange(-100, 100).repeat(10)
    text, read = from_texts(list(map(repr, values.tolist()))), np.empty(len(values))
    assert read_floats(text.data, text.starts, text.stops, ord("."), powers_of_five(), read.view(np.int64))
    assert read.tolist() == values.tolist()


@pytest.mark.parametrize("cell", ["", "-", ".", "e5", "1e", "1e+", "1.2.3", "1,5", "1_0", "--1", "1e5.0", "nan", "1 2"])
def test_what_is_no_decimal_number(cell):
    assert from_texts(["1.5", cell, "2"]).floats is None


def test_integers_are_those_that_keep_their_spelling():
    random = Random(0)
    odd = ["", "-", "0", "-0", "007", "+7", "7.0", str(2**63 - 1), str(1 - 2**63), str(2**63), "9" * 19, "1" * 20]
    for cell in odd + [
        "".join(random.choices("0123456789" * 9 + "-/:é", k=random.randint(1, 20))) for _ in range(2000)
    ]:
        plain = cell.removeprefix("-").isdigit() and str(int(cell)) == cell and abs(int(cell)) < 2**63
        numbers = from_texts(["5", cell, "6"]).integers()
        assert numbers.tolist() == [5, int(cell), 6] if plain else numbers is None, cell
