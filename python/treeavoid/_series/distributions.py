"""Exact tables of the numbers of matches."""

import math

from treeavoid import _core
from treeavoid._counting.counts import UNIFORM, counting_of
from treeavoid._model.definitions import Definition
from treeavoid._series.systems import bits_of
from treeavoid._support import checks, modular, progress
from treeavoid._support.algebra import Polynomial, Ring

_FEW_PATTERNS = 3


def enumerators(
    problem: Definition, first: int, last: int, model: _core.Model = UNIFORM
) -> list[Polynomial]:
    """For each size from `first` to `last`, the polynomial in the y's that counts trees by copies.

    With many patterns few of the possible monomials occur, so interpolation would not pay.
    """
    system = counting_of(problem, last).system
    checks.require_memory(len(system) * last * (last + 64), "the distribution")
    if len(problem.markers) <= _FEW_PATTERNS or model != UNIFORM:
        return by_interpolation(problem, first, last, model)
    return by_multiplying(problem, last)[first:]


def by_interpolation(
    problem: Definition, first: int, last: int, model: _core.Model = UNIFORM
) -> list[Polynomial]:
    (system, bits, _), ring = counting_of(problem, last), Ring(problem.markers)
    axes = len(problem.markers)
    with progress.task("the distribution", None):
        degrees = system.marked_degrees(last + 1)
        degree = max(degrees[first:])
        checks.require_memory(256 * math.comb(degree + axes, axes), "the distribution")
        grid = _core.Grid(axes, degree)
        lengths = list(map(grid.points_to, degrees[first:]))
        counts = modular.exact(
            lambda primes: system.distribution(grid, first, degrees, primes, model),
            sum(lengths),
            bits(last, model),
            "the distribution",
            singly=True,
            small=modular.suits_small_primes(
                bits(last, model), len(system), max(last, degree) + 1, sum(lengths)
            ),
        )
    points, rest = grid.points(), iter(counts)
    return [ring.of_terms(zip(points[:length], rest, strict=False)) for length in lengths]


def by_multiplying(problem: Definition, last: int) -> list[Polynomial]:
    (system, bits, _), ring = counting_of(problem, last), Ring(problem.markers)
    totals: list[Polynomial] = []
    held = 0.0

    def monomial(coefficient: int, marks: int) -> Polynomial:
        return ring.of_terms([(bits_of(marks, ring.names), coefficient)])

    def finished(coefficients: list[Polynomial]) -> None:
        nonlocal held
        n = len(totals)
        totals.append(coefficients[-1])
        size = sum(map(len, coefficients)) * (16 + bits(n, UNIFORM) / 8)
        held += size
        # No later size needs less than this one.
        checks.require_memory(held + size * (last - n), "the distribution")
        advance((n + 1) ** power - n**power)

    power = 6  # the time grows about as this power of the size
    with progress.task("the distribution", (last + 1) ** power) as advance:
        system.solve_in_polynomials(last + 1, monomial, finished)
    return totals
