"""A process of `ahead`: compiles each line of the catalogue that it reads, and answers with a line."""

from __future__ import annotations

import gc
import signal
import sys
from pathlib import Path

from reachdiam.compiler.catalogue import Entry
from reachdiam.compiler.cpu import runnable
from reachdiam.compiler.store import file_name, symbol_of


def main(folder: str, *levels: str) -> None:
    """Serve standard input until it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides when to stop.
    gc.disable()  # Numba makes many objects and frees few.
    from reachdiam.compiler.codegen import Compiled

    here = runnable()[0]
    targets = {here, *(here._replace(cpu=level) for level in levels if here.triple.startswith("x86_64"))}
    for entry in map(Entry.parse, sys.stdin):
        try:
            symbol = symbol_of(entry.routine, entry.signature)
            compiled = Compiled(entry.routine, entry.signature, symbol)
            for target in targets:
                compiled.machine_code(target).write(Path(folder, file_name(symbol, target)))
            reply = "done"
        except Exception as error:
            reply = " ".join(f"{type(error).__name__}: {error}".split())
        sys.stdout.write(f"{reply}\n")
        sys.stdout.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])
