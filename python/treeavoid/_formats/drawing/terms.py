"""The nodes and the scenes of terms and their patterns."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from treeavoid._formats.drawing import tidy
from treeavoid._formats.drawing.highlights import NOTHING, Highlight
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
    """The width of all, and the middle of each node."""
    boxes = {i: tidy.Box(0.7 + _LETTER * len(node.name), node.below) for i, node in nodes.items()}
    xs, depths = tidy.places(boxes), {0: 0}
    for i, node in nodes.items():
        depths |= dict.fromkeys(node.below, depths[i] + 1)
    runs = ((depths[c], xs[c] - xs[i]) for i, node in nodes.items() for c in node.below)
    ys = tidy.heights(((depth, abs(run) + 2) for depth, run in runs), _LEVEL)  # texts take room too
    left = min(xs[i] - box.width / 2 for i, box in boxes.items())
    right = max(xs[i] + box.width / 2 for i, box in boxes.items())
    return right - left, {i: (xs[i] - left, ys[depths[i]]) for i in nodes}


def scene(numbers: bytes, signature: Signature, highlight: Highlight = NOTHING) -> Scene:
    nodes = nodes_of(numbers, signature)
    width, places = _places(nodes)
    marks = []
    for i, node in nodes.items():
        x, y = places[i]
        if i in highlight.roots:
            half = 0.2 + _LETTER * len(node.name) / 2
            marks.append(Mark("box", x - half, y - 0.36, 2 * half, 0.72, colour="wash"))
        if numbers[i] == BLANK_MARK:
            marks.append(Mark("dot", x, y - 0.2, 0.09, colour="faint"))
        else:
            colour = "accent" if i in highlight.nodes else "ink"
            marks.append(Mark("text", x, y, _HEIGHT, 0, node.name, colour))
        for child in node.below:
            style = "dotted" if nodes[child].is_anywhere else "solid"
            colour = "faint" if numbers[child] in (BLANK_MARK, RUN_MARK) else "ink"
            if child in highlight.edges:
                style, colour = "bold", "accent"
            run, fall = places[child][0] - x, places[child][1] - y
            start = math.copysign(min(abs(run) / 4, 0.2), run)
            marks.append(Mark("line", x + start, y + 0.42, run - start, fall - 0.84, style, colour))
    return Scene(width, max(y for _, y in places.values()) + 0.5, marks)
