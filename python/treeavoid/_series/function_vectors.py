"""Exact linear algebra on vectors of rational functions in x."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from treeavoid import _core
from treeavoid._series.certificate import PRIME
from treeavoid._support import algebra, budget, modular
from treeavoid._support.algebra import Univariate, univariate
from treeavoid._support.errors import LimitError

_SOME_POINT = 3**37
_MOST_PRIMES = 4000  # an answer that needs so many would take days


class Vector(NamedTuple):
    """Rational functions, as polynomials over the integers with one denominator."""

    numerators: list[Univariate]
    denominator: Univariate


def _announce(row: Sequence[Univariate]) -> None:
    budget.step(heavy=max(p.length() ** 2 * (p.height_bits() + 64) for p in row) > 10**9)


def primitive(row: Sequence[Univariate]) -> list[Univariate]:
    """The polynomials, which must not all be 0, divided by their greatest common divisor."""
    _announce(row)
    # As a rule the divisor of one of them and a mixture of all is that of all.
    shortest = min((p for p in row if p != 0), key=lambda p: p.length())
    common = shortest.gcd(sum(weight * p for weight, p in enumerate(row, 1)))
    common = common // common.content() * math.gcd(*(int(p.content()) for p in row))
    while True:
        divisions = [divmod(p, common) for p in row]
        remainders = [remainder for _, remainder in divisions if remainder != 0]
        if not remainders:
            return [quotient for quotient, _ in divisions]
        common = common.gcd(remainders[0])


def reduced(vector: Vector) -> Vector:
    """The same vector in lowest terms."""
    *numerators, denominator = primitive([*vector.numerators, vector.denominator])
    return Vector(numerators, denominator)


def combination(factors: Iterable[Univariate], vectors: Iterable[Vector]) -> Vector:
    """The sum of each vector times its factor, not in lowest terms. There must be one at least."""
    numerators: list[Univariate] = []
    denominator = univariate(1)
    for factor, vector in zip(factors, vectors, strict=False):
        _announce([factor, *vector.numerators])
        common = denominator.gcd(vector.denominator)
        widening, weight = vector.denominator // common, factor * (denominator // common)
        pairs = zip_longest(numerators, vector.numerators, fillvalue=0)
        numerators = [widening * old + weight * new for old, new in pairs]
        denominator *= widening
    return Vector(numerators, denominator)


def _guessed_relations(vectors: Sequence[Vector]) -> Iterator[list[Univariate]]:
    coefficients = [
        [list(map(int, p.coeffs())) for p in (*vector.numerators, vector.denominator)]
        for vector in vectors
    ]

    def relation_modulo(prime: int) -> list[int]:
        """The relation's coefficients, by the power of x and then by the vector."""
        residues = [[[c % prime for c in p] for p in vector] for vector in coefficients]
        relation = _core.linear_relation(residues, prime)
        listed = [c for of_power in zip_longest(*relation, fillvalue=0) for c in of_power]
        return modular.scaled(listed, prime) if any(listed) else []

    for listed, _ in modular.guessed_fractions(relation_modulo, _MOST_PRIMES):
        yield [univariate(listed[k :: len(vectors)]) for k in range(len(vectors))]


def first_relation(vectors: Iterable[Vector]) -> list[Univariate]:
    """The polynomials, without a common factor, that combine the fewest first vectors to 0.

    They are guessed modulo primes and then checked exactly. Vectors that are independent at one
    point modulo a prime are independent, so no shorter relation exists.
    """
    taken: list[Vector] = []
    at_point: list[list[int]] = []
    for vector in vectors:
        taken.append(vector)
        at_point.append([int(algebra.modular(p, PRIME)(_SOME_POINT)) for p in vector.numerators])
        if algebra.modular_matrix(at_point, PRIME).rank() < len(taken):
            break
    for relation in _guessed_relations(taken):
        if relation[-1] != 0 and all(p == 0 for p in combination(relation, taken).numerators):
            return primitive(relation)
    raise LimitError(f"a linear relation was not found modulo {_MOST_PRIMES} primes")
