"""igraph as a peer: takes a plain edge list, and prints the diameter and its seconds from parsed edges."""

import sys
import time

import igraph


def main() -> None:
    with open(sys.argv[1]) as file:
        rows = [line.split() for line in file]
    edges = [(int(row[0]), int(row[1])) for row in rows]
    weights = [float(row[2]) for row in rows] if rows and len(rows[0]) > 2 else None
    igraph.Graph([(0, 1)]).diameter()  # Its first call imports more modules.
    started = time.perf_counter()
    diameter = igraph.Graph(edges, directed=True).diameter(directed=True, unconn=True, weights=weights)
    print(diameter, time.perf_counter() - started)


if __name__ == "__main__":
    main()
