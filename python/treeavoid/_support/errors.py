"""The package's own exceptions, and its warnings about a user's call."""

import sys
import warnings
from types import FrameType

from treeavoid import _core


class NotationError(ValueError):
    """Text that is no tree or pattern. The message has the place and the cause.

    >>> Tree("231")
    Traceback (most recent call last):
    treeavoid.NotationError: this is no preorder of a search tree: 1 comes after 2 and a larger
    label, which makes a 231 (column 1 of "231")
    """

    __module__ = "treeavoid"


class LimitError(RuntimeError):
    """Work past one of `treeavoid.limits`. The message says which, and how to raise it."""

    __module__ = "treeavoid"

    _timed_out = False  # whether the limit was the time budget


_core.set_errors(NotationError, LimitError)


def warn(message: str) -> None:
    """A UserWarning that names the line from which the package was called."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").split(".")[0] == "treeavoid":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
