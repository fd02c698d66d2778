"""Builds members symbol by symbol, in preorder, so that each can be finished within a size.

A *hole* is the place of the next subtree, or of the next row of arguments. It has a cost for each
state: how much the member must grow, beyond its least completion, if the hole is filled in that
state.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from treeavoid import _core
from treeavoid._support import progress

Sizes: TypeAlias = NDArray[np.float64]  # by state; infinite for the dead or unreached

_MOST_REMEMBERED = 1 << 22  # the kept holes are dropped when they hold more costs than this


def _indices(numbers: list[int]) -> NDArray[np.intp]:
    """Converts states to indices. The dead state becomes -1: its entry in any array is the last."""
    array = np.array(numbers, np.intp)
    return np.where(array == _core.DEAD, -1, array)


class _Symbol:
    """The steps of a symbol, with a last row and a last column for what it cannot read."""

    def __init__(self, automaton: _core.Automaton, number: int, steps: _core.Steps) -> None:
        self.node, self.arity, self.weight = automaton.space.symbols[number]
        self.constant = -1 if self.arity else int(_indices([automaton.constant(number)])[0])
        self.left, self.right = (
            _indices([*side, _core.DEAD]) for side in (steps.left, steps.right)
        )
        table = _indices(steps.table).reshape(-1, max(steps.rights, 1))
        self.table = np.pad(table, (0, 1), constant_values=-1)

    def least_rights(self, least: Sizes) -> Sizes:
        """For each right number, the least size of the arguments after the first that have it."""
        sizes = np.full(self.table.shape[1], np.inf)
        if self.arity == 1:
            sizes[0] = 0
        else:
            np.minimum.at(sizes, self.right, least)
        return sizes

    def least_steps(self, least: Sizes, is_whole: NDArray[np.bool_]) -> Sizes:
        """For each state, the least size of a step to it from parts of the `least` sizes."""
        sizes = np.full(len(least), np.inf)
        if self.arity == 0:
            sizes[self.constant] = 0
        else:
            lefts = np.full(len(self.table), np.inf)
            np.minimum.at(lefts, self.left, least)
            np.minimum.at(sizes, self.table, lefts[:, None] + self.least_rights(least))
        sizes[-1] = np.inf
        sizes[is_whole] += self.weight
        return sizes

    def state(self, arguments: list[int]) -> int:
        """The state of a subtree that has this symbol, and arguments in these states."""
        if self.arity == 0:
            return self.constant
        if self.arity == 1:
            return int(self.table[self.left[arguments[0]], 0])
        row = arguments[-1]
        for argument in arguments[-2::-1]:
            row = int(self.table[self.left[argument], self.right[row]])
        return row


@dataclass
class _Hole:
    costs: Sizes
    growth: list[float]  # by symbol: what choosing it here adds to the least completion
    following: dict[tuple[int, int | None], _Hole] = field(default_factory=dict)


class Completions:
    """The holes of an automaton. They are found when they are first met, and then kept."""

    def __init__(self, automaton: _core.Automaton) -> None:
        numbers = range(len(automaton.space.symbols))
        steps = itertools.cycle(automaton.steps)  # trees have those of the vertex alone
        self.symbols = [_Symbol(automaton, number, next(steps)) for number in numbers]
        is_whole = np.array([*automaton.missing, 1]) == 0
        self._least = np.full(len(is_whole), np.inf)
        while True:
            progress.tick()
            self._by_root = np.array([s.least_steps(self._least, is_whole) for s in self.symbols])
            if np.array_equal(least := self._by_root.min(axis=0), self._least):
                break
            self._least = least
        self._root_costs = np.where([*automaton.accepting, 0], 0, np.inf)
        self.least_size = int((self._root_costs + self._least).min())
        self._holes: dict[bytes, _Hole] = {}

    def root(self) -> _Hole:
        if len(self._holes) * len(self._least) > _MOST_REMEMBERED:
            self._holes = {}
        return self._hole(self._root_costs)

    def _hole(self, costs: Sizes) -> _Hole:
        costs = costs - (costs + self._least).min()
        if (hole := self._holes.get(costs.tobytes())) is None:
            growth = (self._by_root + costs).min(axis=1).tolist()
            hole = self._holes[costs.tobytes()] = _Hole(costs, growth)
        return hole

    def for_first(self, row: _Hole, number: int) -> _Hole:
        """The hole of the first argument in a row of that symbol."""
        if (number, None) not in row.following:
            symbol = self.symbols[number]
            by_left = (row.costs[symbol.table] + symbol.least_rights(self._least)).min(axis=1)
            row.following[number, None] = self._hole(by_left[symbol.left])
        return row.following[number, None]

    def for_rest(self, row: _Hole, number: int, first: int) -> _Hole:
        """The hole of what follows in that row, if its first argument has this state."""
        if (number, first) not in row.following:
            symbol = self.symbols[number]
            by_right = row.costs[symbol.table[symbol.left[first]]]
            row.following[number, first] = self._hole(by_right[symbol.right])
        return row.following[number, first]


class _OpenSymbol(NamedTuple):
    number: int
    row: _Hole  # the hole of its arguments from the current one on
    finished: list[int]  # the states of the arguments before that one


class Builder:
    """One member, while it is being built."""

    def __init__(self, completions: Completions, max_size: int) -> None:
        self.nodes = bytearray()
        self.size = completions.least_size  # the size of the least completion so far
        self._completions, self._max_size = completions, max_size
        self._hole = completions.root()
        self._open: list[_OpenSymbol] = []

    def allows(self, number: int) -> bool:
        return self.size + self._hole.growth[number] <= self._max_size

    def fitting(self, size: int) -> list[int]:
        """The symbols with which the member can still be finished within this size."""
        return [i for i, growth in enumerate(self._hole.growth) if self.size + growth <= size]

    def cheapest(self) -> int:
        """The first symbol that adds nothing to the least completion."""
        return self._hole.growth.index(0)

    def add(self, number: int) -> None:
        """Puts a symbol that it `allows` into the next hole."""
        symbols = self._completions.symbols
        self.nodes.append(symbols[number].node)
        self.size += int(self._hole.growth[number])
        row, finished = self._hole, list[int]()
        while len(finished) == symbols[number].arity:
            if not self._open:
                return
            state = symbols[number].state(finished)
            number, row, finished = self._open.pop()
            finished.append(state)
            if len(finished) < symbols[number].arity:
                row = self._completions.for_rest(row, number, state)
        self._open.append(_OpenSymbol(number, row, finished))
        is_last_of_several = 0 < len(finished) == symbols[number].arity - 1
        self._hole = row if is_last_of_several else self._completions.for_first(row, number)
