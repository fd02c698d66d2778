"""The finite machine that finds occurrences as a word is written, for the core's WindowCounter."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from treeavoid._support import checks, progress
from treeavoid.words._input import COUNTING
from treeavoid.words._rules import Rule, sign_of

# What a new letter does to a window: the number of the next window, the indices of the remembered
# letters that stay beside the new one, and the number of occurrences that the new letter ends.
Step: TypeAlias = tuple[int, list[int], int]


class _Begun(NamedTuple):
    """The start of an occurrence, with those of its letters that later ones are compared with."""

    rule: Rule
    length: int
    letters: tuple[tuple[int, int], ...]  # each index, with its value


class _Window(NamedTuple):
    """What is remembered of a word so far: some different letters, and the unfinished occurrences.

    The `width` letters have the values 1, 3, 5, ..., so that a new one can lie between them.
    """

    width: int
    begun: frozenset[_Begun]


def _continued(begun: _Begun, letter: int) -> _Begun | None:
    """The occurrence with one more letter, or None if that letter does not fit its rule."""
    rule, length, values = begun.rule, begun.length, dict(begun.letters)
    if any(sign_of(letter, values[j]) != sign for j, sign in rule[length]):
        return None
    values[length] = letter
    needed = sorted({j for later in rule[length + 1 :] for j, _ in later if j <= length})
    return _Begun(rule, length + 1, tuple((j, values[j]) for j in needed))


def windows_of(rules: Iterable[Rule]) -> list[list[Step]]:
    """For each window that can be reached, its step for each value 0, 1, ... of the new letter."""
    fresh = [_Begun(rule, 0, ()) for rule in rules]
    windows = [_Window(0, frozenset())]
    numbers, table = {windows[0]: 0}, []
    for window in windows:
        progress.tick()
        checks.require_memory(2000 * len(windows) * (window.width + 1), COUNTING)
        steps = []
        for letter in range(2 * window.width + 1):
            longer = [b for each in (*fresh, *window.begun) if (b := _continued(each, letter))]
            unfinished = [b for b in longer if b.length < len(b.rule)]
            values = sorted({letter, *(value for b in unfinished for _, value in b.letters)})
            renamed = frozenset(
                b._replace(letters=tuple((j, 2 * values.index(v) + 1) for j, v in b.letters))
                for b in unfinished
            )
            after = _Window(len(values), renamed)
            if after not in numbers:
                numbers[after] = len(windows)
                windows.append(after)
            kept = [value // 2 for value in values if value != letter]
            steps.append((numbers[after], kept, len(longer) - len(unfinished)))
        table.append(steps)
    return table
