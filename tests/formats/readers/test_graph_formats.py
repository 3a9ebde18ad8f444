"""What each format can say beyond a plain list of edges, and how each can be wrong."""

import io
import sys

import pytest
import xlsxwriter

from reachdiam import InputError
from tests.formats.arcs import arcs, notes

MTX = "%%MatrixMarket matrix "
YED = """<graphml xmlns:y="y"><key id="d" for="edge" attr.name="weight"><default>4</default></key>
<graph edgedefault="directed">
<node id="n0"><data key="g"><y:ShapeNode><y:NodeLabel>A<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
<node id="n1"><data key="g"><y:NodeLabel>B</y:NodeLabel></data><graph edgedefault="undirected">
  <node id="n1::n0"><data key="g"><y:NodeLabel>C</y:NodeLabel></data></node>
  <edge source="n1::n0" target="n0"><data key="d"> 2 </data></edge></graph></node>
<edge source="n0" target="n1"/><edge source="n1" target="n1::n0" directed="false"/></graph></graphml>"""
GEXF = """<gexf><graph defaultedgetype="directed"><nodes><node id="0" label="A"/><node id="1" label="B"/>
<node id="2" label="C"/></nodes><edges><edge source="0" target="1"/>
<edge source="1" target="2" type="mutual" weight="3"/></edges></graph></gexf>"""


def short(graph):
    return " ".join(sorted("".join(map(str, arc)) for arc in arcs(graph)))


@pytest.mark.parametrize(
    ("text", "vertices", "expected"),
    [
        (MTX + "coordinate pattern symmetric\n4 4 2\n2 1\n3 3\n", 4, "12 21 33"),
        (MTX + "coordinate complex hermitian\n2 2 1\n2 1 0.5 -1\n", 2, "12 21"),
        (MTX + "array real skew-symmetric\n3 3\n0\n-2\n0\n", 3, "13 31"),
        ("c PACE\np tw 4 2\n1 2\nc between\n2 3\n", 4, "12 21 23 32"),
        ("p max 2 1\nn 1 s\nn 2 t\na\t1\t2\t5\n", 2, "12"),
        ("p sp 2 0\n", 2, ""),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n", 3, "12"),
        ('title\n*vertices 3\n1 "a b"\n2 c\n*arcslist\n1 2 3\n*edgeslist\n2 3\n', 3, "3c a b3 a bc c3"),
        ('*Vertices 2\n1 "x"\n2 "x"\n*Arcs :1 "likes"\n1 2 c Blue\n*Partition p\n*Vertices 2\n', 2, "12"),
        ("*Vertices 3 1\n*Matrix\n0 1\n", 3, "13 31"),
        ("digraph { a -> {b c} -> d; e }", 5, "ab ac bd cd"),
        ('digraph { a:p:n -> b:"q"; "a" -> <c>; a, b -> "d" + "e" }', 4, "ab ac ade bde"),
        ("digraph { subgraph s {a {b}} subgraph s {c} x -> subgraph s {} }", 4, "xa xb xc"),
        ('# 1 "cpp"\n/* -> */ STRICT Graph "G" { node [label=<<b>x</b>>] k=v; 1--2 // 2--3\n}', 2, "12 21"),
        ('digraph { "a\\\nb" -> "#\\"" -> "edge" -> -1.5 }', 4, '#"edge ab#" edge-1.5'),
        (
            'Creator "x"\ngraph [ edge [ source 1 target 2 ] node [ id 1 g [ id 9 ] ] node [ id 2 ] ]',
            2,
            "12 21",
        ),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}', 2, "ba"),
        ('{"nodes": [{"id": 1}, {"id": 0}], "edges": [{"from": 1, "to": 0}], "directed": true}', 2, "10"),
        ('{"elements": {"edges": [{"data": {"source": "a", "target": "b"}}]}}', 2, "ab"),
        ('{"graph": {"directed": false, "nodes": {"a": {}, "b": {}}, "edges": [["a", "b"]]}}', 2, "ab ba"),
        ('{"src": 1, "dst": 2}\n{"src": 2, "dst": 3}\n', 3, "12 23"),
    ],
)
def test_edges(load, text, vertices, expected):
    graph = load(text)
    assert (graph.vertices, short(graph)) == (vertices, expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (MTX + "coordinate integer general\n2 2 1\n1 2 0\n", "120"),
        (MTX + "array integer general\n2 2\n0\n5\n7\n0\n", "127 215"),
        (MTX + "array integer symmetric\n3 3\n0\n0\n4\n6\n0\n0\n", "134 226 314"),
        ("*Vertices 3\n*Arcs\n1 2 5 c Red\n*Edges\n2 3\n", "125 231 321"),
        ("*Vertices 2\n*Matrix\n0 3\n0 0\n", "123"),
        (YED, "AB4 AC2 BC4 CA2 CB4"),
        (GEXF, "AB1 BC3 CB3"),
        ("digraph { edge [len=2]; a -> b; { edge [len=3]; b -> c } c -> d [penwidth=9] }", "ab2 bc3 cd2"),
        ("strict digraph { a -> b [weight=1]; a -> b [weight=5] }", "ab5"),
        ("[[1, 2, 9007199254740993]]", "129007199254740993"),
    ],
)
def test_weights(load, text, expected):
    assert short(load(text, weight=True)) == expected
    assert "--weighted" in notes(load(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MTX + "coordinate real general\n2 3 0\n", "line 2: .*square"),
        (MTX + "coordinate real general\n2 2 1\n0 1 1\n", "line 3: .*from 1 to 2"),
        (MTX + "coordinate real general\n2 2 1\n1 2 1\n2 1 1\n", "promises 1 edges but there are 2"),
        (MTX + "coordinate pattern general\n2 2 1\n1 2\n", "weights are missing"),
        (MTX + "coordinate real skew-symmetric\n2 2 1\n2 1 1\n", "negative"),
        ("p sp 1000000000000 1\na 1 2 1\n", "line 1: .*too large"),
        ("*Vertices 1000000000000\n", "line 1: .*too large"),
        ("s td 1 1 1\nb 1 1\n", "tree decomposition"),
        ("*Vertices 2\n*Arcs\n1 3\n", "line 3: '3' is not a vertex"),
        ("*Vertices 2\n1 a\n", "truncated"),
        ("digraph {\na -- b }", "line 2: .*written ->"),
        ('digraph {\n\na -> "b }', "line 3: .*never closed"),
        ("digraph { a -> b [cost=1]\nb -> c }", "line 2: edge 'b' -> 'c': the weight is missing"),
        ("digraph {" + "{" * 999, "nesting"),
        ("graph [" + "a [" * 999, "nesting"),
        ("<graphml>" + "<a>" * 999, "nesting"),
        ('{"links":' + "[" * 99999, "nesting"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: two vertices have the id '1'"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: .*'2' is not among"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities are not expanded"),
        ('<!DOCTYPE g [<!ENTITY a SYSTEM "other.xml">]><graphml>&a;</graphml>', "entities are not expanded"),
        ("<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2: a <hyperedge>"),
        ('<graphml><graph>\n<edge source="a"/></graph></graphml>', "line 2: this <edge> has no target"),
        ('{"links": [{"source": 1}]}', "edge 1 has no source or no target"),
        ('{"links": [{"source": 1, "target": 2, "weight": NaN}]}', "edge 1 -> 2: .*NaN"),
        ('{"name": "a", "version": [2, 3]}', "expected a node-link graph"),
        ("<!DOCTYPE html><p>Not found", "HTML page"),
    ],
    ids=lambda value: value[:30],
)
def test_errors(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text, weight=True)


def workbook(**sheets):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 1, row)
    return file.getvalue()


def test_a_workbook_with_a_title_and_other_sheets(load):
    routes = [[], ["Routes"], [], ["From", "To", "km"], [1, "007", 1e-12], [], [7, 1, 2], [7, 1, -1]]
    data = workbook(Empty=[], Stops=[["id", "name"], [1, "x"]], Routes=routes[:-1])
    assert arcs(load(data, weight=True)) == {("1", "007", 1e-12), ("7", "1", 2)}
    assert arcs(load(data, sheet="stops", header=True)) == {("1", "x")}
    with pytest.raises(InputError, match=r"row 8: .*negative"):
        load(workbook(Routes=routes), weight=True)
    with pytest.raises(InputError, match="'A', 'B'; pass --sheet"):
        load(workbook(A=routes, B=routes))


def test_a_missing_extra_is_named(load, monkeypatch):
    monkeypatch.setitem(sys.modules, "fastexcel", None)
    with pytest.raises(InputError, match=r"reachdiam\[excel\]"):
        load(workbook(A=[[1, 2]]))
