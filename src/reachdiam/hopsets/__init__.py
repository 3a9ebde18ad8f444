"""Edges that shorten paths in hops and change nothing else: building them, and checking anyone's."""

from typing import Literal, get_args

Kind = Literal["hopset", "shortcuts"]
ViolationName = Literal["false-edge", "short-edge", "far-pair"]
ShortcutMethod = Literal["separators", "pivots"]
SHORTCUT_METHODS: tuple[ShortcutMethod, ...] = get_args(ShortcutMethod)
