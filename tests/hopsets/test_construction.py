import math
from types import SimpleNamespace

import polars as pl
import pytest

import reachdiam
from reachdiam import Graph, InputError
from reachdiam.core import memory
from reachdiam.hopsets import room, two_hops
from reachdiam.methods.treewidth.decomposition import decompose
from reachdiam.methods.treewidth.recursion import Recursion
from reachdiam.run import Run
from tests.narrow import any_graph, faults, partial_k_tree
from tests.oracle import adjacency, all_distances, close

PATH = [(v, v + 1) for v in range(200)]


def size_bound(added):
    return 2 * added.vertices * added.largest_bag * math.log2(added.vertices)


def test_hopsets_are_exact_with_two_hops(monkeypatch):
    monkeypatch.setattr(two_hops, "_BATCH", 50)
    for graph in map(any_graph, range(0, 200, 3)):
        added, truth, arcs = reachdiam.hopset(graph), all_distances(graph), adjacency(graph)
        assert not faults(graph, added, 2, hopset=True)
        assert all(u != v and w == close(truth[u][v]) and arcs[u].get(v) != w for u, v, w in added)
        assert len({edge[:2] for edge in added}) == len(added) <= size_bound(added)


def test_shortcuts_by_separators_have_two_hops():
    for graph in map(any_graph, range(0, 200, 3)):
        added, arcs = reachdiam.shortcuts(graph), adjacency(graph)
        assert not faults(graph, added, 2)
        assert all(u != v and v not in arcs[u] for u, v in added)
        assert len(set(added)) == len(added) <= size_bound(added)


def test_one_hub_shortcuts_a_strong_component():
    assert len(reachdiam.shortcuts([*PATH, (200, 0)])) == 2 * 199


def test_pivots_report_the_hopbound_that_they_reach():
    for seed in range(60):
        graph = any_graph(seed)
        added = reachdiam.shortcuts(graph, method="pivots", seed=seed)
        assert not faults(graph, added, added.hopbound)
        assert added.hopbound == 0 or faults(graph, added, added.hopbound - 1)
        assert list(added) == list(reachdiam.shortcuts(graph, method="pivots", seed=seed))


def test_at_the_papers_rate_every_vertex_of_a_small_dag_is_a_pivot():
    added = reachdiam.shortcuts(PATH, method="pivots", pivot_rate="paper")
    assert (set(added), added.hopbound) == ({(u, v) for u in range(201) for v in range(u + 2, 201)}, 1)
    few, many = (len(reachdiam.shortcuts(PATH, method="pivots", pivot_rate=rate, seed=1)) for rate in (1, 10))
    assert 2 * few < many < len(added)


def test_the_edges_convert_to_data_frames():
    added = reachdiam.hopset(PATH[:5])
    assert added.to_polars().rows() == list(added.to_pandas().itertuples(index=False, name=None)) == list(added)


def test_the_edges_do_not_depend_on_threads():
    graph = partial_k_tree(4, n=4000, k=3)
    assert list(reachdiam.hopset(graph, threads=1)) == list(reachdiam.hopset(graph, threads=5))


@pytest.mark.parametrize("name", ["out.csv", "out.parquet"])
def test_a_file_has_the_same_edges_in_the_users_labels(tmp_path, name):
    edges = [(f"v {u}", f"v {v}", 0.1 * (u % 5)) for u, v in PATH]
    kept, written = (
        reachdiam.hopset(edges, weight=True),
        reachdiam.hopset(edges, tmp_path / name, weight=True),
    )
    table = (pl.read_csv if name == "out.csv" else pl.read_parquet)(written.output)
    assert table.equals(pl.DataFrame(kept.columns()))
    assert table.columns == ["source", "target", "weight"]
    assert len(table) == written.size == kept.size
    with pytest.raises(InputError, match="not kept"):
        list(written)


@pytest.mark.parametrize("vertices", [[], ["a"]])
def test_nothing_to_add_gives_a_header(tmp_path, vertices):
    graph, out = Graph.from_edges([], [], vertices=vertices), tmp_path / "out.csv"
    assert reachdiam.hopset(graph, out).size == 0
    assert out.read_text() == "source,target,weight\n"
    for method in "separators", "pivots":
        assert reachdiam.shortcuts(graph, out, method=method).size == 0
        assert out.read_text() == "source,target\n"


@pytest.mark.parametrize("method", ["separators", "pivots"])
def test_a_set_too_large_is_refused_and_nothing_is_written(tmp_path, monkeypatch, method):
    monkeypatch.setattr(room.shutil, "disk_usage", lambda path: SimpleNamespace(free=500))
    with pytest.raises(InputError, match="will not fit on the disk: there are at least"):
        reachdiam.shortcuts(PATH, tmp_path / "out.csv", method=method)
    assert not list(tmp_path.iterdir())
    monkeypatch.setattr(room, "free_memory", lambda: 500)
    with pytest.raises(InputError, match="will not fit in memory"):
        reachdiam.shortcuts(PATH, method=method)


def test_a_set_that_fits_is_not_refused_for_its_bound(monkeypatch):
    size = reachdiam.hopset(PATH).size
    monkeypatch.setattr(room, "free_memory", lambda: size * room._HELD)
    assert reachdiam.hopset(PATH).size == size


def test_the_bound_that_spares_the_counting_is_never_too_low():
    for graph in reachdiam.read(PATH, undirected=True), *map(any_graph, range(20)):
        recursion = Recursion(graph, decompose(graph, Run(1)), Run(1))
        assert len(reachdiam.hopset(graph)) <= two_hops.most_edges(recursion)


def test_the_room_on_the_disk_is_close_to_the_size_of_the_file(tmp_path):
    graph = Graph.from_edges(range(200), range(1, 201), [10**12] * 200)
    added = reachdiam.hopset(graph, out := tmp_path / "out.csv")
    assert 0.9 < added.size * room.room_for(graph, str(out), True).edge / out.stat().st_size < 1.2


def test_a_graph_too_wide_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "_ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "free_memory", lambda: 100)
    with pytest.raises(InputError, match=r"too wide, with a bag of 2 vertices.*--method pivots"):
        reachdiam.hopset(PATH)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "magic"}, "choose from separators, pivots"),
        ({"method": "pivots", "decomposition": "x.td"}, "no tree decomposition"),
        ({"pivot_rate": 2}, "draws no pivots"),
        ({"method": "pivots", "pivot_rate": 0}, "pivot rate must be"),
        ({"seed": -1}, "seed"),
        ({"output": 3}, "must be a path"),
        ({"output": "no/such/folder.csv"}, "cannot write"),
    ],
)
def test_bad_arguments(settings, message):
    with pytest.raises(InputError, match=message):
        reachdiam.shortcuts(PATH, **settings)


@pytest.mark.parametrize("name", ["cfg-sdcc-largest", "commits-cargo"])
def test_real_hopsets_are_small_and_pass(shared, name):
    graph = reachdiam.read(shared / f"graphs/{name}.tsv.gz")
    added = reachdiam.hopset(graph)
    assert added.size <= size_bound(added)
    assert reachdiam.verify(graph, added, 2, hopset=True)
