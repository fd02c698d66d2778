"""Linear recurrences with polynomial coefficients, derived from an algebraic equation."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from treeavoid._model.definitions import Definition
from treeavoid._model.measures import Measure
from treeavoid._series import proof
from treeavoid._series.differential import differential_equation
from treeavoid._series.function_vectors import primitive
from treeavoid._series.systems import Monomial, row_of, trimmed
from treeavoid._series.wording import times_terms
from treeavoid._support import algebra, budget, checks, display, pickling, progress
from treeavoid._support.algebra import Ring, univariate
from treeavoid._support.choices import FormulaFormat

if TYPE_CHECKING:
    import sympy


_TERM_BITS = 30_000  # a term's arithmetic takes as long as the rest of its step at this length


class Found(NamedTuple):
    coefficients: list[list[int]]  # of a(n), a(n - 1), ..., each by rising powers of n
    start: int


def in_lowest_terms(coefficients: Sequence[algebra.Univariate]) -> list[list[int]]:
    """Without a common factor, and with a first one that is positive for large n."""
    reduced = primitive(coefficients)
    sign = -1 if reduced[0].leading_coefficient() < 0 else 1
    return [[sign * int(c) for c in p.coeffs()] for p in reduced]


def find_recurrence(polynomial: str) -> Found:
    constant, *operator = differential_equation(
        algebra.by_powers_of_f(Ring(["f", "x"]).read(polynomial))
    )
    # x^j f^(k) has (m - j + k)(m - j + k - 1)...(m - j + 1) a(m - j + k) at x^m. Put n = m + lead.
    terms = {(k, k - j): c for k, a in enumerate(operator) for j, c in enumerate(a.coeffs()) if c}
    lead, lowest = max(shift for _, shift in terms), min(shift for _, shift in terms)
    coefficients = []
    for back in range(lead - lowest + 1):
        budget.step()
        coefficient = univariate(0)
        for k in reversed(range(len(operator))):  # Horner's rule for falling factorials
            coefficient = coefficient * univariate([-back - k, 1]) + terms.get((k, lead - back), 0)
        coefficients.append(coefficient)
    # Past the constant part and the roots of the first coefficient, each term follows from earlier
    # ones, and a common factor, which divides the first coefficient, may go.
    roots = [int(root) for root, _ in coefficients[0].roots()]
    start = max(constant.degree() + lead + 1, len(coefficients) - 1, *(root + 1 for root in roots))
    return Found(in_lowest_terms(coefficients), start)


def recurrence_of(trees: Definition) -> Found:
    return find_recurrence(proof.prove(trees).polynomial)


def recurrence_of_rows(given: Sequence[Any]) -> Found:
    """For the last unknown of a system as the core takes it."""
    terms = [
        [(Monomial(s, 0, tuple(u for u in both if u >= 0)), c) for c, s, _, *both in row]
        for row in given
    ]
    whole = trimmed(list(map(row_of, terms)), len(given) - 1)
    return find_recurrence(str(proof.minimal_polynomial([whole])))


class Recurrence:
    """c_0(n) a(n) + c_1(n) a(n-1) + ... + c_r(n) a(n-r) = 0, proved for all n ≥ `start`.

    There c_0(n) is not zero. The order r need not be the least possible; see `least=`.

    >>> print(Av("123,11").equation().recurrence())
    (n + 2)*a(n) - (2*n + 1)*a(n-1) - 3*(n - 1)*a(n-2) = 0 for n >= 2
    """

    __module__ = "treeavoid"

    _coefficients: list[list[int]]
    _initial: list[int]

    def __init__(self) -> None:
        raise TypeError("a Recurrence comes from Equation.recurrence")

    @classmethod
    def _of(cls, coefficients: list[list[int]], initial: list[int]) -> Recurrence:
        self = object.__new__(cls)
        self._coefficients, self._initial = coefficients, initial
        return self

    @classmethod
    def _measured(
        cls, found: Found, scale: Measure, series: Callable[[int], list[int]]
    ) -> Recurrence:
        """With n for step * size + offset. Other n have a(n) = 0, as have all terms beside them."""
        degree = max(map(len, found.coefficients)) - 1
        polynomials = [univariate(0)] * (scale.step * (len(found.coefficients) - 1) + 1)
        polynomials[:: scale.step] = [
            univariate([c * scale.step ** (degree - i) for i, c in enumerate(p)])(
                univariate([-scale.offset, 1])
            )
            for p in found.coefficients
        ]
        content = math.gcd(*(int(p.content()) for p in polynomials))
        start = max([scale.of(found.start), *(int(root) + 1 for root, _ in polynomials[0].roots())])
        return cls._of(
            [[int(c) // content for c in p.coeffs()] for p in polynomials], series(start)[:start]
        )

    @property
    def order(self) -> int:
        """r, the number of earlier terms that it reaches back."""
        return len(self._coefficients) - 1

    @property
    def start(self) -> int:
        """The first n for which it gives a(n)."""
        return len(self._initial)

    @property
    def initial_terms(self) -> list[int]:
        """a(0) to a(start - 1)."""
        return list(self._initial)

    @property
    def coefficients(self) -> list[sympy.Expr]:
        """c_0 to c_r, in the symbol n."""
        import sympy

        return [sympy.Poly(p[::-1], sympy.Symbol("n")).as_expr() for p in self._coefficients]

    def terms(self, n: int) -> list[int]:
        """a(0) to a(n), in O(n r) products. A table past `limits.memory` is a LimitError.

        >>> Av("123,11").equation().recurrence().terms(6)
        [1, 1, 2, 4, 9, 21, 51]
        """
        return self._range(0, checks.whole(n, "n"))

    def term(self, n: int) -> int:
        """a(n), in O(n r) products, and in memory for r terms.

        >>> Av("123,11").equation().recurrence().term(30)
        1697385471211
        """
        return self._range(checks.whole(n, "n"), n)[0]

    def _range(self, first: int, last: int) -> list[int]:
        head, *tail = map(univariate, self._coefficients)
        used = [(-back, p) for back, p in enumerate(tail, 1) if p != 0]
        window = deque(map(algebra.integer, self._initial), self.order)
        values, zero = self._initial[first : last + 1], algebra.integer(0)
        whole_work = None
        with progress.task(f"counting to size {last}", lambda: whole_work) as advance:
            for n in range(self.start, last + 1):
                value = sum((p(n) * window[back] for back, p in used), zero) / -head(n)
                window.append(value)
                if n >= first:
                    values.append(int(value))
                if n % 1024 == 1023:  # terms grow in proportion to n
                    kept = (last - first) // 2 + self.order + 1
                    checks.require_memory(
                        kept * (value.bit_length() * last // (7 * n) + 32), "the table of counts"
                    )
                    # A term costs a fixed part, and one that goes with its length.
                    bits = max((term.bit_length() for term in window), default=0)
                    whole_work = last * (_TERM_BITS + bits * last / (2 * n))
                    advance(1024 * (_TERM_BITS + bits))
        return values

    def format(self, name: FormulaFormat = "text") -> str:
        """In the format of that `name`: "text", or "latex" for math mode.

        For "maple", "mathematica" or "sage" it is code that defines the function a. Another name is
        a ValueError. It factors each coefficient, and computes no term.

        >>> print(Av("132,11").equation().recurrence().format("mathematica"))
        a[0] = 1; a[1] = 1;
        a[n_Integer] /; n >= 2 := a[n] = 2*a[n-1];
        rec = (a[n] - 2*a[n-1] == 0);
        """
        return display.show(self, "format", name, self._coefficients)

    def _repr_latex_(self) -> str:
        return display.show(self, "notebook")

    def __str__(self) -> str:
        return f"{times_terms(self._coefficients)} = 0 for n >= {self.start}"

    def __repr__(self) -> str:
        return f"<Recurrence {self}>"

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Recurrence) else NotImplemented

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("recurrence", self._coefficients, self._initial)
