"""Patterns of paths as plain data: a regular expression in the steps, and a set of heights."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias


@dataclass(frozen=True)
class Letters:
    """One step: any of those that are listed, or if it is `negated` any other."""

    listed: str
    negated: bool = False

    def allows(self, letter: str) -> bool:
        return (letter in self.listed) != self.negated

    def __str__(self) -> str:
        if self.negated:
            return f"[^{self.listed}]" if self.listed else "."
        return self.listed if len(self.listed) == 1 else f"[{self.listed}]"


@dataclass(frozen=True)
class Anchor:
    is_start: bool

    def __str__(self) -> str:
        return "^" if self.is_start else "$"


@dataclass(frozen=True)
class Choice:
    """Any one of some sequences. Within another, it stands in parentheses."""

    sequences: tuple[tuple[Expression, ...], ...]

    def bare(self) -> str:
        return "|".join("".join(map(str, sequence)) for sequence in self.sequences)

    def backwards(self, letters: Mapping[str, str]) -> Choice:
        """The choice that matches the reversed words, with each letter replaced as given."""
        turned = ([_backwards(item, letters) for item in each[::-1]] for each in self.sequences)
        return Choice(tuple(map(tuple, turned)))

    def __str__(self) -> str:
        return f"({self.bare()})"


@dataclass(frozen=True)
class Repeat:
    item: Expression
    least: int
    most: int | None

    @property
    def copies(self) -> int:
        """How often the item has to be written out. Without a `most`, the last copy repeats."""
        return max(self.least, 1) if self.most is None else self.most

    def __str__(self) -> str:
        signs = {(0, None): "*", (1, None): "+", (0, 1): "?"}
        most = "" if self.most is None else self.most
        bounds = f"{{{self.least}}}" if self.least == self.most else f"{{{self.least},{most}}}"
        return f"{self.item}{signs.get((self.least, self.most), bounds)}"


Expression: TypeAlias = Letters | Anchor | Choice | Repeat


def written_steps(expression: Expression) -> int:
    """The number of its steps when its repetitions are written out."""
    match expression:
        case Choice(sequences):
            return sum(written_steps(item) for sequence in sequences for item in sequence)
        case Repeat(item):
            return written_steps(item) * expression.copies
    return int(isinstance(expression, Letters))


def may_be_empty(expression: Expression) -> bool:
    match expression:
        case Choice(sequences):
            return any(all(map(may_be_empty, sequence)) for sequence in sequences)
        case Repeat(item, least):
            return least == 0 or may_be_empty(item)
    return isinstance(expression, Anchor)


def fixed_sum(expression: Expression, values: Mapping[str, int]) -> int | None:
    """The sum of the values of the steps in a match, or None if that may differ between matches."""
    sums: set[int | None] = {0}
    match expression:
        case Letters():
            sums = {value for letter, value in values.items() if expression.allows(letter)}
        case Choice(sequences):
            parts = [[fixed_sum(item, values) for item in sequence] for sequence in sequences]
            sums = {None if None in terms else sum(filter(None, terms)) for terms in parts}
        case Repeat(item, least, most):
            once = fixed_sum(item, values)
            if once is None or (once != 0 and least != most):
                return None
            sums = {once * least}
    return sums.pop() if len(sums) == 1 else None


def _backwards(expression: Expression, letters: Mapping[str, str]) -> Expression:
    match expression:
        case Letters(listed):
            return replace(expression, listed="".join(map(letters.__getitem__, listed)))
        case Anchor(is_start):
            return Anchor(not is_start)
        case Repeat(item):
            return replace(expression, item=_backwards(item, letters))
    return expression.backwards(letters)


class Heights(NamedTuple):
    """The heights least, least + period, and so on. With the period 0 it is the least alone."""

    least: int = 0
    period: int = 1

    def has(self, height: int) -> bool:
        if self.period == 0:
            return height == self.least
        return height >= self.least and (height - self.least) % self.period == 0

    def shifted(self, rise: int) -> Heights | None:
        """The heights that a piece with this rise reaches from these, or None if there are none."""
        least = self.least + rise
        if self.period == 0:
            return Heights(least, 0) if least >= 0 else None
        return Heights(max(least, 0) if self.period == 1 else least % self.period, self.period)

    def __str__(self) -> str:
        if self.period == 0:
            return f"@{self.least}"
        if self.period == 1:
            return f"@{self.least}+" if self.least else ""
        if self.period == 2:
            return "@odd" if self.least else "@even"
        return f"@{self.least}mod{self.period}"


class PathPattern(NamedTuple):
    expression: Choice
    heights: Heights  # at which a match may start

    def __str__(self) -> str:
        return f"{self.expression.bare()}{self.heights}"


NOWHERE = PathPattern(Choice(((Letters(""),),)), Heights())  # it has no match
