"""The classes that have a name: by what they avoid, by what they contain, and by height."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, overload

from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.definitions import Avoiding, ByPatterns, HeightAtMost, Matching
from treeavoid._model.families import (
    Family,
    family_named,
    family_of_space,
    family_or_binary,
    read_patterns,
)
from treeavoid._model.pattern import AnyPatterns, Pattern, Patterns, TermObjects
from treeavoid._model.shape import Shape
from treeavoid._model.signature import SignatureLike
from treeavoid._model.sources import Space
from treeavoid._support import checks, pickling
from treeavoid._support.choices import Member
from treeavoid._tree import Term, Tree


def _places(definition: ByPatterns, member: Any) -> Iterator[list[int]]:
    """Yields, for each of the definition's patterns, its matches in the member."""
    shape = definition.family.shape(member)
    return (definition.family.matches(shape, pattern) for pattern in definition.patterns)


def everything(family: Family[Member]) -> Av[Member]:
    """The class of all members of a family."""
    return Av._of(Avoiding([], family))


class Av(TreeClass[Member], defined_by=Avoiding):
    """The class of the trees that avoid all the given patterns.

    Making the class only reads the patterns. Without any, it is the class of all trees. The
    methods for counting, listing and sampling are those of `TreeClass`. Classes combine as sets do,
    by `&`, `|`, `-`, `^` and `~`, and `==` and `<=` compare them exactly.

    Args:
        *patterns: The patterns, as `Pattern` or `Tree` objects, as text in which `;` joins
            several, or in collections.
        arity: The number of subtrees of each vertex. It is needed only where the text of the
            patterns does not show it. The default is 2, but word notation needs it.
        signature: The symbols, for a class of terms. Give this or `arity`, not both.

    Raises:
        NotationError: If the text of a pattern cannot be read.
        ValueError: If the patterns differ in arity or in signature.
        LimitError: If a pattern passes `limits.pattern_size`, or their number `limits.patterns`.

    >>> av = Av("2134,000; 2143,111")
    >>> av.count(9), Tree("2143") in av
    (985, False)
    >>> Av("132,00") == Av("132,11")
    True
    """

    __module__ = "treeavoid"

    _definition: Avoiding

    @overload
    def __init__(
        self: Av[Tree], *patterns: Patterns, arity: int | None = None, signature: None = None
    ) -> None: ...
    @overload
    def __init__(self: Av[Term], *patterns: AnyPatterns, signature: SignatureLike) -> None: ...
    @overload
    def __init__(self: Av[Term], *patterns: TermObjects, signature: None = None) -> None: ...
    @overload
    def __init__(
        self: Av[Any],
        *patterns: AnyPatterns,
        arity: int | None = None,
        signature: SignatureLike | None = None,
    ) -> None: ...
    def __init__(
        self,
        *patterns: AnyPatterns,
        arity: int | None = None,
        signature: SignatureLike | None = None,
    ) -> None:
        shapes, family = read_patterns(patterns, family_named(arity, signature))
        self._definition = Avoiding(dict.fromkeys(shapes), family)

    @classmethod
    def _of_stored(cls, shapes: Sequence[Shape], space: Space) -> Av[Any]:
        """Restores a pickled class. Its patterns are not checked against the limits again."""
        return cls._of(Avoiding(shapes, family_of_space(space)))

    @property
    def patterns(self) -> tuple[Pattern[Member], ...]:
        """The patterns that the members avoid."""
        return self._definition.objects

    def _why_not(self, tree: Any) -> str:
        places = zip(self.patterns, _places(self._definition, tree), strict=True)
        return next(f": it contains {pattern} at {found[-1]}" for pattern, found in places if found)

    def _written_alike(self, other: TreeClass) -> bool:
        return (
            isinstance(other, Av)
            and self._family == other._family
            and set(self.patterns) == set(other.patterns)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("av", list(self._definition.patterns), self._family.stored_space)


class Containing(TreeClass[Member], defined_by=Matching):
    """The class of the trees in which at least one of the given patterns occurs.

    Making the class only reads the patterns. The methods for counting, listing and sampling are
    those of `TreeClass`.

    Args:
        *patterns: The patterns, as `Pattern` or `Tree` objects, as text in which `;` joins
            several, or in collections.
        copies: The exact number of matches that a member must have, as `Tree.matches` counts
            them. The matches of different patterns are added, and a pattern that is given twice
            counts once. By default a member must have at least one match.
        arity: The number of subtrees of each vertex. It is needed only where the text of the
            patterns does not show it. The default is 2, but word notation needs it.
        signature: The symbols, for a class of terms. Give this or `arity`, not both.

    Raises:
        NotationError: If the text of a pattern cannot be read.
        ValueError: If `copies` is negative, or the patterns differ in arity or in signature.
        LimitError: If a pattern passes `limits.pattern_size`, or their number `limits.patterns`.

    >>> Containing("123,11").counts(5), Containing("123,11", copies=2).counts(5)
    ([0, 0, 0, 1, 5, 21], [0, 0, 0, 0, 1, 5])
    """

    __module__ = "treeavoid"

    _definition: Matching

    @overload
    def __init__(
        self: Containing[Tree],
        *patterns: Patterns,
        copies: int | None = None,
        arity: int | None = None,
        signature: None = None,
    ) -> None: ...
    @overload
    def __init__(
        self: Containing[Term],
        *patterns: AnyPatterns,
        copies: int | None = None,
        signature: SignatureLike,
    ) -> None: ...
    @overload
    def __init__(
        self: Containing[Term],
        *patterns: TermObjects,
        copies: int | None = None,
        signature: None = None,
    ) -> None: ...
    @overload
    def __init__(
        self: Containing[Any],
        *patterns: AnyPatterns,
        copies: int | None = None,
        arity: int | None = None,
        signature: SignatureLike | None = None,
    ) -> None: ...
    def __init__(
        self,
        *patterns: AnyPatterns,
        copies: int | None = None,
        arity: int | None = None,
        signature: SignatureLike | None = None,
    ) -> None:
        shapes, family = read_patterns(patterns, family_named(arity, signature))
        copies = None if copies is None else checks.whole(copies, "copies")
        self._definition = Matching(dict.fromkeys(shapes), family, copies)

    @property
    def patterns(self) -> tuple[Pattern[Member], ...]:
        """The patterns that are looked for in the members."""
        return self._definition.objects

    @property
    def copies(self) -> int | None:
        """The exact number of matches that each member has, or None for at least one."""
        return self._definition.copies

    def _why_not(self, tree: Any) -> str:
        matches = sum(map(len, _places(self._definition, tree)))
        return ": it has 1 match" if matches == 1 else f": it has {matches} matches"


class Height(TreeClass[Member], defined_by=HeightAtMost):
    """The class of the trees of at most a given height.

    The height of a tree is the largest number of vertices on a path from its root. In a term, the
    constants do not count. The class's automaton has a state for each height.

    Args:
        height: The greatest height that a member may have.
        arity: The number of subtrees of each vertex. The default is 2.
        signature: The symbols, for a class of terms. Give this or `arity`, not both.

    Raises:
        ValueError: If the height is negative, or the arity is not from 2 to 255.

    >>> Height(3).counts(8), (Height(5) - Height(4)).count(10)
    ([1, 1, 2, 5, 6, 6, 4, 1, 0], 1744)
    """

    __module__ = "treeavoid"

    _definition: HeightAtMost

    @overload
    def __init__(
        self: Height[Tree], height: int, arity: int | None = None, *, signature: None = None
    ) -> None: ...
    @overload
    def __init__(self: Height[Term], height: int, *, signature: SignatureLike) -> None: ...
    @overload
    def __init__(
        self: Height[Any],
        height: int,
        arity: int | None = None,
        *,
        signature: SignatureLike | None = None,
    ) -> None: ...
    def __init__(
        self, height: int, arity: int | None = None, *, signature: SignatureLike | None = None
    ) -> None:
        height = checks.whole(height, "the height")
        self._definition = HeightAtMost(height, family_or_binary(arity, signature))

    @property
    def height(self) -> int:
        """The greatest height that a member may have."""
        return self._definition.height
