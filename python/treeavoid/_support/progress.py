"""Progress of long computations, on a terminal or in a notebook.

A bar appears only once its task has run for a while, so short calls cost next to nothing.
"""

import os
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

_SHOW_AFTER, _FORECAST_AFTER = 0.7, 2.0  # seconds
_LONG = 3600  # the user is warned of work that will take more seconds


def _is_watched() -> bool:
    """Whether someone sees standard error: in a terminal, or in a notebook, which acts like one."""
    if os.environ.get("TREEAVOID_PROGRESS") == "0" or sys.stderr is None:
        return False
    on_screen = sys.stderr.isatty() or "ipykernel" in sys.modules
    return on_screen and threading.current_thread() is threading.main_thread()


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):
        return 120


def forecast(name: str, seconds: float) -> None:
    """Warns if the work will take hours."""
    if seconds < _LONG:
        return
    erase()
    hours = seconds / 3600
    if hours < 1.5:
        length = "about an hour"
    elif hours < 100:
        length = f"about {hours:.0f} hours"
    elif hours <= 20_000:
        length = f"about {hours / 24:,.0f} days"
    else:
        length = "years"
    warnings.warn(f"{name} will take {length}", RuntimeWarning, stacklevel=2)


class Task:
    """A running computation. Call it with each amount of work done, in proportion to its time."""

    def __init__(
        self, name: str, total: float | Callable[[], float | None] | None, bar: bool
    ) -> None:
        self.name, self.note = name, ""
        self._total, self._done = total, 0.0
        self._started, self._shown = time.monotonic(), 0.0
        self._may_show, self._may_forecast = bar, bar
        self._width = 0
        self._first_share: tuple[float, float] | None = None  # its time, and the share

    def __call__(self, amount: float) -> None:
        self._done += amount
        elapsed = time.monotonic() - self._started
        if self._may_forecast and self._done > 0 and elapsed > _FORECAST_AFTER:
            self._may_forecast = False
            if total := self._whole():
                forecast(self.name, elapsed * min(total / self._done, 1e100))
        tick()

    def reach_share(self, share: float) -> None:
        """Notes how far a long step of the core has come, which may begin at any time."""
        self.note = f"{share:.0%} of the tables"
        if self._first_share is None:
            self._first_share = time.monotonic(), share
        since, first = self._first_share
        elapsed = time.monotonic() - since
        if self._may_forecast and share > first and elapsed > _FORECAST_AFTER:
            self._may_forecast = False
            forecast(self.name, elapsed / (share - first))

    def _whole(self) -> float | None:
        if callable(find := self._total):
            self._total = None  # finding it may tick
            self._total = find()
        return None if callable(self._total) else self._total

    def draw(self, inner: "Task") -> None:
        now = time.monotonic()
        if not self._may_show or now < max(self._started + _SHOW_AFTER, self._shown + 0.2):
            return
        self._shown, self._may_show = now, _is_watched()
        if not self._may_show:
            return
        part = self if self._whole() or inner is self else inner
        parts = dict.fromkeys([self.name, inner.name, inner.note])
        minutes, seconds = divmod(int(now - self._started), 60)
        line = f"{minutes}:{seconds:02} {', '.join(filter(None, parts))}"
        if total := part._whole():
            share = min(part._done / total, 1)
            line = f"[{'#' * int(20 * share):<20}] {share:4.0%} {line}"
        self._write(line[: _columns() - 1])

    def erase(self) -> None:
        if self._width:
            self._write("")

    def _write(self, line: str) -> None:
        with suppress(OSError):  # a closed terminal must not cost the work
            end = "" if line else "\r"  # a message then starts at the left
            sys.stderr.write(f"\r{line:<{self._width}}{end}")
            sys.stderr.flush()
        self._width = len(line)


_tasks: ContextVar[tuple[Task, ...]] = ContextVar("tasks", default=())


def tick(note: str | None = None) -> None:
    """Keeps the bar alive during a step, of which the `note` may tell."""
    if tasks := _tasks.get():
        if note is not None:
            tasks[-1].note = note
        tasks[0].draw(tasks[-1])


def reach_share(share: float) -> None:
    if tasks := _tasks.get():
        tasks[-1].reach_share(share)


def erase() -> None:
    """Clears the line for a message."""
    for running in _tasks.get():
        running.erase()


@contextmanager
def task(
    name: str, total: float | Callable[[], float | None] | None, bar: bool = True
) -> Iterator[Task]:
    """Shows the progress of a block. Tasks within a task share its line.

    `total` is the whole amount of work, or None if it is unknown, or a function if it is dear to
    find.
    """
    current = Task(name, total, bar)
    token = _tasks.set((*_tasks.get(), current))
    try:
        yield current
    finally:
        _tasks.reset(token)
        current.erase()
