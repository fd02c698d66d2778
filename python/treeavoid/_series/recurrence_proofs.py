"""Proves or refutes a given recurrence, and looks for one of least order."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import chain, pairwise

from treeavoid._series.certificate import PRIME
from treeavoid._series.differential import derivatives
from treeavoid._series.function_vectors import Vector, combination, reduced
from treeavoid._series.recurrence import Found, Recurrence, in_lowest_terms, past_roots
from treeavoid._series.recurrence_text import Claim
from treeavoid._support import algebra, budget
from treeavoid._support.algebra import Ring, Univariate, univariate

_X = univariate([0, 1])

# A guessed recurrence has at most this degree in n, and so many unknown integers in all.
_HIGHEST_DEGREE, _MOST_UNKNOWNS = 40, 1200
_SPARE_TERMS = 20  # a guess must fit so many terms beyond those that determine it

# Shifts are tried up to this size, and only for claims whose a(n + k) have |k| within this reach.
_LARGEST_TRIED_SHIFT, _LONGEST_TRIED_REACH = 10, 100


def _differences(polynomial: Univariate, start: int) -> list[int]:
    """The forward differences c_0, c_1, ..., with polynomial(start + m) = Σ c_i C(m, i)."""
    values = [int(polynomial(start + m)) for m in range(polynomial.degree() + 1)]
    found = []
    while values:
        found.append(values[0])
        values = [after - before for before, after in pairwise(values)]
    return found


def shifted(polynomial: algebra.Polynomial, shift: int, head: Sequence[int]) -> algebra.Polynomial:
    """Turns a polynomial with the root f into one with the root g, where f = head + x^shift g."""
    ring = Ring(["f", "x"])
    if shift < 0:
        terms = (((i, j + shift * i), c) for (i, j), c in algebra.terms(polynomial))
        return algebra.without_power_of(1, ring, terms)
    f = ring.of_terms([((1, shift), 1), *(((0, j), c) for j, c in enumerate(head))])
    return polynomial.compose(f, ring.read("x"))


def shift_that_seems_to_fit(claim: Claim, series: Callable[[int], list[int]]) -> int | None:
    """A small s for which the claim fits a few terms if a(n) is the coefficient of x^(n + s)."""
    if max(map(abs, claim.coefficients)) > _LONGEST_TRIED_REACH:
        return None
    first = _LARGEST_TRIED_SHIFT + _SPARE_TERMS - min(0, *claim.coefficients)
    tested = range(first, first + _SPARE_TERMS)
    terms = series(tested.stop + _LARGEST_TRIED_SHIFT + max(0, *claim.coefficients))

    def fits(n: int, shift: int) -> bool:
        parts = (univariate(c)(n) * terms[n + shift + k] for k, c in claim.coefficients.items())
        return bool(sum(parts) + univariate(claim.constant)(n) == 0)

    shifts = sorted(range(-_LARGEST_TRIED_SHIFT, _LARGEST_TRIED_SHIFT + 1), key=abs)
    return next((shift for shift in shifts if all(fits(n, shift) for n in tested)), None)


def first_n(polynomial: str, claim: Claim) -> int | None:
    """The least n ≥ 0 from which on the claim holds for the coefficients of the polynomial's root.

    It is None if the claim fails for infinitely many n. The *defect* at n is the claim's left side
    less its right. The sum of the defects times x^(n + lead) lies in Q(x, f), and is computed
    exactly. It is a polynomial exactly if the defect is 0 for all large n.
    """
    p = algebra.by_powers_of_f(Ring(["f", "x"]).read(polynomial))
    lead = max(0, *claim.coefficients)  # the largest k of an a(n + k)
    order = max(map(len, claim.coefficients.values())) - 1  # the highest derivative that is needed
    # The sum of C(m, i) a(m) x^m is x^i f^(i) / i!. Everything is multiplied by order!.
    operator = [univariate(0)] * (order + 1)
    for k, coefficient in claim.coefficients.items():
        for i, c in enumerate(_differences(univariate(coefficient), -k)):
            operator[i] += _X ** (lead - k + i) * (c * math.perm(order, order - i))
    # The sum of C(n, i) x^n is x^i / (1 - x)^(i + 1).
    steps = _differences(univariate(claim.constant), 0)
    total = [univariate(0)] * (len(p) - 1)
    for i, c in enumerate(steps):
        total[0] += (
            _X ** (lead + i) * (1 - _X) ** (len(steps) - 1 - i) * (c * math.factorial(order))
        )
    constant = Vector(total, (1 - _X) ** len(steps))
    budget.step(f"at the derivatives up to order {order}")
    defect = combination([univariate(1), *operator], chain([constant], derivatives(p)))
    total, denominator = reduced(defect)
    if denominator.degree() > 0 or any(part != 0 for part in total[1:]):
        return None
    last_failure = int(total[0].degree()) - lead
    return max(0, last_failure + 1, *past_roots(univariate(claim.denominator)))


def _rows(terms: Sequence[int], order: int, degree: int) -> list[list[int]]:
    """The linear equations that the last terms impose on the coefficients of a recurrence."""
    count = (order + 1) * (degree + 1) + _SPARE_TERMS
    powers = ([n**i for i in range(degree + 1)] for n in range(len(terms) - count, len(terms)))
    return [
        [terms[n - back] * power for back in range(order + 1) for power in row]
        for n, row in enumerate(powers, len(terms) - count)
    ]


def _guess(known: Recurrence, order: int) -> list[list[int]] | None:
    """A recurrence of this order and of least degree that fits many terms."""

    def terms(degree: int) -> list[int]:
        return known.terms(known.start + order + (order + 1) * (degree + 1) + _SPARE_TERMS)

    def fits(degree: int) -> bool:
        budget.step(f"while guessing at order {order}", heavy=order * degree > 600)
        rows = _rows([term % PRIME for term in terms(degree)], order, degree)
        return bool(algebra.modular_matrix(rows, PRIME).rank() < len(rows[0]))

    highest = min(_HIGHEST_DEGREE, _MOST_UNKNOWNS // (order + 1) - 1)
    if highest < 0 or not fits(highest):
        return None
    degree = bisect_left(range(highest), True, key=fits)  # the least that fits
    budget.step(heavy=order * degree > 100)
    kernel, dimension = algebra.integer_matrix(_rows(terms(degree), order, degree)).nullspace()
    vector = [int(kernel[i, 0]) for i in range(kernel.nrows())]
    starts = range(0, len(vector), degree + 1)
    return [vector[start : start + degree + 1] for start in starts] if dimension else None


def least_recurrence(polynomial: str, found: Found, initial: list[int]) -> Found:
    """The first guess, by rising order, that is proved; or else the recurrence that was found."""
    known = Recurrence._of(found.coefficients, initial)
    for order in range(known.order):
        if (guess := _guess(known, order)) is None or not any(guess[0]):
            continue
        coefficients = in_lowest_terms(list(map(univariate, guess)))
        claim = Claim({-back: c for back, c in enumerate(coefficients) if c}, [], [1])
        if (start := first_n(polynomial, claim)) is not None:
            return Found(coefficients, max(start, order, *past_roots(univariate(coefficients[0]))))
    return found
