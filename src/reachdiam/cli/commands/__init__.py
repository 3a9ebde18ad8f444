"""The commands. Each is a module with a `COMMAND`, and imports the library only when it runs."""

from importlib import import_module

from reachdiam.cli.declaration import Command

COMMANDS = (
    "diameter",
    "radius",
    "periphery",
    "eccentricities",
    "distances",
    "components",
    "longest-path",
    "info",
    "report",
    "hopset",
    "shortcuts",
    "verify",
    "tree-decomposition",
    "generate",
    "compile",
)
"""In the order of the help."""


def command_named(name: str) -> Command:
    """One of `COMMANDS`."""
    command: Command = import_module(f"reachdiam.cli.commands.{name.replace('-', '_')}").COMMAND
    return command
