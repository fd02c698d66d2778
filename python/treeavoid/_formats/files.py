"""Files of patterns or trees, as people save them. The core cuts the text into its items."""

import codecs
import gzip
import io
import itertools
import os
import re
import stat
import sys
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from typing import IO, Any, TypeAlias, TypeVar

from treeavoid import _core
from treeavoid._model.families import Family, TreeFamily
from treeavoid._model.phylogeny import Phylogeny, is_written_in_newick, read_in
from treeavoid._support.errors import LimitError, NotationError
from treeavoid._tree import Resumable, Tree

T = TypeVar("T")
Path: TypeAlias = str | os.PathLike[str]
Content: TypeAlias = _core.Records.Content

_PIECE = 1 << 18  # the number of bytes that are read at once
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_GZIP_START = b"\x1f"  # a pipe may show only one byte ahead, and no text starts with this one
# The first bytes of a zip archive, such as .xlsx, and of an older Excel file.
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_RARE_LINE_END = re.compile("[\x85\u2028\u2029]")


def _encoding(start: bytes) -> str:
    if start.startswith(_WORKBOOKS):
        raise NotationError("this is a workbook or an archive; save it as CSV or as plain text")
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    if b"\0" in start[:2]:  # UTF-16 without its mark
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"


class _OwnPosition(io.FileIO):
    """A file whose position a forked child cannot move, since the system does not keep it."""

    _position = 0

    def readinto(self, buffer: Any) -> int:
        data = os.pread(self.fileno(), len(buffer), self._position)
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)


def _open(path: Path) -> io.BufferedReader:
    return io.BufferedReader(_OwnPosition(path) if os.path.isfile(path) else io.FileIO(path))


def _pieces(path: Path) -> Generator[str, None, None]:
    """The text, with "\\n" for every line end. No piece is empty."""
    with ExitStack() as stack:
        raw = sys.stdin.buffer if path == "-" else stack.enter_context(_open(path))
        file: IO[bytes] | gzip.GzipFile = raw
        if isinstance(raw, io.BufferedReader) and raw.peek(1).startswith(_GZIP_START):
            file = stack.enter_context(gzip.GzipFile(fileobj=raw))
        data = file.read(_PIECE)
        # Bytes of a legacy code page do no harm in a comment or a name, and are refused elsewhere.
        letters = codecs.getincrementaldecoder(_encoding(data))("replace")
        decoder = io.IncrementalNewlineDecoder(letters, translate=True)
        while data:
            following = file.read(_PIECE)
            text = decoder.decode(data, final=not following)
            if not following:
                text = text.rstrip("\x1a\0")  # the end-of-file mark of DOS, and padding
            if text:
                yield text if text.isascii() else _RARE_LINE_END.sub("\n", text)
            data = following


def content_for(family: Family | None) -> Content:
    """What a file of members holds. It has a term or a path on each line, as it has patterns."""
    return Content.trees if family is None or isinstance(family, TreeFamily) else Content.patterns


def _name_of(path: Path) -> str:
    return "standard input" if path == "-" else os.fspath(path)


@contextmanager
def named(path: Path) -> Iterator[None]:
    """Puts the name of the file before the message of each error about its content."""
    name = _name_of(path)
    try:
        yield
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise NotationError(f"{name}: the compressed file is damaged: {error}") from None
    except (ValueError, LimitError) as error:
        kind = LimitError if isinstance(error, LimitError) else NotationError
        raise kind(f"{name}: {error}") from None


def read_text(path: Path) -> str:
    """The text of a file, or of standard input for "-", in UTF-8, UTF-16 or UTF-32."""
    return "".join(_pieces(path))


@contextmanager
def records(path: Path, content: Content) -> Iterator[_core.Records]:
    """Opens a file as the core's reader of items, each of which comes with its line."""
    with named(path), closing(_pieces(path)) as pieces:
        yield _core.Records(lambda: next(pieces, "").encode(), content)


def read_item(text: str, line: int, read: Callable[[str], T]) -> T:
    """Calls `read` on the text of one item, and puts the line before the message of an error."""
    try:
        return read(text)
    except LimitError as error:
        raise LimitError(f"line {line}: {error}") from None
    except ValueError as error:
        garbled = "\ufffd" in text and not _core.is_newick(text.encode(), False)
        cause = "this is neither UTF-8 nor UTF-16; save it as UTF-8" if garbled else error
        raise NotationError(f"line {line}: {cause}") from None


def read_items(path: Path, content: Content, read: Callable[[str], T]) -> Iterator[T]:
    """Calls `read` on the text of each item, lazily. Errors name the file and the line."""
    with records(path, content) as file:
        for text, line in iter(file.next, None):
            yield read_item(text, line, read)


def read_named_items(path: Path, content: Content, read: Callable[[str], T]) -> Iterator[T]:
    """As `read_items`, but Newick comes with the names that the file gives to its leaves."""
    with records(path, content) as file:

        def read_named(text: str) -> T:
            is_newick = content != Content.patterns and is_written_in_newick(text)
            return read(str(read_in(file, text)) if is_newick else text)

        for text, line in iter(file.next, None):
            yield read_item(text, line, read_named)


def read_trees(path: Path, arity: int | None = None) -> Iterator[Tree]:
    """Reads the trees of a file, one at a time.

    The file is NEXUS or Newick, or has one tree a line in any other notation. It takes time in
    proportion to the length of the file, and memory for one tree. For unrooted trees, polytomies
    and the names of species, use `read_phylogenies`.

    Args:
        path: The name of the file, which may be compressed by gzip. "-" is standard input.
        arity: The number of subtrees of each vertex, if the text of the trees does not show it.

    Returns:
        An iterator of `Tree`, which threads may share.

    Raises:
        NotationError: If the file breaks its format or has no tree. The message names the line.
        OSError: If the file cannot be read.
        RuntimeError: If it should go on after Ctrl-C, for which it reads the file again, but the
            file is a pipe or has changed.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "apes.nwk")
    ...     _ = path.write_text("((human,chimp),gorilla);")
    ...     list(read_trees(path))
    [Tree('21')]
    """
    return _resumable(path, lambda: read_items(path, Content.trees, lambda text: Tree(text, arity)))


def read_phylogenies(path: Path) -> Iterator[Phylogeny]:
    """Reads the phylogenies of a Newick or NEXUS file, one at a time.

    The leaves of a NEXUS file get the names from its `translate` command. It takes time in
    proportion to the length of the file, and memory for one tree.

    Args:
        path: The name of the file, which may be compressed by gzip. "-" is standard input.

    Returns:
        An iterator of `Phylogeny`, which threads may share.

    Raises:
        NotationError: If the file breaks its format or has no tree. The message names the line.
        OSError: If the file cannot be read.
        RuntimeError: If it should go on after Ctrl-C, for which it reads the file again, but the
            file is a pipe or has changed.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "apes.nwk")
    ...     _ = path.write_text("(human:0.1,chimp:0.1,gorilla:0.2);")
    ...     list(read_phylogenies(path))
    [Phylogeny('[&U] (human,chimp,gorilla);')]
    """

    def phylogenies() -> Iterator[Phylogeny]:
        with records(path, Content.trees) as file:
            for text, line in iter(file.next, None):
                yield read_item(text, line, partial(read_in, file))

    return _resumable(path, phylogenies)


def _resumable(path: Path, read: Callable[[], Iterator[T]]) -> Iterator[T]:
    """The items of `read()`. After an interruption it reads the file again, up to the next one."""
    os.fspath(path)  # refuses an open file
    first_seen: list[tuple[int, ...] | None] = []

    def items_from(taken: int) -> Iterator[T]:
        refusal = f"reading {_name_of(path)} was interrupted, and cannot go on"
        if not first_seen:
            first_seen.append(_version_of(path))
        elif first_seen[0] is None:
            raise RuntimeError(f"{refusal}: it is no regular file")
        elif not os.path.exists(path) or _version_of(path) != first_seen[0]:
            raise RuntimeError(f"{refusal}: it has changed or moved")
        return itertools.islice(read(), taken, None)

    return Resumable(items_from)


def _version_of(path: Path) -> tuple[int, ...] | None:
    """What tells a regular file from others and from its own later content. None for a stream."""
    if path == "-" or not stat.S_ISREG((status := os.stat(path)).st_mode):
        return None
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns
