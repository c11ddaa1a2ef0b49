"""Standard output is for tables; messages and progress go to standard error."""

import logging
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from evobench.report.formats import Destination

_QUIET_SECONDS = 20  # between progress lines, where there is no terminal for a bar
_NARROWEST, _WIDEST = 60, 160  # characters of a table in a terminal
_ENOUGH_TO_FORECAST = 3  # trials that must have ended before the time left is guessed
_MOST_OF_A_UNIT = 100  # seconds or minutes, before the next larger unit is used

jobs_option = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(1, 1024),
    metavar="N",
    help="Trials at once. Default: the cores.",
)


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(record.getMessage(), file=sys.stderr, flush=True)  # a live bar replaces sys.stderr


def show_messages() -> None:
    logger = logging.getLogger("evobench")
    logger.handlers, logger.propagate = [_Messages()], False
    logger.setLevel(logging.INFO)


def say(message: str) -> None:
    click.echo(message, err=True)


def destination(path: Path | None = None, *, standalone: bool = False) -> Destination:
    if path is not None or not sys.stdout.isatty():
        return Destination(path, standalone=standalone)
    width = min(max(shutil.get_terminal_size().columns, _NARROWEST), _WIDEST)
    return Destination(None, not os.environ.get("NO_COLOR"), width, standalone)


@contextmanager
def progress(name: str, costs: list[int]) -> Iterator[Callable[[int], None]]:
    """Show the trials done and the time left, as a bar or as a line now and then."""
    tally = _Tally(costs)
    if not sys.stderr.isatty():
        ended = threading.Event()

        def log() -> None:
            while not ended.wait(_QUIET_SECONDS):
                say(f"{name}: {tally}, after {_duration(time.monotonic() - tally.started)}")

        threading.Thread(target=log, daemon=True).start()
        try:
            yield tally.add
        finally:
            ended.set()
    else:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

        columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn())
        console = Console(stderr=True, markup=False, highlight=False)
        with Progress(
            *columns, "{task.fields[tally]}", console=console, transient=True, refresh_per_second=4
        ) as bar:
            task = bar.add_task(name, total=tally.cost, tally=tally)

            def advance(cost: int) -> None:
                tally.add(cost)
                bar.advance(task, cost)

            yield advance
    say(f"{name}: {tally.done:,} trials in {_duration(time.monotonic() - tally.started)}.")


class _Tally:
    def __init__(self, costs: list[int]) -> None:
        self.trials, self.cost, self.done, self.spent = len(costs), sum(costs), 0, 0
        self.started = time.monotonic()
        self._first = (self.started, 0)  # the first trial's time includes compiling

    def add(self, cost: int) -> None:
        self.done, self.spent = self.done + 1, self.spent + cost
        if self.done == 1:
            self._first = (time.monotonic(), self.spent)

    def __str__(self) -> str:
        text = f"{self.done:,}/{self.trials:,} trials"
        if self.done < _ENOUGH_TO_FORECAST:
            return text
        since, before = self._first
        rate = (time.monotonic() - since) / (self.spent - before)
        return f"{text}, about {_duration(rate * (self.cost - self.spent))} left"


def _duration(seconds: float) -> str:
    if seconds < _MOST_OF_A_UNIT:
        return f"{seconds:.1f} s" if seconds < 10 else f"{seconds:.0f} s"
    minutes = seconds / 60
    return f"{minutes:.0f} min" if minutes < _MOST_OF_A_UNIT else f"{seconds / 3600:.1f} h"
