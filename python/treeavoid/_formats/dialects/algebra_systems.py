"""Input for Maple, Mathematica and Sage."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from treeavoid._formats.dialects.parts import EquationParts, Origin, RecurrenceParts
from treeavoid._formats.dialects.plain import Dialect

if TYPE_CHECKING:
    from treeavoid._series.asymptotics import Asymptotics
    from treeavoid._series.symbolic import System


def _with_brackets(side: str) -> str:
    """One side of a recurrence, with a[n-1] in place of a(n-1)."""
    return re.sub(r"a\((n-?\d*)\)", r"a[\1]", side)


class AlgebraSystem(Dialect):
    _statement: str  # with places for a name and its value
    _equals = "=="
    _brackets = "[]"

    def comment(self, text: str) -> str:
        """Users' text must neither end the comment, nor make it go on."""
        text = " ".join(text.split())
        if text.endswith("\\"):  # a final backslash would join the next line to this one
            text += " #"
        return f"# {text}"

    def assignment(self, target: str, value: str, symbols: Iterable[object] = ()) -> str:
        """The value has these symbols."""
        return self._statement.format(target, value)

    def _listed(self, items: Iterable[str]) -> str:
        return ", ".join(items).join(self._brackets)

    def sequence(self, terms: Sequence[str], offset: int, origin: Origin) -> list[str]:
        return [self.assignment("a", self._listed(terms))]

    def triangle(self, rows: Sequence[Sequence[str]], offset: int, origin: Origin) -> list[str]:
        return self.sequence(list(map(self._listed, rows)), offset, origin)

    def _law_formula(self, law: Asymptotics) -> str:
        if law.finite:
            return "0"
        rate = law.to_dict()["growth_rate"]
        if law.growth_rate is not None and law.growth_rate.is_Rational:
            rate = law.growth_rate if law.growth_rate.is_Integer else f"({law.growth_rate})"
        return f"{law.constant}*{rate}^n*n^({law.exponent})"

    def law(self, law: Asymptotics) -> str:
        remark = self.comment(f"asymptotics: {law}")
        if not law.established:
            return remark
        laws = list(map(self._law_formula, law.residues or [law]))
        value = self._listed(laws) if law.residues else laws[0]
        return f"{remark}\n{self.assignment('law', value, ['n'])}"

    def system(self, system: System, origin: Origin | None = None) -> str:
        listed = self._listed(f"{e.lhs} {self._equals} {self.formula(e.rhs)}" for e in system)
        symbols = {symbol for e in system for symbol in e.free_symbols}
        comments = [self.comment(f"{unknown}: {label}") for unknown, label in system.labels.items()]
        return "\n".join([*comments, self.assignment("eqs", listed, symbols)])


class Maple(AlgebraSystem):
    _statement, _equals = "{} := {};", "="

    def equation(self, parts: EquationParts) -> str:
        return f"eq := {parts.polynomial} = 0;\nstart := {parts.start} + {parts.rest};"

    def recurrence(self, parts: RecurrenceParts) -> str:
        return (
            "a := proc(n) option remember;\n"
            "  if not type(n, nonnegint) then 'procname'(n)\n"
            f"  elif n < {parts.start} then {self._listed(parts.initial)}[n + 1]\n"
            f"  else {parts.step} end if\n"
            f"end proc;\nrec := {parts.total} = 0;"
        )


class Mathematica(AlgebraSystem):
    _statement, _brackets = "{} = {};", "{}"

    def comment(self, text: str) -> str:
        r"""Its comments nest, and it reads escapes such as \[Pi] within them."""
        text = " ".join(text.split()).replace("\\", "\\\\")
        return f"(* {text.replace('(*', '( *').replace('*)', '* )')} *)"

    def formula(self, expression: Any) -> str:
        import sympy

        return super().formula(sympy.mathematica_code(expression))

    def equation(self, parts: EquationParts) -> str:
        return f"eq = ({parts.polynomial} == 0);\nstart = {parts.start} + O[x]^{parts.order};"

    def recurrence(self, parts: RecurrenceParts) -> str:
        return (
            " ".join(f"a[{i}] = {term};" for i, term in enumerate(parts.initial))
            + f"\na[n_Integer] /; n >= {parts.start} := a[n] = {_with_brackets(parts.step)};"
            + f"\nrec = ({_with_brackets(parts.total)} == 0);"
        )

    def _law_formula(self, law: Asymptotics) -> str:
        return super()._law_formula(law).replace("e", "*^")


class Sage(AlgebraSystem):
    _statement = "{} = {}"

    def assignment(self, target: str, value: str, symbols: Iterable[object] = ()) -> str:
        """An assignment, after a line that declares its symbols."""
        names = " ".join(sorted(map(str, symbols)))
        declaration = f"var('{names}')\n" if names else ""
        return declaration + super().assignment(target, value)

    def function(self, function: Any, origin: Origin) -> str:
        return self.assignment("gf", self.formula(function), function.free_symbols)

    def equation(self, parts: EquationParts) -> str:
        return (
            f"R.<{', '.join(parts.equation.variables)}> = ZZ[]\nP = {parts.polynomial}\n"
            f"start = R({parts.start})  # + {parts.rest}"
        )

    def recurrence(self, parts: RecurrenceParts) -> str:
        return (
            f"def a(last):\n    a = {self._listed(parts.initial)}\n"
            f"    for n in map(ZZ, range({parts.start}, last + 1)):\n"
            f"        a.append(ZZ({_with_brackets(parts.step)}))\n    return a[last]\n"
        )
