"""The one door to python-flint.

Its polynomials neither pickle nor hash, so they travel as text. Its calls cannot be interrupted,
so large ones are announced to `budget` first. Its stubs leave out most mixed arithmetic, so its
types are opaque here.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from threading import RLock
from typing import Any, TypeAlias

import flint

Polynomial: TypeAlias = Any  # in several variables, over the integers
Univariate: TypeAlias = Any
Ball: TypeAlias = Any

integer: Any = flint.fmpz
univariate: Any = flint.fmpz_poly
modular: Any = flint.nmod_poly
integer_matrix: Any = flint.fmpz_mat
modular_matrix: Any = flint.nmod_mat
ball: Any = flint.arb
ball_matrix: Any = flint.arb_mat
ball_polynomial: Any = flint.arb_poly

_EXPANDED = re.compile(r"[\w^*+\- ]+", re.ASCII)
# FLINT could work for ever on an exponent of seven digits, a power of a number, or one of a power.
_HUGE_POWER = re.compile(r"\^ *\d{7}|(?<!\w)\d+ *\^|\^[ \d]*\^")
_precision_lock = RLock()


class Ring:
    """Integer polynomials in named variables, ordered lexicographically."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = tuple(names)
        self._context: Any = flint.fmpz_mpoly_ctx.get(self.names, "lex")

    def of_terms(self, terms: Iterable[tuple[Sequence[int], int]]) -> Polynomial:
        summed: dict[tuple[int, ...], int] = {}
        for powers, coefficient in terms:
            summed[tuple(powers)] = summed.get(tuple(powers), 0) + coefficient
        return self._context.from_dict({powers: c for powers, c in summed.items() if c})

    def constant(self, value: int) -> Polynomial:
        return self._context.constant(value)

    def read(self, text: str) -> Polynomial:
        """Reads an expanded polynomial, as `str` writes it."""
        if not _EXPANDED.fullmatch(text) or _HUGE_POWER.search(text):
            raise ValueError(f"not an expanded polynomial: {text[:40]!r}")
        return flint.fmpz_mpoly(text, self._context)


def terms(polynomial: Polynomial) -> list[tuple[tuple[int, ...], int]]:
    return [(tuple(map(int, powers)), int(c)) for powers, c in polynomial.terms()]


def degrees(polynomial: Polynomial) -> list[int]:
    return list(map(int, polynomial.degrees()))


def order(series: Univariate) -> int:
    """The first power of x whose coefficient is not 0, or 0 if there is none."""
    return next((i for i, c in enumerate(series.coeffs()) if c != 0), 0)


def normal(polynomial: Polynomial) -> Polynomial:
    """Divides the coefficients by their common factor, and makes the leading one positive."""
    part = polynomial.primitive()[1]
    return -part if part.leading_coefficient() < 0 else part


def without_power_of(
    variable: int, ring: Ring, given: Iterable[tuple[Sequence[int], int]]
) -> Polynomial:
    """The sum of terms whose powers of one variable may be negative, shifted to start at 0."""
    given = list(given)
    least = min(powers[variable] for powers, _ in given)

    def shifted(powers: Sequence[int]) -> list[int]:
        return [p - least if i == variable else p for i, p in enumerate(powers)]

    return ring.of_terms((shifted(powers), c) for powers, c in given)


def as_text(coefficients: Iterable[int], variable: str) -> str:
    """The polynomial with these coefficients, by rising powers."""
    return str(Ring([variable]).of_terms(([i], c) for i, c in enumerate(coefficients)))


def by_powers_of_f(polynomial: Polynomial) -> list[Univariate]:
    """The coefficients of 1, f, f², ..., where f is the first variable and x the last."""
    in_f, *_, in_x = degrees(polynomial)
    table = [[0] * (in_x + 1) for _ in range(in_f + 1)]
    for (i, *_, j), coefficient in terms(polynomial):
        table[i][j] = coefficient
    return [univariate(row) for row in table]


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Sets the precision of ball arithmetic. That is global, so threads take turns."""
    with _precision_lock, flint.ctx.workprec(bits):
        yield
