"""Words by their literal factors: all of one length over an alphabet, or those of given letters."""

import math
from collections import Counter
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from itertools import islice
from typing import Any, TypeAlias

from treeavoid._support import checks, progress
from treeavoid.words._input import Alphabet, Word, alphabet_and_words, letters_of, several

# For each state: how many letters lead to each next one, ending so many factors.
Steps: TypeAlias = list[Counter[tuple[int, int]]]

_WHAT = "counting these words"
_MOST_STATES_FOR_A_RECURRENCE = 300  # FLINT finds it within a second, and cannot be interrupted


def _automaton(
    names: Sequence[str], found: Sequence[Sequence[int]]
) -> tuple[list[list[int]], list[int]]:
    """Aho and Corasick's: each state's next one by letter, and the factors that end at each."""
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
    return [rows[state] for state in range(len(rows))], ends


def _steps(alphabet: Alphabet, factors: str | Iterable[Word]) -> Steps:
    rows, ends = _automaton(*alphabet_and_words(alphabet, factors))
    return [Counter((after, ends[after]) for after in row) for row in rows]


def arrangements(
    counts: Sequence[int], alphabet: Alphabet, factors: str | Iterable[Word], by_t: bool
) -> list[int]:
    """The words with so many copies of each letter, by their occurrences, or those with none."""
    names, found = alphabet_and_words(alphabet, factors)
    if len(names) != len(counts):
        raise ValueError(
            f"there are {len(counts)} multiplicities for an alphabet of {len(names)} letters"
        )
    rows, ends = _automaton(names, found)
    # The letters that are in no factor are counted as one, and are then arranged among themselves.
    letters = sorted({letter for word in found for letter in word})
    stock = [counts[letter] for letter in letters]
    others, rest, orders = sorted(set(range(len(names))) - set(letters)), 0, 1
    checks.require_memory(64 * sum(counts), _WHAT)
    for letter in others:
        rest += counts[letter]
        orders *= math.comb(rest, counts[letter])
    if others:
        letters.append(others[0])
        stock.append(rest)
    length = sum(stock)
    widest = math.prod(sorted(copies + 1 for copies in stock)[:-1])  # leftovers of one length
    kinds = widest * len(rows) * (length * max(ends) + 1 if by_t else 1)
    checks.require_memory(kinds * (200 + length), _WHAT)
    # By the letters that are left, the state, and the occurrences so far.
    ways = Counter({(tuple(stock), 0, 0): orders})
    with progress.task(_WHAT, length) as advance:
        for _ in range(length):
            shorter, ways = ways, Counter()
            for (left, state, occurrences), number in shorter.items():
                for i, letter in enumerate(letters):
                    after = rows[state][letter]
                    if left[i] > 0 and (by_t or ends[after] == 0):
                        less = (*left[:i], left[i] - 1, *left[i + 1 :])
                        ways[less, after, occurrences + ends[after]] += number
            advance(1)
    row = [0] * (1 + max((occurrences for _, _, occurrences in ways), default=0))
    for (_, _, occurrences), number in ways.items():
        row[occurrences] += number
    return row


def _recurrence(steps: Steps) -> list[tuple[int, int]]:
    """Pairs (k, c) for which the avoiders have a(n) = Σ c a(n - k), from twice the states on.

    By Cayley and Hamilton, any multiple of the characteristic polynomial of the steps gives one.
    That of a periodic factor has far fewer terms when it is multiplied by some 1 - x^p.
    """
    from treeavoid._support.algebra import integer_matrix, univariate

    matrix = integer_matrix([[row[after, 0] for after in range(len(steps))] for row in steps])
    own = univariate(matrix.charpoly().coeffs()[::-1])
    multiples = [own, *(own - own.left_shift(period) for period in range(1, len(steps)))]
    sparsest = min(multiples, key=lambda multiple: sum(c != 0 for c in multiple.coeffs()))
    return [(k, -int(c)) for k, c in enumerate(sparsest.coeffs()) if k > 0 and c != 0]


def _totals(steps: Steps, last: int, by_t: bool) -> Generator[Any, None, None]:
    """For each length from 0, the avoiding words, or the polynomial that counts all."""
    from treeavoid._support.algebra import univariate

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
    made of those letters. It takes at most about upto additions for each letter of a factor. An
    empty factor, or one with another letter, is a ValueError.

    >>> factor_sequence("01", "00", upto=5)
    [1, 2, 3, 5, 8, 13]
    """
    upto, steps = checks.whole(upto, "upto"), _steps(alphabet, factors)
    with closing(_totals(steps, upto, False)) as totals:
        if upto < 4 * len(steps) or len(steps) > _MOST_STATES_FOR_A_RECURRENCE:
            return list(totals)
        terms = list(islice(totals, 2 * len(steps)))
    recurrence = _recurrence(steps)
    with progress.task(_WHAT, upto) as advance:
        while len(terms) <= upto:
            terms.append(sum(c * terms[-k] for k, c in recurrence))
            advance(1)
    return terms


def factor_distribution(
    alphabet: Alphabet, factors: str | Iterable[Word], length: int
) -> list[int]:
    """The numbers of words of a `length` with 0, 1, 2, ... occurrences, which may overlap.

    `alphabet` and `factors` are as for `factor_sequence`. It takes about `length` additions of
    polynomials for each letter of a factor.

    >>> factor_distribution("01", ["101"], length=5)
    [21, 10, 1]
    """
    for polynomial in _totals(_steps(alphabet, factors), checks.whole(length, "length"), True):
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
