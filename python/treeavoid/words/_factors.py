"""Words by their literal factors: all of one length over an alphabet, or those of given letters."""

import math
from collections import Counter
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from itertools import islice
from typing import Any, TypeAlias

from treeavoid._support import checks, progress
from treeavoid.words._input import COUNTING, Alphabet, Word, alphabet_and_words, letters_of, several

# For each state of the automaton, the number of letters that lead to each pair of a next state and
# the number of factors that end there.
Steps: TypeAlias = list[Counter[tuple[int, int]]]

_MOST_STATES_FOR_A_RECURRENCE = 300  # FLINT finds it within a second, and cannot be interrupted


def _automaton(
    names: Sequence[str], found: Sequence[Sequence[int]]
) -> tuple[list[list[int]], list[int]]:
    """Aho and Corasick's automaton for the factors `found`, which are lists of letters from 0.

    It gives each state's next state for each letter, and the number of factors that end at each.
    """
    checks.require_memory(100 * len(names) * sum(map(len, found)), COUNTING)
    children: list[dict[int, int]] = [{}]
    ends = [0]
    for word in set(found):
        state = 0
        for letter in word:
            if letter not in children[state]:
                children[state][letter] = len(children)
                children.append({})
                ends.append(0)
            state = children[state][letter]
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
    """Counts the words with so many copies of each letter that have none of the factors.

    The result is a list of one number, or with `by_t` that of all words by their occurrences.
    """
    names, found = alphabet_and_words(alphabet, factors)
    if len(names) != len(counts):
        raise ValueError(
            f"there are {len(counts)} multiplicities for an alphabet of {len(names)} letters"
        )
    rows, ends = _automaton(names, found)
    # The letters that are in no factor are counted as one, and are then arranged among themselves.
    letters = sorted({letter for word in found for letter in word})
    stock = [counts[letter] for letter in letters]
    others = sorted(set(range(len(names))) - set(letters))
    rest, orders = 0, 1  # the copies of the other letters, and the ways to arrange those
    checks.require_memory(64 * sum(counts), COUNTING)
    for letter in others:
        rest += counts[letter]
        orders *= math.comb(rest, counts[letter])
    if others:
        letters.append(others[0])
        stock.append(rest)
    length = sum(stock)
    # At most so many different stocks can be left after a number of letters.
    widest = math.prod(sorted(copies + 1 for copies in stock)[:-1])
    kinds = widest * len(rows) * (length * max(ends) + 1 if by_t else 1)
    checks.require_memory(kinds * (200 + length), COUNTING)
    # By the letters that are left, the state, and the occurrences so far.
    ways = Counter({(tuple(stock), 0, 0): orders})
    with progress.task(COUNTING, length) as advance:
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
    """Pairs (k, c) with which the avoiders have a(n) = Σ c a(n - k), for n ≥ twice the states.

    By Cayley and Hamilton, any multiple of the characteristic polynomial of the steps gives a
    recurrence. For a periodic factor, that polynomial times some 1 - x^p has far fewer terms.
    """
    from treeavoid._support.algebra import integer_matrix, univariate

    matrix = integer_matrix([[row[after, 0] for after in range(len(steps))] for row in steps])
    own = univariate(matrix.charpoly().coeffs()[::-1])
    multiples = [own, *(own - own.left_shift(period) for period in range(1, len(steps)))]
    sparsest = min(multiples, key=lambda multiple: sum(c != 0 for c in multiple.coeffs()))
    return [(k, -int(c)) for k, c in enumerate(sparsest.coeffs()) if k > 0 and c != 0]


def _totals(steps: Steps, last: int, by_t: bool) -> Generator[Any, None, None]:
    """For the lengths 0 to `last`, the number of avoiders, or with `by_t` a polynomial in t."""
    from treeavoid._support.algebra import univariate

    most = max((found for row in steps for _, found in row), default=0)
    number_bytes = 16 + last * math.log2(steps[0].total() + 1) / 8
    numbers = 2 * len(steps) * (most * last + 1) if by_t else last + 2 * len(steps)
    checks.require_memory(number_bytes * numbers, COUNTING)
    # Avoiders are the case t = 0, which needs only integers.
    t, zero, one = (univariate([0, 1]), univariate(0), univariate(1)) if by_t else (0, 0, 1)
    weighted = [[(after, n * t**found) for (after, found), n in row.items()] for row in steps]
    ways = [one] * len(steps)  # for each state, the words of the current length that start there
    with progress.task(COUNTING, last) as advance:
        yield ways[0]
        for _ in range(last):
            ways = [sum((w * ways[after] for after, w in row if w != 0), zero) for row in weighted]
            advance(1)
            yield ways[0]


def factor_sequence(alphabet: Alphabet, factors: str | Iterable[Word], upto: int) -> list[int]:
    """Counts the words of each length that contain none of some literal factors.

    It takes at most about `upto` additions for each letter of a factor.

    Args:
        alphabet: The letters, or a number n for the letters 1 to n.
        factors: The factors, as a list of words or as one text with `;` between them.
        upto: The greatest length.

    Returns:
        The numbers of such words of the lengths 0 to `upto`.

    Raises:
        ValueError: If a factor is empty or has a letter outside the alphabet, or `upto` is
            negative.
        LimitError: If the work would take more than `limits.memory`.

    >>> factor_sequence("01", "00", upto=5)
    [1, 2, 3, 5, 8, 13]
    """
    upto, steps = checks.whole(upto, "upto"), _steps(alphabet, factors)
    with closing(_totals(steps, upto, False)) as totals:
        if upto < 4 * len(steps) or len(steps) > _MOST_STATES_FOR_A_RECURRENCE:
            return list(totals)
        terms = list(islice(totals, 2 * len(steps)))
    recurrence = _recurrence(steps)
    with progress.task(COUNTING, upto) as advance:
        while len(terms) <= upto:
            terms.append(sum(c * terms[-k] for k, c in recurrence))
            advance(1)
    return terms


def factor_distribution(
    alphabet: Alphabet, factors: str | Iterable[Word], length: int
) -> list[int]:
    """Counts the words of one length by how often some literal factors occur in them.

    Occurrences may overlap, and those of several factors are added. It takes about `length`
    additions of polynomials for each letter of a factor.

    Args:
        alphabet: The letters, or a number n for the letters 1 to n.
        factors: The factors, as a list of words or as one text with `;` between them.
        length: The length of the words.

    Returns:
        The numbers of words with 0, 1, 2, ... occurrences, up to the most that any word has.

    Raises:
        ValueError: If a factor is empty or has a letter outside the alphabet, or `length` is
            negative.
        LimitError: If the work would take more than `limits.memory`.

    >>> factor_distribution("01", ["101"], length=5)
    [21, 10, 1]
    """
    for polynomial in _totals(_steps(alphabet, factors), checks.whole(length, "length"), True):
        last = polynomial
    return list(map(int, last.coeffs())) or [0]


def factor_matches(word: Word, factors: str | Iterable[Word]) -> list[int]:
    """Finds where some literal factors occur in a word.

    It compares each factor at each position.

    Args:
        word: The word, as text or as a sequence of letters.
        factors: The factors, as a list of words or as one text with `;` between them.

    Returns:
        The positions at which a factor starts, counted from 1 and in rising order. A position is
        listed once for each factor that starts there.

    Raises:
        ValueError: If a factor is empty.

    >>> factor_matches("0110", "00"), factor_matches("0110", "11; 0")
    ([], [1, 2, 4])
    """
    letters = tuple(map(str, letters_of(word)))
    wanted = {tuple(map(str, letters_of(factor))) for factor in several(factors)}
    if () in wanted:
        raise ValueError("a factor must not be empty")
    return [i + 1 for i in range(len(letters)) for w in wanted if letters[i : i + len(w)] == w]
