"""Solving a notion: whether some pair makes it infinite, and the largest finite value either way."""

from __future__ import annotations

import math
from copy import copy
from dataclasses import replace

import numpy as np

from reachdiam.errors import InputError
from reachdiam.graph import Graph
from reachdiam.methods import MethodName
from reachdiam.methods.driver import Options, drive, load, write_up
from reachdiam.metrics.notions import Notion
from reachdiam.metrics.notions.pairs import by_all_sources, by_bounds
from reachdiam.result import Result
from reachdiam.run import OnProgress, Run, Witness
from reachdiam.search.ordered import Ordered
from reachdiam.search.single import new_trail, path_back, search

_PAIR_METHODS = "auto", "bounds", "all-sources"


def solve_notion(
    graph: Graph, notion: Notion, method: MethodName, run: Run, options: Options, progress: OnProgress | None = None
) -> Result:
    """The classical, round-trip or min diameter. Ctrl-C raises `Interrupted`."""
    if notion != "classical" and method not in _PAIR_METHODS:
        raise InputError(f"{method} cannot find the {notion} diameter; choose from {', '.join(_PAIR_METHODS)}")
    round_trip = notion == "round-trip"
    reach = load(method, options) if notion == "classical" else None
    verdict: list[list[int]] = []  # Once known, it holds the pair that makes the notion infinite, or no pair.

    def work() -> None:
        ordered = Ordered.of(graph, run)
        verdict.append(ordered.original[_infinite_pair(ordered, notion)].tolist())
        if reach:
            reach(graph, run)
        elif method == "all-sources":
            by_all_sources(ordered, run, round_trip)
        else:
            by_bounds(graph, ordered, run, round_trip)

    def result() -> Result:
        finite = write_up(graph, method, run) if reach else _pair_result(graph, method, run, round_trip)
        finite = replace(finite, notion=notion, largest_finite=finite.value, largest_finite_upper=finite.upper)
        if verdict == [[]]:
            return finite
        unbounded = replace(finite, upper=math.inf, exact=False, probable_upper=None, confidence=None)
        if not verdict:
            return unbounded
        source, target = graph.named(verdict[0])
        return replace(unbounded, value=math.inf, exact=True, source=source, target=target, path=(), hops=0)

    run.offer_upper(graph.longest_possible * (2 if round_trip else 1))
    return drive(run, work, result, progress)


def _infinite_pair(ordered: Ordered, notion: Notion) -> list[int]:
    """A vertex and one that it does not reach (nor, for `min`, is reached by), if there is such a pair."""
    if ordered.components <= 1:
        return []
    if notion != "min":
        return [ordered.vertices - 1, 0]
    # Two components that are neighbours in topological order are joined by an arc or not at all.
    left, entered = ordered.component[ordered.tails], ordered.component[ordered.out.heads]
    joined = np.zeros(ordered.components - 1, np.bool_)
    joined[left[entered == left + 1]] = True
    gap = int(joined.argmin())
    return [] if joined[gap] else [int(start) for start in ordered.starts[gap : gap + 2]]


def _pair_result(graph: Graph, method: MethodName, run: Run, round_trip: bool) -> Result:
    """The result for the best pair at the witness. The path of a round trip returns to its source."""
    if not graph.vertices:
        return write_up(graph, method, run)
    final = copy(run)  # Work that has not wound up yet may still report to `run`.
    v = (final.witness and final.witness.source) or 0
    trails = [new_trail(graph.vertices, graph.weights) for _ in range(2)]
    for lists, trail in zip((graph.out, graph.into), trails, strict=True):
        search(lists, v, trail, np.zeros(1, np.uint8))
    there, back = (trail.distance for trail in trails)
    finite = (np.maximum(there, back) if round_trip else there) < trails[0].far
    values = np.where(finite, there + back if round_trip else np.minimum(there, back), -1)
    w = int(values.argmax())
    outward = round_trip or there[w] <= back[w]
    path = path_back(graph.into, there, v, w)[::-1] if outward else path_back(graph.out, back, v, w)
    source, target = graph.named(path[[0, -1]])
    if round_trip:
        path = np.concatenate([path, path_back(graph.out, back, v, w)[1:]])
    final.witness = Witness(values[w].item(), None, None, path)
    return replace(write_up(graph, method, final), source=source, target=target)
