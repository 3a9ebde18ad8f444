"""Tiny graphs run the kernels as plain Python, where integers wrap differently."""

import pytest

import reachdiam
from reachdiam.compiler.kernel import Kernel, compiler
from reachdiam.methods.treewidth import method as treewidth
from tests.narrow import any_graph


def everything(graph):
    hopset, shortcuts = list(reachdiam.hopset(graph)), list(reachdiam.shortcuts(graph))
    return (
        [reachdiam.diameter(graph, method=method).path for method in ("separators", "treewidth")],
        [hopset, shortcuts],
        [reachdiam.verify(graph, hopset[skip:], 2, hopset=True, epsilon=0.5).reason for skip in (0, 3)],
        [reachdiam.verify(graph, shortcuts + more, 2).reason for more in ([], [(0, 1)])],
    )


@pytest.mark.parametrize("share", [0.0, 1e18])
def test_interpreted_kernels_agree_with_compiled_ones(share, monkeypatch):
    monkeypatch.setattr(treewidth, "_SHARE", share)
    graphs = [any_graph(seed, n=18) for seed in range(20)]
    compiled = list(map(everything, graphs))
    monkeypatch.setattr(compiler, "patience", 0)  # Restores what interpreting uses up.
    monkeypatch.setattr(Kernel, "__call__", lambda kernel, *args: kernel._interpret(args))
    assert list(map(everything, graphs)) == compiled
