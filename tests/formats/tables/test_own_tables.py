"""A table that we wrote opens with its labels whole, and another with our header is still tidied."""

import numpy as np
import polars as pl
import pytest

from reachdiam import read
from reachdiam.formats.reading import MARKS_AMONG_IDS
from reachdiam.formats.writers.tables import write_table
from tests.formats.arcs import arcs, notes

TABLES = [
    [("x", "a;b"), ("a", "y"), ("b", "y")],
    [("x", "a|b"), ("a", "y")],
    [("x", "[a]"), ("a", "y")],
    [("x", "a,b"), ("y", "a")],
    [("0,0", "0,1"), ("0,0", "1,0")],
    [("1", "2.0"), ("2", "3")],
    [("1", "1e+05"), ("100000", "3")],
    [("a", "Z\xfcrich"), ("Zu\u0308rich", "b")],
    *([("1", mark), ("2", "1")] for mark in sorted(MARKS_AMONG_IDS)),
]


@pytest.mark.parametrize("name", ["t.csv", "t.tsv", "t.parquet"])
def test_labels_come_back_whole(tmp_path, name):
    for rows in TABLES:
        sources, targets = np.array(rows, object).T
        write_table(tmp_path / name, [{"source": sources, "target": targets}])
        assert arcs(read(tmp_path / name)) == set(rows)


@pytest.mark.parametrize("rows", ["a,b;c\nb,d\nc,d\n", '"a","b;c"\n"b","d"\n"c","d"\n', 'a,"b,c"\nb,d\nc,d\n'])
def test_a_table_quoted_otherwise_is_not_ours(load, rows):
    assert arcs(load("source,target\n" + rows)) == {("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")}


def test_what_is_left_whole_gets_a_note(load):
    assert "if it lists several" in notes(load('source,target\na,"b;c"\nb,d\nc,d\n'))
    assert "Unicode" in notes(load("source,target\na,Z\xfcrich\nZu\u0308rich,b\n"))


def test_parquet_with_a_null_is_not_ours(tmp_path):
    pl.DataFrame({"source": ["a", "b"], "target": ["b", None]}).write_parquet(tmp_path / "t.parquet")
    assert arcs(read(tmp_path / "t.parquet")) == {("a", "b")}
