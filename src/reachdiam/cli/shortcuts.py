"""`reachdiam shortcuts`."""

from typing import Annotated

from reachdiam.cli.hopset import Out, write_edges
from reachdiam.cli.options import Decomposition, Input, Seed, Threads, TimeLimit, one_of
from reachdiam.cli.output import Output
from reachdiam.hopsets import SHORTCUT_METHODS


def command(
    source: Input,
    output: Output,
    out: Out,
    method: Annotated[str, one_of("--method", SHORTCUT_METHODS, "How to choose the edges")] = "separators",
    decomposition: Decomposition = None,
    seed: Seed = None,
    threads: Threads = None,
    time_limit: TimeLimit = None,
) -> None:
    """A shortcut set, by separators or by pivots, as CSV."""
    from reachdiam.api.hopsets import shortcuts

    write_edges(
        shortcuts,
        source,
        output,
        out,
        method=method,
        decomposition=decomposition,
        seed=seed,
        threads=threads,
        time_limit=time_limit,
    )
