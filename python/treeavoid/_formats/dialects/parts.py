"""Results in the pieces from which every dialect puts them together. A power is written with ^."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from treeavoid._series.equation import Equation
    from treeavoid._series.recurrence import Recurrence


class Origin(NamedTuple):
    """What some numbers are. Only JSON has room for it."""

    kind: str
    fields: Mapping[str, Any]


class EquationParts(NamedTuple):
    equation: Equation
    polynomial: str
    start: str  # of the series
    order: int  # of the first term that is left out

    @property
    def rest(self) -> str:
        return "O(x)" if self.order == 1 else f"O(x^{self.order})"


class RecurrenceParts(NamedTuple):
    recurrence: Recurrence
    total: str  # which is 0 from n = start on
    step: str  # which equals a(n)
    start: int
    initial: Sequence[str]
