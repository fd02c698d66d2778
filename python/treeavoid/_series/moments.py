"""Sums of powers of a statistic over the trees of one size, from a system that carries them."""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeAlias

from treeavoid import _core
from treeavoid._counting.counts import Counting
from treeavoid._model.shape import Shape, is_vertex
from treeavoid._series.counts import last_coefficient
from treeavoid._series.features import ONE, Features
from treeavoid._series.systems import as_factors
from treeavoid._support import budget, checks

Terms: TypeAlias = list[tuple[int, int, int, int, int]]  # a row as the core takes it
Power: TypeAlias = tuple[int, ...]  # a product of features other than ONE, in order
Unknown: TypeAlias = tuple[int, tuple[Power, ...]]  # a given one, with a power for each subtree

_BYTES_A_TERM = 600  # an estimate, for its Python objects


def _with_marks(rows: Sequence[Terms], marked: int, power: int) -> list[Terms]:
    """A system whose last unknown sums C(X, power), where X counts the marks in `marked`.

    With y = 1 + ε, each unknown becomes its coefficients of 1, ε, ε², ...
    """
    count, result = power + 1, []
    for row, wanted in itertools.product(rows, range(count)):
        result.append(
            [
                (weight, shift, 0, count * a + i if a >= 0 else -1, count * b + j if b >= 0 else -1)
                for _, shift, marks, a, b in row
                for i in range(wanted + 1 if a >= 0 else 1)
                for j in range(wanted + 1 - i if b >= 0 else 1)
                if (weight := math.comb((marks & marked).bit_count(), wanted - i - j))
            ]
        )
    return result


def _with_features(system: _core.System, features: Features, power: Power) -> list[Terms]:
    """A system whose last unknown sums the product of the features in `power`.

    An unknown of the given system gets one for each such product of each of its subtrees.
    """
    rows, symbols = system.rows(), system.symbols()

    def by_subtrees(power: Power, symbol: int) -> Counter[tuple[Power, ...]]:
        choices = itertools.product(*(features[f][symbol] for f in power or [ONE]))
        return Counter(
            tuple(tuple(sorted(f for f in slot if f != ONE)) for slot in zip(*choice, strict=True))
            for choice in choices
        )

    found: dict[Unknown, list[tuple[int, int, list[Unknown]]]] = {}
    pending: list[Unknown] = [(len(rows) - 1, (power,))]
    size = 0
    while pending:
        if (unknown := pending.pop()) in found:
            continue
        place, powers = unknown
        terms = found[unknown] = []
        for (_, shift, _, a, b), symbol in zip(rows[place], symbols[place], strict=True):
            splits = by_subtrees(powers[0], symbol) if symbol >= 0 else {powers: 1}
            for p, count in splits.items():
                factors = [(a, p)] if a >= 0 else []
                if b >= 0:  # a has the first subtree, and b the others
                    factors = [(a, p[:1]), (b, p[1:])]
                terms.append((count, shift, factors))
        pending += (factor for _, _, factors in terms for factor in factors)
        budget.step()
        size += _BYTES_A_TERM * len(terms)
        checks.require_memory(size, "the system for the moments")
    number = {unknown: i for i, unknown in enumerate(sorted(found))}

    return [
        [
            (c, shift, 0, *as_factors(map(number.__getitem__, both)))
            for c, shift, both in found[u]
            if c
        ]
        for u in number
    ]


def sum_of_matches(marked: Counting, pattern: int, power: int, n: int, model: _core.Model) -> int:
    """The sum of X^power, for a power up to 2, where X counts the matches of the marked pattern."""
    rows, bits = marked.system.rows(), _bits(marked, power, 0, model)
    if power == 2:  # X² = 2 C(X, 2) + X
        rows = _with_marks(rows, 1 << pattern, 2)
        rows.append([(2, 0, 0, len(rows) - 1, -1), (1, 0, 0, len(rows) - 2, -1)])
        return last_coefficient(rows, n, bits, model)
    return last_coefficient(_with_marks(rows, 1 << pattern, power), n, bits, model)


def sum_of_embeddings(
    trees: Counting, space: _core.Space, pattern: Shape, power: int, n: int, model: _core.Model
) -> int:
    """The sum of X^power, where X counts the pattern's embeddings in the members."""
    features = Features(space)
    total = features.add_anywhere(features.add_pattern(pattern))
    rows = _with_features(trees.system, features, (total,) * power)
    choices = [len(orders) for kind, _, orders in space.parts(pattern) if is_vertex(kind)]
    orders = math.prod(choices)
    bits = _bits(trees, power * max(len(choices), 1), power * orders.bit_length(), model)
    return last_coefficient(rows, n, bits, model)


def _bits(trees: Counting, nodes: int, more: int, model: _core.Model) -> Callable[[int], float]:
    """Bounds the bits that count the trees of a size, each with a choice of so many nodes."""
    return lambda n: trees.bits(n, model) + nodes * trees.most_nodes(n).bit_length() + more
