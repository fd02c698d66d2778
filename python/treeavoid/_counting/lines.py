"""Writes a listing to a file."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import IO, TypeAlias

from treeavoid import _core
from treeavoid._counting.shares import SHARE_BYTES, Stores, shares
from treeavoid._model import newick
from treeavoid._support import progress
from treeavoid._support.writing import write_all

_Write: TypeAlias = Callable[[memoryview], None]


def _is_watched(file: IO[bytes] | None) -> bool:
    """Whether the lines show progress themselves, or go to a reader that sets the pace."""
    try:
        return file is not None and (file.isatty() or not file.seekable())
    except AttributeError:
        return True


def _alone(listing: _core.Listing, write: _Write | None, notation: str) -> Iterator[int]:
    texts = Stores(_core.Text, 2)
    while True:
        if write is None:
            count = listing.skip(sys.maxsize)
        else:
            count = listing.lines(text := texts.free(), sys.maxsize, notation)
            write(memoryview(text))
        if count == 0:
            return
        yield count


def _shared(
    listings: Sequence[_core.Listing], write: _Write | None, notation: str
) -> Iterator[int]:
    length = max(1, SHARE_BYTES // (2 * listings[0].keys + 1))

    def fill(listing: _core.Listing, text: _core.Text) -> int:
        if write is not None:
            return listing.lines(text, length, notation, whole=True)
        return listing.skip(length, whole=True)

    with closing(shares(listings, length, _core.Text, fill)) as filled:
        for text, count in filled:
            if write is not None:
                write(memoryview(text))
            yield count


def _writer(file: IO[bytes], labels: Sequence[bytes] | None) -> _Write:
    if labels is None:
        return partial(write_all, file)
    return lambda lines: write_all(file, memoryview(newick.with_labels(bytes(lines), labels)))


def write_lines(
    listings: Sequence[_core.Listing],
    file: IO[bytes] | None,
    notation: str,
    expected: Callable[[], float | None],
    labels: Sequence[bytes] | None = None,
) -> int:
    """Writes the trees of a listing, and returns their number. Without a file it only walks.

    `listings` has a copy of the listing for each thread. `expected` estimates the number of trees
    for the progress line, and `labels` are the names of the leaves in Newick.
    """
    write = None if file is None else _writer(file, labels)
    if len(listings) == 1:
        counts = _alone(listings[0], write, notation)
    else:
        counts = _shared(listings, write, notation)
    total = 0
    with progress.task("listing", expected, bar=not _is_watched(file)) as advance:
        for count in counts:
            total += count
            advance(count)
    return total
