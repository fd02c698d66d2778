"""The dominant singularity of a series with a positive system, in ball arithmetic.

Floating-point steps only propose; every conclusion rests on a comparison of balls.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

from treeavoid._series.systems import Rows
from treeavoid._support import algebra, budget
from treeavoid._support.algebra import Ball, Univariate, ball, ball_matrix, ball_polynomial

PRECISIONS = (768, 2048, 8192)  # bits; each order of a pole costs about BELOW more
ROUGH = 64  # bits
BELOW, ABOVE = 96, 32  # the system is tested at ρ(1 - 2^-BELOW) and ρ(1 + 2^-ABOVE)


class Root(NamedTuple):
    value: Any  # a complex ball
    minimal: Univariate


class Singularity(NamedTuple):
    radius: Ball
    minimal: Univariate
    rivals: list[Any]  # other possible singularities that may have the same modulus, over ρ
    near: Ball  # an exact point just below ρ
    value: Ball  # of the series there


def _linearised(rows: Rows, x: Ball, u: Sequence[Ball]) -> tuple[list[Ball], Any]:
    """Φ(x, u) - u, and the matrix I - ∂Φ/∂u."""
    budget.step(heavy=len(rows) > 150)
    size, zero = len(rows), ball(0)
    scaled = [x * value for value in u]
    excess, matrix = [], []
    for i, row in enumerate(rows):
        total, line = -u[i], [zero] * size
        line[i] += 1
        for (shift, _, unknowns), coefficient in row.items():
            if shift == 1 and coefficient == 1 and len(unknowns) == 2:  # nearly all terms are such
                a, b = unknowns
                total += scaled[a] * u[b]
                line[a] -= scaled[b]
                line[b] -= scaled[a]
                continue
            scale = coefficient * x**shift
            total += math.prod((u[j] for j in unknowns), start=scale)
            for k, j in enumerate(unknowns):
                line[j] -= math.prod((u[o] for o in unknowns[:k] + unknowns[k + 1 :]), start=scale)
        excess.append(total)
        matrix.append(line)
    return excess, ball_matrix(matrix)


def _proposed(matrix: Any, column: Sequence[Ball]) -> list[Ball]:
    """A solution without error bounds, which is several times as quick."""
    given = ball_matrix([[entry] for entry in column])
    return list(matrix.solve(given, nonstop=True, algorithm="approx").entries())


def _solved(matrix: Any, column: Sequence[Ball]) -> list[Ball]:
    return list(matrix.solve(ball_matrix([[entry] for entry in column]), nonstop=True).entries())


def _enclosure(rows: Rows, x: Ball) -> tuple[list[Ball], list[Ball]] | None:
    """Bounds on all series at x, which show that they converge there."""
    u = [ball(0)] * len(rows)
    for _ in range(40 * BELOW):  # Newton's method rises to the solution from 0
        excess, matrix = _linearised(rows, x, u)
        change = _proposed(matrix, excess)
        u = [(a + b).mid() for a, b in zip(u, change, strict=True)]
        if not all(a >= 0 or abs(a) < ball(2) ** (-4 * BELOW) for a in u):
            return None
        if all(abs(b) < a * ball(2) ** (-4 * BELOW) for a, b in zip(u, change, strict=True)):
            break
    direction = _proposed(matrix, u)
    scale = min((a / b).mid() for a, b in zip(u, direction, strict=True)) * ball(2) ** (-3 * BELOW)
    low, high = (
        [(a + sign * scale * b).mid() for a, b in zip(u, direction, strict=True)]
        for sign in (-1, 1)
    )
    rising, falling = _linearised(rows, x, low)[0], _linearised(rows, x, high)[0]
    if all(
        0 < a < b and up > 0 > down
        for a, b, up, down in zip(low, high, rising, falling, strict=True)
    ):
        return low, high
    return None


def _roots(polynomial: Univariate) -> list[Root]:
    """All roots, at a low precision if that tells each positive root's modulus from the others."""
    factors = [factor for factor, _ in polynomial.factor()[1]]
    with algebra.precision(ROUGH):
        rough = [Root(r, factor) for factor in factors for r, _ in factor.complex_roots()]
    positive = [r.value.real for r in rough if r.value.imag == 0 and r.value.real > 0]
    moduli = [abs(r.value) for r in rough]
    if all(sum(map(value.overlaps, moduli)) == 1 for value in positive):
        return rough
    return [Root(r, factor) for factor in factors for r, _ in factor.complex_roots()]


def _sharpened(root: Root) -> Ball:
    """A real root to the working precision."""
    found = _limit(ball_polynomial(root.minimal), root.value.real)
    if found is not None and found.rel_accuracy_bits() > 6 * BELOW:
        return found
    [value] = [r for r, _ in root.minimal.complex_roots() if r.overlaps(root.value)]
    return value.real


def dominant(rows: Rows, p: list[Univariate]) -> Singularity | None:
    """The radius of convergence of u_0, whose equation is the sum of p[i] f^i."""
    d = len(p) - 1
    budget.step(
        "while looking for the dominant singularity", heavy=d * max(c.length() for c in p) > 400
    )
    ring = algebra.Ring(["f", "x"])
    whole = ring.of_terms(
        ((i, j), int(c)) for i, q in enumerate(p) for j, c in enumerate(q.coeffs())
    )
    suspects = algebra.by_powers_of_f(whole.resultant(whole.derivative(0), 0))[0]
    roots = _roots(suspects)
    positive = [root for root in roots if root.value.imag == 0 and root.value.real > 0]
    for root in sorted(positive, key=lambda root: root.value.real.mid()):
        radius = _sharpened(root)
        near = (radius * (1 - ball(2) ** -BELOW)).mid()
        beyond = (radius * (1 + ball(2) ** -ABOVE)).mid()
        if (bounds := _enclosure(rows, near)) is None:
            return None
        low, high = bounds
        if not any(
            v < 0 for v in _solved(_linearised(rows, beyond, low)[1], [ball(1)] * len(rows))
        ):
            continue
        others = [other for other in roots if other is not root]
        if any(
            not (o.value.real < near or o.value.real > beyond) for o in positive if o is not root
        ):
            return None
        rivals = [o.value / radius for o in others if abs(o.value).overlaps(radius)]
        return Singularity(radius, root.minimal, rivals, near, low[0].union(high[0]))
    return None


def _limit(function: Any, box: Ball) -> Ball | None:
    """The one root in the box, if there is known to be one, by Newton's method on intervals."""
    slope = function.derivative()
    if slope(box).contains(0):
        return None
    for _ in range(8):
        box = box.intersection(box.mid() - function(box.mid()) / slope(box))
    return box


def _trap(coefficients: list[Ball], start: Ball, width: Ball) -> Ball | None:
    """An interval around `start` at whose ends the polynomial is not zero, so no root leaves it."""
    ends = [(start * (1 + sign * width)).mid() for sign in (-1, 1)]
    if ends[0] < start < ends[1] and not any(
        ball_polynomial(coefficients)(e).contains(0) for e in ends
    ):
        return ends[0].union(ends[1])
    return None


def _square_root(p: list[Univariate], at: Singularity) -> tuple[Fraction, Ball] | None:
    """If f stays finite at a smooth point of the curve: f = τ - c sqrt(1 - x/ρ) + ..."""
    stretch = at.near.union(at.radius)
    box = _trap([q(stretch) for q in p], at.value, ball(2) ** (-BELOW // 3))
    curve = ball_polynomial([q(at.radius) for q in p])
    if box is None or (value := _limit(curve.derivative(), box)) is None:
        return None
    by_x = ball_polynomial([q.derivative()(at.radius) for q in p])(value)
    square = 2 * at.radius * by_x / curve.derivative().derivative()(value)
    return (Fraction(-3, 2), (square / ball.pi()).sqrt() / 2) if square > 0 else None


def _unbounded(p: list[Univariate], at: Singularity) -> tuple[Fraction, Ball] | None:
    """If f ~ w (1 - x/ρ)^-s, with s from the Newton polygon."""
    orders, cofactors = {}, {}
    for i, q in enumerate(p):
        if q != 0:
            orders[i] = 0
            while divmod(q, at.minimal)[1] == 0:
                q, orders[i] = q // at.minimal, orders[i] + 1
            cofactors[i] = q
    gap = 1 - at.near / at.radius

    def scaled(s: Fraction, x: Ball, at_limit: bool) -> list[Ball]:
        """P(x, w t^-s) over the least power of t = 1 - x/ρ, by powers of w."""
        least = min(k - i * s for i, k in orders.items())
        coefficients = [ball(0)] * len(p)
        for i, k in orders.items():
            coefficients[i] = (-at.radius * at.minimal.derivative()(x)) ** k * cofactors[i](x)
            if (extra := k - i * s - least) > 0:
                coefficients[i] *= 0 if at_limit else ball(0).union(gap ** _as_ball(extra))
        return coefficients

    for s in {Fraction(orders[j] - orders[i], j - i) for i, j in combinations(orders, 2)}:
        if s <= 0:
            continue
        at_s = partial(scaled, s)
        width = ball(2) ** (-BELOW // (2 * s.denominator))
        box = _trap(at_s(at.near.union(at.radius), False), at.value * gap ** _as_ball(s), width)
        if (
            box is not None
            and (w := _limit(ball_polynomial(at_s(at.radius, True)), box)) is not None
        ):
            return s - 1, w / _as_ball(s).gamma()
    return None


def _as_ball(number: Fraction) -> Ball:
    return ball(number.numerator) / number.denominator


def leading_term(p: list[Univariate], at: Singularity) -> tuple[Fraction, Ball] | None:
    """α and C of the singularity's share C ρ^-n n^α in the coefficients."""
    return _unbounded(p, at) or _square_root(p, at)
