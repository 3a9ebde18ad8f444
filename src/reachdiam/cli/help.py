"""The text of `--help`."""

from __future__ import annotations

import sys

from reachdiam.cli.commands import COMMANDS, command_named
from reachdiam.cli.declaration import Flag
from reachdiam.cli.flags import HELP
from reachdiam.cli.layout import columns_of, wrapped

_WIDEST = 100  # Longer lines are hard to read.
_ABOUT = """How long is the longest shortest path of a directed graph?

'reachdiam FILE' is short for 'reachdiam diameter FILE'. FILE is a graph in any common format, or - for
standard input. 'reachdiam COMMAND --help' lists a command's options."""
_EXAMPLES = "edges.csv", "roads.csv --weight km --json", "report deps.dot -o report.html"
_OWN_FLAGS = (
    Flag("version", "", "Show the version."),
    Flag("install_completion", "", "Install completion for the current shell."),
    Flag("show_completion", "", "Show the script that would be installed."),
    HELP,
)


def overview() -> str:
    """The help of `reachdiam` itself."""
    tables = {
        "Commands": [(name, command_named(name).summary) for name in COMMANDS],
        "Options": list(map(_entry, _OWN_FLAGS)),
    }
    return _page("[COMMAND] FILE [OPTIONS]", _ABOUT, _EXAMPLES, tables)


def help_of(name: str) -> str:
    """The help of a command."""
    command = command_named(name)
    required = [f"{flag.spellings[0]} {flag.metavar}" for flag in command.flags if flag.required]
    usage = " ".join([name, *(argument.metavar for argument in command.arguments), *required, "[OPTIONS]"])
    tables = {"Arguments": [(argument.metavar, argument.help) for argument in command.arguments]}
    tables |= {heading: list(map(_entry, flags)) for heading, flags in command.groups.items()}
    tables["Printing"].append(_entry(HELP))
    return _page(usage, f"{command.summary}\n\n{command.details}", command.examples, tables)


def _entry(flag: Flag) -> tuple[str, str]:
    text = f"{flag.help}: {', '.join(flag.choices)}." if flag.choices else flag.help
    return f"{', '.join(flag.spellings)} {flag.metavar}".rstrip(), text


def _page(usage: str, about: str, examples: tuple[str, ...], tables: dict[str, list[tuple[str, str]]]) -> str:
    width = min(columns_of(sys.stdout) or 80, _WIDEST)
    parts = [f"Usage: reachdiam {usage}"]
    for paragraph in about.rstrip().split("\n\n"):
        parts.append(paragraph if paragraph.startswith(" ") else wrapped("", " ".join(paragraph.split()), width))
    heading = "Examples:" if examples[1:] else "Example:"
    parts.append("\n".join([heading, *(f"  reachdiam {example}" for example in examples)]))
    left = max(len(name) for rows in tables.values() for name, _ in rows)
    for heading, rows in tables.items():
        if lines := [wrapped(f"  {name:<{left}}  ", text, width) for name, text in rows]:
            parts.append("\n".join([f"{heading}:", *lines]))
    return "\n\n".join(parts)
