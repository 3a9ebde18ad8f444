"""Results on stdout; notes and progress on stderr."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

from reachdiam.cli.output import Output
from reachdiam.result import Progress, figure
from reachdiam.terminal import printable

_PATIENCE = 0.3  # Seconds before a bar appears.


def note(text: str, output: Output) -> None:
    """Tell the user something on stderr, unless they asked for quiet."""
    if not output.quiet:
        print(f"reachdiam: note: {printable(text)}", file=sys.stderr)


def show(output: Output, data: Mapping[str, Any], rows: Mapping[str, object]) -> None:
    """Print a result: `data` as strict JSON if that was asked for, else `rows` as aligned names and values."""
    if output.json:
        print(json.dumps(data, allow_nan=False, default=str))
        return
    width = max(map(len, rows), default=0)
    for name, value in rows.items():
        print(f"{printable(name):<{width}}  {printable(value)}")


@contextmanager
def progress_bar(output: Output) -> Iterator[Callable[[Progress], None]]:
    """A `progress` callback that announces the one-time compile and, on a terminal, draws a bar."""
    announced, bar = False, None

    def update(progress: Progress) -> None:
        nonlocal announced, bar
        if progress.compiling and not announced:
            announced = True
            note("compiling for this machine; this happens once, and takes some seconds", output)
        if bar is None and not output.quiet and progress.seconds > _PATIENCE and sys.stderr.isatty():
            bar = stack.enter_context(_bar())
        if bar:
            bar(progress)

    with ExitStack() as stack:
        yield update


@contextmanager
def _bar() -> Iterator[Callable[[Progress], None]]:
    from rich import progress as rich
    from rich.console import Console

    columns = rich.TextColumn("{task.description}"), rich.BarColumn(), rich.TimeElapsedColumn()
    with rich.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as live:
        task = live.add_task("", total=None)

        def draw(progress: Progress) -> None:
            text, done = f"{progress.searches:,} searches", progress.fraction
            if progress.value is not None and progress.upper is not None:
                text = f"{figure(progress.value)} <= diameter <= {figure(progress.upper)}, {text}"
                done = progress.value / progress.upper if done is None and progress.upper else done
            live.update(task, description=text, completed=done or 0, total=None if done is None else 1)

        yield draw
