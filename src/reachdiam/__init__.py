"""The reachability diameter of a directed graph: its largest finite distance.

>>> import reachdiam
>>> reachdiam.diameter([("a", "b"), ("b", "c"), ("x", "c")]).path
('a', 'b', 'c')
"""

from importlib import import_module

__version__ = "0.1.0"

# Public names load on first use, so that `reachdiam --help` imports neither NumPy nor Polars.
_HOMES = {
    "Graph": "graph",
    "InputError": "errors",
    "Interrupted": "errors",
    "Progress": "result",
    "Result": "result",
    "diameter": "api.diameter",
    "read": "api.read",
    "info": "api.info",
    "chain_cover": "api.chain_cover",
    "eccentricities": "api.eccentricities",
    "distances": "api.distances",
    "hopset": "api.hopsets",
    "shortcuts": "api.hopsets",
    "verify": "api.verify",
    "generate": "api.generate",
    "report": "api.report",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'reachdiam' has no attribute {name!r}")
    return getattr(import_module(f"reachdiam.{_HOMES[name]}"), name)
