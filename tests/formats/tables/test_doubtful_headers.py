"""A first row that could be either a header or an edge is never decided in silence."""

import pytest

from reachdiam import read


@pytest.mark.parametrize(
    ("text", "edges", "flag"),
    [
        ("src,dst\nsrc,lib\n", 2, "--header"),
        ("parent child\nchild x\n", 2, "--header"),
        ("u v\na b\n", 1, "--no-header"),
    ],
)
def test_a_note_names_the_flag(tmp_path, text, edges, flag):
    (tmp_path / "graph.txt").write_text(text)
    graph = read(tmp_path / "graph.txt")
    assert graph.edges == edges and any(f"pass {flag}" in note for note in graph.origin.notes)
