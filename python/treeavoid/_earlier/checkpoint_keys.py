"""The data by which a checkpoint knows a class, and by which a job chooses its mirror image.

Checkpoints hold digests of it, so it never changes. It is the nested data of the class, with
`a ^ b` spelled `(a - b) | (b - a)`, and with a fold of terms as that of their codes. Only a class
that is too large for that has its own data.
"""

from contextlib import suppress
from functools import reduce
from typing import Any, cast

from treeavoid._earlier import codes
from treeavoid._model import tables
from treeavoid._model.definitions import Definition, Formula, Tabled, combined
from treeavoid._support.errors import LimitError

_LONGEST, _DEEPEST = 10**6, 300  # of the formulas that are spelled out so


def _either_alone(first: Definition, second: Definition) -> Definition:
    only_first = combined("and", first, second.complement())
    return combined("or", only_first, combined("and", second, first.complement()))


def without_xor(whole: Formula) -> Formula:
    def spelled(formula: Formula, parts: list[Definition]) -> Definition:
        if formula.operation == "xor":
            return reduce(_either_alone, parts)
        return Formula(formula.operation, parts)

    return cast("Formula", whole.evaluate(lambda plain: plain, spelled))


def _without_brackets(formula: Formula, parts: list[Definition]) -> Definition:
    """Spells (a & b) & c as a & b & c."""
    operands: list[Definition] = []
    for part in parts:
        has_same_operator = isinstance(part, Formula) and part.operation == formula.operation
        operands += part.parts if has_same_operator and formula.operation != "not" else [part]
    return Formula(formula.operation, operands)


def _plain_data(definition: Definition) -> dict[str, Any]:
    with suppress(LimitError):
        if isinstance(definition, Tabled) and (encoded := codes.encoded(definition.automaton())):
            return {"automaton": tables.to_data(encoded)}
    return definition.to_data()


def key_data(definition: Definition) -> dict[str, Any]:
    if not isinstance(definition, Formula):
        return _plain_data(definition)
    spelled = without_xor(definition)
    if spelled._length <= _LONGEST:
        flat = cast("Formula", spelled.evaluate(lambda plain: plain, _without_brackets))
        if flat.evaluate(lambda _: 0, lambda _, depths: 1 + max(depths)) <= _DEEPEST:
            return flat.evaluate(_plain_data, Formula.entry)
    return definition.to_data()
