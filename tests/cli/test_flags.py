"""The solving flags, on every command."""

import inspect
import json

import pytest

import reachdiam
from reachdiam import InputError, distances, generate
from reachdiam.cli.commands import COMMANDS as ALL_COMMANDS
from reachdiam.cli.commands import command_named
from reachdiam.formats.options import ReadOptions

SOLVING = ("--threads", 1, "--time-limit", 600, "--seed", 1, "--notion", "reach", "--failure-probability", 0.1)
COMMANDS = {
    "diameter": ("g.csv",),
    "eccentricities": ("g.csv", "-o", "out.csv"),
    "distances": ("g.csv",),
    "radius": ("g.csv",),
    "periphery": ("g.csv",),
    "components": ("g.csv", "--strong"),
    "longest-path": ("g.csv", "--largest", "weak"),
    "tree-decomposition": ("g.csv", "-o", "out.td"),
    "info": ("g.csv", "--width"),
    "hopset": ("g.csv", "-o", "out.csv"),
    "shortcuts": ("g.csv", "-o", "out.csv"),
    "verify": ("g.csv", "g.csv", "--hops", 3),
    "generate": ("cycle", "-o", "out.csv"),
    "report": ("g.csv", "-o", "out.html"),
}


@pytest.fixture(autouse=True)
def graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text("source,target\na,b\nb,c\na,c\nc,d\n")


@pytest.mark.parametrize("command", COMMANDS)
def test_flags_of_no_use_are_noted_and_change_nothing(cli, command):
    plain, flagged = (cli(command, *COMMANDS[command], "--json", *flags) for flags in ((), SOLVING))
    assert (plain[0], flagged[0]) == (0, 0)
    assert json.loads(plain[1]) | {"seconds": 0} == json.loads(flagged[1]) | {"seconds": 0}
    assert "has no use for --failure-probability" in flagged[2]
    assert "--threads" not in flagged[2] and "--seed" not in flagged[2]


def test_a_method_notes_only_the_flags_of_other_methods(cli):
    _, _, err = cli("g.csv", "--method", "sampling", "--error", 2, "--epsilon", 0.5)
    assert "the method sampling has no use for --epsilon" in err and "--error" not in err


def test_an_unknown_method_is_named_where_it_is_ignored(cli):
    status, _, err = cli("info", "g.csv", "--method", "bogus")
    assert status == 0 and "no use for --method, and there is no method 'bogus'" in err


@pytest.mark.parametrize(("command", "kind"), [("hopset", "CSV"), ("eccentricities", "CSV"), ("report", "HTML")])
def test_an_extension_that_misleads_is_noted(cli, command, kind):
    assert f"note: out.json is written as {kind}" in cli(command, "g.csv", "-o", "out.json")[2]
    assert cli(command, "g.csv", "-o", f"out.{kind}")[::2] == (0, "")


@pytest.mark.parametrize("name", ALL_COMMANDS)
def test_every_flag_is_a_keyword_of_the_function_of_the_same_name(name):
    keywords = inspect.signature(getattr(reachdiam, name.replace("-", "_"))).parameters.keys()
    reading = ReadOptions.__annotations__.keys() if "reading" in keywords else set()
    declared = {flag.name for flag in command_named(name).flags} - {"json", "quiet"}
    assert reading <= declared <= keywords | reading


def test_another_notion_is_refused_where_it_would_be_ignored(cli):
    status, out, err = cli("eccentricities", "g.csv", "--notion", "min")
    assert (status, out) == (2, "") and "--notion min" in err


@pytest.mark.parametrize("command", ["eccentricities", "distances", "info", "hopset", "shortcuts", "verify"])
def test_a_time_limit_without_a_partial_answer_is_an_error(cli, tmp_path, command):
    generate("dag", 300, output="g.csv")
    status, out, err = cli(command, *COMMANDS[command], "--time-limit", 0)
    assert (status, out, [file.name for file in tmp_path.iterdir()]) == (2, "", ["g.csv"])
    assert "time limit of 0 s" in err


def test_the_library_raises_at_such_a_limit():
    with pytest.raises(InputError, match="time limit"):
        distances(generate("regular", 30_000).graph, time_limit=0.01)
