"""Sums with polynomial coefficients in n, written as people write them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from treeavoid._series.recurrence_text import Claim
from treeavoid._support import budget
from treeavoid._support.algebra import as_text, univariate

_QUICK_DEGREE, _QUICK_BITS = 30, 1000  # a polynomial within both is factored in a moment


def signed_sum(parts: Iterable[str]) -> str:
    return " + ".join(parts).replace("+ -", "- ") or "0"


def product(coefficients: Sequence[int]) -> str:
    """The polynomial with these coefficients, by rising powers, in factors: -3*n*(n - 1)^2."""
    content, factors = univariate(list(coefficients)).factor()
    parts = [str(abs(content))] if abs(content) != 1 or not factors else []
    for factor, power in sorted(factors, key=lambda pair: _order(list(map(int, pair[0].coeffs())))):
        text = as_text(factor.coeffs(), "n")
        base = text if text == "n" else f"({text})"
        parts.append(f"{base}^{power}" if power > 1 else base)
    sign = "-" if content < 0 else ""
    return sign + "*".join(parts)


def _order(coefficients: list[int]) -> tuple[int, bool, list[int]]:
    """A key that sorts factors by degree, with n itself first."""
    return len(coefficients), coefficients[0] != 0, coefficients[::-1]


def times_terms(coefficients: Iterable[Sequence[int]], first: int = 0) -> str:
    """The sum of these polynomials times a(n - first), a(n - first - 1), ..."""
    parts = []
    for back, polynomial in enumerate(coefficients, first):
        if any(polynomial):
            factor, term = product(polynomial), f"a(n{-back:+})" if back else "a(n)"
            parts.append(factor[:-1] + term if factor in ("1", "-1") else f"{factor}*{term}")
    return signed_sum(parts)


class Reading(NamedTuple):
    """A given recurrence in normal form, which shows how its text was understood."""

    formula: str
    start: int | None
    """The first n of the range that the text gives."""
    undefined: list[int]
    """The n ≥ 0 at which the text divides by 0. The formula has no denominators to show them."""

    @property
    def caveat(self) -> str:
        if not self.undefined:
            return ""
        return f" (the text divides by 0 at n = {', '.join(map(str, self.undefined))})"

    def __str__(self) -> str:
        said = "" if self.start is None else f" for n >= {self.start}"
        return self.formula + said + self.caveat


def reading(claim: Claim) -> Reading:
    """Writes a claim in normal form.

    All terms go to the left, by falling index, and the first is positive for large n.
    The index is not shifted and no factor is cancelled, as either could change where it holds.
    """
    for given in (*claim.coefficients.values(), claim.constant, claim.denominator):
        polynomial = univariate(given)
        is_large = polynomial.degree() > _QUICK_DEGREE or polynomial.height_bits() > _QUICK_BITS
        budget.step(heavy=is_large)
    highest, lowest = max(claim.coefficients), min(claim.coefficients)
    sign = 1 if claim.coefficients[highest][-1] > 0 else -1
    falling = [claim.coefficients.get(shift, []) for shift in range(highest, lowest - 1, -1)]
    parts = [times_terms([[sign * c for c in each] for each in falling], -highest)]
    if claim.constant:
        parts.append(product([sign * c for c in claim.constant]))
    roots = sorted(int(root) for root, _ in univariate(claim.denominator).roots())
    return Reading(f"{signed_sum(parts)} = 0", claim.start, [n for n in roots if n >= 0])
