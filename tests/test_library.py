"""The graph, the result and the run, as a caller meets them."""

import math
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import FrozenInstanceError

import numpy as np
import pytest

import reachdiam
from reachdiam import Graph, InputError, Interrupted, diameter
from reachdiam.run import Run
from tests.oracle import random_graph


@pytest.mark.parametrize(
    "labels",
    [
        [0, 10**12, -5],
        [7, "7", "007"],
        [2**70, 1, 2],
        [(0, 1), (1, 1), (1, 2)],
        [1000, 1002, 1001],
        [-3, -1, -2],
    ],
)
def test_labels_come_back_as_given(labels):
    path = diameter(Graph.from_edges(labels[:-1], labels[1:])).path
    assert [(type(label), label) for label in path] == [(type(label), label) for label in labels]


@pytest.mark.parametrize(
    ("weight", "cause"),
    [(-1, "negative"), (math.nan, "NaN"), (math.inf, "infinite"), (None, "missing"), ("2", "not a number"),
     (2**63, "overflow")],
)  # fmt: skip
def test_a_bad_weight_names_its_edge(weight, cause):
    with pytest.raises(InputError, match=f"'b' -> 'c'.*{cause}"):
        Graph.from_edges("ab", "bc", [1, weight])


def test_the_largest_integers_stay_exact():
    assert diameter(Graph.from_edges([0, 1, 2], [1, 2, 0], [2**61, 2**61 - 3, 1])).value == 2**62 - 3
    with pytest.raises(InputError, match="overflow"):
        Graph.from_edges([0, 1], [1, 2], [2**61, 2**61])


def test_a_graph_does_not_share_its_callers_arrays():
    tails, heads, weights = np.array([0, 1], np.int32), np.array([1, 2], np.int32), np.array([1.0, 2.0])
    graph = Graph.from_edges(tails, heads, weights)
    tails[:] = heads[:] = weights[:] = 0
    assert (diameter(graph).value, diameter(graph, weight=False).value) == (3.0, 2)


def test_an_empty_graph():
    result = diameter([])
    assert (result.value, result.exact, result.source, result.path, result.hops) == (0, True, None, (), 0)


def test_a_result_is_frozen_short_and_safe():
    result = diameter([("<b>", "x\n"), *((f"x\n{'x' * i}", f"x\n{'x' * (i + 1)}") for i in range(40))])
    with pytest.raises(FrozenInstanceError):
        result.value = 0
    assert repr(result).startswith("<Result: reachability diameter 41, '<b>' ->") and "\n" not in repr(result)
    assert "&lt;b&gt; → " in result._repr_html_() and "30 more" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)) == result


def test_progress_comes_on_the_calling_thread_and_the_library_prints_nothing(capfd):
    seen = []
    result = diameter(random_graph(1), progress=lambda progress: seen.append((threading.get_ident(), progress)))
    assert {thread for thread, _ in seen} == {threading.get_ident()}
    assert seen[-1][1].value == result.value and capfd.readouterr() == ("", "")


def test_an_interrupt_carries_the_bounds():
    def interrupt(progress):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        diameter(reachdiam.generate("regular", 200_000).graph, progress=interrupt)
    assert 1 <= caught.value.result.value < caught.value.result.upper
    assert pickle.loads(pickle.dumps(caught.value)).result == caught.value.result


def test_callers_threads_may_share_a_graph():
    graph = random_graph(3, 3000, "bow-tie", "small")
    with ThreadPoolExecutor(4) as pool:
        values = {result.value for result in pool.map(lambda threads: diameter(graph, threads=threads), [1, 2, 3] * 3)}
    assert values == {diameter(graph, method="all-sources").value}


def test_an_error_on_any_thread_reaches_the_caller():
    run = Run(3)
    with pytest.raises(ZeroDivisionError):
        run.watch(lambda: run.map(lambda number: 1 / number, range(50, -50, -1)))
