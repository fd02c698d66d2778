"""The position automaton of some patterns, after Glushkov.

A *position* is one step in an expression whose repetitions are written out. A word matches if its
steps can take positions that follow each other. A set of positions is an integer, with a bit for
each.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from treeavoid._model.paths.expressions import (
    Anchor,
    Choice,
    Expression,
    Letters,
    PathPattern,
    Repeat,
    written_steps,
)


class Span(NamedTuple):
    """How a match of an expression can begin and end.

    A match of a whole pattern has a step, so between two of its steps no anchor holds. Before its
    first, `^` holds if the path starts there. After its last, `$` holds if the path ends there.
    """

    first: int = 0
    first_at_start: int = 0
    last: int = 0
    last_at_end: int = 0
    is_passable: bool = False  # whether it matches the empty word where no anchor holds
    is_passable_at_start: bool = False
    is_passable_at_end: bool = False


_NOTHING = Span()
_EMPTY_WORD = Span(0, 0, 0, 0, True, True, True)


def _either(one: Span, other: Span) -> Span:
    return Span._make(a | b for a, b in zip(one, other, strict=True))


def _members(positions: int) -> Iterator[int]:
    while positions:
        highest = positions.bit_length() - 1
        yield highest
        positions ^= 1 << highest


class Positions:
    def __init__(self, patterns: Sequence[PathPattern], letters: str) -> None:
        self.of_letter = dict.fromkeys(letters, 0)  # the positions that it can take
        self._before: list[int] = []  # for each position, those that it can follow
        self.spans = [self._add(pattern.expression) for pattern in patterns]
        self.of_all = reduce(_either, self.spans, _NOTHING)

    def before(self, positions: int) -> int:
        """The positions that one of these can follow."""
        found = 0
        for position in _members(positions):
            found |= self._before[position]
        return found

    def shortest_match(self, pattern: int, path: str, start: int) -> int:
        """The steps of the shortest match of that pattern from an index at which it has one."""
        span = self.spans[pattern]
        taken = (span.first if start else span.first_at_start) & self.of_letter[path[start]]
        for end in range(start + 1, len(path)):
            if taken & span.last:
                return end - start
            allowed = _members(self.of_letter[path[end]])
            taken = sum(1 << position for position in allowed if self._before[position] & taken)
        return len(path) - start

    def _link(self, earlier: Span, later: Span) -> None:
        for position in _members(later.first):
            self._before[position] |= earlier.last

    def _joined(self, one: Span, other: Span) -> Span:
        self._link(one, other)
        return Span(
            one.first | (other.first if one.is_passable else 0),
            one.first_at_start | (other.first_at_start if one.is_passable_at_start else 0),
            other.last | (one.last if other.is_passable else 0),
            other.last_at_end | (one.last_at_end if other.is_passable_at_end else 0),
            one.is_passable and other.is_passable,
            one.is_passable_at_start and other.is_passable_at_start,
            one.is_passable_at_end and other.is_passable_at_end,
        )

    def _add(self, expression: Expression) -> Span:
        """Gives each of its steps a new position."""
        match expression:
            case Letters():
                own = 1 << len(self._before)
                self._before.append(0)
                for letter in filter(expression.allows, self.of_letter):
                    self.of_letter[letter] |= own
                return Span(own, own, own, own)
            case Anchor(is_start):
                return Span(is_passable_at_start=is_start, is_passable_at_end=not is_start)
            case Choice(sequences):
                spans = [reduce(self._joined, map(self._add, s), _EMPTY_WORD) for s in sequences]
                return reduce(_either, spans)
        return self._add_repeat(expression)

    def _add_repeat(self, repeat: Repeat) -> Span:
        copies = repeat.copies if written_steps(repeat.item) else min(repeat.copies, 1)
        whole = _EMPTY_WORD
        for number in range(1, copies + 1):
            span = self._add(repeat.item)
            if number == copies and repeat.most is None:
                self._link(span, span)
            whole = self._joined(
                whole, span if number <= repeat.least else _either(span, _EMPTY_WORD)
            )
        return whole
