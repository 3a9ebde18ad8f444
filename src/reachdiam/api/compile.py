"""The public `compile` function."""

from __future__ import annotations

import time
from dataclasses import dataclass
from typing import Any

from reachdiam.compiler.ahead import compile_ahead
from reachdiam.compiler.cache import writable_cache
from reachdiam.compiler.catalogue import entries
from reachdiam.compiler.cpu import runnable
from reachdiam.compiler.store import saved, symbol_of
from reachdiam.errors import InputError
from reachdiam.result import attributes, documented
from reachdiam.run import OnProgress, Run


@documented
@dataclass(frozen=True, kw_only=True)
class Compilation:
    """What `compile` did."""

    kernels: int
    """How many are ready now, each combination of argument types counted."""
    compiled: int
    """How many of those had to be compiled."""
    folder: str | None
    """The cache that holds the new ones."""
    seconds: float

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as `--json` prints them."""
        return attributes(self)


def compile(*, threads: int | None = None, progress: OnProgress | None = None) -> Compilation:
    """Build every kernel for this machine, so that no later call waits for the compiler.

    The exact diameter of an edge list is built with the package. All else is otherwise compiled on first use.

    Args:
        threads: How many processes to compile in; by default one for each usable core.
        progress: Called with a `Progress` now and then, on the calling thread.

    Raises:
        InputError: There is no cache folder that can be written to.
    """
    started, run, known, folder = time.perf_counter(), Run(threads), entries(), writable_cache()
    missing = [entry for entry in known if not saved(symbol_of(entry.routine, entry.signature), runnable()[:1])]
    done: list[None] = []

    def count() -> None:
        done.append(None)
        run.fraction = len(done) / len(missing)
        run.check()

    if missing:
        if folder is None:
            raise InputError("no cache folder can be written to; name one in NUMBA_CACHE_DIR")
        try:
            run.watch(lambda: compile_ahead(missing, folder, (), run.threads, count), progress)
        except OSError as error:
            raise InputError(str(error), str(folder)) from None
    name = None if folder is None else str(folder)
    return Compilation(kernels=len(known), compiled=len(missing), folder=name, seconds=time.perf_counter() - started)
