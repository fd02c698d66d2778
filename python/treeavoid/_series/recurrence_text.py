"""Reads a linear recurrence as the OEIS writes it.

This module reads the formula, and `recurrence_frame` the words around it.
"""

from __future__ import annotations

import re
from typing import NamedTuple, NoReturn

from treeavoid._series.recurrence_frame import read_frame, refuse, require_credits
from treeavoid._support.algebra import Univariate, integer, univariate

_SIGNS = str.maketrans("−–·×", "--**")
_TOKEN = re.compile(r"[0-9]+|\*\*|[A-Za-z_]+|\S")
# The number of an equation or a reference, such as (2) or [1998], at either end of a formula.
_LABEL = re.compile(r"^[(\[][0-9]+[)\]](?=\s+[(\[an])|(?<=[0-9n)\]])\s+[(\[][0-9]+[)\]]\s*$")
_LARGEST_SHIFT, _LARGEST_DEGREE, _DEEPEST = 10_000, 1000, 50


class Claim(NamedTuple):
    """(constant + Σ coefficients[k](n) a(n + k)) / denominator = 0, by rising powers of n."""

    coefficients: dict[int, list[int]]
    constant: list[int]
    denominator: list[int]
    start: int | None = None
    """From which n on the text says that it holds."""


class _Sum(NamedTuple):
    """A sum of polynomials in n times terms a(n + shift), over one denominator."""

    parts: dict[int | None, Univariate]  # by the shift of a; None is the part without a
    denominator: Univariate

    @property
    def is_plain(self) -> bool:
        return self.parts.keys() <= {None}

    def scaled(self, factor: Univariate, divisor: Univariate) -> _Sum:
        return _Sum({k: p * factor for k, p in self.parts.items()}, self.denominator * divisor)

    def plus(self, other: _Sum, sign: int) -> _Sum:
        common = self.denominator.gcd(other.denominator)
        mine, theirs = other.denominator // common, self.denominator // common
        parts = self.scaled(mine, mine).parts
        for k, p in other.parts.items():
            parts[k] = parts.get(k, univariate(0)) + sign * theirs * p
        return _Sum(parts, self.denominator * mine)


def _named(token: str) -> str:
    return repr(token) if token else "the end"


def _plain(polynomial: Univariate) -> _Sum:
    return _Sum({None: polynomial}, univariate(1))


class _Reader:
    """Reads a formula by recursive descent, with a method for each level of precedence."""

    def __init__(self, text: str, start: int, end: int) -> None:
        tokens = _TOKEN.finditer(text, start, end)
        self._tokens = [(token[0].translate(_SIGNS), token.start()) for token in tokens]
        self._tokens.append(("", end))
        self._after_end = text[end : end + 1]
        self._at = self._depth = 0
        self.divisors = univariate(1)  # all that the text divides by

    def _fail(self, cause: str, back: int = 0) -> NoReturn:
        refuse(cause, self._tokens[self._at - back][1])

    def _unexpected(self, wanted: str) -> NoReturn:
        found = self._tokens[self._at][0] or self._after_end
        self._fail(f"expected {wanted}, not {_named(found)}")

    def _take(self, *wanted: str) -> str | None:
        """Passes over the next token and returns it, if it is one of those wanted."""
        token = self._tokens[self._at][0]
        if token not in wanted:
            return None
        if token:  # the empty token stands for the end, where the reader stays
            self._at += 1
        return token

    def _expect(self, wanted: str) -> None:
        if self._take(wanted) is None:
            self._unexpected(_named(wanted))

    def equation(self) -> _Sum:
        left = self._sum()
        self._expect("=")
        self._take("=")
        right = self._sum()
        if self._take("="):
            self._fail("there is a second '='; give one formula", 1)
        self._expect("")
        return left.plus(right, -1)

    def _sum(self) -> _Sum:
        total = self._product()
        while sign := self._take("+", "-"):
            total = self._checked(total.plus(self._product(), 1 if sign == "+" else -1))
        return total

    def _product(self) -> _Sum:
        total, has_divided = self._power(), False
        while True:
            sign, following = self._take("*", "/"), self._tokens[self._at][0]
            if sign is None and not (following in ("(", "[") or following.isalpha()):
                return total
            if sign is None and has_divided:
                self._fail("after '/', a product without '*' is ambiguous")
            factor, has_divided = self._power(), sign == "/"
            if sign == "/":
                if not factor.is_plain or factor.parts[None] == 0:
                    self._fail("one can divide only by a polynomial in n that is not 0", 1)
                self.divisors *= factor.parts[None]
                factor = _Sum({None: factor.denominator}, factor.parts[None])
            if not factor.is_plain:
                total, factor = factor, total
            if not factor.is_plain:
                self._fail("the recurrence must be linear in a", 1)
            total = self._checked(total.scaled(factor.parts[None], factor.denominator))

    def _power(self) -> _Sum:
        sign = 1
        while token := self._take("+", "-"):
            sign *= 1 if token == "+" else -1
        base = self._atom()
        if self._take("^", "**"):
            exponent = self._tokens[self._at][0]
            if not (base.is_plain and re.fullmatch("[0-9]{1,2}", exponent)):
                self._fail("only a polynomial in n may have a power, from 0 to 99")
            self._at += 1
            if self._take("^", "**"):
                self._fail("a power of a power is ambiguous without brackets", 1)
            base = _Sum(
                {None: base.parts[None] ** int(exponent)}, base.denominator ** int(exponent)
            )
        return self._checked(base.scaled(univariate(sign), univariate(1)))

    def _checked(self, value: _Sum) -> _Sum:
        for p in (*value.parts.values(), value.denominator, self.divisors):
            if p.degree() > _LARGEST_DEGREE or p.height_bits() > 10**6:
                self._fail("this polynomial is too large", 1)
        return value

    def _bracketed(self) -> _Sum:
        if (opening := self._take("(", "[")) is None:
            self._expect("(")
        self._depth += 1
        if self._depth > _DEEPEST:
            self._fail("there are too many brackets within each other")
        inside = self._sum()
        self._depth -= 1
        self._expect(")" if opening == "(" else "]")
        if opening == "[" and inside.denominator != 1 and inside.denominator.degree() == 0:
            self._fail("[...] around a fraction may mean its floor; write (...) if it does not", 1)
        return inside

    def _atom(self) -> _Sum:
        token = self._tokens[self._at][0]
        if token in ("(", "["):
            return self._bracketed()
        if token not in ("n", "a") and not re.fullmatch("[0-9]+", token):
            self._unexpected("a number, n or a(...)")
        self._at += 1
        if token != "a":
            return _plain(univariate([0, 1] if token == "n" else [integer(token)]))
        index = self._bracketed()
        shift = index.parts.get(None, univariate(0)) - univariate([0, 1])
        if not index.is_plain or index.denominator != 1 or shift.degree() > 0:
            self._fail("an index must be n plus or minus a number; leave out initial terms", 1)
        if abs(shift[0]) > _LARGEST_SHIFT:
            self._fail(f"an index may differ from n by at most {_LARGEST_SHIFT}", 1)
        return _Sum({int(shift[0]): univariate(1)}, univariate(1))


def _listed(polynomial: Univariate) -> list[int]:
    return list(map(int, polynomial.coeffs()))


def read_recurrence(text: str) -> Claim:
    """Reads the text of a recurrence.

    A heading such as "Conjecture:", a range such as "for n > 2" and a signature may be there.
    Any other text, and any that has two readings, is a NotationError.
    """
    if not isinstance(text, str):
        raise TypeError(f"a recurrence is given as text, not as {type(text).__name__}")
    frame = read_frame(text)
    reader = _Reader(text, frame.begin, frame.end)
    parts = reader.equation().parts
    if label := _LABEL.search(text[frame.begin : frame.end]):
        position = frame.begin + label.end() - len(label[0].lstrip())
        refuse("this number may be a label or a factor; leave it out, or write '*'", position)
    require_credits(text, frame.credits)
    coefficients = {k: _listed(p) for k, p in parts.items() if k is not None and p != 0}
    if not coefficients:
        refuse("the recurrence has no term with a(...)", frame.begin)
    order = max(coefficients) - min(coefficients)
    if frame.order not in (None, order):
        refuse(f"the heading says order {frame.order}, but the formula has {order}", frame.begin)
    constant = _listed(parts.get(None, univariate(0)))
    return Claim(coefficients, constant, _listed(reader.divisors), frame.start)
