"""Checks of arguments, with errors that name the argument and the value found."""

import operator
from collections.abc import Collection, KeysView, Mapping, Set
from typing import Any

from treeavoid import _core

# An object with one of these attributes is a graph, a poset or a table.
_STRUCTURES = ("edges", "nodes", "neighbors", "vertices", "cover_relations", "columns")


def digits(number: int) -> str:
    """`str(number)`, free of the interpreter's limit on its length."""
    from decimal import Decimal

    return str(Decimal(number))


def whole(value: Any, name: str, least: int = 0) -> int:
    """Returns the value as an int, once it has checked that it is one of at least `least`."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if number < least:
        rule = "must not be negative" if least == 0 else f"must be at least {least}"
        raise ValueError(f"{name} {rule}, but is {digits(number)}")
    return number


def is_sequence(value: object) -> bool:
    """Whether iterating gives the value itself, in order. A graph or a table gives mere names."""
    if type(value) in (list, tuple):
        return True
    unordered = isinstance(value, Mapping | Set) and not isinstance(value, KeysView)
    structured = any(hasattr(value, name) for name in _STRUCTURES)
    return (
        hasattr(value, "__iter__")
        and getattr(value, "ndim", 1) == 1
        and not (unordered or structured)
    )


def one_of(value: str, name: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return value


def require(limit: _core.Limit, needed: float, what: str) -> None:
    """Raise LimitError if `needed`, which may be any integer, is past the limit."""
    _core.require(limit, min(needed, 1e300), what)


def require_memory(needed: float, what: str) -> None:
    require(_core.Limit.memory, needed, what)


def tree_size(value: Any) -> int:
    size = whole(value, "the size")
    require(_core.Limit.tree_size, size, "the tree")
    return size


def arity_or_zero(value: Any) -> int:
    """An arity as the core takes it, where 0 leaves it to the text."""
    if value is None:
        return 0
    arity = whole(value, "arity", 2)
    _core.check_arity(min(arity, 2**62))
    return arity


def same_arity(first: int, second: int) -> None:
    if first != second:
        raise ValueError(f"mixed arities: {first} and {second}")


def utf8(text: str) -> bytes:
    """Text as the core reads it. A lone surrogate reaches the reader, which names its place."""
    return text.encode("utf-8", "surrogatepass")
