"""The ways to a diameter. Each is a module with one function:

    def solve(graph: Graph, run: Run, options: Options) -> None

It offers lower bounds to `run.found` and certain upper bounds to `run.limit` as it goes, and calls `run.check`
often. A method that does not suit the graph raises `InputError`.
"""

METHODS = {
    "auto": "auto",
    "bounds": "bounds",
    "all-sources": "all_sources",
    "matrix": "matrix",
    "matrix-approx": "matrix_approx",
    "chains": "chains",
    "sampling": "sampling",
    "chain-sampling": "chain_sampling",
    "separators": "separators",
    "treewidth": "treewidth",
    "pivots": "pivots",
}
"""The module of each method."""

ON_CLUSTERS = ("auto", "bounds", "all-sources", "sampling")

NOTIONS = ("reach", "classical", "round-trip", "min")
