"""Terms as their binary codes, which the core's automaton/terms.hpp defines.

Stored patterns and folds of terms were those of their codes. Stored certificates, and the terms
that a seed gives, rest on the system of the codes' automaton.
"""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

from treeavoid import _core
from treeavoid._model import tables
from treeavoid._model.families import Family, trees_of_arity

SYSTEM = "codes"  # its name in a certificate

_encoded: WeakKeyDictionary[_core.Automaton, _core.Automaton] = WeakKeyDictionary()


def has_codes(space: _core.Space) -> bool:
    """Whether the space has codes: it has terms of a finite signature without variadic symbols."""
    return space.arity == 0 and space.is_finite and space.visible == len(space.symbols)


def encoded(automaton: _core.Automaton) -> _core.Automaton | None:
    """The automaton of the codes, or None if its members have none."""
    if not has_codes(automaton.space):
        return None
    if automaton not in _encoded:
        _encoded[automaton] = _core.encoded(automaton)
    return _encoded[automaton]


def decoded_definition(data: Any, family: Family, pattern: Callable[[Any], Any]) -> Any:
    """Decodes the folds in the data of a class of terms, and applies `pattern` to each pattern."""
    if isinstance(data, list):
        return [decoded_definition(part, family, pattern) for part in data]
    if not isinstance(data, dict):
        return data
    result: dict[str, Any] = {}
    for key, value in data.items():
        if key in ("avoiding", "containing", "occurrences", "marking") and isinstance(value, list):
            result[key] = list(map(pattern, value))
        elif key == "automaton":
            codes = tables.from_data(value, trees_of_arity(2))
            result[key] = tables.to_data(_core.decoded(codes, family.core))
        else:
            result[key] = decoded_definition(value, family, pattern)
    return result
