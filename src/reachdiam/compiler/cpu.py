"""Which machine code this CPU can run.

On x86-64, code is made for one of the four levels of the System V ABI rather than for one model, so that an image
built on one host serves another. Elsewhere it is made for the model and the features of the CPU at hand.
"""

from __future__ import annotations

import os
from functools import cache
from typing import NamedTuple

import llvmlite.binding as llvm

LEVELS = {
    "x86-64": "",
    "x86-64-v2": "cx16 sahf popcnt sse3 ssse3 sse4.1 sse4.2",
    "x86-64-v3": "avx avx2 bmi bmi2 f16c fma lzcnt movbe xsave",
    "x86-64-v4": "avx512f avx512bw avx512cd avx512dq avx512vl",
}
"""The features that each level adds to the one before, by LLVM's names."""


class Target(NamedTuple):
    """An operating system and a CPU to make code for."""

    triple: str
    cpu: str
    features: str = ""

    def machine(self) -> llvm.TargetMachine:
        """LLVM's code generator for this target, set up for code that is loaded into a running process."""
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        target = llvm.Target.from_triple(self.triple)
        relocation = "static" if target.name.startswith("x86") else "pic" if "ppc" in target.name else "default"
        return target.create_target_machine(self.cpu, self.features, opt=3, reloc=relocation, jit=True)


@cache
def runnable() -> tuple[Target, ...]:
    """The targets whose code runs here, best first. `REACHDIAM_CPU` may name a level not to go beyond."""
    triple = llvm.get_process_triple()
    try:
        features = llvm.get_host_cpu_features()
    except RuntimeError:  # LLVM cannot ask this operating system.
        features = llvm.FeatureMap()
    if not triple.startswith("x86_64"):
        return (Target(triple, llvm.get_host_cpu_name() if features else "generic", features.flatten()),)
    targets: list[Target] = []
    for level, added in LEVELS.items():
        if not all(map(features.get, added.split())):
            break
        targets.insert(0, Target(triple, level))
        if level == os.environ.get("REACHDIAM_CPU"):
            break
    return tuple(targets)
