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


def test_an_estimate_has_standard_errors(cli, file):
    assert cli("distances", file, "--samples", 3, "--seed", 1)[1].count("(standard error ") == 3
    out = cli("distances", file)[1]
    assert "harmonic diameter   1.894737\n" in out and "standard error" not in out


def test_a_table_has_no_rounding_noise(cli, tmp_path):
    (tmp_path / "g.txt").write_text("1 2 0.1\n2 3 0.2\n")
    assert "1,0.3\n" in cli("eccentricities", tmp_path / "g.txt", "--weighted")[1]


def test_the_radius_says_which_rule_applied(cli, file, tmp_path):
    assert "b, c (2 vertices)\ncandidates  3 (those that reach a largest strong component)" in cli("radius", file)[1]
    for edges, rule in ("1 2\n", "1 (no cycle, so those with no edge out"), ("1 1\n", "0 (no edge joins"):
        (tmp_path / "g.txt").write_text(edges)
        assert rule in cli("radius", tmp_path / "g.txt", "--direction", "in")[1]


def test_a_long_periphery_is_cut_in_text_only(cli, tmp_path):
    cli("generate", "cycle", "--size", 50, "-o", tmp_path / "ring.csv")
    assert "4, 5, ... 38 more ..., 44, 45, 46, 47, 48, 49 (50 vertices)" in cli("periphery", tmp_path / "ring.csv")[1]
    assert len(json.loads(cli("periphery", tmp_path / "ring.csv", "--json")[1])["periphery"]) == 50


def test_components_as_csv(cli, file, tmp_path):
    header, first, second = cli("components", file, "--strong")[1].splitlines()
    assert (header, first[:8], second) == ("component,vertices,edges,diameter,source,target", "0,3,3,2,", "1,1,0,0,d,d")
    assert "(1 weak component)\nlargest  4 vertices, diameter 3" in cli("components", file, "-o", tmp_path / "c.csv")[1]
