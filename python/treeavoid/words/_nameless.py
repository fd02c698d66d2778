"""Words under rules that only ask which letters are equal, such as "121; 212".

Letters then need no names. A state is the copies that are left of each letter, where the letters
among the last few of the word come first, and the others are sorted.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import cache
from itertools import product
from typing import TypeAlias

from treeavoid._support import checks, progress
from treeavoid.words._rules import Rule, fits

Letters: TypeAlias = tuple[int, ...]
# The last letters, numbered as they appear; the copies left of those; and of the others.
State: TypeAlias = tuple[Letters, Letters, Letters]

_LONGEST_RULE = 5  # longer ones are not tested, since the test tries all words of their length
_WINDOWS_ARE_QUICKER = 50  # the core takes a state of windows so many times as quickly


def _renamed(word: Sequence[Hashable]) -> Letters:
    """The word with its letters numbered from 0, in the order in which they first appear."""
    names: dict[Hashable, int] = {}
    return tuple(names.setdefault(letter, len(names)) for letter in word)


def _ask_only_for_equality(rules: Collection[Rule]) -> bool:
    """Whether renaming the letters of a word never changes its number of occurrences."""
    for length in set(map(len, rules)):
        matches: dict[Letters, int] = {}
        for word in product(range(length), repeat=length):
            found = sum(fits(rule, word, 0) for rule in rules if len(rule) == length)
            if matches.setdefault(_renamed(word), found) != found:
                return False
    return True


def serves(counts: Sequence[int], rules: Collection[Rule]) -> bool:
    """Whether letters may go without names here, and whether that saves enough states."""
    if not 0 < max(map(len, rules), default=0) <= _LONGEST_RULE:
        return False
    # These are the logarithms of the numbers of states, with and without names.
    named = sum(math.log(copies + 1) for copies in counts)
    nameless = sum(math.log(math.comb(m + k, k)) for m, k in Counter(counts).items())
    return named > nameless + math.log(_WINDOWS_ARE_QUICKER) and _ask_only_for_equality(rules)


def _next_letters(state: State) -> Iterator[tuple[int, Letters, Letters, int]]:
    """Yields each letter that may follow, up to its name.

    With it come the copies then left of the recent letters and of the others, and the number of
    letters that it stands for.
    """
    _, recent, others = state
    for letter, copies in enumerate(recent):
        if copies:
            yield letter, (*recent[:letter], copies - 1, *recent[letter + 1 :]), others, 1
    for copies in set(others):
        i = others.index(copies)
        rest = others[:i] + others[i + 1 :]
        yield len(recent), (*recent, copies - 1), rest, others.count(copies)


def total_weight(counts: Sequence[int], rules: Collection[Rule], t: int) -> int:
    """The sum over all words of t^k, where k is the number of occurrences in the word."""
    kept = max(map(len, rules)) - 1

    @cache
    def after(word: Letters) -> tuple[int, Letters, Letters, set[int]]:
        """The last letter's weight, the letters to keep, their old names, and those to drop."""
        weight = t ** sum(fits(rule, word, len(word) - len(rule)) for rule in rules)
        last = word[max(len(word) - kept, 0) :]
        return weight, _renamed(last), tuple(dict.fromkeys(last)), set(word) - set(last)

    weights: dict[State, int] = {((), (), tuple(sorted(counts))): 1}
    for _ in range(sum(counts)):
        longer: dict[State, int] = defaultdict(int)
        for state, weight in weights.items():
            progress.tick()
            for letter, recent, others, alike in _next_letters(state):
                factor, last, staying, dropped = after((*state[0], letter))
                if factor:
                    rest = sorted([*others, *(recent[i] for i in dropped if recent[i])])
                    reached = last, tuple(recent[i] for i in staying), tuple(rest)
                    longer[reached] += weight * alike * factor
        weights = longer
        digits = max(weights.values(), default=0).bit_length() // 7
        checks.require_memory(3 * len(weights) * (300 + 8 * len(counts) + digits), "these words")
    return sum(weights.values())
