"""Exact tables of the numbers of embeddings, which no finite automaton gives.

What each unknown of a class's system counts is sorted by the features that its subtrees hand up, of
which there are more at each size. Each sort has a polynomial that counts it by its embeddings.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import TypeAlias

from treeavoid._counting.counts import UNIFORM, YULE, system_of, weight_bits
from treeavoid._model.definitions import Definition, Marked
from treeavoid._series.features import ONE, Features
from treeavoid._support import algebra, budget, checks
from treeavoid._support.algebra import Polynomial, Ring

Values: TypeAlias = tuple[int, ...]  # the features of one subtree after another
Sorts: TypeAlias = dict[Values, Polynomial]

_TERMS_FOR_A_SORT = 8  # an empty polynomial and its key take about the memory of so many terms


class _Table:
    """The sorts of each unknown of a class's system, which are computed size by size."""

    def __init__(self, marked: Marked, within: Definition, last: int, is_yule: bool) -> None:
        automaton, features = within.automaton(last), Features(marked.family.core)
        self._ring, self._is_yule = Ring(marked.markers), is_yule
        self._rows, self._symbols = system_of(automaton).rows(), system_of(automaton).symbols()
        at_roots = list(map(features.add_pattern, marked.patterns))
        kept = self._kept = len(features)
        # For each symbol and feature, the indices into the subtrees' values of each product.
        self._products = {
            symbol: [
                [
                    [slot * kept + f for slot, f in enumerate(p) if f != ONE]
                    for p in each.get(symbol, [])
                ]
                for each in features + at_roots
            ]
            for symbol in features[ONE]
        }
        self._monomial = cache(lambda powers: self._ring.of_terms([(powers, 1)]))
        self._sorts: list[list[Sorts]] = [[] for _ in self._rows]  # by unknown and size
        self._term_bytes = 40 + weight_bits(automaton, last, YULE if is_yule else UNIFORM) / 8
        self._held = 0

    def _counted(self, a: int, b: int, size: int) -> Iterator[tuple[Values, Polynomial]]:
        """What the product of the unknowns a and b counts. A missing one is -1."""
        if size < 0 or a < 0:
            if size == 0:  # the empty product
                yield (), self._ring.constant(1)
        elif b < 0:
            yield from self._sorts[a][size].items()
        else:
            for own in range(size + 1):
                shuffles = math.comb(size, own) if self._is_yule else 1
                for values, count in self._sorts[a][own].items():
                    weight = count * shuffles
                    for others, more in self._sorts[b][size - own].items():
                        budget.step(heavy=len(weight) * len(more) > 10**8)
                        yield values + others, weight * more

    def _sorted(self, unknown: int, size: int) -> Sorts:
        """What an unknown counts at one size, by the features of the subtrees."""
        sorts: Sorts = {}
        held = self._held
        for (_, shift, _, a, b), symbol in zip(
            self._rows[unknown], self._symbols[unknown], strict=True
        ):
            for values, count in self._counted(a, b, size - shift):
                if symbol >= 0:
                    at = values.__getitem__
                    own = [
                        sum([math.prod(map(at, p)) for p in some])
                        for some in self._products[symbol]
                    ]
                    # The first features are handed up. The rest are embeddings at this root.
                    values = tuple(own[: self._kept])
                    count = count * self._monomial(tuple(own[self._kept :]))
                if (before := sorts.get(values)) is not None:
                    held -= len(before)
                    count = before + count
                else:
                    if len(sorts) % 64 == 0:
                        checks.require_memory(held * self._term_bytes, "the distribution")
                    held += _TERMS_FOR_A_SORT
                held += len(count)
                sorts[values] = count
        # A row that only renames one unknown shares its polynomials.
        if len(self._rows[unknown]) > 1 or symbol >= 0 or b >= 0:
            self._held = held
        return sorts

    def next_size(self) -> Polynomial:
        """The members of the next size, from 0, by their embeddings."""
        size = len(self._sorts[0])
        budget.step(f"at size {size}")
        for unknown, by_size in enumerate(self._sorts):
            by_size.append(self._sorted(unknown, size) if self._rows[unknown] else {})
        return sum(self._sorts[-1][size].values(), self._ring.constant(0))


def embedding_tables(
    marked: Marked, within: Definition, first: int, last: int, is_yule: bool
) -> list[list[tuple[tuple[int, ...], int]]]:
    """For each size from `first` to `last`, the terms of the polynomial that counts its members."""
    table = _Table(marked, within, last, is_yule)
    totals = [table.next_size() for _ in range(last + 1)]
    return list(map(algebra.terms, totals[first:]))
