"""The shapes of patterns, from the text, objects and collections in which users give them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, NoReturn, TypeAlias

from treeavoid import _core
from treeavoid._model.paths.steps import PathSpace
from treeavoid._model.shape import Shape, size_of
from treeavoid._model.signature import Signature
from treeavoid._support import checks


class Shaped(ABC):
    """A Tree, a Term or a Pattern. They stand above this module, and register themselves."""

    @property
    @abstractmethod
    def _code(self) -> Shape:
        """The shape of the item, in any family."""

    @property
    @abstractmethod
    def _shape(self) -> Shape:
        """The shape, where only a tree will do. For a term it raises ValueError."""


Space: TypeAlias = int | Signature | tuple[str, bool]
"""How stored data name a family: by the arity of its trees, by its signature, or as a PathSpace."""


def space_of_item(item: Any) -> Space:
    """The space of a Tree, a Term or a Pattern. Only that of a tree is in its shape."""
    space: Space = item._code[0] or item.signature or item._family.space
    return space


def _members_of(space: Space) -> str:
    if isinstance(space, tuple):
        return str(PathSpace(*space))
    return f"trees of arity {space}" if isinstance(space, int) else f"terms of {space}"


def same_space(first: Space, second: Space) -> None:
    if isinstance(first, int) and isinstance(second, int):
        checks.same_arity(first, second)
    elif first != second:
        both = f"{_members_of(first)}, and {_members_of(second)}"
        if isinstance(first, tuple) or isinstance(second, tuple):
            raise ValueError(f"mixed families: {both}")
        are_terms = isinstance(first, Signature) and isinstance(second, Signature)
        advice = "; make both with one signature that has all their symbols" if are_terms else ""
        raise ValueError(f"mixed signatures: {both}{advice}")


def refuse_symbols(item: Any) -> NoReturn:
    kind = "terms" if item.signature is not None else "patterns of paths"
    raise ValueError(f"this is defined for trees without symbols, not for {kind} such as {item}")


@lru_cache(maxsize=256)
def _read(text: str, arity: int, size_limit: int) -> Shape:
    """Reads a pattern. It is cached, so that a loop may pass text, and the limit is in the key."""
    return _core.read_pattern(checks.utf8(text), arity)


def pattern_shape(source: object, arity: int | None) -> Shape:
    wanted = checks.arity_or_zero(arity)
    if isinstance(source, str):
        return _read(source, wanted, _core.limit(_core.Limit.pattern_size))
    if not isinstance(source, Shaped):
        raise TypeError(f"a pattern is made from text or a Tree, not {type(source).__name__}")
    shape = source._shape
    checks.same_arity(wanted or shape[0], shape[0])
    if not getattr(source, "_within_limits", False):
        checks.require(_core.Limit.pattern_size, size_of(shape), "the pattern")
    return shape


def flattened(
    items: Iterable[Any], is_one: Callable[[Any], bool] = lambda item: False
) -> list[Any]:
    """Replaces each collection among the items by its members, unless it `is_one` pattern."""
    flat: list[Any] = []
    for item in items:
        if isinstance(item, Iterable) and not isinstance(item, str | bytes) and not is_one(item):
            for count, part in enumerate(item, len(flat) + 1):
                checks.require(_core.Limit.patterns, count, "the set")
                flat.append(part)
        else:
            flat.append(item)
    return flat


def pattern_shapes(items: Iterable[Any], arity: int | None) -> tuple[list[Shape], int]:
    """The patterns in any mix of objects, texts and collections of those, and their arity."""
    flat = flattened(items)
    given = (part._shape[0] for part in flat if isinstance(part, Shaped))
    wanted = checks.arity_or_zero(arity) or next(given, 0)
    shapes: list[Shape] = []
    for part in flat:
        if isinstance(part, str) and (";" in part or not part.strip()):
            shapes += _core.read_patterns(checks.utf8(part), wanted)
        else:
            shapes.append(pattern_shape(part, wanted or None))
        checks.require(_core.Limit.patterns, len(shapes), "the set")
    wanted = wanted or (shapes[0][0] if shapes else 2)
    for shape in shapes:
        checks.same_arity(wanted, shape[0])
    return shapes, wanted
