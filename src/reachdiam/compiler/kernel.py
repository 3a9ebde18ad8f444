"""The decorator behind every kernel: compile on first use, cache on disk, interpret tiny inputs.

A kernel is plain Python over NumPy arrays and numbers. Its first argument measures the work, so it is the
graph, the longest input, or a tuple that states its `size`. While that is tiny and nothing has been compiled
yet, the function runs as it stands and Numba is not even imported. Otherwise it is compiled once for each
combination of argument types.
"""

from __future__ import annotations

import hashlib
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, update_wrapper
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from reachdiam.compiler.cache import cache_root

F = TypeVar("F", bound=Callable[..., Any])

TINY = 1200
"""Arrays up to this length are quicker to interpret than to load compiled code for."""

_LAYOUT = 0x503  # NumPy's flags for C order, Fortran order, aligned and writeable.


class Compiler:
    """What this process has spent on compiling and interpreting."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.patience = 3.0
        """Seconds of interpreting left before compiling pays. Zero forces compiling."""
        self.compiling = False
        """True while a kernel that no cache holds is being compiled."""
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


compiler = Compiler()
_interpreting = threading.local()


class Primitive:
    """An operation that Numba lacks, given as LLVM code by `typer`, Numba's `@intrinsic` function."""

    def __init__(self, function: Callable[..., Any], typer: Callable[..., Any]) -> None:
        self.function, self.typer = function, typer

    def __call__(self, *args: Any) -> Any:
        return self.function(*args)

    @cached_property
    def callee(self) -> Any:
        from numba.extending import intrinsic

        return intrinsic(self.typer)

    @cached_property
    def fingerprint(self) -> str:
        return _digest(Path(self.typer.__code__.co_filename).read_bytes())


class Compiled(NamedTuple):
    entry: Callable[..., Any]
    """The machine code for one combination of types. Calling it spares Numba working them out again."""
    dispatcher: Any


class Kernel:
    """A function that runs compiled, without the GIL, or interpreted when its input is tiny."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        self.function, self.options = function, {"nogil": True, "_nrt": False, "error_model": "numpy", **options}
        self.compiled: dict[Any, Compiled] = {}
        update_wrapper(self, function)

    def __call__(self, *args: Any) -> Any:
        if getattr(_interpreting, "now", False):
            return self.function(*args)
        kinds = _kinds(args)
        if kinds not in self.compiled:
            if compiler.patience > 0 and _length(args[0]) <= TINY:
                return self._interpret(args)
            with compiler.off_the_clock():
                if kinds not in self.compiled:
                    self.compiled[kinds] = self._compile(args, kinds)
        return self.compiled[kinds].entry(*args)

    def _interpret(self, args: tuple[Any, ...]) -> Any:
        started, _interpreting.now = time.perf_counter(), True
        try:
            with np.errstate(all="ignore"):
                result = self.function(*args)
        finally:
            _interpreting.now = False
            compiler.patience -= time.perf_counter() - started
        return _unboxed(result)

    def _compile(self, args: tuple[Any, ...], kinds: Any) -> Compiled:
        import numba

        compiler.patience = 0
        signature = tuple(numba.typeof(arg) for arg in args)  # type: ignore[no-untyped-call]
        # One folder for each source, signature and setting: processes that race write the same bytes.
        config: Any = numba.config
        key = (self.fingerprint, kinds, numba.__version__, sys.version, config.BOUNDSCHECK, config.CPU_NAME)
        root = cache_root()
        folder = root and root / f"{self.function.__name__}-{_digest(repr(key).encode())}"
        compiler.compiling = not (folder and any(folder.glob("*/*.nbc")))
        try:
            try:
                return self._load(signature, folder)
            except Exception:
                if folder is None:
                    raise
                shutil.rmtree(folder, ignore_errors=True)  # A damaged cache or a full disk: do without.
                return self._load(signature, None)
        finally:
            compiler.compiling = False

    def _load(self, signature: tuple[Any, ...], folder: Path | None) -> Compiled:
        import numba

        config: Any = numba.config
        dispatcher = self._jit()
        if folder:
            usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
            try:
                dispatcher.enable_caching()
            finally:
                config.CACHE_DIR = usual
        return Compiled(dispatcher.compile(signature), dispatcher)

    def _jit(self, **options: bool) -> Any:
        """A Numba dispatcher for a copy of the function that sees dispatchers in place of other kernels."""
        import numba

        function = self.function
        compiled = {name: used.callee for name, used in self._globals() if isinstance(used, Kernel | Primitive)}
        copy = FunctionType(function.__code__, function.__globals__ | compiled)
        jit: Any = numba.njit
        return jit(no_cfunc_wrapper=True, **self.options, **options)(copy)

    @cached_property
    def callee(self) -> Any:
        from numba.core.types import unliteral

        dispatcher = self._jit(no_cpython_wrapper=True)
        # Left alone, Numba compiles a callee again for each constant that it is called with.
        template, plain = dispatcher.get_call_template, cast(Any, unliteral)
        dispatcher.get_call_template = lambda args, keywords: template(tuple(map(plain, args)), keywords)
        return dispatcher

    @cached_property
    def fingerprint(self) -> str:
        """Changes with this kernel's file, and with every kernel and constant that it uses."""
        parts: list[object] = [Path(self.function.__code__.co_filename).read_bytes(), self.options]
        for _, used in self._globals():
            if isinstance(used, Kernel | Primitive):
                parts.append(used.fingerprint)
            elif isinstance(used, int | float | tuple | np.generic):
                parts.append(used)
        return _digest(repr(parts).encode())

    def _globals(self) -> list[tuple[str, Any]]:
        scope = self.function.__globals__
        return [(name, scope[name]) for name in self.function.__code__.co_names if name in scope]


def kernel(function: F) -> F:
    """A kernel that fills the arrays it is given and returns numbers, if anything. It cannot allocate.

    That spares it Numba's reference counting, which is slow to compile and to run.
    """
    return cast(F, Kernel(function))


def inlined(function: F) -> F:
    """A small `kernel` that is copied into its callers."""
    return cast(F, Kernel(function, forceinline=True))


def primitive(typer: Callable[..., Any]) -> Callable[[F], F]:
    """Kernels that call the decorated function get the LLVM code of `typer` when they are compiled."""

    def decorate(function: F) -> F:
        return cast(F, Primitive(function, typer))

    return decorate


def _kinds(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.num & _LAYOUT
    if isinstance(value, tuple):
        return type(value), getattr(value, "_fields", None), *map(_kinds, value)
    return type(value)


def _length(value: Any) -> int:
    if isinstance(value, tuple) and not hasattr(value, "size"):
        return max(map(_length, value), default=0)
    return int(getattr(value, "size", 0))


def _unboxed(result: Any) -> Any:
    """An interpreted kernel's result with Python's numbers in place of NumPy's, as compiled code gives it."""
    if type(result) is tuple:
        return tuple(map(_unboxed, result))
    return result.item() if isinstance(result, np.generic) else result


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:20]
