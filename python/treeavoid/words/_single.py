"""Consecutive patterns in single words."""

from collections.abc import Iterable, Iterator

from treeavoid._support import checks
from treeavoid._tree import replayed
from treeavoid.words._input import Word, letters_of, multiplicities_of, pattern_of
from treeavoid.words._rules import Rule, Several, fits, is_run, of_steps, rules_of


def matches(
    word: Word, pattern: Word | None = None, *, r: int | None = None, steps: Several = None
) -> list[int]:
    """Finds where a consecutive pattern occurs in a word.

    Give exactly one of `pattern`, `r` and `steps`. Only the order of the letters counts; to look
    for literal text, use `factor_matches`. It takes O(nk) time for a word of n letters and a
    pattern of k.

    Args:
        word: The word, as text or as a sequence of letters that can be compared.
        pattern: One order pattern, such as "132". It occurs where letters in a row compare as its
            own do, so equal letters match only equal letters.
        r: The length of the rising pattern 12...r, at least 2.
        steps: Sequences of steps, such as "UD; EE". From one letter to the next, U is up, D is down
            and E is equal.

    Returns:
        The positions at which an occurrence starts, counted from 1 and in rising order. A position
        is listed once for each sequence of steps that starts there.

    Raises:
        NotationError: If the text of the pattern or of the steps cannot be read.
        ValueError: If not exactly one of `pattern`, `r` and `steps` is given, or `r` is below 2.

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
    """Counts the occurrences of a consecutive pattern in a word.

    Give exactly one of `pattern`, `r` and `steps`. It takes O(nk) time for a word of n letters and
    a pattern of k.

    Args:
        word: The word, as text or as a sequence of letters that can be compared.
        pattern: One order pattern, such as "132". It occurs where letters in a row compare as its
            own do, so equal letters match only equal letters.
        r: The length of the rising pattern 12...r, at least 2.
        steps: Sequences of steps, such as "UD; EE". From one letter to the next, U is up, D is down
            and E is equal.

    Returns:
        The number of occurrences, which may overlap. It is the length of the list from `matches`.

    Raises:
        NotationError: If the text of the pattern or of the steps cannot be read.
        ValueError: If not exactly one of `pattern`, `r` and `steps` is given, or `r` is below 2.

    >>> occurrences("831456178", r=3)
    3
    """
    return len(matches(word, pattern, r=r, steps=steps))


def avoiding(
    multiplicities: Iterable[int], r: int = 3, *, patterns: Several = None, steps: Several = None
) -> Iterator[tuple[int, ...]]:
    """Lists the words with given letters that avoid some consecutive patterns.

    These are the words that `count` counts. They come lazily, in lexicographic order. With
    `patterns` or `steps` the search backtracks, and may be slow to find the next word.

    Args:
        multiplicities: How often each letter is used. Letter i has `multiplicities[i - 1]` copies.
        r: The length of the rising pattern 12...r, at least 2. It is ignored if `patterns` or
            `steps` are given.
        patterns: Order patterns, such as "132; 231". One occurs where letters in a row compare as
            its own do.
        steps: Sequences of steps, such as "UD; EE". From one letter to the next, U is up, D is down
            and E is equal.

    Yields:
        Each word, as a tuple of the letters 1, 2, and so on.

    Raises:
        NotationError: If the text of a pattern or of steps cannot be read.
        ValueError: If a multiplicity is negative, or `r` is below 2.
        LimitError: If one word would take more than `limits.memory`.

    >>> list(avoiding([1, 2], r=2))
    [(2, 2, 1)]
    """
    left = multiplicities_of(multiplicities)
    checks.require_memory(24 * sum(left), "a word of this length")
    rising = r if patterns is None and steps is None else None
    forbidden = rules_of(rising, patterns, steps, len(left))
    return replayed(lambda: _extensions([0, *left], forbidden))


def _extensions(left: list[int], forbidden: set[Rule]) -> Iterator[tuple[int, ...]]:
    """Lists the words by backtracking. `left[i]` is the copies left of letter i, from 1 on."""
    total = sum(left)
    # A word without 12 never rises, so a larger letter that is left over is a dead end. With a
    # longer rising pattern, a dead end shows at the very next letter.
    falling = of_steps("U") in forbidden
    # If runs are bounded, another dead end is a letter with more copies left than fit into the gaps
    # between the other letters.
    runs = [len(rule) - 1 for rule in forbidden if is_run(rule)]
    longest_run = min(runs, default=total)
    word: list[int] = []

    def is_crowded() -> bool:
        most = max(left)
        return most > longest_run * (total - len(word) - most + 1)

    letter = 1  # the next one to try at the end of the word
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
                # Start the next place at the first letter, or at a dead end past the last one.
                letter = len(left) if runs and is_crowded() else 0
        letter += 1
