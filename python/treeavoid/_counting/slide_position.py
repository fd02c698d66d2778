"""The tree at a given index of a listing by slides, without walking there.

Vertex j takes its seats upwards if the tree on 1..j-1 has an even index, and else downwards. A seat
spans as many indices as there are ways to add the larger vertices. Those are counted by series in
the number added, each held in one integer with a coefficient every `width` bits.
"""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

from treeavoid import _core
from treeavoid._counting.counts import counts_by_root
from treeavoid._support import checks


class _Vertex(NamedTuple):
    """A vertex of the right spine."""

    name: int
    left: int  # the state of its left subtree
    ways: list[int]  # by the state of its right subtree: the ways to add vertices above that


class _Seat(NamedTuple):
    height: int  # of the anchor on the spine
    left: int
    ways: list[int]  # by the state of the new vertex's right subtree


class _Series:
    """Series to the power `depth`, and those that an automaton's trees give."""

    def __init__(self, automaton: _core.Automaton, n: int, depth: int) -> None:
        states = range(automaton.states)
        self.width = min(2 * n, depth * (4 * n).bit_length()) + 1
        held = (n + len(states) ** 2) * len(states)
        checks.require_memory(held * (depth + 1) * self.width / 8, "the start of the listing")
        self._mask = (1 << self.width * (depth + 1)) - 1
        self.join = [[automaton.join(a, b) for b in states] for a in states]
        self.trees = [0] * len(states)
        for (q, _), counts in counts_by_root(automaton, depth).items():
            self.trees[q] += sum(self.shifted(count, size) for size, count in enumerate(counts))
        # From state a to q by one new vertex above, with any right subtree; then by any number.
        power = [[0] * len(states) for _ in states]
        for a in states:
            for b, q in enumerate(self.join[a]):
                if q != _core.DEAD:
                    power[a][q] += self.shifted(self.trees[b], 1)
        self._wrap = [[int(a == q) for q in states] for a in states]
        for _ in range(depth.bit_length()):
            columns = list(zip(*power, strict=True))
            self._wrap = [
                [old + self.dot(row, column) for old, column in zip(row, columns, strict=True)]
                for row in self._wrap
            ]
            power = [[self.dot(row, column) for column in columns] for row in power]

    def shifted(self, series: int, power: int) -> int:
        return (series << self.width * power) & self._mask

    def coefficient(self, series: int, power: int) -> int:
        return (series >> self.width * power) & ((1 << self.width) - 1)

    def dot(self, row: Sequence[int], column: Sequence[int]) -> int:
        return int(sum(map(mul, row, column))) & self._mask

    def wrapped(self, ways: Sequence[int]) -> list[int]:
        """The same ways, when new vertices may come directly above the subtree first."""
        return [self.dot(row, ways) for row in self._wrap]


def _seats(series: _Series, spine: list[_Vertex], lowest_only: bool) -> list[_Seat]:
    """The places for a new largest vertex, from the bottom of the spine."""
    seats, below = [], 0
    for height in reversed(range(len(spine))):
        ways = [0 if q == _core.DEAD else spine[height].ways[q] for q in series.join[below]]
        if series.coefficient(ways[0], 0):
            seats.append(_Seat(height, below, ways))
        if lowest_only or height == 0:
            break
        below = series.join[spine[height].left][below]
    return seats


def slide_position(automaton: _core.Automaton, n: int, index: int) -> tuple[list[int], list[bool]]:
    """The anchors of the tree at the index, and for each vertex whether it is sweeping down."""
    # Every vertex has two seats or more, so those before the last `depth` are still at their first.
    depth = min(n, index.bit_length())
    series = _Series(automaton, n, depth)
    spine = [_Vertex(0, 0, series.wrapped(automaton.accepting))]
    anchors, down = [], []
    passed = 0  # the earlier trees, by their size past n - depth
    for j in range(1, n + 1):
        level = j - (n - depth)
        seats = _seats(series, spine, lowest_only=level <= 0)
        down.append(level > 0 and series.coefficient(passed, level - 1) % 2 == 1)
        if down[-1]:
            seats.reverse()
        while len(seats) > 1:
            span = series.dot(seats[0].ways, series.trees)
            if index < series.coefficient(span, n - j):
                break
            index -= series.coefficient(span, n - j)
            passed += series.shifted(span, level)
            del seats[0]
        height, left, ways = seats[0]
        anchors.append(spine[height].name)
        spine[height + 1 :] = [_Vertex(j, left, series.wrapped(ways))]
    return anchors, down
