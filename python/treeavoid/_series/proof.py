"""From the definition of a class to its proved equation, as plain data."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from treeavoid._counting.counts import counting_of, system_of
from treeavoid._earlier import codes, documents
from treeavoid._model.definitions import Avoiding, Definition, Marked, of_tree_patterns
from treeavoid._model.families import PathFamily
from treeavoid._model.measures import Measure
from treeavoid._model.shape import has_cluster_system, is_unordered
from treeavoid._series import clusters, parametrisation, parts
from treeavoid._series.certificate import Solution, check
from treeavoid._series.elimination import SUM
from treeavoid._series.intersection import intersection_system
from treeavoid._series.parametrisation import Parametrisation
from treeavoid._series.search import Evidence, search
from treeavoid._series.systems import Rows, automaton_system, trimmed
from treeavoid._support import algebra
from treeavoid._support.algebra import Polynomial, Ring
from treeavoid._support.errors import LimitError

SYSTEMS = ("intersection", "automaton", "cluster", SUM, codes.SYSTEM)
_SMALL_DP = 1 << 24  # bytes


def _has_clusters(problem: Definition) -> bool:
    patterns = given.patterns if (given := of_tree_patterns(problem)) else ()
    return len(patterns) == 1 and has_cluster_system(patterns[0])


def rows_of(problem: Definition, system: str, most_bytes: float = math.inf) -> Rows:
    if system == "automaton":
        return trimmed(automaton_system(counting_of(problem).system))
    if system == codes.SYSTEM:
        has_codes = codes.has_codes(problem.family.core)
        if not has_codes or (encoded := codes.encoded(problem.automaton())) is None:
            raise ValueError("this class has no system of codes")
        return trimmed(automaton_system(system_of(encoded)))
    if system == SUM:
        if not (summed := parts.intersections(problem)):
            raise ValueError("this class is no sum of intersections")
        return parts.sum_system(summed, lambda part: next(iter(_own_systems(part).values()))())
    if system == "cluster":
        if not _has_clusters(problem):
            raise ValueError("only one contiguous binary pattern has a cluster system")
        return clusters.cluster_rows(with_patterns(problem).patterns[0], bool(problem.markers))
    return trimmed(intersection_system(with_patterns(problem), most_bytes)[0])


def with_patterns(problem: Definition) -> Avoiding | Marked:
    if (given := of_tree_patterns(problem)) is None:
        raise ValueError(
            "only avoiders and occurrences of tree patterns have an intersection system"
        )
    if any(map(is_unordered, given.patterns)):
        raise ValueError("unordered patterns have no intersection system")
    return given


def _own_systems(problem: Definition) -> dict[str, Callable[[], Rows]]:
    found: dict[str, Callable[[], Rows]] = {}
    if (given := of_tree_patterns(problem)) and not any(map(is_unordered, given.patterns)):
        # The DP of many patterns can be vast where their automaton is small.
        several = len(given.patterns) > 2
        most_bytes = _SMALL_DP + 3000 * problem.automaton().states ** 2 if several else math.inf
        try:
            found["intersection"] = rows_of(problem, "intersection", most_bytes).copy
        except LimitError as error:
            if error._timed_out:
                raise
    return found | {"automaton": partial(rows_of, problem, "automaton")}


def candidates(problem: Definition) -> dict[str, Callable[[], Rows]]:
    """The systems in x that are worth trying, the most promising first."""
    found = _own_systems(problem)
    return found | {SUM: partial(rows_of, problem, SUM)} if parts.intersections(problem) else found


class Proof(NamedTuple):
    polynomial: str  # in f, x and the y's, where x marks size
    terms: int  # so many coefficients single out the root
    system: str  # one of SYSTEMS
    equations: list[str]
    evidence: Evidence


def ring(problem: Definition) -> Ring:
    return Ring(["f", "x", *problem.markers])


def prove(problem: Definition) -> Proof:
    """Searches, and then checks what it found."""
    systems: dict[str, Callable[[], Rows]]
    if _has_clusters(problem) and documents.may_use_clusters(with_patterns(problem).patterns[0]):
        systems = {"cluster": partial(rows_of, problem, "cluster")}
    else:
        systems = candidates(problem)
    # Elimination often swells in the systems of paths.
    guess_first = isinstance(problem.family, PathFamily)
    return _checked(problem, *search(systems, problem.markers, guess_first))


def recheck(problem: Definition, system: str, evidence: Evidence) -> Proof:
    """What the evidence proves about the problem. Raises ValueError if it proves nothing."""
    return _checked(problem, system, rows_of(problem, system), evidence)


def _vanishing(solution: Solution, rows: Rows, evidence: Evidence) -> Polynomial:
    """The irreducible polynomial that it proves for f, in the ring of the solution."""
    if not isinstance(evidence, Parametrisation):
        return check(solution, evidence)
    in_t = algebra.terms(parametrisation.check(rows, evidence))
    others, markers = [0] * (len(rows) - 1), [0] * (len(solution.ring.names) - len(rows) - 1)
    return solution.ring.of_terms(([i, *others, j, *markers], c) for (i, j), c in in_t)


def _checked(problem: Definition, system: str, rows: Rows, evidence: Evidence) -> Proof:
    solution = Solution(rows, problem.markers)
    polynomial = _vanishing(solution, rows, evidence)
    # Two roots in power series differ no later than where ∂P/∂f first does not vanish.
    slope, terms = polynomial.derivative(0), 32
    while (order := solution.order(slope, terms)) is None:
        terms *= 2
    result = _in_f(polynomial, rows, ring(problem))
    if system == "cluster":
        result = clusters.in_x(result, ring(problem))
    return Proof(
        str(algebra.normal(result)), order + 1, system, list(map(str, solution.equations)), evidence
    )


def _in_f(polynomial: Polynomial, rows: Rows, within: Ring) -> Polynomial:
    """Moves the polynomial to a ring without the other unknowns of the system."""
    return within.of_terms((p[:1] + p[len(rows) :], c) for p, c in algebra.terms(polynomial))


def minimal_polynomial(systems: Sequence[Rows]) -> Polynomial:
    """Proved, in f and x, from the easiest of some systems without y's for one series."""
    _, rows, evidence = search(
        {str(i): each.copy for i, each in enumerate(systems)}, [], guess_first=True
    )
    return _in_f(_vanishing(Solution(rows, []), rows, evidence), rows, Ring(["f", "x"]))


def remeasured(polynomial: Polynomial, within: Ring, measure: Measure) -> Polynomial:
    """The minimal polynomial of x^offset * f(x^step) from that of f(x)."""
    terms = [
        ((i, measure.step * j - measure.offset * i, *ys), c)
        for (i, j, *ys), c in algebra.terms(polynomial)
    ]
    return algebra.without_power_of(1, within, terms)
