"""What every family knows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from typing import Any, Generic

from treeavoid import _core
from treeavoid._model import matching
from treeavoid._model.measures import Measure
from treeavoid._model.shape import Shape
from treeavoid._model.signature import Signature
from treeavoid._model.sources import Space, same_space
from treeavoid._support import checks
from treeavoid._support.choices import Member, Notation


class NoMirrorError(ValueError):
    """Not every class of paths has a mirror image."""

    @classmethod
    def of_pattern(cls, pattern: str, cause: str) -> NoMirrorError:
        return cls(f"the pattern {pattern} has no mirror image here: {cause}")


class Family(ABC, Generic[Member]):
    """All trees of an arity, all terms of a signature, or all paths of some steps.

    Two families are equal if they have the same `space`. Their `str` is a phrase such as "arity 2".
    """

    space: Space
    """The plain data that names the family."""
    core: _core.Space
    """The family's symbols, as the core knows them."""
    arity: int
    """The most arguments that a symbol has, variadic ones aside."""
    signature: Signature | None
    sorts: Collection[str] = ()
    """The sorts of the grammar that it came from, which a pattern may not use as variables."""
    noun: str
    """What a member is called."""
    notations: Sequence[Notation]
    arguments: dict[str, Any]
    """The keyword argument that names it in a call. Paths have none: `Paths` names them."""
    fields: dict[str, Any]
    """The fields that name it in JSON."""

    # Members

    @abstractmethod
    def member(self, source: Any) -> Member:
        """Reads a member from anything that users may give for one."""

    def shape(self, member: Any) -> Shape:
        """The shape of anything that users may give for a member."""
        found: Any = self.member(member)
        shape: Shape = found._code
        return shape

    def size(self, member: Shape) -> int:
        return sum(
            member[1].count(node) * weight for node, _, weight in self.core.symbols if weight
        )

    @abstractmethod
    def members(self, shapes: Iterable[Shape]) -> Iterator[Member]:
        """Converts shapes to members. It runs no Python code, in which Ctrl-C could lose one."""

    @abstractmethod
    def listed(self, listing: _core.Listing) -> Iterator[Member]:
        """The public iterator over a listing of the core."""

    @abstractmethod
    def test(self, tester: _core.Tester) -> Callable[[Any], bool]:
        """The quick test of single members."""

    @abstractmethod
    def largest_entry(self, length: int) -> int:
        """The largest number that can stand in a listing's row of this length."""

    @abstractmethod
    def notation(self, name: str | None) -> Notation:
        """Checks the name of a notation. None stands for the default."""

    @abstractmethod
    def line_style(self, name: str | None) -> str:
        """The name by which the core's listings know that notation."""

    @abstractmethod
    def measure(self, by: str) -> Measure: ...

    @abstractmethod
    def fold(self, empty: Hashable, vertex: Callable[..., Hashable]) -> list[Callable[..., Any]]:
        """From the arguments of `TreeClass.from_fold`, a function for each symbol."""

    @abstractmethod
    def state_example(self, nodes: bytes) -> tuple[str, str]:
        """For a subtree with these nodes: what such subtrees are called, and its name."""

    # Patterns

    @abstractmethod
    def pattern(self, source: Any) -> Shape: ...

    @abstractmethod
    def patterns(self, items: Iterable[Any]) -> list[Shape]:
        """Reads the patterns in any mix of objects, texts and collections."""

    @abstractmethod
    def all_patterns(self, size: int, edges: Sequence[int]) -> Iterator[Shape]: ...

    @abstractmethod
    def write_pattern(self, pattern: Shape, notation: str | None = None) -> str: ...

    @abstractmethod
    def pattern_size(self, pattern: Shape) -> int: ...

    @abstractmethod
    def pattern_order(self, pattern: Shape) -> tuple[Any, ...]:
        """The key by which patterns are sorted."""

    def require_mirror(self) -> None:
        """Raises NoMirrorError unless the mirror image of each member is one of the same size."""

    def mirror_pattern(self, pattern: Shape, keeps_matches: bool) -> Shape:
        """The pattern that occurs in the mirror images; if it `keeps_matches`, just as often."""
        return self.core.mirror(pattern)

    # Machines. The core makes those of trees and terms from the patterns as they are.

    def avoiders(self, patterns: Sequence[Shape]) -> _core.TreeClass:
        return _core.TreeClass(patterns, self.core)

    def with_copies(self, patterns: Sequence[Shape], copies: int) -> _core.TreeClass:
        return _core.TreeClass.with_copies(patterns, self.core, copies)

    def matches(self, member: Shape, pattern: Shape) -> list[int]:
        return matching.matches(self.core, member, pattern)

    # What is the same for all

    def call_text(self, name: str, arguments: Sequence[str], as_code: bool) -> str:
        """A call such as Av(...), for people or `as_code`. Binary trees, the default, go unsaid."""
        own = [f"{key}={value!r}" for key, value in self.arguments.items() if value != 2]
        shown = [*arguments, *own] if as_code else arguments
        return f"{name}({', '.join(filter(None, shown))})"

    def checked_size(self, n: int) -> int:
        """Returns the size, once it has checked that members of it are within the limits."""
        n = checks.tree_size(n)
        _core.checked_keys(n, self.core.arity or 2)
        return n

    def all_members(self, size: int) -> Iterator[Member]:
        return self.listed(_core.listing(_core.TreeClass([], self.core), size, "lex", False))

    def require_same(self, other: Family) -> None:
        same_space(self.space, other.space)

    def __eq__(self, other: object) -> bool:
        return self.space == other.space if isinstance(other, Family) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.space)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles it for worker processes. Pickles that users store hold `stored_space`."""
        return type(self), (self.space,)

    @property
    def stored_space(self) -> Space:
        """The `space` as pickles hold it, which names no private class."""
        return (*self.space,) if isinstance(self.space, tuple) else self.space
