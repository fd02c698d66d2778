"""Families: all trees of an arity, or all terms of a signature.

A family reads and writes its members and its patterns, and names the core's Space that turns those
patterns into a machine. Whatever reads an automaton is the same for every family.
"""

from __future__ import annotations

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache, partial
from operator import itemgetter
from typing import Any, Generic

from treeavoid import _core
from treeavoid._model import matching
from treeavoid._model.measures import BY_SIZE, Measure
from treeavoid._model.notations import TREE_NOTATIONS, default_notation
from treeavoid._model.shape import (
    BLANK,
    BRANCH,
    DESCENDANT,
    LEAF,
    Shape,
    plain,
    size_of,
    with_edges,
)
from treeavoid._model.signature import ANY_NUMBER, BELOW_MARK, BLANK_MARK, Signature, SignatureLike
from treeavoid._model.sources import (
    Shaped,
    Space,
    flattened,
    pattern_shape,
    pattern_shapes,
    same_space,
    space_of_item,
)
from treeavoid._model.term_sources import (
    term_notation,
    term_notations,
    term_pattern_shape,
    term_pattern_shapes,
    term_text,
)
from treeavoid._support import checks
from treeavoid._support.choices import Member, Notation
from treeavoid._tree import Membership, Term, TermIterator, Tree, TreeIterator


class Family(ABC, Generic[Member]):
    """Two are equal if they have the same `space`. Its `str` is a phrase such as "arity 2"."""

    space: Space
    core: _core.Space
    arity: int
    """The most arguments that a symbol has, variadic ones aside."""
    signature: Signature | None
    noun: str
    """What a member is called."""
    notations: Sequence[Notation]
    blank: int
    """The node of a pattern that matches any member."""
    arguments: dict[str, Any]
    """The keyword argument that names it in a call."""
    fields: dict[str, Any]
    """The fields that name it in JSON."""

    # Members

    @abstractmethod
    def member(self, source: Any) -> Member:
        """From anything that users may give for one."""

    @abstractmethod
    def members(self, shapes: Iterable[Shape]) -> Iterator[Member]:
        """It runs no Python code, within which Ctrl-C could lose a member."""

    @abstractmethod
    def listed(self, listing: _core.Listing) -> Iterator[Member]: ...

    @abstractmethod
    def test(self, tester: _core.Tester) -> Callable[[Any], bool]:
        """The quick test of single members."""

    @abstractmethod
    def largest_entry(self, length: int) -> int:
        """In a row of a listing that has this length."""

    @abstractmethod
    def notation(self, name: str | None) -> Notation:
        """That one, or for None the default. An unknown one is a ValueError."""

    @abstractmethod
    def line_style(self, name: str | None) -> str:
        """That notation as the core's listings know it."""

    @abstractmethod
    def measure(self, by: str) -> Measure: ...

    @abstractmethod
    def fold(self, empty: Hashable, vertex: Callable[..., Hashable]) -> list[Callable[..., Any]]:
        """From the arguments of `TreeClass.from_fold`, a function for each symbol."""

    @abstractmethod
    def describe_state(self, nodes: bytes) -> str:
        """A phrase for all that is in the same state of an automaton as these nodes."""

    # Patterns

    @abstractmethod
    def pattern(self, source: Any) -> Shape: ...

    @abstractmethod
    def patterns(self, items: Iterable[Any]) -> list[Shape]:
        """Those in any mix of objects, texts and collections."""

    @abstractmethod
    def all_patterns(self, size: int, edges: Sequence[int]) -> Iterator[Shape]: ...

    @abstractmethod
    def write_pattern(self, pattern: Shape, notation: str | None = None) -> str: ...

    @abstractmethod
    def pattern_size(self, pattern: Shape) -> int: ...

    @abstractmethod
    def pattern_order(self, pattern: Shape) -> tuple[Any, ...]:
        """The key by which patterns are sorted."""

    # What is the same for all

    @property
    def arguments_as_code(self) -> list[str]:
        """`arguments` as Python text. Binary trees, the default, need none."""
        return [f"{name}={value!r}" for name, value in self.arguments.items() if value != 2]

    def checked_size(self, n: int) -> int:
        """A size at which members are within the limits."""
        _core.checked_keys(n := checks.tree_size(n), self.core.arity or 2)
        return n

    def require_same(self, other: Family) -> None:
        same_space(self.space, other.space)

    def __eq__(self, other: object) -> bool:
        return self.space == other.space if isinstance(other, Family) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.space)

    def __reduce__(self) -> tuple[Any, ...]:
        """For worker processes. What is stored holds the `space`."""
        return family_of_space, (self.space,)


class TreeFamily(Family[Tree]):
    """It alone has the short cuts of patterns: slides, and the intersection and cluster systems."""

    signature, noun, notations, blank = None, "tree", TREE_NOTATIONS, BLANK

    def __init__(self, arity: int) -> None:
        self.space = self.arity = arity
        self.core = matching.space_of_trees(arity)
        self.arguments = self.fields = {"arity": arity}

    def __str__(self) -> str:
        return f"arity {self.arity}"

    def member(self, source: Any) -> Tree:
        is_ready = isinstance(source, Tree) and source.arity == self.arity
        return source if is_ready else Tree(source, self.arity)

    def members(self, shapes: Iterable[Shape]) -> Iterator[Tree]:
        return map(Tree._of, shapes)

    def listed(self, listing: _core.Listing) -> Iterator[Tree]:
        return TreeIterator(listing, self.arity)

    def test(self, tester: _core.Tester) -> Callable[[Any], bool]:
        return Membership(tester).holds

    def largest_entry(self, length: int) -> int:
        return length

    def notation(self, name: Any) -> Notation:
        if name is None:
            return default_notation(self.arity)
        Tree("", self.arity).format(name)  # which words the refusal
        chosen: Notation = name
        return chosen

    def line_style(self, name: str | None) -> str:
        return self.notation(name)

    def measure(self, by: str) -> Measure:
        measures = {
            "size": BY_SIZE,
            "vertices": BY_SIZE,
            "leaves": Measure(self.arity - 1, 1),
            "nodes": Measure(self.arity, 1),
        }
        return measures[checks.one_of(by, "by", measures)]

    def fold(self, empty: Hashable, vertex: Callable[..., Hashable]) -> list[Callable[..., Any]]:
        return [vertex, lambda: empty]

    def describe_state(self, nodes: bytes) -> str:
        tree = Tree._of((self.arity, nodes))
        return f"trees in the state of {tree if tree.size else 'the empty tree'}"

    def pattern(self, source: Any) -> Shape:
        return pattern_shape(source, self.arity)

    def patterns(self, items: Iterable[Any]) -> list[Shape]:
        return pattern_shapes(items, self.arity)[0]

    def all_patterns(self, size: int, edges: Sequence[int]) -> Iterator[Shape]:
        trees = math.comb(self.arity * size, size) // ((self.arity - 1) * size + 1)
        count = trees * len(edges) ** max(size - 1, 0)
        checks.require_memory(count * (160 + self.arity * size), "the list of patterns")
        choices = list(itertools.product(edges, repeat=max(size - 1, 0)))
        for tree in _all_of_size(self, size):
            yield from with_edges(tree._shape, choices)

    def write_pattern(self, pattern: Shape, notation: str | None = None) -> str:
        if notation is None:
            has_mixed_leaves = LEAF in pattern[1] and BLANK in pattern[1]
            needs_parens = has_mixed_leaves or size_of(pattern) == 0
            notation = "parens" if needs_parens else default_notation(self.arity)
        return _core.write_pattern(pattern, notation)

    def pattern_size(self, pattern: Shape) -> int:
        return size_of(pattern)

    def pattern_order(self, pattern: Shape) -> tuple[Any, ...]:
        return Tree._of(plain(pattern)), pattern[1]


class TermFamily(Family[Term]):
    signature: Signature
    noun, blank = "term", BLANK_MARK

    def __init__(self, signature: Signature) -> None:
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

    def describe_state(self, nodes: bytes) -> str:
        if nodes[0] < len(self.signature):
            return f"terms in the state of {Term._of(nodes, self.signature)}"
        if len(nodes) == 1:
            return "the empty list of arguments"
        [owner] = (i for i in range(len(self.signature)) if self.core.link(i) == nodes[0])
        term = Term._of(bytes([owner]) + nodes, self.signature)
        return f"lists of arguments in the state of those of {term}"

    def pattern(self, source: Any) -> Shape:
        return term_pattern_shape(source, self.signature)

    def patterns(self, items: Iterable[Any]) -> list[Shape]:
        return term_pattern_shapes(items, self.signature)

    def all_patterns(self, size: int, edges: Sequence[int]) -> Iterator[Shape]:
        """They are the terms of a wider signature, in which the blank is one more constant."""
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
        for term in _all_of_size(wider, size):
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


def _all_of_size(family: Family[Member], size: int) -> Iterator[Member]:
    return family.listed(_core.listing(_core.TreeClass([], family.core), size, "lex", False))


trees_of_arity = cache(TreeFamily)
_terms_of = lru_cache(maxsize=256)(TermFamily)


def family_of_space(space: Space) -> Family:
    return trees_of_arity(space) if isinstance(space, int) else _terms_of(space)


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
