"""Proves that two patterns have one cluster series, without an equation for it.

If its left factors, or its right ones, are taken as given, a cluster system is linear. Its unknowns
are then rational functions of the given ones. docs/proofs.md has the argument.
"""

import math
import operator
from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple, TypeAlias

from treeavoid import _core
from treeavoid._model.shape import Shape
from treeavoid._series.certificate import PRIME
from treeavoid._support import algebra, budget, checks
from treeavoid._support.algebra import Polynomial, Ring

Name: TypeAlias = int  # a residue that given unknowns share if they are one variable

_SOME_U, _SOME_W, _FIRST_NAME = 3**37, 5**25, 7**21
_MOST_CLUSTERS = 1500  # a dense solution takes about a second there


class _Entry(NamedTuple):
    """A term of a row: w times some given unknowns and one other, and times u if it is marked.

    Unknown 0 is the constant 1.
    """

    marked: bool
    given: tuple[int, ...]
    other: int


_Rows: TypeAlias = list[list[_Entry]]


def _entry(marked: bool, given: int, other: int) -> _Entry:
    return _Entry(marked, (given,) if given else (), other)


def _given_in(rows: _Rows) -> set[int]:
    return {i for row in rows for entry in row for i in entry.given}


def _as_given(entry: _Entry) -> _Entry:
    return _Entry(entry.marked, (*entry.given, entry.other), 0)


def _with_lone_given(rows: _Rows) -> _Rows:
    """A given unknown that stands alone on the other side becomes a variable there too."""
    given = _given_in(rows)
    return [[_as_given(e) if not e.given and e.other in given else e for e in row] for row in rows]


def _with_subtrees_given(rows: _Rows) -> _Rows:
    """Both subtrees of a given tree become given too, so that mirrored subtrees can agree."""
    given = _given_in(rows)
    pending = list(given)
    while pending:
        plain = rows[pending.pop()][0]
        if plain.other and plain.other not in given:
            given.add(plain.other)
            pending.append(plain.other)
    return [[_as_given(e) if e.other in given else e for e in row] for row in rows]


def forms_of(pattern: Shape, marking: bool) -> list["LinearForm"]:
    """The linear forms with the left factors given, and with the right. A vast system has none."""
    (factors, _), *clusters = _core.clusters(pattern)
    if len(clusters) > _MOST_CLUSTERS:
        return []
    variants: list[_Rows] = []
    for side in (1, -1):
        rows = [[_entry(False, *factors[::side])]]
        for plain, marked in clusters:
            rows.append([_entry(False, *plain[::side]), _entry(True, *marked[::side])])
        for variant in rows, _with_lone_given(rows), _with_subtrees_given(rows):
            if variant not in variants:
                variants.append(variant)
    return [LinearForm(rows, marking) for rows in variants]


class LinearForm:
    """A cluster system that is linear in all but its given unknowns. Row 0 is w C, row i is g_i."""

    def __init__(self, rows: _Rows, marking: bool) -> None:
        self._rows, self._marking = rows, marking
        self.size = len({entry.other for row in rows for entry in row})
        """The number of unknowns of the linear system, with the constant 1."""
        # All start with one name, and get a hash of name and value until no more names differ.
        self._given = dict.fromkeys(_given_in(rows), _FIRST_NAME)
        while True:
            total, values = self._values()
            renamed = {i: pow(name**2 + values[i], 3, PRIME) for i, name in self._given.items()}
            if len(set(renamed.values())) <= len(set(self._given.values())):
                break
            self._given = renamed
        self.fingerprint = total, frozenset(renamed.values())
        """Forms that differ here do not agree."""

    def _values(self) -> tuple[int, dict[int, int]]:
        """The values of w C and of the given unknowns, if each variable has its name as value."""
        budget.step()
        count, u = len(self._rows), _SOME_U if self._marking else -1
        matrix = algebra.modular_matrix(count, count, PRIME)
        column = algebra.modular_matrix(count, 1, PRIME)
        for i, row in enumerate(self._rows):
            matrix[i, i] = 1
            for marked, given, other in row:
                value = _SOME_W * math.prod(self._given[j] for j in given) * (u if marked else 1)
                if other:
                    matrix[i, other] -= value
                else:
                    column[i, 0] += value
        solved = matrix.solve(column)
        return int(solved[0, 0]), {i: int(solved[i, 0]) for i in self._given}

    def _coefficients(self, names: list[Name]) -> Iterator[list[tuple[Name | None, Polynomial]]]:
        """The exact coefficients of w, w², ... in w C and in each given unknown, by its name."""
        ring = Ring(["u", *(f"a{i}" for i in range(len(names)))])

        def weight(entry: _Entry) -> Polynomial:
            powers = [sum(self._given[i] == name for i in entry.given) for name in names]
            sign = -1 if entry.marked and not self._marking else 1
            return ring.of_terms([((int(entry.marked and self._marking), *powers), sign)])

        rows = [[(weight(entry), entry.other) for entry in row] for row in self._rows]
        zero = ring.constant(0)
        values = [ring.constant(1), *[zero] * (len(rows) - 1)]
        while True:
            before, values = values, []
            for row in rows:
                terms = (before[i] if factor.is_one() else factor * before[i] for factor, i in row)
                values.append(reduce(operator.add, terms))
                if len(values[-1]) > 10_000:
                    budget.step()
            yield [(self._given.get(i), values[i]) for i in (0, *self._given)]
            values[0] = zero
            budget.step()
            checks.require_memory(200 * sum(map(len, values)), "the comparison of two systems")

    def agrees_with(self, other: "LinearForm") -> bool:
        """True proves that both patterns have the same C. False proves nothing."""
        names = sorted({*self._given.values(), *other._given.values()})
        mine, theirs = self._coefficients(names), other._coefficients(names)
        for _ in range(self.size + other.size):
            first: dict[Name | None, Polynomial] = {}
            if any(first.setdefault(name, c) != c for name, c in next(mine) + next(theirs)):
                return False
        return True
