"""Guesses each unknown of a system as a rational function of x and one algebraic series.

Its cost follows the size of the answer, not that of an elimination. It works modulo primes, on
finitely many terms, and proves nothing: `parametrisation.py` checks what it finds.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from treeavoid import _core
from treeavoid._series.parametrisation import RING, Parametrisation
from treeavoid._series.systems import Rows, for_core, with_shared_factors
from treeavoid._support import algebra, budget, modular
from treeavoid._support.algebra import Polynomial, Univariate

_CONFIRMING = 24  # terms that a relation must fit unchanged to be believed
_MOST_PRIMES = 64


class Extent(NamedTuple):
    """How far a guess looks: to this degree in the algebraic series, on so many terms."""

    degree: int
    terms: int


class _NoGuess(Exception):
    pass


def _listed(series: Univariate, terms: int) -> list[int]:
    known = list(map(int, series.coeffs()[:terms]))
    return known + [0] * (terms - len(known))


def _powers(series: Univariate, count: int, terms: int) -> list[Univariate]:
    powers = [algebra.modular([1], series.modulus())]
    while len(powers) < count:
        powers.append(powers[-1].mul_low(series, terms))
    return powers


def _relations(series: Sequence[Univariate], terms: int) -> list[list[int]]:
    """The linear relations that seem to hold among the series, over the polynomials in x.

    Each is listed by the power of x, and then by the series.
    """
    basis = _core.approximants([_listed(each, terms) for each in series], [], series[0].modulus())
    return [relation for relation, confirmed in basis if confirmed >= _CONFIRMING]


def _over_integers(residues: Callable[[int], list[int]]) -> tuple[list[int], int]:
    """The numerators and the denominator of the fractions that have these residues."""
    for fractions in modular.guessed_fractions(residues, _MOST_PRIMES):
        return fractions
    raise _NoGuess


def _polynomial(coefficients: Sequence[int], width: int) -> Polynomial:
    """The polynomial whose coefficients go by the power of x, and then by `width` powers of t."""
    return RING.of_terms((divmod(i, width)[::-1], c) for i, c in enumerate(coefficients) if c)


def _at(polynomial: Polynomial, powers: Sequence[Univariate], terms: int) -> Univariate:
    """The series of the polynomial, given the series of the powers of t."""
    prime = powers[0].modulus()
    parts = zip(algebra.by_powers_of_f(polynomial), powers, strict=False)
    products = (power.mul_low(algebra.modular(part, prime), terms) for part, power in parts)
    return sum(products, algebra.modular([], prime))


class Guesser:
    """Guesses a parametrisation of one system, and keeps its series between guesses."""

    def __init__(self, rows: Rows) -> None:
        self._system, places = for_core(with_shared_factors(rows))
        self._places = places[: len(rows)]
        self._solved: dict[int, tuple[int, memoryview]] = {}  # by prime: the terms, and all series
        self._of_f: Polynomial = None  # its equation, once that is found
        self._tried_with_f = 0  # the terms on which the others were not seen to be rational in f
        chance = random.Random(0)
        self._f_alone = [1] + [0] * (len(rows) - 1)
        self._mixture = [chance.randint(1, 9) for _ in rows]

    def _unknowns(self, prime: int, terms: int) -> Iterator[Univariate]:
        if self._solved.get(prime, (0,))[0] < terms:
            self._solved[prime] = terms, memoryview(self._system.solve(terms, prime, [])).cast("Q")
        solved, words = self._solved[prime]
        for place in self._places:
            yield algebra.modular(words[place * solved : place * solved + terms].tolist(), prime)

    def _sum(self, weights: Sequence[int], prime: int, terms: int) -> Univariate:
        parts = zip(weights, self._unknowns(prime, terms), strict=True)
        return sum(
            (weight * series for weight, series in parts if weight), algebra.modular([], prime)
        )

    def _equation_of(self, weights: Sequence[int], extent: Extent) -> Polynomial:
        """The least polynomial in t and x that seems to vanish where t is that sum of unknowns."""

        def relations(degree: int, terms: int, prime: int) -> list[list[int]]:
            return _relations(_powers(self._sum(weights, prime, terms), degree + 1, terms), terms)

        # The relations are the least polynomial times 1, t, t², and so on.
        if not (found := relations(*extent, _core.primes(1)[0])):
            raise _NoGuess
        degree = extent.degree + 1 - len(found)
        terms = (degree + 1) * (len(found[0]) // (extent.degree + 1) + 1) + 2 * _CONFIRMING

        def least(prime: int) -> list[int]:
            if len(found := relations(degree, terms, prime)) != 1:
                raise _NoGuess
            return modular.scaled(found[0], prime)

        return algebra.normal(_polynomial(_over_integers(least)[0], degree + 1))

    def _denominator(
        self, weights: Sequence[int], equation: Polynomial, terms: int
    ) -> tuple[Polynomial, int]:
        """A common denominator for the unknowns, and the degree in x of their numerators.

        It is the derivative of the equation times a polynomial in x. A mixture of the unknowns
        has all their poles, and so shows that polynomial.
        """
        degree, slope = algebra.degrees(equation)[0], equation.derivative(0)
        lengths: list[int] = []

        def in_x(prime: int) -> list[int]:
            needed = min([terms, *(length + 2 * _CONFIRMING + degree + 1 for length in lengths)])
            powers = _powers(self._sum(weights, prime, needed), degree, needed)
            mixture = self._sum(self._mixture, prime, needed).mul_low(
                _at(slope, powers, needed), needed
            )
            if len(found := _relations([*powers, mixture], needed)) != 1:
                raise _NoGuess
            lengths.append(len(found[0]))
            return modular.scaled(found[0][degree :: degree + 1], prime)

        factor = _polynomial(_over_integers(in_x)[0], 1)
        return factor * slope, lengths[0] // (degree + 1) - 1

    def _parametrised(
        self, weights: Sequence[int], equation: Polynomial, terms: int
    ) -> Parametrisation:
        degree = algebra.degrees(equation)[0]
        denominator, in_x = self._denominator(weights, equation, terms)
        length = degree * (in_x + 1)
        terms = length + degree + 2 * _CONFIRMING

        def numerators(prime: int) -> list[int]:
            powers = _powers(self._sum(weights, prime, terms), degree, terms)
            common = _at(denominator, powers, terms)
            targets = [
                _listed(u.mul_low(common, terms), terms) for u in self._unknowns(prime, terms)
            ]
            basis = [_listed(power, terms) for power in powers]
            found = _core.approximants(basis, targets, prime)[degree:]
            if any(confirmed < _CONFIRMING or any(each[length:]) for each, confirmed in found):
                raise _NoGuess
            return [c for each, _ in found for c in (each + [0] * length)[:length]]

        values, scale = _over_integers(numerators)
        tops = [_polynomial(values[i : i + length], degree) for i in range(0, len(values), length)]
        start = self._start(weights, equation, denominator, terms)
        return Parametrisation(
            str(self._of_f),
            str(equation),
            str(start),
            str(scale * denominator),
            list(map(str, tops)),
        )

    def _start(
        self, weights: Sequence[int], equation: Polynomial, denominator: Polynomial, terms: int
    ) -> Polynomial:
        """Enough terms of t for the check, which go past the orders of denominator and slope."""
        powers = _powers(
            self._sum(weights, _core.primes(1)[0], terms), algebra.degrees(equation)[0], terms
        )
        count = 1 + sum(
            algebra.order(_at(p, powers, terms)) for p in (denominator, equation.derivative(0))
        )

        def residues(prime: int) -> list[int]:
            words = memoryview(self._system.solve(count, prime, [])).cast("Q")
            pairs = list(zip(weights, self._places, strict=True))
            return [
                sum(w * words[place * count + n] for w, place in pairs) % prime
                for n in range(count)
            ]

        return _polynomial(_over_integers(residues)[0], 1)

    def guess(self, extent: Extent) -> Parametrisation | None:
        """Guesses a parametrisation, or returns None if the extent is too small.

        As a rule all unknowns are rational in x and f. Where not, a mixture of them serves as t.
        """
        budget.step(f"while guessing from {extent.terms} terms")
        try:
            self._of_f = self._of_f or self._equation_of(self._f_alone, extent)
        except _NoGuess:
            return None
        with suppress(_NoGuess):
            if extent.terms > self._tried_with_f:
                self._tried_with_f = extent.terms
                return self._parametrised(self._f_alone, self._of_f, extent.terms)
        with suppress(_NoGuess):
            if extent.degree >= algebra.degrees(self._of_f)[0]:
                of_mixture = self._equation_of(self._mixture, extent)
                return self._parametrised(self._mixture, of_mixture, extent.terms)
        return None
