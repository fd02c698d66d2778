"""Lattice paths and their patterns, as lines of text and as scenes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

from treeavoid._formats.drawing.scene import Mark, Scene
from treeavoid._model.families import PathFamily
from treeavoid._model.paths.positions import Positions
from treeavoid._model.shape import Shape
from treeavoid._support import checks

_STEP, _MARGIN, _TEXT = 0.8, 0.5, 0.5  # in a scene: a step's width and rise, and a letter's height


class Figure(NamedTuple):
    letters: str
    rises: Mapping[str, int]
    matches: Mapping[int, int]  # for each index at which one starts, its number of steps
    caption: str = ""

    @classmethod
    def of_path(cls, path: str, family: PathFamily, patterns: Iterable[Shape]) -> Figure:
        """Where several matches of a pattern start at one step, the shortest is marked."""
        checks.require_memory(1500 * len(path), "the picture")
        matches: dict[int, int] = {}
        for pattern in patterns:
            lengths = Positions([family.parsed(pattern)], family.letters).shortest_matches(path)
            for start in (place - 1 for place in family.matches(family.shape(path), pattern)):
                matches[start] = max(lengths[start], matches.get(start, 0))
        caption = "" if path else "the empty path"
        return cls(path, {step.letter: step.rise for step in family.steps}, matches, caption)

    @classmethod
    def of_pattern(cls, pattern: Shape, family: PathFamily) -> Figure:
        """A factor is drawn as its steps. Any other expression has only its text."""
        text = family.write_pattern(pattern)
        factor = text.partition("@")[0]
        rises = {step.letter: step.rise for step in family.steps}
        return cls(factor if factor.isalpha() else "", rises, {}, "" if text.isalpha() else text)

    def _heights(self) -> list[int]:
        """Before each step and after the last, above the lowest."""
        heights = list(accumulate(map(self.rises.__getitem__, self.letters), initial=0))
        lowest = min(heights)
        return [height - lowest for height in heights]

    def _marked(self) -> list[bool]:
        """For each step, whether it lies in a match."""
        ends = (i + self.matches.get(i, 0) for i in range(len(self.letters)))
        return [i < furthest for i, furthest in enumerate(accumulate(ends, max))]

    def lines(self) -> list[str]:
        """Below the path stand its letters. A match has `^` at its start, and then `~`."""
        heights = self._heights()
        checks.require_memory(8 * len(heights) * (max(heights) + 1), "the picture")
        rows = [[" "] * len(self.letters) for _ in range(max(heights) + 1)]
        for i, (before, after) in enumerate(pairwise(heights)):
            if after <= before:
                rows[after][i] = "_" if after == before else "\\"
            for height in range(before, after):
                rows[height][i] = "/" if height == after - 1 else "│"
        signs = (
            "^" if i in self.matches else "~" if m else " " for i, m in enumerate(self._marked())
        )
        lines = [*map("".join, reversed(rows)), self.letters, "".join(signs), self.caption]
        return [line.rstrip() for line in lines if line.strip()]

    def scene(self) -> Scene:
        heights, marked = self._heights(), self._marked()
        ground = _MARGIN + _STEP * max(heights)
        points = [(_MARGIN + _STEP * i, ground - _STEP * h) for i, h in enumerate(heights)]
        marks = [Mark("line", _MARGIN, ground, _STEP * len(self.letters), 0, "dotted", "faint")]
        for i, ((x, y), (_, next_y)) in enumerate(pairwise(points)):
            colour = "accent" if marked[i] else "ink"
            marks.append(Mark("line", x, y, _STEP, next_y - y, colour=colour))
            marks.append(
                Mark("text", x + _STEP / 2, ground + 0.6, _TEXT, 0, self.letters[i], colour)
            )
        for i, (x, y) in enumerate(points if self.letters else []):
            radius, colour = (0.2, "accent") if i in self.matches else (0.1, "ink")
            marks.append(Mark("dot", x, y, radius, colour=colour))
        width = max(points[-1][0] + _MARGIN, 1 + 0.36 * len(self.caption))
        height = ground + 1.1 if self.letters else 0.2
        if self.caption:
            marks.append(Mark("text", width / 2, height + 0.3, _TEXT, 0, self.caption))
            height += 0.8
        return Scene(width, height, marks if self.letters else marks[1:])
