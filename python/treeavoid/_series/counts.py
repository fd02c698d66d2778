"""Chooses how to count: by convolution, or by a proved recurrence."""

from collections.abc import Callable, Sequence
from typing import Any

from treeavoid import _core
from treeavoid._counting.counts import (
    UNIFORM,
    Counting,
    counting_of,
    exact_coefficients,
    member_counts,
)
from treeavoid._model.definitions import Definition
from treeavoid._support import budget, progress
from treeavoid._support.errors import LimitError
from treeavoid._support.limits import limits

_CONVOLUTION_SUFFICES = 1500  # up to this size it is about as quick as loading the algebra


def counts(trees: Definition, first: int, last: int) -> list[int]:
    """The numbers of members of the sizes `first` to `last`."""
    with progress.task(f"counting to size {last}", None):
        counting = counting_of(trees, last)
        if last > _CONVOLUTION_SUFFICES:
            if (found := by_recurrence(trees, counting, first, last)) is not None:
                return found
            seconds = _convolution_seconds(counting.system, last)
            progress.forecast(f"counting to size {last} without a recurrence", seconds)
        return member_counts(counting, first, last)


def _convolution_seconds(system: _core.System, last: int) -> float:
    """An estimate of the seconds that counting by convolution takes."""
    products = sum(term[4] >= 0 for row in system.rows() for term in row)
    return (4e-12 if _core.uses_vectors() else 1e-11) * max(products, 1) * last**3


def _recurrence(system: _core.System, last: int, find: Callable[[Any], Any], source: Any) -> Any:
    """A recurrence, or None if finding it takes as long as convolving, or it starts too late."""
    seconds = min(_convolution_seconds(system, last), limits.seconds)
    try:
        found = budget.run("the recurrence", seconds, find, source)
    except LimitError:
        return None
    return found if found.start < last else None


def by_recurrence(trees: Definition, counting: Counting, first: int, last: int) -> list[int] | None:
    """The counts from `first` to `last` by a proved recurrence, or None if none is worth it."""
    from treeavoid._series.recurrence import Recurrence, recurrence_of

    if (found := _recurrence(counting.system, last, recurrence_of, trees)) is None:
        return None
    initial = member_counts(counting, 0, found.start)
    return Recurrence._of(found.coefficients, initial)._range(first, last)


def last_coefficient(
    rows: Sequence[Any], n: int, bits: Callable[[int], float], model: _core.Model
) -> int:
    """The coefficient of x^n in the last unknown of a system, whose rows are in the core's form.

    No coefficient is negative, and up to a size each has at most `bits(size)`.
    """
    system = _core.System(rows)

    def convolved(first: int, last: int) -> list[int]:
        sizes = range(first, last + 1)
        return exact_coefficients(system, [len(rows) - 1], sizes, bits(last), model, "the moments")

    if n > _CONVOLUTION_SUFFICES and model == UNIFORM:
        from treeavoid._series.recurrence import Recurrence, recurrence_of_rows

        if (found := _recurrence(system, n, recurrence_of_rows, rows)) is not None:
            return Recurrence._of(found.coefficients, convolved(0, found.start)).term(n)
    return convolved(n, n)[0]
