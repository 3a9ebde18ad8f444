import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path

import networkx as nx
import pytest
from networkx.utils import backends


@pytest.fixture(scope="session")
def entry_points():
    return tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))["project"]["entry-points"]


@pytest.fixture(autouse=True)
def registered(monkeypatch, entry_points):
    """Registers the backend as an install does, where the tests run from a checkout without one."""
    if "reachdiam" not in backends.backends:
        backend, info = (
            EntryPoint("reachdiam", entry_points[group]["reachdiam"], group)
            for group in ("networkx.backends", "networkx.backend_info")
        )
        monkeypatch.setitem(backends.backends, "reachdiam", backend)
        monkeypatch.setitem(backends.backend_info, "reachdiam", info.load()())
        monkeypatch.setattr(nx._dispatchable, "__call__", nx._dispatchable._call_if_any_backends_installed)


@pytest.fixture
def priority(registered):
    """Makes NetworkX try the backend first."""
    with nx.config.backend_priority(algos=["reachdiam"]):
        yield
