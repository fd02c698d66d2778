"""How objects are pickled: as a kind, its version and plain data, so classes may move or change."""

from collections.abc import Callable
from typing import Any

# The kinds whose data has changed. `_earlier.pickles` brings their earlier versions up to date.
_VERSIONS = {"pattern": 2, "definition": 2, "av": 2, "occurrences": 3}

_restore: Callable[..., Any] | None = None


def restore_by(function: Callable[..., Any]) -> None:
    """Sets the function that pickles name. It needs all classes, so it cannot be imported here."""
    global _restore
    _restore = function


def version_of(kind: str) -> int:
    return _VERSIONS.get(kind, 1)


def reduce(kind: str, *data: Any) -> tuple[Any, ...]:
    return _restore, (kind, version_of(kind), *data)
