"""Tables that are laid out otherwise than one plain edge a row."""

import io
from itertools import pairwise

import numpy as np
import pandas as pd
import polars as pl
import pytest

from reachdiam import InputError, read
from tests.formats.arcs import arcs, notes

PATH = {("a", "b"), ("b", "c d")}
TABLE = {"boss": ["a", "b"], "staff": ["b", "c d"]}


@pytest.mark.parametrize(
    "text",
    [
        " boss | staff \n------+-------\n a    | b\n b    | c d\n(2 rows)\n\n",
        "db=# select * from t;\n boss | staff \n------+-------\n a    | b\n b    | c d\n(2 rows)\n\nTime: 0.4 ms\n",
        "+------+-------+\n| boss | staff |\n+------+-------+\n| a    | b     |\n| b    | c d   |\n+------+-------+\n"
        "2 rows in set (0.00 sec)\n",
        "+---+-----+\n| a | b   |\n| b | c d |\n+---+-----+\n",
        "+------+-----+\n| boss | x   |\n+======+=====+\n| a    | b   |\n+------+-----+\n"
        "| b    | c d |\n+------+-----+\n",
        "┌──────┬───────┐\n│ boss │ staff │\n├──────┼───────┤\n│ a    │ b     │\n│ b    │ c d   │\n└──────┴───────┘\n",
        "boss  staff\n----  -----\na     b\nb     c d\n\n(2 rows affected)\n",
        "\nBOSS  STAFF\n----- -----\na     b\nb     c d\n\n2 rows selected.\n",
        "boss,staff\n----,-----\na,b\nb,c d\n\n(2 rows affected)\n",
        "boss|staff\n:--|--:\na|b\nb|c d\n",
        "from|to\na|b\nb|c d\n(2 rows)\n",
        str(pl.DataFrame(TABLE)),
        '"","ego","x"\n"3","a","b"\n"7","b","c d"\n',
        '"from" "to"\n"3" "a" "b"\n"7" "b" "c d"\n',
        "from\tto\n1\ta\tb\n2\tb\tc d\n",
        '"from" "to"\n"e1" "a" "b"\n"e2" "b" "c d"\n',
        "s,p,o\na,likes,b\nb,knows,c d\n",
        "Employee,Department,Reports To\na,x,b\nb,y,c d\n",
        "n.name,m.name\na,b\nb,c d\n",
        "name,name\na,b\nb,c d\n",
        "x,y,type\na,b,KNOWS\nb,c d,KNOWS\n",
        ":END_ID,:START_ID,:TYPE\nb,a,K\nc d,b,K\n",
    ],
)
def test_exports_of_one_path(load, text):
    assert arcs(load(text)) == PATH


def test_a_table_that_was_cut_for_the_screen(load):
    with pytest.raises(InputError, match=r"line 6: .*truncated"):
        load("+---+---+\n|src|dst|\n+---+---+\n|  1|  2|\n+---+---+\nonly showing top 1 row\n")


def test_row_names_are_told_from_an_unnamed_weight(load):
    assert arcs(load("from to weight\n1 5 6 2\n2 6 7 3\n", weight=True)) == {(5, 6, 2), (6, 7, 3)}
    with pytest.raises(InputError, match="the header has 2"):
        load("from to\n1 2 50\n2 3 60\n")


def test_neo4j_lists_its_nodes_above_its_edges(load):
    nodes = "".join(f"{at},:Stop,,,\n" for at in range(250))
    graph = load(f"_id,_labels,_start,_end,_type\n{nodes},,0,1,NEXT\n")
    assert (arcs(graph), graph.vertices, notes(graph)) == ({(0, 1)}, 250, "")


@pytest.mark.parametrize(
    ("name", "one_way", "two_way"),
    [
        ("Type", "Orienté", "Non orienté"),
        ("Typ", "Gerichtet", "Ungerichtet"),
        ("direction", "forward", "both"),
        ("directed", "TRUE", "FALSE"),
        ("is_bidirectional", "0", "1"),
    ],
)
def test_a_column_of_directions(load, name, one_way, two_way):
    text = f"from,to,{name}\na,b,{one_way}\nb,c,{two_way}\n"
    for graph in (load(text), read(pd.read_csv(io.StringIO(text)))):
        assert (arcs(graph), notes(graph)) == ({("a", "b"), ("b", "c"), ("c", "b")}, "")


def test_an_unknown_direction_is_noted(load):
    assert "'reverse' is not understood" in notes(load("from,to,direction\na,b,reverse\n"))


@pytest.mark.parametrize("size", [3, 4, 199, 200, 250])
@pytest.mark.parametrize("header", [False, True])
@pytest.mark.parametrize("index", [False, True])
def test_an_adjacency_matrix(load, size, header, index):
    names = [f"n{at}" for at in range(size)]
    text = pd.DataFrame(np.eye(size, k=1) * 2.5, names, names).to_csv(header=header, index=index)
    labels = names if header or index else range(size)
    for options in ({}, {"format": "matrix"}):
        assert arcs(load(text, weight=True, **options)) == {(u, v, 2.5) for u, v in pairwise(labels)}


@pytest.mark.parametrize(
    "text",
    [
        '"a" "b" "c"\n"a" 0 1 0\n"b" 0 0 1\n"c" 0 0 0\n',
        ",c,b,a\na,0,1,0\nb,1,0,0\nc,0,0,0\n",
        "Who reports to whom,,,\n,,,\nfrom/to,a,b,c\na,,x,\nb,,,x\nc,,,\n",
        "a;b;c;\n-;2,5;inf;\nNA;0,0;7;\n0;0;0;\n",
        ",V1,V2,V3\na,FALSE,TRUE,FALSE\nb,FALSE,FALSE,TRUE\nc,FALSE,FALSE,FALSE\n",
    ],
)
def test_spellings_of_a_matrix(load, text):
    graph = load(text)
    assert (arcs(graph), graph.vertices) == ({("a", "b"), ("b", "c")}, 3)


def test_a_matrix_that_needs_the_flag(load):
    assert arcs(load("1 2\n0 3\n", format="matrix")) == {(0, 0), (0, 1), (1, 1)}
    visits = ",x,y,z\nann,1,0,1\nbo,0,1,0\n"
    with pytest.raises(InputError, match="--format matrix"):
        load(visits)
    assert arcs(load(visits, format="matrix")) == {("ann", "x"), ("ann", "z"), ("bo", "y")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 1 0\n0 0 1\n", "2 rows of 3 entries"),
        ("0 1 0\n0 0\n0 0 0\n", "line 2: .*has 2 entries, not 3"),
        ("0 1 0\n0 0 -1\n0 0 0\n", "line 2: entry 3 .*negative"),
        ("0 1 0\n0 0 q\n0 0 0\n", "line 2: .*'q' is not a number"),
        (",a,a\na,0,1\na,0,0\n", "a label of their own"),
    ],
)
def test_faults_of_a_matrix(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text, format="matrix", weight=True)


def test_edges_by_column(load):
    table = pd.DataFrame([range(7), range(1, 8)])
    texts = [table.to_csv(), table.to_csv(index=False), table.astype(float).to_csv(header=False, index=False)]
    for text in [*texts, table.set_axis(["source", "target"]).to_csv(header=False)]:
        assert arcs(load(text)) == {(at, at + 1) for at in range(7)}, text


def test_a_matrix_below_its_size(load):
    assert arcs(load("3\n0 1 0\n0 0 1\n0 0 0\n")) == {(0, 1), (1, 2)}


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("0,1,1,2\n1,0,2,1\n", "sources above the targets"),
        (",a,b,Total\na,0,1,1\nb,0,0,0\nTotal,0,1,1\n", "'Total' was read as a vertex"),
        ("id,parent\n1,-1\n2,1\n", "'-1' was read as a vertex"),
        ("child,father,mother\na,b,c\nb,d,e\nc,f,g\n", "--target mother"),
    ],
)
def test_another_reading_is_noted(load, text, doubt):
    assert doubt in notes(load(text))


def test_a_line_of_very_many_fields(load):
    with pytest.raises(InputError, match="line 1: this row has 50,000 fields"):
        load("a " * 50_000)


def test_labels_with_blanks_before_attributes(load):
    with pytest.raises(InputError, match=r"line 2: .*quote"):
        load("Rome Oslo {}\nOslo New York {}\n")


def test_konect(load):
    two_sides = load("% bip unweighted\n% 2 3 2\n1 1\n3 1\n")
    assert two_sides.labels.tolist() == ["L1", "L2", "L3", "R1", "R2"]
    assert arcs(two_sides) == {("L1", "R1"), ("L3", "R1"), ("R1", "L1"), ("R1", "L3")}
    events = "1 3 -1 13\n1 2 +1 10\n1 3 +1 12\n3 2 +1 1\n2 3 -1 2\n4 1 -1 1\n4 1 +1 2\n"
    assert arcs(load("% asym dynamic\n" + events)) == {(1, 2), (3, 2), (4, 1)}
    assert arcs(load("% sym dynamic\n" + events)) == {(1, 2), (2, 1), (4, 1), (1, 4)}
    with pytest.raises(InputError, match="no weights"):
        load("% asym dynamic\n" + events, weight=True)
    assert notes(load("% asym positive\n1 2 3 1700000000\n")) == ""
    assert arcs(load("% asym positive\n1 2 1 0\n2 1 1 0\n1 3 1 0\n3 1 1 0\n")) == {(1, 2), (2, 1), (1, 3), (3, 1)}
