"""The nodes and the scenes of terms and their patterns."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from treeavoid._formats.drawing.scene import Mark, Scene
from treeavoid._model.signature import BELOW_MARK, BLANK_MARK, RUN_MARK, Signature
from treeavoid._support import checks

_LETTER, _HEIGHT, _LEVEL = 0.36, 0.6, 1.4  # a letter's width, a text's height, and a level's


class Node(NamedTuple):
    name: str
    is_anywhere: bool  # below its parent's argument
    below: list[int]


def nodes_of(numbers: bytes, signature: Signature) -> dict[int, Node]:
    """In preorder, by their indices. Links and ends are left out, and a run is a leaf."""
    checks.require_memory(1500 * len(numbers), "the picture")
    ends = signature._engine.ends((0, numbers))
    names = {**dict(enumerate(signature.names)), BLANK_MARK: "_", RUN_MARK: "..."}

    def arguments(i: int) -> Iterator[int]:
        if numbers[i] == RUN_MARK:
            return
        at = i + 1
        while at < ends[i]:
            if numbers[at] in names:
                yield at
            is_subterm = numbers[at] in names and numbers[at] != RUN_MARK
            at = ends[at] if is_subterm else at + 1

    return {
        i: Node(names[number], i > 0 and numbers[i - 1] == BELOW_MARK, list(arguments(i)))
        for i, number in enumerate(numbers)
        if number in names
    }


def _places(nodes: dict[int, Node]) -> tuple[float, dict[int, tuple[float, float]]]:
    """The width of all, and each node in the middle of a strip that holds its subterm."""
    widths: dict[int, float] = {}
    for i, node in reversed(nodes.items()):
        own = 0.7 + _LETTER * len(node.name)
        widths[i] = max(own, sum(map(widths.__getitem__, node.below)))
    places = {0: (widths[0] / 2, 0.5)}
    for i, node in nodes.items():
        x, y = places[i]
        left = x - sum(map(widths.__getitem__, node.below)) / 2
        for child in node.below:
            places[child] = left + widths[child] / 2, y + _LEVEL
            left += widths[child]
    return widths[0], places


def scene(numbers: bytes, signature: Signature) -> Scene:
    nodes = nodes_of(numbers, signature)
    width, places = _places(nodes)
    marks = []
    for i, node in nodes.items():
        x, y = places[i]
        if numbers[i] == BLANK_MARK:
            marks.append(Mark("dot", x, y - 0.2, 0.09, colour="faint"))
        else:
            marks.append(Mark("text", x, y, _HEIGHT, 0, node.name))
        for child in node.below:
            style = "dotted" if nodes[child].is_anywhere else "solid"
            colour = "faint" if numbers[child] in (BLANK_MARK, RUN_MARK) else "ink"
            run = places[child][0] - x
            start = math.copysign(min(abs(run) / 4, 0.2), run)
            marks.append(
                Mark("line", x + start, y + 0.42, run - start, _LEVEL - 0.84, style, colour)
            )
    return Scene(width, max(y for _, y in places.values()) + 0.5, marks)
