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
    """P_0 to P_most, by rising powers of t."""
    from treeavoid._support.algebra import univariate

    checks.require_memory(most**3 // 8, "the cluster polynomials")
    found = [univariate(0)] * min(r, most + 1)
    while len(found) <= most:
        found.append(univariate([-1, 1]) * (sum(found[1 - r :]) if len(found) > r else 1))
    return [list(map(int, p.coeffs())) for p in found]


def cluster_polynomial(k: int, r: int = 3) -> sympy.Expr:
    """P_k(t) of Theorem 2: the weight of the clusters of the pattern 12...r that have k letters.

    An r below 2 is a ValueError. It takes O(k) products of polynomials.

    >>> cluster_polynomial(4, r=3)
    t**2 - 2*t + 1
    """
    import sympy

    coefficients = _cluster_coefficients(checks.whole(k, "k"), checks.whole(r, "r", 2))[-1]
    return sympy.Poly(coefficients[::-1] or [0], sympy.Symbol("t")).as_expr()


def generating_function(n: int, r: int = 3, t: bool = False) -> sympy.Expr:
    """Theorem 1: the words on n letters that avoid 12...r. With `t`, Theorem 2: all words.

    It has about 2ⁿ terms, and past `limits.memory` it is a LimitError. An r below 2 is a
    ValueError.

    >>> generating_function(3, r=3)
    1/(x1*x2*x3 - x1 - x2 - x3 + 1)
    """
    import sympy

    n, r = checks.whole(n, "n"), checks.whole(r, "r", 2)
    terms = n + sum(math.comb(min(n, 1000), k) for k in range(min(r, 1000), min(n, 1000) + 1))
    checks.require_memory(
        _TERM_BYTES * max(terms, 2 ** min(n - r, 1000)), "the generating function"
    )
    letters = sympy.symbols(f"x1:{n + 1}")
    denominator = [1, *(-x for x in letters)]
    for k in range(r, n + 1):
        weight = cluster_polynomial(k, r) if t else cluster_polynomial(k, r).subs("t", 0)
        if weight != 0:
            denominator.append(
                -weight
                * sympy.Add(*itertools.starmap(sympy.Mul, itertools.combinations(letters, k)))
            )
    return sympy.S.One / sympy.Add(*denominator)


def permutation_egf(r: int = 3) -> sympy.Expr:
    """The exponential generating function, in x, of the permutations that avoid 12...r.

    It is 1 / (1 - x + x^r/r! - x^(r+1)/(r+1)! + ...), summed by the r-th roots of unity. It has
    about r terms. An r below 2 is a ValueError.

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
    """The words without any of the `bad_words` as a factor; with `t`, all by their number of those.

    The `alphabet` is a number n, for 1 to n, or its letters. Letter a has the symbol xa. It solves
    one linear equation for each bad word. After `seconds`, by default `limits.seconds`, it raises
    LimitError. A bad word that is empty, or has another letter, is a ValueError.

    >>> goulden_jackson(4, ["1234", "1432"])
    1/(2*x1*x2*x3*x4 - x1 - x2 - x3 - x4 + 1)
    """
    names, bad = alphabet_and_words(alphabet, bad_words)
    return _quotient(_fraction(len(names), bad, t, seconds), names)


def _pattern_fraction(
    patterns: str | Iterable[Word], n: int, t: bool, seconds: float | None
) -> tuple[Terms, Terms]:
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
    """As `goulden_jackson`, for the words on n letters and a set of consecutive `patterns`.

    `t` and `seconds` are as there. A pattern with k different letters gives C(n, k) bad words, and
    bad text is a NotationError.

    >>> pattern_generating_function(["132", "11"], 1)
    x1 + 1
    """
    return _quotient(_pattern_fraction(patterns, n, t, seconds), range(1, n + 1))


def monomial_denominator(
    patterns: str | Iterable[Word], n: int, t: bool = False, *, seconds: float | None = None
) -> sympy.Expr:
    """The denominator of `pattern_generating_function(patterns, n, t, seconds=seconds)`.

    It is written in the monomial symmetric functions m(...), and is a ValueError if it is not
    symmetric.

    >>> monomial_denominator("123", 5)
    m() - m(1) + m(1, 1, 1) - m(1, 1, 1, 1)
    """
    import sympy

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
