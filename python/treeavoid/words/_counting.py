"""Exact counts of words by consecutive patterns."""

import math
from collections.abc import Iterable

from treeavoid import _core
from treeavoid._support import checks, modular, progress
from treeavoid._support.choices import WordMethod
from treeavoid.words import _nameless
from treeavoid.words._factors import arrangements
from treeavoid.words._input import Alphabet, multiplicities_of
from treeavoid.words._rules import Rule, Several, is_run, of_steps, rules_of
from treeavoid.words._windows import windows_of

_METHODS = ["auto", "recurrence", "power_sums", "windows"]
_WHAT = "counting these words"


def _counter(
    counts: list[int], every: bool, rules: set[Rule], by_t: bool, method: str
) -> _core.WordCounter | _core.WindowCounter:
    choice, r = (
        _METHODS.index(checks.one_of(method, "method", _METHODS)),
        max(map(len, rules), default=0),
    )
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
    """Then windows are quicker than runs, whose time goes with a power of the most copies."""
    return sum(math.log(copies + 1) for copies in counts) < math.log(
        4 * max(counts, default=1) ** 2
    )


def _by_equality(
    counts: list[int], every: bool, rules: set[Rule], by_t: bool, bits: int
) -> list[list[int]] | None:
    """As `_rows`, if the order of the letters does not matter. No count has more `bits`."""
    t = 1 << bits if by_t else 0  # so large that the digits of a value are its coefficients
    if rules and all(map(is_run, rules)) and not _has_few_leftovers(counts):
        from treeavoid.words._runs import by_runs  # it loads FLINT

        values = by_runs(counts, every, list(map(len, rules)), t, bits)
    elif _nameless.serves(counts, rules):
        numbers = range(len(counts) + 1) if every else [len(counts)]
        values = [_nameless.total_weight(counts[:number], rules, t) for number in numbers]
    else:
        return None
    return [
        [value >> place & ((1 << bits) - 1) for place in range(0, value.bit_length() or 1, bits)]
        for value in values
    ]


def _rows(
    counts: list[int], every: bool, rules: set[Rule], by_t: bool, method: str
) -> list[list[int]]:
    """For all the letters, or with `every` for each number of them, the coefficients in t."""
    checks.require_memory(64 * sum(counts), _WHAT)
    if sum(counts) >= 2**31:
        raise ValueError("a word must have fewer than 2^31 letters")
    counts = list(filter(None, counts))
    nats = math.lgamma(sum(counts) + 1) - sum(math.lgamma(m + 1) for m in counts)
    bits = nats / math.log(2) + 2
    with progress.task(_WHAT, None):
        if method == "auto" and (
            table := _by_equality(counts, every, rules, by_t, math.ceil(bits))
        ):
            return table
        counter = _counter(counts, every, rules, by_t, method)
        width, rows = counter.width, len(counts) + 1 if every else 1
        small = isinstance(counter, _core.WordCounter) and counter.prefers_small_primes
        small = small and modular.suits_small_primes(bits, 0, sum(counts) + 1)
        values = modular.exact(counter.residues, rows * width, bits, _WHAT, small=small)
    table = [values[start : start + width] for start in range(0, len(values), width)]
    for row in table:
        while len(row) > 1 and row[-1] == 0:
            row.pop()
    return table


def _uniform(
    copies: int, upto: int, chosen: tuple[int | None, Several, Several], by_t: bool, method: str
) -> list[list[int]]:
    copies, upto = checks.whole(copies, "copies"), checks.whole(upto, "upto")
    checks.require_memory(96 * upto, _WHAT)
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
    """The number of words that avoid some consecutive patterns.

    Letter i is used `multiplicities[i - 1]` times. A word avoids `r` rising letters in a row, by
    default 3; or else the order `patterns`, such as "132; 231", and the `steps`, such as "UD; EE",
    where U is up, D down and E equal. `method` is "recurrence" or "power_sums" for one rising or
    falling pattern, "windows" for any, or "auto". Work that would pass `limits.memory` raises
    LimitError before it starts.

    In place of all those, it may avoid literal `factors`. The `alphabet` then names the letters, in
    the order of the multiplicities; by default they are 1, 2, and so on.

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
    """The numbers of words with 0, 1, 2, ... occurrences; for 12...r, g_r(m; t) of Theorem 2.

    `multiplicities`, `r`, `patterns`, `steps`, `factors`, `alphabet` and `method` are as for
    `count`. The occurrences of several patterns are added. It takes about as long as one count for
    each letter of a word.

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
    """`count([copies] * n, ...)` for n = 0 to `upto`, at about the cost of the last.

    `r`, `patterns`, `steps` and `method` are as for `count`. So are the errors. For 12...r it
    takes about upto^(copies + 1) ring operations, and for other steps upto * copies^upto.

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
    """`distribution([copies] * n, ...)` for n = 0 to `upto`.

    `r`, `patterns`, `steps` and `method` are as for `count`. So are the errors. It takes about as
    long as the last distribution.

    >>> distributions(r=3, upto=4)
    [[1], [1], [2], [5, 1], [17, 6, 1]]
    """
    return _uniform(copies, upto, (r, patterns, steps), True, method)
