"""The source of a kernel: its function, what that uses, and a fingerprint of it all."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from typing import Any
from zlib import adler32, crc32

import numpy as np

ARRAY_FIELDS = object.__basicsize__ // 8
"""How many words of Python's own come before the fields of a NumPy array."""


class Primitive:
    """An operation that Numba lacks, given as LLVM code by `typer`, a function for Numba's `@intrinsic`."""

    def __init__(self, function: Callable[..., Any], typer: Callable[..., Any]) -> None:
        self.function, self.typer = function, typer

    def __call__(self, *args: Any) -> Any:
        return self.function(*args)

    @cached_property
    def fingerprint(self) -> str:
        return _file_digest(self.typer.__code__.co_filename)


class Routine:
    """A function to compile. An `inline` one is copied into its callers."""

    def __init__(self, function: Callable[..., Any], inline: bool = False) -> None:
        self.function, self.inline = function, inline

    @property
    def name(self) -> str:
        return f"{self.function.__module__}.{self.function.__name__}"

    def uses(self) -> list[tuple[str, Any]]:
        """The globals that the function names."""
        scope = self.function.__globals__
        return [(name, scope[name]) for name in self.function.__code__.co_names if name in scope]

    @cached_property
    def fingerprint(self) -> str:
        """Changes with the function's file, with every routine and constant that it uses, and with the compiler."""
        files = self.function.__code__.co_filename, str(Path(__file__).with_name("codegen.py"))
        parts: list[object] = [self.function.__qualname__, ARRAY_FIELDS, *map(_file_digest, files)]
        for _, used in self.uses():
            if isinstance(used, Routine | Primitive):
                parts.append(used.fingerprint)
            elif isinstance(used, int | float | tuple | bytes):
                parts.append(used)
            elif isinstance(used, np.ndarray | np.generic):
                parts.append((used.dtype.name, used.shape, digest(used.tobytes())))
            else:
                parts.append(getattr(used, "_fields", None))
        return digest(repr(parts).encode())


def digest(content: bytes) -> str:
    """A name of 64 bits for some content. It guards against accidents only, and `hashlib` takes 4 ms to import."""
    return f"{crc32(content):08x}{adler32(content):08x}"


@cache
def _file_digest(file: str) -> str:
    return digest(Path(file).read_bytes())
