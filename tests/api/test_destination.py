"""`hopset(graph, "km")` names a file, where `diameter(graph, "km")` names a weight."""

import warnings
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import reachdiam

ROADS = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "km": [5, 7]})


@pytest.mark.parametrize("name", ["hopset", "shortcuts", "report", "tree_decomposition"])
def test_a_positional_output_that_names_an_attribute_warns(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ROADS.to_csv("roads.csv", index=False)
    function = getattr(reachdiam, name)
    for graph in ROADS, "roads.csv", reachdiam.read(ROADS), nx.from_pandas_edgelist(ROADS, edge_attr="km"):
        with pytest.warns(reachdiam.InputWarning, match="pass weight='km'") as caught:
            function(graph, "km")
        assert [warning.filename for warning in caught] == [__file__]
        Path("km").unlink()
        with warnings.catch_warnings(action="error"):
            function(graph, output="km")
            function(graph, "miles")
