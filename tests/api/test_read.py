"""What `read` adds to the readers: warnings, and keeping the largest component."""

import warnings

import networkx as nx
import pytest

from reachdiam import InputError, InputWarning, diameter, read
from reachdiam.api.running import running
from tests.oracle import random_graph

pytestmark = pytest.mark.filterwarnings("error::reachdiam.InputWarning")


def test_a_doubt_warns_once_at_the_callers_line(tmp_path):
    (file := tmp_path / "g.csv").write_text("source,target\n")
    with pytest.warns(InputWarning, match=r"g\.csv: the file holds no edges") as caught:
        diameter(file)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="ignore"):
        graph = read(file)
    assert diameter(graph).value == 0


def test_a_certain_fact_is_no_warning(tmp_path):
    (file := tmp_path / "g.csv").write_text("source,target,km\na,b,2\n")
    assert "--weighted" in read(file).origin.notes[0]


def test_a_note_of_a_run_warns_at_the_callers_line():
    with pytest.warns(InputWarning, match="no guarantee") as caught, running(1) as run:
        run.notes.append("no guarantee")
    assert caught[0].filename == __file__


def test_keywords_that_come_too_late_warn(tmp_path):
    (file := tmp_path / "g.csv").write_text("source,target,km,minutes\na,b,2,7\n")
    graph = read(file, "km")
    for keywords in {"source": "x"}, {"header": False}, {"sheet": "one"}, {"weight": "minutes"}:
        with pytest.warns(InputWarning, match=f"{min(keywords)}=.* is ignored: the graph is already loaded"):
            assert diameter(graph, **keywords).value == 2
    assert diameter(graph, "KM", source=None, undirected=True, reverse=True, weighted=True).value == 2
    with pytest.warns(InputWarning, match="not a file"):
        read([(1, 2)], delimiter=";")
    with pytest.warns(InputWarning, match=r"source=1 is ignored: .* not a table"):
        diameter(nx.DiGraph([(1, 2)]), source=1)
    assert read([{"a": 1, "b": 2}], source="b", target="a").edges == 1


@pytest.mark.parametrize(
    ("kind", "parts"), [("weak", nx.weakly_connected_components), ("strong", nx.strongly_connected_components)]
)
def test_the_largest_component_agrees_with_networkx(kind, parts):
    for seed in range(40):
        graph = random_graph(seed)
        other = nx.MultiDiGraph(list(zip(graph.named(graph.tails), graph.named(graph.heads), strict=True)))
        other.add_nodes_from(graph.labels.tolist())
        most = max(map(len, parts(other)))
        largest = [part for part in parts(other) if len(part) == most]
        kept = read(graph, largest=kind)
        assert set(kept.labels.tolist()) in largest and len(kept.tails) == other.subgraph(kept.labels.tolist()).size()
        assert any("tie" in note for note in kept.origin.notes) == (len(largest) > 1)


def test_the_largest_component_comes_after_undirected():
    assert read([(1, 2), (2, 3), (8, 9), (9, 8)], largest="strong", undirected=True).labels.tolist() == [1, 2, 3]
    assert read([], largest="weak").vertices == 0
    with pytest.raises(InputError, match="weak, strong"):
        read([(1, 2)], largest=True)
