"""Writing a graph with integer labels in the format that the file's extension names."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import IO, NamedTuple

import numpy as np

from reachdiam.arrays import Array
from reachdiam.errors import InputError
from reachdiam.formats.options import FORMAT_TABLE
from reachdiam.formats.writers.drafts import whole_file
from reachdiam.formats.writers.tables import compressing, extensions, write_table
from reachdiam.graph import Graph

_ROWS = 1 << 20


class _Layout(NamedTuple):
    """The text of a format. A line for each vertex, if any, comes between `head` and `middle`."""

    edge: str
    """With a place for each end, and one for `weight`."""
    weight: str | None
    head: str = ""
    """A format string, over the facts that `write_graph` supplies."""
    vertex: str = ""
    middle: str = ""
    foot: str = ""
    separator: str = "\n"
    first: int = 0
    """What the format calls vertex 0."""
    no_weight: str = ""


_LINK = '{"source": %s, "target": %s%s}', ', "weight": %s'
_LAYOUTS = {
    "adjlist": _Layout("%s %s%s", None),
    "dimacs": _Layout("a %s %s%s", " %s", "p sp {n} {m}\n", first=1, no_weight=" 1"),
    "dot": _Layout("%s -> %s%s;", " [weight=%s]", "digraph {{\n", foot="}\n"),
    "gexf": _Layout(
        '<edge source="%s" target="%s"%s/>',
        ' weight="%s"',
        '<gexf xmlns="http://gexf.net/1.3" version="1.3">\n<graph defaultedgetype="directed">\n<nodes>\n',
        '<node id="%s"/>',
        "</nodes>\n<edges>\n",
        "</edges>\n</graph>\n</gexf>\n",
    ),
    "gml": _Layout(
        "edge [ source %s target %s%s ]", " weight %s", "graph [\ndirected 1\n", "node [ id %s ]", foot="]\n"
    ),
    "graphml": _Layout(
        '<edge source="%s" target="%s">%s</edge>',
        '<data key="w">%s</data>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        '<key id="w" for="edge" attr.name="weight" attr.type="{number}"/>\n<graph edgedefault="directed">\n',
        '<node id="%s"/>',
        foot="</graph>\n</graphml>\n",
    ),
    "json": _Layout(*_LINK, '{{"directed": true, "nodes": [\n', '{"id": %s}', '], "edges": [\n', "]}\n", ",\n"),
    "json-lines": _Layout(*_LINK),
    "mtx": _Layout("%s %s%s", " %s", "%%MatrixMarket matrix coordinate {field} general\n{n} {n} {m}\n", first=1),
    "pajek": _Layout("%s %s%s", " %s", "*Vertices {n}\n*Arcs\n", first=1),
    "tntp": _Layout(
        "%s\t%s\t1%s\t;",
        "\t%s",
        "<NUMBER OF NODES> {n}\n<NUMBER OF LINKS> {m}\n<END OF METADATA>\n"
        "~\tinit_node\tterm_node\tcapacity\tlength\t;\n",
        first=1,
        no_weight="\t1",
    ),
}
_FORMATS = {
    **{extension: name for name, known in FORMAT_TABLE.items() for extension in known.extensions},
    ".jsonl": "json-lines",
    ".ndjson": "json-lines",
    ".gr": "dimacs",
    ".net": "pajek",
}


def write_graph(path: str | os.PathLike[str], graph: Graph) -> None:
    """Write the edges for `read` to find again. Formats that count from 1 add 1 to each label."""
    extension, compressor = extensions(path)
    layout = _LAYOUTS.get(_FORMATS.get(extension, ""))
    if layout is None:
        write_table(path, _batches(graph, graph.labels))
        return
    if graph.weighted and layout.weight is None:
        raise InputError(f"{extension} files cannot hold weights; use .csv", os.fspath(path))
    labels = graph.labels + layout.first
    whole = graph.weights is None or graph.weights.dtype.kind == "i"
    head = layout.head.format(
        n=labels.max(initial=0),
        m=len(graph.tails),
        number="long" if whole else "double",
        field="pattern" if not graph.weighted else "integer" if whole else "real",
    )
    edge = layout.edge % ("%s", "%s", layout.weight if graph.weighted else layout.no_weight)
    with whole_file(path) as raw, compressing(raw, compressor) as file:
        file.write(head.encode())
        if layout.vertex:
            _write_lines(file, layout.vertex, layout.separator, iter([{"label": labels}]))
        file.write(layout.middle.encode())
        _write_lines(file, edge, layout.separator, _batches(graph, labels))
        file.write(layout.foot.encode())


def _batches(graph: Graph, labels: Array) -> Iterator[dict[str, Array]]:
    for start in range(0, max(len(graph.tails), 1), _ROWS):
        rows = np.s_[start : start + _ROWS]
        ends = {"source": labels[graph.tails[rows]], "target": labels[graph.heads[rows]]}
        yield ends if graph.weights is None else ends | {"weight": graph.weights[rows]}


def _write_lines(file: IO[bytes], line: str, separator: str, batches: Iterator[dict[str, Array]]) -> None:
    for position, batch in enumerate(batches):
        rows = zip(*(column.tolist() for column in batch.values()), strict=True)
        file.write((separator * (position > 0) + separator.join(line % row for row in rows)).encode())
    file.write(b"\n")
