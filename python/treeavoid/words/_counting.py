"""Exact counts of words by consecutive patterns. docs/words.md describes the methods.

Throughout, `counts` are the multiplicities of the letters, and t marks occurrences. With `by_t` all
words are counted by their occurrences, and without it only those that have none. With `every` there
is a result for each number of the first letters, from 0, and without it one for all the letters.
"""

import math
from collections.abc import Iterable

from treeavoid import _core
from treeavoid._support import checks, modular, progress
from treeavoid._support.choices import WordMethod
from treeavoid.words import _nameless
from treeavoid.words._factors import arrangements
from treeavoid.words._input import COUNTING, Alphabet, multiplicities_of
from treeavoid.words._rules import Rule, Several, is_run, of_steps, rules_of
from treeavoid.words._windows import windows_of

_METHODS = ["auto", "recurrence", "power_sums", "windows"]


def _counter(
    counts: list[int], every: bool, rules: set[Rule], by_t: bool, method: str
) -> _core.WordCounter | _core.WindowCounter:
    """Chooses the core's counter. That for 12...r follows Yang and Zeilberger's Theorem 2."""
    choice = _METHODS.index(checks.one_of(method, "method", _METHODS))
    r = max(map(len, rules), default=0)
    # A word that is read backwards falls where it rose.
    is_monotone = r >= 2 and any(rules == {of_steps(step * (r - 1))} for step in "UD")
    if is_monotone and method != "windows":
        falling = sorted(counts, reverse=True)
        return _core.WordCounter(falling, 0 if every else len(counts), r, by_t, choice)
    if method not in ("auto", "windows"):
        raise ValueError(f"the method {method!r} is for one rising or falling pattern only")
    short = [rule for rule in rules if len(rule) <= sum(counts)]
    return _core.WindowCounter(windows_of(short), counts, every, by_t)


def _has_few_leftovers(counts: list[int]) -> bool:
    """Whether windows are quicker than runs, whose time goes with a power of the most copies.

    A *leftover* says how many copies of each letter are still to be written.
    """
    log_of_leftovers = sum(math.log(copies + 1) for copies in counts)
    return log_of_leftovers < math.log(4 * max(counts, default=1) ** 2)


def _by_equality(
    counts: list[int], every: bool, rules: set[Rule], by_t: bool, bits: int
) -> list[list[int]] | None:
    """The coefficients in t, by a method for rules that only ask which letters are equal.

    It is None if no such method applies. No count may have more than `bits` bits.
    """
    t = 1 << bits if by_t else 0  # so large that a value's digits in base t are its coefficients
    if rules and all(map(is_run, rules)) and not _has_few_leftovers(counts):
        from treeavoid.words._runs import by_runs  # it loads FLINT

        values = by_runs(counts, every, list(map(len, rules)), t, bits)
    elif _nameless.serves(counts, rules):
        numbers = range(len(counts) + 1) if every else [len(counts)]
        values = [_nameless.total_weight(counts[:number], rules, t) for number in numbers]
    else:
        return None
    one_digit = (1 << bits) - 1
    return [
        [(value >> place) & one_digit for place in range(0, value.bit_length() or 1, bits)]
        for value in values
    ]


def _rows(
    counts: list[int], every: bool, rules: set[Rule], by_t: bool, method: str
) -> list[list[int]]:
    """The coefficients in t: one row for all the letters, or with `every` for each number."""
    checks.require_memory(64 * sum(counts), COUNTING)
    if sum(counts) >= 2**31:
        raise ValueError("a word must have fewer than 2^31 letters")
    counts = list(filter(None, counts))
    log_of_all_words = math.lgamma(sum(counts) + 1) - sum(math.lgamma(m + 1) for m in counts)
    bits = log_of_all_words / math.log(2) + 2
    with progress.task(COUNTING, None):
        if method == "auto":
            table = _by_equality(counts, every, rules, by_t, math.ceil(bits))
            if table:
                return table
        counter = _counter(counts, every, rules, by_t, method)
        width, rows = counter.width, len(counts) + 1 if every else 1
        small = isinstance(counter, _core.WordCounter) and counter.prefers_small_primes
        small = small and modular.suits_small_primes(bits, 0, sum(counts) + 1)
        values = modular.exact(counter.residues, rows * width, bits, COUNTING, small=small)
    table = [values[start : start + width] for start in range(0, len(values), width)]
    for row in table:
        while len(row) > 1 and row[-1] == 0:
            row.pop()
    return table


def _uniform(
    copies: int, upto: int, chosen: tuple[int | None, Several, Several], by_t: bool, method: str
) -> list[list[int]]:
    """The rows for 0 to `upto` letters. `chosen` holds the arguments r, patterns and steps."""
    copies, upto = checks.whole(copies, "copies"), checks.whole(upto, "upto")
    checks.require_memory(96 * upto, COUNTING)
    rows = _rows([copies] * upto, True, rules_of(*chosen, upto), by_t, method)
    return rows if copies else [[1] for _ in range(upto + 1)]


def _row(
    multiplicities: Iterable[int],
    r: int | None,
    patterns: Several,
    steps: Several,
    factors: Several,
    alphabet: Alphabet | None,
    by_t: bool,
    method: str,
) -> list[int]:
    """The coefficients in t for one list of multiplicities, from the arguments of `count`."""
    counts = multiplicities_of(multiplicities)
    if factors is None:
        if alphabet is not None:
            raise ValueError("an alphabet names the letters of factors; give those too")
        return _rows(counts, False, rules_of(r, patterns, steps, len(counts)), by_t, method)[0]
    if any(given is not None for given in (r, patterns, steps)) or method != "auto":
        raise ValueError("factors cannot be used with r, patterns, steps or a method")
    return arrangements(counts, len(counts) if alphabet is None else alphabet, factors, by_t)


def count(
    multiplicities: Iterable[int],
    r: int | None = None,
    *,
    patterns: Several = None,
    steps: Several = None,
    factors: Several = None,
    alphabet: Alphabet | None = None,
    method: WordMethod = "auto",
) -> int:
    """Counts the words with given letters that avoid some consecutive patterns.

    Say what to avoid by `r`, or by `patterns` and `steps`, or by `factors`. Without any of them,
    the words avoid 123.

    Args:
        multiplicities: How often each letter is used. Letter i has `multiplicities[i - 1]` copies.
        r: The length of the rising pattern 12...r, at least 2. If no other pattern is given, it is
            3 by default.
        patterns: Order patterns, such as "132; 231". One occurs where letters in a row compare as
            its own do.
        steps: Sequences of steps, such as "UD; EE". From one letter to the next, U is up, D is down
            and E is equal.
        factors: Literal pieces of a word, such as "SS".
        alphabet: The names of the letters in the `factors`, in the order of the multiplicities. By
            default they are 1, 2, and so on.
        method: How to count. "recurrence" and "power_sums" serve one rising or falling pattern,
            and "windows" serves any patterns and steps. "auto" chooses a quick method.

    Returns:
        The number of words without an occurrence.

    Raises:
        NotationError: If the text of a pattern or of steps cannot be read.
        ValueError: If a number is out of range, the method does not serve the patterns, or the
            arguments do not go together. `r` excludes `patterns` and `steps`, and `factors` exclude
            all three and a `method`.
        LimitError: If the work would take more than `limits.memory`.

    >>> count([2, 2, 1], r=3), count([2, 2, 2], steps="UD"), count([1] * 5, patterns="132")
    (24, 28, 63)
    >>> count([1, 4, 4, 2], factors="SS", alphabet="MISP")
    7350
    """
    return _row(multiplicities, r, patterns, steps, factors, alphabet, False, method)[0]


def distribution(
    multiplicities: Iterable[int],
    r: int | None = None,
    *,
    patterns: Several = None,
    steps: Several = None,
    factors: Several = None,
    alphabet: Alphabet | None = None,
    method: WordMethod = "auto",
) -> list[int]:
    """Counts the words with given letters by their number of occurrences of some patterns.

    Say what to look for by `r`, or by `patterns` and `steps`, or by `factors`. Without any of them
    it is 123. The occurrences of several patterns are added. For the pattern 12...r, the result
    lists the coefficients of `g_r(m; t)` in Theorem 2 of Yang and Zeilberger. It takes about as
    long as one `count` for each letter of a word.

    Args:
        multiplicities: How often each letter is used. Letter i has `multiplicities[i - 1]` copies.
        r: The length of the rising pattern 12...r, at least 2. If no other pattern is given, it is
            3 by default.
        patterns: Order patterns, such as "132; 231". One occurs where letters in a row compare as
            its own do.
        steps: Sequences of steps, such as "UD; EE". From one letter to the next, U is up, D is down
            and E is equal.
        factors: Literal pieces of a word, such as "SS".
        alphabet: The names of the letters in the `factors`, in the order of the multiplicities. By
            default they are 1, 2, and so on.
        method: How to count. "recurrence" and "power_sums" serve one rising or falling pattern,
            and "windows" serves any patterns and steps. "auto" chooses a quick method.

    Returns:
        The numbers of words with 0, 1, 2, ... occurrences, up to the most that any word has.

    Raises:
        NotationError: If the text of a pattern or of steps cannot be read.
        ValueError: If a number is out of range, the method does not serve the patterns, or the
            arguments do not go together. `r` excludes `patterns` and `steps`, and `factors` exclude
            all three and a `method`.
        LimitError: If the work would take more than `limits.memory`.

    >>> distribution([1, 1, 1, 1], r=3)
    [17, 6, 1]
    """
    return _row(multiplicities, r, patterns, steps, factors, alphabet, True, method)


def sequence(
    r: int | None = None,
    copies: int = 1,
    upto: int = 20,
    *,
    patterns: Several = None,
    steps: Several = None,
    method: WordMethod = "auto",
) -> list[int]:
    """Counts the avoiding words on 0, 1, 2, ... letters, with equally many copies of each.

    The whole list costs about as much as its last entry. For the pattern 12...r that is about
    `upto^(copies + 1)` arithmetic operations, and for other steps `upto * copies^upto`.

    Args:
        r: The length of the rising pattern 12...r, at least 2. If no other pattern is given, it is
            3 by default.
        copies: How often each letter is used.
        upto: The greatest number of different letters.
        patterns: Order patterns, such as "132; 231". One occurs where letters in a row compare as
            its own do.
        steps: Sequences of steps, such as "UD; EE". From one letter to the next, U is up, D is down
            and E is equal.
        method: How to count. "recurrence" and "power_sums" serve one rising or falling pattern,
            and "windows" serves any patterns and steps. "auto" chooses a quick method.

    Returns:
        The numbers `count([copies] * n, ...)` for n = 0 to `upto`.

    Raises:
        NotationError: If the text of a pattern or of steps cannot be read.
        ValueError: If a number is out of range, the method does not serve the patterns, or `r` is
            given together with `patterns` or `steps`.
        LimitError: If the work would take more than `limits.memory`.

    >>> sequence(copies=2, upto=4, steps="UD")
    [1, 1, 4, 28, 304]
    """
    return [row[0] for row in _uniform(copies, upto, (r, patterns, steps), False, method)]


def distributions(
    r: int | None = None,
    copies: int = 1,
    upto: int = 20,
    *,
    patterns: Several = None,
    steps: Several = None,
    method: WordMethod = "auto",
) -> list[list[int]]:
    """Counts the words on 0, 1, 2, ... letters by their number of occurrences of some patterns.

    Each letter has equally many copies. The whole list costs about as much as its last entry.

    Args:
        r: The length of the rising pattern 12...r, at least 2. If no other pattern is given, it is
            3 by default.
        copies: How often each letter is used.
        upto: The greatest number of different letters.
        patterns: Order patterns, such as "132; 231". One occurs where letters in a row compare as
            its own do.
        steps: Sequences of steps, such as "UD; EE". From one letter to the next, U is up, D is down
            and E is equal.
        method: How to count. "recurrence" and "power_sums" serve one rising or falling pattern,
            and "windows" serves any patterns and steps. "auto" chooses a quick method.

    Returns:
        The lists `distribution([copies] * n, ...)` for n = 0 to `upto`.

    Raises:
        NotationError: If the text of a pattern or of steps cannot be read.
        ValueError: If a number is out of range, the method does not serve the patterns, or `r` is
            given together with `patterns` or `steps`.
        LimitError: If the work would take more than `limits.memory`.

    >>> distributions(r=3, upto=4)
    [[1], [1], [2], [5, 1], [17, 6, 1]]
    """
    return _uniform(copies, upto, (r, patterns, steps), True, method)
