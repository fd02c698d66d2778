"""Gives a regular file new content, only once that is complete, and changes nothing else of it.

The content goes to a draft. As a rule the draft is renamed to the file, which is atomic. Where that
would lose a hard link, the owner or an access list, or is not allowed, it is copied into the file.
"""

import errno
import os
import shutil
import signal
import stat
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, BinaryIO

from treeavoid._formats.streams import blaming, writing_to


def require_writable(path: str) -> None:
    """Raises the OSError that stands in the way of `replacing`. It leaves no trace."""
    if not os.path.exists(path):
        tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()
    elif os.stat(path).st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        os.close(os.open(path, os.O_WRONLY))
    else:  # the system would let root write it
        raise OSError(errno.EACCES, "the file is read-only")


def _remove(path: str) -> None:
    with suppress(OSError):
        os.remove(path)


def _new_draft(target: str, cleanup: ExitStack) -> tuple[IO[bytes], str | None]:
    """An empty file, and its path if it lies beside the target."""
    folder, name = os.path.split(target)
    path = os.path.join(folder, f".{name[:48]}.{os.urandom(4).hex()}.part")
    exists = os.path.exists(target)
    mode = 0o600 if exists else 0o666  # the old file may be private
    try:
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, mode)
    except OSError as error:
        if exists and error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            return cleanup.enter_context(tempfile.TemporaryFile()), None
        raise
    cleanup.callback(_remove, path)
    return cleanup.enter_context(open(descriptor, "rb")), path


def _attributes(file: str | int) -> dict[str, bytes]:
    """The extended attributes, among which Linux keeps access lists."""
    if not hasattr(os, "listxattr"):
        return {}
    try:
        return {name: os.getxattr(file, name) for name in os.listxattr(file)}
    except OSError as error:
        if error.errno != errno.ENOTSUP:
            raise
        return {}


def _rename_over(draft: int, path: str, target: str) -> bool:
    """Renames the draft, or returns False if that would change more than the file's content."""
    try:
        old = os.stat(target)
    except FileNotFoundError:
        os.replace(path, target)
        return True
    try:
        if old.st_nlink > 1 or _attributes(draft) != _attributes(target):
            return False
        os.fchown(draft, old.st_uid, old.st_gid)
        os.fchmod(draft, stat.S_IMODE(old.st_mode))
        os.replace(path, target)
    except OSError:  # the file belongs to another user, or is a mount point
        return False
    return True


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """A block during which a request to stop is held back, to take effect at its end."""
    arrived: list[int] = []

    def deliver() -> None:
        for number in arrived:
            signal.raise_signal(number)

    with ExitStack() as cleanup:
        cleanup.callback(deliver)
        if threading.current_thread() is threading.main_thread():  # no other handles signals
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
                before = signal.signal(number, lambda number, _: arrived.append(number))
                cleanup.callback(signal.signal, number, before)
        yield


def _copy_into(draft: IO[bytes], target: str) -> None:
    """Copies the draft. The file grows first, so that a full disk leaves its old content whole."""
    length = os.fstat(draft.fileno()).st_size
    with ExitStack() as cleanup:
        descriptor = os.open(target, os.O_WRONLY)
        cleanup.callback(os.close, descriptor)
        old_length = os.fstat(descriptor).st_size

        def copy_from(position: int) -> None:
            draft.seek(position)
            os.lseek(descriptor, position, os.SEEK_SET)
            with writing_to(descriptor, target) as file:
                shutil.copyfileobj(draft, file)

        try:
            copy_from(old_length)
        except BaseException:
            os.ftruncate(descriptor, old_length)
            raise
        with _signals_deferred():
            if old_length > 0:
                copy_from(0)
            os.ftruncate(descriptor, length)
        os.fsync(descriptor)


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """A draft, whose content the file at `path` gets if the block ends without an error."""
    with ExitStack() as cleanup:
        with blaming(path):
            require_writable(path)
            target = os.path.realpath(path)
            draft, draft_path = _new_draft(target, cleanup)
        with writing_to(draft.fileno(), path) as file:
            yield file
        with blaming(path):
            os.fsync(draft.fileno())
            if draft_path is None or not _rename_over(draft.fileno(), draft_path, target):
                _copy_into(draft, target)
