"""The vector operations match their Python definitions, and the lane kernels use them on old and new CPUs."""

import os
import platform
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.vectors import (
    any_within,
    differing_bits,
    differs,
    greatest,
    least,
    load,
    plus,
    smallest,
    splat,
    store,
    union,
    unreached,
    without,
    zero_where,
)


@kernel
def arithmetic(lanes, out, value):
    a, b = load(lanes, 0), load(lanes, 1)
    store(out, 0, least(a, b))
    store(out, 1, greatest(a, b))
    store(out, 2, plus(a, b))
    store(out, 3, zero_where(a, splat(lanes, value)))
    return (
        differs(a, b),
        differs(a, a),
        any_within(a, b),
        any_within(splat(lanes, value), least(a, b)),
        smallest(b),
    )


@kernel
def logic(lanes, out, value):
    a, b = load(lanes, 0), load(lanes, 1)
    store(out, 0, union(a, b))
    store(out, 1, without(a, b))
    return differing_bits(a, b)


@pytest.mark.parametrize(
    ("function", "kind"), [*((arithmetic, kind) for kind in ("u1", "u2", "u4", "u8", "f8")), (logic, "u8")]
)
def test_compiled_equals_interpreted(function, kind):
    rng = np.random.default_rng(0)
    for _ in range(20):
        lanes = rng.random(16) if kind == "f8" else rng.integers(0, 256, 128, np.uint8).view(kind)
        lanes[rng.integers(0, len(lanes), 4)] = unreached(kind)
        compiled, plain = np.zeros((2, 2 * len(lanes)), kind)
        assert function(lanes, compiled, unreached(kind)) == function.function(lanes, plain, unreached(kind))
        assert np.array_equal(compiled, plain)


ON_A_CPU = """
import random, sys
from reachdiam.search import bit_bfs
from reachdiam.compiler import kernel as jit
from reachdiam.search import sweep
from tests.oracle import random_graph
from tests.search.test_strategies import BitParallel, LaneSweep, check
jit.compiler.patience, jit.cache_root = 0, lambda: None  # Cached code has no assembly to show.
for engine, kernel in (BitParallel, bit_bfs.bit_bfs), (LaneSweep, sweep.sweep):
    check(engine, random_graph(0, 100, "bow-tie", "hops"), (70,), random.Random(0))
    ((_, compiled),) = kernel.compiled.values()
    print(*(line for line in compiled.inspect_asm(compiled.signatures[0]).splitlines() if "mm" in line))
"""


@pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="names x86 instructions")
@pytest.mark.parametrize(
    ("cpu", "needs", "register", "absent"),
    [
        ("x86-64", "sse2", "xmm", "ymm"),
        ("x86-64-v3", "avx2", "ymm", "zmm"),
        ("x86-64-v4", "avx512bw", "zmm", "?"),
    ],
)
def test_lane_kernels_are_vectorised_and_right(cpu, needs, register, absent):
    from llvmlite.binding import get_host_cpu_features

    if not get_host_cpu_features().get(needs):
        pytest.skip(f"this CPU lacks {needs}")
    environment = os.environ | {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": ""}
    command = [sys.executable, "-c", ON_A_CPU]
    done = subprocess.run(command, env=environment, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    bits, lanes = done.stdout.splitlines()
    assert register in bits and register in lanes and absent not in done.stdout
    assert "paddusb" in lanes and "pminub" in lanes
