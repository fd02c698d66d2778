"""Solutions of an equation in radicals."""

from collections.abc import Sequence
from typing import Any

import sympy

from treeavoid._series.symbolic import expression
from treeavoid._support import algebra, budget
from treeavoid._support.algebra import Polynomial

SAMPLE_TERMS = 120
x, f = sympy.symbols("x f")


def _square_root(
    polynomial: Polynomial, initial: list[Any], a: sympy.Expr, b: sympy.Expr
) -> sympy.Expr:
    """2af + b, which is a square root of the discriminant. Its first term settles the sign."""
    start = sum(c * x**i for i, c in enumerate(initial))
    first = sympy.Poly(2 * a * start + b, x).EC()
    content, factors = polynomial.discriminant(0).factor_squarefree()
    outside = sympy.Mul(*(expression(p) ** (int(k) // 2) for p, k in factors))
    inside = sympy.Mul(*(expression(p) for p, k in factors if k % 2)) * int(content)
    at_zero = inside.subs(x, 0)
    unit = sympy.cancel(first / sympy.Poly(outside, x).EC())
    return unit * outside * sympy.sqrt(sympy.expand(sympy.cancel(inside / at_zero)))


def _by_sample(polynomial: Polynomial, initial: list[Any], terms: list[int]) -> sympy.Expr | None:
    """The one formula of Cardano's or Ferrari's that gives the series at several small x."""
    points = [sympy.Rational(1, 10**k) for k in (2, 3, 5, 8)]
    values = [sympy.Poly(terms[::-1], x).eval(point) for point in points]

    def fits(root: sympy.Expr, point: sympy.Rational, value: sympy.Rational) -> bool:
        error = abs(root.subs(x, sympy.Float(point, 600)).evalf(600) - value)
        return bool(error.is_comparable and error < point ** (len(initial) + 5))

    roots = sympy.roots(sympy.Poly(expression(polynomial), f), multiple=True)
    generic = (root.replace(sympy.Piecewise, lambda *cases: cases[-1][0]) for root in roots)
    for root in generic:
        if all(fits(root, point, value) for point, value in zip(points, values, strict=True)):
            return root
    return None


def closed_form(
    variables: Sequence[str], text: str, initial: list[Any], series: list[int]
) -> sympy.Expr | None:
    """The root with these initial terms. Above degree 2 it needs SAMPLE_TERMS more as `series`."""
    polynomial = algebra.Ring(variables).read(text)
    degree = algebra.degrees(polynomial)[0]
    # Like FLINT, sympy cannot be stopped, so a large case counts as a heavy step.
    budget.step("while solving", heavy=degree > 2 or len(polynomial) > 60)
    a, b, *_ = sympy.Poly(expression(polynomial), f).all_coeffs()
    if degree == 1:
        return sympy.factor(-b / a)
    if degree == 2:
        return (_square_root(polynomial, initial, a, b) - b) / sympy.factor(2 * a)
    return _by_sample(polynomial, initial, series)
