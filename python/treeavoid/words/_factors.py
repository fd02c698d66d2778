"""Words of one length over an alphabet, by their literal factors."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from treeavoid._support import checks, progress
from treeavoid.words._input import Alphabet, Word, alphabet_and_words, letters_of, several

_WHAT = "counting these words"


def _steps(alphabet: Alphabet, factors: str | Iterable[Word]) -> list[Counter[tuple[int, int]]]:
    """Aho and Corasick's automaton: how many letters lead to each state, ending so many factors."""
    names, found = alphabet_and_words(alphabet, factors)
    checks.require_memory(100 * len(names) * sum(map(len, found)), _WHAT)
    children: list[dict[int, int]] = [{}]
    ends = [0]
    for word in set(found):
        state = 0
        for letter in word:
            if (state := children[state].setdefault(letter, len(children))) == len(children):
                children.append({})
                ends.append(0)
        ends[state] = 1
    rows: dict[int, list[int]] = {}
    waiting = [(0, 0)]  # each state, with that of its longest proper suffix
    for state, suffix in waiting:
        row = rows[state] = list(rows[suffix]) if state else [0] * len(names)
        ends[state] += ends[suffix]
        for letter, child in children[state].items():
            waiting.append((child, row[letter]))
            row[letter] = child
    return [Counter((after, ends[after]) for after in rows[state]) for state in range(len(rows))]


def _totals(
    alphabet: Alphabet, factors: str | Iterable[Word], last: int, by_t: bool
) -> Iterator[Any]:
    """For each length from 0, the avoiding words, or the polynomial that counts all."""
    from treeavoid._support.algebra import univariate

    steps = _steps(alphabet, factors)
    most = max((found for row in steps for _, found in row), default=0)
    size = 16 + last * math.log2(steps[0].total() + 1) / 8
    checks.require_memory(
        size * (2 * len(steps) * (most * last + 1) if by_t else last + 2 * len(steps)), _WHAT
    )
    t = univariate([0, 1]) if by_t else 0
    weighted = [[(after, n * t**found) for (after, found), n in row.items()] for row in steps]
    ways = [t**0] * len(steps)
    with progress.task(_WHAT, last) as advance:
        yield ways[0]
        for _ in range(last):
            ways = [sum((w * ways[after] for after, w in row if w != 0), 0 * t) for row in weighted]
            advance(1)
            yield ways[0]


def factor_sequence(alphabet: Alphabet, factors: str | Iterable[Word], upto: int) -> list[int]:
    """For the lengths 0 to `upto`, the number of words in which none of the `factors` stands.

    The `alphabet` is its letters, or a number n for 1 to n. A factor is literal text, and must be
    made of those letters. It takes about upto additions for each letter of a factor. An empty
    factor, or one with another letter, is a ValueError.

    >>> factor_sequence("01", "00", upto=5)
    [1, 2, 3, 5, 8, 13]
    """
    return list(_totals(alphabet, factors, checks.whole(upto, "upto"), False))


def factor_distribution(
    alphabet: Alphabet, factors: str | Iterable[Word], length: int
) -> list[int]:
    """The numbers of words of a `length` with 0, 1, 2, ... occurrences, which may overlap.

    `alphabet` and `factors` are as for `factor_sequence`. It takes about `length` additions of
    polynomials for each letter of a factor.

    >>> factor_distribution("01", ["101"], length=5)
    [21, 10, 1]
    """
    for polynomial in _totals(alphabet, factors, checks.whole(length, "length"), True):
        last = polynomial
    return list(map(int, last.coeffs())) or [0]


def factor_matches(word: Word, factors: str | Iterable[Word]) -> list[int]:
    """The positions, from 1, where one of the literal `factors` starts in the `word`.

    It compares each factor at each position. An empty factor is a ValueError.

    >>> factor_matches("0110", "00"), factor_matches("0110", "11; 0")
    ([], [1, 2, 4])
    """
    letters = tuple(map(str, letters_of(word)))
    wanted = {tuple(map(str, letters_of(factor))) for factor in several(factors)}
    if () in wanted:
        raise ValueError("a factor must not be empty")
    return [i + 1 for i in range(len(letters)) for w in wanted if letters[i : i + len(w)] == w]
