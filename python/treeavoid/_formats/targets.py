"""The places that results are written to: open descriptors, pipes and devices, and files."""

import errno
import fcntl
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from treeavoid._formats.streams import STANDARD_OUTPUT, blaming, writing_to

_DESCRIPTOR = re.compile(r"(?:/dev|(?P<process>/proc/\d+)(?:/task/\d+)?)/fd/(?P<number>\d{1,9})")
_MOST_LINKS = 40  # as many as Linux follows


def _as_descriptor(path: str) -> re.Match[str] | None:
    """Links are followed one by one, since the last one leads on to the file that is open there."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        path = os.path.join(os.path.realpath(folder), name)
        if found := _DESCRIPTOR.fullmatch(path):
            return found
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return None


def _own_descriptor(path: str) -> int | None:
    """The descriptor of this process that a name such as "-" or /dev/stderr stands for."""
    if path == "-":
        return STANDARD_OUTPUT
    found = _as_descriptor(path)
    if found and found["process"] in (None, os.path.realpath("/proc/self")):
        return int(found["number"])
    return None


def is_standard_output(path: str) -> bool:
    return _own_descriptor(path) == STANDARD_OUTPUT


def _is_stream(path: str) -> bool:
    """Whether it is a pipe, a device, or what another process has open. A folder is an error."""
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        if os.path.basename(path) in ("", ".", ".."):  # only a folder can have that name
            raise
        return False
    if stat.S_ISDIR(mode):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    return not stat.S_ISREG(mode) or _as_descriptor(path) is not None


def check(path: str) -> None:
    """Raises a WriteError now, so that long work does not end in one. No pipe is opened."""
    with blaming(path):
        if (descriptor := _own_descriptor(path)) is not None:
            if fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
                raise OSError(errno.EBADF, "it is not open for writing")
        elif not _is_stream(path):
            from treeavoid._formats import drafts

            drafts.require_writable(path)
        elif not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))


@contextmanager
def _appending(path: str) -> Iterator[BinaryIO]:
    with blaming(path):
        descriptor = os.open(path, os.O_WRONLY | os.O_APPEND)
    try:
        with writing_to(descriptor, path) as file:
            yield file
    finally:
        os.close(descriptor)


@contextmanager
def opened(path: str) -> Iterator[BinaryIO]:
    """A regular file gets its content at the end, and anything else as it comes.

    An open descriptor is written where it stands, so that what the shell put there stays.
    """
    with blaming(path):
        if (descriptor := _own_descriptor(path)) is not None:
            output = writing_to(descriptor, path)
        elif _is_stream(path):
            output = _appending(path)
        else:
            from treeavoid._formats import drafts

            output = drafts.replacing(path)
    with output as file:
        yield file


def write_whole(path: str | os.PathLike[str], data: bytes) -> None:
    with opened(os.fspath(path)) as file:
        file.write(data)
