"""Where the commands print: standard output, or the target of the option -o."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import (
    AbstractContextManager,
    contextmanager,
    nullcontext,
    redirect_stdout,
    suppress,
)
from typing import BinaryIO

from click.exceptions import Exit

from treeavoid._formats import streams, targets


@contextmanager
def _printing_to(destination: AbstractContextManager[BinaryIO]) -> Iterator[None]:
    """Within it, `sys.stdout` writes there, in UTF-8."""
    verdict = None
    with suppress(streams.ReaderLeft), destination as file:
        text = io.TextIOWrapper(file, "utf-8", line_buffering=file.isatty(), write_through=True)
        try:
            with redirect_stdout(text):
                yield
        except Exit as stop:  # the output is whole, whatever it says
            verdict = stop
    if verdict is not None:
        raise verdict


def standard_output() -> AbstractContextManager[None]:
    """Within it, all that is printed is written in full, or raises a WriteError."""
    streams.occupy_if_closed(streams.STANDARD_OUTPUT, os.O_RDONLY)  # so that writes still fail
    streams.occupy_if_closed(2, os.O_WRONLY)
    if sys.stderr is None:  # `print` would send the messages to standard output
        sys.stderr = os.fdopen(2, "w", errors="backslashreplace", closefd=False)
    is_unbuffered = getattr(sys.stdout, "write_through", False)  # by PYTHONUNBUFFERED
    return _printing_to(streams.writing_to(streams.STANDARD_OUTPUT, "-", not is_unbuffered))


def to_target(target: str) -> AbstractContextManager[None]:
    """Within it, all that is printed goes to the target of -o."""
    return nullcontext() if target == "-" else _printing_to(targets.opened(target))
