"""Runs tasks here, on local cores or on any executor, and remembers their results."""

import itertools
import math
import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import closing, contextmanager
from typing import Any, TypeAlias

from treeavoid import _core
from treeavoid._support import progress
from treeavoid._support.errors import LimitError
from treeavoid._support.limits import limits
from treeavoid._wilf.checkpoint import Checkpoint
from treeavoid._wilf.tasks import Call, Outcome

Task: TypeAlias = Callable[[Call, int], Outcome]  # it may use so many threads

_IN_FLIGHT = 1024
_MOST_RESTARTS = 3  # in a row, with nothing finished between them


def _run_batch(task: Task, batch: list[Call], values: dict[str, int]) -> list[Outcome]:
    limits._restore(values)
    return [task(call, 1) for call in batch]


def _start_worker(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    os.environ["TREEAVOID_PROGRESS"] = "0"
    _core.guard_process(parent, math.inf)


@contextmanager
def _local_processes(jobs: int) -> Iterator[Executor]:
    """loky needs no `if __name__ == "__main__"` in the user's script, and can kill its workers."""
    from loky import ProcessPoolExecutor

    # A worker that grows by more than this is taken to leak, and is replaced with a warning.
    settings = {"LOKY_MAX_MEMORY_LEAK_SIZE": str(limits.memory)}
    pool = ProcessPoolExecutor(
        jobs, timeout=10, initializer=_start_worker, initargs=(os.getpid(),), env=settings
    )
    try:
        yield pool
    except BaseException:
        pool.shutdown(kill_workers=True)
        raise
    pool.shutdown()


def _on_executor(
    executor: Executor, task: Task, batches: dict[int, list[Call]], cancel: bool
) -> Iterator[tuple[int, list[Outcome]]]:
    """Yields results as they finish. With `cancel`, ending early cancels the rest."""
    waiting = iter(batches.items())
    running: dict[Future[list[Outcome]], int] = {}
    try:
        while True:
            for i, batch in itertools.islice(waiting, _IN_FLIGHT - len(running)):
                running[executor.submit(_run_batch, task, batch, limits._values())] = i
            if not running:
                return
            for future in wait(running, 0.25, FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
            progress.tick()
    finally:
        for future in running if cancel else ():
            future.cancel()


def _on_local_cores(
    task: Task, batches: list[list[Call]], jobs: int
) -> Iterator[tuple[int, list[Outcome]]]:
    """If a worker is killed, new ones take what is unfinished."""
    left, restarts = dict(enumerate(batches)), 0
    while left:
        try:
            with _local_processes(jobs) as pool:  # killing its workers cancels their work
                for i, outcomes in _on_executor(pool, task, dict(left), cancel=False):
                    del left[i]
                    restarts = 0
                    yield i, outcomes
        except BrokenExecutor:
            if (restarts := restarts + 1) > _MOST_RESTARTS:
                raise LimitError(
                    f"worker processes were killed {restarts} times in a row, most likely for lack "
                    "of memory; lower treeavoid.limits.memory or TREEAVOID_MAX_MEMORY, and keep "
                    "finished work with a checkpoint"
                ) from None


class Runner:
    def __init__(self, executor: Executor | None, checkpoint: Checkpoint | None, jobs: int) -> None:
        self._executor, self._checkpoint, self._jobs = executor, checkpoint, jobs

    def allows(self, task: Task, otherwise: Callable[[], Sequence[Call]]) -> bool:
        return self._checkpoint is None or self._checkpoint.allows(task.__name__, otherwise)

    def map(
        self, name: str, task: Task, calls: Sequence[Call], processes: bool, batch: int = 1
    ) -> list[Any]:
        """The values in order. With `processes`, local work is spread over processes.

        So many calls travel and are saved together as `batch` says.
        """
        store = self._checkpoint
        values = store.finished(task.__name__, calls) if store else {}
        missing = [i for i in range(len(calls)) if i not in values]
        indices = [missing[start : start + batch] for start in range(0, len(missing), batch)]
        batches = [[calls[i] for i in some] for some in indices]
        with (
            progress.task(name, len(missing)) as advance,
            closing(self._finished(task, batches, processes)) as finished,
        ):
            for number, outcomes in finished:
                values.update(zip(indices[number], (o.value for o in outcomes), strict=True))
                if store:
                    store.save(task.__name__, zip(batches[number], outcomes, strict=True))
                advance(len(outcomes))
        return [values[i] for i in range(len(calls))]

    def _finished(
        self, task: Task, batches: list[list[Call]], processes: bool
    ) -> Generator[tuple[int, list[Outcome]], None, None]:
        may_have_children = not multiprocessing.current_process().daemon  # as a Pool's workers are
        if self._executor is not None:
            yield from _on_executor(self._executor, task, dict(enumerate(batches)), cancel=True)
        elif processes and len(batches) > 1 and self._jobs > 1 and may_have_children:
            yield from _on_local_cores(task, batches, self._jobs)
        else:
            for i, batch in enumerate(batches):
                yield i, [task(call, self._jobs) for call in batch]
