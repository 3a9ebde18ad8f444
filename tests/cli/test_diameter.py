"""The main command as a user meets it."""

import json
import subprocess
import sys
from dataclasses import fields, replace
from pathlib import Path

import pytest

import reachdiam
from reachdiam.cli.call import Call
from reachdiam.graph import Origin

BUILD = Path(__file__).parents[2] / "examples" / "build.csv"
COMMAND = [sys.executable, "-m", "reachdiam"]


def test_text_and_the_note_on_an_ignored_column(cli):
    status, out, error = cli(BUILD)
    assert status == 0 and out.startswith("diameter  7 (exact)\nfrom      ") and "\nto        announce\n" in out
    assert "seconds" in error and "--weighted" in error
    assert cli("diameter", BUILD, "--quiet")[2] == ""


def test_json_has_the_attributes_of_the_result(cli):
    printed = json.loads(cli("--json", "--weight", "seconds", BUILD)[1])
    assert list(printed) == [field.name for field in fields(reachdiam.Result)]
    assert (printed["value"], printed["hops"], printed["weighted"]) == (120, 4, True)


def test_standard_input():
    done = subprocess.run([*COMMAND, "-", "--json"], input="a b\nb c\n", capture_output=True, text=True)
    assert json.loads(done.stdout)["path"] == ["a", "b", "c"]


def test_labels_carry_no_control_codes(cli, tmp_path):
    (tmp_path / "graph.json").write_text(json.dumps({"nodes": [{"id": "\x1b[2J"}, {"id": "b\n"}], "links": [
        {"source": "\x1b[2J", "target": "b\n"}]}))  # fmt: skip
    assert r"\x1b[2J -> b\n (1 edge)" in cli(tmp_path / "graph.json")[1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.csv"], "missing.csv"),
        ([BUILD, "--method", "fast"], "all-sources"),
        ([BUILD, "--threads", 0], "threads"),
        ([BUILD, "--time-limit", "nan"], "time limit"),
        ([BUILD, "--weight", "km"], "km"),
        ([BUILD, "--no-such-flag"], "--no-such-flag"),
    ],
)
def test_bad_usage(cli, arguments, cause):
    status, out, error = cli(*arguments)
    assert (status, out) == (2, "") and cause in error


def test_a_time_limit_is_an_answer_but_may_leave_a_limit_open(cli, slow_graph):
    status, out, _ = cli(slow_graph, "--time-limit", 0.1, "--json")
    result = json.loads(out)
    assert status == 0 and not result["exact"] and result["hops"] == result["value"] < result["upper"]
    status, out, error = cli(slow_graph, "--time-limit", 0, "--fail-above", 100, "--json")
    assert (status, json.loads(out)["exceeds"]) == (2, None) and "leave open" in error


@pytest.mark.parametrize(("command", "length"), [("diameter", 120), ("longest-path", 213)])
def test_fail_above(cli, command, length):
    for limit, expected in (length, 0), (length - 0.5, 1), (0, 1), (-1, 2), ("nan", 2):
        status, out, error = cli(command, BUILD, "--weighted", "--quiet", "--fail-above", limit)
        assert (status, str(length) in out, "--fail-above" in error) == (expected, expected < 2, expected > 0)


@pytest.mark.parametrize("command", ["diameter", "longest-path"])
def test_rounding_noise_is_neither_shown_nor_a_failure(cli, tmp_path, command):
    (tmp_path / "g.txt").write_text("1 2 0.1\n2 3 0.2\n")
    status, out, _ = cli(command, tmp_path / "g.txt", "--weighted", "--fail-above", 0.3)
    assert (status, out.split()[1]) == (0, "0.3")
    assert json.loads(cli(command, tmp_path / "g.txt", "--weighted", "--json")[1])["value"] == 0.1 + 0.2


def test_text_says_who_solved_and_what_was_kept(cli, tmp_path):
    (tmp_path / "g.txt").write_text("1 2\n2 1\n2 3\n")
    out = cli(tmp_path / "g.txt", "--largest", "strong")[1]
    assert "auto (solved by " in out and "the largest strong component, 2 vertices of 3" in out
    assert "solved by" not in cli(tmp_path / "g.txt", "--method", "all-sources")[1]


def test_text_shows_names_and_chosen_columns_and_json_keeps_ids(cli, monkeypatch):
    origin = Origin(details={"columns": "user -> friend"}, chose_columns=True, display_names={"node0": "app"})
    graph = replace(reachdiam.read([("node0", "node1")]), origin=origin)
    monkeypatch.setattr(Call, "load", lambda call: graph)
    out = cli("g.dot")[1]
    assert "path      app -> node1" in out and "columns   user -> friend" in out
    assert json.loads(cli("g.dot", "--json")[1])["path"] == ["node0", "node1"]


def test_a_doubt_is_one_note(cli, tmp_path):
    (tmp_path / "g.gml").write_text("graph [ ]")
    with pytest.warns(reachdiam.InputWarning):
        notes = reachdiam.read(tmp_path / "g.gml").origin.notes
    assert cli(tmp_path / "g.gml")[2].splitlines() == [f"reachdiam: note: {note}" for note in notes]


@pytest.mark.parametrize("command", ["eccentricities", "hopset", "shortcuts", "report"])
def test_an_output_never_replaces_the_input(cli, tmp_path, command):
    (tmp_path / "graph.csv").write_text("a,b\n")
    status, _, error = cli(command, tmp_path / "graph.csv", "-o", tmp_path / "." / "graph.csv")
    assert status == 2 and "input file" in error and (tmp_path / "graph.csv").read_text() == "a,b\n"
    assert "no such folder" in cli(command, tmp_path / "graph.csv", "-o", tmp_path / "no" / "out.csv")[2]
