"""Kernels that read numbers from cells. Cell i is `data[starts[i]:stops[i]]`, and `data` is `padded`."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from numpy import int64, uint64

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index
from reachdiam.core.words import WORD, high_product, leading_zeros, word_at

_PLUS, _MINUS, _ZERO, _LOWER_E, _UPPER_E = b"+-0eE"
_MOST_DIGITS = 19  # Every number of so many digits fits an unsigned word.
_LEAST_POWER, _MOST_POWER = -342, 308  # Beyond these powers of ten, such a number is zero or infinite as a float.
_NAN = 0x7FF8 << 48

_ZEROS = uint64(0x3030303030303030)
_TO_TOP_BIT = uint64(0x7676767676767676)  # Adding this sets the top bit of each byte that is over 9.
_TOP_BITS = uint64(0x8080808080808080)


@inlined
def _digits(data: Array, at: int, count: int) -> tuple[Any, bool]:
    """The number that one to eight bytes spell, and whether all of them are digits."""
    digits = (word_at(data, at) ^ _ZEROS) << uint64(8 * (WORD - count))
    # Neighbouring digits are joined into pairs, the pairs into fours, and those into one.
    pairs = (digits * uint64(10 << 8 | 1) >> uint64(8)) & uint64(0x00FF00FF00FF00FF)
    fours = (pairs * uint64(100 << 16 | 1) >> uint64(16)) & uint64(0x0000FFFF0000FFFF)
    return fours * uint64(10000 << 32 | 1) >> uint64(32), not ((digits + _TO_TOP_BIT) | digits) & _TOP_BITS


@kernel
def read_integers(data: Array, starts: Array, stops: Array, numbers: Array) -> bool:
    """Fill the int64 `numbers`. False if a cell is not an integer as Python would print it, or is too large."""
    for cell in range(len(starts)):
        at, stop = int(int64(starts[cell])), int(int64(stops[cell]))
        if 0 < stop - at <= WORD and data[index(at)] > _ZERO:  # By far the commonest case.
            value, valid = _digits(data, at, stop - at)
            if not valid:
                return False
            numbers[cell] = int64(value)
            continue
        negative = data[index(at)] == _MINUS
        if negative:
            at += 1
        size = stop - at
        if size < 1 or size > _MOST_DIGITS or (data[index(at)] == _ZERO and (size > 1 or negative)):
            return False
        value, step = uint64(0), ((size - 1) & (WORD - 1)) + 1
        while at < stop:
            more, valid = _digits(data, at, step)
            if not valid:
                return False
            value, at, step = value * uint64(100_000_000) + more, at + step, WORD
        if value >> uint64(63):
            return False
        numbers[cell] = -int64(value) if negative else int64(value)
    return True


@cache
def powers_of_five() -> Array:
    """The leading 128 bits of each power of five that `read_floats` needs, as two words, the upper first."""
    words: list[int] = []
    for power in range(_LEAST_POWER, _MOST_POWER + 1):
        value = 5 ** abs(power)
        if power < 0:  # The reciprocal, rounded as the proof of the algorithm asks.
            value = (1 << (value.bit_length() + 127 if power >= -27 else 2 * value.bit_length() + 128)) // value + 1
        words += divmod((value << 128) >> value.bit_length(), 1 << 64)
    return np.array(words, uint64)


@inlined
def _nearest_float(digits: Any, power: int, fives: Array) -> int:
    """The bits of the float nearest to digits * 10^power, or of NaN if that is subnormal or out of range.

    This is the algorithm of Eisel and Lemire ("Number parsing at a gigabyte per second", 2021).
    """
    if digits == uint64(0):
        return 0
    if power < _LEAST_POWER or power > _MOST_POWER:
        return _NAN
    zeros, row = leading_zeros(digits), 2 * (power - _LEAST_POWER)
    scaled = digits << uint64(zeros)
    high, low = high_product(scaled, fives[index(row)]), scaled * fives[index(row)]
    if high & uint64(0x1FF) == uint64(0x1FF):  # A carry from the lower word could reach the bits that are kept.
        more = high_product(scaled, fives[index(row + 1)])
        low += more
        high += uint64(low < more)
    top = int64(high >> uint64(63))
    mantissa = int64(high >> uint64(top + 9))  # 53 bits, and one more to round by.
    exponent = (217706 * power >> 16) + 63 + top - zeros + 1023  # 217706 / 2^16 is log2(10).
    if exponent < 1 or exponent > 2045:
        return _NAN
    is_tie = low <= uint64(1) and -4 <= power <= 23 and uint64(mantissa) << uint64(top + 9) == high
    if is_tie and mantissa & 3 == 1:
        mantissa -= 1  # Ties go to the even neighbour.
    return int(((exponent - 1) << 52) + ((mantissa + 1) >> 1))


@inlined
def _exponent(data: Array, at: int, stop: int) -> tuple[int, bool]:
    """The signed integer in `data[at:stop]`, and whether it is one, of at most eight digits."""
    sign = data[index(at)]
    if sign in (_PLUS, _MINUS):
        at += 1
    if not 0 < stop - at <= WORD:
        return 0, False
    value, valid = _digits(data, at, stop - at)
    return int(-int64(value) if sign == _MINUS else int64(value)), valid


@kernel
def read_floats(data: Array, starts: Array, stops: Array, mark: int, fives: Array, bits: Array) -> bool:
    """Fill `bits`, an int64 view of floats, with what `float` makes of each cell, or NaN where it must be asked.

    False if a cell is not a decimal number such as 12, -0.5 or 1e-3, with the byte `mark` for its point.
    """
    for cell in range(len(starts)):
        at, stop = int(int64(starts[cell])), int(int64(stops[cell]))
        sign = data[index(at)]
        if sign in (_PLUS, _MINUS):
            at += 1
        first, point, digits, dropped = at, -1, uint64(0), 0
        while at < stop:
            if at + WORD <= stop and digits < uint64(100_000_000_000):
                more, valid = _digits(data, at, WORD)
                if valid:
                    digits, at = digits * uint64(100_000_000) + more, at + WORD
                    continue
            digit = uint64(data[index(at)]) - uint64(_ZERO)
            if digit > uint64(9):
                if point >= 0 or data[index(at)] != mark:
                    break
                point = at
            elif digits < uint64(1_000_000_000_000_000_000):
                digits = digits * uint64(10) + digit
            else:
                dropped += 1
            at += 1
        if at - first <= (point >= 0):
            return False
        power = dropped - (at - point - 1 if point >= 0 else 0)
        if at < stop:
            exponent, valid = _exponent(data, at + 1, stop)
            if not valid or data[index(at)] not in (_LOWER_E, _UPPER_E):
                return False
            power += exponent
        nearest = _nearest_float(digits, power, fives)
        if dropped and nearest != _nearest_float(digits + uint64(1), power, fives):
            nearest = _NAN  # The dropped digits decide the rounding.
        bits[cell] = nearest | (-1 << 63) if sign == _MINUS else nearest
    return True
