"""Gathering batches of edges: numbering, weights, and what it takes to do so."""

import subprocess
import sys
import tracemalloc
from random import Random

import numpy as np
import pytest

from reachdiam import InputError
from reachdiam.core import memory
from reachdiam.formats.reading import Reading
from reachdiam.formats.streams import unpack
from reachdiam.formats.tables.cells import as_text, from_texts, where
from reachdiam.formats.tables.edges import Edges


def test_batches_of_integers_among_text_are_text_in_order_of_appearance():
    random = Random(0)
    kinds = [["1", "2", "30"], ["-4", "2", str(2**40)], ["1", "007", "é", "a long label"]]
    for _ in range(50):
        edges, vertices, sources, targets = Edges(Reading(None, {})), ["lone", "2"], [], []
        edges.vertices.extend(from_texts(vertices))
        for _ in range(4):
            batch = [random.choices(random.choice(kinds), k=3) for _ in "uv"]
            edges.add(from_texts(batch[0]), as_text(from_texts(batch[1])), None, np.arange(3))
            sources, targets = sources + batch[0], targets + batch[1]
        graph = edges.graph()
        assert graph.labels.tolist() == list(dict.fromkeys(vertices + sources + targets))
        assert (graph.named(graph.tails), graph.named(graph.heads)) == (tuple(sources), tuple(targets))


def test_only_a_row_without_an_end_may_lack_its_weight():
    edges, lines = Edges(Reading(True, {})), np.array([4, 5])
    edges.add(from_texts(["1", "2"]), from_texts(["2", "NULL"]), from_texts(["0.5", "NULL"]), lines)
    assert (edges.excused.line, edges.graph().weights.tolist()) == (5, [0.5, 0])
    with pytest.raises(InputError, match="line 5: edge 2 -> 3: the weight is missing"):
        Edges(Reading(True, {})).add(from_texts(["1", "2"]), from_texts(["NA", "3"]), from_texts(["", ""]), lines)


def test_a_test_of_cells_sees_their_text():
    for cells in (np.array([1, -1, 1]), from_texts(["", "-1", "é"]), as_text(from_texts(["", "-1", "é"]))):
        assert where(cells, lambda text: text == "-1").tolist() == [False, True, False]


def test_numbering_integer_edges_copies_none():
    ids = np.arange(10_000) * 3
    for batches in (1, 100):  # The first round loads the kernels.
        edges = Edges(Reading(None, {}))
        for _ in range(batches):
            edges.add(ids, ids, None, ids)
        tracemalloc.start()
        try:
            count, (_, peak) = edges.graph().edges, tracemalloc.get_traced_memory()
        finally:
            tracemalloc.stop()
    assert peak < count


def test_edges_stop_when_memory_runs_out_and_text_that_is_not_kept_costs_none(load, monkeypatch):
    monkeypatch.setattr(memory, "_ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "free_memory", lambda: 10**6)
    monkeypatch.setattr(unpack, "CHUNK", 1 << 15)
    monkeypatch.setattr("reachdiam.formats.tables.edges._CHECK_EVERY", 1000)
    assert load("1000 2000\n" * 200_000).edges == 200_000
    with pytest.raises(InputError, match=r"a graph of 25\d,\d+ edges or more will not fit in memory"):
        load("1000 2000\n" * 300_000)


def test_plain_tables_import_nothing_heavy():
    code = """if True:
        import io, sys, zlib, reachdiam
        packed = zlib.compress(b"# ids\\n1\\t2\\t1e-3\\n2\\t-3\\t4\\n", wbits=31)
        for text in (b'from,to,km\\r\\na,"b c",0.5\\r\\n', packed):
            print(reachdiam.read(io.BytesIO(text), True).weights.tolist())
        print({"polars", "psutil"} & {*sys.modules})
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout == "[0.5]\n[0.001, 4.0]\nset()\n", done.stderr
