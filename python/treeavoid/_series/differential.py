"""The derivatives of an algebraic series f, in the field that it generates over Q(x).

The equation P = 0 of f comes as the list p of the coefficients of 1, f, ..., f^d. Write P' for the
derivative of P by f. The basis of the field is 1 and the f^i / P' for i < d - 1. In it the
derivatives have small denominators, and its first element stays apart from the others, whose
traces are 0. docs/proofs.md has the formulas.
"""

from collections.abc import Iterator

from treeavoid._series.function_vectors import Vector, first_relation, reduced
from treeavoid._support import budget
from treeavoid._support.algebra import Univariate, univariate

_ZERO, _ONE = univariate(0), univariate(1)


def _by_f(polynomial: list[Univariate]) -> list[Univariate]:
    """The derivative by f of a polynomial in f."""
    return [i * c for i, c in enumerate(polynomial)][1:]


def _slopes_of_basis(p: list[Univariate]) -> tuple[list[list[Univariate]], Univariate]:
    """The derivatives of the f^i / P', each by those same elements, and their denominator.

    If f^i dP/dx = A P' + C P, then the derivative of f^i / P' is -(A' + C) / P'.
    """
    d, slope = len(p) - 1, _by_f(p)

    def times_power(polynomial: list[Univariate], power: int) -> Vector:
        return Vector([*[_ZERO] * power, *polynomial, *[_ZERO] * d][: 2 * d - 1], _ONE)

    multiples = [times_power(slope, i) for i in range(d)]
    multiples += [times_power(p, i) for i in range(d - 1)]
    relation = first_relation([*multiples, times_power([c.derivative() for c in p], 0)])
    # Each of the d - 2 divisions below takes one factor p[d] from A, and so is exact.
    relation = [c * p[d] ** (d - 2) for c in relation]
    a, c, denominator = relation[:d], relation[d:-1], relation[-1]  # which are -A and -C
    entries = [u + v for u, v in zip(_by_f(a), c, strict=True)]
    for _ in range(d - 2):
        # Multiply both by f, and then take a multiple of P from A, and add as many P' to C.
        # The highest power cancels in A by that choice, and then in C by the degrees of both sides.
        budget.step()
        excess = a[-1] / p[d]
        a = [low - excess * q for low, q in zip([_ZERO, *a[:-1]], p, strict=False)]
        c = [low + excess * q for low, q in zip([_ZERO, *c[:-1]], slope, strict=False)]
        entries += [u + v for u, v in zip(_by_f(a), c, strict=True)]
    entries, denominator = reduced(Vector(entries, denominator))
    return [entries[i : i + d - 1] for i in range(0, len(entries), d - 1)], denominator


def derivatives(p: list[Univariate]) -> Iterator[Vector]:
    """f, f', f'', and so on, in lowest terms."""
    d = len(p) - 1
    slopes, common = _slopes_of_basis(p) if d > 1 else ([], _ONE)
    # Each denominator has only factors of p[d] and of the slopes' one. Now `common` has them all.
    missing = p[d] // p[d].gcd(common)
    slopes, common = [[missing * entry for entry in row] for row in slopes], missing * common

    # f is its mean over all roots, -p[d - 1] / (d p[d]), plus a part whose trace is 0.
    traceless = [d * (i - d) * p[d] * p[i] + (i + 1) * p[d - 1] * p[i + 1] for i in range(d - 1)]
    vector = reduced(Vector([-p[d - 1], *traceless], d * p[d]))
    while True:
        yield vector
        numerators, denominator = vector
        growth = common * denominator.derivative() / denominator
        derived = [common * entry.derivative() - growth * entry for entry in numerators]
        for entry, slope in zip(numerators[1:], slopes, strict=True):
            budget.step()
            derived[1:] = [old + entry * new for old, new in zip(derived[1:], slope, strict=True)]
        vector = reduced(Vector(derived, common * denominator))


def differential_equation(p: list[Univariate]) -> list[Univariate]:
    """b, a_0, a_1, ... with b + a_0 f + a_1 f' + ... = 0, as some d + 1 of those are dependent."""
    d = len(p) - 1
    if d == 1:
        return p

    # A large one is announced now, since the work so far is done again in the child process.
    budget.step(heavy=d * d * max(c.length() for c in p) > 1200)

    def vectors() -> Iterator[Vector]:
        yield Vector([_ONE, *[_ZERO] * (d - 1)], _ONE)
        for order, vector in enumerate(derivatives(p)):
            budget.step(f"at derivative {order} of at most {d - 1}")
            yield vector

    return first_relation(vectors())
