"""Files that could pass for a plain edge list, and edge lists that could pass for something else."""

import io
import json

import networkx as nx
import pandas as pd
import pytest

from reachdiam import InputError, read, shortcuts, verify
from tests.formats.arcs import arcs, notes

PATH = {("a", "b"), ("b", "c")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 First\n2 Second\n#\n1 2\n", "TGF"),
        ("# a\nb 1\nc 2\n# b\nc 3\n", "LGL"),
        ("#x\n# GMT Mon Jan 1\n# \na 1\nb {}\nb 0\n", "multiline"),
        ("graph TD\n  A --> B\n", "Mermaid"),
        ("foo v1\n└── bar\n", "tree"),
        ('<graph id="a">\n<node id="1"/>\n', "XML"),
        ("404: Not Found", "error message"),
        ("Hello, this is a note.\nBuy the milk, and the eggs.\n", "prose"),
        ("0 1 0 0\n0 0 1 0\n0 0 0 1\n", "not square"),
        ("a,b,c\nb,c,\nc,d,e\nd,,\n", "pass --format adjlist;"),
        ("task,dep1,dep2\na,b,c\nb,c,\nc,,\n", "pass --format adjlist --header"),
        (",a,b,c\na,0,1,0\nb,0,0,#REF!\nc,0,0,0\n", "not a number"),
        (",a,b,c,note\na,0,1,0,x y\nb,0,0,2,\nc,0,0,0,\n", "a row or column too many"),
        ("a binds b c\nc blocks d\nz\n", "--format sif"),
        ("(1, 2)\n(2, 3)\n", "tuples"),
        ("a: b\nb: c\n", "--format adjlist"),
        ("New York -> Boston\nBoston -> Salt Lake\n", "quote such labels"),
        ("9 30\n" + "1 9\n" * 30, "may count 9 vertices and 30 edges; pass --header"),
        ("9 300\n" + "1 9 5\n" * 250, "truncated"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_edges_that_resemble_a_matrix(load):
    graph = load("0 1 2\n1 0 2\n1 2 0\n")
    assert graph.edges == 3
    assert "not as a matrix" in notes(graph)
    assert load("0 1 0\n0 0 1\n0 0 0\n", source="1", target="2").edges == 3
    assert load("1 2 1 9\n2 3 1 9\n3 4 1 9\n4 5 1 9\n").edges == 4


@pytest.mark.parametrize(
    "text",
    [
        "task,depends_on\na,b\nb,c\n",
        "Module Imports\na b\nb c\n",
        "V1,V2\na,b\nb,c\n",
        "0,1\na,b\nb,c\n",
        "edge_id,x,y\n1,a,b\n2,b,c\n",
        "0,a,b\n1,b,c\n",
        "a likes b\nb likes c\n",
        "b <- a\nc <- b\n",
        "| from | to |\n|---|:---:|\n| a | b |\n| b | c |\n",
        "src  dst\n---  ---\na    b\nb    c\n",
        "#x\n# GMT Mon Jan 1\n# \na b\nb c\nc\n",
        json.dumps({"a": ["b"], "b": ["c"]}),
    ],
)
def test_spellings_of_a_path(load, text):
    assert arcs(load(text)) == PATH


@pytest.mark.parametrize(
    "text",
    [
        "user task\ntask a\n",
        "user task\nteam project\n",
        "user task 1\na b 2\n",
        "V1 V2\nV3 V4\n",
        "0 1\n2 x\n",
        "C: D:\nD: E:\n",
        "3 3\n3 2\n3 1\n2 1\n",
    ],
)
def test_edges_that_resemble_something_else(load, text):
    assert load(text).edges == text.count("\n")


def test_two_way_arrows(load):
    assert arcs(load("a -- b\nb -> c\n")) == PATH | {("b", "a")}


@pytest.mark.parametrize("text", ["4 2\n1 2 5\n2 3 5\n", "4 4 2\n1 2\n2 3\n", "4\n2\n1 2\n2 3\n"])
def test_counts_above_the_edges(load, text):
    graph = load(text)
    assert (arcs(graph), graph.vertices) == ({(1, 2), (2, 3)}, 4)
    assert "--no-header" in notes(graph)


def test_tables_that_libraries_write(load):
    expected = {("a", "b", 1.5), ("b", "c", 2)}
    table = pd.DataFrame(sorted(expected), columns=["source", "target", "weight"])
    graph = nx.from_pandas_edgelist(table, edge_attr=True, create_using=nx.DiGraph)
    nx.set_edge_attributes(graph, "red", "colour")
    texts = [table.to_json(orient=way) for way in ("columns", "index", "split", "table", "records", "values")]
    texts += ["\n".join(nx.generate_edgelist(graph, delimiter)) for delimiter in ",\t"]
    for text in [*texts, table.to_csv(header=False), json.dumps(nx.to_dict_of_dicts(graph))]:
        assert arcs(read(io.StringIO(text), weight=True)) == expected, text


@pytest.mark.parametrize("label", ["\ufeffa", "*Vertices 2", "└─ a", "a:", "(a", "---"])
def test_our_own_tables_are_never_taken_for_another_format(tmp_path, label):
    graph = read([(label, "b"), ("b", "c"), ("c", "d"), ("d", "e")])
    (file := tmp_path / "added.csv").touch()
    shortcuts(graph, file)
    assert label in read(file).labels.tolist()
    assert verify(graph, file, hops=4)
