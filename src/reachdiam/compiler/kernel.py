"""The decorators behind every kernel.

A kernel is plain Python over NumPy arrays, numbers, None and tuples of those. It runs as machine code, without the
GIL, and has such code for each signature that it is called with. docs/architecture.md says where that comes from.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import update_wrapper
from typing import Any, TypeVar, cast

from reachdiam.compiler.routines import Primitive, Routine
from reachdiam.compiler.signature import flatten, frame_format, signature_of

F = TypeVar("F", bound=Callable[..., Any])


class Compiler:
    """What this process has loaded, and the time that this took."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.compiling = False
        """True while a kernel that was not saved is being compiled."""
        self.loaded: set[tuple[str, str]] = set()
        """The name and the signature of each kernel that has been called."""
        self._paused: tuple[float, float | None] = (0.0, None)

    def clock(self) -> float:
        """Seconds on a clock that stands still while code is imported, loaded or compiled."""
        total, since = self._paused
        return (time.perf_counter() if since is None else since) - total

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """Stop `clock` for the block. Such blocks run one at a time."""
        with self.lock:
            total, outer = self._paused
            since = time.perf_counter() if outer is None else outer
            self._paused = (total, since)
            try:
                yield
            finally:
                if outer is None:
                    self._paused = (total + time.perf_counter() - since, None)

    def load(self, routine: Routine, arguments: tuple[Any, ...]) -> Callable[[list[Any]], Any]:
        """The machine code of a routine for arguments of these types, as a function of their words."""
        with self.off_the_clock():
            from reachdiam.compiler.store import machine_code

            signature = signature_of(arguments)
            try:
                code = machine_code(routine, signature, lambda: setattr(self, "compiling", True))
            finally:
                self.compiling = False
            self.loaded.add((routine.name, signature))
            return code.load(frame_format(arguments))


compiler = Compiler()


class Kernel(Routine):
    """A routine that Python can call."""

    def __init__(self, function: Callable[..., Any], inline: bool = False) -> None:
        super().__init__(function, inline)
        self._calls: dict[tuple[Any, ...], Callable[[list[Any]], Any]] = {}
        update_wrapper(self, function)

    def __call__(self, *arguments: Any) -> Any:
        kinds: list[Any] = []
        words: list[Any] = []
        flatten(arguments, kinds, words)
        if (call := self._calls.get(key := tuple(kinds))) is None:
            call = self._calls[key] = compiler.load(self, arguments)
        return call(words)


def kernel(function: F) -> F:
    """A kernel that fills the arrays it is given, and returns a number, a flat tuple of numbers or nothing.

    It cannot allocate, and nothing stops it from writing to a read-only array.
    """
    return cast(F, Kernel(function))


def inlined(function: F) -> F:
    """A small `kernel` that is copied into its callers."""
    return cast(F, Kernel(function, inline=True))


def primitive(typer: Callable[..., Any]) -> Callable[[F], F]:
    """Kernels that call the decorated function get the LLVM code of `typer`. The body says what that code does."""

    def decorate(function: F) -> F:
        return cast(F, Primitive(function, typer))

    return decorate
