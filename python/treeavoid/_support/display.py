"""How objects are shown. `_formats` stands above them all, and registers its ways here."""

from collections.abc import Callable
from typing import Any

_ways: dict[tuple[str, str], Callable[..., Any]] = {}


def register(kind: str, aspect: str, way: Callable[..., Any]) -> None:
    """`way(item, *arguments)` gives that aspect of an item whose class has the name `kind`."""
    _ways[kind, aspect] = way


def show(item: object, aspect: str, *arguments: Any) -> str:
    """The aspect "format" is for the method of that name, and "notebook" for Jupyter."""
    keys = ((kind.__name__, aspect) for kind in type(item).__mro__)
    text: str = next(_ways[key] for key in keys if key in _ways)(item, *arguments)
    return text
