"""Word automata, which read a path from its last step; see the core's word_automaton.hpp."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, TypeAlias, TypeVar

from treeavoid import _core
from treeavoid._model.paths.expressions import Heights, PathPattern
from treeavoid._model.paths.positions import Positions
from treeavoid._model.paths.steps import Step
from treeavoid._support import checks, progress

State = TypeVar("State", bound=Hashable)
Move: TypeAlias = tuple[int | None, int]  # the next state, or None if it refuses; and the marks

# What is made from a word automaton grows at least with the square of its size. So it is charged
# this much memory, which by default allows 8,192 states and about 260,000 moves.
_BYTES_A_STATE, _BYTES_A_MOVE = 1 << 17, 1 << 12


class Levels(NamedTuple):
    """Each height below the threshold is a level, and from there on they repeat with the period."""

    threshold: int = 0
    period: int = 1

    @classmethod
    def telling(cls, heights: Heights) -> Levels:
        """The fewest levels that tell these heights from all others."""
        if heights.period == 0:
            return cls(heights.least + 1)
        return cls(heights.least) if heights.period == 1 else cls(0, heights.period)

    @classmethod
    def common(cls, parts: Iterable[Levels]) -> Levels:
        thresholds, periods = zip(cls(), *parts, strict=True)
        return cls(max(thresholds), math.lcm(*periods))

    @property
    def number(self) -> int:
        return self.threshold + self.period

    def of(self, height: int) -> int:
        above = height - self.threshold
        return height if above < 0 else self.threshold + above % self.period


@dataclass
class Words:
    """A word automaton, which starts in state 0.

    Where the word ends, a state's *ending* is None if it refuses, and else the marks of the first
    step.
    """

    steps: Sequence[Step]
    levels: Levels
    moves: list[list[Move]]  # by state, and then by level and step
    endings: list[int | None]

    def move(self, state: int | None, step: int, height: int) -> Move:
        if state is None:
            return None, 0
        return self.moves[state][self.levels.of(height) * len(self.steps) + step]

    def ending(self, state: int | None) -> int | None:
        return None if state is None else self.endings[state]

    def for_core(self, space: _core.Space, ends_anywhere: bool) -> _core.WordAutomaton:
        """The core's form, with new first states that read the hidden ends of a path."""
        added = 2 if ends_anywhere else 1  # the second is a copy of the start that may read more
        refusal, count = (_core.DEAD, 0), len(self.steps)
        no_step: list[Move] = [(None, 0)] * len(self.moves[0])
        rows = [no_step, *self.moves[: added - 1], *self.moves]
        moves: list[tuple[int, int]] = []
        for state, row in enumerate(rows):
            for start in range(0, len(row), count):
                steps = row[start : start + count]
                moves += [refusal if to is None else (to + added, marks) for to, marks in steps]
                moves.append((1, 0) if state < added else refusal)
        endings = [None, *self.endings[: added - 1], *self.endings]
        return _core.WordAutomaton(space, *self.levels, moves, endings)


def _explored(
    steps: Sequence[Step],
    levels: Levels,
    start: State,
    move: Callable[[State, int, int], tuple[State | None, int]],
    ending: Callable[[State], int | None],
) -> Words:
    """The automaton of the states that `move(state, step, height)` reaches, in their order."""
    states, numbers = [start], {start: 0}
    moves: list[list[Move]] = []
    bytes_a_state = max(_BYTES_A_STATE, _BYTES_A_MOVE * levels.number * len(steps))
    for state in states:
        checks.require_memory(bytes_a_state * len(states), "the automaton of the path's patterns")
        progress.tick()
        moves.append([])
        for height in range(levels.number):
            for step in range(len(steps)):
                following, marks = move(state, step, height)
                if following is not None and following not in numbers:
                    numbers[following] = len(states)
                    states.append(following)
                moves[-1].append((None, 0) if following is None else (numbers[following], marks))
    return Words(steps, levels, moves, list(map(ending, states)))


def _sources(words: Words) -> list[set[int]]:
    """For each state, those with a move to it."""
    sources: list[set[int]] = [set() for _ in words.moves]
    for state, row in enumerate(words.moves):
        for following, _ in row:
            if following is not None:
                sources[following].add(state)
    return sources


def _useful_states(words: Words, sources: list[set[int]]) -> set[int]:
    """The states from which the automaton can still accept."""
    pending = [state for state, marks in enumerate(words.endings) if marks is not None]
    useful = set(pending)
    while pending:
        fresh = sources[pending.pop()] - useful
        useful |= fresh
        pending += fresh
    return useful


def _minimal(words: Words) -> Words:
    """Sorts the useful states into kinds, and splits those until their states act alike.

    A state is looked at again only if one that it moves to has changed its kind. So a long counter,
    from which one state splits off in each round, takes linear time.
    """
    sources = _sources(words)
    doubtful = _useful_states(words, sources)
    kind_of: dict[int | None, int] = dict.fromkeys(doubtful, 0)
    sizes = [len(doubtful)]  # by kind

    def to_kind(move: Move) -> Move:
        return (kind_of[move[0]], move[1]) if move[0] in kind_of else (None, 0)

    while doubtful:
        progress.tick()
        parts: dict[int, dict[Any, list[int]]] = defaultdict(lambda: defaultdict(list))
        for q in doubtful:
            behaviour = words.endings[q], *map(to_kind, words.moves[q])
            parts[kind_of[q]][behaviour].append(q)
        doubtful = set()
        for kind, alike in parts.items():
            leaving = sorted(alike.values(), key=len)
            if sum(map(len, leaving)) == sizes[kind]:  # no other state keeps the number
                leaving.pop()
            for part in leaving:
                kind_of.update(dict.fromkeys(part, len(sizes)))
                sizes[kind] -= len(part)
                sizes.append(len(part))
                doubtful.update(*(sources[q] for q in part))
    example_of: dict[int | None, int | None] = {kind: q for q, kind in kind_of.items()}

    def move(kind: int | None, step: int, height: int) -> Move:
        return to_kind(words.move(example_of.get(kind), step, height))

    def ending(kind: int | None) -> int | None:
        return words.ending(example_of.get(kind))

    return _explored(words.steps, words.levels, kind_of.get(0), move, ending)


def of_patterns(patterns: Sequence[PathPattern], steps: Sequence[Step], avoiding: bool) -> Words:
    """The automaton that marks where each pattern matches, or if it is `avoiding` refuses there.

    Its state is the set of positions which the last step that it read can take in a match.
    """
    positions = Positions(patterns, "".join(step.letter for step in steps))
    at_end = -1  # the state before any step

    @cache
    def taken_by(step: int, state: int) -> int:
        every = positions.of_all
        allowed = every.last_at_end if state == at_end else every.last | positions.before(state)
        return allowed & positions.of_letter[steps[step].letter]

    def marks_of(state: int, height: int, at_start: bool) -> int:
        if state == at_end or not state & positions.of_all.first_at_start:
            return 0
        firsts = (span.first_at_start if at_start else span.first for span in positions.spans)
        found = (i for i, first in enumerate(firsts) if state & first)
        return sum(1 << i for i in found if patterns[i].heights.has(height))

    def move(state: int, step: int, height: int) -> tuple[int | None, int]:
        following = taken_by(step, state)
        marks = marks_of(following, height, at_start=False)
        return (None if avoiding and marks else following), marks

    def ending(state: int) -> int | None:
        marks = marks_of(state, 0, at_start=True) & ~marks_of(state, 0, at_start=False)
        return None if avoiding and marks else marks

    levels = Levels.common(Levels.telling(pattern.heights) for pattern in patterns)
    return _minimal(_explored(steps, levels, at_end, move, ending))


def with_copies(marking: Words, copies: int) -> Words:
    """The paths with exactly so many marks."""

    def move(both: tuple[int, int], step: int, height: int) -> tuple[tuple[int, int] | None, int]:
        state, marks = marking.move(both[0], step, height)
        found = both[1] + marks.bit_count()
        if state is None or found > copies:
            return None, 0
        return (state, found), 0

    def ending(both: tuple[int, int]) -> int | None:
        return 0 if both[1] + (marking.ending(both[0]) or 0).bit_count() == copies else None

    return _minimal(_explored(marking.steps, marking.levels, (0, 0), move, ending))


def up_to_height(highest: int, steps: Sequence[Step]) -> Words:
    def move(state: int, step: int, height: int) -> Move:
        is_too_high = height + max(steps[step].rise, 0) > highest
        return (None if is_too_high else state), 0

    return _explored(steps, Levels(highest + 1), 0, move, lambda state: 0)


def combined(first: Words, second: Words, accepts: Callable[[bool, bool], bool]) -> Words:
    """Runs the two side by side, with the marks of the first. `accepts(False, False)` is False."""

    def move(both: tuple[int | None, int | None], step: int, height: int) -> tuple[Any, int]:
        own, marks = first.move(both[0], step, height)
        other, _ = second.move(both[1], step, height)
        # An automaton that has not refused so far may still accept or refuse.
        outcomes = [
            accepts(a, b) for a in {False, own is not None} for b in {False, other is not None}
        ]
        return ((own, other) if any(outcomes) else None), marks

    def ending(both: tuple[int | None, int | None]) -> int | None:
        marks = first.ending(both[0])
        if not accepts(marks is not None, second.ending(both[1]) is not None):
            return None
        return marks or 0

    levels = Levels.common([first.levels, second.levels])
    start: tuple[int | None, int | None] = 0, 0
    return _minimal(_explored(first.steps, levels, start, move, ending))
