"""Proved algebraic equations."""

from __future__ import annotations

import copy
import operator
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from treeavoid._earlier import documents
from treeavoid._model.definitions import Definition, from_data
from treeavoid._model.families import family_in
from treeavoid._series import proof
from treeavoid._series.asymptotics import Asymptotics, find_asymptotics
from treeavoid._series.certificate import PRIME, Step
from treeavoid._series.counts import counts
from treeavoid._series.distributions import enumerators
from treeavoid._series.elimination import SUM
from treeavoid._series.parametrisation import Parametrisation
from treeavoid._series.recurrence import Recurrence, find_recurrence
from treeavoid._series.recurrence_proofs import first_n, least_recurrence, shifted
from treeavoid._series.recurrence_text import read_recurrence
from treeavoid._series.search import Evidence
from treeavoid._support import algebra, budget, checks, display, pickling, stored
from treeavoid._support.choices import By, EquationFormat
from treeavoid._support.guesses import with_hints

if TYPE_CHECKING:
    import sympy

_FORMAT = "treeavoid.equation"
_LARGEST_SHIFT = 200
_FORM = {
    "arity": stored.Nullable(int),
    "by": str,
    "polynomial": str,
    "initial_terms": list,
    "certificate": {
        "system": str,
        "equations": [str],
        "steps": [{"first": int, "second": int, "unknown": int, "factor": str, "terms": int}],
        "polynomial": str,
        "terms": int,
    },
}
_PARAMETRISATION_FORM = {
    "polynomial": str,
    "equation": str,
    "start": str,
    "denominator": str,
    "numerators": [str],
}


def _evidence_in(certificate: Mapping[str, Any]) -> Evidence:
    """Reads the steps or the parametrisation of a stored certificate."""
    if "parametrisation" in certificate:
        stored.require_form(certificate, {"parametrisation": _PARAMETRISATION_FORM}, "the equation")
        if certificate["steps"]:
            raise ValueError("a certificate has steps or a parametrisation, not both")
        given = copy.deepcopy(certificate["parametrisation"])
        return Parametrisation(*(given[field] for field in Parametrisation._fields))
    steps = [Step(*(step[field] for field in Step._fields)) for step in certificate["steps"]]
    for step in steps:
        checks.whole(step.terms, "the terms of a step", 1)
    return steps


def _is_root(polynomial: algebra.Polynomial, coefficients: list[Any]) -> bool:
    """Whether the series with these coefficients seems to be a root of the polynomial.

    The test goes as far as the coefficients do, modulo a prime, and with 2, 3, ... for the y's.
    """
    # The y's are the variables from number 2 on, and each takes its number as its value.
    ys = list(range(2, len(algebra.degrees(polynomial))))
    values = [int(c(*ys) if ys else c) % PRIME for c in coefficients]
    fixed = polynomial.subs({i: i for i in ys}) if ys else polynomial
    table: dict[int, dict[int, int]] = defaultdict(dict)  # by the power of f, and then of x
    for (i, j, *_), c in algebra.terms(fixed):
        table[i][j] = c
    series, total = algebra.modular(values, PRIME), algebra.modular([], PRIME)
    for i in reversed(range(max(table, default=0) + 1)):  # Horner's rule in f
        length = min(len(values), max(table[i], default=0) + 1)
        row = [table[i].get(j, 0) for j in range(length)]
        total = total.mul_low(series, len(values)) + algebra.modular(row, PRIME)
    return bool(total.is_zero())


@with_hints
class Equation:
    """The proved algebraic equation of a generating function f(x).

    It holds the minimal polynomial of f, the initial terms that tell f from the other roots, and a
    certificate that proves both. It comes from `TreeClass.equation` or `Occurrences.equation`. An
    equation of occurrences has further variables, the y's, which mark the copies of the patterns.

    Two equations are equal if their polynomials and initial terms agree. For verified equations,
    that proves that the two series are the same.

    >>> eq = Av("123,11").equation()
    >>> eq.verify(), eq.series(6)
    (True, [1, 1, 2, 4, 9, 21, 51])
    >>> eq.asymptotics().growth_rate
    3
    """

    __module__ = "treeavoid"

    _problem: Definition
    _by: By
    _proof: proof.Proof
    _polynomial: algebra.Polynomial  # x marks `by`
    _initial: list[str]

    def __init__(self) -> None:
        raise TypeError("an Equation comes from TreeClass.equation or Occurrences.equation")

    @classmethod
    def _find(cls, problem: Definition, by: By, seconds: float | None) -> Equation:
        """Searches for the equation of a class or of occurrences, and proves it."""
        problem.family.measure(by)
        return cls._of(problem, by, budget.run("the equation", seconds, proof.prove, problem))

    @classmethod
    def _of(cls, problem: Definition, by: By, found: proof.Proof) -> Equation:
        self = object.__new__(cls)
        self._problem, self._by, self._proof = problem, by, found
        ring, scale = proof.ring(problem), problem.family.measure(by)
        self._polynomial = proof.remeasured(ring.read(found.polynomial), ring, scale)
        self._initial = list(map(str, self._coefficients(scale.of(found.terms - 1))))
        return self

    @property
    def by(self) -> By:
        """The measure that the exponent of x stands for, such as "size" or "leaves"."""
        return self._by

    @property
    def subject(self) -> str:
        """The text of the class or the occurrences that f counts, such as "Av(123,11)"."""
        return self._problem.text()

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the polynomial's variables: f, x and any y's."""
        return proof.ring(self._problem).names

    @property
    def degree(self) -> int:
        """The degree of the polynomial in f."""
        return algebra.degrees(self._polynomial)[0]

    @property
    def polynomial(self) -> sympy.Expr:
        """The minimal polynomial of f, as a SymPy expression in x, f and any y's.

        It is irreducible, its coefficients have no common factor, and it is zero at the series.
        """
        return self._symbolic

    @cached_property
    def _symbolic(self) -> sympy.Expr:
        from treeavoid._series.symbolic import expression

        return expression(self._polynomial)

    @property
    def initial_terms(self) -> list[Any]:
        """The first coefficients of f, from x^0 on, which tell it from the other roots."""
        return self.series(len(self._initial) - 1)

    def measured(self, by: By) -> Equation:
        """Rewrites the equation for another measure of the trees.

        The certificate stays the same. It only substitutes in the polynomial and counts the initial
        terms again, so it is quick.

        Args:
            by: What the exponent of x is to stand for: "size" (or "vertices"), "leaves" or "nodes".

        Returns:
            The equation of the same class in that measure.

        Raises:
            ValueError: If `by` is no measure of the class. Terms and paths have only "size".

        >>> print(Av("123,11").equation().measured("leaves"))
        x*f^2 + (x - 1)*f + x = 0, f = x + O(x^2)
        """
        return self if by == self._by else self._of(self._problem, by, self._proof)

    def series(self, n: int) -> list[Any]:
        """Computes the first coefficients of the generating function.

        They are counted from the class, so this takes as long as counting does. They are then
        tested against the polynomial, modulo a prime, and against the initial terms.

        Args:
            n: The highest power of x that is wanted.

        Returns:
            The coefficients of x^0 to x^n. They are integers, or for an equation of occurrences
            SymPy polynomials in the y's.

        Raises:
            ValueError: If `n` is negative, or the counts do not fit the equation, as can happen
                with stored data that was changed.
            LimitError: If counting so far would pass one of the `limits`.

        >>> Av("123,11").equation().series(6)
        [1, 1, 2, 4, 9, 21, 51]
        """
        coefficients = self._coefficients(checks.whole(n, "n"))
        starts_alike = all(str(a) == b for a, b in zip(coefficients, self._initial, strict=False))
        if not (starts_alike and _is_root(self._polynomial, coefficients)):
            raise ValueError(f"the equation does not fit the counts of {self.subject}")
        if not self._problem.markers:
            return coefficients
        from treeavoid._series.symbolic import expression

        return list(map(expression, coefficients))

    def _coefficients(self, n: int) -> list[Any]:
        """The coefficients of x^0 to x^n, counted from the class. They are not tested."""
        problem, scale = self._problem, self._problem.family.measure(self._by)
        last = max(scale.largest_size(n), 0)
        if problem.markers:
            values = enumerators(problem, 0, last)
        else:
            values = counts(problem, 0, checks.tree_size(last))
        zero = values[0] * 0  # an integer or a polynomial, as the values are
        coefficients = [zero] * (n + 2)  # size 0 may stand at x^1, even if n is 0
        coefficients[scale.offset : scale.of(last) + 1 : scale.step] = values
        return coefficients[: n + 1]

    def verify(self, *, seconds: float | None = None) -> bool:
        """Checks that the certificate proves this polynomial and these initial terms.

        It sets the system of equations up again from the definition of the class, and follows the
        certificate. It does not search, so it is quicker than finding the equation.

        Args:
            seconds: The time that the check may take. By default it is `limits.seconds`.

        Returns:
            True if the equation is proved. If it is not, `fault` gives the reason.

        Raises:
            LimitError: If the check runs out of time or memory.

        >>> Av("123,11").equation().verify()
        True
        """
        return self.fault(seconds=seconds) is None

    def fault(self, *, seconds: float | None = None) -> str | None:
        """Checks the certificate, as `verify` does, and says what is wrong with it.

        Args:
            seconds: The time that the check may take. By default it is `limits.seconds`.

        Returns:
            The reason why the equation is not proved, or None if it is proved.

        Raises:
            LimitError: If the check runs out of time or memory.

        >>> data = Av("123,11").equation().to_dict()
        >>> Equation.from_dict(data | {"polynomial": "f - 1"}).fault()
        'the certificate proves another polynomial'
        """
        claimed, seconds = self._proof, budget.allowed(seconds)
        try:
            found = budget.run(
                "the check", seconds, proof.recheck, self._problem, claimed.system, claimed.evidence
            )
        except ValueError as error:
            return str(error)
        proved = self._of(self._problem, self._by, found)
        if found.equations != claimed.equations:
            return "the system is not that of the class"
        if found != claimed or proved._polynomial != self._polynomial:
            return "the certificate proves another polynomial"
        return None if proved._initial == self._initial else "the initial terms are wrong"

    def closed_form(self, *, seconds: float | None = None) -> sympy.Expr | None:
        """Solves the equation for f in radicals.

        Degrees 1 and 2 take a moment, and degrees 3 and 4 some seconds. For those two the formula
        is an exact root, but that it is the right root is checked only numerically.

        Args:
            seconds: The time that solving may take. By default it is `limits.seconds`.

        Returns:
            A SymPy expression that equals f for small positive x. It is None if the degree is above
            4, or above 2 for an equation with y's, or if no formula passes the numerical check.

        Raises:
            LimitError: If it runs out of time or memory.

        >>> Av("132,11").equation().closed_form()
        (x - 1)/(2*x - 1)
        """
        from treeavoid._series.closed_form import SAMPLE_TERMS, closed_form

        if self.degree > (2 if self._problem.markers else 4):
            return None
        series = self.series(len(self._initial) + SAMPLE_TERMS) if self.degree > 2 else []
        given = self.variables, str(self._polynomial), self.initial_terms, series
        return budget.run("the closed form", seconds, closed_form, *given)

    def recurrence(self, *, least: bool = False, seconds: float | None = None) -> Recurrence:
        """Derives a proved linear recurrence for the coefficients of f.

        The recurrence's own coefficients are polynomials in n. The time grows quickly with the
        degree of the equation.

        Args:
            least: Whether to guess recurrences of lower order too, and take the lowest one that can
                be proved. It is not proved that no still lower order exists.
            seconds: The time that the derivation may take, and with `least` the guessing as much
                again. By default it is `limits.seconds`.

        Returns:
            The recurrence, with its initial terms.

        Raises:
            ValueError: If the equation has y's.
            LimitError: If it runs out of time or memory.

        >>> eq = Av("12345,0110").equation()
        >>> eq.recurrence().order, eq.recurrence(least=True).order
        (6, 4)
        """
        problem, polynomial = self._class_without_ys("a recurrence"), self._proof.polynomial
        found = budget.run("the recurrence", seconds, find_recurrence, polynomial)
        if least:
            given = polynomial, found, counts(problem, 0, found.start)
            found = budget.run("the least recurrence", seconds, least_recurrence, *given)
        return Recurrence._measured(found, problem.family.measure(self._by), self._coefficients)

    def holds_from(
        self, recurrence: str, *, shift: int = 0, seconds: float | None = None
    ) -> int | None:
        """Proves or refutes a given recurrence for the coefficients of f.

        The time grows with the degree of the equation, and with that of the recurrence in n.

        Args:
            recurrence: A formula as the OEIS writes it. It must be linear in a, with rational
                functions of n as its coefficients. A heading, a range and an author's signature may
                stand around it. The range does not change the result.
            shift: An offset from -200 to 200. With it, a(n) is the coefficient of `x^(n + shift)`.
                For negative n, a(n) is always 0.
            seconds: The time that the proof may take. By default it is `limits.seconds`.

        Returns:
            The least n ≥ 0 from which on the recurrence holds, or None if it fails for infinitely
            many n. So a text that ends in "for n >= k" is true exactly if the result is a number of
            at most k.

        Raises:
            NotationError: If the text holds anything else, or can be read in two ways.
            ValueError: If the equation has y's, or the shift is out of range.
            LimitError: If it runs out of time or memory.

        >>> eq = Av("123,11").equation()
        >>> eq.holds_from("(n+2)*a(n) - (2*n+1)*a(n-1) - 3*(n-1)*a(n-2) = 0")
        1
        >>> eq.holds_from("Conjecture: -(n+2)*a(n) + (2*n+1)*a(n-1) = -3*(n-1)*a(n-2) for n > 5.")
        1
        >>> print(eq.holds_from("a(n) = 2*a(n-1) + a(n-3)"))
        None
        """
        self._class_without_ys("a recurrence")
        claim, shift = read_recurrence(recurrence), operator.index(shift)
        if abs(shift) > _LARGEST_SHIFT:
            raise ValueError(f"the shift must be from -{_LARGEST_SHIFT} to {_LARGEST_SHIFT}")
        head = self.series(shift - 1) if shift > 0 else []
        polynomial = str(shifted(self._polynomial, shift, head))
        return budget.run("the check of the recurrence", seconds, first_n, polynomial, claim)

    def asymptotics(self, *, seconds: float | None = None) -> Asymptotics:
        """Finds how the coefficients of f grow.

        It solves the class's system of equations in ball arithmetic, which takes about s³ steps for
        an automaton with s states.

        Args:
            seconds: The time that it may take. By default it is `limits.seconds`.

        Returns:
            The asymptotic law, as far as it could be proved.

        Raises:
            ValueError: If the equation has y's.
            LimitError: If it runs out of time or memory.

        >>> print(Av("123,11").equation().asymptotics())
        a(n) ~ 1.46580753571 * 3^n * n^(-3/2)
        """
        problem = self._class_without_ys("asymptotics")
        scale = problem.family.measure(self._by)
        return budget.run(
            "the asymptotics", seconds, find_asymptotics, problem, self._proof.polynomial, scale
        )

    def _class_without_ys(self, what: str) -> Definition:
        """The definition of the class. An equation with y's is refused, since `what` needs none."""
        if self._problem.markers:
            raise ValueError(f"{what} needs an equation without y; use that of a class")
        return self._problem

    def format(self, name: EquationFormat = "text") -> str:
        """Writes the equation as text, as LaTeX, as JSON or for another program.

        It takes time in proportion to the size of the certificate.

        Args:
            name: The format. It is "text", "json", "latex" for math mode, or "tex" for a whole
                LaTeX file. "maple", "mathematica" and "sage" give input for those programs, and
                "pari" gives a PARI/GP script that checks the certificate by itself.

        Returns:
            The text in that format.

        Raises:
            ValueError: If there is no format of that name.

        >>> print(Av("123,11").equation().format("maple"))
        eq := x^2*f^2 + (x - 1)*f + 1 = 0;
        start := 1 + O(x);
        """
        return display.show(self, "format", name)

    def to_dict(self) -> dict[str, Any]:
        """Converts the equation and its certificate to plain data.

        Returns:
            A dictionary that `json` can write and `from_dict` can read.

        >>> Av("123,11").equation().to_dict()["polynomial"]
        'f^2*x^2 + f*x - f + 1'
        """
        subject = documents.equation_subject(self._problem, self._proof.system)
        evidence = self._proof.evidence
        # Versions before 4 know neither parametrisations nor sum systems.
        if isinstance(evidence, Parametrisation) or self._proof.system == SUM:
            subject |= {"version": 4, "class": self._problem.to_data()}
        if isinstance(evidence, Parametrisation):
            argument: dict[str, Any] = {
                "steps": [],
                "parametrisation": copy.deepcopy(evidence._asdict()),
            }
        else:
            argument = {"steps": [step._asdict() for step in evidence]}
        return {
            "format": _FORMAT,
            **subject,
            "by": self._by,
            "polynomial": str(self._polynomial),
            "initial_terms": list(self._initial),
            "certificate": {
                "system": self._proof.system,
                "equations": list(self._proof.equations),
                **argument,
                "polynomial": self._proof.polynomial,
                "terms": self._proof.terms,
            },
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Equation:
        """Reads an equation from plain data, without checking its proof.

        Args:
            data: A dictionary that `to_dict` wrote, in this release or an earlier one.

        Returns:
            The equation. It is only a claim until `verify()` returns True.

        Raises:
            ValueError: If the data is damaged, or needs a newer treeavoid.

        >>> Equation.from_dict(Av("123,11").equation().to_dict()).verify()
        True
        """
        version = stored.version_of(data, _FORMAT, documents.LATEST)
        stored.require_form(data, _FORM, "the equation")
        data = documents.equation(data, version)
        self = object.__new__(cls)
        self._problem = from_data(data["class"], family_in(data))
        self._by, given = data["by"], data["certificate"]
        self._problem.family.measure(self._by)
        self._polynomial = proof.ring(self._problem).read(data["polynomial"])
        self._initial = list(map(str, data["initial_terms"]))
        system = checks.one_of(given["system"], "system", proof.SYSTEMS)
        self._proof = proof.Proof(
            given["polynomial"],
            given["terms"],
            system,
            list(given["equations"]),
            _evidence_in(given),
        )
        return self

    def _identity(self) -> tuple[str, ...]:
        """The polynomial and the initial terms as text. Together they determine the series."""
        return str(self._polynomial), *self._initial

    def __eq__(self, other: object) -> bool:
        """Whether the series are the same. For verified equations that is a proof."""
        if not isinstance(other, Equation):
            return NotImplemented
        # Either list of initial terms singles out its root, so the shorter one decides.
        return all(a == b for a, b in zip(self._identity(), other._identity(), strict=False))

    def __hash__(self) -> int:
        return hash(str(self._polynomial))

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"<Equation {self.format()}>"

    def _repr_latex_(self) -> str:
        return display.show(self, "notebook")

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("equation", self.to_dict())
