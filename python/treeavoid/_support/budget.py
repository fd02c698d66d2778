"""Stops symbolic computations at a budget or on Ctrl-C.

A computation announces each step. While its steps are light it runs in this process. At the first
heavy one it starts again in a child process, which can be killed and has a cap on its memory.
"""

import math
import os
import selectors
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import IO, Any, TypeVar

from treeavoid import _core
from treeavoid._support import progress
from treeavoid._support.errors import LimitError
from treeavoid._support.limits import limits

T = TypeVar("T")


class _Heavy(BaseException):
    """Ends a computation in this process, so that it starts again in a child."""


class _Abandoned(BaseException):
    """Ends a search. It is no LimitError, which a step would catch and remember as its result."""


@dataclass
class _Run:
    what: str
    seconds: float
    deadline: float
    parent: IO[bytes] | None = None  # set in the child process
    reached: str = "at its start"

    def overdue(self) -> LimitError:
        error = LimitError(
            f"{self.what} was stopped after {self.seconds:g} seconds, {self.reached}; pass more "
            "seconds, raise treeavoid.limits.seconds or set TREEAVOID_MAX_SECONDS"
        )
        error._timed_out = True
        return error


_running: ContextVar[_Run | None] = ContextVar("running", default=None)
_search_ends: ContextVar[float] = ContextVar("end of the search", default=math.inf)
_default: ContextVar[float | None] = ContextVar("default seconds", default=None)


def step(reached: str | None = None, heavy: bool = False) -> None:
    """Announces a step. A heavy one might take a good part of a second, or more.

    The core also calls it during its long algorithms.
    """
    progress.tick(reached)
    if time.monotonic() > _search_ends.get():
        raise _Abandoned
    run = _running.get()
    if run is None:
        return
    if reached not in (None, run.reached):
        run.reached = str(reached)
        if run.parent is not None:
            _send(run.parent, "reached", reached)
    if time.monotonic() > run.deadline:
        raise run.overdue()
    if heavy and run.parent is None:
        raise _Heavy


_core.set_step_hook(step)
_core.set_share_hook(progress.reach_share)


def allowed(seconds: float | None) -> float:
    """The budget that a `seconds` argument asks for."""
    if seconds is None:
        return _default.get() or limits.seconds
    if not seconds > 0:
        raise ValueError(f"seconds must be positive, not {seconds!r}")
    return seconds


@contextmanager
def by_default(seconds: float | None) -> Iterator[None]:
    """Sets the budget of each computation within the block that is given none."""
    token = _default.set(allowed(seconds))
    try:
        yield
    finally:
        _default.reset(token)


@contextmanager
def abandoned_at(deadline: float) -> Iterator[None]:
    """Leaves the block quietly at its first step past that time, as `time.monotonic` gives it."""
    token = _search_ends.set(deadline)
    try:
        with suppress(_Abandoned):
            yield
    finally:
        _search_ends.reset(token)


def run(what: str, seconds: float | None, function: Callable[..., T], *arguments: Any) -> T:
    """`function(*arguments)` within the budget. The function and its data must pickle."""
    seconds = min(allowed(seconds), 10**9)
    current = _Run(what, seconds, time.monotonic() + seconds)
    token = _running.set(current)
    try:
        with progress.task(what, None):
            with suppress(_Heavy):
                return function(*arguments)
            result: T = _in_child(current, function, arguments)
        return result
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"{what} was stopped {current.reached}") from None
    finally:
        _running.reset(token)


def _send(pipe: IO[bytes], *message: Any) -> None:
    import pickle

    data = pickle.dumps(message)
    pipe.write(len(data).to_bytes(8, "big") + data)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> Any:
    """The next message. It waits in steps, at which the budget is checked."""
    import pickle

    def read(count: int) -> bytes:
        data = bytearray()
        while len(data) < count:
            step()
            if waiting.select(0.1):
                if not (more := os.read(pipe.fileno(), min(count - len(data), 1 << 20))):
                    raise EOFError
                data += more
        return bytes(data)

    with selectors.DefaultSelector() as waiting:
        waiting.register(pipe, selectors.EVENT_READ)
        return pickle.loads(read(int.from_bytes(read(8), "big")))


def _in_child(current: _Run, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    import subprocess

    start = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import _serve; _serve()"
    child = subprocess.Popen(
        [sys.executable, "-c", start, *map(str, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    assert child.stdin is not None and child.stdout is not None
    try:
        _send(child.stdin, os.getpid(), limits._values())
        _send(child.stdin, current.what, function, arguments)
        while (message := _receive(child.stdout))[0] == "reached":
            step(message[1])
    except (EOFError, BrokenPipeError):
        message = ("died", None)
    finally:
        child.kill()
        child.wait()
        child.stdout.close()
        with suppress(BrokenPipeError):
            child.stdin.close()
    if message[0] == "result":
        return message[1]
    if message[0] == "error" and not isinstance(message[1], MemoryError):
        raise message[1]
    raise LimitError(
        f"{current.what} ended {current.reached}: its process was killed, or passed the limit of "
        f"{limits.memory} bytes; raise treeavoid.limits.memory or set TREEAVOID_MAX_MEMORY"
    )


def _serve() -> None:
    """The child process."""
    import resource

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    parent = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # the C library prints when memory runs out
    parent_process, values = _receive(sys.stdin.buffer)
    limits._restore(values)
    cap = limits.memory + (128 << 20)
    _core.guard_process(parent_process, cap)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # Where the system allows it, as macOS does not, this refuses memory before it is touched.
    with suppress(ValueError, OSError, OverflowError):
        resource.setrlimit(resource.RLIMIT_DATA, (cap + (16 << 20),) * 2)
    what, function, arguments = _receive(sys.stdin.buffer)
    _running.set(_Run(what, math.inf, math.inf, parent))
    try:
        _send(parent, "result", function(*arguments))
    except Exception as error:
        _send(parent, "error", error)
