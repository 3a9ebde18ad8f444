"""Vectors of 64 bytes as values in kernels. Each function's Python body defines what its LLVM code does.

The code is generic LLVM, so it becomes one AVX-512 instruction, two of AVX2, or four of SSE2 or NEON. Lanes are
integers or float64, never negative. The largest value of a lane's type, or infinity, stands for "not reached".
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import primitive

BYTES = 64


def aligned(size: int) -> Array:
    """`size` zero bytes that start on a cache line. Pages that are never touched take no memory."""
    raw = np.zeros(size + BYTES, np.uint8)
    skip = -raw.ctypes.data % BYTES
    return raw[skip : skip + size]


def unreached(dtype: Any) -> Any:
    """The lane value that stands for "not reached"."""
    return np.float64(np.inf) if np.dtype(dtype).kind == "f" else np.dtype(dtype).type(np.iinfo(dtype).max)


@cache
def _vector_type() -> Any:
    from llvmlite import ir
    from numba.core.datamodel import models
    from numba.core.datamodel.registry import register_default
    from numba.core.types import Type

    class Vector(Type):
        def __init__(self, lane: Any) -> None:
            self.lane = lane
            super().__init__(f"Vector({lane})")

    class Model(models.PrimitiveModel):
        def __init__(self, manager: Any, vector: Any) -> None:
            shape = ir.VectorType(manager.lookup(vector.lane).get_value_type(), 8 * BYTES // vector.lane.bitwidth)
            super().__init__(manager, vector, shape)  # type: ignore[no-untyped-call]

    register_default(Vector)(Model)
    return Vector


def _address(target: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = signature.args[0]
    data = target.make_array(array)(target, builder, args[0]).data
    shape = target.get_value_type(_vector_type()(array.dtype))
    return builder.gep(builder.bitcast(data, shape.as_pointer()), [args[1]], source_etype=shape)


def _load(context: Any, array: Any, position: Any) -> Any:
    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        shape = target.get_value_type(signature.return_type)
        return builder.load(_address(target, builder, signature, args), align=1, typ=shape)

    return _vector_type()(array.dtype)(array, position), code


@primitive(_load)
def load(array: Array, position: int) -> Array:
    """The vector at a position, counted in vectors, of a flat array."""
    return array.reshape(-1, BYTES // array.itemsize)[position].copy()  # type: ignore[no-any-return]


def _store(context: Any, array: Any, position: Any, vector: Any) -> Any:
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(target, builder, signature, args), align=1)

    return types.void(array, position, vector), code


@primitive(_store)
def store(array: Array, position: int, vector: Array) -> None:
    """Write a vector at a position, counted in vectors, of a flat array."""
    array.reshape(-1, len(vector))[position] = vector


def _splat(context: Any, array: Any, value: Any) -> Any:
    from llvmlite import ir

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        blank = target.get_value_type(signature.return_type)(ir.Undefined)
        first = builder.insert_element(blank, target.cast(builder, args[1], value, array.dtype), ir.IntType(32)(0))
        return builder.shuffle_vector(first, blank, ir.VectorType(ir.IntType(32), blank.type.count)(None))

    return _vector_type()(array.dtype)(array, value), code


@primitive(_splat)
def splat(array: Array, value: Any) -> Array:
    """A vector of this array's type with `value` in every lane."""
    return np.full(BYTES // array.itemsize, value, array.dtype)


def _lanewise(emit: Callable[[Any, Any, Any], Any], result: str | None = None) -> Callable[..., Any]:
    """The primitive for `emit(builder, a, b)`, which gives a vector, or the Numba type named by `result`."""

    def typer(context: Any, a: Any, b: Any) -> Any:
        from numba import types

        returned = getattr(types, result) if result else a
        return returned(a, b), lambda target, builder, signature, args: emit(builder, *args)

    return primitive(typer)


def _floats(vector: Any) -> bool:
    return str(vector.type.element) == "double"


def _compare(builder: Any, relation: str, a: Any, b: Any) -> Any:
    return (builder.fcmp_ordered if _floats(a) else builder.icmp_unsigned)(relation, a, b)


def _call(builder: Any, name: str, returned: Any, *vectors: Any) -> Any:
    from llvmlite import ir

    shape = vectors[0].type
    name = f"llvm.{name}.v{shape.count}{shape.element.intrinsic_name}"
    declared = builder.module.globals.get(name)
    kind = ir.FunctionType(returned, [shape] * len(vectors))
    return builder.call(declared or ir.Function(builder.module, kind, name), vectors)


def _any(builder: Any, lanes: Any) -> Any:
    return _call(builder, "vector.reduce.or", lanes.type.element, lanes)


def _ones(builder: Any, words: Any) -> Any:
    return _call(builder, "vector.reduce.add", words.type.element, _call(builder, "ctpop", words.type, words))


@_lanewise(lambda builder, a, b: builder.select(_compare(builder, "<", a, b), a, b))
def least(a: Array, b: Array) -> Array:
    return np.minimum(a, b)


@_lanewise(lambda builder, a, b: builder.select(_compare(builder, ">", a, b), a, b))
def greatest(a: Array, b: Array) -> Array:
    return np.maximum(a, b)


@_lanewise(lambda builder, a, b: builder.fadd(a, b) if _floats(a) else _call(builder, "uadd.sat", a.type, a, b))
def plus(a: Array, b: Array) -> Array:
    """The sum, or "not reached" where it would overflow."""
    return a + (b if a.dtype.kind == "f" else np.minimum(b, unreached(a.dtype) - a))


@_lanewise(lambda builder, a, b: builder.select(_compare(builder, "==", a, b), a.type(None), a))
def zero_where(a: Array, b: Array) -> Array:
    """`a`, with zero in the lanes that equal those of `b`."""
    return np.where(a == b, np.zeros_like(a), a)


@_lanewise(lambda builder, a, b: builder.or_(a, b))
def union(a: Array, b: Array) -> Array:
    return a | b


@_lanewise(lambda builder, a, b: builder.and_(a, builder.not_(b)))
def without(a: Array, b: Array) -> Array:
    return a & ~b


@_lanewise(lambda builder, a, b: _any(builder, _compare(builder, "!=", a, b)), "boolean")
def differs(a: Array, b: Array) -> bool:
    return bool((a != b).any())


@_lanewise(lambda builder, a, b: _any(builder, _compare(builder, "<=", a, b)), "boolean")
def any_within(a: Array, b: Array) -> bool:
    return bool((a <= b).any())


@_lanewise(lambda builder, a, b: _ones(builder, builder.xor(a, b)), "int64")
def differing_bits(a: Array, b: Array) -> int:
    """For vectors of uint64."""
    return int(np.bitwise_count(a ^ b).sum())


def _smallest(context: Any, vector: Any) -> Any:
    from llvmlite import ir

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        # Floats that are not negative have the order of their bits.
        bits = ir.VectorType(ir.IntType(vector.lane.bitwidth), args[0].type.count)
        lowest = _call(builder, "vector.reduce.umin", bits.element, builder.bitcast(args[0], bits))
        return builder.bitcast(lowest, args[0].type.element)

    return vector.lane(vector), code


@primitive(_smallest)
def smallest(vector: Array) -> Any:
    return vector.min()
