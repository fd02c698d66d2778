"""The classes that have a name: by what they avoid, by what they contain, and by height."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from treeavoid import _pickles
from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.definitions import Avoiding, HeightAtMost, Matching
from treeavoid._model.pattern import Pattern, Patterns
from treeavoid._model.shape import Shape
from treeavoid._model.signature import SignatureLike, Space, space_of
from treeavoid._model.term_pattern import codes_of
from treeavoid._support import checks


class Av(TreeClass, defined_by=Avoiding):
    """The trees that avoid all the given patterns.

    `patterns` come as objects, as text (several joined by `;`) or in collections. The `arity` is
    needed only where the text does not show it. With a `signature` it is a class of terms. Bad text
    is a NotationError, and mixed arities a ValueError. Making it only reads the patterns.

    >>> av = Av("2134,000; 2143,111")
    >>> av.count(9), Tree("2143") in av
    (985, False)
    >>> Av("132,00") == Av("132,11")
    True
    """

    __module__ = "treeavoid"

    _definition: Avoiding

    def __init__(
        self, *patterns: Patterns, arity: int | None = None, signature: SignatureLike | None = None
    ) -> None:
        shapes, space = codes_of(patterns, space_of(arity, signature))
        self._definition = Avoiding(dict.fromkeys(shapes), space)

    @classmethod
    def _of_shapes(cls, shapes: Sequence[Shape], space: Space) -> Av:
        """From stored patterns, which were within the limits of the process that made them."""
        return cls._of(Avoiding(shapes, space))

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        """The patterns that are avoided."""
        return self._definition.objects

    def _why_not(self, tree: Any) -> str:
        pattern = next(filter(tree.contains, self.patterns))
        return f": it contains {pattern} at {tree.matches(pattern)[-1]}"

    def _written_alike(self, other: TreeClass) -> bool:
        return (
            isinstance(other, Av)
            and self._definition.space == other._definition.space
            and set(self.patterns) == set(other.patterns)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.reduce("av", list(self._definition.patterns), self._definition.space)


class Containing(TreeClass, defined_by=Matching):
    """The trees in which at least one of the patterns occurs.

    With `copies`, the trees with exactly so many matches, as `Tree.matches` counts them; those of
    several patterns are added. `patterns`, `arity` and `signature` are as for `Av`. So are the
    errors, and a negative number of copies is a ValueError.

    >>> Containing("123,11").counts(5), Containing("123,11", copies=2).counts(5)
    ([0, 0, 0, 1, 5, 21], [0, 0, 0, 0, 1, 5])
    """

    __module__ = "treeavoid"

    _definition: Matching

    def __init__(
        self,
        *patterns: Patterns,
        copies: int | None = None,
        arity: int | None = None,
        signature: SignatureLike | None = None,
    ) -> None:
        shapes, space = codes_of(patterns, space_of(arity, signature))
        copies = None if copies is None else checks.whole(copies, "copies")
        self._definition = Matching(dict.fromkeys(shapes), space, copies)

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        """The patterns that are looked for."""
        return self._definition.objects

    @property
    def copies(self) -> int | None:
        """The number of matches, or None for at least one."""
        return self._definition.copies

    def _why_not(self, tree: Any) -> str:
        matches = sum(len(tree.matches(pattern)) for pattern in self.patterns)
        return f": it has {matches} match{'es' * (matches != 1)}"


class Height(TreeClass, defined_by=HeightAtMost):
    """The trees of an `arity` with at most `height` vertices on any path from the root.

    The arity is 2 by default. With a `signature` they are terms, whose constants do not count. A
    negative height is a ValueError. The automaton has a state for each height.

    >>> Height(3).counts(8), (Height(5) - Height(4)).count(10)
    ([1, 1, 2, 5, 6, 6, 4, 1, 0], 1744)
    """

    __module__ = "treeavoid"

    _definition: HeightAtMost

    def __init__(
        self, height: int, arity: int | None = None, *, signature: SignatureLike | None = None
    ) -> None:
        height = checks.whole(height, "the height")
        self._definition = HeightAtMost(height, space_of(arity, signature) or 2)

    @property
    def height(self) -> int:
        """The greatest height of a member."""
        return self._definition.height
