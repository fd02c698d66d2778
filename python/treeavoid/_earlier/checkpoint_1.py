"""Reads the results in a checkpoint of version 1.

Its keys are hashes of Python text, written out here so that no type of ours can change them. A key
holds the time budget, and equations stand 16 to a key.
"""

from collections.abc import Callable, Iterator, Sequence
from hashlib import sha256
from typing import Any, Protocol

from treeavoid._model.families import Family

_EQUATIONS_A_KEY = 16
# A key cannot be read back, so the budget of an earlier run is looked for among these.
_USUAL_SECONDS = [repr(float(s)) for s in [*range(1, 601), *range(660, 86401, 60)]]


class Call(Protocol):
    @property
    def arguments(self) -> tuple[Any, ...]: ...
    @property
    def seconds(self) -> float | None: ...


def _text(data: object) -> str:
    if isinstance(data, Family):
        return repr(data.space)
    if isinstance(data, list):
        return f"[{', '.join(map(_text, data))}]"
    if isinstance(data, tuple):
        comma = "," if len(data) == 1 else ""
        return f"({', '.join(map(_text, data))}{comma})"
    return repr(data)  # a number, a truth value, text or bytes


def digest(data: object) -> str:
    return sha256(_text(data).encode()).hexdigest()


class Reader:
    def __init__(self, get: Callable[[str], Any]) -> None:
        self._get = get
        # The budgets that the file is known to use. A description that proves nothing has 20.
        self._budgets = {"20"}

    def records(self, task: str, calls: Sequence[Call]) -> Iterator[tuple[int, dict[str, Any]]]:
        """Yields each stored call's index with a record of today's form. One may repeat."""
        if task == "series":
            for i, call in enumerate(calls):
                if (value := self._get(digest((task, call.arguments)))) is not None:
                    yield i, {"value": value, "timeout": None}
        elif task == "equation":
            for start in range(0, len(calls), _EQUATIONS_A_KEY):
                chunk = calls[start : start + _EQUATIONS_A_KEY]
                arguments = [call.arguments[0] for call in chunk], *chunk[0].arguments[1:]
                for seconds, values in self._timed("equations", arguments, chunk[0], start < 32):
                    for i, value in enumerate(values, start):
                        yield i, {"value": value, "timeout": None if value else seconds}
        else:
            for i, call in enumerate(calls):
                _, _, marking = call.arguments
                for seconds, value in self._timed(task, call.arguments, call, i < 4):
                    complete = value["equation"] and (marking or value["asymptotics"])
                    yield i, {"value": value, "timeout": None if complete else seconds}

    def allows(self, task: str, otherwise: Callable[[], Sequence[Call]]) -> bool:
        """Whether a job may use a task. A job that has begun its series stays without clusters."""
        return task != "cluster_series" or next(self.records("series", otherwise()), None) is None

    def _timed(
        self, task: str, arguments: tuple[Any, ...], call: Call, search: bool
    ) -> Iterator[tuple[float, Any]]:
        """The results under any budget that is known, or with `search` any usual one too."""
        start = _text((task, (*arguments, 0.0))).removesuffix("0.0))")
        wanted = {repr(call.seconds), *self._budgets, *(_USUAL_SECONDS if search else ())}
        for seconds in wanted:
            value = self._get(sha256(f"{start}{seconds}))".encode()).hexdigest())
            if value is not None:
                self._budgets.add(seconds)
                yield float(seconds), value
