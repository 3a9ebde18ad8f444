"""Imports point one way, only the command prints, and the public names are the documented ones."""

import ast
from pathlib import Path

import reachdiam

SOURCE = Path(reachdiam.__file__).parent
LAYERS = [
    "__init__",
    "terminal",
    "result",
    "errors",
    "arrays",
    "memory",
    "labels",
    "weights",
    "kernels",
    "graph",
    "run",
    "structure",
    "searches",
    "formats",
    "instances",
    "hopsets",
    "metrics",
    "pruning",
    "methods",
    "notions",
    "page",
    "api",
    "cli",
    "__main__",
]


def modules():
    for file in SOURCE.rglob("*.py"):
        yield file.relative_to(SOURCE).parts[0].removesuffix(".py"), file, ast.walk(ast.parse(file.read_text("utf-8")))


def test_imports_point_down():
    for layer, file, nodes in modules():
        for node in nodes:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("reachdiam.") and layer != "__init__":
                assert LAYERS.index(node.module.split(".")[1]) <= LAYERS.index(layer), (file, node.module)


def test_only_the_command_prints():
    printing = {layer for layer, _, nodes in modules() for node in nodes if getattr(node, "id", "") == "print"}
    assert printing == {"cli"}


def test_every_public_name_loads_and_is_documented():
    reference = (Path(__file__).parents[1] / "docs" / "reference.md").read_text("utf-8")
    for name in set(reachdiam.__all__) - {"__version__"}:
        assert getattr(reachdiam, name).__doc__ and f"`{name}" in reference, name
    assert set(reachdiam.__all__) <= set(dir(reachdiam))
