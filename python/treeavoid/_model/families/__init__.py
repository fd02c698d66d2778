"""Families: all trees of an arity, or all terms of a signature.

A family reads and writes its members and its patterns, and names the core's Space that turns those
patterns into a machine. Whatever reads an automaton is the same for every family.
"""

from __future__ import annotations

import copyreg
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

from treeavoid import _core as _core
from treeavoid._model import matching as matching
from treeavoid._model.families.base import Family as Family
from treeavoid._model.families.terms import TermFamily as TermFamily
from treeavoid._model.families.trees import TreeFamily as TreeFamily
from treeavoid._model.measures import BY_SIZE as BY_SIZE
from treeavoid._model.measures import Measure as Measure
from treeavoid._model.notations import TREE_NOTATIONS as TREE_NOTATIONS
from treeavoid._model.notations import default_notation as default_notation
from treeavoid._model.shape import BLANK as BLANK
from treeavoid._model.shape import BRANCH as BRANCH
from treeavoid._model.shape import DESCENDANT as DESCENDANT
from treeavoid._model.shape import LEAF as LEAF
from treeavoid._model.shape import Shape
from treeavoid._model.shape import plain as plain
from treeavoid._model.shape import size_of as size_of
from treeavoid._model.shape import with_edges as with_edges
from treeavoid._model.signature import ANY_NUMBER as ANY_NUMBER
from treeavoid._model.signature import BELOW_MARK as BELOW_MARK
from treeavoid._model.signature import BLANK_MARK as BLANK_MARK
from treeavoid._model.signature import (
    Signature,
    SignatureLike,
)
from treeavoid._model.sources import (
    Shaped,
    Space,
    flattened,
    pattern_shapes,
    space_of_item,
)
from treeavoid._model.sources import pattern_shape as pattern_shape
from treeavoid._model.sources import same_space as same_space
from treeavoid._model.term_sources import term_notation as term_notation
from treeavoid._model.term_sources import term_notations as term_notations
from treeavoid._model.term_sources import term_pattern_shape as term_pattern_shape
from treeavoid._model.term_sources import term_pattern_shapes as term_pattern_shapes
from treeavoid._model.term_sources import term_text as term_text
from treeavoid._support import checks
from treeavoid._support.choices import Member as Member
from treeavoid._support.choices import Notation as Notation
from treeavoid._tree import Membership as Membership
from treeavoid._tree import Term as Term
from treeavoid._tree import TermIterator as TermIterator
from treeavoid._tree import Tree as Tree
from treeavoid._tree import TreeIterator as TreeIterator

trees_of_arity = cache(TreeFamily)
_terms_of = lru_cache(maxsize=256)(TermFamily)


def family_of_space(space: Space) -> Family:
    return trees_of_arity(space) if isinstance(space, int) else _terms_of(space)


def _reduced(family: Family) -> tuple[Any, ...]:
    """For worker processes. What is stored holds the `space`."""
    return family_of_space, (family.space,)


for _kind in TreeFamily, TermFamily:
    copyreg.pickle(_kind, _reduced)


def family_of(item: Any) -> Family:
    """That of a class, a pattern or Occurrences."""
    return family_of_space(item.signature or item.arity)


def family_named(arity: int | None, signature: SignatureLike | None) -> Family | None:
    """From the two arguments by which users name one. None if they leave it to the text."""
    if signature is None:
        return None if arity is None else trees_of_arity(checks.arity_or_zero(arity))
    if arity is not None:
        raise ValueError("give an arity or a signature, not both")
    return _terms_of(Signature._of(signature))


def family_or_binary(arity: int | None, signature: SignatureLike | None) -> Family:
    return family_named(arity, signature) or trees_of_arity(2)


def family_in(data: Mapping[str, Any]) -> Family:
    """The one that the fields of some JSON name."""
    if data.get("signature") is not None:
        return family_or_binary(None, str(data["signature"]))
    if not isinstance(data.get("arity"), int):
        raise ValueError("the data is damaged: it has no whole number for its arity")
    return family_or_binary(data["arity"], None)


def read_patterns(items: Iterable[Any], family: Family | None) -> tuple[list[Shape], Family]:
    """The patterns in any mix of objects, texts and collections, and their family.

    If none is given, it is that of a term among them, or else the trees that the text shows.
    """
    if family is None:
        items = flattened(items)
        terms = (item for item in items if isinstance(item, Shaped) and item._code[0] == 0)
        if (term := next(terms, None)) is None:
            shapes, arity = pattern_shapes(items, None)
            return shapes, trees_of_arity(arity)
        family = family_of_space(space_of_item(term))
    return family.patterns(items), family
