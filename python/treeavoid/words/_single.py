"""Consecutive patterns in single words."""

from collections.abc import Iterable, Iterator

from treeavoid._support import checks
from treeavoid._tree import replayed
from treeavoid.words._input import Word, letters_of, multiplicities_of, pattern_of
from treeavoid.words._rules import Rule, Several, fits, is_run, of_steps, rules_of


def matches(
    word: Word, pattern: Word | None = None, *, r: int | None = None, steps: Several = None
) -> list[int]:
    """The positions, from 1, where an occurrence starts in the `word`.

    Give one order `pattern`, or `r` for 12...r, or `steps` as for `count`. Letters compare as the
    pattern's do; equal letters match only equal letters. For literal text, see `factor_matches`. It
    takes O(nk) for n letters and a pattern of k. Bad text is a NotationError.

    >>> matches("831456178", "123"), matches("831456178", steps="DU")
    ([3, 4, 7], [2, 6])
    """
    if sum(each is not None for each in (pattern, r, steps)) != 1:
        raise ValueError("give either a pattern or r or steps")
    letters = letters_of(word)
    rules = rules_of(r, None if pattern is None else [pattern_of(pattern)], steps, len(letters))
    return [i + 1 for i in range(len(letters)) for rule in rules if fits(rule, letters, i)]


def occurrences(
    word: Word, pattern: Word | None = None, *, r: int | None = None, steps: Several = None
) -> int:
    """The number of `matches` in the `word`, for the same `pattern`, `r` or `steps`.

    The time and errors are the same too.

    >>> occurrences("831456178", r=3)
    3
    """
    return len(matches(word, pattern, r=r, steps=steps))


def avoiding(
    multiplicities: Iterable[int], r: int = 3, *, patterns: Several = None, steps: Several = None
) -> Iterator[tuple[int, ...]]:
    """The words that `count` counts, lazily in lexicographic order.

    They have these `multiplicities`, and avoid 12...`r`, or else any `patterns` and `steps`. With
    those it backtracks, and may be slow to find a word. The errors are those of `count`.

    >>> list(avoiding([1, 2], r=2))
    [(2, 2, 1)]
    """
    left = multiplicities_of(multiplicities)
    checks.require_memory(24 * sum(left), "a word of this length")
    rising = r if patterns is None and steps is None else None
    forbidden = rules_of(rising, patterns, steps, len(left))
    return replayed(lambda: _extensions([0, *left], forbidden))


def _extensions(left: list[int], forbidden: set[Rule]) -> Iterator[tuple[int, ...]]:
    total = sum(left)
    # A word without 12 never rises, so a larger letter that is left over is a dead end. With a
    # longer rising pattern, a dead end shows at the very next letter.
    falling = of_steps("U") in forbidden
    # If runs are bounded, a letter with too many copies left for the gaps between the others is
    # one.
    runs = [len(rule) - 1 for rule in forbidden if is_run(rule)]
    longest_run = min(runs, default=total)
    word: list[int] = []

    def is_crowded() -> bool:
        most = max(left)
        return most > longest_run * (total - len(word) - most + 1)

    letter = 1
    while True:
        if len(word) == total:
            yield tuple(word)
        if letter >= len(left) or len(word) == total:
            if not word:
                return
            letter = word.pop()
            left[letter] += 1
        elif left[letter] and not (falling and any(left[letter + 1 :])):
            word.append(letter)
            if any(fits(rule, word, len(word) - len(rule)) for rule in forbidden):
                word.pop()
            else:
                left[letter] -= 1
                letter = len(left) if runs and is_crowded() else 0
        letter += 1
