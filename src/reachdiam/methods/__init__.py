"""The ways to a diameter. Each declares itself as a `Method`, which names a module with the function

    def solve(graph: Graph, run: Run, **options) -> None

It gets those of its declared options that the user gave. It offers lower bounds to `run.offer_lower` and certain
upper bounds to `run.offer_upper` as it goes, and calls `run.check` often. A method that does not suit the graph
raises `InputError`. One that hands its work to another method says so in `run.solved_by`.
"""

from typing import Literal

from reachdiam.methods.chains import CHAIN_SAMPLING, CHAINS
from reachdiam.methods.declaration import Method
from reachdiam.methods.exact import BOUNDS
from reachdiam.methods.matrix import MATRIX, MATRIX_APPROX
from reachdiam.methods.pivots import PIVOTS
from reachdiam.methods.sampling import SAMPLING
from reachdiam.methods.treewidth import SEPARATORS, TREEWIDTH

MethodName = Literal[
    "auto",
    "bounds",
    "all-sources",
    "matrix",
    "matrix-approx",
    "chains",
    "sampling",
    "chain-sampling",
    "separators",
    "treewidth",
    "pivots",
]

METHODS: dict[MethodName, Method] = {
    "auto": Method("auto", on_clusters=True, starts_as="bounds"),
    "bounds": BOUNDS,
    "all-sources": Method("all_sources", on_clusters=True),
    "matrix": MATRIX,
    "matrix-approx": MATRIX_APPROX,
    "chains": CHAINS,
    "sampling": SAMPLING,
    "chain-sampling": CHAIN_SAMPLING,
    "separators": SEPARATORS,
    "treewidth": TREEWIDTH,
    "pivots": PIVOTS,
}

OPTIONS = {option.name: option for method in METHODS.values() for option in method.options}
"""The options of all methods, by name."""
