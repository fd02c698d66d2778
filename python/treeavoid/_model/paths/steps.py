"""The steps of which paths are made."""

from __future__ import annotations

import re
from typing import NamedTuple

from treeavoid._support.errors import NotationError

_NAMED = {"dyck": "U=1 D=-1:0", "motzkin": "U=1 F=0 D=-1", "schroeder": "U=1 F=0 D=-1:0"}
_NAMES_BY_STEPS = {steps: name for name, steps in _NAMED.items()}
_OTHER_SPELLINGS = {"schröder": "schroeder", "schroder": "schroeder"}
_STEP = re.compile(r"([A-Za-z])=([-+]?[0-9]{1,9})(?::([0-9]{1,9}))?")
_HIGHEST_RISE, _HEAVIEST = 254, 10**6  # as for the arities and weights of symbols


class Step(NamedTuple):
    letter: str
    rise: int
    weight: int

    def __str__(self) -> str:
        text = f"{self.letter}={self.rise}"
        return text if self.weight == 1 else f"{text}:{self.weight}"


class PathSpace(NamedTuple):
    """All paths of some steps. Pickles hold the plain pair of `text` and `ends_anywhere`."""

    text: str  # a name if the steps have one
    ends_anywhere: bool

    def __str__(self) -> str:
        paths = f"{self.text} paths" if self.text in _NAMED else f"paths of {self.text}"
        return f"{paths} that end at any height" if self.ends_anywhere else paths


def _read_step(word: str) -> Step:
    if (parts := _STEP.fullmatch(word)) is None:
        raise NotationError(
            f"a step is letter=rise or letter=rise:weight, as in 'U=1 D=-1:0', not {word[:60]!r}; "
            f"the named sets are {', '.join(_NAMED)}"
        )
    step = Step(parts[1], int(parts[2]), int(parts[3] or 1))
    if step.rise < -1:
        raise ValueError(
            f"the step {step.letter} has a rise below -1; for paths that end at 0, their reversal "
            "may have none"
        )
    if step.rise > _HIGHEST_RISE or step.weight > _HEAVIEST:
        raise ValueError(
            f"the step {step.letter} must have a rise of at most 254 and a weight of at most 10^6"
        )
    return step


def read_steps(text: str) -> tuple[Step, ...]:
    name = text.strip().lower()
    text = _NAMED.get(_OTHER_SPELLINGS.get(name, name), text)
    if "(" in text:
        raise NotationError(
            "a step is letter=rise or letter=rise:weight, so the step U=(1,1) is U=1, and H=(2,0) "
            "is H=0:2"
        )
    words = re.findall(r"[^\s,;]+", re.sub(r"\s*([=:])\s*", r"\1", text).replace("\u2212", "-"))
    steps: dict[str, Step] = {}
    for step in map(_read_step, words or [""]):
        if steps.setdefault(step.letter, step) is not step:
            raise ValueError(f"the step {step.letter} is given twice")
    return tuple(steps.values())


def _refuse_infinitely_many(steps: tuple[Step, ...], ends_anywhere: bool) -> None:
    weightless = [step for step in steps if step.weight == 0]
    falls = [step for step in weightless if step.rise < 0]
    for step in weightless:
        if step.rise == 0 or (step.rise > 0 and ends_anywhere):
            cause = f"the step {step.letter} has no weight"
        elif step.rise > 0 and falls:
            cause = f"the steps {step.letter} and {falls[0].letter} both have no weight"
        else:
            continue
        raise ValueError(f"there are infinitely many paths of one size, since {cause}")


def path_space(text: str, end: object) -> PathSpace:
    """The space that a user's arguments `steps` and `end` name."""
    if not isinstance(text, str):
        raise TypeError(f"the steps are text such as 'dyck' or 'U=1 F=0 D=-1', not {text!r}")
    if end not in (0, "0", "any"):
        raise ValueError(f"end must be 0 or 'any', not {end!r}")
    steps = read_steps(text)
    _refuse_infinitely_many(steps, end == "any")
    written = " ".join(map(str, steps))
    return PathSpace(_NAMES_BY_STEPS.get(written, written), end == "any")


def other_letters(space: PathSpace) -> dict[str, str]:
    """Further letters that users may type, each with the letter of the step that it means."""
    return {"H": "F"} if space.text in ("motzkin", "schroeder") else {}


def mirrored_letters(space: PathSpace) -> dict[str, str] | None:
    """What each step is when a path is read backwards; None unless that is a path of the same size.

    The first step up and the first step down are exchanged, and so on.
    """
    steps = read_steps(space.text)
    ups, downs = [s for s in steps if s.rise > 0], [s for s in steps if s.rise < 0]
    if space.ends_anywhere or len(ups) != len(downs) or any(step.rise > 1 for step in ups):
        return None
    pairs = list(zip(ups, downs, strict=True))
    if len({up.weight - down.weight for up, down in pairs}) > 1:
        return None
    letters = {step.letter: step.letter for step in steps}
    for up, down in pairs:
        letters[up.letter], letters[down.letter] = down.letter, up.letter
    return letters
