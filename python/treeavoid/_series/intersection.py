"""Rowland's intersection system (Sections 4.1 and 4.2), for every kind of edge and any arity.

An unknown counts the trees that meet some *conditions*: a subpattern below a child edge sits at the
root, or one below another edge is absent from where that edge looks. Conditions are compared by
the set of states of the containment DP that meet them, held as the bits of an integer, so their
intersection is `&`.

Stored certificates refer to these systems: the rows and their order must not change.
"""

import math
from dataclasses import dataclass
from typing import TypeAlias

from treeavoid import _core
from treeavoid._model.definitions import ByPatterns
from treeavoid._model.shape import (
    BLANK,
    CHILD,
    DESCENDANT,
    LEAF,
    Shape,
    children,
    is_vertex,
    subshape,
)
from treeavoid._series.systems import Monomial, Rows, row_of
from treeavoid._support import budget, checks

# A function of a vertex's subtrees. A key is the y's and, for each slot, a set of states.
Expansion: TypeAlias = dict[tuple[int, tuple[int, ...]], int]

EMPTY_TREE = 1


@dataclass(frozen=True, eq=False)
class Condition:
    subpattern: Shape
    edge: int
    slot: int
    states: int
    at_vertex: Expansion


def _times(first: Expansion, second: Expansion) -> Expansion:
    checks.require_memory(200 * len(first) * len(second), "the intersection system")
    product: Expansion = {}
    for (marks, sets), c in first.items():
        budget.step()
        for (more_marks, more_sets), d in second.items():
            both = tuple(map(int.__and__, sets, more_sets))
            if all(both):
                key = marks | more_marks, both
                product[key] = product.get(key, 0) + c * d
    return {key: c for key, c in product.items() if c}


def _plus(first: Expansion, second: Expansion, sign: int = 1, marks: int = 0) -> Expansion:
    total = dict(first)
    for (_, sets), c in second.items():
        total[marks, sets] = total.get((marks, sets), 0) + sign * c
    return total


def _conditions(problem: ByPatterns, states: list[int]) -> tuple[list[Condition], Expansion]:
    """The conditions, and the weight of a vertex: 0 or y where a pattern sits, and otherwise 1."""
    every = (1 << len(states)) - 1

    def in_slot(slot: int, allowed: int) -> Expansion:
        return {(0, tuple(allowed if s == slot else every for s in range(problem.family.arity))): 1}

    one = weight = in_slot(0, every)
    conditions = []
    bit = 0
    for index, shape in enumerate(problem.patterns):
        nodes, ends = shape[1], _core.subtree_ends(shape)
        vertices = [v for v, node in enumerate(nodes) if is_vertex(node)]
        sits: dict[int, Expansion] = {0: one if nodes[0] == BLANK else {}}
        for number, v in reversed(list(enumerate(vertices, bit))):
            sits[v] = one
            for slot, child in enumerate(children(ends, v)):
                edge = nodes[child]
                if edge == LEAF:
                    sits[v] = _times(sits[v], in_slot(slot, EMPTY_TREE))
                if not is_vertex(edge):
                    continue
                place = number + vertices.index(child) - vertices.index(v)
                met = sum(1 << q for q, state in enumerate(states) if state >> place & 1)
                if edge == CHILD:
                    at_vertex, demand = sits[child], in_slot(slot, met)
                else:
                    met = every & ~met
                    below = (
                        {(0, (met,) * problem.family.arity): 1}
                        if edge == DESCENDANT
                        else in_slot(slot, met)
                    )
                    at_vertex = _times(below, _plus(one, sits[child], -1))
                    demand = _plus(one, in_slot(slot, met), -1)
                conditions.append(
                    Condition(subshape(shape, ends, child), edge, slot, met, at_vertex)
                )
                sits[v] = _times(sits[v], demand)
        bit += len(vertices)
        factor = _plus(one, sits[0], -1)
        weight = _times(
            weight, _plus(factor, sits[0], 1, 1 << index) if problem.markers else factor
        )
    return sorted(conditions, key=lambda c: c.states.bit_count()), weight


def intersection_system(
    problem: ByPatterns, most_bytes: float = math.inf
) -> tuple[Rows, list[list[Condition] | None]]:
    """The system, and each unknown's conditions; None stands for being the empty tree.

    It counts the patterns' avoiders, or with markers all trees. It raises LimitError if the states
    of the containment DP take more than `most_bytes`.
    """
    reached = _core.reachable_bits(
        problem.patterns, problem.family.arity, bool(problem.markers), most_bytes
    )
    states = [sum(word << 64 * i for i, word in enumerate(words)) for words in reached]
    if not states:
        return [{}], [[]]
    conditions, weight = _conditions(problem, states)
    leaf_marks = sum(1 << i for i, (_, nodes) in enumerate(problem.patterns) if len(nodes) == 1)
    every = (1 << len(states)) - 1
    unknowns, place = [every], {every: 0}
    rows: Rows = []
    meanings: list[list[Condition] | None] = []
    size = 0
    for wanted in unknowns:
        budget.step(f"while setting up the system, at {len(unknowns)} unknowns")
        only_empty = wanted == EMPTY_TREE
        expansion = {} if only_empty else weight
        met, chosen = every, []
        for condition in conditions:
            implied = (wanted & condition.states) == wanted
            narrows = (met & condition.states) != met
            if implied and narrows:
                met &= condition.states
                expansion = _times(expansion, condition.at_vertex)
                chosen.append(condition)
        terms = [(Monomial(0, leaf_marks, ()), 1)] if wanted & EMPTY_TREE else []
        for (marks, sets), coefficient in expansion.items():
            for part in sets:
                if part not in place:
                    place[part] = len(unknowns)
                    unknowns.append(part)
            terms.append((Monomial(1, marks, tuple(map(place.__getitem__, sets))), coefficient))
        size += len(terms)
        checks.require_memory(300 * size, "the intersection system")
        rows.append(row_of(terms))
        # Where all trees share one state, that state stands for more than the empty tree.
        meanings.append(None if only_empty and len(states) > 1 else chosen)
    return rows, meanings
