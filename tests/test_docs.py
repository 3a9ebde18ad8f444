"""The examples in the README and the docs give what they show, and the links lead somewhere.

`pycon`, `python` and `console` blocks are run in order, a page at a time. `sh` blocks install or need other machines.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def shell(command):
    prelude = f'set -o pipefail; reachdiam() {{ "{sys.executable}" -m reachdiam "$@"; }}; '
    return subprocess.run(["bash", "-c", prelude + command], capture_output=True, text=True)


def without_timings(text):
    return re.sub(r"[\d,]+ search(es)?|[\d.e-]+ s\b|\"(seconds|searches)\": [\d.e-]+", "#", text)


def check_console(block):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        done = shell(command)
        assert done.returncode == 0 or (shown and done.returncode in (1, 2)), (command, done.stderr)
        printed = [without_timings(text) for text in (done.stdout, done.stderr + done.stdout)]
        matches = (doctest.OutputChecker().check_output(without_timings(shown), text, FLAGS) for text in printed)
        assert not shown or any(matches), (command, done.stdout, done.stderr)


@pytest.mark.skipif(os.name == "nt" or not shutil.which("git"), reason="the examples use bash and git")
@pytest.mark.parametrize("page", [page for page in PAGES if "```" in page.read_text("utf-8")], ids=lambda p: p.name)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    commit = "git -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -q --allow-empty -m"
    assert shell(f"git init -q && {commit} one && {commit} two").returncode == 0
    names = {"__name__": "__main__"}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL):
        if language == "python":
            exec(block, names)
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(examples, clear_globs=False).failed == 0
            names = examples.globs
        elif language == "console":
            check_console(block)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_files_exist(page):
    text = page.read_text("utf-8")
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]
    for file in re.findall(r"`((?!\w+/NAME)\w+/[\w/]+\.py)`", text):
        assert any((base / file).exists() for base in (ROOT, ROOT / "src" / "reachdiam", ROOT / "tests")), file
