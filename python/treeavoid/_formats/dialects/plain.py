"""Plain text, which the other dialects follow where they have no way of their own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from treeavoid._formats.dialects.parts import EquationParts, Origin, RecurrenceParts

if TYPE_CHECKING:
    from treeavoid._series.asymptotics import Asymptotics
    from treeavoid._series.symbolic import System


class Dialect:
    def formula(self, expression: Any) -> str:
        """The text of a sympy expression."""
        return str(expression).replace("**", "^")

    def sequence(self, terms: Sequence[str], offset: int, origin: Origin) -> list[str]:
        """The lines for a(offset), a(offset + 1), ..."""
        return [", ".join(terms)]

    def triangle(self, rows: Sequence[Sequence[str]], offset: int, origin: Origin) -> list[str]:
        """The lines for the rows from number `offset` on."""
        return [", ".join(row) for row in rows]

    def function(self, function: Any, origin: Origin) -> str:
        """A generating function, as a sympy expression."""
        return self.formula(function)

    def equation(self, parts: EquationParts) -> str:
        return f"{parts.polynomial} = 0, f = {parts.start} + {parts.rest}"

    def recurrence(self, parts: RecurrenceParts) -> str:
        return str(parts.recurrence)

    def law(self, law: Asymptotics) -> str:
        return str(law)

    def growth(self, law: Asymptotics) -> str:
        """The growth rate, in radicals if its polynomial is quadratic or has two terms."""
        import sympy

        rate, digits = law.growth_rate, law.growth_text or ""
        if rate is None or rate.has(sympy.CRootOf):
            return self._root_of(digits, law.growth_polynomial or "")
        exact = self.formula(sympy.together(rate))
        return exact if rate.is_Integer else self._about(exact, digits)

    def _root_of(self, digits: str, polynomial: str) -> str:
        return f"{digits}, a root of {polynomial}"

    def _about(self, exact: str, digits: str) -> str:
        return f"{exact}, about {digits}"

    def system(self, system: System, origin: Origin | None = None) -> str:
        return "\n".join(
            f"{e.lhs} = {self.formula(e.rhs)}    # {system.labels[e.lhs]}" for e in system
        )
