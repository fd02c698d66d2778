"""Polynomial systems u_i = Φ_i(x, y, u), in which x marks vertices and u_0 is the series sought."""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from graphlib import TopologicalSorter
from typing import NamedTuple, TypeAlias

from treeavoid import _core
from treeavoid._support import budget


class Monomial(NamedTuple):
    shift: int  # the power of x
    marks: int  # bit i stands for y_i
    unknowns: tuple[int, ...]


Row: TypeAlias = dict[Monomial, int]
Rows: TypeAlias = list[Row]


def row_of(terms: Iterable[tuple[Monomial, int]]) -> Row:
    row: Counter[Monomial] = Counter()
    for (shift, marks, unknowns), coefficient in terms:
        row[Monomial(shift, marks, tuple(sorted(unknowns)))] += coefficient
    return {monomial: c for monomial, c in row.items() if c}


def automaton_system(system: _core.System) -> Rows:
    """The core's system with its sums multiplied out: u_0 is the total, and u_(q+1) counts state q.

    All coefficients are positive. Stored certificates depend on the order of the terms.
    """
    rows = system.rows()
    unknown_of = {place: q + 1 for q, place in enumerate(system.states)}

    @cache
    def summands(place: int) -> list[tuple[int, int]]:
        """The states in a sum, each with its power of x."""
        if place in unknown_of:
            return [(unknown_of[place], 0)]
        return [
            (u, shift + more) for _, shift, _, part, _ in rows[place] for u, more in summands(part)
        ]

    def multiplied_out(place: int) -> Row:
        budget.step()
        monomials = [
            Monomial(shift + sum(more for _, more in chosen), marks, tuple(u for u, _ in chosen))
            for _, shift, marks, *factors in rows[place]
            for chosen in itertools.product(*(summands(part) for part in factors if part >= 0))
        ]
        return row_of((m, 1) for m in sorted(monomials, key=lambda m: m.unknowns))

    return list(map(multiplied_out, [len(rows) - 1, *system.states]))


def as_factors(unknowns: Iterable[int]) -> tuple[int, int]:
    """Up to two unknowns as the core takes them, where -1 stands for a missing one."""
    a, b, *_ = (*unknowns, -1, -1)
    return a, b


def for_core(rows: Rows) -> tuple[_core.System, list[int]]:
    """The system in the core's form, and where each unknown stands in it.

    It raises ValueError if the terms without x go in a circle, so whatever passes has exactly one
    solution in power series.
    """
    # A product of more than two unknowns gets an unknown for all its factors but the last.
    count, rows = len(rows), list(rows)
    products: dict[tuple[int, ...], int] = {}

    def shortened(m: Monomial) -> Monomial:
        if len(m.unknowns) <= 2:
            return m
        if m.unknowns[:-1] not in products:
            products[m.unknowns[:-1]] = len(rows)
            rows.append({Monomial(0, 0, m.unknowns[:-1]): 1})
        return m._replace(unknowns=(products[m.unknowns[:-1]], m.unknowns[-1]))

    for i, row in enumerate(rows):
        rows[i] = {shortened(m): c for m, c in row.items()}
    needs = {i: {u for m in row if m.shift == 0 for u in m.unknowns} for i, row in enumerate(rows)}
    place = {unknown: i for i, unknown in enumerate(TopologicalSorter(needs).static_order())}

    terms = [
        [
            (c, m.shift, m.marks, *as_factors(map(place.__getitem__, m.unknowns)))
            for m, c in rows[i].items()
        ]
        for i in place
    ]
    return _core.System(terms), [place[i] for i in range(count)]


def with_shared_factors(rows: Rows) -> Rows:
    """The same series by fewer products. Terms that start alike share the sum of their rests."""
    rows = list(rows)
    sums: dict[frozenset[tuple[Monomial, int]], int] = {}  # the new unknown for each sum of rests
    for i, row in enumerate(rows):
        alike: dict[Monomial, Row] = defaultdict(dict)
        for m, c in row.items():
            start, rest = m._replace(unknowns=m.unknowns[:1]), Monomial(0, 0, m.unknowns[1:])
            alike[start][rest] = c
        rows[i] = {}
        for start, rests in alike.items():
            if len(rests) == 1:
                rows[i] |= {
                    start._replace(unknowns=start.unknowns + m.unknowns): c
                    for m, c in rests.items()
                }
                continue
            if (unknown := sums.setdefault(frozenset(rests.items()), len(rows))) == len(rows):
                rows.append(rests)
            rows[i][start._replace(unknowns=(*start.unknowns, unknown))] = 1
    return rows


def nonzero(rows: Rows) -> set[int]:
    """The unknowns that have a term built from such unknowns. The others are zero."""
    found: set[int] = set()
    while fresh := [
        i
        for i, row in enumerate(rows)
        if i not in found and any(found.issuperset(m.unknowns) for m in row)
    ]:
        found.update(fresh)
    return found


def trimmed(rows: Rows, wanted: int = 0) -> Rows:
    """Only the nonzero unknowns on which the wanted one depends, with that one first."""
    live = nonzero(rows)
    kept = [{m: c for m, c in row.items() if live.issuperset(m.unknowns)} for row in rows]
    order = [wanted]
    place = {wanted: 0}
    for i in order:
        for unknown in itertools.chain.from_iterable(m.unknowns for m in kept[i]):
            if place.setdefault(unknown, len(order)) == len(order):
                order.append(unknown)
    return [
        row_of(
            (m._replace(unknowns=tuple(map(place.__getitem__, m.unknowns))), c)
            for m, c in kept[i].items()
        )
        for i in order
    ]


def section(rows: Rows, period: int, residue: int) -> Rows:
    """The system whose u_0 has the coefficients residue, residue + period, ... of the given u_0."""
    terms: list[list[tuple[Monomial, int]]] = [[] for _ in range(len(rows) * period)]
    for i, row in enumerate(rows):
        for monomial, coefficient in row.items():
            for parts in itertools.product(range(period), repeat=len(monomial.unknowns)):
                budget.step()
                shift, rest = divmod(monomial.shift + sum(parts), period)
                unknowns = tuple(
                    u * period + r for u, r in zip(monomial.unknowns, parts, strict=True)
                )
                terms[i * period + rest].append(
                    (Monomial(shift, monomial.marks, unknowns), coefficient)
                )
    return trimmed(list(map(row_of, terms)), residue)


def bits_of(marks: int, markers: Sequence[object]) -> list[int]:
    """The power, 0 or 1, of each marker in a monomial."""
    return [marks >> i & 1 for i in range(len(markers))]
