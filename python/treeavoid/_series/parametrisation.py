"""The checker of the second kind of certificate. It knows nothing of how they are found.

Section 2 of docs/proofs.md has the argument.
"""

from collections import defaultdict
from typing import NamedTuple

from treeavoid._series.certificate import factors
from treeavoid._series.systems import Monomial, Rows, for_core
from treeavoid._support import algebra, budget, checks
from treeavoid._support.algebra import Polynomial, Ring, Univariate

RING = Ring(["t", "x"])
_LIGHT_BITS = 2 * 10**7  # of a polynomial whose products take well under a second


class Parametrisation(NamedTuple):
    """Each unknown is its numerator over the denominator, where t is a root of the equation."""

    polynomial: str  # which is to be shown to vanish where t is the value of f
    equation: str
    start: str  # a polynomial in x, with the first terms of that root
    denominator: str
    numerators: list[str]


class _Packing:
    """Polynomials in t and x as polynomials in x alone, whose products are far quicker.

    It puts x^stride for t. That loses nothing while degrees in x stay below the stride.
    """

    def __init__(self, equation: Polynomial, highest: int) -> None:
        """No polynomial that it is asked about may have a degree in x above `highest`."""
        self._own_degree = algebra.degrees(equation)[1]
        self._stride = 1 + max(highest, self._own_degree)
        self._equation = self.packed(equation)

    def packed(self, polynomial: Polynomial) -> Univariate:
        checks.require_memory(64 * self._stride * (1 + algebra.degrees(polynomial)[0]), "the check")
        parts = enumerate(algebra.by_powers_of_f(polynomial))
        return sum((part.left_shift(i * self._stride) for i, part in parts), algebra.univariate(0))

    def is_multiple(self, packed: Univariate) -> bool:
        """Whether the packed polynomial is a multiple of the equation.

        The quotient's degree in x must be so low that, in its product with the equation, no power
        of x reaches the stride. Otherwise that power would pass for one of t.
        """
        _announce(packed)
        quotient = packed // self._equation
        room = self._stride - self._own_degree
        is_low = not any(c for i, c in enumerate(quotient.coeffs()) if i % self._stride >= room)
        return is_low and bool(quotient * self._equation == packed)


def _announce(packed: Univariate) -> None:
    budget.step(heavy=packed.length() * (packed.height_bits() + 64) > _LIGHT_BITS)


def _product(first: Univariate, second: Univariate) -> Univariate:
    _announce(first)
    _announce(second)
    return first * second


def _order(polynomial: Polynomial, start: Univariate, terms: int) -> int:
    """The power of x at which it starts when t is `start`, or `terms` if that is less."""
    total = algebra.univariate(0)
    for coefficient in reversed(algebra.by_powers_of_f(polynomial) if polynomial else []):
        budget.step(heavy=terms > 5000)
        total = total.mul_low(start, terms) + coefficient
    return min(algebra.order(total), terms) if total else terms


def _exact_order(polynomial: Polynomial, start: Univariate) -> int:
    in_t, in_x = algebra.degrees(polynomial)
    terms = 32
    while (order := _order(polynomial, start, terms)) == terms:
        if terms > in_x + in_t * max(start.degree(), 0):
            raise ValueError("a denominator vanishes at the first terms of t")
        terms *= 2
    return order


def _require_series(
    equation: Polynomial, start: Polynomial, denominator: Polynomial, numerators: list[Polynomial]
) -> None:
    """The equation must have a root in power series, at which each quotient is one too."""
    if algebra.degrees(start)[0] > 0:
        raise ValueError("the first terms of t hold t itself")
    [root] = algebra.by_powers_of_f(start) or [algebra.univariate(0)]
    slope, pole = _exact_order(equation.derivative(0), root), _exact_order(denominator, root)
    # By Hensel's lemma, some root then agrees with the start beyond both of those orders.
    needed = slope + max(slope, pole) + 1
    if _order(equation, root, needed) < needed:
        raise ValueError("the first terms do not fix a root of the equation in t")
    if any(_order(numerator, root, pole) < pole for numerator in numerators):
        raise ValueError("the value of an unknown is no power series")


def _cleared(
    row: dict[tuple[int, ...], Univariate],
    denominator: Univariate,
    values: list[Univariate],
    degree: int,
) -> Univariate:
    """A sum of products of unknowns, each with a factor in x, times denominator^degree."""
    if degree == 0:
        return row.get((), algebra.univariate(0))
    by_first: dict[int | None, dict[tuple[int, ...], Univariate]] = defaultdict(dict)
    for unknowns, factor in row.items():
        by_first[unknowns[0] if unknowns else None][unknowns[1:]] = factor
    total = algebra.univariate(0)
    for first, rests in by_first.items():
        rest = _cleared(rests, denominator, values, degree - 1)
        total += _product(denominator if first is None else values[first], rest)
    return total


def _require_solution(
    rows: Rows, equation: Polynomial, denominator: Polynomial, numerators: list[Polynomial]
) -> None:
    in_x = max(algebra.degrees(each)[1] for each in (denominator, *numerators))
    monomials = [Monomial(0, 0, (0,)), *(monomial for row in rows for monomial in row)]
    most_factors = max(len(monomial.unknowns) for monomial in monomials)
    packing = _Packing(equation, most_factors * in_x + max(m.shift for m in monomials))
    common, values = packing.packed(denominator), list(map(packing.packed, numerators))
    for i, row in enumerate(rows):
        budget.step(f"while checking equation {i + 1} of {len(rows)}")
        difference: dict[tuple[int, ...], Univariate] = defaultdict(
            int, {(i,): algebra.univariate(-1)}
        )
        for monomial, coefficient in row.items():
            difference[monomial.unknowns] += algebra.univariate(coefficient).left_shift(
                monomial.shift
            )
        if not packing.is_multiple(_cleared(difference, common, values, max(map(len, difference)))):
            raise ValueError(f"the values do not solve equation {i + 1}")


def _require_root(
    polynomial: Polynomial, equation: Polynomial, numerator: Polynomial, denominator: Polynomial
) -> None:
    """The polynomial must vanish at the quotient."""
    in_x = max(algebra.degrees(each)[1] for each in (denominator, numerator))
    is_t_itself = polynomial == equation
    degree, own_in_x = algebra.degrees(polynomial)
    packing = _Packing(equation, in_x if is_t_itself else degree * in_x + own_in_x)
    if is_t_itself:
        value = packing.packed(numerator - RING.read("t") * denominator)
    else:
        top, bottom = packing.packed(numerator), packing.packed(denominator)
        value, power = algebra.univariate(0), algebra.univariate(1)
        for coefficient in reversed(algebra.by_powers_of_f(polynomial)):
            value = _product(value, top) + _product(power, coefficient)
            power = _product(power, bottom)
    if not packing.is_multiple(value):
        raise ValueError("the polynomial does not vanish at the value of f")


def check(rows: Rows, given: Parametrisation) -> Polynomial:
    """The irreducible polynomial in t and x that is proved to vanish at t = u_0.

    Raises ValueError, with the reason, if none is.
    """
    polynomial = RING.read(given.polynomial)
    if algebra.degrees(polynomial)[0] <= 0 or [power for _, power in factors(polynomial)] != [1]:
        raise ValueError("the polynomial is not an irreducible equation for f")
    for_core(rows)  # refuses a system with more than one solution
    equation, denominator = RING.read(given.equation), RING.read(given.denominator)
    numerators = list(map(RING.read, given.numerators))
    if len(numerators) != len(rows) or any(m.marks for row in rows for m in row):
        raise ValueError("the values are not those of this system's unknowns")
    _require_series(equation, RING.read(given.start), denominator, numerators)
    _require_solution(rows, equation, denominator, numerators)
    _require_root(polynomial, equation, numerators[0], denominator)
    return polynomial
