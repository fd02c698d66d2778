"""The cluster system of one contiguous binary pattern, in which x stands for w = x f.

docs/proofs.md derives it. Stored certificates depend on its rows and their order.
"""

from treeavoid import _core
from treeavoid._model.shape import Shape
from treeavoid._series.systems import Monomial, Rows, row_of, trimmed
from treeavoid._support import algebra
from treeavoid._support.algebra import Polynomial, Ring


def _times_u(unknowns: tuple[int, ...], marking: bool) -> list[tuple[Monomial, int]]:
    """The terms of w u times the unknowns, where u is y - 1, or -1 for avoiders."""
    terms = [(Monomial(1, 0, unknowns), -1)]
    if marking:
        terms.append((Monomial(1, 1, unknowns), 1))
    return terms


def cluster_rows(pattern: Shape, marking: bool) -> Rows:
    """The rows of the system, in which u_0 is f as a series in w, by f = 1 + w f + w u f C."""
    given = _core.cluster_system(pattern).rows()
    clusters = [row for row in given if len(row) == 2]

    def factors(place: int) -> tuple[int, ...]:
        if place < len(clusters):
            return () if place < 0 else (place + 1,)
        [(*_, a, b)] = given[place]
        return a + 1, b + 1

    free = [(Monomial(0, 0, ()), 1), (Monomial(1, 0, (0,)), 1)]
    rows = [row_of([*free, *_times_u((0, *factors(given[-1][0][3])), marking)])]
    for plain, marked in clusters:
        plain_term = Monomial(1, 0, factors(plain[3])), 1
        rows.append(row_of([plain_term, *_times_u(factors(marked[3]), marking)]))
    return trimmed(rows)


def in_x(polynomial: Polynomial, ring: Ring) -> Polynomial:
    """The minimal polynomial of f in x, from that in w."""
    terms = [((i + j, j, *ys), c) for (i, j, *ys), c in algebra.terms(polynomial)]
    return algebra.without_power_of(0, ring, terms)
