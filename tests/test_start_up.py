"""What a fresh process imports, compiles and caches."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import reachdiam
from reachdiam.compiler import cache
from reachdiam.compiler.kernel import Kernel

ROOT = Path(__file__).parents[1]


def python(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done


def imported_by(*arguments):
    code = "import sys; from reachdiam.cli.app import run; assert run(sys.argv[1:]) == 0; print(*sys.modules)"
    return set(python(code, *arguments).stdout.splitlines()[-1].split())


def test_help_imports_nothing_heavy():
    assert not imported_by("--help") & {"numpy", "polars", "numba", "scipy", "rich"}


def test_a_small_graph_needs_no_compiler(tmp_path):
    reachdiam.generate("random", 200, output=tmp_path / "small.csv")
    modules = imported_by(tmp_path / "small.csv")
    assert "numpy" in modules and "numba" not in modules


def test_interpreted_kernels_agree_with_brute_force():
    python("""if True:
        import sys
        from reachdiam import diameter
        from reachdiam.compiler.kernel import compiler
        from tests.oracle import assert_honest, close, random_graph, true_diameter
        compiler.patience = float("inf")
        for seed in range(300):
            graph = random_graph(seed, 2 + seed % 70)
            result, truth = diameter(graph), true_diameter(graph)
            assert_honest(result, graph, truth)
            assert result.exact and result.value == close(truth)
        assert "numba" not in sys.modules
    """)


def test_the_compile_is_announced_once_and_a_damaged_cache_is_survived(tmp_path):
    reachdiam.generate("cycle", 2000, output=tmp_path / "graph.csv")
    code = """if True:
        import sys, reachdiam
        from reachdiam.cli.display import progress_bar
        from reachdiam.cli.output import Output
        from reachdiam.run import Run
        graph = reachdiam.read(sys.argv[1])
        with progress_bar(Output()) as progress:
            print(Run().watch(lambda: len(graph.out.heads), progress))
    """
    runs = [python(code, tmp_path / "graph.csv", NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2)]
    assert [run.stderr.count("compiling") for run in runs] == [1, 0]
    (stored,) = tmp_path.rglob("*.nbc")
    stored.write_bytes(stored.read_bytes()[:100])
    runs.append(python(code, tmp_path / "graph.csv", NUMBA_CACHE_DIR=str(tmp_path)))
    assert [json.loads(run.stdout) for run in runs] == [2000] * 3


def test_the_cache_falls_back_when_a_folder_cannot_be_written(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    blocked = tmp_path / "file" / "below"
    monkeypatch.setattr(cache, "_candidates", lambda: [(blocked, False), (tmp_path / "spare", False)])
    assert cache.cache_root.__wrapped__() == tmp_path / "spare"
    monkeypatch.setattr(cache, "_candidates", lambda: [(blocked, False)])
    assert cache.cache_root.__wrapped__() is None


@pytest.mark.skipif(os.name == "nt", reason="POSIX permissions")
def test_a_cache_that_others_can_write_is_not_used(tmp_path, monkeypatch):
    tmp_path.chmod(0o777)
    monkeypatch.setattr(cache, "_candidates", lambda: [(tmp_path, True)])
    assert cache.cache_root.__wrapped__() is None


def test_the_cache_key_follows_callees_in_other_files(monkeypatch):
    from reachdiam.search import batch

    before = Kernel(batch.one_by_one.function).fingerprint
    monkeypatch.setitem(vars(batch.search), "fingerprint", "edited")
    assert Kernel(batch.one_by_one.function).fingerprint != before
