"""Output to an open descriptor that is either written in full, or fails with a WriteError."""

import errno
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO

from treeavoid._support.writing import write_all

STANDARD_OUTPUT = 1


class WriteError(OSError):
    """A result cannot be written. Other OSErrors are about input."""

    def __str__(self) -> str:
        name = "standard output" if self.filename == "-" else self.filename
        return f"{name} cannot be written: {self.strerror}"


class ReaderLeft(WriteError):
    """The reader of standard output wants no more, as `head` does. That is not a failure."""


@contextmanager
def blaming(name: str) -> Iterator[None]:
    """Within it, an OSError is a WriteError of the output of that name."""
    try:
        yield
    except OSError as error:
        raise WriteError(error.errno, error.strerror or str(error), name) from None


class _WholeWriter(io.FileIO):
    """A raw file whose `write` takes all or raises. It leaves its descriptor open."""

    def __init__(self, descriptor: int, name: str) -> None:
        super().__init__(descriptor, "w", closefd=False)
        self._plain = io.FileIO(descriptor, "w", closefd=False)
        self._name = name

    def write(self, data: Any) -> int:
        try:
            written = self._plain.write(data) or 0  # None if a non-blocking file is full
            if written < len(data):
                write_all(self._plain, memoryview(data)[written:])
        except BaseException as error:
            # Some of the data may be out. A buffer above would send that again when it is closed.
            self.close()
            if not isinstance(error, OSError):
                raise
            has_left = error.errno == errno.EPIPE and self._plain.fileno() == STANDARD_OUTPUT
            kind = ReaderLeft if has_left else WriteError
            raise kind(error.errno, error.strerror or str(error), self._name) from None
        return len(data)


@contextmanager
def writing_to(descriptor: int, name: str, buffered: bool = True) -> Iterator[BinaryIO]:
    """A file on the descriptor, which is flushed at the end. Its errors carry the `name`."""
    with blaming(name):
        raw = _WholeWriter(descriptor, name)
    file = io.BufferedWriter(raw) if buffered else raw
    try:
        yield file
    except BaseException:
        with suppress(WriteError):  # the first error is the one to tell
            file.close()
        raise
    file.close()


def occupy_if_closed(descriptor: int, flags: int) -> None:
    """Puts the null device there, or the next file to be opened would take the number."""
    try:
        os.fstat(descriptor)
    except OSError:
        null = os.open(os.devnull, flags)
        if null != descriptor:
            os.dup2(null, descriptor)
            os.close(null)
        os.set_inheritable(descriptor, True)
