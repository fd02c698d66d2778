"""The family of all trees of an arity."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any

from treeavoid import _core
from treeavoid._model import matching
from treeavoid._model.families.base import Family
from treeavoid._model.measures import BY_SIZE, Measure
from treeavoid._model.notations import TREE_NOTATIONS, default_notation
from treeavoid._model.shape import BLANK, LEAF, Shape, plain, size_of, with_edges
from treeavoid._model.sources import pattern_shape, pattern_shapes
from treeavoid._support import checks
from treeavoid._support.choices import Notation
from treeavoid._tree import Membership, Tree, TreeIterator


class TreeFamily(Family[Tree]):
    """The only family with the short cuts of slides, and of intersection and cluster systems."""

    signature, noun, notations = None, "tree", TREE_NOTATIONS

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
        Tree("", self.arity).format(name)  # this raises the error for an unknown name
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

    def state_example(self, nodes: bytes) -> tuple[str, str]:
        tree = Tree._of((self.arity, nodes))
        return "trees", str(tree) if tree.size else "the empty tree"

    def pattern(self, source: Any) -> Shape:
        return pattern_shape(source, self.arity)

    def patterns(self, items: Iterable[Any]) -> list[Shape]:
        return pattern_shapes(items, self.arity)[0]

    def all_patterns(self, size: int, edges: Sequence[int]) -> Iterator[Shape]:
        trees = math.comb(self.arity * size, size) // ((self.arity - 1) * size + 1)
        count = trees * len(edges) ** max(size - 1, 0)
        checks.require_memory(count * (160 + self.arity * size), "the list of patterns")
        choices = list(itertools.product(edges, repeat=max(size - 1, 0)))
        for tree in self.all_members(size):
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
