"""Order patterns and steps in one form, the *rule*.

A rule compares each letter of an occurrence with at most two letters before it.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from treeavoid._support import checks
from treeavoid._support.errors import NotationError
from treeavoid.words._input import Word, patterns_of

# For each letter, some pairs (j, sign): the letter minus the earlier letter j must have that sign.
Rule: TypeAlias = tuple[tuple[tuple[int, int], ...], ...]
Several: TypeAlias = str | Iterable[Word] | None

_SIGNS = {"U": 1, "D": -1, "E": 0}


def of_pattern(pattern: Sequence[int]) -> Rule:
    """The rule of an order pattern.

    Each letter is compared with an earlier one that is equal. If there is none, it is compared with
    the earlier ones that are nearest to it in value, below and above.
    """
    rule: list[tuple[tuple[int, int], ...]] = []
    for i, letter in enumerate(pattern):
        latest = {value: j for j, value in enumerate(pattern[:i])}
        if letter in latest:
            rule.append(((latest[letter], 0),))
            continue
        nearest = []
        if lower := [value for value in latest if value < letter]:
            nearest.append((latest[max(lower)], 1))
        if higher := [value for value in latest if value > letter]:
            nearest.append((latest[min(higher)], -1))
        rule.append(tuple(nearest))
    return tuple(rule)


def of_steps(steps: str) -> Rule:
    """The rule of steps such as "UD", which compares each letter but the first with the last."""
    return ((), *(((i, _SIGNS[step]),) for i, step in enumerate(steps)))


def is_run(rule: Rule) -> bool:
    """Whether the rule only asks for equal letters in a row."""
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
    """The rules that the arguments of a public function ask for.

    With neither patterns nor steps, the rule is 12...r. If r is far more than the number of
    different `letters`, a shorter rule that cannot occur either takes its place.
    """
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
    """Whether the rule occurs in the word at the index `start`."""
    return 0 <= start <= len(word) - len(rule) and all(
        sign_of(word[start + i], word[start + j]) == sign
        for i, comparisons in enumerate(rule)
        for j, sign in comparisons
    )
