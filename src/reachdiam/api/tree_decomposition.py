"""The public `tree_decomposition` function."""

from __future__ import annotations

import os
from typing import Unpack

from reachdiam.api.destination import output_comes_second, output_name
from reachdiam.api.read import GraphLike, read, reads_graph
from reachdiam.api.running import running
from reachdiam.formats.options import ReadOptions
from reachdiam.methods.treewidth.decomposition import decompose
from reachdiam.methods.treewidth.labelled import TreeDecomposition, in_labels
from reachdiam.run import OnProgress


@reads_graph
@output_comes_second
def tree_decomposition(
    graph: GraphLike,
    output: str | os.PathLike[str] | None = None,
    *,
    weight: str | bool | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> TreeDecomposition:
    """The tree decomposition that `treewidth`, `separators` and `hopset` find for the graph without its directions.

    >>> tree_decomposition([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    <TreeDecomposition: 2 bags, width 2>

    Its width is a heuristic's, so it only bounds the treewidth from above.

    Args:
        graph: Anything that `read` takes; `weight` and `reading` go to it. Weights change no bag.
        output: A PACE `.td` file to write it to.
        threads: By default, all usable cores.
        time_limit: Seconds after which to give up with an `InputError`.
        progress: Called with a `Progress` now and then, on the calling thread.

    Raises:
        InputError: The graph cannot be read, or the file cannot be written.
    """
    loaded = read(graph, weight, **reading)
    name = output_name(output, loaded)
    with running(threads, time_limit) as run:
        tree = run.watch(lambda: in_labels(decompose(loaded, run), loaded), progress)
    if name is not None:
        tree.write(name)
    return tree
