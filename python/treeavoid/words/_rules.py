"""Order patterns and steps in one form: each letter is compared with at most two before it."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from treeavoid._support import checks
from treeavoid._support.errors import NotationError
from treeavoid.words._input import Word, patterns_of

# For each letter, some earlier ones by their index, with the sign of its difference from each.
Rule: TypeAlias = tuple[tuple[tuple[int, int], ...], ...]
Several: TypeAlias = str | Iterable[Word] | None

_SIGNS = {"U": 1, "D": -1, "E": 0}


def of_pattern(pattern: Sequence[int]) -> Rule:
    """A letter needs only an earlier one that is equal, or else its nearest on either side."""
    rule = []
    for i, letter in enumerate(pattern):
        latest = {value: j for j, value in enumerate(pattern[:i])}
        lower, higher = ([v for v in latest if sign * v < sign * letter] for sign in (1, -1))
        nearest = [(latest[max(lower)], 1)] if lower else []
        nearest += [(latest[min(higher)], -1)] if higher else []
        rule.append(((latest[letter], 0),) if letter in latest else tuple(nearest))
    return tuple(rule)


def of_steps(steps: str) -> Rule:
    return ((), *(((i, _SIGNS[step]),) for i, step in enumerate(steps)))


def is_run(rule: Rule) -> bool:
    """Whether it only asks for equal letters in a row."""
    return rule == of_steps("E" * (len(rule) - 1))


def steps_in(given: str | Iterable[str]) -> list[str]:
    texts = given.split(";") if isinstance(given, str) else list(given)
    if not all(isinstance(text, str) for text in texts):
        raise TypeError(f"steps are text, such as 'UD', not {given!r}")
    found = [re.sub(r"\s", "", text).upper() for text in texts if text.strip()]
    if strange := [step for step in "".join(found) if step not in _SIGNS]:
        raise NotationError(
            f"a step is U (up), D (down) or E (equal), not {strange[0]!r}; ';' joins several"
        )
    return found


def rules_of(r: int | None, patterns: Several, steps: Several, letters: int) -> set[Rule]:
    """With neither patterns nor steps it is 12...r, cut short where `letters` cannot form it."""
    if patterns is None and steps is None:
        r = checks.whole(3 if r is None else r, "r", 2)
        return {of_steps("U" * min(r - 1, letters + 1))}
    if r is not None:
        raise ValueError("give r, or else patterns or steps")
    texts: Any = () if steps is None else steps
    ordered = patterns_of(() if patterns is None else patterns)
    return {*map(of_pattern, ordered), *map(of_steps, steps_in(texts))}


def sign_of(letter: Any, other: Any) -> int:
    return int(letter > other) - int(letter < other)


def fits(rule: Rule, word: Sequence[Any], start: int) -> bool:
    """Whether the rule's letters are those of the word from an index on."""
    return 0 <= start <= len(word) - len(rule) and all(
        sign_of(word[start + i], word[start + j]) == sign
        for i, comparisons in enumerate(rule)
        for j, sign in comparisons
    )
