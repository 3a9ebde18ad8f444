import pytest

from tests.formats.arcs import arcs

PATH = {(0, 1), (1, 2)}
TRIANGLE = {(u, v) for u in range(3) for v in range(3) if u != v}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0 1\n1 2\n2\n", PATH),
        ("0: 1\n1: 2.0\n", PATH),
        ("0 1\n1 2\n", PATH),
        ("0 1\n1 0\n", {(0, 1), (1, 0)}),
        ("0 1 2\n1 0 2\n2 0 1\n", TRIANGLE),
        ("0 1 2\n1 2 0\n2 0 1\n", TRIANGLE),
        ("0 1 2\n1 2 3\n2 3 4\n", {(u, u + step) for u in range(3) for step in (1, 2)}),
        ("0 1 2 3\n1 0 2 3\n2 0 1 3\n3 0 1 2\n", {(u, v) for u in range(4) for v in range(4) if u != v}),
    ],
)
def test_lists(load, text, expected):
    assert arcs(load(text, "g.adj")) == expected


@pytest.mark.parametrize(
    "text",
    [
        "0 1 0\n0 0 1\n0 0 0\n",
        "0 5 0\n0 0 7\n0 0 0\n",
        "# a comment\n0.0,2.5,0.0\n0.0,0.0,1.0\n0.0,0.0,0.0\n",
        "\t0\t1\t2\n0\t0\t1\t0\n1\t0\t0\t1\n2\t0\t0\t0\n",
    ],
)
def test_a_matrix_under_the_extension_is_a_matrix(load, text):
    graph = load(text, "g.adj")
    assert (graph.origin.details["format"], graph.vertices, graph.edges) == ("matrix", 3, 2)
