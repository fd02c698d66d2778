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
    """A recurrence as plain data, without its initial terms. It holds from n = `start` on."""

    coefficients: list[list[int]]  # of a(n), a(n - 1), ..., each by rising powers of n
    start: int


def in_lowest_terms(coefficients: Sequence[algebra.Univariate]) -> list[list[int]]:
    """Cancels the common factor of the coefficients, and makes the first positive for large n."""
    reduced = primitive(coefficients)
    sign = -1 if reduced[0].leading_coefficient() < 0 else 1
    return [[sign * int(c) for c in p.coeffs()] for p in reduced]


def past_roots(polynomial: algebra.Univariate) -> list[int]:
    """The number after each integer root. From the largest on, the polynomial is never zero."""
    return [int(root) + 1 for root, _ in polynomial.roots()]


def find_recurrence(polynomial: str) -> Found:
    """The recurrence of an algebraic series, from the text of its polynomial in f and x.

    It is read off a linear differential equation, as in section 4 of docs/proofs.md.
    """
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
    start = max(constant.degree() + lead + 1, len(coefficients) - 1, *past_roots(coefficients[0]))
    return Found(in_lowest_terms(coefficients), start)


def recurrence_of(trees: Definition) -> Found:
    """Proves the equation of a class, and derives the recurrence of its counts."""
    return find_recurrence(proof.prove(trees).polynomial)


def recurrence_of_rows(given: Sequence[Any]) -> Found:
    """The recurrence of the last unknown of a system whose rows are in the core's form."""
    rows = [
        row_of(
            (Monomial(shift, 0, tuple(u for u in factors if u >= 0)), coefficient)
            for coefficient, shift, _, *factors in row
        )
        for row in given
    ]
    whole = trimmed(rows, len(given) - 1)
    return find_recurrence(str(proof.minimal_polynomial([whole])))


class Recurrence:
    """A proved linear recurrence for a sequence a(n), with its initial terms.

    It says that `c_0(n) a(n) + c_1(n) a(n-1) + ... + c_r(n) a(n-r) = 0` for all n ≥ `start`. The
    coefficients are polynomials in n, and `c_0(n)` is not zero for those n. It comes from
    `Equation.recurrence`. The order r need not be the least possible; with `least=True`, that
    method looks for a lower one.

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
        """Rewrites a recurrence by size for the index n = step * size + offset.

        At every other n, a(n) is 0, and so are all terms that the recurrence relates it to.
        `series(n)` gives the terms up to a(n) in the new measure.
        """
        degree = max(map(len, found.coefficients)) - 1

        def in_new_index(p: list[int]) -> algebra.Univariate:
            """p((n - offset) / step), times step^degree to clear the denominators."""
            stretched = univariate([c * scale.step ** (degree - i) for i, c in enumerate(p)])
            return stretched(univariate([-scale.offset, 1]))

        polynomials = [univariate(0)] * (scale.step * (len(found.coefficients) - 1) + 1)
        polynomials[:: scale.step] = list(map(in_new_index, found.coefficients))
        content = math.gcd(*(int(p.content()) for p in polynomials))
        start = max([scale.of(found.start), *past_roots(polynomials[0])])
        return cls._of(
            [[int(c) // content for c in p.coeffs()] for p in polynomials], series(start)[:start]
        )

    @property
    def order(self) -> int:
        """The order r, which is how many terms the recurrence reaches back."""
        return len(self._coefficients) - 1

    @property
    def start(self) -> int:
        """The first n for which the recurrence gives a(n)."""
        return len(self._initial)

    @property
    def initial_terms(self) -> list[int]:
        """The terms a(0) to a(start - 1), from which all later ones follow."""
        return list(self._initial)

    @property
    def coefficients(self) -> list[sympy.Expr]:
        """The polynomials `c_0` to `c_r`, as SymPy expressions in the symbol n."""
        import sympy

        return [sympy.Poly(p[::-1], sympy.Symbol("n")).as_expr() for p in self._coefficients]

    def terms(self, n: int) -> list[int]:
        """Computes the first terms of the sequence.

        It takes O(n r) products of integers, where r is the order.

        Args:
            n: The index of the last term that is wanted.

        Returns:
            The terms a(0) to a(n).

        Raises:
            ValueError: If `n` is negative.
            LimitError: If the list would take more than `limits.memory`.

        >>> Av("123,11").equation().recurrence().terms(6)
        [1, 1, 2, 4, 9, 21, 51]
        """
        return self._range(0, checks.whole(n, "n"))

    def term(self, n: int) -> int:
        """Computes one term of the sequence.

        It takes O(n r) products of integers, where r is the order, but keeps only r terms at once.

        Args:
            n: The index of the term.

        Returns:
            The term a(n).

        Raises:
            ValueError: If `n` is negative.
            LimitError: If even r terms would take more than `limits.memory`.

        >>> Av("123,11").equation().recurrence().term(30)
        1697385471211
        """
        return self._range(checks.whole(n, "n"), n)[0]

    def _range(self, first: int, last: int) -> list[int]:
        """The terms a(first) to a(last)."""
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
                if n % 1024 == 1023:
                    # The length of a term grows in proportion to n, so on average those that are
                    # returned are half as long as the last. Python holds about 7 bits in a byte.
                    kept = (last - first) // 2 + self.order + 1
                    last_term_bytes = value.bit_length() * last // (7 * n) + 32
                    checks.require_memory(kept * last_term_bytes, "the table of counts")
                    # A term costs a fixed part, and one that goes with its length.
                    bits = max((term.bit_length() for term in window), default=0)
                    whole_work = last * (_TERM_BITS + bits * last / (2 * n))
                    advance(1024 * (_TERM_BITS + bits))
        return values

    def format(self, name: FormulaFormat = "text") -> str:
        """Writes the recurrence as text, as LaTeX or for another program.

        It factors each coefficient, and computes no term.

        Args:
            name: The format. It is "text", or "latex" for math mode. "maple", "mathematica" and
                "sage" give code for those programs that defines the function a.

        Returns:
            The text in that format.

        Raises:
            ValueError: If there is no format of that name.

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
