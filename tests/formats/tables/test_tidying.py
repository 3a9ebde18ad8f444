"""One vertex must not become two, and nothing must not become a vertex."""

import io

import pandas as pd
import polars as pl
import pytest

from reachdiam import InputError, read
from reachdiam.formats.files import from_file
from reachdiam.formats.reading import Reading
from tests.formats.arcs import arcs, notes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,2.0\n2,3.00\n", {(1, 2), (2, 3)}),
        ("99999,1e+05\n100000,1.5e+06\n", {(99999, 100000), (100000, 1500000)}),
        ("1.000000000000000000e+00 2.000000000000000000e+00\n", {(1, 2)}),
        ("007,7.0\n7,8\n", {("007", "7"), ("7", "8")}),
        ("1.5,2.0\n2.00,3\n", {("1.5", "2.0"), ("2.00", "3")}),
    ],
)
def test_whole_numbers_have_one_spelling(load, text, expected):
    graph = load(text, header=False, name="graph.csv")
    assert (arcs(graph), notes(graph)) == (expected, "")


@pytest.mark.parametrize("formatted", ['"1,000"', "1'000", "1\u202f000"])
def test_a_formatted_number_is_merged_only_with_a_twin_among_numbers(load, formatted):
    merged = load(f"from,to\n999,{formatted}\n1000,5\n")
    assert arcs(merged) == {(999, 1000), (1000, 5)} and "read as one vertex" in notes(merged)
    for other in ("1001,5", "1000,x"):
        assert (formatted.strip('"'), "5") in arcs(load(f"from,to\n{formatted},5\n{other}\n"))
    ours = load(f"source,target\n999,{formatted}\n1000,5\n")
    assert ours.vertices == 4 and "separate vertices" in notes(ours)


def test_doubts_about_numbers(load):
    assert "'+3' and '3', are separate vertices" in notes(load("from,to\n1,+3\n3,4\n"))
    assert "2.0 and 2 are two vertices" in notes(load("from,to\nx,2.0\n2,3.0\n"))
    assert "rounded by a spreadsheet" in notes(load("from,to\n1,1.23457E+12\n"))


@pytest.mark.parametrize("mark", ["", "NULL", "NA", r"\N", "nan"])
def test_a_missing_end_declares_the_other(load, mark):
    text = f"id,parent_id,km\n1,{mark},{mark}\n2,1.0,5\n9,{mark},\n"
    frame = pd.read_csv(io.StringIO(text), na_values=[r"\N"])
    for graph in (load(text, weight=True), read(frame, True), load(frame.to_parquet(), weight=True)):
        assert (arcs(graph), graph.labels.tolist(), graph.edges) == ({(2, 1, 5)}, [1, 2, 9], 1)
        assert "2 rows have an end that is missing" in notes(graph)


def test_directions_stay_with_their_rows(load):
    graph = load("from,to,type\na,,Undirected\na,b,Directed\nb,c,Undirected\n")
    assert (arcs(graph), graph.edges) == ({("a", "b"), ("b", "c"), ("c", "b")}, 2)


def test_among_text_a_mark_is_a_label(load):
    assert notes(load("from,to\nZA,NA\nNA,AO\n")) == ""
    graph = load("from,to\nann,NULL\nbo,ann\n")
    assert graph.vertices == 3 and "'NULL' was read as a vertex" in notes(graph)
    with pytest.raises(InputError, match=r"line 2: .*the weight is missing"):
        load("from,to,km\nZA,NA,\nZA,AO,1\n", weight=True)


@pytest.mark.parametrize(
    ("one", "other"), [("Zu\u0308rich", "Z\xfcrich"), ("St Gall", "St\xa0Gall"), ("Chur", "Chur\u200b")]
)
def test_labels_that_look_the_same(load, one, other):
    graph = load(f"from,to\nBern,{one}\n{other},Davos\n")
    assert graph.vertices == 3 and "Unicode" in notes(graph)


@pytest.mark.parametrize("cell", ["b;c", "b, c", "b|c", "b c", "['b', 'c']", "{b,c}"])
def test_several_targets_in_a_cell(load, cell):
    graph = load(f'from,to,km\na,"{cell}",2\nb,d,3\nc,d,4\n', weight=True)
    assert (arcs(graph), graph.vertices) == ({("a", "b", 2), ("a", "c", 2), ("b", "d", 3), ("c", "d", 4)}, 4)
    assert "several" in notes(graph)


def test_lists_of_ids_and_real_lists(load):
    expected = {(1, 2), (1, 3), (2, 3)}
    assert arcs(load('id,parents\n1,"[2, 3]"\n2,[3]\n3,[]\n')) == expected
    assert arcs(load('id,parents\n1,"2,3"\n2,3\n3,\n')) == expected
    assert arcs(load('ID,Task,Predecessors\n1,a,"2,3"\n2,b,3\n3,c,\n')) == expected
    assert arcs(load("from,to\n1;2,3\n1,2\n")) == expected
    columns = {"id": [1, 2, 3], "name": list("abc"), "parents": [[2, 3], [3], []]}
    assert arcs(read(pd.DataFrame(columns))) == arcs(read(pl.DataFrame(columns))) == expected


@pytest.mark.parametrize(
    "rows",
    [
        '"Austin, Texas",Texas\nTexas,USA\n',
        '"Smith, J",Smith\n"Doe, A",Roe\n',
        'a,"b,c"\n"b,c",b\nb,c\n',
        '1,"1,000"\n2,"2,000"\n',
        "New York,York\nYork,Leeds\n",
    ],
)
def test_names_that_hold_a_separator_stay_whole(load, rows):
    assert load("from,to\n" + rows).edges == rows.count("\n")


def test_labels_that_are_to_be_looked_up_stay_as_written():
    graph = from_file(io.StringIO("source,target\n2.0,2\n2,NA\n"), Reading(None, {}, verbatim=True))
    assert arcs(graph) == {("2.0", "2"), ("2", "NA")}


@pytest.mark.parametrize("rows", ["x\ta;b\ny\ta\n", "u1\tGood, Bad\nu2\tGood\n", "0,0\t0,1\n0,0\t1,0\n"])
def test_weak_evidence_splits_no_label(load, rows):
    assert arcs(load("from\tto\n" + rows)) == {tuple(row.split("\t")) for row in rows.splitlines()}


def test_a_heading_can_announce_lists(load):
    assert arcs(load('task,depends_on\nx,"a, b"\ny,a\n')) == {("x", "a"), ("x", "b"), ("y", "a")}
