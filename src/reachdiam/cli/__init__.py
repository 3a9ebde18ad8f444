"""The `reachdiam` command: the only code that prints.

`app` takes a command line to an exit status. Each command is a module in `commands`, which declares its flags as
plain data (`declaration`). `parsing`, `help` and `completion` all work from those declarations.
"""


def main() -> None:
    """The entry point. It imports the rest itself, so that Ctrl-C during those imports is no traceback."""
    try:
        from reachdiam.cli.app import run
        from reachdiam.cli.process import run_and_exit

        run_and_exit(run)
    except KeyboardInterrupt:
        raise SystemExit(130) from None
