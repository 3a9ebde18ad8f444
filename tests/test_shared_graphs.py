"""The real graphs and the corner cases with known answers, through the command."""

import csv
import json
from itertools import pairwise

import numpy as np
import polars as pl
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra


def test_real_graphs(shared, cli):
    with (shared / "graphs" / "expected.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    for row in rows:
        file, weighted = shared / "graphs" / f"{row['name']}.tsv.gz", row["name"].endswith("-w")
        result = json.loads(cli(file, "--json", *["--weighted"] * weighted)[1])
        truth = pytest.approx(float(row["diameter"]), rel=1e-9)
        assert (result["value"], result["upper"], result["exact"]) == (truth, truth, True), row["name"]
        assert (result["vertices"], result["edges"]) == (int(row["vertices"]), int(row["edges"]))

        table = pl.read_csv(file, separator="\t", has_header=False, infer_schema_length=None)
        tail, head, *weight = table.columns
        shortest = table.group_by(tail, head).agg(length=pl.col(weight[0]).min() if weight else 1)
        tails, heads, lengths = (column.to_numpy() for column in shortest)
        matrix = csr_array((lengths.astype(float), (tails, heads)), shape=(max(tails.max(), heads.max()) + 1,) * 2)
        assert dijkstra(matrix, indices=result["source"])[result["target"]] == truth
        on_path = np.isin(tails, result["path"])
        arcs = {(u, v): length for u, v, length in shortest.filter(on_path).iter_rows()}
        assert sum(arcs[step] for step in pairwise(result["path"])) == truth


@pytest.mark.parametrize("method", ["auto", "bounds", "all-sources"])
def test_corner_cases(shared, cli, tmp_path, method):
    for case in json.loads((shared / "cases.json").read_text()):
        (tmp_path / "case.txt").write_text(case["text"])
        status, out, error = cli(tmp_path / "case.txt", "--json", "--method", method, *case["flags"])
        if "error" in case:
            assert (status, out) == (2, "") and case["error"].lower() in error.lower(), case["name"]
            continue
        result, truth = json.loads(out), case["diameter"]
        assert result["value"] == (truth if isinstance(truth, int) else pytest.approx(truth, rel=1e-9, abs=0))
        assert result["exact"] and result["vertices"] == case.get("vertices", result["vertices"]), case["name"]
