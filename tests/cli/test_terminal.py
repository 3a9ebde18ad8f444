"""What a user sees on a terminal of 80 columns."""

import json
import os
import signal
import subprocess
import sys
import time
from hashlib import sha1
from itertools import pairwise

import pytest

from reachdiam.cli.bar import Forecast, line
from reachdiam.cli.console import Console
from reachdiam.cli.layout import cells, wrapped
from reachdiam.formats.streams.progress import reported


@pytest.fixture
def terminal(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(type(sys.stdout), "isatty", lambda stream: True, raising=False)


def screen(written):
    """The lines that stay visible, after carriage returns have done their work."""
    lines = []
    for text in written.split("\n"):
        visible = ""
        for part in text.split("\r"):
            visible = part + visible[len(part) :]
        lines.append(visible.rstrip())
    return lines


@pytest.mark.parametrize("width", range(24, 90, 5))
@pytest.mark.parametrize(
    "text", ["the column 'km' was ignored; pass --weight NAME or well-known flags " * 3, " -> ".join(["東京 駅"] * 20)]
)
def test_wrapping_keeps_words_whole(text, width):
    lines = wrapped("path  ", text, width).splitlines()
    assert " ".join(lines).split() == ["path", *text.split()] and max(map(cells, lines)) <= width
    assert not any(part.endswith(("--weight", "東京")) for part in lines)


def test_a_history_takes_few_lines(cli, tmp_path, terminal):
    commits = [sha1(bytes([number])).hexdigest() for number in range(40)]
    (tmp_path / "g.csv").write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in pairwise(commits)))
    lines = cli(tmp_path / "g.csv")[1].splitlines()
    assert lines[1].split() == ["from", commits[0]] and lines[3].startswith(f"path      {commits[0][:10]} -> ")
    assert len(lines) == 8 and max(map(len, lines)) <= 80


def test_the_time_left_follows_the_pace_and_not_the_first_leap():
    forecast = Forecast()
    assert [forecast.left(0, 0.0), forecast.left(1, 0.5), forecast.left(1.5, 0.505)] == [None] * 3
    assert forecast.left(11, 0.6) == pytest.approx(40)
    assert forecast.left(12, 0.1) is None


@pytest.mark.parametrize("width", range(5, 120, 7))
def test_the_line_of_progress_never_wraps(width):
    text = line(["14 <= diameter <= 25", "13,444 searches"], 0.045, 12, 3725, width)
    assert len(text) < width and "4%" in text
    assert width < 80 or text.endswith("] 4%, 1:02:05 left, 14 <= diameter <= 25, 13,444 searches")


def test_reading_shows_and_a_note_clears_it(capsys, terminal):
    console, written = Console(), ""
    with console.reading():
        list(reported(iter([bytes(2_000_000)]), 8_000_000))
        for _ in range(3000):
            if "25%, reading, 2 MB" in (written := written + capsys.readouterr().err):
                break
            time.sleep(0.01)
    assert "25%, reading, 2 MB" in written
    console.note("done")
    assert screen(written + capsys.readouterr().err) == ["reachdiam: note: done", ""]


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_ctrl_c_clears_the_progress_and_prints_the_bounds(slow_graph):
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "reachdiam", slow_graph, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs, env=os.environ | {"COLUMNS": "80"}) as child:
        os.close(theirs)
        shown = b""
        while b"<= diameter <=" not in shown or b"search" not in shown:
            shown += os.read(ours, 4096)
        child.send_signal(signal.SIGINT)
        result = json.loads(child.communicate(timeout=60)[0])
        while not shown.endswith(b"so far\r\n"):
            shown += os.read(ours, 4096)
    os.close(ours)
    assert child.returncode == 130 and 1 <= result["value"] == result["hops"] < result["upper"]
    visible = [text for text in screen(shown.decode()) if text and "compiling code" not in text]
    assert visible == ["reachdiam: interrupted; these are the bounds reached so far"]
