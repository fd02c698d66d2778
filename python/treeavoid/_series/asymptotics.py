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
    """a(n) ~ constant * growth_rate^n * n^exponent, as far as it is established.

    What is not established is None, and `note` says why. With a `period` above 1 the law depends on
    n modulo the period, and `residues` has one for each. `finite` says that a(n) = 0 for all large
    n. It comes from `Equation.asymptotics`.

    >>> print(Av("123,11").equation().asymptotics())
    a(n) ~ 1.46580753571 * 3^n * n^(-3/2)
    """

    __module__ = "treeavoid"

    note: str = ""
    finite: bool = False
    """Whether a(n) = 0 for all large n. The growth rate is then 0."""
    residues: tuple[Asymptotics, ...] = ()
    _minimal: tuple[int, ...] = ()  # of the growth rate, by rising powers
    _index: int = 0  # among the real roots
    _rate: str | None = None
    _exponent: tuple[int, int] | None = None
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
        """The upper limit of a(n)^(1/n), as an exact algebraic number."""
        import sympy

        if self._rate is None:
            return None
        return sympy.rootof(sympy.Poly(self._minimal[::-1], sympy.Symbol("x")), self._index)

    @property
    def radius(self) -> sympy.Expr | None:
        """ρ, the radius of convergence."""
        import sympy

        rate = self.growth_rate
        return None if rate is None else sympy.oo if self.finite else 1 / rate

    @property
    def exponent(self) -> sympy.Rational | None:
        """α. With a period it is None, unless all residues that are not finite share a law."""
        import sympy

        return None if self._exponent is None else sympy.Rational(*self._exponent)

    @property
    def constant(self) -> sympy.Float | None:
        """C, to 20 proved digits. With a period, as for `exponent`."""
        import sympy

        return None if self._constant is None else sympy.Float(self._constant, 20)

    @property
    def growth_text(self) -> str:
        """The growth rate to 12 digits, or "" if it is not established."""
        return "" if self._rate is None else f"{float(self._rate):.12g}"

    @property
    def growth_polynomial(self) -> str | None:
        """The minimal polynomial of the growth rate, as text in x."""
        if self._rate is None:
            return None
        return algebra.as_text(self._minimal, "x")

    def follows_from(self, law: Asymptotics) -> bool:
        """Whether the other `law` says all that this one does. It may have established more.

        It only compares their data. A note must be the other's, or one that treeavoid writes for
        a law that is not established, since any other text could make a claim of its own.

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
        """The law as plain data, which `json` can write. Real numbers are decimal text.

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
        """Reads the `data` that `to_dict` wrote, on trust. Damaged data is a ValueError.

        It computes nothing.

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
        minimal = dict(algebra.terms(Ring(["x"]).read(data["growth_polynomial"] or "0")))
        return cls(
            data["note"],
            data["finite"],
            tuple(map(cls.from_dict, data["residues"])),
            tuple(minimal.get((i,), 0) for i in range(max(minimal, default=[-1])[0] + 1)),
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
        power = "n" if alpha == 1 else f"n^{alpha}" if str(alpha).isdigit() else f"n^({alpha})"
        factors = [f"{float(self._constant):.12g}", f"{self.growth_text}^n", power]
        return f"a(n) ~ {' * '.join(f for f in factors if f not in ('1', '1^n', 'n^0')) or 1}"

    def format(self, name: FormulaFormat = "text") -> str:
        r"""In the format of that `name`: "text", or "latex" for math mode.

        For "maple", "mathematica" or "sage" it is code that sets `law` to an expression in n, or
        with a period to a list of those. Another name is a ValueError. It takes milliseconds, once
        sympy is loaded.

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


def _with_rate(at: singularity.Singularity, step: int, note: str) -> Asymptotics:
    """The growth rate ρ^(-1/step)."""
    rate = (1 / at.radius).root(step)
    spread = univariate(at.minimal.coeffs()[::-1]).inflate(step)
    # The roots of one irreducible polynomial are isolated at any precision.
    with algebra.precision(singularity.ROUGH) if step == 1 else nullcontext():
        [(minimal, index)] = [
            (factor, i)
            for factor, _ in spread.factor()[1]
            for i, root in enumerate(
                sorted((r.real for r, _ in factor.complex_roots() if r.imag == 0), key=ball.mid)
            )
            if root.overlaps(rate)
        ]
    return Asymptotics(
        note, _minimal=tuple(map(int, minimal.coeffs())), _index=index, _rate=_decimal(rate)
    )


def _law(rows: Rows, p: list[algebra.Univariate], scale: Measure) -> tuple[Asymptotics, list[Any]]:
    """The law for one dominant singularity, and its rivals if it has any."""
    if len(p) == 2 and p[1].degree() == 0:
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
    if term is None or term[1].rel_accuracy_bits() < 4 * _DIGITS:
        return _with_rate(at, scale.step, _TYPE_IS_OPEN), []
    alpha, constant = term
    constant *= at.radius ** (ball(scale.offset) / scale.step)
    constant /= ball(scale.step) ** (ball(alpha.numerator) / alpha.denominator)
    law = _with_rate(at, scale.step, "")
    return dataclasses.replace(
        law, _exponent=alpha.as_integer_ratio(), _constant=_decimal(constant)
    ), []


def find_asymptotics(problem: Definition, polynomial: str, scale: Measure) -> Asymptotics:
    positive = proof.rows_of(problem, "automaton")
    with algebra.precision(singularity.PRECISIONS[0]):
        whole, rivals = _law(
            positive, algebra.by_powers_of_f(Ring(["f", "x"]).read(polynomial)), scale
        )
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
                law = _law(
                    section(positive, period, residue), p, Measure(len(laws), scale.of(residue))
                )[0]
            laws[scale.of(residue) % len(laws)] = law
    growing = {law for law in laws if not law.finite}
    if len(set(laws)) == 1:
        return laws[0]
    shared = growing.pop() if len(growing) == 1 else dataclasses.replace(whole, note="")
    return dataclasses.replace(shared, residues=tuple(laws))
