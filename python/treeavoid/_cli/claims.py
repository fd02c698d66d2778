"""What `equation` says beside the equation, as plain data, and the check of such a file."""

from __future__ import annotations

import json
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

from click.exceptions import Exit

import treeavoid
from treeavoid._classes.kinds import everything
from treeavoid._cli import output
from treeavoid._cli.selection import avoiders
from treeavoid._earlier import documents
from treeavoid._formats import files
from treeavoid._formats.dialects import TEXT
from treeavoid._model.families import Family, family_in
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
    return None if form is None else TEXT.formula(form)


def recurrence(found: Recurrence) -> dict[str, Any]:
    return {
        "text": str(found),
        "coefficients": [TEXT.formula(c) for c in found.coefficients],
        "initial_terms": list(map(str, found.initial_terms)),
    }


def asymptotics(law: Asymptotics) -> dict[str, Any]:
    return {"text": str(law), **law.to_dict()}


def as_read(text: str, seconds: float | None = None) -> Reading:
    """The normal form of a given recurrence."""
    from treeavoid._series.recurrence_text import read_recurrence
    from treeavoid._series.wording import reading

    return budget.run("the wording of the recurrence", seconds, reading, read_recurrence(text))


class Verdict(NamedTuple):
    """The verdict on a user's recurrence, in which a(n) is the coefficient of x^(n + shift)."""

    text: str
    start: int | None  # the least n from which it holds, or None if it is false
    shift: int = 0

    @property
    def is_refuted(self) -> bool:
        """Whether it fails for ever, or within the range that its text gives."""
        from treeavoid._series.recurrence_text import read_recurrence

        said = read_recurrence(self.text).start
        return self.start is None or (said is not None and said < self.start)

    def to_dict(self) -> dict[str, Any]:
        data = {"text": self.text, "as_read": str(as_read(self.text)), "holds_from": self.start}
        return data | {"shift": self.shift} if self.shift else data

    def __str__(self) -> str:
        subject = "the given recurrence"
        if self.shift:
            subject = f"with a(n) as the term at n{self.shift:+}, {subject}"
        if self.start is None:
            return f"{subject} is false: it fails for infinitely many n (proved)"
        failing = f", but not for n = {self.start - 1}" if self.is_refuted else ""
        return f"{subject} holds for all n >= {self.start}{failing} (proved)"


def judged(equation: Equation, text: str, shift: int, seconds: float | None) -> Verdict:
    """Decides a user's recurrence. It warns if a false one seems to hold with another shift."""
    from treeavoid._series.recurrence_proofs import shift_that_seems_to_fit
    from treeavoid._series.recurrence_text import read_recurrence

    start = equation.holds_from(text, shift=shift, seconds=seconds)
    if start is None:
        better = shift_that_seems_to_fit(read_recurrence(text), equation.series)
        if better not in (None, shift):
            warnings.warn(f"the recurrence fits some terms with --shift {better}", stacklevel=1)
    return Verdict(text, start, shift)


def _in_short(start: int | None) -> str:
    return "is false" if start is None else f"holds from n = {start} on"


def _closed_form_fault(equation: Equation, claim: str | None, seconds: float | None) -> str | None:
    if claim is None or claim == closed_form(equation.closed_form(seconds=seconds)):
        return None
    return "it is not the one that is derived"


def _recurrence_fault(
    equation: Equation, claim: dict[str, Any], seconds: float | None
) -> str | None:
    """Why the claimed recurrence fails, or None. A text in other words than ours is proved."""
    text = claim["text"]
    for least in (False, True):
        found = equation.recurrence(least=least, seconds=seconds)
        if claim != recurrence(found) | {"text": text}:
            continue
        if text == str(found):
            return None
        if text.endswith(f" for n >= {found.start}"):
            with suppress(treeavoid.NotationError):
                if not Verdict(text, equation.holds_from(text, seconds=seconds)).is_refuted:
                    return None
        return f"its text is not proved for n >= {found.start}"
    return "its coefficients and initial terms are not those that are derived"


def _asymptotics_fault(
    equation: Equation, claim: dict[str, Any], seconds: float | None
) -> str | None:
    said = treeavoid.Asymptotics.from_dict(claim)
    if not said.follows_from(equation.asymptotics(seconds=seconds)):
        return "the law is not the one that is derived"
    if claim | {"text": documents.law_text(claim["text"])} != asymptotics(said):
        return "its fields do not agree with each other"
    return None


def _verdict_fault(equation: Equation, claim: dict[str, Any], seconds: float | None) -> str | None:
    """Why the claimed verdict fails, or None. The fields "as_read" and "shift" are optional."""
    try:
        reading = str(as_read(claim["text"], seconds))
    except treeavoid.NotationError as error:
        return f"its text cannot be read safely: {error}"
    if claim.get("as_read", reading) != reading:
        return f"its text reads as {reading}, which is not what the file says"
    if type(shift := claim.get("shift", 0)) is not int:
        return "its shift is no integer"
    start = equation.holds_from(claim["text"], shift=shift, seconds=seconds)
    said = claim["holds_from"]
    if start != said or isinstance(said, bool):
        return f"{reading} {_in_short(start)}, but the file says that it {_in_short(said)}"
    return None


class _Subject(NamedTuple):
    """What an equation counts, in the parts that the command's options give."""

    family: Family
    marks_copies: bool
    patterns: list[str]
    conditions: list[Any]
    """The stored definitions of the further classes that the trees must be in."""


def _subject_of(equation: Equation) -> _Subject:
    written = equation.to_dict()
    stored_data = documents.equation(written, written["version"])
    family, data = family_in(stored_data), stored_data["class"]
    match data:
        case {"occurrences": patterns}:
            return _Subject(family, True, patterns, [])
        case {"marking": patterns, "within": within}:
            return _Subject(family, True, patterns, [within])
        case {"avoiding": patterns}:
            return _Subject(family, False, patterns, [])
        case {"and": [{"avoiding": patterns}, *conditions]}:
            return _Subject(family, False, patterns, conditions)
        case {"and": conditions}:
            return _Subject(family, False, [], conditions)
    return _Subject(family, False, [], [data])


def _comparison_fault(
    equation: Equation, claim: dict[str, Any], seconds: float | None
) -> str | None:
    """Why the claim of --versus fails, or None.

    The rival is the equation's own class, with other patterns in place of those of -p.
    """
    own = _subject_of(equation)
    rival: treeavoid.Occurrences | treeavoid.Av = avoiders(claim["patterns"], own.family)
    if own.marks_copies:
        rival = treeavoid.Occurrences(claim["patterns"], within=everything(own.family))
    if "equation" in claim:
        second = treeavoid.Equation.from_dict(claim["equation"])
        wanted = own._replace(patterns=list(map(str, rival.patterns)))
        if _subject_of(second) != wanted or second.by != equation.by:
            return "the second equation is not for its patterns, with the same conditions"
        if fault := second.fault(seconds=seconds):
            return f"for the second equation, {fault}"
    elif own.conditions:
        return "the class has further conditions, so the second equation must be there"
    else:
        second = rival.equation(equation.by, seconds=seconds)
    if (second == equation) != claim["same"]:
        return "the two series differ" if claim["same"] else "the two series are the same"
    return None


# For each claim, its name and a function that says why it fails, or None if it holds.
_CHECKS: dict[str, tuple[str, Callable[[Equation, Any, float | None], str | None]]] = {
    "closed_form": ("the closed form", _closed_form_fault),
    "recurrence": ("the recurrence", _recurrence_fault),
    "asymptotics": ("the asymptotics", _asymptotics_fault),
    "checked_recurrence": ("the verdict on a recurrence", _verdict_fault),
    "versus": ("the comparison", _comparison_fault),
}


def _unchecked_fields(data: dict[str, Any], equation: Equation) -> list[str]:
    """The fields that no check reads. A recurrence or a law with one is refused instead."""
    names = list(data.keys() - equation.to_dict().keys() - _CHECKS.keys())
    optional_fields = {"checked_recurrence": ["as_read", "shift"], "versus": ["equation"]}
    for key, optional in optional_fields.items():
        known = {*_FORMS[key], *optional}
        names += [f"{key}.{name}" for name in data.get(key, {}) if name not in known]
    return sorted(names)


def check_file(path: str, seconds: float | None) -> None:
    """Checks every claim in a file that `equation --json` wrote, prints the outcome, and exits."""
    with files.named(path):
        try:
            data = json.loads(files.read_text(path))
        except (json.JSONDecodeError, RecursionError) as error:
            raise ValueError(f"this is not whole JSON: {error}") from None
        equation = treeavoid.Equation.from_dict(data)
        claimed = [key for key in _CHECKS if key in data]
        stored.require_form(data, {key: _FORMS[key] for key in claimed}, "the equation")
    if unknown := _unchecked_fields(data, equation):
        warnings.warn(f"these fields are not checked: {', '.join(unknown)}", stacklevel=1)
    fault = equation.fault(seconds=seconds)
    for key in claimed:
        what, find_fault = _CHECKS[key]
        if fault is None and (reason := find_fault(equation, data[key], seconds)):
            fault = f"the equation does not give {what} of the file: {reason}"
    if fault:
        output.fail_with(f"not verified: {fault}")
    print(f"verified: {equation}")
    print(f"f counts {equation.subject} by {equation.by}")
    if claimed:
        print(f"also checked: {', '.join(_CHECKS[key][0] for key in claimed)}")
    raise Exit
