import pytest

from reachdiam import InputError
from tests.formats.arcs import arcs, notes

PATH = {("a", "b"), ("b", "c")}


@pytest.mark.parametrize(
    ("name", "text", "vertices", "expected"),
    [
        ("g.sif", "a pd b c\nz\n\n", 4, {("a", "b"), ("a", "c")}),
        ("g.sif", "a x\tbinds to\tb y\t\t\nlone one\n", 3, {("a x", "b y")}),
        ("g.sif", "1 1 2\n2 -1 3\n", 3, {(1, 2), (2, 3)}),
        ("g.sif", "a pd b\t\nb pd c\n", 3, PATH),
        ("g.sif", "source\tinteraction\ttarget\na\tpd\tb\nb\tpd\tc\n", 3, PATH),
        ("g.sif", "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\na\tx\tb\nb\tx\tc\n", 3, PATH),
        ("g.sif", "a b\nb c\n", 3, PATH),
        ("g.sif", "a,b\nb,c\n", 3, PATH),
        ("g.txt", "z\na pd b\nb pd c d\n", 5, PATH | {("b", "d")}),
        ("g.txt", "a pp 1\nb pp 2\n", 3, {("a", "pp"), ("b", "pp")}),
    ],
)
def test_edges(load, name, text, vertices, expected):
    graph = load(text, name)
    assert (graph.vertices, arcs(graph)) == (vertices, expected)


def test_flags(load):
    assert arcs(load("a 1 b\nb 1 c\n", format="sif")) == PATH
    assert arcs(load("b x a\nc x b\n", "g.sif", source="3", target="1")) == PATH
    assert "--undirected" in notes(load("a pp b\n", "g.sif"))
    assert notes(load("a pp b\n", "g.sif", undirected=True)) == notes(load("a pd b\n", "g.sif")) == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a pp b\nb pp\n", "line 2: a SIF line"),
        ("a\tpp\tb\nb\tpp\t\n", "line 2: a SIF line"),
        ("a\tpp\tb\nb pp c\n", "line 2: .*use tabs throughout"),
        ("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tSOURCE\na\tx\tb\ty\n", "extended SIF"),
    ],
)
def test_errors(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text, "g.sif")
