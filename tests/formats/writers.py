"""Each format's writer for the tests: another library's where there is one. All take a NetworkX graph."""

import csv
import io
import json

import networkx as nx
import polars as pl
import scipy.io
import xlsxwriter


def rows(graph):
    return list(graph.edges(data="weight"))


def text(lines):
    return "".join(f"{line}\n" for line in lines).encode()


def buffered(write):
    def writer(graph):
        write(graph, file := io.BytesIO())
        return file.getvalue()

    return writer


def gephi_rows(graph):
    kind = "Directed" if graph.is_directed() else "Undirected"
    return [("Weight", "Target", "Type", "Source"), *((w, v, kind, u) for u, v, w in rows(graph))]


def delimited(delimiter, quoting=csv.QUOTE_MINIMAL):
    def writer(graph):
        csv.writer(file := io.StringIO(), delimiter=delimiter, quoting=quoting).writerows(gephi_rows(graph))
        return file.getvalue().replace("\r\n", "\n").encode()

    return writer


def excel(graph, file):
    with xlsxwriter.Workbook(file, {"strings_to_formulas": False}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(gephi_rows(graph)):
            sheet.write_row(at, 0, row)


def parquet(graph, file):
    names, *body = gephi_rows(graph)
    pl.DataFrame(body, names, orient="row").write_parquet(file)


def snap(graph):
    kind = "Directed" if graph.is_directed() else "Undirected"
    top = [f"# {kind} graph: test", f"# Nodes: {len(graph)} Edges: {graph.size()}"]
    return text(top + [f"{u}\t{v}\t{w}" for u, v, w in rows(graph)])


def konect(graph):
    top = [
        f"% {'asym' if graph.is_directed() else 'sym'} posweighted",
        f"% {graph.size()} {len(graph)} {len(graph)}",
    ]
    return text(top + [f"{u} {v}  {w}" for u, v, w in rows(graph)])


def matrix_market(graph, file):
    symmetry = "general" if graph.is_directed() else "symmetric"
    scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph, sorted(graph)), symmetry=symmetry)


def dimacs(graph):
    problem, letter = ("sp", "a") if graph.is_directed() else ("edge", "e")
    top = ["c test", f"p {problem} {len(graph)} {graph.size()}"]
    return text(top + [f"{letter} {u} {v} {w}" for u, v, w in rows(graph)])


def tntp(graph):
    links = rows(graph.to_directed())
    top = [
        f"<NUMBER OF NODES> {len(graph)}",
        f"<NUMBER OF LINKS> {len(links)}",
        "<END OF METADATA>",
        "~ columns",
    ]
    return text(top + [f"\t{u}\t{v}\t900\t{w}\t7\t;" for u, v, w in links])


def dot(graph):
    def name(vertex):
        return '"' + str(vertex).replace('"', '\\"') + '"'

    kind, arrow = ("digraph", "->") if graph.is_directed() else ("graph", "--")
    edges = [f'{name(u)} {arrow} {name(v)} [weight="{w}"]' for u, v, w in rows(graph)]
    return text([kind + " {", *map(name, graph), *edges, "}"])


def pajek(graph):
    ids = {vertex: at for at, vertex in enumerate(graph, 1)}
    top = [
        f"*Vertices {len(graph)}",
        *(f"{at} {json.dumps(str(v), ensure_ascii=False)}" for v, at in ids.items()),
    ]
    section = "*Arcs" if graph.is_directed() else "*Edges"
    return text([*top, section, *(f"{ids[u]} {ids[v]} {w}" for u, v, w in rows(graph))])


WRITERS = {
    "csv": delimited(","),
    "quoted csv": delimited(",", csv.QUOTE_ALL),
    "semicolons": delimited(";"),
    "tsv": delimited("\t"),
    "excel": buffered(excel),
    "parquet": buffered(parquet),
    "snap": snap,
    "konect": konect,
    "mtx": buffered(matrix_market),
    "dimacs": dimacs,
    "tntp": tntp,
    "pajek": pajek,
    "graphml": buffered(nx.write_graphml),
    "gexf": buffered(nx.write_gexf),
    "gexf 1.3": buffered(lambda graph, file: nx.write_gexf(graph, file, version="1.3")),
    "gml": buffered(lambda graph, file: nx.write_gml(graph, file, str)),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links"), indent=1).encode(),
    "json adjacency": lambda graph: json.dumps(nx.adjacency_data(graph)).encode(),
    "dot": dot,
}
BINARY = {"excel", "parquet"}
NUMBERED = {"snap", "konect", "mtx", "dimacs", "tntp"}
WITHOUT_ISOLATED = {"csv", "quoted csv", "semicolons", "tsv", "excel", "parquet", "snap"}
LABELS = [
    "007",
    "7",
    "NA",
    "null",
    "a#1",
    "Zoë",
    "x, y",
    "p;q",
    'say "hi"',
    "two words",
    "<b>&",
    "node",
    "-1.5",
]


def random_graph(random, kind):
    """A weighted graph that this format can hold."""
    size = random.randint(3, 12)
    numbered = kind in NUMBERED or random.random() < 0.3
    vertices = list(range(1, size + 1)) if numbered else ["Å", *random.sample(LABELS, size)]
    graph = random.choice([nx.DiGraph, nx.Graph])()
    graph.add_nodes_from(vertices)
    whole = random.random() < 0.5
    for source in [vertices[0], *random.choices(vertices, k=random.randint(0, 20))]:
        weight = random.randint(0, 99) if whole else float(f"{random.random() * 10 ** random.randint(-12, 5):.14e}")
        graph.add_edge(source, random.choice(vertices), weight=weight)
    if kind in WITHOUT_ISOLATED:
        graph.remove_nodes_from(list(nx.isolates(graph)))
    return graph
