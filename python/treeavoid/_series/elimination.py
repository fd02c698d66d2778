"""The search for a certificate: resultants, of which only the vanishing factor is kept."""

import itertools
import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from treeavoid._series.certificate import LIGHT, Solution, Step, cost, factors, resultant
from treeavoid._series.systems import Rows
from treeavoid._support import algebra, budget
from treeavoid._support.algebra import Polynomial

SUM = "sum"  # the name of a system from `parts.sum_system`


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


def _drop_solved_part(
    active: dict[int, tuple[int, list[int]]], powers: list[int], parts: list[range]
) -> None:
    """A polynomial in the series of one part alone makes the others of that part needless."""
    held = [u for u in range(parts[-1].stop) if powers[u]]
    for part in (part for part in parts if held == [part.start]):
        for i, (_, others) in list(active.items()):
            if not others[0] and any(others[part.start : part.stop]):
                del active[i]


def _eliminate(
    rows: Rows, markers: Sequence[str], seed: int, cap: int, is_sum: bool
) -> list[Step] | float:
    """Steps that lead to u_0's equation, or else the cost of a step past the cap.

    That cost is infinite if this order of elimination loses an equation. If the system `is_sum` of
    parts, as from `parts.sum_system`, their own series are eliminated last.
    """
    solution = Solution(rows, markers)
    known = list(solution.equations)
    # The polynomials still in play, by their index in `known`: their lengths and their degrees.
    active = {i: (len(p), algebra.degrees(p)) for i, p in enumerate(known)}
    noise = random.Random(seed) if seed else None
    steps: list[Step] = []
    last = sorted(monomial.unknowns[0] for monomial in rows[0]) if is_sum else []
    parts = list(map(range, last, [*last[1:], len(rows)]))
    if len(rows) == 1:
        return steps
    while active:
        left = sum(any(powers[u] for _, powers in active.values()) for u in range(1, len(rows)))
        if left == 0:
            break
        budget.step(f"with {len(rows) - 1 - left} of {len(rows) - 1} unknowns eliminated")
        # A pivot whose derivative vanishes at the solution would lose an equation.
        pivots = _pivots(active, len(rows), noise)
        pivots = [pivot for pivot in pivots if pivot[0] not in last] or pivots
        sound = (p for p in pivots if solution.order(known[p[1]].derivative(p[0]), 32) is not None)
        unknown, pivot = next(sound, pivots[0])
        del active[pivot]
        others = [i for i, (_, powers) in active.items() if powers[unknown]]
        dearest = max((cost(known[pivot], known[i], unknown) for i in others), default=0)
        if dearest > cap:
            return dearest
        for other in filter(active.__contains__, others):
            del active[other]
            whole = resultant(known[pivot], known[other], unknown)
            if whole.is_zero():
                continue
            factor, terms = _vanishing_part(whole, solution)
            steps.append(Step(pivot, other, unknown, str(factor), terms))
            powers = algebra.degrees(factor)
            if not any(powers[1 : len(rows)]):
                return steps
            if is_sum and unknown not in last:
                _drop_solved_part(active, powers, parts)
            active[len(known)] = len(factor), powers
            known.append(factor)
    return math.inf


class Attempt(NamedTuple):
    round: int
    system: str
    steps: list[Step] | None  # None if it gave up


def attempts(
    systems: Mapping[str, Callable[[], Rows]], markers: Sequence[str]
) -> Iterator[Attempt]:
    """Tries to eliminate in one of several systems for the same series, lazily.

    A good order can be thousands of times cheaper than a bad one, so several are tried in turn,
    with a cap on the cost of a step that rises in each round.
    """
    dearest: dict[tuple[int, int], float] = {}  # the cost at which each attempt gave up
    for number, seeds in enumerate(range(2, 40)):
        cap = LIGHT // 10 * 4**number
        for seed, (index, name) in itertools.product(range(seeds), enumerate(systems)):
            is_sum = name == SUM
            has_turn = index == 0 or is_sum or seed <= seeds // 4
            if has_turn and dearest.get((seed, index), 0) <= cap:
                outcome = _eliminate(systems[name](), markers, seed, cap, is_sum)
                if not isinstance(outcome, list):
                    dearest[seed, index] = outcome
                yield Attempt(number, name, outcome if isinstance(outcome, list) else None)
