"""The solving flags, on every command."""

import json

import pytest

from reachdiam import InputError, distances, generate

SOLVING = ("--threads", 1, "--time-limit", 600, "--seed", 1, "--notion", "reach", "--failure-probability", 0.1)
COMMANDS = {
    "diameter": ("g.csv",),
    "eccentricities": ("g.csv", "-o", "out.csv"),
    "distances": ("g.csv",),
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
    (tmp_path / "g.csv").write_text("source,target\na,b\nb,c\nc,a\nc,d\n")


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
        distances(generate("regular", 100_000).graph, time_limit=0.01)
