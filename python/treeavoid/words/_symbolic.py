"""Generating functions of words, as sympy expressions in x1, x2, ... and t."""

from __future__ import annotations

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, SupportsIndex

from treeavoid._support import checks
from treeavoid.words._input import Word, alphabet_and_words, patterns_of

if TYPE_CHECKING:
    import sympy

    from treeavoid.words._clusters import Letters, Terms

_TERM_BYTES = 2000  # of a sympy term, roughly


def _cluster_coefficients(most: int, r: int) -> list[list[int]]:
    """The polynomials P_0 to P_most of Yang and Zeilberger's Theorem 2, by rising powers of t."""
    from treeavoid._support.algebra import univariate

    checks.require_memory(most**3 // 8, "the cluster polynomials")
    found = [univariate(0)] * min(r, most + 1)
    while len(found) <= most:
        # P_r is t - 1, and each later one is t - 1 times the sum of the r - 1 before it.
        earlier = sum(found[1 - r :]) if len(found) > r else 1
        found.append(univariate([-1, 1]) * earlier)
    return [list(map(int, p.coeffs())) for p in found]


def cluster_polynomial(k: int, r: int = 3) -> sympy.Expr:
    """Computes the weight of the clusters of the pattern 12...r that have k letters.

    This is `P_k(t)` in Theorem 2 of Yang and Zeilberger. A cluster is a word that is covered by
    overlapping marked occurrences, each of which weighs t - 1. It takes O(k) products of
    polynomials.

    Args:
        k: The number of letters of a cluster.
        r: The length of the rising pattern, at least 2.

    Returns:
        A SymPy polynomial in t. It is 0 if k is less than r.

    Raises:
        ValueError: If `k` is negative, or `r` is below 2.
        LimitError: If the polynomials would take more than `limits.memory`.

    >>> cluster_polynomial(4, r=3)
    t**2 - 2*t + 1
    """
    import sympy

    coefficients = _cluster_coefficients(checks.whole(k, "k"), checks.whole(r, "r", 2))[-1]
    return sympy.Poly(coefficients[::-1] or [0], sympy.Symbol("t")).as_expr()


def generating_function(n: int, r: int = 3, t: bool = False) -> sympy.Expr:
    """Gives the generating function of the words on n letters that avoid 12...r.

    This is Theorem 1 of Yang and Zeilberger, or with `t` their Theorem 2. Its denominator has about
    2ⁿ terms.

    Args:
        n: The number of different letters.
        r: The length of the rising pattern, at least 2.
        t: Whether to count all words, with the symbol t marking each occurrence. By default only
            the words without an occurrence are counted.

    Returns:
        A SymPy expression in x1 to xn, where the exponent of xi is the number of copies of letter
        i.

    Raises:
        ValueError: If `n` is negative, or `r` is below 2.
        LimitError: If the expression would take more than `limits.memory`.

    >>> generating_function(3, r=3)
    1/(x1*x2*x3 - x1 - x2 - x3 + 1)
    """
    import sympy

    n, r = checks.whole(n, "n"), checks.whole(r, "r", 2)
    # The caps at 1000 keep this estimate quick where it is far past any limit.
    terms = n + sum(math.comb(min(n, 1000), k) for k in range(min(r, 1000), min(n, 1000) + 1))
    checks.require_memory(
        _TERM_BYTES * max(terms, 2 ** min(n - r, 1000)), "the generating function"
    )
    letters = sympy.symbols(f"x1:{n + 1}")
    denominator = [1, *(-x for x in letters)]
    for k in range(r, n + 1):
        weight = cluster_polynomial(k, r) if t else cluster_polynomial(k, r).subs("t", 0)
        if weight != 0:
            products = itertools.starmap(sympy.Mul, itertools.combinations(letters, k))
            denominator.append(-weight * sympy.Add(*products))
    return sympy.S.One / sympy.Add(*denominator)


def permutation_egf(r: int = 3) -> sympy.Expr:
    """Gives the exponential generating function of the permutations that avoid 12...r.

    The pattern is consecutive. The function is `1 / (1 - x + x^r/r! - x^(r+1)/(r+1)! + ...)`, where
    the series is summed by the r-th roots of unity. The result has about r terms.

    Args:
        r: The length of the rising pattern, at least 2.

    Returns:
        A SymPy expression in x, made of exponentials, sines and cosines.

    Raises:
        ValueError: If `r` is below 2.
        LimitError: If the expression would take more than `limits.memory`.

    >>> permutation_egf(2)
    exp(x)
    """
    import sympy

    x, parts = sympy.Symbol("x"), []
    checks.require_memory(10 * _TERM_BYTES * checks.whole(r, "r", 2), "the generating function")
    for j in range(1, r // 2 + 1):
        cosine, sine = (function(2 * sympy.pi * j / r) for function in (sympy.cos, sympy.sin))
        wave = (1 - cosine) * sympy.cos(sine * x) - sine * sympy.sin(sine * x)
        parts.append(sympy.exp(cosine * x) * wave * (1 if 2 * j == r else 2))
    return r / sympy.Add(*parts)


def _fraction(
    letters: int, bad: Iterable[Letters], t: bool, seconds: float | None
) -> tuple[Terms, Terms]:
    """The terms of the numerator and the denominator from the cluster method, within a budget."""
    from treeavoid._support import budget
    from treeavoid.words._clusters import cluster_fraction

    checks.require_memory(100 * letters**2, "the generating function")
    found = budget.run(
        "the cluster method", seconds, cluster_fraction, letters, sorted(set(bad)), t
    )
    checks.require_memory(_TERM_BYTES * sum(map(len, found)), "the generating function")
    return found


def _quotient(fraction: tuple[Terms, Terms], letters: Iterable[object]) -> sympy.Expr:
    import sympy

    symbols = [*(sympy.Symbol(f"x{letter}") for letter in letters), sympy.Symbol("t")]
    above, below = (sympy.Poly.from_dict(dict(terms), *symbols).as_expr() for terms in fraction)
    return above / below


def goulden_jackson(
    alphabet: SupportsIndex | Iterable[Hashable],
    bad_words: str | Iterable[Word],
    t: bool = False,
    *,
    seconds: float | None = None,
) -> sympy.Expr:
    """Gives the generating function of the words that contain no bad word as a factor.

    It uses the cluster method of Goulden and Jackson, and one bad word may lie inside another. It
    solves a linear system with an unknown for each word in which two bad words can overlap.

    Args:
        alphabet: The letters, or a number n for the letters 1 to n.
        bad_words: The literal factors, as a list of words or as one text with `;` between them.
        t: Whether to count all words, with the symbol t marking each occurrence. By default only
            the words without an occurrence are counted.
        seconds: The time that it may take. By default it is `limits.seconds`.

    Returns:
        A rational SymPy expression, in which the symbol xa marks the copies of the letter a.

    Raises:
        ValueError: If a bad word is empty, or has a letter outside the alphabet.
        LimitError: If it runs out of time or memory.

    >>> goulden_jackson(4, ["1234", "1432"])
    1/(2*x1*x2*x3*x4 - x1 - x2 - x3 - x4 + 1)
    """
    names, bad = alphabet_and_words(alphabet, bad_words)
    return _quotient(_fraction(len(names), bad, t, seconds), names)


def _pattern_fraction(
    patterns: str | Iterable[Word], n: int, t: bool, seconds: float | None
) -> tuple[Terms, Terms]:
    """Runs the cluster method on all words on n letters that are occurrences of the patterns."""
    n, forbidden = checks.whole(n, "n"), patterns_of(patterns)
    checks.require_memory(500 * sum(math.comb(n, max(p)) for p in forbidden), "the bad words")
    bad = (
        tuple(chosen[letter - 1] for letter in pattern)
        for pattern in forbidden
        for chosen in itertools.combinations(range(n), max(pattern))
    )
    return _fraction(n, bad, t, seconds)


def pattern_generating_function(
    patterns: str | Iterable[Word], n: int, t: bool = False, *, seconds: float | None = None
) -> sympy.Expr:
    """Gives the generating function of the words on n letters that avoid some order patterns.

    The patterns are consecutive. It lists their occurrences as bad words for `goulden_jackson`. A
    pattern with k different letters gives C(n, k) of those.

    Args:
        patterns: Order patterns, such as "132; 231". One occurs where letters in a row compare as
            its own do.
        n: The number of different letters.
        t: Whether to count all words, with the symbol t marking each occurrence. By default only
            the words without an occurrence are counted.
        seconds: The time that it may take. By default it is `limits.seconds`.

    Returns:
        A rational SymPy expression in x1 to xn, where xi marks the copies of letter i.

    Raises:
        NotationError: If the text of a pattern cannot be read.
        ValueError: If `n` is negative.
        LimitError: If it runs out of time or memory.

    >>> pattern_generating_function(["132", "11"], 1)
    x1 + 1
    """
    return _quotient(_pattern_fraction(patterns, n, t, seconds), range(1, n + 1))


def monomial_denominator(
    patterns: str | Iterable[Word], n: int, t: bool = False, *, seconds: float | None = None
) -> sympy.Expr:
    """Writes the denominator of `pattern_generating_function` in monomial symmetric functions.

    Args:
        patterns: Order patterns, such as "132; 231". One occurs where letters in a row compare as
            its own do.
        n: The number of different letters.
        t: Whether to count all words, with the symbol t marking each occurrence. By default only
            the words without an occurrence are counted.
        seconds: The time that it may take. By default it is `limits.seconds`.

    Returns:
        A SymPy expression in the function m. For example, `m(2, 1)` stands for the sum of all
        `xi**2 * xj` with i ≠ j, and `m()` for 1.

    Raises:
        NotationError: If the text of a pattern cannot be read.
        ValueError: If the denominator is not symmetric in the letters, or `n` is negative.
        LimitError: If it runs out of time or memory.

    >>> monomial_denominator("123", 5)
    m() - m(1) + m(1, 1, 1) - m(1, 1, 1, 1)
    """
    import sympy

    # In a symmetric polynomial, all monomials with the same sorted powers have one coefficient.
    orbits = defaultdict(list)
    for (*powers, of_t), coefficient in _pattern_fraction(patterns, n, t, seconds)[1]:
        orbits[tuple(sorted(powers, reverse=True)), of_t].append(coefficient)
    m, parts = sympy.Function("m"), []
    for (shape, of_t), coefficients in orbits.items():
        size = math.factorial(n) // math.prod(map(math.factorial, Counter(shape).values()))
        basis = m(*filter(None, shape))
        if len(coefficients) != size or len(set(coefficients)) != 1:
            raise ValueError(f"the denominator is not symmetric: the monomials of {basis} differ")
        parts.append(coefficients[0] * sympy.Symbol("t") ** of_t * basis)
    return sympy.Add(*parts)
