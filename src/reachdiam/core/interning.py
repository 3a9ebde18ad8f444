"""A hash table that numbers strings of bytes as they first appear.

The table is open-addressed, with two words a slot. The first word is a tag, above 30 bits that hold the string's
number plus one; the tag is 30 bits of hash and 4 of size. The second word is the string itself if it fits, so that
finding it takes one access to memory, and else its place in the store. The store has every string, each followed by
`END`.
"""

from __future__ import annotations

import os
from typing import Any

import numpy as np
from numpy import int64, uint64

from reachdiam.arrays import MAX_SIZE, Array
from reachdiam.compiler.kernel import compiler, inlined, kernel
from reachdiam.compiler.primitives import index, prefetch
from reachdiam.core.memory import require_memory
from reachdiam.core.utf8 import END, ended_strings, joined, padded
from reachdiam.core.words import WORD, high_product, leading_zeros, word_at
from reachdiam.errors import InputError

_BATCH = 1 << 15  # Room is made for a batch as if all its strings were new.
_AHEAD = 16  # Lookups between asking for a slot and using it.
_NUMBER_BITS = uint64(2**30 - 1)
_GOLDEN = uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio, which mixes bits well.
_BYTES_A_STRING = 80  # A Python string's own size, and its place in a list and in an array.


class Interner:
    """Gives each distinct string, of UTF-8 or else an integer's eight bytes, the next number."""

    def __init__(self) -> None:
        self.count = 0
        self.seconds = 0.0
        """The time that numbering has taken."""
        self._slots, self._store, self._stored = np.zeros(4, uint64), np.empty(0, np.uint8), 0
        self._seed = int.from_bytes(os.urandom(7))  # So that no file can be made to collide. No number depends on it.

    def number(self, data: Array, starts: Array, stops: Array) -> Array:
        """The int32 number of each string `data[starts[i]:stops[i]]`. `data` is `padded`; the others are int32."""
        started = compiler.clock()
        numbers, tags = np.empty(len(starts), np.int32), np.empty(min(len(starts), _BATCH), uint64)
        for first in range(0, len(starts), _BATCH):
            batch = slice(first, first + _BATCH)
            spans = starts[batch], stops[batch]
            self._make_room(len(spans[0]), int((spans[1] - spans[0]).sum()))
            self.count, self._stored = _number(
                data, *spans, self._seed, self._slots, self._store, self.count, self._stored, tags, numbers[batch]
            )
        self.seconds += compiler.clock() - started
        return numbers

    def number_integers(self, values: Array) -> Array:
        """The int32 number of each integer."""
        numbers, starts = np.empty(len(values), np.int32), np.arange(0, WORD * _BATCH, WORD, dtype=np.int32)
        for first in range(0, len(values), _BATCH):
            batch = values[first : first + _BATCH].astype(int64)
            places = starts[: len(batch)]
            numbers[first : first + _BATCH] = self.number(padded(batch), places, places + WORD)
        return numbers

    def strings(self, order: Array | None = None) -> Array:
        """The strings as objects, by their numbers or in this order of them. This ends the interner's use."""
        store = self._store[: self._stored]
        del self._slots, self._store
        require_memory(self.count * _BYTES_A_STRING + 3 * self._stored, "the list of vertex labels")
        if order is None:
            content = store.tobytes()
        else:  # Objects that are made in their order lie in memory so, which makes every later pass over them quick.
            stops = np.flatnonzero(store == END)
            content = joined(store, np.append(0, stops[:-1] + 1)[order], stops[order])
        del store
        return np.fromiter(ended_strings(content), object, self.count)

    def integers(self) -> Array:
        """The integers by their numbers."""
        return np.ndarray(self.count, int64, self._store, strides=WORD + 1).copy()

    def _make_room(self, strings: int, size: int) -> None:
        if self.count + strings > MAX_SIZE:
            raise InputError(f"a graph can have at most {MAX_SIZE:,} vertices")
        if (needed := self._stored + size + strings + WORD) > len(self._store):
            require_memory(2 * needed, "the text of the vertex labels")
            old, self._store = self._store, np.empty(2 * needed, np.uint8)  # Unlike `resize`, this asks for huge pages.
            self._store[: self._stored] = old[: self._stored]
        slots = 1 << ((self.count + strings) * 3 // 2).bit_length()  # At most two thirds full.
        if 2 * slots > len(self._slots):
            require_memory(2 * WORD * slots, "the table of vertex labels")
            smaller, self._slots = self._slots, np.zeros(2 * slots, uint64)
            _move(smaller, self._slots)


@inlined
def _first_word(data: Array, start: int, size: int) -> Any:
    """The first eight bytes of a string, with zeros for those that it lacks."""
    word = word_at(data, start)
    return word if size >= WORD else word & ((uint64(1) << uint64(8 * size)) - uint64(1))


@inlined
def _mixed(word: Any) -> Any:
    return high_product(word, _GOLDEN) ^ (word * _GOLDEN)


@inlined
def _tag(data: Array, start: int, size: int, seed: int) -> Any:
    mixed = _mixed(_first_word(data, start, size) ^ uint64(seed))
    for offset in range(WORD, size, WORD):
        mixed = _mixed(mixed ^ _first_word(data, start + offset, size - offset))
    return (mixed * _GOLDEN) >> uint64(34) << uint64(34) | uint64(min(size, WORD + 1)) << uint64(30)


@inlined
def _home(tag: Any, slots: Array) -> int:
    """Where in `slots` the search for a tag starts."""
    return int(int64(tag >> uint64(leading_zeros(uint64(len(slots))) + 1))) & -2


@inlined
def _probe(slots: Array, slot: int, tag: Any) -> int:
    """The first slot from this one on that has the tag or is empty."""
    while slots[index(slot)] & ~_NUMBER_BITS != tag and slots[index(slot)]:
        slot = (slot + 2) & (len(slots) - 1)
    return slot


@inlined
def _is_stored(data: Array, start: int, size: int, store: Array, place: int) -> bool:
    """Whether a string of over eight bytes is the one at this place in the store."""
    if place + size >= len(store) or store[index(place + size)] != END:
        return False
    differences = word_at(data, start + size - WORD) ^ word_at(store, place + size - WORD)
    for offset in range(0, size - WORD, WORD):
        differences |= word_at(data, start + offset) ^ word_at(store, place + offset)
    return not differences


@kernel
def _number(
    data: Array,
    starts: Array,
    stops: Array,
    seed: int,
    slots: Array,
    store: Array,
    count: int,
    stored: int,
    tags: Array,
    numbers: Array,
) -> tuple[int, int]:
    """Fill `numbers`, adding new strings to the table. Returns how many strings and bytes it then holds."""
    for at in range(len(starts)):
        tags[at] = _tag(data, int(int64(starts[at])), int(int64(stops[at] - starts[at])), seed)
    for at in range(len(starts)):
        start, size, tag = int(int64(starts[at])), int(int64(stops[at] - starts[at])), tags[at]
        if at + 2 * _AHEAD < len(starts):
            home = _home(tags[index(at + 2 * _AHEAD)], slots)
            prefetch(slots, home)
            prefetch(slots, home + 7)  # A search may run on into the next line of the cache.
            if size > WORD:
                coming = tags[index(at + _AHEAD)]
                place = slots[index(_probe(slots, _home(coming, slots), coming) + 1)]
                prefetch(store, place)
                prefetch(store, place + uint64(size))
        slot, word = _probe(slots, _home(tag, slots), tag), _first_word(data, start, size)
        while slots[index(slot)]:
            held = slots[index(slot + 1)]
            if held == word if size <= WORD else _is_stored(data, start, size, store, int(int64(held))):
                break
            slot = _probe(slots, (slot + 2) & (len(slots) - 1), tag)
        if not slots[index(slot)]:
            count += 1
            slots[index(slot)], slots[index(slot + 1)] = tag | uint64(count), word if size <= WORD else uint64(stored)
            for offset in range(size):
                store[index(stored + offset)] = data[index(start + offset)]
            store[index(stored + size)] = END
            stored += size + 1
        numbers[at] = int64(slots[index(slot)] & _NUMBER_BITS) - 1
    return count, stored


@kernel
def _move(old: Array, slots: Array) -> None:
    """Copy a table's entries into a larger, empty one."""
    for at in range(0, len(old), 2):
        if old[at]:
            slot = _home(old[at], slots)
            while slots[index(slot)]:
                slot = (slot + 2) & (len(slots) - 1)
            slots[index(slot)], slots[index(slot + 1)] = old[at], old[at + 1]
