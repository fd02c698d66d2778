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
        self.of_letter = dict.fromkeys(letters, 0)  # for each letter, the positions it can take
        self._before: list[int] = []  # for each position, those that it can follow
        self.spans = [self._add(pattern.expression) for pattern in patterns]
        self.of_all = reduce(_either, self.spans, _NOTHING)

    def before(self, positions: int) -> int:
        """The positions that one of these can follow."""
        found = 0
        for position in _members(positions):
            found |= self._before[position]
        return found

    def shortest_matches(self, path: str) -> dict[int, int]:
        """For each index at which some pattern has a match, the steps of the shortest. O(n)."""
        every, found = self.of_all, {}
        # For each position that the next step can take, the fewest steps from it to a match's end.
        remaining: dict[int, int] = {}
        for i in reversed(range(len(path))):
            allowed = self.of_letter[path[i]]
            last = every.last_at_end if i == len(path) - 1 else every.last
            own = dict.fromkeys(_members(allowed & last), 1)
            for later in sorted(remaining, key=remaining.__getitem__):
                for position in _members(allowed & self._before[later]):
                    own.setdefault(position, remaining[later] + 1)
            remaining, first = own, every.first if i else every.first_at_start
            if lengths := [steps for position, steps in own.items() if first >> position & 1]:
                found[i] = min(lengths)
        return found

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
            if number > repeat.least:  # this copy may be left out
                span = _either(span, _EMPTY_WORD)
            whole = self._joined(whole, span)
        return whole
