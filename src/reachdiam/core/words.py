"""Operations on unsigned 64-bit words, with which kernels take many bytes or bits at a time."""

from __future__ import annotations

from typing import Any

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import primitive

WORD = 8
"""Bytes in a word."""

WINDOW = 64
"""Bytes that `matches` compares at once."""


def _word_at(context: Any, data: Any, position: Any) -> Any:
    from llvmlite import ir
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = builder.gep(target.make_array(data)(target, builder, args[0]).data, [args[1]])
        return builder.load(builder.bitcast(address, ir.IntType(64).as_pointer()), align=1)

    return types.uint64(data, types.int64), code


@primitive(_word_at)
def word_at(data: Array, position: int) -> Any:
    """The eight bytes from `position` on, the first of them lowest."""
    return data[position : position + WORD].view(np.uint64)[0]


def _matches(context: Any, data: Any, position: Any, byte: Any) -> Any:
    from llvmlite import ir
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        vector, lanes = ir.VectorType(ir.IntType(8), WINDOW), ir.VectorType(ir.IntType(32), WINDOW)
        address = builder.gep(target.make_array(data)(target, builder, args[0]).data, [args[1]])
        loaded = builder.load(builder.bitcast(address, vector.as_pointer()), align=1)
        one = builder.insert_element(vector(None), builder.trunc(args[2], vector.element), lanes.element(0))
        equal = builder.icmp_unsigned("==", loaded, builder.shuffle_vector(one, one, lanes(None)))
        return builder.bitcast(equal, ir.IntType(64))

    return types.uint64(data, types.int64, types.int64), code


@primitive(_matches)
def matches(data: Array, position: int, byte: int) -> Any:
    """A word with a bit for each of the 64 bytes from `position` on, which is set if that byte is `byte`."""
    return np.packbits(data[position : position + WINDOW] == byte, bitorder="little").view(np.uint64)[0]


def _high_product(context: Any, left: Any, right: Any) -> Any:
    from llvmlite import ir
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        product = builder.mul(*(builder.zext(word, ir.IntType(128)) for word in args))
        return builder.trunc(builder.lshr(product, product.type(64)), ir.IntType(64))

    return types.uint64(types.uint64, types.uint64), code


@primitive(_high_product)
def high_product(left: Any, right: Any) -> Any:
    """The upper half of the 128-bit product of two words."""
    return np.uint64(int(left) * int(right) >> 64)


def _leading_zeros(context: Any, word: Any) -> Any:
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctlz(args[0], target.get_constant(types.boolean, False))

    return types.int64(types.uint64), code


@primitive(_leading_zeros)
def leading_zeros(word: Any) -> int:
    """How many bits of a word are above the highest that is set."""
    return 64 - int(word).bit_length()


def _bits_set(context: Any, word: Any) -> Any:
    from numba import types

    def code(target: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctpop(args[0])

    return types.int64(types.uint64), code


@primitive(_bits_set)
def bits_set(word: Any) -> int:
    """How many bits of a word are set."""
    return int(word).bit_count()
