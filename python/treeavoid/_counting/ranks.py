"""Ranks in lexicographic order.

A subtree is ranked with a weight for each state: the number of ways to finish the whole tree. Trees
are read key by key, as the automaton does, so one method serves every arity.
"""

from collections.abc import Callable, Sequence
from functools import partial
from operator import mul
from typing import TypeAlias

from treeavoid import _core
from treeavoid._counting.counts import state_counts
from treeavoid._counting.ranking import kept, option_at
from treeavoid._support import progress

Weights: TypeAlias = list[int]
Choose: TypeAlias = Callable[[Weights, int, int], int]


class Ranker:
    def __init__(self, automaton: _core.Automaton, size: int) -> None:
        self.size, self._step = size, automaton.arity - 1
        self._left, self._right = automaton.left, automaton.right
        self._accepting = automaton.accepting
        width, table = automaton.rights, automaton.table
        self._rows = [table[start : start + width] for start in range(0, len(table), width or 1)]
        # By the number of keys: the counts of each state, each left number and each right number.
        keys = range(self._step * (size + 1))
        self.states = [[0] * automaton.states for _ in keys]
        self._lefts = [[0] * len(self._rows) for _ in keys]
        self._rights = [[0] * width for _ in keys]
        tables = zip(automaton.missing, state_counts(automaton, size), strict=True)
        for q, (missing, counts) in enumerate(tables):
            for k, count in zip(keys[-missing % self._step :: self._step], counts, strict=True):
                self.states[k][q] = count
                self._rights[k][self._right[q]] += count
                if missing == 0:
                    self._lefts[k][self._left[q]] += count

    def count(self, keys: int) -> int:
        return sum(map(mul, self._accepting, self.states[keys]))

    def _by_left(self, weights: Weights, right_keys: int) -> list[int]:
        """For each left number, the weight of all right subtrees with so many keys."""
        counts = self._rights[right_keys]
        return [
            sum(count * weights[q] for q, count in zip(row, counts, strict=True) if q != _core.DEAD)
            for row in self._rows
        ]

    def _weight(self, weights: Weights, keys: int, split: int) -> int:
        return sum(map(mul, self._lefts[split], self._by_left(weights, keys - 1 - split)))

    def _walk(self, keys: int, choose: Choose) -> list[int]:
        """The preorder in which choose(weights, keys, keys before) splits each subtree."""
        labels: list[int] = []
        # For each key above: a right subtree that is to come, or the state of its left one.
        above: list[tuple[Weights, int] | int] = []
        weights, before = self._accepting, 0
        while True:
            while keys:
                progress.tick()
                split = choose(weights, keys, before)
                labels.append(before + split + 1)
                above.append((weights, keys - 1 - split))
                by_left = self._by_left(weights, keys - 1 - split)
                weights, keys = [0 if i == _core.DEAD else by_left[i] for i in self._left], split
            state = 0
            while above and isinstance(left := above[-1], int):
                state = self._rows[self._left[left]][self._right[state]]
                above.pop()
            if not above or isinstance(waiting := above[-1], int):
                return labels
            above[-1], (weights, keys), before = state, waiting, before + 1
            row = self._rows[self._left[state]]
            weights = [0 if row[r] == _core.DEAD else weights[row[r]] for r in self._right]

    def rank(self, labels: Sequence[int]) -> int:
        rank, upcoming = 0, iter(labels)

        def choose(weights: Weights, keys: int, before: int) -> int:
            nonlocal rank
            split = next(upcoming) - before - 1
            if 2 * split < keys:
                rank += sum(self._weight(weights, keys, s) for s in range(0, split, self._step))
            else:
                rank += sum(map(mul, weights, self.states[keys]))
                rank -= sum(self._weight(weights, keys, s) for s in range(split, keys, self._step))
            return split

        with progress.task("ranking", None):
            self._walk(len(labels), choose)
        return rank

    def unrank(self, keys: int, index: int) -> list[int]:
        def choose(weights: Weights, keys: int, before: int) -> int:
            nonlocal index
            total = sum(map(mul, weights, self.states[keys]))
            count = partial(self._weight, weights, keys)
            split, index = option_at(index, range(0, keys, self._step), count, total)
            return split

        with progress.task("unranking", None):
            return self._walk(keys, choose)


ranker = kept(Ranker)
