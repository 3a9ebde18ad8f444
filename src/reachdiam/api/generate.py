"""The public `generate` function."""

from __future__ import annotations

from numbers import Real
from os import PathLike
from typing import Any

import numpy as np

from reachdiam.api.read import GraphLike, read
from reachdiam.arrays import Number
from reachdiam.errors import InputError, optional_whole, require_choice, require_whole
from reachdiam.formats.writers.graphs import write_graph
from reachdiam.instances import build
from reachdiam.instances.instance import Instance
from reachdiam.instances.kinds import KINDS

_LARGEST_FACTOR = 10**18


def generate(
    kind: str,
    size: int | None = None,
    *,
    seed: int | None = None,
    answer: str | bool | None = None,
    factor: float | None = None,
    degree: int | None = None,
    width: int | None = None,
    graph: GraphLike | None = None,
    vectors: tuple[Any, Any] | None = None,
    output: str | PathLike[str] | None = None,
) -> Instance:
    """One of the paper's hard instances, or a member of a family of test graphs.

    >>> from reachdiam import diameter
    >>> generate("simplicial", size=20, factor=5, answer="yes").diameter
    16
    >>> instance = generate("ov", vectors=([[1, 1], [1, 0]], [[0, 1], [1, 1]]))
    >>> instance.decode(diameter(instance.graph))
    (1, 0)

    Settings that a kind has no use for are ignored. docs/hard-instances.md describes each kind.

    Args:
        kind: A reduction: `simplicial`, `hd-ov`, `triangle` or `ov`. Or a family: `cycle`, `grid`, `random`,
            `regular`, `dag`, `partial-k-tree` or `web`.
        size: For a family, its vertices. For a reduction, the vertices of the source graph (`simplicial`)
            or of each of its parts (`triangle`), or the vectors in each set.
        seed: Fixes the random choices; 0 by default.
        answer: "yes" (the default) or "no": whether a reduction's source problem has a solution.
        factor: The approximation factor c that `simplicial` and `hd-ov` defeat; 2 by default.
        degree: Edges per vertex of `random`, `regular`, `dag` (3 by default) and `web` (12).
        width: The columns of `grid`, the width of `dag` (8 by default), or the k of `partial-k-tree` (3).
        graph: Your own input for `simplicial` or `triangle`: anything that `read` takes, seen as undirected.
        vectors: Your own input for `ov` or `hd-ov`: two tables of zeros and ones, with a vector in each row.
        output: A file to write the graph to, in the format that its extension names, by default CSV.
    """
    require_choice("kind", kind, KINDS)
    about = KINDS[kind]
    for name, own in ("graph", graph), ("vectors", vectors):
        if own is not None and name not in about.settings:
            takers = " and ".join(other for other in KINDS if name in KINDS[other].settings)
            raise InputError(f"{kind} takes no {name}; {takers} do")
        if own is not None and (size is not None or answer is not None):
            raise InputError(f"give either {name} or a size and an answer to plant, not both")
    rng = np.random.default_rng(optional_whole("the seed", seed, 0) or 0)
    size = about.default_size if size is None else require_whole(f"the size of {kind}", size, about.least_size)
    if graph is not None:
        instance = build.of_graph(kind, read(graph, False), _factor(factor))
    elif vectors is not None:
        instance = build.of_vectors(kind, vectors, _factor(factor))
    elif "answer" in about.settings:
        instance = build.with_answer(kind, rng, size, _factor(factor), _answer(answer))
    else:
        instance = build.family(kind, rng, size, degree, width)
    if output is not None:
        write_graph(output, instance.graph)
    return instance


def _factor(given: float | None) -> Number:
    if given is None:
        return 2
    if not (isinstance(given, Real) and 1 <= given <= _LARGEST_FACTOR):
        raise InputError(f"the factor must be a number from 1 to 10^18, not {given!r}")
    return int(given) if given == int(given) else float(given)


def _answer(given: str | bool | None) -> bool:
    if given not in (None, "yes", "no", True, False):
        raise InputError(f"the answer must be yes or no, not {given!r}")
    return given not in ("no", False)
