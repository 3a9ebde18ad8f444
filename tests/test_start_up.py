"""What a fresh process imports, compiles and caches."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def python(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return done


def imported_by(*arguments):
    code = "import sys; from reachdiam.cli.app import run; assert run(sys.argv[1:]) == 0; print(*sys.modules)"
    return set(python(code, *arguments).stdout.splitlines()[-1].split())


def test_help_imports_nothing_heavy():
    assert not imported_by("--help") & {"numpy", "polars", "numba", "scipy", "rich"}
