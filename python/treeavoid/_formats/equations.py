"""Equations and what follows from them, as text, LaTeX and input for computer algebra systems."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from treeavoid._formats import latex
from treeavoid._formats.pari import write_script
from treeavoid._series.wording import product, signed_sum, times_terms
from treeavoid._support import algebra, checks

if TYPE_CHECKING:
    from treeavoid._series.asymptotics import Asymptotics
    from treeavoid._series.equation import Equation
    from treeavoid._series.recurrence import Recurrence
    from treeavoid._series.symbolic import System

_COMMENTS = {"maple": "# {}", "mathematica": "(* {} *)", "sage": "# {}"}
_STATEMENTS = {"maple": "{} := {};", "mathematica": "{} = {};", "sage": "{} = {}"}
_FOR_ALL = ("text", "latex", *_STATEMENTS)
_IN_NOTEBOOKS = 40  # equations of a system
FORMATS = (*_FOR_ALL, "tex", "json", "pari")


def comment(text: str, name: str) -> str:
    """Users' text must neither end the comment, nor make it go on."""
    text = " ".join(text.split())
    if name == "mathematica":  # its comments nest, and it reads escapes such as \[Pi] within them
        text = text.replace("\\", "\\\\").replace("(*", "( *").replace("*)", "* )")
    elif text.endswith("\\"):  # it would join the next line to this one
        text += " #"
    return _COMMENTS[name].format(text)


def formula(expression: Any, name: str) -> str:
    import sympy

    if name == "latex":
        return latex.expression(expression)
    printer = sympy.mathematica_code if name == "mathematica" else str
    return str(printer(expression)).replace("**", "^")


def assignment(target: str, value: str, symbols: Iterable[object], name: str) -> str:
    """Sage is first told the symbols."""
    names = " ".join(sorted(map(str, symbols)))
    return f"var('{names}')\n" * bool(names and name == "sage") + _STATEMENTS[name].format(
        target, value
    )


def _listed(items: Iterable[str], name: str) -> str:
    return ", ".join(items).join("{}" if name == "mathematica" else "[]")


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


def equation_paragraphs(equation: Equation) -> list[str]:
    subject = latex.text(f"{equation.subject} by {equation.by}")
    return [
        f"The series $f$ counts {subject}.",
        latex.paragraph("Equation", equation.format("latex")),
    ]


def write_equation(equation: Equation, name: str) -> str:
    data = equation.to_dict()
    if checks.one_of(name, "the format", FORMATS) == "json":
        return json.dumps(data)
    if name == "tex":
        return latex.document(equation_paragraphs(equation))
    if name == "pari":
        return write_script(equation)
    polynomial, order = (
        _collected(data["polynomial"], equation.variables),
        len(data["initial_terms"]),
    )
    start = signed_sum([_times(c, "x", i) for i, c in enumerate(data["initial_terms"]) if c != "0"])
    rest = f"O({_times('1', 'x', order)})"
    variables = ", ".join(equation.variables)
    return {
        "text": f"{polynomial} = 0, f = {start} + {rest}",
        "latex": latex.formula(f"{polynomial} = 0, \\quad f = {start} + {rest}"),
        "maple": f"eq := {polynomial} = 0;\nstart := {start} + {rest};",
        "mathematica": f"eq = ({polynomial} == 0);\nstart = {start} + O[x]^{order};",
        "sage": f"R.<{variables}> = ZZ[]\nP = {polynomial}\nstart = R({start})  # + {rest}",
    }[name]


def write_recurrence(recurrence: Recurrence, name: str) -> str:
    import sympy

    if checks.one_of(name, "the format", _FOR_ALL) == "text":
        return str(recurrence)
    n, start = sympy.Symbol("n"), recurrence.start
    head, *tail = (
        [int(c) for c in sympy.Poly(p, n).all_coeffs()[::-1]] for p in recurrence.coefficients
    )
    whole, initial = times_terms([head, *tail]), list(map(checks.digits, recurrence.initial_terms))
    if name == "latex":
        return latex.formula(f"{whole} = 0 \\quad (n >= {start})")
    step = times_terms(([-c for c in p] for p in tail), 1)
    if head != [1]:
        divisor = re.sub(r"^\(([^()]*)\)$", r"\1", product(head))
        step = f"({step})/({divisor})"
    if name == "maple":
        return (
            "a := proc(n) option remember;\n"
            "  if not type(n, nonnegint) then 'procname'(n)\n"
            f"  elif n < {start} then {_listed(initial, name)}[n + 1]\n"
            f"  else {step} end if\n"
            f"end proc;\nrec := {whole} = 0;"
        )
    step, whole = (re.sub(r"a\((n-?\d*)\)", r"a[\1]", side) for side in (step, whole))
    if name == "mathematica":
        return (
            " ".join(f"a[{i}] = {term};" for i, term in enumerate(initial))
            + f"\na[n_Integer] /; n >= {start} := a[n] = {step};\nrec = ({whole} == 0);"
        )
    return (
        f"def a(last):\n    a = {_listed(initial, name)}\n"
        f"    for n in map(ZZ, range({start}, last + 1)):\n"
        f"        a.append(ZZ({step}))\n    return a[last]\n"
    )


def growth_words(law: Asymptotics, name: str = "text") -> str:
    """The growth rate, in radicals if its polynomial is quadratic or has two terms."""
    import sympy

    rate, polynomial = law.growth_rate, law.growth_polynomial or ""
    if rate is None or rate.has(sympy.CRootOf):
        if name == "latex":
            return rf"{law.growth_text}, \quad \text{{a root of }} {latex.formula(polynomial)}"
        return f"{law.growth_text}, a root of {polynomial}"
    exact = formula(sympy.together(rate), name)
    about = r" \approx " if name == "latex" else ", about "
    return exact if rate.is_Integer else f"{exact}{about}{law.growth_text}"


def _law_in_latex(law: Asymptotics) -> str:
    if law.finite:
        return r"a(n) = 0 \text{ for all large } n"
    if law.established:
        return latex.formula(str(law))
    return r"\allowbreak\ ".join(rf"\text{{{latex.text(word)}}}" for word in str(law).split())


def _law_as_code(law: Asymptotics, name: str) -> str:
    if law.finite:
        return "0"
    rate = law.to_dict()["growth_rate"]
    if law.growth_rate is not None and law.growth_rate.is_Rational:
        rate = law.growth_rate if law.growth_rate.is_Integer else f"({law.growth_rate})"
    text = f"{law.constant}*{rate}^n*n^({law.exponent})"
    return text.replace("e", "*^") if name == "mathematica" else text


def write_asymptotics(law: Asymptotics, name: str) -> str:
    if checks.one_of(name, "the format", _FOR_ALL) == "text":
        return str(law)
    if name == "latex":
        cases = (
            rf"{_law_in_latex(each)} \quad (n \equiv {r} \bmod {law.period})"
            for r, each in enumerate(law.residues)
        )
        return r";\allowbreak \quad ".join(cases) or _law_in_latex(law)
    remark = comment(f"asymptotics: {law}", name)
    if not law.established:
        return remark
    laws = [_law_as_code(each, name) for each in law.residues or [law]]
    value = _listed(laws, name) if law.residues else laws[0]
    return f"{remark}\n{assignment('law', value, ['n'], name)}"


def _system_row(row: Any) -> str:
    return f"{latex.expression(row.lhs)} = {latex.expression(row.rhs)}"


def write_system(system: System, name: str) -> str:
    if checks.one_of(name, "the format", _FOR_ALL) == "text":
        return "\n".join(
            f"{e.lhs} = {formula(e.rhs, name)}    # {system.labels[e.lhs]}" for e in system
        )
    if name == "latex":
        return latex.document(
            rf"{latex.paragraph('', _system_row(e))} \quad ({latex.text(system.labels[e.lhs])})"
            for e in system
        )
    equals = "=" if name == "maple" else "=="
    listed = _listed((f"{e.lhs} {equals} {formula(e.rhs, name)}" for e in system), name)
    symbols = {symbol for e in system for symbol in e.free_symbols}
    comments = [comment(f"{unknown}: {label}", name) for unknown, label in system.labels.items()]
    return "\n".join([*comments, assignment("eqs", listed, symbols, name)])


def system_for_notebook(system: System) -> str:
    """Within MathJax's text there are no escapes, so a label keeps only its harmless characters."""

    def label(unknown: Any) -> str:
        words = system.labels[unknown].translate(str.maketrans("{}", "[]"))
        return re.sub(r"[\\$%&#<>^~_]", "·", words)

    rows = [rf"{_system_row(e)} \quad \text{{({label(e.lhs)})}}" for e in system[:_IN_NOTEBOOKS]]
    more = len(system) - len(rows)
    return latex.for_notebook(*rows, *[rf"\text{{and {more} more}}"] * bool(more))
