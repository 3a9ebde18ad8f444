import csv

import pytest

import reachdiam


@pytest.mark.parametrize("name", ["email-Eu-core", "cfg-sdcc-largest", "wiki-Vote", "openflights-w"])
def test_the_published_figures(shared, name):
    with open(shared / "graphs" / "facts.tsv") as file:
        facts = next(row for row in csv.DictReader(file, delimiter="\t") if row.pop("name") == name)
    graph = reachdiam.read(shared / "graphs" / f"{name}.tsv.gz", weight=name.endswith("-w"))
    distances = reachdiam.distances(graph)
    assert {
        "diameter": distances.largest,
        "reachable_pairs": distances.reachable_pairs,
        "sum_of_distances": round(distances.mean * distances.reachable_pairs),
        "sum_out_eccentricity": sum(reachdiam.eccentricities(graph).values()),
        "sum_in_eccentricity": sum(reachdiam.eccentricities(graph, direction="in").values()),
        "largest_finite_round_trip": reachdiam.diameter(graph, notion="round-trip").largest_finite,
        "largest_finite_min_distance": reachdiam.diameter(graph, notion="min").largest_finite,
    } == {column: int(figure) for column, figure in facts.items()}
    assert distances.effective_diameter_error == 0
