"""The `reachdiam` command: the only code that prints.

Each command is a module with a function `command`. Those modules import the library inside that function,
which keeps `--help` quick.
"""

from reachdiam.cli.app import main

__all__ = ["main"]
