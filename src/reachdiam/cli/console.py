"""Results on stdout; notes, errors and progress on stderr."""

from __future__ import annotations

import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from reachdiam.cli.layout import columns_of, wrapped
from reachdiam.terminal import printable

if TYPE_CHECKING:
    from reachdiam.cli.bar import Forecast
    from reachdiam.result import Progress

_PATIENCE = 0.3  # Seconds before progress appears.
_REDRAW = 0.1  # Seconds between two drawings of it.


class Console:
    """All that one command prints. Whatever it prints first clears the line of progress."""

    def __init__(self) -> None:
        self.json = self.quiet = False
        self.draws = sys.stderr.isatty()
        """Whether there is a terminal to show progress on."""
        self._said: set[str] = set()
        self._drawn = 0
        self._started = time.monotonic()
        self._next_drawing = self._started + _PATIENCE
        self._forecast: Forecast | None = None

    def show(self, result: Any, rows: Mapping[str, object]) -> None:
        """Print a result: as strict JSON if that was asked for, else `rows` as aligned names and values."""
        self.clear()
        if self.json:
            import json

            print(json.dumps(result.to_dict(), allow_nan=False, default=str))
            return
        left, width = max(map(len, rows), default=0), columns_of(sys.stdout)
        for name, value in rows.items():
            print(wrapped(f"{printable(name):<{left}}  ", printable(value), width))

    def note(self, text: object) -> None:
        """Tell the user something, once, unless they asked for quiet."""
        if not self.quiet and str(text) not in self._said:
            self._said.add(str(text))
            self.tell(f"note: {text}")

    def tell(self, text: str) -> None:
        """Print a message on stderr. A failure to do so changes nothing."""
        self.clear()
        with suppress(OSError):
            sys.stdout.flush()  # Where both streams go to one place, this keeps their order.
        with suppress(OSError):
            print(wrapped("reachdiam: ", printable(text), columns_of(sys.stderr), indent=2), file=sys.stderr)

    def progress(self, progress: Progress) -> None:
        """The library's `progress` callback."""
        if progress.compiling:
            self.note("compiling code for this machine, which is kept for later runs")
        if self._due():
            from reachdiam.cli.bar import work_done

            self._draw(["compiling"] if progress.compiling else work_done(progress), progress.fraction)

    def reading(self, done: int, size: int | None) -> None:
        """Show how many bytes of the file have been read."""
        if self._due():
            facts = ["preparing the graph"] if done == size else [f"reading, {done / 1e6:,.0f} MB"]
            self._draw(facts, done / size if size and done < size else None)

    def clear(self) -> None:
        """Take the progress off the terminal."""
        if self._drawn:
            self._overwrite("")

    def _due(self) -> bool:
        return self.draws and not self.quiet and time.monotonic() >= self._next_drawing

    def _draw(self, facts: list[str], fraction: float | None) -> None:
        from reachdiam.cli.bar import Forecast, line

        now = time.monotonic()
        self._forecast, self._next_drawing = self._forecast or Forecast(), now + _REDRAW
        left = self._forecast.left(now, fraction)
        self._overwrite(line(facts, fraction, now - self._started, left, columns_of(sys.stderr) or 80))

    def _overwrite(self, text: str) -> None:
        # Blanks and carriage returns work on every terminal. Two more blanks cover the "^C" that one echoes.
        covered, self._drawn = max(self._drawn, 2), max(len(text), self._drawn * bool(text))
        with suppress(OSError):
            print(f"\r{text:<{covered}}\r", end="", file=sys.stderr, flush=True)
