"""The types of a kernel's arguments as text, and the frame of 64-bit words in which their values travel.

A signature reads like `CSR(offsets=int32[1], heads=int32[1], weights=None), int64`. An array is its element type with
its number of dimensions, and `strided(...)` round it if it is not in C order.
"""

from __future__ import annotations

from typing import Any

import numpy as np

_WORDS = {"b": "?7x", "i": "q", "u": "Q", "f": "d"}
"""How `struct` packs a number into a word, by NumPy's letter for its kind."""


def flatten(values: tuple[Any, ...], kinds: list[Any], words: list[Any]) -> None:
    """Append to `kinds` what the signature depends on, and to `words` what the machine code needs.

    This runs on every call. An array travels as its own address, and the machine code reads NumPy's C structure,
    because asking NumPy for the address of the data takes longer than all the rest of a call.
    """
    for value in values:
        if isinstance(value, np.ndarray):
            kinds += value.dtype, value.ndim, value.flags.c_contiguous
            words.append(id(value))
        elif isinstance(value, tuple):
            kinds += type(value), len(value)
            flatten(value, kinds, words)
        else:
            kinds.append(type(value))
            if value is not None:
                words.append(value)


def signature_of(values: tuple[Any, ...]) -> str:
    """The signature of these arguments."""
    return ", ".join(map(_type_of, values))


def frame_format(value: Any) -> str:
    """The `struct` format of the words that `flatten` makes of a value."""
    if isinstance(value, tuple):
        return "".join(map(frame_format, value))
    if isinstance(value, np.ndarray):
        return "Q"
    return "" if value is None else word_format(type(value))


def word_format(number_type: Any) -> str:
    """The `struct` format of a word that holds a number of this type."""
    return _WORDS[np.dtype(number_type).kind]


def _type_of(value: Any) -> str:
    if isinstance(value, tuple):
        if fields := getattr(value, "_fields", None):
            named = (f"{field}={_type_of(item)}" for field, item in zip(fields, value, strict=True))
            return f"{type(value).__name__}({', '.join(named)})"
        return f"[{signature_of(value)}]"
    if value is None:
        return "None"
    dtype = value.dtype if isinstance(value, np.ndarray) else np.dtype(type(value))
    if dtype.kind not in _WORDS or not dtype.isnative:
        raise TypeError(f"a kernel takes arrays of numbers, numbers, None and tuples of those, not {dtype}")
    if not isinstance(value, np.ndarray):
        return dtype.name
    array = f"{dtype.name}[{value.ndim}]"
    return array if value.flags.c_contiguous else f"strided({array})"
