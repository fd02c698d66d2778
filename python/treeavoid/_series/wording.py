"""Sums with polynomial coefficients in n, written as people write them."""

from collections.abc import Iterable, Sequence

from treeavoid._support.algebra import as_text, univariate


def signed_sum(parts: Iterable[str]) -> str:
    return " + ".join(parts).replace("+ -", "- ") or "0"


def product(coefficients: Sequence[int]) -> str:
    """The polynomial with these coefficients, by rising powers, in factors: -3*n*(n - 1)^2."""
    content, factors = univariate(list(coefficients)).factor()
    parts = [str(abs(content))] * (abs(content) != 1 or not factors)
    for factor, power in sorted(factors, key=lambda pair: _order(list(map(int, pair[0].coeffs())))):
        text = as_text(factor.coeffs(), "n")
        parts.append((text if text == "n" else f"({text})") + f"^{power}" * (power > 1))
    return "-" * bool(content < 0) + "*".join(parts)


def _order(coefficients: list[int]) -> tuple[int, bool, list[int]]:
    """By degree, with n itself first."""
    return len(coefficients), coefficients[0] != 0, coefficients[::-1]


def times_terms(coefficients: Iterable[Sequence[int]], first: int = 0) -> str:
    """The sum of these polynomials times a(n - first), a(n - first - 1), ..."""
    parts = []
    for back, polynomial in enumerate(coefficients, first):
        if any(polynomial):
            factor, term = product(polynomial), f"a(n-{back})" if back else "a(n)"
            parts.append(factor[:-1] + term if factor in ("1", "-1") else f"{factor}*{term}")
    return signed_sum(parts)
