"""Ranks in lexicographic order: by the root's symbol, and then by each argument's size and rank.

A subtree is ranked with a weight for each state: the number of ways to finish the whole member.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from operator import mul
from typing import Protocol, TypeAlias
from weakref import WeakKeyDictionary

from treeavoid import _core
from treeavoid._counting.counts import counts_by_root
from treeavoid._model.shape import Shape
from treeavoid._support import checks, progress

Weights: TypeAlias = list[int]  # by state, and then 0 for the dead one
Table: TypeAlias = list[list[int]]  # by size, and then by state or by left or right number

_PASSES_FOR_BUNDLES = 8  # measured: finding the bundles takes about as long as so many passes


def _indices(numbers: list[int]) -> list[int]:
    """Converts states to indices. The dead state becomes -1, the index of each list's final 0."""
    dead = _core.DEAD
    return [-1 if number == dead else number for number in numbers]


def _dot(weights: Iterable[int], counts: Sequence[int]) -> int:
    return sum(map(mul, weights, counts))


def _groups(numbers: Sequence[int]) -> dict[int, list[int]]:
    """For each number other than the dead state, the places at which it stands."""
    places = defaultdict(list)
    for place, number in enumerate(numbers):
        places[number].append(place)
    places.pop(-1, None)
    return places


def _sums(groups: Iterable[Sequence[int]], values: Sequence[int]) -> list[int]:
    return [sum(map(values.__getitem__, group)) for group in groups]


class _Symbol:
    """A symbol with the steps that read its arguments.

    The right numbers that lead from one left number to one state form a *bundle*. A large table has
    few bundles, and their counts are added up only once. Finding them takes as long as several
    passes over the table, and so waits until as much has been spent without them.
    """

    def __init__(self, symbol: tuple[int, int, int], steps: _core.Steps, states: Table) -> None:
        self.node, self.arity, self.weight = symbol
        self.members: dict[int, list[int]] = {}  # counts of this root, by state and size
        self._states, self._steps = states, steps
        self._left, self._right = [*_indices(steps.left), -1], [*_indices(steps.right), -1]
        self._entries_read = 0  # the entries of the table that were read without bundles

    @cached_property
    def _rows(self) -> list[list[int]]:
        table, width = _indices(self._steps.table), self._steps.rights
        return [table[start : start + width] for start in range(0, len(table), width or 1)]

    @cached_property
    def _lefts(self) -> Table:
        states = _groups(self._left)
        by_number = [states.get(number, ()) for number in range(len(self._rows))]
        return [_sums(by_number, counts) for counts in self._states]

    @cached_property
    def _rights(self) -> Table:
        if self.arity == 1:
            return [[1]] * len(self._states)
        states = _groups(self._right)
        by_number = [states.get(number, ()) for number in range(self._steps.rights)]
        return [_sums(by_number, counts) for counts in self._states]

    @cached_property
    def _bundles(self) -> tuple[list[tuple[list[int], list[int]]], Table]:
        """The states and bundles of each left number, and the counts of all bundles by size."""
        numbers: dict[tuple[int, ...], int] = {}
        by_left = []
        for groups in map(_groups, self._rows):
            bundles = [numbers.setdefault(tuple(each), len(numbers)) for each in groups.values()]
            by_left.append((list(groups), bundles))
        return by_left, [_sums(numbers, counts) for counts in self._rights]

    @cached_property
    def _members_by_size(self) -> list[tuple[int, ...]]:
        return list(zip(*self.members.values(), strict=True))

    def total(self, weights: Weights, size: int) -> int:
        """The weight of all members of the size that have this root."""
        return _dot(map(weights.__getitem__, self.members), self._members_by_size[size])

    def _by_left(self, weights: Weights, first: int, rest: int) -> list[int]:
        """The weight of each left number, or 0 if no first argument of that size has it."""
        lefts, weight = self._lefts[first], weights.__getitem__
        if self._entries_read > _PASSES_FOR_BUNDLES * len(self._rows) * self._steps.rights:
            by_left, bundle_counts = self._bundles
            count = bundle_counts[rest].__getitem__
            return [
                sum(map(mul, map(weight, states), map(count, bundles))) if occurs else 0
                for occurs, (states, bundles) in zip(lefts, by_left, strict=True)
            ]
        rights = [number for number, count in enumerate(self._rights[rest]) if count]
        counts = [self._rights[rest][number] for number in rights]
        self._entries_read += len(rights) * (len(lefts) - lefts.count(0))
        return [
            sum(map(mul, map(weight, map(row.__getitem__, rights)), counts)) if occurs else 0
            for occurs, row in zip(lefts, self._rows, strict=True)
        ]

    def split(self, weights: Weights, first: int, rest: int) -> int:
        """The weight of all rows in which the first argument, and the others, have these sizes."""
        return _dot(self._lefts[first], self._by_left(weights, first, rest))

    def for_first(self, weights: Weights, first: int, rest: int) -> Weights:
        """From the weights of a row, those of its first argument, given the same two sizes."""
        by_left = [*self._by_left(weights, first, rest), 0]
        return [by_left[number] for number in self._left]

    def for_rest(self, weights: Weights, first: int) -> Weights:
        """From the weights of a row, those of what follows a first argument in that state."""
        by_right = [*map(weights.__getitem__, self._rows[self._left[first]]), 0]
        return [by_right[number] for number in self._right]

    def state(self, arguments: list[int]) -> int:
        """The state of a subtree that has this symbol, and arguments in these states."""
        if self.arity == 0:
            return next(iter(self.members))
        if self.arity == 1:
            return self._rows[self._left[arguments[0]]][0]
        row = arguments[-1]
        for argument in arguments[-2::-1]:
            row = self._rows[self._left[argument]][self._right[row]]
        return row


class _Chooser(Protocol):
    def __call__(
        self, options: Sequence[int], count: Callable[[int], int], total: Callable[[], int], at: int
    ) -> int:
        """Picks the symbol of the node `at`, or from a range the size of its subtree.

        `count` gives the members with one option, and `total` those with any.
        """


class Ranker:
    """Ranks and unranks the members up to a size. Both are one walk, with different choosers."""

    def __init__(self, automaton: _core.Automaton, size: int) -> None:
        self.size, self._space, self._arity = size, automaton.space, automaton.arity
        self._accepting = [*automaton.accepting, 0]
        self._states: Table = [[0] * automaton.states for _ in range(size + 1)]
        symbols = zip(self._space.symbols, itertools.cycle(automaton.steps))  # trees have only one
        self._symbols = {each[0]: _Symbol(each, steps, self._states) for each, steps in symbols}
        for (q, node), counts in counts_by_root(automaton, size).items():
            if node >= 0:
                self._symbols[node].members[q] = counts
            for of_size, count in zip(self._states, counts, strict=True):
                of_size[q] += count
        self._roots = [
            [s.node for s in self._symbols.values() if any(c[n] for c in s.members.values())]
            for n in range(size + 1)
        ]
        # Trees have one member of size 0, so their empty subtrees need no weights.
        self._has_choice_at_0 = len(self._roots[0]) > 1

    def _root(self, weights: Weights, size: int, choose: _Chooser, at: int) -> _Symbol:
        if len(options := self._roots[size]) == 1:
            return self._symbols[options[0]]

        def count(node: int) -> int:
            return self._symbols[node].total(weights, size)

        return self._symbols[choose(options, count, lambda: _dot(weights, self._states[size]), at)]

    def _first_size(
        self,
        symbol: _Symbol,
        is_whole: bool,
        weights: Weights,
        size: int,
        choose: _Chooser,
        at: int,
    ) -> int:
        """Chooses the size of a row's first argument. A row that `is_whole` has all arguments."""

        def total() -> int:
            if is_whole:
                return symbol.total(weights, size + symbol.weight)
            return _dot(weights, self._states[size])

        return choose(
            range(size + 1), lambda own: symbol.split(weights, own, size - own), total, at
        )

    def _walk(self, size: int, choose: _Chooser) -> Shape:
        """Builds a member in preorder, and leaves each symbol and each size to `choose`."""
        nodes = bytearray()
        # For each symbol above: the states of its finished arguments, and the weights and the size
        # of the row of the others.
        above: list[tuple[_Symbol, list[int], Weights, int]] = []
        weights = self._accepting
        while True:
            symbol = self._root(weights, size, choose, len(nodes))
            nodes.append(symbol.node)
            done: list[int] = []
            size -= symbol.weight
            while len(done) == symbol.arity:
                if not above:
                    return self._arity, bytes(nodes)
                state = symbol.state(done)
                symbol, done, weights, size = above.pop()
                done.append(state)
                if len(done) < symbol.arity and (size > 0 or self._has_choice_at_0):
                    weights = symbol.for_rest(weights, state)
            own, has_more = size, len(done) < symbol.arity - 1
            if size > 0 and has_more:
                progress.tick()
                own = self._first_size(symbol, not done, weights, size, choose, len(nodes))
            above.append((symbol, done, weights, size - own))
            # The weights of a row that is just the last argument are those of that argument.
            if (has_more or symbol.arity == 1) and (own > 0 or self._has_choice_at_0):
                weights = symbol.for_first(weights, own, size - own)
            size = own

    def rank(self, member: Shape) -> int:
        nodes, ends, rank = member[1], self._space.ends(member), 0
        sizes = [0, *itertools.accumulate(self._symbols[node].weight for node in nodes)]

        def choose(
            options: Sequence[int], count: Callable[[int], int], total: Callable[[], int], at: int
        ) -> int:
            nonlocal rank
            own = sizes[ends[at]] - sizes[at] if isinstance(options, range) else nodes[at]
            if 2 * (place := options.index(own)) < len(options):
                rank += sum(map(count, options[:place]))
            else:
                rank += total() - sum(map(count, options[place:]))
            return own

        with progress.task("ranking", None):
            self._walk(sizes[-1], choose)
        return rank

    def unrank(self, size: int, index: int) -> Shape:
        if index >= (members := _dot(self._accepting, self._states[size])):
            raise IndexError(
                f"the index must be below the number of trees, {checks.digits(members)}"
            )

        def choose(
            options: Sequence[int], count: Callable[[int], int], total: Callable[[], int], at: int
        ) -> int:
            """Chooses an option. They are tried from both ends, so the nearer end sets the time."""
            nonlocal index
            low, high, between = 0, len(options) - 1, total()
            while index >= (passed := count(options[low])):
                index -= passed
                between -= passed + count(options[high])
                if index >= between:
                    index -= between
                    return options[high]
                low, high = low + 1, high - 1
            return options[low]

        with progress.task("unranking", None):
            return self._walk(size, choose)


_rankers: WeakKeyDictionary[_core.Automaton, Ranker] = WeakKeyDictionary()


def ranker(automaton: _core.Automaton, size: int) -> Ranker:
    """The ranker of an automaton. It is kept, and serves later calls up to its size."""
    found = _rankers.get(automaton)
    if found is None or found.size < size:
        found = _rankers[automaton] = Ranker(automaton, size)
    return found
