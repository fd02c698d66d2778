"""Exact counts from an automaton, by convolution modulo primes."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

from treeavoid import _core
from treeavoid._model.definitions import Definition
from treeavoid._model.families import Family, PathFamily
from treeavoid._model.paths.classes import pair_system
from treeavoid._model.shape import Shape
from treeavoid._support import checks, modular, progress

UNIFORM, YULE = _core.Model.uniform, _core.Model.yule

_systems: WeakKeyDictionary[_core.Automaton, _core.System] = WeakKeyDictionary()


def system_of(automaton: _core.Automaton) -> _core.System:
    """The counting system of an automaton, whose last unknown counts the members by size."""
    if automaton not in _systems:
        _systems[automaton] = _core.counting_system(automaton)
    return _systems[automaton]


def tree_bits(size: int, arity: int) -> float:
    """Bits enough for the number of all trees of any size up to this: C(mn, n) ≤ 2^(mn H(1/m))."""
    return size * (arity * math.log2(arity) - (arity - 1) * math.log2(arity - 1)) + 1


def model_named(name: str, family: Family) -> _core.Model:
    if checks.one_of(name, "model", ("uniform", "yule")) == "yule" and family.space != 2:
        raise ValueError("the Yule model is for binary trees without symbols")
    return YULE if name == "yule" else UNIFORM


def weight_bits(automaton: _core.Automaton, size: int, model: _core.Model = UNIFORM) -> float:
    """Bits enough for the total weight of the members of any size up to this, in the model."""
    if model == YULE:
        return math.lgamma(size + 1) / math.log(2) + 2
    if automaton.arity > 0:
        return tree_bits(size, automaton.arity)
    return automaton.most_nodes(size) * math.log2(len(automaton.space.symbols)) + 2


class Counting(NamedTuple):
    """The system of a class, with its marks if it has any, and bounds for the members of a size."""

    system: _core.System
    bits: Callable[[int, _core.Model], float]  # as from `weight_bits`
    most_nodes: Callable[[int], int]


def counting_of(members: Definition, size: int | None = None) -> Counting:
    """How to count a class: for all sizes, or correctly up to the given one.

    Paths are counted by the pairs of states of their word automaton, if they have one.
    """
    if isinstance(family := members.family, PathFamily):
        with progress.task("the system", None):
            system = pair_system(members, family, size)
        if system is None:
            system = system_of(
                members.automaton() if size is None else members.canonical_automaton(size)
            )
        return Counting(system, lambda n, model: family.bits(n), family.most_steps)
    automaton = members.automaton(size)
    return Counting(system_of(automaton), partial(weight_bits, automaton), automaton.most_nodes)


def is_empty(members: Definition) -> bool:
    if isinstance(members.family, PathFamily):
        return not counting_of(members).system.rows()[-1]  # it keeps no unknown that is zero
    return members.core.is_empty()


def exact_coefficients(
    system: _core.System,
    unknowns: Sequence[int],
    sizes: range,
    bits: float,
    model: _core.Model = UNIFORM,
    what: str = "the table of counts",
) -> list[int]:
    """The coefficients of these sizes, for each unknown in turn. They must lie in [0, 2^bits)."""

    def residues(primes: Sequence[int]) -> bytes:
        return system.coefficients(unknowns, sizes.start, sizes.stop, primes, model)

    count = len(unknowns) * len(sizes)
    small = modular.suits_small_primes(bits, len(system), sizes.stop, _core.cores() * count)
    return modular.exact(residues, count, bits, what, small=small)


def member_counts(counting: Counting, first: int, last: int) -> list[int]:
    """The numbers of members of the sizes `first` to `last`."""
    system, bits = counting.system, counting.bits(last, UNIFORM)
    return exact_coefficients(system, [len(system) - 1], range(first, last + 1), bits)


def few_counts_of_many(
    sets: Sequence[Sequence[Shape]], arity: int, last: int
) -> list[list[int]] | None:
    """Counts the avoiders of each set on all cores, or gives None if a count may pass 59 bits."""
    if tree_bits(last, arity) > 59:
        return None
    firsts, words = _core.fingerprints(sets, _core.Space(arity), False, last + 1, 0)
    values = memoryview(words).cast("Q").tolist()
    starts = dict(zip(sorted(set(firsts)), range(0, len(values), last + 1), strict=True))
    return [values[starts[first] : starts[first] + last + 1] for first in firsts]


def counts_by_root(automaton: _core.Automaton, last: int) -> dict[tuple[int, int], list[int]]:
    """For a state and the node at the root, the counts of the sizes 0 to `last`.

    A row of arguments has the node -1, and the size of those arguments together.
    """
    system = system_of(automaton)
    rows, nodes = system.rows(), system.symbols()
    unknowns: dict[tuple[int, int], int] = {}
    for q, place in enumerate(system.states):
        by_node = defaultdict(list)
        for term, node in zip(rows[place], nodes[place], strict=True):
            by_node[node].append(term)
        # The last one is what the others leave, which for trees saves half of the products.
        *others, final = by_node
        by_node[final] = [
            (1, 0, 0, place, -1),
            *((-1, 0, 0, len(rows) + i, -1) for i in range(len(others))),
        ]
        for node, terms in by_node.items():
            unknowns[q, node] = len(rows)
            rows.append(terms)
    if automaton.arity > 0:
        bits = weight_bits(automaton, last + 1)  # a row is part of a tree with one more vertex
    else:
        longest_row = max(arity - 1 for _, arity, _ in automaton.space.symbols)
        # A list of arguments may have two nodes more than a term of its size, each of one byte.
        bits = max(longest_row, 1) * weight_bits(automaton, last) + 2 * 8
    length = last + 1
    values = exact_coefficients(_core.System(rows), list(unknowns.values()), range(length), bits)
    offsets = [min(offset, length) for offset in system.offsets]
    return {
        (q, node): [0] * offsets[q] + values[i * length : (i + 1) * length - offsets[q]]
        for i, (q, node) in enumerate(unknowns)
    }
