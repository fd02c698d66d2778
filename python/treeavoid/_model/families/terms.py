"""The family of all terms of a signature."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import Any

from treeavoid import _core
from treeavoid._model.families.base import Family
from treeavoid._model.measures import BY_SIZE, Measure
from treeavoid._model.shape import BRANCH, DESCENDANT, Shape
from treeavoid._model.signature import ANY_NUMBER, BELOW_MARK, BLANK_MARK, Signature
from treeavoid._model.term_sources import (
    term_notation,
    term_notations,
    term_pattern_shape,
    term_pattern_shapes,
    term_text,
)
from treeavoid._support import checks
from treeavoid._support.choices import Notation
from treeavoid._tree import Membership, Term, TermIterator


class TermFamily(Family[Term]):
    signature: Signature
    noun = "term"

    def __init__(self, signature: Signature, sorts: Collection[str] = ()) -> None:
        self.sorts = sorts
        self.space = self.signature = signature
        self.core, self.notations = signature._engine, term_notations(signature)
        self.arity = max((arity for arity in signature.arities if arity != ANY_NUMBER), default=0)
        self.arguments = {"signature": signature}
        self.fields = {"arity": None, "signature": str(signature)}
        self._blank_weight = min(
            weight for _, arity, weight in signature._symbols if arity in (0, ANY_NUMBER)
        )

    def __str__(self) -> str:
        return f"the signature {self.signature}"

    def member(self, source: Any) -> Term:
        return Term(source, self.signature)

    def members(self, shapes: Iterable[Shape]) -> Iterator[Term]:
        return map(Term._of, map(itemgetter(1), shapes), itertools.repeat(self.signature))

    def listed(self, listing: _core.Listing) -> Iterator[Term]:
        return TermIterator(listing, self.signature)

    def test(self, tester: _core.Tester) -> Callable[[Any], bool]:
        return Membership(tester, self.signature).holds_term

    def largest_entry(self, length: int) -> int:
        return max(len(self.signature), len(self.core.symbols) - 1)

    def notation(self, name: str | None) -> Notation:
        return term_notation(name, self.signature)

    def line_style(self, name: str | None) -> str:
        return {"term": "words", "sexpr": "parens", "parens": "brackets"}[self.notation(name)]

    def measure(self, by: str) -> Measure:
        if by != "size":
            raise ValueError(
                f"terms are measured by their size, not by {by!r}; give the symbols weights to "
                "count what you want, such as x/0:1"
            )
        return BY_SIZE

    def fold(self, empty: Hashable, vertex: Callable[..., Hashable]) -> list[Callable[..., Any]]:
        if empty is not None:
            raise ValueError("no term is empty; leave out `empty`, and let `vertex` take constants")
        if ANY_NUMBER in self.signature.arities:
            name = self.signature.names[self.signature.arities.index(ANY_NUMBER)]
            raise ValueError(
                f"a fold cannot take the variadic symbol {name}, whose arguments are too many to "
                f"try; write the class as a Grammar, such as 'E = x | {name}(E*)'"
            )
        return [partial(vertex, name) for name in self.signature.names]

    def state_example(self, nodes: bytes) -> tuple[str, str]:
        if nodes[0] < len(self.signature):
            return "terms", str(Term._of(nodes, self.signature))
        if len(nodes) == 1:
            return "lists of arguments", "the empty one"
        [owner] = (i for i in range(len(self.signature)) if self.core.link(i) == nodes[0])
        return "lists of arguments", f"those of {Term._of(bytes([owner]) + nodes, self.signature)}"

    def pattern(self, source: Any) -> Shape:
        return term_pattern_shape(source, self.signature, self.sorts)

    def patterns(self, items: Iterable[Any]) -> list[Shape]:
        return term_pattern_shapes(items, self.signature, self.sorts)

    def all_patterns(self, size: int, edges: Sequence[int]) -> Iterator[Shape]:
        """Lists them as the terms of a wider signature, where the blank is one more constant."""
        if BRANCH in edges:
            raise ValueError("patterns of terms have no branch edges")
        if not self.core.is_finite:
            raise ValueError(
                f"{self} has infinitely many patterns of one size; list those you want"
            )
        kept = list(range(len(self.signature)))
        # A sole constant without weight stands for the empty tree, which is a blank in a pattern.
        if self.signature.arities.count(0) == 1 and self._blank_weight == 0:
            del kept[self.signature.arities.index(0)]
        symbols = [(f"s{number}", *self.signature._symbols[number][1:]) for number in kept]
        wider = TermFamily(Signature([*symbols, ("blank", 0, self._blank_weight)]))
        hidden = range(len(self.signature), len(self.core.symbols))
        own_numbers = [*kept, BLANK_MARK, *hidden]
        marks = [bytes([BELOW_MARK]) if edge == DESCENDANT else b"" for edge in edges]
        count = 0
        for term in wider.all_members(size):
            root, *rest = (bytes([own_numbers[number]]) for number in term.preorder())
            ways = [[mark + node for mark in marks] if node[0] in kept else [node] for node in rest]
            for choice in itertools.product(*ways):
                count += 1
                checks.require_memory(count * (160 + 2 * len(rest)), "the list of patterns")
                yield 0, root + b"".join(choice)

    def write_pattern(self, pattern: Shape, notation: str | None = None) -> str:
        return term_text(pattern, self.signature, notation)

    def pattern_size(self, pattern: Shape) -> int:
        weights = {**dict(enumerate(self.signature.weights)), BLANK_MARK: self._blank_weight}
        return sum(weights.get(node, 0) for node in pattern[1])

    def pattern_order(self, pattern: Shape) -> tuple[Any, ...]:
        return self.pattern_size(pattern), pattern[1]
