"""Where the commands print: standard output, or the target of the option -o."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, redirect_stdout, suppress
from typing import Annotated, Any, BinaryIO

import typer

from treeavoid._cli import formats, unused
from treeavoid._formats import streams, targets

_HELP = (
    'Write to this file; "-" is stdout. An ending such as .json or .tex chooses the format, if '
    "none is given."
)
_model = typer.Typer(add_completion=False)


@_model.command()
def _with_the_option(
    target: Annotated[
        str | None, typer.Option("-o", "--output", metavar="FILE", help=_HELP)
    ] = None,
) -> None:
    """Typer makes options only from a function."""


_OPTIONS = typer.main.get_command(_model).params


@contextmanager
def _printing_to(destination: AbstractContextManager[BinaryIO]) -> Iterator[None]:
    """Within it, `sys.stdout` writes there, in UTF-8."""
    verdict = None
    with suppress(streams.ReaderLeft), destination as file:
        text = io.TextIOWrapper(file, "utf-8", line_buffering=file.isatty(), write_through=True)
        try:
            with redirect_stdout(text):
                yield
        except typer.Exit as stop:  # the output is whole, whatever it says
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


class Command(unused.Command):
    """It adds -o to a command, and settles the format and the target before any work."""

    def __init__(self, *arguments: Any, **more: Any) -> None:
        super().__init__(*arguments, **more)
        self.params += _OPTIONS

    def invoke(self, ctx: Any) -> Any:
        target = ctx.params.pop("target")
        if target is None:
            target = "-"
        formats.settle(ctx, target)
        targets.check(target)
        if target == "-":
            return super().invoke(ctx)
        with _printing_to(targets.opened(target)):
            super().invoke(ctx)
        return None
