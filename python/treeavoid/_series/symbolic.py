"""Polynomials and systems as sympy objects."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterable
from typing import Any

import sympy

from treeavoid import _core
from treeavoid._counting.counts import counting_of, system_of
from treeavoid._model.definitions import Definition
from treeavoid._model.families import Family, PathFamily
from treeavoid._model.pattern import Pattern
from treeavoid._model.shape import CHILD, DESCENDANT
from treeavoid._series.intersection import Condition, intersection_system
from treeavoid._series.proof import with_patterns
from treeavoid._series.systems import Monomial, Rows, automaton_system, bits_of
from treeavoid._support import algebra, budget, checks, display, pickling
from treeavoid._support.choices import FormulaFormat


def expression(polynomial: algebra.Polynomial) -> sympy.Expr:
    symbols = sympy.symbols(list(polynomial.context().names()))
    return sympy.Poly.from_dict(dict(algebra.terms(polynomial)), *symbols).as_expr()


class System(list[sympy.Eq]):
    """Equations `unknown = polynomial`, with one solution in power series. The first is for f.

    `labels` maps each unknown to what it counts.
    """

    labels: dict[sympy.Symbol, str]

    @classmethod
    def _of(cls, equations: Iterable[sympy.Eq], labels: Iterable[str]) -> System:
        system = cls(equations)
        system.labels = dict(zip(system.unknowns, labels, strict=True))
        return system

    @property
    def unknowns(self) -> list[sympy.Symbol]:
        """The left sides of the equations, in their order."""
        return [equation.lhs for equation in self]

    def __str__(self) -> str:
        return "\n".join(f"{e.lhs} = {e.rhs}    # {self.labels[e.lhs]}" for e in self)

    def format(self, name: FormulaFormat = "text") -> str:
        """Writes the equations as text, or for another program.

        Args:
            name: "text", "latex", "maple", "mathematica" or "sage".

        Returns:
            The equations, each with its label.

        Raises:
            ValueError: If there is no format of that name.
        """
        return display.show(self, "format", name)

    def _repr_latex_(self) -> str:
        return display.show(self, "notebook")

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return pickling.reduce("system", list(self), list(self.labels.values()))


def _smallest_members(automaton: _core.Automaton) -> dict[int, tuple[int, list[bytes]]]:
    """For each state, the node of a symbol and the arguments, or the last ones, that lead to it."""
    missing = automaton.missing
    found: dict[int, tuple[int, list[bytes]]] = {}
    whole: dict[int, bytes] = {}
    symbols = list(zip(automaton.space.symbols, itertools.cycle(automaton.steps)))
    queue: list[tuple[int, bytes, int, int, list[bytes]]] = []

    def offer(q: int, node: int, arguments: list[bytes]) -> None:
        if q != _core.DEAD and q not in found:
            nodes = b"".join(arguments)
            if missing[q] == 0:  # a whole member, and not only a row of arguments
                nodes = bytes([node]) + nodes
            heapq.heappush(queue, (len(nodes), nodes, q, node, arguments))

    def as_row(q: int) -> list[bytes]:
        return [whole[q]] if q in whole else found[q][1]

    for number, ((node, arity, _), _) in enumerate(symbols):
        if arity == 0:
            offer(automaton.constant(number), node, [])
    while queue:
        budget.step()
        _, nodes, q, node, arguments = heapq.heappop(queue)
        if q in found:
            continue
        found[q] = node, arguments
        if missing[q] == 0:
            whole[q] = nodes
        for (node, arity, _), steps in symbols:
            if arity == 1 and q in whole:
                offer(steps.table[steps.left[q]], node, [nodes])
            elif arity > 1:
                for a, b in [*((q, b) for b in found if q in whole), *((a, q) for a in whole)]:
                    if (joined := steps.join(a, b)) != _core.DEAD and joined not in found:
                        offer(joined, node, [whole[a], *as_row(b)])
    return found


def _some_leaf(space: _core.Space) -> bytes:
    """The nodes of the first constant, or else of a variadic symbol without arguments."""
    constants = [node for node, arity, _ in space.symbols[: space.visible] if arity == 0]
    if constants:
        return bytes(constants[:1])
    return bytes([next(filter(space.link, range(space.visible))), space.visible])


def _label(kind: str, example: str, offset: int) -> str:
    note = f", each by {offset} less than its size" if offset else ""
    return f"{kind} in the state of {example}{note}"


def _pair_labels(system: _core.System, family: Family) -> list[str]:
    """Names each unknown of a system of paths by a shortest piece that it counts."""
    rows, symbols = system.rows(), system.symbols()
    shortest: dict[int, bytes] = {-1: b""}  # by unknown
    has_changed = True
    while has_changed:
        budget.step()
        has_changed = False
        for unknown, row in enumerate(rows):
            for (*_, a, b), symbol in zip(row, symbols[unknown], strict=True):
                if a in shortest and b in shortest:
                    piece = bytes([symbol] if symbol >= 0 else []) + shortest[a] + shortest[b]
                    if unknown not in shortest or len(piece) < len(shortest[unknown]):
                        shortest[unknown], has_changed = piece, True
    return [
        _label(*family.state_example(shortest[unknown]), offset)
        for unknown, offset in zip(system.states, system.offsets, strict=True)
    ]


def _state_labels(automaton: _core.Automaton, family: Family) -> list[str]:
    """Names each state by a smallest member, or row of arguments, that has it."""
    missing, offsets = automaton.missing, system_of(automaton).offsets
    smallest = _smallest_members(automaton)
    filler = _some_leaf(automaton.space)

    def label(q: int) -> str:
        node, arguments = smallest[q]
        nodes = bytes([node]) + filler * missing[q] + b"".join(arguments)
        kind, name = family.state_example(nodes)
        if missing[q] > 0:
            kind, name = f"rows of {len(arguments)} sub{kind}", f"the last ones of {name}"
        return _label(kind, name, offsets[q])

    return list(map(label, range(len(missing))))


def _condition_label(conditions: list[Condition] | None) -> str:
    if conditions is None:
        return "the empty tree"
    parts: list[str] = []
    at_root: Pattern | None = None
    for condition in conditions:
        pattern = Pattern._of(condition.subpattern)
        if condition.edge == DESCENDANT:
            parts.append(f"without {pattern}")
        elif condition.edge != CHILD:
            parts.append(f"without {pattern} on the branch of children {condition.slot + 1}")
        elif set(pattern.edges) <= {CHILD}:
            at_root = pattern & (at_root or pattern)
        else:
            parts.append(f"with {pattern} at the root")
    if at_root is not None:
        parts.append(f"with {at_root.format('parens')} at the root")
    return "trees " + ", ".join(parts) if parts else "all trees counted"


def system(problem: Definition, kind: str, by: str, seconds: float | None) -> System:
    return budget.run("the system", seconds, _system, problem, kind, by)


def _system(problem: Definition, kind: str, by: str) -> System:
    scale = problem.family.measure(by)
    rows: Rows
    if checks.one_of(kind, "kind", ("automaton", "intersection")) == "automaton":
        counted, family = counting_of(problem).system, problem.family
        checks.require_memory(2000 * len(counted.states) ** 2, "the system")
        rows = automaton_system(counted)
        labels = [f"all {family.noun}s counted"]
        if isinstance(family, PathFamily):
            labels += _pair_labels(counted, family)
        else:
            labels += _state_labels(problem.automaton(), family)
        names = [f"q{q}" for q in range(len(rows) - 1)]
    else:
        rows, meanings = intersection_system(with_patterns(problem))
        labels = list(map(_condition_label, meanings))
        names = [f"u{i}" for i in range(1, len(rows))]
    x, ys = sympy.Symbol("x"), sympy.symbols(list(problem.markers))
    unknowns = sympy.symbols(["f", *names])
    # A leaf weighs x^offset, and a vertex what is left of the step after its arity - 1 new leaves.
    vertex = scale.step - scale.offset * (problem.family.arity - 1)

    def term(m: Monomial, coefficient: int) -> sympy.Expr:
        budget.step()
        return sympy.Mul(
            coefficient * x ** (vertex * m.shift + (0 if m.unknowns else scale.offset)),
            *(unknowns[u] for u in m.unknowns),
            *(y**bit for y, bit in zip(ys, bits_of(m.marks, ys), strict=True)),
        )

    def side(i: int) -> sympy.Expr:
        budget.step(f"at equation {i + 1} of {len(rows)}")
        return sympy.Add(*(term(m, c) for m, c in rows[i].items()))

    equations = (sympy.Eq(u, side(i), evaluate=False) for i, u in enumerate(unknowns))
    return System._of(equations, labels)
