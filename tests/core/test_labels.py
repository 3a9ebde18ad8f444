from random import Random

import numpy as np
import pytest

from reachdiam.core import interning, labels
from reachdiam.core.interning import Interner
from reachdiam.core.labels import number
from reachdiam.formats.tables.cells import from_texts

RANGES = [
    (0, 40),
    (1, 40),
    (-900, 900),
    (2**31 - 99, 2**31 + 99),
    (-(2**63), 99 - 2**63),
    (0, 2**31),
    (-(2**63), 2**63),
]


@pytest.mark.parametrize("threaded", [0, 10**9])
@pytest.mark.parametrize(("low", "high"), RANGES)
def test_integers_are_numbered_in_order(low, high, threaded, monkeypatch):
    monkeypatch.setattr(labels, "_THREADED", threaded)
    monkeypatch.setattr(interning, "_BATCH", 64)
    random = np.random.default_rng(0)
    pool = random.integers(low, high, 300)
    columns = [random.choice(pool, size) for size in (0, 1, 500, 700)]
    found, ids = number(columns)
    assert found.tolist() == sorted(set(np.concatenate(columns).tolist()))
    assert [found[part].tolist() for part in ids] == [column.tolist() for column in columns]
    assert found.dtype == np.int64 and {part.dtype for part in ids} == {np.dtype(np.int32)}


@pytest.mark.parametrize("dtype", [np.int8, np.uint16, np.int32, np.uint32])
def test_a_callers_columns_are_left_alone(dtype):
    pairs = np.array([[np.iinfo(dtype).max - 1] * 2, [np.iinfo(dtype).max - 5] * 2], dtype)
    columns = [pairs[:, 0], pairs[:, 1].copy()]
    assert [ids.tolist() for ids in number(columns)[1]] == [[1, 0], [1, 0]]
    assert columns[0].tolist() == columns[1].tolist() == number(columns)[0][::-1].tolist()


def test_strings_are_numbered_as_they_first_appear():
    random, interner, seen = Random(0), Interner(), {}
    for size in (0, 1, 50, 3000, 3000):
        ends = ("".join(random.choices("ab\0é", k=random.randrange(4))) for _ in range(size))
        texts = [end[:1] + "x" * random.randrange(30) + end[1:] for end in ends]
        text = from_texts(texts)
        numbers = interner.number(text.data, text.starts, text.stops)
        assert numbers.tolist() == [seen.setdefault(label, len(seen)) for label in texts]
    assert interner.strings().tolist() == list(seen)


@pytest.mark.parametrize("texts", [[], [""], ["a\0b", "", "ÿ😀"], ["퀴", "\ud800", "\udcff"]], ids=ascii)
def test_any_string_comes_back_as_it_was(texts):
    text, interner = from_texts(texts), Interner()
    interner.number(text.data, text.starts, text.stops)
    assert text.tolist() == interner.strings().tolist() == texts


@pytest.mark.parametrize("pattern", ["{:x}", "{}, and then the same words", "the same words before {}"])
def test_strings_with_the_same_hash_stay_apart(pattern):
    """Among so many, some pairs share the 30 bits of hash that the table keeps."""
    text = from_texts([pattern.format(at) for at in range(200_000)])
    assert np.array_equal(Interner().number(text.data, text.starts, text.stops), np.arange(len(text)))
