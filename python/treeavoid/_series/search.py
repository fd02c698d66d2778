"""The search for a certificate, in which elimination and guessing take turns.

Their turns go by fixed measures of work, not by time, so a class always gets the same certificate.
"""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from treeavoid._series import elimination
from treeavoid._series.certificate import Step
from treeavoid._series.guessing import Extent, Guesser
from treeavoid._series.parametrisation import Parametrisation
from treeavoid._series.systems import Rows
from treeavoid._support.errors import LimitError

Evidence: TypeAlias = list[Step] | Parametrisation

# Earlier releases read only certificates by elimination. So that has the first attempt unless there
# are many unknowns. With few, or with a sum of parts, it has some rounds before the first guess.
# The numbers were tuned on random Dyck factors of 20 steps and pairs of patterns on 8 vertices.
_FEW_UNKNOWNS, _MANY_UNKNOWNS = 16, 40
_EARLY_ROUNDS = 2
# The equations of cluster systems have high degrees, at which a guess costs more than elimination.
_ROUNDS_FOR_CLUSTERS = 7

_FIRST_TERMS, _MOST_TERMS = 160, 60_000  # of any guess
_TERMS_BEFORE_ELIMINATING = 600  # where guessing has the first attempt
_TERMS_IN_FIRST_TURN = 5000  # after elimination; each further turn has twice as many


class Found(NamedTuple):
    system: str
    rows: Rows
    evidence: Evidence


def _extents() -> Iterator[Extent]:
    """The extents to try, by rising cost, which is about the degree times the terms squared."""
    terms = _FIRST_TERMS
    while terms < _MOST_TERMS:
        degree = 8
        yield Extent(degree, terms)
        while 8 * degree**2 < terms:  # the degree in x is seldom far below that in f
            degree *= 2
            yield Extent(degree, terms)
        terms = terms * 8 // 5


def _rounds_before_guessing(names: Container[str], rows: Rows) -> int:
    if "cluster" in names:
        return _ROUNDS_FOR_CLUSTERS
    return _EARLY_ROUNDS if len(rows) <= _FEW_UNKNOWNS or elimination.SUM in names else 0


def search(
    systems: Mapping[str, Callable[[], Rows]], markers: Sequence[str], guess_first: bool = False
) -> Found:
    """A certificate for one of several systems for the same series. Only the first is guessed."""
    systems = {name: cache(build) for name, build in systems.items()}
    first = next(iter(systems))
    rows = systems[first]()
    guesser, extents = cache(lambda: Guesser(rows)), iter(() if markers else _extents())

    def guessed(terms: int) -> Found | None:
        """Tries the next extents, until one succeeds or has so many terms."""
        for extent in extents:
            if (values := guesser().guess(extent)) is not None:
                return Found(first, rows, values)
            if extent.terms >= terms:
                break
        return None

    next_turn = _rounds_before_guessing(systems, rows)
    guess_first = next_turn == 0 and (guess_first or len(rows) > _MANY_UNKNOWNS)
    if guess_first and (found := guessed(_TERMS_BEFORE_ELIMINATING)):
        return found
    terms = _TERMS_IN_FIRST_TURN
    for attempt in elimination.attempts(systems, markers):
        if attempt.steps is not None:
            return Found(attempt.system, systems[attempt.system](), attempt.steps)
        if attempt.round >= next_turn:
            if found := guessed(terms):
                return found
            next_turn, terms = attempt.round + 2, 2 * terms
    raise LimitError("no order of elimination that was tried, and no guess, leads to an equation")
