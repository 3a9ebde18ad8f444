import io
import subprocess
import sys
from random import Random

import numpy as np
import pytest

from reachdiam import InputError, read
from reachdiam.formats.reading import Reading
from reachdiam.formats.streams import unpack
from reachdiam.formats.streams.source import Block
from reachdiam.formats.tables.rows import Dialect, sample_rows, scan
from tests.formats.arcs import arcs, notes


@pytest.mark.parametrize(
    "text",
    [
        "a b 1.5\nb c 2\n",
        "  a \t b   1.5 \n\n\tb c 2",
        "a\t\tb\t1.5\nb\tc\t\t2\n",
        "# top\na b 1.5 # why\n% middle\n  # indented\nb c 2\n",
        "a b 1,5\nb c 2\n",
        "a -> b 1.5\nb -> c 2\n",
        "a b {'color': 'red', 'weight': 1.5}\nb c {'weight': np.float64(2.0)}\n",
        "a|b|1.5\nb|c|2\n",
        "a, b, 1.5\nb, c, 2\n",
        "a,\tb,\t1.5\nb,\tc,\t2\n",
        'a , "b" , 1.5,\n,,,\n"b",c,"2",\n',
        "SOURCE;TARGET;WEIGHT\na;b;1,5\nb;c;2\n",
        "sep=;\nfrom;to;km\na;b;1,5\nb;c;2\n",
        "Flights,,\n,,\nkm,Destination,Origin\n1.5,b,a\n2,c,b\n",
        "Flights, by leg, in 2020\nsource,target,weight\na,b,1.5\nb,c,2\n",
        "Edges from A to B\nsource target weight\na b 1.5\nb c 2\n",
        "Source Node  Target Node  Weight\na b 1.5\nb c 2\n",
        ",source,target,weight\n0,a,b,1.5\n1,b,c,2\n",
        ",0,1,2\n0,a,b,1.5\n1,b,c,2\n",
        "#,source,target,weight\n1,a,b,1.5\n2,b,c,2\n",
        '"from" "to" "weight"\n"1" "a" "b" 1.5\n"2" "b" "c" 2\n',
        "# ToNodeId\tFromNodeId\tLength\nb\ta\t1.5\nc\tb\t2\n",
        "valid_from,valid_to,from_stop,to_stop,weight\n5,6,a,b,1.5\n6,7,b,c,2\n",
        "id,employee,manager,years\n1,a,b,1.5\n2,b,c,2\n",
        "source,target,weight\na,b,1.5\nsource,target,weight\nb,c,2\n",
        'source,target,weight,remark\na,b,1.5,"two\n# lines"\nb,c,2,5" disk\n',
    ],
)
def test_spellings_of_one_graph(load, text):
    assert arcs(load(text, weight=True)) == {("a", "b", 1.5), ("b", "c", 2)}
    assert arcs(load(text)) == {("a", "b"), ("b", "c")}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("007 7\nNA null\n", {("007", "7"), ("NA", "null")}),
        ("1 +1\n-0 0\n", {("1", "+1"), ("-0", "0")}),
        ("-5 9223372036854775807\n", {(-5, 2**63 - 1)}),
        ("1 99999999999999999999\n", {("1", "99999999999999999999")}),
        ("1\t2\n2 3\n", {(1, 2), (2, 3)}),
        ("1 2\t7\n2 3\t8\n", {(1, 2), (2, 3)}),
        ("from_id,to_id\n1,2\n", {(1, 2)}),
        ("Our graph\t\n\t\n1\t2\n", {(1, 2)}),
        ("source,target\nsource,a\nsource,target\n", {("source", "a"), ("source", "target")}),
        ("left right\n1 2\n", {(1, 2)}),
        ("Edges of my graph\n1 2\n", {(1, 2)}),
        ("u v\nv w\n", {("u", "v"), ("v", "w")}),
        ("u,v\na,b\n", {("a", "b")}),
        ("node1 node2\nnode3 node4\n", {("node1", "node2"), ("node3", "node4")}),
        ("source a\na target\nsource target\n", {("source", "a"), ("a", "target"), ("source", "target")}),
        ("New York\tLos Angeles\nRome\tNew York\n", {("New York", "Los Angeles"), ("Rome", "New York")}),
        ('"New York" "a,b"\n"a,b" c\n', {("New York", "a,b"), ("a,b", "c")}),
        ("Smith, J;Doe, A\n", {("Smith, J", "Doe, A")}),
        ("# tags\na #b\n#b c\n", {("a", "#b"), ("#b", "c")}),
        ('source,target\n"#a"," b "\n', {("#a", " b ")}),
        ("x^ y\n", {("x^", "y")}),
        ("graph theory\ntheory p\n", {("graph", "theory"), ("theory", "p")}),
        ("% bip unweighted\n1 1\n", {("L1", "R1"), ("R1", "L1")}),
        ("Source,Target,Type\na,b,Directed\nb,c,undirected\n", {("a", "b"), ("b", "c"), ("c", "b")}),
        ("", set()),
    ],
)
def test_labels(load, text, expected):
    assert arcs(load(text)) == expected


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        (["1.234,5", "2"], {}, [1234.5, 2]),
        (["1,234.5", "2,000"], {}, [1234.5, 2000]),
        (["1 234,5", "1,5e2"], {}, [1234.5, 150]),
        (["1,234,567", "8"], {}, [1234567, 8]),
        (["1,234", "0,5"], {}, [1.234, 0.5]),
        (["1,234", "5"], {"decimal": "."}, [1234, 5]),
        (["1,234", "5"], {"decimal": ","}, [1.234, 5]),
        (["1.234", "5"], {"decimal": ","}, [1234, 5]),
    ],
)
def test_numbers_as_people_write_them(load, cells, options, expected):
    text = "source\ttarget\tweight\n" + "".join(f"a\tb\t{cell}\n" for cell in cells)
    assert load(text, weight=True, **options).weights.tolist() == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("# c\n\n0 1\n2\n", {}, "line 4: an edge needs two fields"),
        ("a b NA\nc d 2\n", {"weight": True}, "line 1: .*'NA' is not a number"),
        ("a b\nNew York Boston\n", {}, "line 2: this row has 3 fields"),
        ("1 2\n2 3 4 5\n", {}, "line 2: .*--format adjlist"),
        ("source,target\nSmith, J,b\n", {}, "line 2: .*the header has 2"),
        ("a,b,1\nb,c,1,5\n", {"weight": True}, "line 2: this row has 4 fields"),
        ('a,"b\nb"\nb,"c\nc,d\n', {}, "line 3: the quote .* is not closed"),
        ("a b 1\nb c x\n", {"weight": True}, "line 2: edge 'b' -> 'c': the weight 'x' is not a number"),
        ("1 2 inf\n", {"weight": True}, "line 1: edge 1 -> 2: the weight is infinite"),
        ("1 2 99999999999999999999\n", {"weight": True}, "line 1: .*overflow"),
        ("1 2\n", {"weight": True}, "line 1: .*missing"),
        ('a,b,"1,234"\n', {"weight": True}, "line 1: .*ambiguous; pass --decimal"),
        ("a;b;0,5\nb;c;0.5\n", {"weight": True}, "line 2: .*--decimal"),
        ("from,to,km,fare\na,b,1,2\n", {"weight": True}, "'km', 'fare'; pass --weight NAME"),
        ("from,to,km\na,b,1\n", {"weight": "miles"}, "no column 'miles'; the columns are 'from', 'to', 'km'"),
        ("a,b\n", {"source": "origin"}, "no column 'origin'"),
        ("from,to,w,w\na,b,1,2\n", {"weight": "w"}, "several columns"),
        ("# Nodes: 3 Edges: 2\n1 2\n", {}, "promises 2 edges but there are 1"),
        ("a b\n", {"delimiter": "ab"}, "--delimiter takes"),
    ],
)
def test_errors(load, text, options, message):
    with pytest.raises(InputError, match=message):
        load(text, **options)


@pytest.mark.parametrize(
    ("text", "flag", "options", "settled"),
    [
        ("a b 3\n", "--weighted", {"weight": True}, {("a", "b", 3)}),
        ("boss,staff\na,b\n", "--header", {"header": True}, {("a", "b")}),
        ("x y\n1 2\n", "--no-header", {"header": False}, {("x", "y"), ("1", "2")}),
        ("3 2\n1 2\n2 3\n", "--header", {"header": True}, {(1, 2), (2, 3)}),
        ("1,2 3,4\n3,4 5,6\n", "--delimiter", {"delimiter": " "}, {("1,2", "3,4"), ("3,4", "5,6")}),
        ("a,b\n#c,a\n", "--comments", {"comments": ""}, {("a", "b"), ("#c", "a")}),
        ("a likes b\n", "--target", {"target": "3"}, {("a", "b")}),
        ("1 2\n2 3 4\n", "--format adjlist", {"format": "adjlist"}, {(1, 2), (2, 3), (2, 4)}),
        ("a;b;1,234\n", "--decimal", {"decimal": ".", "weight": True}, {("a", "b", 1234)}),
    ],
)
def test_a_guess_is_noted_with_the_flag_that_settles_it(load, text, flag, options, settled):
    assert flag in notes(load(text, weighted="decimal" in options))
    graph = load(text, **options)
    assert (arcs(graph), notes(graph)) == (settled, "")


def test_details(load):
    graph = load("Km;From;To\n1,5;é;b\n".encode("utf-16"), weight="km", reverse=True)
    assert arcs(graph) == {("b", "é", 1.5)}
    assert graph.origin.details == {
        "format": "edgelist",
        "encoding": "utf-16-le",
        "delimiter": "semicolon",
        "header": "Km, From, To",
        "columns": "From -> To",
        "weight": "column 'Km'",
        "decimal": "comma",
        "direction": "directed, reversed",
    }


def test_adjacency_lists(load):
    graph = load("# history\nc3 b2 a1 # merge\nb2 a1\na1\nlone\n", format="adjlist")
    assert (arcs(graph), graph.vertices) == ({("c3", "b2"), ("c3", "a1"), ("b2", "a1")}, 4)
    assert arcs(load("1: 2 3\n2: 3\n3:\n", "g.adjlist")) == {(1, 2), (1, 3), (2, 3)}
    assert arcs(load("1: 2, 3\n2: 3\n3:\n", "g.adjlist")) == {(1, 2), (1, 3), (2, 3)}
    assert arcs(load("a,b,c\nb,c,\nc,,\nd\n", format="adjlist")) == {("a", "b"), ("a", "c"), ("b", "c")}


@pytest.mark.parametrize("delimiter", [" \t", ",", "\t"])
def test_all_ways_of_splitting_agree(delimiter):
    random, dialect, reading = Random(delimiter), Dialect(delimiter), Reading(None, {})
    digits = ["1", "23", "0", "\n", "\n", *delimiter * 2]
    for _ in range(100):
        pieces = digits + random.choice(
            [[], ["#", "a", " ", "é"], ['"a"', '"7"'], [f'{delimiter}"#, "\n', '""', " ", "#"]]
        )
        block = Block(3, "".join([*random.choices(pieces, k=12), "\n"]).encode())
        rows = [(part.lines[at], part.row(at)) for part in scan([block], dialect, reading) for at in range(len(part))]
        assert rows == list(sample_rows(block, dialect)), block


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_block_boundaries_change_nothing(load, monkeypatch, ending):
    monkeypatch.setattr(unpack, "CHUNK", 301)
    body = [f"{at},{at * 2**22},{at}" for at in range(600)]
    lines = ["# long banner"] * 60 + ["from,to,km", *body, *(f'"é\n{at}",0,0.5' for at in range(99))]
    text = "\n".join([*lines, ""]).replace("\n", ending)
    expected = {(str(at), str(at * 2**22), at) for at in range(600)} | {(f"é\n{at}", "0", 0.5) for at in range(99)}
    for encoding in ("utf-8", "cp1252", "utf-16"):
        assert arcs(load(text.encode(encoding), weight=True)) == expected
    with pytest.raises(InputError, match=r"line 860: .*negative"):
        load(text + "1,2,-3", weight=True)


def test_sparse_ids_are_numbered_in_order():
    ids = np.random.default_rng(0).integers(-(2**62), 2**62, 5000)[np.arange(20000).reshape(-1, 2) * 7 % 5000]
    graph = read(io.StringIO("".join(f"{u} {v}\n" for u, v in ids.tolist())))
    assert graph.labels.tolist() == sorted(set(ids.ravel().tolist()))
    assert graph.labels[np.column_stack([graph.tails, graph.heads])].tolist() == ids.tolist()


def test_a_numeric_list_from_a_pipe_needs_no_heavy_import():
    code = "import reachdiam, sys; print(reachdiam.read('-', True), {'polars', 'numba', 'scipy'} & {*sys.modules})"
    text = "# ids\nfrom to w\n1 2 3\n2  1000000000000 4\n"
    done = subprocess.run([sys.executable, "-c", code], input=text, capture_output=True, text=True)
    assert done.stdout == "<Graph: 3 vertices, 2 edges, weighted> set()\n"
