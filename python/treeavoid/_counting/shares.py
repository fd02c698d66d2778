"""One listing on several threads, in order.

The listing is cut into shares of one length, which the threads take in turn. Each has a copy of
the listing, and jumps over the shares of the others.
"""

from __future__ import annotations

import itertools
import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from treeavoid import _core
from treeavoid._counting.pieces import jump_over
from treeavoid._support import checks
from treeavoid._tree import Resumable

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Store = TypeVar("Store")

SHARE_BYTES = 1 << 22  # enough work to hide a jump and a turn of the interpreter
_AHEAD = 2  # the shares that a thread may have finished or waiting


class Stores(Generic[Store]):
    """A pool of buffers. One is reused once nothing refers to it, as new memory costs much time."""

    def __init__(self, new: Callable[[], Store], most: int) -> None:
        self._new, self._known = new, deque[Store](maxlen=most)

    def free(self) -> Store:
        for _ in range(len(self._known)):
            # What getrefcount gives for one reference depends on the version of Python.
            store, held_once = self._known.popleft(), object()
            is_free = sys.getrefcount(store) == sys.getrefcount(held_once)
            self._known.append(store)
            if is_free:
                return store
        self._known.append(self._new())
        return self._known[-1]


def shares(
    listings: Sequence[_core.Listing],
    length: int,
    new_store: Callable[[], Store],
    fill: Callable[[_core.Listing, Store], int],
) -> Generator[tuple[Store, int], None, None]:
    """Yields the store of each share, which `fill` has written, with its number of trees."""

    def work(listing: _core.Listing, passed: int, store: Store) -> tuple[Store, int]:
        listing.jump(passed, whole=True)
        return store, fill(listing, store)

    stores = Stores(new_store, _AHEAD * len(listings) + 3)
    threads = [ThreadPoolExecutor(1, "treeavoid") for _ in listings]
    running: deque[Future[tuple[Store, int]]] = deque()
    process = os.getpid()
    try:
        for number in itertools.count():
            turn, passed = number % len(threads), min(number, len(threads) - 1) * length
            running.append(threads[turn].submit(work, listings[turn], passed, stores.free()))
            if len(running) < _AHEAD * len(threads):
                continue
            store, count = running.popleft().result()
            yield store, count
            if count < length:
                return
    finally:
        if os.getpid() == process:  # a forked child has none of these threads
            for thread in threads:
                thread.shutdown(wait=False, cancel_futures=True)


def shared_batches(
    listings: list[_core.Listing],
    again: Callable[[], list[_core.Listing]],
    rows: int,
    kind: np.dtype[Any],
) -> Iterator[NDArray[Any]]:
    """Batches of so many rows, which are slices of the shares.

    After Ctrl-C, it goes on with the new copies of the listing that `again` gives.
    """
    import numpy as np

    keys, process = listings[0].keys, os.getpid()
    batch_bytes = rows * max(keys, 1) * kind.itemsize
    length = rows * max(1, SHARE_BYTES // batch_bytes)
    held = (_AHEAD * len(listings) + 1) * (length // rows) * batch_bytes
    checks.require_memory(held, "the batches of so many threads")
    unused = [listings]

    def fill(listing: _core.Listing, store: NDArray[Any]) -> int:
        return listing.rows(store, len(store), kind.itemsize, whole=True)

    def refuse_after_fork() -> None:
        if os.getpid() != process:
            raise RuntimeError(
                "batches on several threads cannot go on in a forked process, which lacks those "
                "threads; call batches() again in the child"
            )

    def batches_from(taken: int) -> Iterator[NDArray[Any]]:
        refuse_after_fork()
        copies = unused.pop() if unused else again()
        for listing in copies:
            jump_over(listing, taken * rows)
        for store, count in shares(copies, length, lambda: np.empty((length, keys), kind), fill):
            for start in range(0, count, rows):
                yield store[start : min(start + rows, count)]
                refuse_after_fork()

    return Resumable(batches_from, retry=True)
