"""Compiling many kernels ahead of their use, in several processes. Numba compiles on one thread only."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from reachdiam.compiler.catalogue import Entry

_MOST_WORKERS = 6  # Each takes a few hundred megabytes, and compiles again the callees that it shares with the others.


def compile_ahead(
    wanted: Sequence[Entry], folder: Path, levels: Sequence[str], cores: int, on_entry: Callable[[], object]
) -> None:
    """Write the kernels to a folder, for this CPU and for the x86-64 `levels`. Raises `OSError` if that fails.

    `on_entry` is called after each, on any thread. An exception from it ends the work.
    """
    # Kernels share callees with their neighbours in this order, so workers take them from its two ends.
    waiting = sorted(wanted, key=lambda entry: ("weights=float" in entry.signature, "weights=int" in entry.signature))
    command = [sys.executable, "-m", "reachdiam.compiler.worker", str(folder), *levels]
    search_path = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
    pipe, environment = subprocess.PIPE, os.environ | {"PYTHONPATH": search_path}

    def keep_busy(end: int) -> None:
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment) as worker:
            assert worker.stdin and worker.stdout
            try:
                while entry := take(end):
                    worker.stdin.write(f"{entry}\n")
                    worker.stdin.flush()
                    if (reply := worker.stdout.readline()) != "done\n":
                        raise OSError(f"{entry.name} could not be compiled: {reply.strip() or 'the compiler ended'}")
                    on_entry()
            finally:
                waiting.clear()
                worker.kill()

    def take(end: int) -> Entry | None:
        try:
            return waiting.pop(end)
        except IndexError:
            return None

    if workers := min(cores, _MOST_WORKERS, len(wanted)):
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(keep_busy, [-(number % 2) for number in range(workers)]))
