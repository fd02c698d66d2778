"""The class of all lattice paths of some steps."""

from __future__ import annotations

from typing import Any, Literal, cast

from treeavoid._classes.kinds import Av
from treeavoid._model.definitions import Avoiding
from treeavoid._model.families import PathFamily, family_of_space
from treeavoid._model.paths.steps import path_space
from treeavoid._support import pickling


class Paths(Av[str]):
    """The class of all lattice paths that are made of some steps.

    A path starts at height 0 and never goes below it. The members are strings, with one letter for
    each step. Making the class only reads the steps.

    `avoiding`, `containing` and `up_to_height` give smaller classes. Their patterns are regular
    expressions in the steps, such as `(^|D)U{4}D`, and have one match at each step where the
    expression can start. A suffix restricts the height at which that step starts: `@2`, `@2+`,
    `@odd`, `@even` or `@1mod3`.

    Args:
        steps: "dyck", "motzkin" or "schroeder"; or steps such as "U=1 F=0 D=-1:0". Each is
            `letter=rise` or `letter=rise:weight`, with a rise of -1 or more, and by default the
            weight 1. The size of a path is the sum of its weights. In Dyck and Schröder paths D
            weighs 0, so their size is the number of other steps. A Motzkin path's is its length.
        end: 0 for the paths that end at height 0, or "any" for those that end at any height.

    Raises:
        ValueError: If the steps cannot be read or give infinitely many paths of one size, or if
            `end` is neither 0 nor "any".

    >>> Paths("dyck").avoiding("UUDD").counts(6)
    [1, 1, 1, 2, 5, 13, 35]
    >>> list(Paths("motzkin", end="any").avoiding("F@odd").of_size(2))
    ['UU', 'UD', 'FU', 'FF']
    """

    __module__ = "treeavoid"

    def __init__(self, steps: str, end: Literal[0, "any"] = 0) -> None:
        self._definition = Avoiding([], family_of_space(path_space(steps, end)))

    @classmethod
    def _of_text(cls, steps: str, end: Literal[0, "any"]) -> Paths:
        return cls(steps, end)

    @property
    def steps(self) -> str:
        """The steps as text, such as "U=1 D=-1:0".

        In a row of `batches`, each step is given by its index in this list.
        """
        return " ".join(map(str, cast("PathFamily", self._family).steps))

    @property
    def end(self) -> Literal[0, "any"]:
        """The height at which the paths end: 0, or "any"."""
        return "any" if cast("PathFamily", self._family).space.ends_anywhere else 0

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("paths", self.steps, self.end)
