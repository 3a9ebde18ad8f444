"""The ways to a diameter. Each is a module with one function:

    def solve(graph: Graph, run: Run, options: Options) -> None

It offers lower bounds to `run.found` and certain upper bounds to `run.limit` as it goes, and calls `run.check`
often. A method that does not suit the graph raises `InputError`.
"""

METHODS = {
    "auto": (),
    "bounds": (),
    "all-sources": (),
    "matrix": (),
    "matrix-approx": ("epsilon",),
    "chains": (),
    "sampling": ("error", "failure_probability"),
    "chain-sampling": ("error",),
    "separators": ("decomposition",),
    "treewidth": ("decomposition",),
    "pivots": (),
}
"""The `Options` that each method takes besides the seed. Its module has its name, with `_` for `-`."""

ON_CLUSTERS = ("auto", "bounds", "all-sources", "sampling")

NOTIONS = ("reach", "classical", "round-trip", "min")
