"""Families: all trees of an arity, all terms of a signature, or all paths of some steps.

A family reads and writes its members and its patterns, and turns those patterns into a machine.
Whatever reads an automaton is the same for every family.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

from treeavoid._model.families.base import Family, NoMirrorError
from treeavoid._model.families.paths import PathFamily
from treeavoid._model.families.terms import TermFamily
from treeavoid._model.families.trees import TreeFamily
from treeavoid._model.paths.steps import PathSpace, path_space
from treeavoid._model.shape import Shape
from treeavoid._model.signature import Signature, SignatureLike
from treeavoid._model.sources import Shaped, Space, flattened, pattern_shapes, space_of_item
from treeavoid._support import checks

__all__ = [
    "Family",
    "NoMirrorError",
    "PathFamily",
    "TermFamily",
    "TreeFamily",
    "family_in",
    "family_named",
    "family_of",
    "family_of_space",
    "family_or_binary",
    "read_patterns",
    "trees_of_arity",
]

trees_of_arity = cache(TreeFamily)
_terms_of = lru_cache(maxsize=256)(TermFamily)
_paths_of = lru_cache(maxsize=256)(PathFamily)


def family_of_space(space: Space) -> Family:
    if isinstance(space, tuple):
        return _paths_of(PathSpace(*space))
    return trees_of_arity(space) if isinstance(space, int) else _terms_of(space)


def family_of(item: Any) -> Family:
    """The family of a class, a pattern or Occurrences."""
    family: Family = item._family
    return family


def family_named(arity: int | None, signature: SignatureLike | None) -> Family | None:
    """The family that these two arguments name, or None if they leave it to the text."""
    if signature is None:
        return None if arity is None else trees_of_arity(checks.arity_or_zero(arity))
    if arity is not None:
        raise ValueError("give an arity or a signature, not both")
    return _terms_of(Signature._of(signature))


def family_or_binary(arity: int | None, signature: SignatureLike | None) -> Family:
    return family_named(arity, signature) or trees_of_arity(2)


def family_in(data: Mapping[str, Any]) -> Family:
    """The one that the fields of some JSON name."""
    if data.get("paths") is not None:
        return _paths_of(path_space(str(data["paths"]), data.get("end")))
    if data.get("signature") is not None:
        return family_or_binary(None, str(data["signature"]))
    if not isinstance(data.get("arity"), int):
        raise ValueError("the data is damaged: it has no whole number for its arity")
    return family_or_binary(data["arity"], None)


def read_patterns(items: Iterable[Any], family: Family | None) -> tuple[list[Shape], Family]:
    """The patterns in any mix of objects, texts and collections, and their family.

    If none is given, it is that of a term or of a pattern of paths among them, or else the trees
    that the text shows.
    """
    if family is None:
        items = flattened(items)
        terms = (item for item in items if isinstance(item, Shaped) and item._code[0] == 0)
        if (term := next(terms, None)) is None:
            shapes, arity = pattern_shapes(items, None)
            return shapes, trees_of_arity(arity)
        family = family_of_space(space_of_item(term))
    return family.patterns(items), family
