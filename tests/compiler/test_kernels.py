"""Kernels take every kind of argument, and their saved code is found, keyed and distrusted rightly."""

import os
import subprocess
import sys
from typing import NamedTuple

import llvmlite.binding as llvm
import numpy as np
import pytest

import reachdiam
from reachdiam.compiler import cache, catalogue, cpu, linking, store
from reachdiam.compiler.kernel import Kernel, kernel
from reachdiam.search import batch

linux_x86 = pytest.mark.skipif(not cpu.ON_LINUX_X86, reason="other systems leave loading to LLVM")


class Pair(NamedTuple):
    table: np.ndarray
    nothing: None
    small: np.uint8


@kernel
def echo(pair, column, both, flag, large):
    pair.table[1, 0] = column[-1] * both[1]
    return pair.table.shape[1], pair.small, both[0] < 0 and flag, large, column[1] / 4


@kernel
def positive(number):
    if number < 0:
        raise ValueError
    return number


def test_every_kind_of_argument_and_result():
    table, column = np.zeros((2, 3), np.float32), np.arange(10, dtype=np.int16)[::3]
    results = echo(Pair(table, None, np.uint8(200)), column, (np.int32(-5), 0.5), np.True_, np.uint64(2**64 - 1))
    assert results == (3, 200, True, 2**64 - 1, 0.75) and list(map(type, results)) == [int, int, bool, int, float]
    assert table.tolist() == [[0, 0, 0], [4.5, 0, 0]]


def test_an_exception_in_a_kernel_reaches_the_caller():
    assert positive(3) == 3
    with pytest.raises(RuntimeError, match="positive"):
        positive(-3)
    with pytest.raises(TypeError, match="a kernel takes"):
        positive(np.array(["text"]))


def test_saved_code_runs_without_numba_and_damaged_code_is_compiled_anew(tmp_path):
    (tmp_path / "doubling.py").write_text(
        "import sys\nfrom reachdiam.compiler.kernel import kernel\n"
        "print(kernel(lambda number: 2 * number)(21), 'numba' in sys.modules)"
    )

    def run():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, tmp_path / "doubling.py"], env=environment, text=True).split()

    assert [run(), run()] == [["42", "True"], ["42", "False"]]
    (saved,) = tmp_path.rglob("*.kernel")
    saved.write_bytes(saved.read_bytes()[:-1] + b"\x01")
    assert run() == ["42", "True"]


def test_the_key_follows_types_callees_in_other_files_and_the_cpu(monkeypatch):
    def symbol(signature="int64"):
        return store.symbol_of(Kernel(batch.one_by_one.function), signature)

    before, here = symbol(), cpu.runnable()[0]
    assert symbol() == before != symbol("float64")
    others = here._replace(cpu="other"), here._replace(features="+sve"), here._replace(triple="other")
    assert len({store.file_name(before, target) for target in (here, *others)}) == 4
    monkeypatch.setitem(vars(batch.forget), "fingerprint", "edited")
    assert symbol() != before


@pytest.mark.parametrize(
    ("lacking", "best"), [("", "x86-64-v4"), ("avx512bw", "x86-64-v3"), ("bmi2", "x86-64-v2"), ("popcnt", "x86-64")]
)
def test_no_level_is_used_that_the_cpu_lacks_a_feature_of(lacking, best, monkeypatch):
    features = {name: name != lacking for added in cpu.LEVELS.values() for name in added.split()}
    monkeypatch.setattr(llvm, "get_process_triple", lambda: "x86_64-unknown-linux-gnu")
    monkeypatch.setattr(llvm, "get_host_cpu_features", lambda: features)
    monkeypatch.setattr(np, "show_config", lambda mode: {"SIMD Extensions": {"found": ["AVX2"]}})
    monkeypatch.delenv("REACHDIAM_CPU", raising=False)
    levels = [target.cpu for target in cpu.runnable.__wrapped__()]
    assert levels == list(cpu.LEVELS)[list(cpu.LEVELS).index(best) :: -1]


@linux_x86
def test_numpy_and_llvm_find_the_same_levels(monkeypatch):
    monkeypatch.delenv("REACHDIAM_CPU", raising=False)
    simd = {"baseline": ["X86_V2"], "found": ["X86_V4"], "not found": ["X86_V3"]}
    monkeypatch.setattr(np, "show_config", lambda mode: {"SIMD Extensions": simd})
    assert [target.cpu for target in cpu.runnable.__wrapped__()] == ["x86-64-v2", "x86-64"]
    monkeypatch.undo()
    monkeypatch.setattr(cpu, "_levels_by_numpy", lambda: None)
    assert cpu.runnable.__wrapped__() == cpu.runnable()


@kernel
def clear_and_scale(numbers):
    for i in range(len(numbers)):
        numbers[i] = 0
    return len(numbers) * 0.37


@pytest.mark.parametrize("idle", [pytest.param("_link_by_llvm", marks=linux_x86), "_link_directly"])
def test_either_loader_resolves_constants_and_the_c_library(idle, monkeypatch):
    monkeypatch.setattr(linking, idle, lambda symbol, code: None)
    numbers = np.ones(1000, np.uint8)
    assert Kernel(clear_and_scale.function)(numbers) == 1000 * 0.37 and not numbers.any()


@linux_x86
@pytest.mark.parametrize(
    "module",
    [
        "@kept = global i32 0\ndefine i32 @f() { %x = load i32, ptr @kept\nret i32 %x }",
        "declare i32 @nowhere()\ndefine i32 @f() nounwind { %x = call i32 @nowhere()\nret i32 %x }",
    ],
)
def test_code_that_needs_more_than_addresses_is_left_to_llvm(module):
    assert linking._link_directly("f", cpu.runnable()[0].machine().emit_object(llvm.parse_assembly(module))) is None


def test_the_cache_falls_back_when_a_folder_cannot_be_made(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    blocked = tmp_path / "file" / "below"
    monkeypatch.setattr(cache, "_candidates", lambda: [(blocked, False), (tmp_path / "spare", False)])
    assert cache.cache_folders.__wrapped__() == (tmp_path / "spare",)
    monkeypatch.setattr(cache, "_candidates", lambda: [(blocked, False)])
    assert cache.cache_folders.__wrapped__() == ()


@pytest.mark.skipif(os.name == "nt", reason="POSIX permissions")
def test_a_cache_that_others_can_write_is_not_used(tmp_path, monkeypatch):
    tmp_path.chmod(0o777)
    monkeypatch.setattr(cache, "_candidates", lambda: [(tmp_path, True)])
    assert cache.cache_folders.__wrapped__() == ()


def test_the_catalogue_names_kernels():
    assert [entry.name for entry in catalogue.entries() if not isinstance(entry.routine, Kernel)] == []


def test_compile_builds_what_is_missing_and_then_nothing(tmp_path, monkeypatch):
    entry = catalogue.Entry("reachdiam.compiler.primitives.widened", "int16")
    monkeypatch.setattr("reachdiam.api.compile.entries", lambda: [entry])
    monkeypatch.setattr("reachdiam.api.compile.writable_cache", lambda: tmp_path)
    monkeypatch.setattr(store, "cache_folders", lambda: [tmp_path])
    first, second = reachdiam.compile(), reachdiam.compile()
    assert (first.kernels, first.compiled, first.folder, second.compiled) == (1, 1, str(tmp_path), 0)
    monkeypatch.setattr("reachdiam.api.compile.entries", lambda: [entry._replace(signature="None")])
    with pytest.raises(reachdiam.InputError, match="widened could not be compiled"):
        reachdiam.compile()
