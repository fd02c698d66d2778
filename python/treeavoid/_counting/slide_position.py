"""The tree at a given index of a listing by slides, without walking there.

A *seat* is a place on the right spine where a new largest vertex can go, and its *anchor* is the
vertex above it. Vertex j takes its seats upwards if the tree on 1..j-1 has an even index, and else
downwards. A seat spans as many indices as there are ways to add the larger vertices. Those ways are
counted by series in the number added, each held in one integer with a coefficient every
`width` bits.
"""

from collections.abc import Sequence
from typing import NamedTuple, cast

from treeavoid import _core
from treeavoid._counting.counts import counts_by_root
from treeavoid._support import checks, progress

_WORK_WORTH_FLINT = 10**8  # from here on its quicker products repay the time to load it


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
    """Arithmetic on series up to the power `depth`, with the series of an automaton's trees."""

    def __init__(self, automaton: _core.Automaton, n: int, depth: int) -> None:
        states = range(automaton.states)
        self.width = min(2 * n, depth * (4 * n).bit_length()) + 1
        held = (n + len(states) ** 2) * len(states)
        checks.require_memory(held * (depth + 1) * self.width / 8, "the start of the listing")
        self._one = _one_for(depth * self.width, len(states))
        self._depth, self._mask = depth, (self._one << self.width * (depth + 1)) - 1
        self.join = [[automaton.join(a, b) for b in states] for a in states]
        self.trees = [0] * len(states)
        for (q, _), counts in counts_by_root(automaton, depth).items():
            self.trees[q] += sum(self.shifted(count, size) for size, count in enumerate(counts))
        self._steps = [[0] * len(states) for _ in states]
        for a in states:
            for b, q in enumerate(self.join[a]):
                if q != _core.DEAD:
                    self._steps[a][q] += self.shifted(self.trees[b], 1)
        self._close_steps()

    def _close_steps(self) -> None:
        """Closes `_steps` under repetition, by Kleene's algorithm.

        Before, it counts the ways from one state to another by one new vertex above, with any right
        subtree. Afterwards it counts those by one or more.
        """
        for middle, onward in enumerate(self._steps):
            loops, power = 1, onward[middle]
            while power:  # 1 / (1 - p) = (1 + p)(1 + p²)(1 + p⁴)...
                loops, power = loops * (1 + power) & self._mask, power * power & self._mask
            onward = [loops * ways & self._mask for ways in onward]
            for row in self._steps:
                progress.tick()
                if inward := row[middle]:
                    row[:] = [
                        (a + inward * b) & self._mask for a, b in zip(row, onward, strict=True)
                    ]

    def shorten(self, depth: int) -> None:
        """Notes that no higher power is needed, and cuts the series if that is worth it."""
        if depth < 0.9 * self._depth:
            self._depth, self._mask = depth, (self._one << self.width * (depth + 1)) - 1
            self.trees = self.cut(self.trees)
            self._steps = list(map(self.cut, self._steps))

    def cut(self, series: Sequence[int]) -> list[int]:
        return [each & self._mask for each in series]

    def shifted(self, series: int, power: int) -> int:
        return (series << self.width * power) & self._mask

    def coefficient(self, series: int, power: int) -> int:
        return int((series >> self.width * power) & ((1 << self.width) - 1))

    def dot(self, row: Sequence[int], column: Sequence[int]) -> int:
        return sum(a * b for a, b in zip(row, column, strict=True)) & self._mask

    def wrapped(self, ways: Sequence[int]) -> list[int]:
        """The same ways, when new vertices may come directly above the subtree first."""
        return [own + self.dot(row, ways) for own, row in zip(ways, self._steps, strict=True)]


def _one_for(bits: int, states: int) -> int:
    """The integer 1, in the type that is the quicker for the work: Python's, or FLINT's."""
    if bits**1.6 * states**2 < _WORK_WORTH_FLINT:
        return 1
    from treeavoid._support.algebra import integer

    return cast("int", integer(1))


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
    with progress.task(
        "the start of the listing", sum(min(depth, k) ** 2 for k in range(n))
    ) as advance:
        for j in range(1, n + 1):
            level = j - (n - depth)
            series.shorten(n - j)
            seats = _seats(series, spine, lowest_only=level <= 0)
            down.append(level > 0 and series.coefficient(passed, level - 1) % 2 == 1)
            if down[-1]:
                seats.reverse()
            while len(seats) > 1:
                span = series.dot(series.cut(seats[0].ways), series.trees)
                if index < series.coefficient(span, n - j):
                    break
                index -= series.coefficient(span, n - j)
                passed += span << series.width * level
                del seats[0]
            height, left, ways = seats[0]
            anchors.append(spine[height].name)
            spine[height + 1 :] = [_Vertex(j, left, series.wrapped(series.cut(ways)))]
            advance(min(depth, n - j) ** 2)
    return anchors, down
