"""The package's own exceptions, and its warnings about a user's call."""

import sys
import warnings
from types import FrameType

from treeavoid import _core


class NotationError(ValueError):
    """Raised for text that cannot be read as a tree, a pattern or another object.

    It is a `ValueError`. The message gives the cause and, as a rule, the place in the text.

    >>> Tree("231")
    Traceback (most recent call last):
    treeavoid.NotationError: this is no preorder of a search tree: 1 comes after 2 and a larger
    label, which makes a 231 (column 1 of "231")
    """

    __module__ = "treeavoid"


class LimitError(RuntimeError):
    """Raised when a computation would pass one of the `treeavoid.limits`.

    It is a `RuntimeError`. The message says which limit it is, and how to raise it. It is also
    raised in the rare case that a search for an equation or a recurrence gives up.

    >>> Av().count(10**8)
    Traceback (most recent call last):
    treeavoid.LimitError: the tree has 100000000 vertices, and the limit is 10000000; raise
    treeavoid.limits.tree_size or set TREEAVOID_MAX_TREE_SIZE
    """

    __module__ = "treeavoid"

    _timed_out = False  # whether the limit was the time budget


_core.set_errors(NotationError, LimitError)


def warn(message: str) -> None:
    """Issues a UserWarning that names the user's line, from which the package was called."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").split(".")[0] == "treeavoid":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
