"""An automaton as plain data, which is all that is stored of a fold.

The steps of the first symbol, which is all that trees have, stand among the other fields.
"""

from collections.abc import Mapping
from typing import Any

from treeavoid import _core
from treeavoid._model.families import Family
from treeavoid._support import stored

_STATES = [stored.Nullable(int)]  # None is the dead state
_STEPS_FORM = {"left": _STATES, "right": _STATES, "rights": int, "table": _STATES}
_FORM = {"missing": [int], **_STEPS_FORM, "accepting": [int]}
_MORE_FORM = {"later_steps": [_STEPS_FORM], "constants": _STATES}


def _written(states: list[int]) -> list[int | None]:
    return [None if state == _core.DEAD else state for state in states]


def _read(states: list[int | None]) -> list[int]:
    numbers = [_core.DEAD if state is None else state for state in states]
    if not all(0 <= number <= _core.DEAD for number in numbers):
        raise ValueError("the tables of the automaton do not fit together")
    return numbers


def _steps_data(steps: _core.Steps) -> dict[str, Any]:
    return {
        "left": _written(steps.left),
        "right": _written(steps.right),
        "rights": steps.rights,
        "table": _written(steps.table),
    }


def to_data(automaton: _core.Automaton) -> dict[str, Any]:
    first, *later = map(_steps_data, automaton.steps)
    data = {"missing": automaton.missing, **first, "accepting": automaton.accepting}
    if automaton.arity == 0:
        constants = list(map(automaton.constant, range(1 + len(later))))
        data |= {"later_steps": later, "constants": _written(constants)}
    return data


def from_data(data: Mapping[str, Any], family: Family) -> _core.Automaton:
    stored.require_form(data, _FORM, "the automaton")
    data = {"later_steps": [], "constants": [], **data}
    stored.require_form(data, _MORE_FORM, "the automaton")
    steps = [
        _core.Steps(
            _read(each["left"]),
            _read(each["right"]),
            _read([each["rights"]])[0],
            _read(each["table"]),
        )
        for each in (data, *data["later_steps"])
    ]
    accepting = list(map(bool, data["accepting"]))
    missing, constants = _read(data["missing"]), _read(data["constants"])
    return _core.Automaton(family.core, missing, accepting, steps, constants)
