import json

import pytest


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "g.csv").write_text("source,target,weight\na,b,1.5\nb,c,2\nc,a,1\nc,d,40\n")
    return path


def test_eccentricities_as_csv(cli, file, tmp_path):
    status, out, _ = cli("eccentricities", file, "--direction", "in")
    header, *rows = out.splitlines()
    assert (status, header, sorted(rows)) == (0, "vertex,eccentricity", ["a,2", "b,2", "c,2", "d,3"])
    status, summary, _ = cli("eccentricities", file, "--direction", "in", "-o", tmp_path / "e.csv")
    assert (status, (tmp_path / "e.csv").read_text()) == (0, out)
    assert "inward eccentricities of 4 vertices" in summary


def test_eccentricities_as_json(cli, file):
    found = json.loads(cli("eccentricities", file, "--weighted", "--json")[1])
    assert found["eccentricities"] == {"a": 43.5, "b": 42, "c": 40, "d": 0}
    assert cli("eccentricities", file, "--json", "-o", "-")[0] == 2


def test_distances_as_json(cli, file):
    found = json.loads(cli("distances", file, "--json")[1])
    assert found["histogram"] == {"1": 4, "2": 4, "3": 1}
    assert (found["reachable_pairs"], found["mean"], found["effective_diameter"]) == (9, 15 / 9, 3)


def test_distances_draws_bars(cli, file):
    *_, two, three = cli("distances", file)[1].splitlines()
    assert (two.split(), three.split()) == (["2", "4", "█" * 40], ["3", "1", "█" * 10])
    assert "42 to <44" in cli("distances", file, "--weighted")[1]


def test_a_long_histogram_is_drawn_in_few_rows(cli, tmp_path):
    cli("generate", "cycle", "--size", 1001, "-o", tmp_path / "ring.csv")
    lines = cli("distances", tmp_path / "ring.csv")[1].splitlines()
    assert len(lines) < 60
    assert lines[-1].split()[:4] == ["981", "to", "1000", "20,020"]


def test_an_estimate_says_so(cli, file):
    assert "from 2 of 4 sources" in cli("distances", file, "--samples", 2, "--seed", 1)[1]
    assert json.loads(cli("distances", file, "--samples", 2, "--json")[1])["estimated"] is True


def test_an_infinite_notion_names_a_pair_and_the_largest_finite_value(cli, file):
    found = json.loads(cli(file, "--notion", "round-trip", "--json")[1])
    assert (found["value"], found["upper"], found["largest_finite"], found["source"]) == (
        "inf",
        "inf",
        3,
        "d",
    )
    text = " ".join(cli(file, "--notion", "classical")[1].split())
    assert "classical diameter infinite" in text and "largest finite 3 (exact)" in text
