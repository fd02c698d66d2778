"""The data by which a checkpoint knows a class, and by which a job chooses its mirror image.

Checkpoints hold digests of it, so it never changes. It is the nested data of the class, with
`a ^ b` spelled `(a - b) | (b - a)`. Only a class that is too large for that has its own data.
"""

from functools import reduce
from typing import Any

from treeavoid._model.definitions import Definition, Formula, combined

_LONGEST, _DEEPEST = 10**6, 300


def _either_alone(first: Definition, second: Definition) -> Definition:
    only_first = combined("and", first, second.complement())
    return combined("or", only_first, combined("and", second, first.complement()))


def _without_xor(formula: Formula, parts: list[Definition]) -> Definition:
    if formula.operation == "xor":
        return reduce(_either_alone, parts)
    operands: list[Definition] = []
    for before, part in zip(formula.parts, parts, strict=True):
        was_xor = isinstance(before, Formula) and before.operation == "xor"
        operands += part.parts if was_xor and formula.operation == "or" else [part]
    return Formula(formula.operation, operands)


def key_data(definition: Definition) -> dict[str, Any]:
    if not isinstance(definition, Formula):
        return definition.to_data()
    spelled = definition.evaluate(lambda plain: plain, _without_xor)
    assert isinstance(spelled, Formula)
    depth = spelled.evaluate(lambda _: 0, lambda _, depths: 1 + max(depths))
    if spelled._length > _LONGEST or depth > _DEEPEST:
        return definition.to_data()
    return spelled.evaluate(lambda plain: plain.to_data(), Formula.entry)
