"""The growth of the coefficients of a counting series."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from treeavoid._model.definitions import Definition
from treeavoid._model.measures import Measure
from treeavoid._series import proof, singularity
from treeavoid._series.systems import Rows, section
from treeavoid._support import algebra, display, pickling, stored
from treeavoid._support.algebra import Ball, Ring, ball, univariate
from treeavoid._support.choices import FormulaFormat

if TYPE_CHECKING:
    import sympy

_DIGITS = 25
_LONGEST_PERIOD = 60
_PLACE_IS_OPEN = "the dominant singularity is not established"
_TYPE_IS_OPEN = "the type of the dominant singularity is not established"
_HAS_RIVALS = "no law is established: there may be other singularities of the same modulus"
_FORM = {
    "note": str,
    "finite": bool,
    "residues": list,
    "real_root": int,
    **dict.fromkeys(
        ["growth_rate", "growth_polynomial", "exponent", "constant"], stored.Nullable(str)
    ),
}


@dataclass(frozen=True, repr=False)
class Asymptotics:
    """How a counting sequence grows: `a(n) ~ constant * growth_rate^n * n^exponent`.

    It comes from `Equation.asymptotics`, and states only what is proved. A part of the law that is
    not established is None. If the law depends on n modulo a `period`, there is one law for each
    residue.

    Attributes:
        note: Why a part of the law is not established, or "" if there is nothing to say.
        finite: Whether a(n) = 0 for all large n. The growth rate is then 0.
        residues: The laws for n = 0, 1, ... modulo the period. It is empty if one law serves all n.

    >>> print(Av("123,11").equation().asymptotics())
    a(n) ~ 1.46580753571 * 3^n * n^(-3/2)
    """

    __module__ = "treeavoid"

    note: str = ""
    finite: bool = False
    residues: tuple[Asymptotics, ...] = ()
    _minimal: tuple[int, ...] = ()  # the growth rate's minimal polynomial, by rising powers
    _index: int = 0  # the growth rate's place among the real roots of that, in rising order
    _rate: str | None = None  # in decimal, like the constant
    _exponent: tuple[int, int] | None = None  # a numerator and a denominator
    _constant: str | None = None

    @property
    def established(self) -> bool:
        """Whether the whole law is proved, on every residue."""
        if self.residues:
            return all(law.established for law in self.residues)
        return self.finite or self._constant is not None

    @property
    def period(self) -> int:
        """The number of `residues`, or 1 if one law serves all n."""
        return len(self.residues) or 1

    @property
    def growth_rate(self) -> sympy.Expr | None:
        """The upper limit of `a(n)^(1/n)`, as an exact algebraic number of SymPy.

        It is None if it is not established.
        """
        import sympy

        if self._rate is None:
            return None
        return sympy.rootof(sympy.Poly(self._minimal[::-1], sympy.Symbol("x")), self._index)

    @property
    def radius(self) -> sympy.Expr | None:
        """The radius of convergence of the series, or None if it is not established.

        It is the inverse of the growth rate, and infinite for a finite class.
        """
        import sympy

        rate = self.growth_rate
        if rate is None:
            return None
        return sympy.oo if self.finite else 1 / rate

    @property
    def exponent(self) -> sympy.Rational | None:
        """The exponent of n in the law, as an exact fraction.

        It is None if it is not established, and for a finite class. With a period it is None too,
        unless all residues that are not finite share one law.
        """
        import sympy

        return None if self._exponent is None else sympy.Rational(*self._exponent)

    @property
    def constant(self) -> sympy.Float | None:
        """The constant factor of the law, to 20 proved digits.

        It is None if it is not established, and for a finite class. With a period it is None too,
        unless all residues that are not finite share one law.
        """
        import sympy

        return None if self._constant is None else sympy.Float(self._constant, 20)

    @property
    def growth_text(self) -> str:
        """The growth rate to 12 digits, or "" if it is not established."""
        return "" if self._rate is None else f"{float(self._rate):.12g}"

    @property
    def growth_polynomial(self) -> str | None:
        """The growth rate's minimal polynomial as text in x, or None if it is not established."""
        if self._rate is None:
            return None
        return algebra.as_text(self._minimal, "x")

    def follows_from(self, law: Asymptotics) -> bool:
        """Tells whether another law says everything that this one says.

        Use it to check a stored law against one that was derived afresh. It only compares their
        data. This law's note must be empty, or the other's, or one that treeavoid writes for a law
        that is not established, since any other text could make a claim of its own.

        Args:
            law: The law that is trusted. It may have established more than this one.

        Returns:
            True if each statement of this law is also one of `law`.

        >>> law = Av("123,11").equation().asymptotics()
        >>> Asymptotics.from_dict(law.to_dict()).follows_from(law)
        True
        """
        said, known = self.to_dict(), law.to_dict()
        fields = ["finite"]
        if self._rate is not None or self.finite or self._constant is not None:
            fields += ["growth_rate", "growth_polynomial", "real_root"]
        if self._exponent is not None or self._constant is not None:
            fields.append("exponent")
        if self._constant is not None:
            fields.append("constant")
        notes = {"", law.note}
        if not self.established:
            notes |= {_PLACE_IS_OPEN, _TYPE_IS_OPEN, _HAS_RIVALS}
        if self.note not in notes or any(said[name] != known[name] for name in fields):
            return False
        if not self.residues:
            # A periodic law's own exponent and constant need not hold on every residue.
            return not (law.residues and "exponent" in fields)
        return len(self.residues) == len(law.residues) and all(
            map(Asymptotics.follows_from, self.residues, law.residues)
        )

    def to_dict(self) -> dict[str, Any]:
        """Converts the law to plain data.

        Returns:
            A dictionary that `json` can write and `from_dict` can read. The growth rate and the
            constant are decimal text, and the exponent is the text of a fraction.

        >>> Av("123,11").equation().asymptotics().to_dict()["exponent"]
        '-3/2'
        """
        return {
            "established": self.established,
            "finite": self.finite,
            "growth_rate": self._rate,
            "growth_polynomial": self.growth_polynomial,
            "real_root": self._index,
            "exponent": self._exponent and str(Fraction(*self._exponent)),
            "constant": self._constant,
            "note": self.note,
            "residues": [law.to_dict() for law in self.residues],
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Asymptotics:
        """Reads a law from plain data, without checking that it is true.

        Args:
            data: A dictionary that `to_dict` wrote.

        Returns:
            The law that the data states. `follows_from` checks it against a derived one.

        Raises:
            ValueError: If the data is damaged.

        >>> law = Av("123,11").equation().asymptotics()
        >>> Asymptotics.from_dict(law.to_dict()) == law
        True
        """
        stored.require_form(data, _FORM, "the asymptotics")
        exponent = data["exponent"]
        if exponent is not None and not re.fullmatch("-?[0-9]+(/[1-9][0-9]*)?", exponent):
            raise ValueError(
                f"the data of the asymptotics is damaged: its exponent is {exponent[:40]!r}"
            )
        terms = algebra.terms(Ring(["x"]).read(data["growth_polynomial"] or "0"))
        minimal = {power: coefficient for (power,), coefficient in terms}
        return cls(
            data["note"],
            data["finite"],
            tuple(map(cls.from_dict, data["residues"])),
            tuple(minimal.get(power, 0) for power in range(max(minimal, default=-1) + 1)),
            data["real_root"],
            data["growth_rate"],
            None if exponent is None else Fraction(exponent).as_integer_ratio(),
            data["constant"],
        )

    def __str__(self) -> str:
        if self.residues:
            return "; ".join(
                f"for n = {r} mod {self.period}: {law}" for r, law in enumerate(self.residues)
            )
        if self.finite:
            return "a(n) = 0 for all large n"
        if self._exponent is None or self._constant is None:
            return (f"growth rate {self.growth_text}; " if self._rate else "") + self.note
        alpha = Fraction(*self._exponent)
        if alpha == 1:
            power = "n"
        elif alpha >= 0 and alpha.denominator == 1:
            power = f"n^{alpha}"
        else:
            power = f"n^({alpha})"
        factors = [f"{float(self._constant):.12g}", f"{self.growth_text}^n", power]
        shown = [factor for factor in factors if factor not in ("1", "1^n", "n^0")]
        return f"a(n) ~ {' * '.join(shown) or 1}"

    def format(self, name: FormulaFormat = "text") -> str:
        r"""Writes the law as text, as LaTeX or for another program.

        It takes milliseconds, once SymPy is loaded.

        Args:
            name: The format. It is "text", or "latex" for math mode. "maple", "mathematica" and
                "sage" give code that sets `law` to an expression in n, or with a period to a list
                of those.

        Returns:
            The text in that format.

        Raises:
            ValueError: If there is no format of that name.

        >>> print(Av("123,11").equation().asymptotics().format("latex"))
        a(n) \sim 1.46580753571 \cdot 3^{n} n^{-3/2}
        """
        return display.show(self, "format", name)

    def _repr_latex_(self) -> str:
        return display.show(self, "notebook")

    def __repr__(self) -> str:
        return f"<Asymptotics {self}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("asymptotics", self.to_dict())


_FINITE = Asymptotics(finite=True, _minimal=(0, 1), _rate="0")


def _decimal(value: Ball) -> str:
    return str(value.mid().str(_DIGITS, radius=False))


def _real_roots(polynomial: algebra.Univariate) -> list[Ball]:
    """The real roots in rising order."""
    return sorted((r.real for r, _ in polynomial.complex_roots() if r.imag == 0), key=ball.mid)


def _with_rate(at: singularity.Singularity, step: int, note: str) -> Asymptotics:
    """A law that states only the growth rate, which is ρ^(-1/step), and a note."""
    rate = (1 / at.radius).root(step)
    # The rate is a root of this: ρ's minimal polynomial, reversed, and with x^step for x.
    multiple = univariate(at.minimal.coeffs()[::-1]).inflate(step)
    # The roots of one irreducible polynomial are isolated at any precision.
    with algebra.precision(singularity.ROUGH) if step == 1 else nullcontext():
        [(minimal, index)] = [
            (factor, i)
            for factor, _ in multiple.factor()[1]
            for i, root in enumerate(_real_roots(factor))
            if root.overlaps(rate)
        ]
    return Asymptotics(
        note, _minimal=tuple(map(int, minimal.coeffs())), _index=index, _rate=_decimal(rate)
    )


def _law(rows: Rows, p: list[algebra.Univariate], scale: Measure) -> tuple[Asymptotics, list[Any]]:
    """The law of a series with a positive system and the equation Σ p[i] f^i = 0, and its rivals.

    The rivals are those of `singularity.Singularity`. If there are any, the law has only a rate.
    """
    if len(p) == 2 and p[1].degree() == 0:  # the series is a polynomial
        return _FINITE, []
    for bits in singularity.PRECISIONS:
        with algebra.precision(bits):
            if (at := singularity.dominant(rows, p)) is not None:
                return _law_at(at, p, scale)
    return Asymptotics(_PLACE_IS_OPEN), []


def _law_at(
    at: singularity.Singularity, p: list[algebra.Univariate], scale: Measure
) -> tuple[Asymptotics, list[Any]]:
    if at.rivals:
        return _with_rate(at, scale.step, _HAS_RIVALS), at.rivals
    term = singularity.leading_term(p, at)
    if term is None:
        return _with_rate(at, scale.step, _TYPE_IS_OPEN), []
    alpha, constant = term
    if constant.rel_accuracy_bits() < 4 * _DIGITS:
        return _with_rate(at, scale.step, _TYPE_IS_OPEN), []
    # The term is by size. Put (n - offset) / step for the size.
    constant *= at.radius ** (ball(scale.offset) / scale.step)
    constant /= ball(scale.step) ** (ball(alpha.numerator) / alpha.denominator)
    law = _with_rate(at, scale.step, "")
    return dataclasses.replace(
        law, _exponent=alpha.as_integer_ratio(), _constant=_decimal(constant)
    ), []


def find_asymptotics(problem: Definition, polynomial: str, scale: Measure) -> Asymptotics:
    """The law of a class's counts in a measure, from the text of its polynomial by size.

    Section 5 of docs/proofs.md has the argument.
    """
    positive = proof.rows_of(problem, "automaton")
    with algebra.precision(singularity.PRECISIONS[0]):
        whole, rivals = _law(
            positive, algebra.by_powers_of_f(Ring(["f", "x"]).read(polynomial)), scale
        )
        # A period serves if each rival is ρ times a root of unity of that order.
        periods = (
            k for k in range(1, _LONGEST_PERIOD + 1) if all((r**k).contains(1) for r in rivals)
        )
        period = next(periods, None)
        if period is None or whole.finite or period * scale.step == 1:
            return whole
        # Each residue class has a series of its own, with a positive system and an equation.
        laws = [_FINITE] * (period * scale.step)
        systems = [build() for build in proof.candidates(problem).values()] if period > 1 else []
        for residue in range(period):
            law = whole
            if period > 1:
                parts = [section(rows, period, residue) for rows in systems]
                p = algebra.by_powers_of_f(proof.minimal_polynomial(parts))
                of_residue = Measure(len(laws), scale.of(residue))
                law, _ = _law(section(positive, period, residue), p, of_residue)
            laws[scale.of(residue) % len(laws)] = law
    growing = {law for law in laws if not law.finite}
    if len(set(laws)) == 1:
        return laws[0]
    shared = growing.pop() if len(growing) == 1 else dataclasses.replace(whole, note="")
    return dataclasses.replace(shared, residues=tuple(laws))
