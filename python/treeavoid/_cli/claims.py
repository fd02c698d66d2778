"""What `equation` says beside the equation, as plain data, and the check of such a file."""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import typer

import treeavoid
from treeavoid._formats import files
from treeavoid._model.signature import as_arguments, space_in
from treeavoid._support import budget, stored

if TYPE_CHECKING:
    from treeavoid import Asymptotics, Equation, Recurrence
    from treeavoid._series.wording import Reading

_FORMS: dict[str, Any] = {
    "closed_form": stored.Nullable(str),
    "recurrence": {"text": str, "coefficients": [str], "initial_terms": [str]},
    "asymptotics": {"text": str},
    "checked_recurrence": {"text": str, "holds_from": stored.Nullable(int)},
    "versus": {"patterns": str, "same": bool},
}


def closed_form(form: Any) -> str | None:
    from treeavoid._formats.equations import formula

    return None if form is None else formula(form, "text")


def recurrence(found: Recurrence) -> dict[str, Any]:
    from treeavoid._formats.equations import formula

    return {
        "text": str(found),
        "coefficients": [formula(c, "text") for c in found.coefficients],
        "initial_terms": list(map(str, found.initial_terms)),
    }


def asymptotics(law: Asymptotics) -> dict[str, Any]:
    return {"text": str(law), **law.to_dict()}


def as_read(text: str, seconds: float | None = None) -> Reading:
    """The normal form of a given recurrence."""
    from treeavoid._series.recurrence_text import read_recurrence
    from treeavoid._series.wording import reading

    return budget.run("the wording of the recurrence", seconds, reading, read_recurrence(text))


def checked_recurrence(text: str, start: int | None) -> dict[str, Any]:
    return {"text": text, "as_read": str(as_read(text)), "holds_from": start}


def is_refuted(text: str, start: int | None) -> bool:
    """Whether a recurrence fails for ever, or within the range that its text gives."""
    from treeavoid._series.recurrence_text import read_recurrence

    said = read_recurrence(text).start
    return start is None or (said is not None and said < start)


def verdict(text: str, start: int | None) -> str:
    if start is None:
        return "the given recurrence is false: it fails for infinitely many n (proved)"
    failing = f", but not for n = {start - 1}" * is_refuted(text, start)
    return f"the given recurrence holds for all n >= {start}{failing} (proved)"


def _closed_form_holds(equation: Equation, claim: str | None, seconds: float | None) -> bool:
    return claim is None or claim == closed_form(equation.closed_form(seconds=seconds))


def _recurrence_holds(equation: Equation, claim: dict[str, Any], seconds: float | None) -> bool:
    """The text may be in other words, as in files of the first release; it is then proved."""
    text = claim["text"]
    for least in (False, True):
        found = equation.recurrence(least=least, seconds=seconds)
        if claim == recurrence(found) | {"text": text}:
            with suppress(treeavoid.NotationError):
                return text == str(found) or (
                    text.endswith(f" for n >= {found.start}")
                    and not is_refuted(text, equation.holds_from(text, seconds=seconds))
                )
    return False


def _without_ones(law: str) -> str:
    """The first release wrote the factors 1 and 1^n too, and every exponent in parentheses."""
    law = law.replace(" * 1^n", "").replace("~ 1 * ", "~ ").replace("n^(1)", "n")
    return re.sub(r"n\^\((\d+)\)", r"n^\1", law)


def _asymptotics_hold(equation: Equation, claim: dict[str, Any], seconds: float | None) -> bool:
    said = treeavoid.Asymptotics.from_dict(claim)
    is_whole = claim | {"text": _without_ones(claim["text"])} == asymptotics(said)
    return is_whole and said.follows_from(equation.asymptotics(seconds=seconds))


def _check_holds(equation: Equation, claim: dict[str, Any], seconds: float | None) -> bool:
    return bool(equation.holds_from(claim["text"], seconds=seconds) == claim["holds_from"])


def _start_of_subject(rival: treeavoid.Occurrences | treeavoid.Av) -> str:
    """How the name of a class starts if it has these patterns and further conditions."""
    if isinstance(rival, treeavoid.Av):
        return f"{rival} & "
    return f"Occurrences({'; '.join(map(str, rival.patterns))}, "


def _comparison_holds(equation: Equation, claim: dict[str, Any], seconds: float | None) -> bool:
    kind = treeavoid.Occurrences if len(equation.variables) > 2 else treeavoid.Av
    rival = kind(claim["patterns"], **as_arguments(space_in(equation.to_dict())))
    if "equation" in claim:  # of those trees that meet the same further conditions
        second = treeavoid.Equation.from_dict(claim["equation"])
        conditions = second.subject.removeprefix(_start_of_subject(rival))
        is_rival = conditions != second.subject or not rival.patterns
        if not (
            is_rival and equation.subject.endswith(conditions) and second.verify(seconds=seconds)
        ):
            return False
    else:
        second = rival.equation(equation.by, seconds=seconds)
    return bool(second.by == equation.by and (second == equation) == claim["same"])


_CHECKS: dict[str, tuple[str, Callable[[Equation, Any, float | None], bool]]] = {
    "closed_form": ("the closed form", _closed_form_holds),
    "recurrence": ("the recurrence", _recurrence_holds),
    "asymptotics": ("the asymptotics", _asymptotics_hold),
    "checked_recurrence": ("the verdict on a recurrence", _check_holds),
    "versus": ("the comparison", _comparison_holds),
}


def check_file(path: str, seconds: float | None) -> None:
    """Prints the outcome, and exits."""
    with files.named(path):
        try:
            data = json.loads(files.read_text(path))
        except (json.JSONDecodeError, RecursionError) as error:
            raise ValueError(f"this is not whole JSON: {error}") from None
        equation = treeavoid.Equation.from_dict(data)
        claimed = [key for key in _CHECKS if key in data]
        stored.require_form(data, {key: _FORMS[key] for key in claimed}, "the equation")
    if unknown := sorted(data.keys() - equation.to_dict().keys() - set(claimed)):
        warnings.warn(f"these fields are not checked: {', '.join(unknown)}", stacklevel=1)
    fault = equation.fault(seconds=seconds)
    for key in claimed:
        what, holds = _CHECKS[key]
        if fault is None and not holds(equation, data[key], seconds):
            fault = f"the equation does not give {what} of the file"
    if fault:
        print(f"not verified: {fault}")
        raise typer.Exit(1)
    print(f"verified: {equation}")
    print(f"f counts {equation.subject} by {equation.by}")
    if claimed:
        print(f"also checked: {', '.join(_CHECKS[key][0] for key in claimed)}")
    raise typer.Exit
