"""The search for a certificate: resultants, of which only the vanishing factor is kept."""

import math
import random
from collections.abc import Callable, Sequence

from treeavoid._errors import LimitError
from treeavoid._series import algebra, budget
from treeavoid._series.algebra import Polynomial
from treeavoid._series.certificate import Solution, Step, factors, resultant
from treeavoid._series.systems import Rows


def _vanishing_part(polynomial: Polynomial, solution: Solution) -> tuple[Polynomial, int]:
    """The product of the factors that may vanish, and the terms that show the rest does not."""
    found = sorted(factors(polynomial), key=lambda pair: -len(pair[0]))
    terms, order = 32, 0
    while len(found) > 1:
        unsure: list[tuple[Polynomial, int]] = []
        while found:
            factor, power = found.pop()
            # Some factor vanishes, so the last one needs no test if all others passed theirs.
            seen = solution.order(factor, terms) if found or unsure else None
            if seen is None:
                unsure.insert(0, (factor, power))
            else:
                order += seen * power
        found = unsure
        # Two factors can both vanish, but not two in f alone.
        if terms >= 256 and any(any(f.degrees()[1 : solution.unknowns]) for f, _ in found):
            break
        terms *= 2
    return math.prod(factor for factor, _ in found), order + 1


def _pivots(
    active: dict[int, tuple[int, list[int]]], unknowns: int, noise: random.Random | None
) -> list[tuple[int, int]]:
    """Unknowns, each with a polynomial to eliminate it by; the least growth first."""
    choices = []
    for unknown in range(1, unknowns):
        holders = [
            (i, size, powers[unknown]) for i, (size, powers) in active.items() if powers[unknown]
        ]
        for pivot, size, degree in holders:
            growth = sum(s**degree * size**d - s for i, s, d in holders if i != pivot) - size
            choices.append(
                (degree, growth * (noise.randint(1, 30) if noise else 1), unknown, pivot)
            )
    return [(unknown, pivot) for _, _, unknown, pivot in sorted(choices)]


def _eliminate(rows: Rows, markers: Sequence[str], seed: int) -> list[Step] | None:
    """Steps that lead to u_0's equation, or None if this order of elimination loses it."""
    solution = Solution(rows, markers)
    known = list(solution.equations)
    active = {i: (len(p), algebra.degrees(p)) for i, p in enumerate(known)}
    noise = random.Random(seed) if seed else None
    steps: list[Step] = []
    if len(rows) == 1:
        return steps
    while active:
        left = sum(any(powers[u] for _, powers in active.values()) for u in range(1, len(rows)))
        if left == 0:
            break
        budget.step(f"with {len(rows) - 1 - left} of {len(rows) - 1} unknowns eliminated")
        # A pivot whose derivative vanishes at the solution would lose an equation.
        pivots = _pivots(active, len(rows), noise)
        sound = (p for p in pivots if solution.order(known[p[1]].derivative(p[0]), 32) is not None)
        unknown, pivot = next(sound, pivots[0])
        del active[pivot]
        for other in [i for i, (_, powers) in active.items() if powers[unknown]]:
            del active[other]
            whole = resultant(known[pivot], known[other], unknown)
            if whole.is_zero():
                continue
            factor, terms = _vanishing_part(whole, solution)
            steps.append(Step(pivot, other, unknown, str(factor), terms))
            powers = algebra.degrees(factor)
            if not any(powers[1 : len(rows)]):
                return steps
            active[len(known)] = len(factor), powers
            known.append(factor)
    return None


def eliminate(
    systems: Sequence[Callable[[], Rows]], markers: Sequence[str]
) -> tuple[int, Rows, list[Step]]:
    """The index of one of several systems for the same series, its rows, and steps for it."""
    for seed in range(8):
        for index, build in enumerate(systems):
            rows = build()
            if (steps := _eliminate(rows, markers, seed)) is not None:
                return index, rows, steps
    raise LimitError("no order of elimination that was tried leads to an equation")
