"""A program written against a release keeps working. `interface.json` records the interface of ee665d6."""

import json
from pathlib import Path

import pytest

import reachdiam
from tests.released.surface import EDGES, callables, parameters, results

RELEASED = json.loads((Path(__file__).parent / "interface.json").read_text("utf-8"))
VALUES = {
    "--answer": "no",
    "--comments": "#",
    "--decimal": ".",
    "--decomposition": "g.td",
    "--degree": "2",
    "--delimiter": ",",
    "--direction": "in",
    "--encoding": "utf-8",
    "--epsilon": "0.5",
    "--error": "2",
    "--factor": "3",
    "--failure-probability": "0.1",
    "--format": "csv",
    "--hops": "3",
    "--method": "separators",
    "--notion": "reach",
    "--output": "other.csv",
    "--samples": "2",
    "--seed": "1",
    "--sheet": "edges",
    "--size": "4",
    "--source": "source",
    "--target": "target",
    "--threads": "1",
    "--time-limit": "600",
    "--weight": "weight",
    "-o": "other.csv",
}
"""A valid value for each flag that takes one."""


def breaks(released, current):
    """The released parameters that a call could no longer pass as it did, and new ones that it would have to."""
    positional = [entry for entry in released if entry[1] == "POSITIONAL_OR_KEYWORD"]
    moved = [old[0] for at, old in enumerate(positional) if current[at : at + 1] != [old]]
    gone = [old[0] for old in released if old not in current and old not in positional]
    required = [new[0] for new in current if new not in released and new[2] == "required" and "VAR" not in new[1]]
    return moved + gone + required


def test_the_public_names_stay():
    assert set(RELEASED["names"]) <= set(reachdiam.__all__)


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_signatures_stay(name):
    assert breaks(RELEASED["signatures"][name], parameters(callables()[name])) == []


def test_a_renamed_or_moved_parameter_is_a_break():
    released = parameters(lambda graph, weight=None, *, seed=None: None)
    assert breaks(released, parameters(lambda graph, weight=None, *, seed=None, more=1: None)) == []
    assert breaks(released, parameters(lambda graph, weight=None, *, random_seed=None: None)) == ["seed"]
    assert breaks(released, parameters(lambda graph, more=1, weight=None, *, seed=None: None)) == ["weight"]
    assert breaks(released, parameters(lambda graph, weight=None, *, seed=None, more: None)) == ["more"]


def test_reading_keywords_stay():
    assert reachdiam.diameter(EDGES, **dict.fromkeys(RELEASED["reading"])).value == 4


def test_attributes_stay():
    for name, result in results().items():
        assert type(result) is getattr(reachdiam, name)
        assert [attribute for attribute in RELEASED["attributes"][name] if not hasattr(result, attribute)] == []


def test_the_names_of_choices_stay(tmp_path):
    for method in RELEASED["methods"]:
        assert reachdiam.diameter(EDGES, method=method).method == method
    for notion in RELEASED["notions"]:
        assert reachdiam.diameter(EDGES, notion=notion).notion == notion
    for kind in RELEASED["kinds"]:
        assert reachdiam.generate(kind, 100).kind == kind
    (tmp_path / "graph").write_text("1 2\n")
    for name in RELEASED["formats"]:
        try:
            assert reachdiam.read(tmp_path / "graph", format=name).origin.details["format"] == name
        except reachdiam.InputError as error:
            assert "unknown format" not in error.cause


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_flags_and_json_keys_stay(command, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.csv").write_text("source,target,weight\n1,2,5\n2,3,1\n")
    Path("added.csv").write_text("source,target,weight\n1,3,6\n")
    Path("g.td").write_text("s td 1 3 3\nb 1 1 2 3\n")
    released = RELEASED["commands"][command]
    line = [command, *released["arguments"].split()]
    assert set(released["keys"]) <= json.loads(cli(*line, "--json")[1]).keys()
    for flag in released["flags"]:
        given = [flag, VALUES[flag]] if flag in VALUES else [flag]
        if (command, flag) == ("generate", "--width"):
            given.append("2")
        elif (command, flag) == ("verify", "--epsilon"):
            given.append("--hopset")
        elif (command, flag) == ("verify", "--reverse"):
            given += ["--source", "target", "--target", "source"]
        elif (command, flag) == ("verify", "--no-header"):
            given += ["--comments", "s"]
        elif flag == "--scheduler":  # A cluster takes seconds to start, so stop at the help.
            given += ["local", "--help"]
        status, _, errors = cli(*line, *given)
        assert status == 0, (given, errors)
