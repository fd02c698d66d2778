"""Where a class of trees and a class of terms differ: the objects, their order and their text."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import repeat
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from treeavoid import _core
from treeavoid._counting import pieces
from treeavoid._counting.counts import least_sizes
from treeavoid._counting.masks import mask, term_mask
from treeavoid._counting.ranks import ranker
from treeavoid._counting.term_ranks import term_ranker
from treeavoid._model.definitions import Definition
from treeavoid._model.notations import default_notation
from treeavoid._model.shape import Shape
from treeavoid._model.signature import Signature
from treeavoid._model.term import Term, is_sexpr
from treeavoid._support import checks
from treeavoid._tree import Membership, TermIterator, Tree, TreeIterator

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


def _checked_index(index: int, count: int) -> int:
    if index >= count:
        raise IndexError(f"the index must be below the number of trees, {checks.digits(count)}")
    return index


class Trees:
    def __init__(self, definition: Definition) -> None:
        self._definition, self._arity = definition, definition.arity

    @cached_property
    def _membership(self) -> Membership:
        return Membership(_core.Tester(self._definition.core))

    @cached_property
    def holds(self) -> Callable[[Any], bool]:
        return self._membership.holds

    def read(self, source: Any) -> Any:
        return source if isinstance(source, Tree) else Tree(source, self._arity)

    def of_shapes(self, shapes: Iterator[Shape]) -> Iterator[Any]:
        """It runs no Python code, within which Ctrl-C could lose a member."""
        return map(Tree._of, shapes)

    def mask(self, rows: ArrayLike) -> NDArray[np.bool_]:
        return mask(self._membership.tester, rows)

    def smallest(self) -> Any:
        shape = self._definition.core.smallest()
        return None if shape is None else Tree._of(shape)

    def slide_fault(self) -> str | None:
        return self._definition.core.slide_fault()

    def by_slides(self, order: str) -> bool:
        return self._definition.core.by_slides(order)

    def can_jump(self, n: int, order: str) -> bool:
        """A listing that tests every tree cannot."""
        return self._definition.core.lists_by_tables(n, self.by_slides(order))

    def listing(
        self, n: int, order: str, part: pieces.Piece, count: Callable[[], int]
    ) -> _core.Listing:
        return pieces.listing(self._definition, n, order, part, count)

    def iterator(self, listing: _core.Listing) -> Iterator[Any]:
        return TreeIterator(listing, self._arity)

    def largest_number(self, listing: _core.Listing) -> int:
        return listing.keys

    def notation(self, name: str | None) -> str:
        """As the core's listings know it. An unknown one is refused before any work."""
        name = default_notation(self._arity) if name is None else name
        Tree("", self._arity).format(name)
        return name

    def rank(self, tree: Any) -> int:
        return ranker(self._definition.automaton(tree.size), tree.size).rank(tree.preorder())

    def unrank(self, n: int, index: int) -> Any:
        tables, keys = ranker(self._definition.automaton(n), n), n * (self._arity - 1)
        return Tree(tables.unrank(keys, _checked_index(index, tables.count(keys))), self._arity)


class Terms(Trees):
    def __init__(self, definition: Definition, signature: Signature) -> None:
        super().__init__(definition)
        self._signature = signature

    @cached_property
    def holds(self) -> Callable[[Any], bool]:
        test, tester = self._signature._engine.mask, self._membership.tester
        return lambda term: test(tester, self.read(term)._numbers, 1) == b"\1"

    def read(self, source: Any) -> Any:
        is_ready = type(source) is Term and source.signature is self._signature
        return source if is_ready else Term(source, self._signature)

    def of_shapes(self, shapes: Iterator[Shape]) -> Iterator[Any]:
        return map(Term._of, map(itemgetter(1), shapes), repeat(self._signature))

    def mask(self, rows: ArrayLike) -> NDArray[np.bool_]:
        return term_mask(self._membership.tester, self._signature, rows)

    def smallest(self) -> Any:
        automaton = self._definition.automaton()
        if automaton.states == 0:
            return None
        size = checks.tree_size(least_sizes(automaton)[-1][0])
        return next(self.iterator(_core.terms_from(automaton, size, b"")))

    def slide_fault(self) -> str:
        return "they rotate the vertices of binary trees, and those of terms carry symbols"

    def by_slides(self, order: str) -> bool:
        if checks.one_of(order, "order", ("auto", "slides", "lex")) == "slides":
            raise ValueError(f"slides do not list terms: {self.slide_fault()}; use the order 'lex'")
        return False

    def can_jump(self, n: int, order: str) -> bool:
        return True

    def listing(
        self, n: int, order: str, part: pieces.Piece, count: Callable[[], int]
    ) -> _core.Listing:
        self.by_slides(order)
        is_past = part.start > 0 and part.start >= count()
        first = self.unrank(n, part.start)._numbers if part.start > 0 and not is_past else b""
        walk = _core.terms_from(self._definition.automaton(n), n, first)
        return pieces.cut(walk, pieces.Piece(0, 0) if is_past else part)

    def iterator(self, listing: _core.Listing) -> Iterator[Any]:
        return TermIterator(listing, Term, self._signature)

    def largest_number(self, listing: _core.Listing) -> int:
        return len(self._signature)

    def notation(self, name: str | None) -> str:
        return "parens" if is_sexpr(name) else "words"

    def rank(self, tree: Any) -> int:
        tables = term_ranker(self._definition.automaton(size := tree.size), size)
        return tables.rank(tree._numbers, self._signature)

    def unrank(self, n: int, index: int) -> Any:
        tables = term_ranker(self._definition.automaton(n), n)
        return Term._of(tables.unrank(n, _checked_index(index, tables.count(n))), self._signature)


def members_of(definition: Definition) -> Trees:
    signature = definition.signature
    return Trees(definition) if signature is None else Terms(definition, signature)
