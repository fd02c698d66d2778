"""From the text of a pattern of paths to its expression and its heights."""

import re
from collections.abc import Mapping
from typing import NoReturn

from treeavoid import _core
from treeavoid._model.paths.expressions import (
    Anchor,
    Choice,
    Expression,
    Heights,
    Letters,
    PathPattern,
    Repeat,
    may_be_empty,
    written_steps,
)
from treeavoid._support import checks
from treeavoid._support.errors import NotationError

_DEEPEST = 50  # parentheses within each other; whatever reads an expression recurses on them
_NUMBER = "([0-9]{1,9})"
_BOUNDS = re.compile(rf"\{{(?=[0-9,]){_NUMBER}?(?:(,){_NUMBER}?)?\}}")
_SIGNS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_HEIGHTS = re.compile(rf"\s*(?:(odd|even)|{_NUMBER}\s*(?:(\+)|mod\s*{_NUMBER})?)\s*")


class _Reader:
    """Reads one pattern. `letters` maps each letter that may be typed to that of its step."""

    def __init__(self, text: str, letters: Mapping[str, str]) -> None:
        self._text, self._letters, self._place = text, letters, 0

    def read(self) -> PathPattern:
        expression = self._read_choice(0)
        heights = self._read_heights() if self._take("@") else Heights()
        if self._peek():
            self._fail("this ')' has no '(' before it")
        if may_be_empty(expression):
            self._fail("the pattern matches the empty word, and so would match everywhere", 0)
        what = "the pattern, whose steps count as its vertices,"
        checks.require(_core.Limit.pattern_size, written_steps(expression), what)
        return PathPattern(expression, heights)

    def _peek(self) -> str:
        return self._text[self._place : self._place + 1]

    def _take(self, sign: str) -> bool:
        if found := self._text.startswith(sign, self._place):
            self._place += len(sign)
        return found

    def _fail(self, cause: str, place: int | None = None) -> NoReturn:
        column = 1 + (self._place if place is None else place)
        shown = self._text if len(self._text) <= 60 else f"{self._text[:60]}..."
        raise NotationError(f"{cause} (column {column} of {shown!r})")

    def _read_choice(self, depth: int) -> Choice:
        if depth > _DEEPEST:
            self._fail(f"at most {_DEEPEST} parentheses may stand within each other")
        sequences = [self._read_sequence(depth)]
        while self._take("|"):
            sequences.append(self._read_sequence(depth))
        return Choice(tuple(sequences))

    def _read_sequence(self, depth: int) -> tuple[Expression, ...]:
        items: list[Expression] = []
        while True:
            before = self._place
            while self._peek().isspace():
                self._place += 1
            if self._peek() in ("", "|", ")", "@"):
                return tuple(items)
            if items and self._place > before:
                self._fail("a pattern has no blank between its steps; join several by ';'", before)
            item = self._read_item(depth)
            items.append(item if isinstance(item, Anchor) else self._with_repetition(item))

    def _read_item(self, depth: int) -> Expression:
        start = self._place
        if self._take("^") or self._take("$"):
            return Anchor(self._text[start] == "^")
        if self._take("."):
            return Letters("", negated=True)
        if self._take("["):
            return self._read_set(start)
        if self._take("(?:") or self._take("("):
            if self._peek() == "?":
                self._fail(
                    "a pattern has no look-around or flags; write the step before it, as in (^|D)U"
                )
            choice = self._read_choice(depth + 1)
            if not self._take(")"):
                has_heights = self._peek() == "@"
                self._fail(
                    "'@' belongs at the end" if has_heights else "this '(' is not closed", start
                )
            return choice
        if self._peek() in "*+?{":
            self._fail(f"this {self._peek()!r} has nothing to repeat; put that in parentheses")
        return Letters(self._read_letter())

    def _read_letter(self) -> str:
        if (typed := self._peek()) not in self._letters:
            advice = ""
            if typed == ",":
                advice = "; join several patterns by ';'"
            elif typed.isdigit():
                advice = "; a repetition is written as in U{3}, and a height as in UD@3"
            steps = ", ".join(dict.fromkeys(self._letters.values()))
            self._fail(f"{typed!r} is not one of the steps {steps}{advice}")
        self._place += 1
        return self._letters[typed]

    def _read_set(self, start: int) -> Letters:
        negated, listed = self._take("^"), list[str]()
        while not (listed and self._take("]")):
            if not self._peek():
                self._fail("this '[' is not closed", start)
            first = self._peek()
            listed.append(self._read_letter())
            if self._take("-"):
                last = self._peek()
                self._read_letter()
                if last < first:
                    self._fail(f"the range {first}-{last} runs backwards", start)
                listed += [own for typed, own in self._letters.items() if first <= typed <= last]
        return Letters("".join(dict.fromkeys(listed)), negated)

    def _with_repetition(self, item: Expression) -> Expression:
        least: int
        most: int | None
        if self._peek() in _SIGNS:
            least, most = _SIGNS[self._peek()]
            self._place += 1
        elif self._peek() == "{":
            if (bounds := _BOUNDS.match(self._text, self._place)) is None:
                self._fail("a repetition is {k}, {k,} or {k,m}, with at most nine digits each")
            least = int(bounds[1] or 0)
            most = int(bounds[3]) if bounds[3] else None
            if not bounds[2]:  # it has no comma
                most = least
            if most is not None and most < least:
                self._fail(f"the repetition {bounds[0]} runs backwards")
            self._place = bounds.end()
        else:
            return item
        self._take("?")  # a lazy repetition has matches at the same steps
        return Repeat(item, least, most)

    def _read_heights(self) -> Heights:
        if (found := _HEIGHTS.fullmatch(self._text, self._place)) is None:
            self._fail("a pattern may end with heights such as @2, @2+, @odd, @even or @1mod3")
        parity, least, plus, period = found.groups()
        if period is not None and int(least) >= int(period):
            self._fail(f"a height has no remainder {int(least)} modulo {int(period)}")
        self._place = found.end()
        if parity:
            return Heights(int(parity == "odd"), 2)
        return Heights(int(least), 1 if plus else int(period or 0))


def read_pattern(text: str, letters: Mapping[str, str]) -> PathPattern:
    checks.require_memory(500 * len(text), "the pattern")
    return _Reader(text.strip(), letters).read()
