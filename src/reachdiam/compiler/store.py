"""Finding a kernel's machine code: in the installation, in the cache, or by compiling it."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from reachdiam.compiler.cache import cache_folders, writable_cache
from reachdiam.compiler.cpu import Target, runnable
from reachdiam.compiler.machine_code import MachineCode
from reachdiam.compiler.routines import Routine, digest

PREBUILT = Path(__file__).with_name("prebuilt")
"""The kernels that were compiled when the package was built. A checkout has none."""


def symbol_of(routine: Routine, signature: str) -> str:
    """A name that changes with the source, the types and the checking of bounds."""
    checked = os.environ.get("NUMBA_BOUNDSCHECK", "0") not in ("", "0")
    return f"{routine.function.__name__.strip('_<>')}_{digest(f'{routine.fingerprint} {signature} {checked}'.encode())}"


def file_name(symbol: str, target: Target) -> str:
    """Where in a folder of kernels a symbol's code for a target belongs."""
    return f"{symbol}.{target.cpu}-{digest(repr(target).encode())[:8]}.kernel"


def saved(symbol: str, targets: tuple[Target, ...]) -> MachineCode | None:
    """The code for the first of the targets that has any."""
    for target in targets:
        name = file_name(symbol, target)
        if code := MachineCode.read(PREBUILT / name):
            return code
        for folder in cache_folders():
            if code := MachineCode.read(folder / name):
                return code
    return None


def machine_code(routine: Routine, signature: str, before_compiling: Callable[[], None]) -> MachineCode:
    """Code that runs here. What has to be compiled goes into the cache, if that can be written."""
    symbol = symbol_of(routine, signature)
    if code := saved(symbol, runnable()):
        return code
    before_compiling()
    from reachdiam.compiler.codegen import Compiled

    code = Compiled(routine, signature, symbol).machine_code(runnable()[0])
    if root := writable_cache():
        with suppress(OSError):
            code.write(root / file_name(symbol, runnable()[0]))
    return code
