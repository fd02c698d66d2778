"""A Boolean combination as a sum of intersections, by inclusion and exclusion.

The system of the whole has a state for each combination of its parts' states. Those of the
intersections are often far smaller, and can be solved one at a time.
"""

from collections import Counter
from collections.abc import Callable
from functools import partial, reduce
from itertools import product
from typing import TypeAlias

from treeavoid._model.definitions import Avoiding, Definition, Formula, Matching, combined
from treeavoid._series.systems import Monomial, Rows

Sum: TypeAlias = Counter[frozenset[int]]  # by the numbers of the classes that are intersected

_MOST_CLASSES = 4


def _times(first: Sum, second: Sum) -> Sum:
    total: Sum = Counter()
    for (own, a), (other, b) in product(first.items(), second.items()):
        total[own | other] += a * b
    return total


def _complement(indicator: Sum) -> Sum:
    total: Sum = Counter({frozenset(): 1})
    total.subtract(indicator)
    return total


def _either(first: Sum, second: Sum, without_both: bool) -> Sum:
    total = first.copy()
    total.update(second)
    for _ in range(2 if without_both else 1):
        total.subtract(_times(first, second))
    return total


_OPERATIONS: dict[str, Callable[[Sum, Sum], Sum]] = {
    "and": _times,
    "or": partial(_either, without_both=False),
    "xor": partial(_either, without_both=True),
}


def intersections(problem: Definition) -> list[tuple[int, Definition]]:
    """Classes, with factors by which their series add up to this one; none if that is no gain."""
    if not isinstance(problem, Formula):
        return []
    if len({part for part in problem.inside_out() if not part.parts}) > _MOST_CLASSES:
        return []
    numbers: dict[Definition, int] = {}

    def of_plain(part: Definition) -> Sum:
        if isinstance(part, Matching) and part.copies is None:
            return _complement(of_plain(part.complement()))
        return Counter({frozenset([numbers.setdefault(part, len(numbers))]): 1})

    def of_formula(formula: Formula, parts: list[Sum]) -> Sum:
        is_complement = formula.operation == "not"
        return (
            _complement(parts[0])
            if is_complement
            else reduce(_OPERATIONS[formula.operation], parts)
        )

    terms = sorted(
        (sorted(key), c) for key, c in problem.evaluate(of_plain, of_formula).items() if c
    )
    classes, everything = list(numbers), Avoiding([], problem.family)

    def meet(chosen: list[int]) -> Definition:
        return reduce(partial(combined, "and"), [classes[i] for i in chosen] or [everything])

    return [(factor, meet(chosen)) for chosen, factor in terms] if len(terms) > 1 else []


def sum_system(parts: list[tuple[int, Definition]], rows_of: Callable[[Definition], Rows]) -> Rows:
    """The first row is the sum. Then comes the system of each part, with its own series first."""
    rows: Rows = [{}]
    for factor, part in parts:
        first = len(rows)
        rows[0][Monomial(0, 0, (first,))] = factor
        for row in rows_of(part):
            rows.append(
                {
                    m._replace(unknowns=tuple(first + u for u in m.unknowns)): c
                    for m, c in row.items()
                }
            )
    return rows
