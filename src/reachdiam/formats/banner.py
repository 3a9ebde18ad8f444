"""What the comments at the top of a SNAP or KONECT edge list say about the graph."""

from __future__ import annotations

import re
from typing import NamedTuple

from reachdiam.formats.reading import Reading

_KONECT = re.compile(r"\s*%\s*(sym|asym|bip)[ \t]+\w+[ \t]*\n\s*(?:%[ \t]*(\d{1,18})[ \t]+(\d{1,18})[ \t]+\d+\s)?")
_SNAP_COUNTS = re.compile(r"^#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,18})\s*$", re.MULTILINE)
_SNAP_UNDIRECTED = re.compile(r"^#\s*Undirected (graph|network)\b", re.MULTILINE | re.IGNORECASE)


class Banner(NamedTuple):
    """The claims of a file's first comments. `vertices` is the n of ids that run from 1 to n."""

    konect: bool = False
    undirected: bool = False
    bipartite: bool = False
    vertices: int = 0
    edges: int = 0


def read_banner(comments: str, reading: Reading) -> Banner:
    """The claims in these comment lines. `--no-header` sets the counts aside."""
    counted = reading.options.get("header") is not False
    if konect := _KONECT.match(comments):
        reading.details["format"] = "edgelist (KONECT)"
        edges, vertices = (int(count or 0) * counted for count in konect.groups()[1:])
        return Banner(True, konect[1] != "asym", konect[1] == "bip", vertices, edges)
    if counts := _SNAP_COUNTS.search(comments):
        reading.details["format"] = "edgelist (SNAP)"
    edges = int(counts[1]) if counts and counted else 0
    return Banner(undirected=_SNAP_UNDIRECTED.search(comments) is not None, edges=edges)
