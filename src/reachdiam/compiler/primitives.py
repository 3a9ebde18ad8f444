"""Scalar operations for kernels that Python's syntax cannot express."""

from __future__ import annotations

from typing import Any, TypeVar

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, primitive

N = TypeVar("N", int, float)


def _stopped(context: Any, flag: Any) -> Any:
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        byte = builder.load_atomic(target.make_array(flag)(target, builder, args[0]).data, "monotonic", 1)
        return builder.icmp_unsigned("!=", byte, byte.type(0))

    return types.boolean(flag), code


@primitive(_stopped)
def stopped(flag: Array) -> bool:
    """Whether `Run.stop` is raised. A plain `flag[0]` could be hoisted out of the loop that polls it."""
    return bool(flag[0])


def _index(context: Any, value: Any) -> Any:
    from llvmlite import ir
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.zext(args[0], ir.IntType(64)) if value.bitwidth < 64 else args[0]

    return types.uint64(value), code


@primitive(_index)
def index(value: Any) -> int:
    """A non-negative integer as an unsigned one, which spares `a[i]` the test for a negative `i`.

    Use it to index and to bound ranges only: in Numba, arithmetic with a signed integer gives a float.
    """
    return int(value)


def _lowest_bit(context: Any, word: Any) -> Any:
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], target.get_constant(types.boolean, True))

    return types.int64(word), code


@primitive(_lowest_bit)
def lowest_bit(word: Any) -> int:
    """The position of the lowest bit that is set in a 64-bit word, which must not be zero."""
    return (int(word) & -int(word)).bit_length() - 1


def _prefetch(context: Any, array: Any, position: Any) -> Any:
    from llvmlite import ir
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = target.make_array(array)(target, builder, args[0]).data
        address = builder.bitcast(builder.gep(data, [args[1]]), ir.IntType(8).as_pointer())
        flags = [ir.IntType(32)(flag) for flag in (0, 3, 1)]  # For reading, into every cache, of data.
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(flag.type for flag in flags)])
        declared = builder.module.globals.get("llvm.prefetch.p0")
        builder.call(declared or ir.Function(builder.module, kind, "llvm.prefetch.p0"), [address, *flags])

    return types.void(array, position), code


@primitive(_prefetch)
def prefetch(array: Array, position: int) -> None:
    """Start fetching an entry into the cache. A position outside the array does no harm."""


@inlined
def look_ahead(offsets: Array, heads: Array, queue: Array, position: int, end: int) -> None:
    """Prefetch the lists of the vertices that come a little after `position` in `queue[:end]`."""
    if position + 16 < end:
        prefetch(offsets, queue[index(position + 16)])
        prefetch(heads, offsets[index(queue[index(position + 8)])])


@inlined
def widened(number: N) -> N:
    """A 32-bit integer as a 64-bit one; a float as it is.

    Numba gives each variable one type and compiles a callee for each type that it is called with, so a value from
    a 32-bit array is widened before it mixes with counters, which have 64 bits.
    """
    return number + 0


@inlined
def zero_like(number: N) -> N:
    """Zero, as an integer or a float like `number`. A literal 0 would mix an integer into float distances."""
    return number - number


@inlined
def length(weights: Array | None, arc: int) -> Any:
    """The length of an arc: its weight, or 1 when there are no weights."""
    if weights is None:
        return 1
    return weights[arc]
