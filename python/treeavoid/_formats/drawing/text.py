"""Trees, terms, patterns and mesh patterns as lines of text."""

from collections.abc import Callable, Sequence
from itertools import zip_longest

from treeavoid import _core
from treeavoid._formats.drawing import terms
from treeavoid._formats.drawing.figures import layout
from treeavoid._formats.drawing.highlights import NOTHING, Highlight
from treeavoid._model.pattern import Pattern
from treeavoid._model.shape import (
    BRANCH,
    DESCENDANT,
    LEAF,
    Shape,
    children,
    is_unordered,
    is_vertex,
    size_of,
)
from treeavoid._model.signature import Signature
from treeavoid._support import checks

_STROKES = {DESCENDANT: "·", BRANCH: "╌"}


def _names(shape: Shape, vertex: int, highlight: Highlight, subtrees: Sequence[int]) -> list[str]:
    """How each node is shown. With `subtrees` the leaves have those numbers, and vertices none."""

    def shown(node: int, name: int) -> str:
        if subtrees:
            return "●" if is_vertex(node) else str(subtrees[-name - 1])
        if not is_vertex(node):
            return "■" if node == LEAF else "∘"
        return f"[{name}]" if name == vertex else str(name)

    names = map(shown, shape[1], _core.node_names(shape))
    return [highlight.bracketed(place, name) for place, name in enumerate(names)]


def _binary(shape: Shape, names: list[str], highlight: Highlight, with_leaves: bool) -> list[str]:
    """A line for each depth. An edge runs along its parent's line, and turns down at its child."""
    placed = {p.place: p for p in layout(shape, with_leaves, in_text=True)}
    digits = len(str(size_of(shape)))  # of the largest label
    pitch = 2 * (digits // 2 + 2)  # a column's width is even, and has room for a label and a gap
    pitch += 2 if highlight.nodes else 0  # for the brackets
    left = min(p.x for p in placed.values())
    column = {place: round((p.x - left) * pitch) + pitch // 2 for place, p in placed.items()}
    width, height = max(column.values()) + pitch, max(p.depth for p in placed.values()) + 1
    checks.require_memory(8 * width * height, "the picture")
    rows = [[" "] * width for _ in range(height)]
    for p in placed.values():
        if p.parent is not None:
            row, start, end = rows[p.depth - 1], column[p.parent], column[p.place]
            is_marked = p.place in highlight.edges
            stroke, corners = ("═", "╔╗") if is_marked else (_STROKES.get(p.node, "─"), "┌┐")
            row[min(start, end) : max(start, end)] = stroke * abs(end - start)
            row[end] = corners[end > start]
    for p in placed.values():
        name = names[p.place]
        start = column[p.place] - (len(name) - 1) // 2
        rows[p.depth][start : start + len(name)] = name
    lines = ["".join(row).rstrip() for row in rows]
    margin = min(len(line) - len(line.lstrip()) for line in lines)
    return [line[margin:] for line in lines]


def outline(name: Callable[[int], str], below: Callable[[int], list[tuple[int, str]]]) -> list[str]:
    """A line for each node from 0, below its parent and further in.

    `below` gives a node's children, each with the stroke that leads to it.
    """
    lines, size, pending = [], 0, [(0, "", "")]
    while pending:
        node, own, margin = pending.pop()
        lines.append(own + name(node))
        checks.require_memory(size := size + 4 * len(own) + 80, "the picture")
        for later, (child, stroke) in enumerate(reversed(below(node))):
            fork, rail = "├│" if later else "└ "
            pending.append((child, margin + fork + stroke, margin + rail + " " * len(stroke)))
    return lines


def _outline(shape: Shape, names: list[str], highlight: Highlight) -> list[str]:
    nodes, ends = shape[1], _core.subtree_ends(shape)

    def stroke(node: int) -> str:
        return "══" if node in highlight.edges else _STROKES.get(nodes[node], "─") * 2

    return outline(names.__getitem__, lambda node: [(c, stroke(c)) for c in children(ends, node)])


def term_lines(numbers: bytes, signature: Signature, highlight: Highlight = NOTHING) -> list[str]:
    nodes = terms.nodes_of(numbers, signature)

    def stroke(i: int) -> str:
        return "══ " if i in highlight.edges else "·· " if nodes[i].is_anywhere else "── "

    return outline(
        lambda i: highlight.bracketed(i, nodes[i].name),
        lambda i: [(child, stroke(child)) for child in nodes[i].below],
    )


def shape_lines(
    shape: Shape, vertex: int = 0, highlight: Highlight = NOTHING, subtrees: Sequence[int] = ()
) -> list[str]:
    """The arguments are those of `figures.shape_scene`."""
    names = _names(shape, vertex, highlight, subtrees)
    if shape[0] == 2:
        lines = _binary(shape, names, highlight, with_leaves=bool(subtrees))
    else:
        lines = _outline(shape, names, highlight)
    return ["unordered", *lines] if is_unordered(shape) else lines


def mesh_lines(p: Pattern) -> list[str]:
    labels, cells = p.mesh()
    lines = []
    for j in range(len(labels), -1, -1):
        lines.append("│".join("▒▒▒" if (i, j) in cells else "   " for i in range(len(labels) + 1)))
        lines.append("───" + "".join("●───" if label == j else "┼───" for label in labels))
    return [line.rstrip() for line in lines[:-1]]


def grid_lines(cells: Sequence[tuple[Shape, int, str]], columns: int) -> list[str]:
    return arranged(
        [[caption, *shape_lines(shape, vertex)] for shape, vertex, caption in cells], columns
    )


def arranged(blocks: Sequence[list[str]], columns: int) -> list[str]:
    width = max((len(line) for block in blocks for line in block), default=0) + 4
    lines = []
    for start in range(0, len(blocks), columns):
        rows = zip_longest(*blocks[start : start + columns], fillvalue="")
        lines += ["".join(part.ljust(width) for part in row).rstrip() for row in rows] + [""]
    return lines[:-1]
