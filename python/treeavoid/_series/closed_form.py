"""Solutions of an equation in radicals."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy

from treeavoid._series.symbolic import expression

if TYPE_CHECKING:
    from treeavoid._series.equation import Equation

x, f = sympy.symbols("x f")


def _square_root(equation: Equation, a: sympy.Expr, b: sympy.Expr) -> sympy.Expr:
    """2af + b, which is a square root of the discriminant. Its first term settles the sign."""
    start = sum(c * x**i for i, c in enumerate(equation.initial_terms))
    first = sympy.Poly(2 * a * start + b, x).EC()
    content, factors = equation._polynomial.discriminant(0).factor_squarefree()
    outside = sympy.Mul(*(expression(p) ** (int(k) // 2) for p, k in factors))
    inside = sympy.Mul(*(expression(p) for p, k in factors if k % 2)) * int(content)
    at_zero = inside.subs(x, 0)
    unit = sympy.cancel(first / sympy.Poly(outside, x).EC())
    return unit * outside * sympy.sqrt(sympy.expand(sympy.cancel(inside / at_zero)))


def _by_sample(equation: Equation) -> sympy.Expr | None:
    """The one formula of Cardano's or Ferrari's that gives the series at several small x."""
    points = [sympy.Rational(1, 10**k) for k in (2, 3, 5, 8)]
    terms = equation.series(len(equation.initial_terms) + 120)
    values = [sympy.Poly(terms[::-1], x).eval(point) for point in points]

    def fits(root: sympy.Expr, point: sympy.Rational, value: sympy.Rational) -> bool:
        error = abs(root.subs(x, sympy.Float(point, 600)).evalf(600) - value)
        return bool(error.is_comparable and error < point ** (len(equation.initial_terms) + 5))

    roots = sympy.roots(sympy.Poly(equation.polynomial, f), multiple=True)
    generic = (root.replace(sympy.Piecewise, lambda *cases: cases[-1][0]) for root in roots)
    return next((r for r in generic if all(map(fits, [r] * len(points), points, values))), None)


def closed_form(equation: Equation) -> sympy.Expr | None:
    if equation.degree > (2 if equation._problem.markers else 4):
        return None
    a, b, *_ = sympy.Poly(equation.polynomial, f).all_coeffs()
    if equation.degree == 1:
        return sympy.factor(-b / a)
    if equation.degree == 2:
        return (_square_root(equation, a, b) - b) / sympy.factor(2 * a)
    return _by_sample(equation)
