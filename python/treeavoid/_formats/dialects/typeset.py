"""LaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from treeavoid._formats import latex
from treeavoid._formats.dialects.parts import EquationParts, Origin, RecurrenceParts
from treeavoid._formats.dialects.plain import Dialect

if TYPE_CHECKING:
    from treeavoid._series.asymptotics import Asymptotics
    from treeavoid._series.equation import Equation
    from treeavoid._series.symbolic import System


def _one_law(law: Asymptotics) -> str:
    if law.finite:
        return r"a(n) = 0 \text{ for all large } n"
    if law.established:
        return latex.formula(str(law))
    return r"\allowbreak\ ".join(rf"\text{{{latex.text(word)}}}" for word in str(law).split())


class Latex(Dialect):
    """An equation, a recurrence or a law is for math mode. The others are whole files."""

    def formula(self, expression: Any) -> str:
        return latex.expression(expression)

    def sequence(self, terms: Sequence[str], offset: int, origin: Origin) -> list[str]:
        return [latex.document([latex.paragraph("", latex.numbers(terms))])]

    def triangle(self, rows: Sequence[Sequence[str]], offset: int, origin: Origin) -> list[str]:
        """A table with a column for each place in a row, if the page is wide enough."""
        from treeavoid._formats import tables

        width, step = max(map(len, rows), default=0), origin.fields.get("step", 1)
        numbered = [(offset + step * i, row) for i, row in enumerate(rows)]
        padded = ([n, *row, *[""] * (width - len(row))] for n, row in numbered)
        table = tables.Table("", ["n", *map(str, range(width))], padded)
        if not tables.fits_on_page(table):
            table = tables.Table("", ["n", "Row"], ([n, ", ".join(row)] for n, row in numbered))
        return [table.format("latex")]

    def function(self, function: Any, origin: Origin) -> str:
        return latex.document([latex.paragraph("Generating function", self.formula(function))])

    def equation(self, parts: EquationParts) -> str:
        return latex.formula(rf"{parts.polynomial} = 0, \quad f = {parts.start} + {parts.rest}")

    def paragraphs(self, equation: Equation) -> list[str]:
        """The paragraphs with which a file on the equation begins."""
        subject = latex.text(f"{equation.subject} by {equation.by}")
        return [
            f"The series $f$ counts {subject}.",
            latex.paragraph("Equation", equation.format("latex")),
        ]

    def recurrence(self, parts: RecurrenceParts) -> str:
        return latex.formula(rf"{parts.total} = 0 \quad (n >= {parts.start})")

    def law(self, law: Asymptotics) -> str:
        cases = (
            rf"{_one_law(each)} \quad (n \equiv {r} \bmod {law.period})"
            for r, each in enumerate(law.residues)
        )
        return r";\allowbreak \quad ".join(cases) or _one_law(law)

    def _root_of(self, digits: str, polynomial: str) -> str:
        return rf"{digits}, \quad \text{{a root of }} {latex.formula(polynomial)}"

    def _about(self, exact: str, digits: str) -> str:
        return rf"{exact} \approx {digits}"

    def row(self, equation: Any) -> str:
        """One of a system."""
        return f"{self.formula(equation.lhs)} = {self.formula(equation.rhs)}"

    def system(self, system: System, origin: Origin | None = None) -> str:
        return latex.document(
            rf"{latex.paragraph('', self.row(e))} \quad ({latex.text(system.labels[e.lhs])})"
            for e in system
        )


class LatexFile(Latex):
    def equation(self, parts: EquationParts) -> str:
        return latex.document(self.paragraphs(parts.equation))
