"""Takes equations and recurrences apart for a dialect, and shows formulas in notebooks."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from treeavoid._formats import dialects, latex
from treeavoid._formats.dialects.parts import EquationParts, RecurrenceParts
from treeavoid._series.wording import product, signed_sum, times_terms
from treeavoid._support import algebra, checks

if TYPE_CHECKING:
    from treeavoid._series.asymptotics import Asymptotics
    from treeavoid._series.equation import Equation
    from treeavoid._series.recurrence import Recurrence
    from treeavoid._series.symbolic import System

_IN_NOTEBOOKS = 40  # equations of a system


def _times(coefficient: str, symbol: str, power: int) -> str:
    if power == 0:
        return coefficient
    monomial = symbol if power == 1 else f"{symbol}^{power}"
    if coefficient in ("1", "-1"):
        return coefficient[:-1] + monomial
    return f"({coefficient})*{monomial}" if " " in coefficient else f"{coefficient}*{monomial}"


def _collected(polynomial: str, variables: Sequence[str]) -> str:
    """The polynomial by falling powers of f."""
    ring = algebra.Ring(variables)
    groups = groupby(algebra.terms(ring.read(polynomial)), lambda term: term[0][0])
    return signed_sum(
        [
            _times(str(ring.of_terms(((0, *p[1:]), c) for p, c in group)), "f", i)
            for i, group in groups
        ]
    )


def write_equation(equation: Equation, name: str) -> str:
    dialect, data = dialects.named(name, dialects.FOR_EQUATIONS), equation.to_dict()
    polynomial, terms = _collected(data["polynomial"], equation.variables), data["initial_terms"]
    start = signed_sum([_times(c, "x", i) for i, c in enumerate(terms) if c != "0"])
    return dialect.equation(EquationParts(equation, polynomial, start, len(terms)))


def write_recurrence(recurrence: Recurrence, name: str, coefficients: list[list[int]]) -> str:
    dialect, (head, *tail) = dialects.named(name, dialects.FOR_FORMULAS), coefficients
    step = times_terms(([-c for c in p] for p in tail), 1)
    if head != [1]:
        divisor = re.sub(r"^\(([^()]*)\)$", r"\1", product(head))
        step = f"({step})/({divisor})"
    total, initial = times_terms([head, *tail]), list(map(checks.digits, recurrence.initial_terms))
    return dialect.recurrence(RecurrenceParts(recurrence, total, step, recurrence.start, initial))


def write_asymptotics(law: Asymptotics, name: str) -> str:
    return dialects.named(name, dialects.FOR_FORMULAS).law(law)


def write_system(system: System, name: str) -> str:
    return dialects.named(name, dialects.FOR_FORMULAS).system(system)


def formula_for_notebook(item: Equation | Recurrence | Asymptotics) -> str:
    return latex.for_notebook(item.format("latex"))


def system_for_notebook(system: System) -> str:
    """Within MathJax's text there are no escapes, so a label keeps only its harmless characters."""

    def label(unknown: Any) -> str:
        words = system.labels[unknown].translate(str.maketrans("{}", "[]"))
        return re.sub(r"[\\$%&#<>^~_]", "·", words)

    rows = [
        rf"{dialects.LATEX.row(e)} \quad \text{{({label(e.lhs)})}}" for e in system[:_IN_NOTEBOOKS]
    ]
    if more := len(system) - len(rows):
        rows.append(rf"\text{{and {more} more}}")
    return latex.for_notebook(*rows)
