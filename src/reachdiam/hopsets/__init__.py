"""Edges that shorten paths in hops and change nothing else: building them, and checking anyone's."""

SHORTCUT_METHODS = ("separators", "pivots")
