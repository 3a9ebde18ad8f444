"""The main command as a user meets it."""

import json
import os
import signal
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import reachdiam
from reachdiam.cli.commands import COMMANDS

BUILD = Path(__file__).parents[2] / "examples" / "build.csv"
COMMAND = [sys.executable, "-m", "reachdiam"]


def test_text_and_the_note_on_an_ignored_column(cli):
    status, out, error = cli(BUILD)
    assert status == 0 and out.startswith("diameter  7 (exact)\nfrom      fetch-deps\n")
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


def test_help_version_and_completion(cli):
    assert all(name in cli("--help")[1] and cli(name, "--help")[0] == 0 for name in COMMANDS)
    assert cli("--version")[1] == f"reachdiam {reachdiam.__version__}\n"
    typed = {
        "_REACHDIAM_COMPLETE": "complete_bash",
        "COMP_WORDS": "reachdiam diameter --method ch",
        "COMP_CWORD": "3",
    }
    done = subprocess.run(COMMAND, env=os.environ | typed, capture_output=True, text=True)
    assert done.stdout.split() == ["chains", "chain-sampling"]


@pytest.fixture(scope="module")
def slow_graph(tmp_path_factory):
    """Nothing prunes on it, and searching from every vertex takes far longer than any test here waits."""
    file = tmp_path_factory.mktemp("slow") / "regular.csv"
    reachdiam.generate("regular", 600_000, output=file)
    return file


def test_a_time_limit_is_an_answer(cli, slow_graph):
    status, out, _ = cli(slow_graph, "--time-limit", 0.3, "--json")
    result = json.loads(out)
    assert status == 0 and not result["exact"] and result["hops"] == result["value"] < result["upper"]


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_bar_on_a_terminal_and_bounds_after_ctrl_c(slow_graph):
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(
        [*COMMAND, slow_graph, "--json"], stdout=subprocess.PIPE, stderr=theirs, env=environment
    ) as child:
        os.close(theirs)
        shown = b""
        while b"<= diameter <=" not in shown:
            shown += os.read(ours, 4096)
        child.send_signal(signal.SIGINT)
        result = json.loads(child.communicate(timeout=60)[0])
    os.close(ours)
    assert child.returncode == 130 and 1 <= result["value"] == result["hops"] < result["upper"]


@pytest.mark.parametrize("command", ["eccentricities", "hopset", "shortcuts", "report"])
def test_an_output_never_replaces_the_input(cli, tmp_path, command):
    (tmp_path / "graph.csv").write_text("a,b\n")
    status, _, error = cli(command, tmp_path / "graph.csv", "-o", tmp_path / "." / "graph.csv")
    assert status == 2 and "input file" in error and (tmp_path / "graph.csv").read_text() == "a,b\n"
    assert "no such folder" in cli(command, tmp_path / "graph.csv", "-o", tmp_path / "no" / "out.csv")[2]
