"""The reachability diameter of a directed graph: its largest finite distance.

>>> import reachdiam
>>> reachdiam.diameter([("a", "b"), ("b", "c"), ("x", "c")]).path
('a', 'b', 'c')

The names in `__all__` are the supported interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Public names load on first use, so that `reachdiam --help` imports neither NumPy nor Polars.
_HOMES = {
    "AddedEdges": "hopsets.results",
    "Compilation": "api.compile",
    "Distances": "metrics.distances",
    "Eccentricities": "metrics.eccentricities",
    "Graph": "graph",
    "Info": "api.info",
    "InputError": "errors",
    "InputWarning": "errors",
    "Instance": "instances.instance",
    "Interrupted": "errors",
    "Progress": "result",
    "Report": "api.report",
    "Result": "result",
    "Verdict": "hopsets.results",
    "chain_cover": "api.chain_cover",
    "compile": "api.compile",
    "diameter": "api.diameter",
    "distances": "api.distances",
    "eccentricities": "api.eccentricities",
    "generate": "api.generate",
    "hopset": "api.hopsets",
    "info": "api.info",
    "read": "api.read",
    "report": "api.report",
    "shortcuts": "api.hopsets",
    "verify": "api.verify",
}

__all__ = [
    "AddedEdges",
    "Compilation",
    "Distances",
    "Eccentricities",
    "Graph",
    "Info",
    "InputError",
    "InputWarning",
    "Instance",
    "Interrupted",
    "Progress",
    "Report",
    "Result",
    "Verdict",
    "__version__",
    "chain_cover",
    "compile",
    "diameter",
    "distances",
    "eccentricities",
    "generate",
    "hopset",
    "info",
    "read",
    "report",
    "shortcuts",
    "verify",
]

if TYPE_CHECKING:
    from reachdiam.api.chain_cover import chain_cover
    from reachdiam.api.compile import Compilation, compile
    from reachdiam.api.diameter import diameter
    from reachdiam.api.distances import distances
    from reachdiam.api.eccentricities import eccentricities
    from reachdiam.api.generate import generate
    from reachdiam.api.hopsets import hopset, shortcuts
    from reachdiam.api.info import Info, info
    from reachdiam.api.read import read
    from reachdiam.api.report import Report, report
    from reachdiam.api.verify import verify
    from reachdiam.errors import InputError, InputWarning, Interrupted
    from reachdiam.graph import Graph
    from reachdiam.hopsets.results import AddedEdges, Verdict
    from reachdiam.instances.instance import Instance
    from reachdiam.metrics.distances import Distances
    from reachdiam.metrics.eccentricities import Eccentricities
    from reachdiam.result import Progress, Result
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'reachdiam' has no attribute {name!r}")
        return getattr(import_module(f"reachdiam.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
