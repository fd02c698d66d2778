"""The embeddings of patterns, as numbers that each tree computes from those of its subtrees."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from treeavoid import _core
from treeavoid._model.shape import BRANCH, DESCENDANT, LEAF, Shape, is_vertex
from treeavoid._model.signature import REST_OF_LIST

Product: TypeAlias = tuple[int, ...]  # a feature of each subtree
Feature: TypeAlias = Mapping[int, list[Product]]
"""By the node at the root, a sum of products."""

ONE = 0  # the number of the feature that is 1 for every tree


class Features(list[Feature]):
    """The features that subtrees hand up, by their numbers."""

    def __init__(self, space: _core.Space) -> None:
        self._space = space
        self._arities = {node: arity for node, arity, _ in space.symbols}
        super().__init__([{symbol: [(ONE,) * arity] for symbol, arity in self._arities.items()}])

    def add(self, here: Feature, slots: Iterable[int] = ()) -> int:
        """The number of a new feature: the given one, plus its own values in these subtrees."""
        own, slots = len(self), list(slots)
        self.append(
            {
                symbol: here.get(symbol, [])
                + [
                    tuple(own if s == slot else ONE for s in range(arity))
                    for slot in slots
                    if slot < arity
                ]
                for symbol, arity in self._arities.items()
            }
        )
        return own

    def add_anywhere(self, here: Feature) -> int:
        """The number of a new feature, which sums the given one over all vertices of a tree."""
        return self.add(here, range(max(self._arities.values())))

    def add_pattern(self, pattern: Shape) -> Feature:
        """Returns the feature that counts the pattern's embeddings at the root.

        Each other vertex gets a feature of its own, which counts the embeddings of its subpattern
        wherever the edge above it looks.
        """
        parts = self._space.parts(pattern)
        slot_of = {
            c: slot for *_, orders in parts for each in orders for slot, c in enumerate(each)
        }
        number = [ONE] * len(parts)
        visible = [node for node, _, _ in self._space.symbols[: self._space.visible]]
        here: Feature = {node: self[ONE][node] for node in visible}  # where a lone blank sits
        leaves: dict[int, int] = {}  # all true leaves share a feature
        for v, (kind, node, orders) in reversed(list(enumerate(parts))):
            if kind == LEAF:
                if node not in leaves:
                    leaves[node] = self.add({node: [()]})
                number[v], here = leaves[node], self[leaves[node]]
            elif is_vertex(kind):
                here = {node: [tuple(map(number.__getitem__, order)) for order in orders]}
                if v > 0 and kind == DESCENDANT:
                    number[v] = self.add_anywhere(here)
                elif v > 0:
                    onward = slot_of[v] if self._space.arity else REST_OF_LIST
                    number[v] = self.add(here, [onward] if kind == BRANCH else [])
        return here
