"""What `equation` prints, in each of its formats."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from treeavoid._cli import claims, options
from treeavoid._formats import dialects, latex
from treeavoid._formats.dialects import LATEX, TEXT
from treeavoid._formats.dialects.algebra_systems import AlgebraSystem
from treeavoid._formats.dialects.data import Json
from treeavoid._formats.dialects.typeset import Latex
from treeavoid._support.choices import FormulaFormat

if TYPE_CHECKING:
    from treeavoid import Asymptotics, Equation, Recurrence


class Rival(NamedTuple):
    """The patterns of --versus, and their equation."""

    patterns: str
    equation: Equation
    has_conditions: bool  # if it has none, the patterns alone define its class


def _given_paragraphs(text: str) -> list[str]:
    """A given recurrence in LaTeX, as it was typed and as it was read."""
    reading = claims.as_read(text)
    math = reading.formula
    if reading.start is not None:
        math += rf" \quad (n >= {reading.start})"
    return [
        rf"\textbf{{Given recurrence.}} {latex.text(text)}",
        latex.paragraph("As read", latex.formula(math)) + latex.text(reading.caveat),
    ]


@dataclass
class Findings:
    """An equation, and whatever else the options asked for."""

    equation: Equation
    wants_closed_form: bool
    closed_form: Any = None
    recurrence: Recurrence | None = None
    law: Asymptotics | None = None
    checked: claims.Verdict | None = None
    rival: Rival | None = None

    def _remarks(self, with_reading: bool = True) -> list[str]:
        lines = []
        if self.wants_closed_form and self.closed_form is None:
            lines.append("closed form: none found")
        if self.checked:
            if with_reading:
                lines.append(f"your recurrence, as read: {claims.as_read(self.checked.text)}")
            lines.append(str(self.checked))
        if self.rival:
            which = "the same" if self.rival.equation == self.equation else "another"
            lines.append(f"{self.rival.patterns} has {which} series (proved)")
        return lines

    def _data(self) -> dict[str, Any]:
        data = self.equation.to_dict()
        if self.wants_closed_form:
            data["closed_form"] = claims.closed_form(self.closed_form)
        if self.recurrence:
            data["recurrence"] = claims.recurrence(self.recurrence)
        if self.law:
            data["asymptotics"] = claims.asymptotics(self.law)
        if self.checked:
            data["checked_recurrence"] = self.checked.to_dict()
        if rival := self.rival:
            data["versus"] = {"patterns": rival.patterns, "same": rival.equation == self.equation}
            if rival.has_conditions:
                data["versus"]["equation"] = rival.equation.to_dict()
        return data

    def format(self, name: options.Word) -> str:
        match dialects.named(name):
            case Json():
                return json.dumps(self._data())
            case Latex():
                return latex.document(self._paragraphs())
            case AlgebraSystem() as dialect:
                lines = self._code(dialect, name)
            case _:
                lines = self._sentences()
        return "\n".join([self.equation.format(name), *lines])

    def _sentences(self) -> list[str]:
        lines = []
        if self.closed_form is not None:
            lines.append(f"closed form: f = {TEXT.formula(self.closed_form)}")
        if self.recurrence:
            lines.append(f"recurrence: {self.recurrence}")
            lines.append(f"initial terms: {', '.join(map(str, self.recurrence.initial_terms))}")
        if self.law:
            lines.append(f"asymptotics: {self.law}")
        if self.law and self.law.growth_text:
            lines.append(f"the growth rate is {TEXT.growth(self.law)}")
        return lines + self._remarks()

    def _paragraphs(self) -> list[str]:
        formulas = {}
        if self.closed_form is not None:
            formulas["Closed form"] = f"f = {LATEX.formula(self.closed_form)}"
        if self.recurrence:
            formulas["Recurrence"] = self.recurrence.format("latex")
            terms = enumerate(self.recurrence.initial_terms)
            formulas["Initial terms"] = latex.numbers(f"a({n}) = {term}" for n, term in terms)
        if self.law:
            formulas["Asymptotics"] = self.law.format("latex")
        if self.law and self.law.growth_text:
            formulas["Growth rate"] = LATEX.growth(self.law)
        paragraphs = LATEX.paragraphs(self.equation)
        if self.recurrence or self.law or (self.checked and not self.checked.shift):
            paragraphs.append(r"Its coefficient of $x^n$ is $a(n)$.")
        paragraphs += [latex.paragraph(heading, math) for heading, math in formulas.items() if math]
        if self.checked:
            paragraphs += _given_paragraphs(self.checked.text)
        for line in self._remarks(with_reading=False):
            paragraphs.append(latex.text(f"Note: {line}.".replace("n >= ", "n ≥ ")))
        return paragraphs

    def _code(self, dialect: AlgebraSystem, name: FormulaFormat) -> list[str]:
        lines = []
        if (form := self.closed_form) is not None:
            lines.append(dialect.assignment("gf", dialect.formula(form), form.free_symbols))
        if self.recurrence:
            lines += [
                dialect.comment(f"recurrence: {self.recurrence}"),
                self.recurrence.format(name),
            ]
        if self.law:
            lines.append(dialect.law(self.law))
        if self.law and self.law.growth_text:
            lines.append(dialect.comment(f"the growth rate is {TEXT.growth(self.law)}"))
        return lines + list(map(dialect.comment, self._remarks()))
