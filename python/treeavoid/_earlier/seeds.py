"""The automaton from which a seed draws. For terms without a grammar it is that of their codes."""

from contextlib import suppress
from functools import partial
from weakref import WeakKeyDictionary

from treeavoid import _core
from treeavoid._earlier import codes
from treeavoid._earlier.checkpoint_keys import without_xor
from treeavoid._model.definitions import (
    Avoiding,
    Definition,
    Derived,
    Formula,
    HeightAtMost,
    Matching,
)
from treeavoid._model.families import trees_of_arity
from treeavoid._support.errors import LimitError

# With more symbols than this, matching patterns on codes takes far longer than encoding does.
_FEW_SYMBOLS = 24

_classes: WeakKeyDictionary[_core.TreeClass, _core.TreeClass] = WeakKeyDictionary()


def _only_codes(space: _core.Space, trees: _core.TreeClass) -> _core.TreeClass:
    return _core.term_codes(space, None).combined(_core.Combination.both, trees)


def _of_plain(space: _core.Space, terms: Definition) -> _core.TreeClass:
    """A class of binary trees in which the codes are those of the terms."""
    if isinstance(terms, HeightAtMost):
        return _core.term_codes(space, min(terms.height, 2**62))
    if not isinstance(terms, Avoiding | Matching):
        return _core.TreeClass.accepted_by(_core.encoded(terms.automaton()))
    patterns = [_core.code_of_pattern(pattern, space) for pattern in terms.patterns]
    avoiders = Avoiding(patterns, trees_of_arity(2))
    if isinstance(terms, Avoiding):
        return avoiders.core
    if terms.copies is None:
        return _only_codes(space, avoiders.core).complement()
    return Matching(patterns, avoiders.family, terms.copies).core


def _class_of_codes(terms: Definition) -> _core.TreeClass:
    """The class of the codes of these terms.

    If its automaton is too large to build whole, a seed's terms depend on just how it is put
    together.
    """
    space = terms.family.core
    only_codes = partial(_only_codes, space)
    if not isinstance(terms, Formula):
        return only_codes(_of_plain(space, terms))
    return without_xor(terms).evaluate(
        lambda plain: only_codes(_of_plain(space, plain)),
        lambda formula, parts: only_codes(formula.core_from(parts)),
    )


def automaton_for_seeds(members: Definition, size: int) -> _core.Automaton:
    space = members.family.core
    parts = members.inside_out() if isinstance(members, Formula) else [members]
    if not codes.has_codes(space) or any(isinstance(part, Derived) for part in parts):
        return members.canonical_automaton(size)
    if len(space.symbols) > _FEW_SYMBOLS:
        with suppress(LimitError):
            if whole := codes.encoded(members.automaton()):
                return whole
    if members.core not in _classes:
        _classes[members.core] = _class_of_codes(members)
    return _core.canonical_automaton_of_codes(_classes[members.core], space, size)
