"""Writes all of some data to a file that may take only a part of it at a time."""

import io
import os
import select
from typing import IO, Any


def _is_raw_and_non_blocking(file: object) -> bool:
    try:
        return isinstance(file, io.RawIOBase) and not os.get_blocking(file.fileno())
    except OSError:  # it has no descriptor
        return False


def _wait_for_room(descriptor: int) -> None:
    waiting = select.poll()
    waiting.register(descriptor, select.POLLOUT)
    waiting.poll()


def _write_some(file: IO[Any], data: memoryview) -> int:
    """The number of bytes that the file took. If it is full, this waits until it has room."""
    try:
        written: object = file.write(data)
    except BlockingIOError as full:  # a buffered file tells so how far it came
        _wait_for_room(file.fileno())
        return getattr(full, "characters_written", 0)
    if written is None and _is_raw_and_non_blocking(file):
        _wait_for_room(file.fileno())
        return 0
    if type(written) is not int:  # this `write` reports no count, so it takes all or raises
        return len(data)
    if written <= 0:
        raise OSError(f"the file took none of {len(data)} bytes")
    return written


def write_all(file: IO[Any], data: memoryview) -> None:
    """Returns only when the file has taken every byte.

    One `write` of a raw file ends early at a signal, at a full pipe, or just before the disk is
    full. Only the next one raises the error, if there is any.
    """
    while data:
        data = data[_write_some(file, data) :]
