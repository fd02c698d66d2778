"""The scenes of trees and patterns."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeAlias

from treeavoid import _core
from treeavoid._formats.drawing import paths, terms, tidy
from treeavoid._formats.drawing.highlights import NOTHING, Highlight
from treeavoid._formats.drawing.scene import Mark, Scene
from treeavoid._model.families import PathFamily
from treeavoid._model.pattern import Pattern
from treeavoid._model.shape import BRANCH, DESCENDANT, LEAF, Shape, children, is_vertex, size_of
from treeavoid._support import checks

_STYLES = {DESCENDANT: "dotted", BRANCH: "dashed"}
_MOST_LABELS_IN_COLUMNS = 12

Point: TypeAlias = tuple[float, float]


class Placed(NamedTuple):
    place: int  # among the nodes
    node: int
    name: int
    x: float
    depth: int
    parent: int | None


def layout(shape: Shape, with_leaves: bool = False, in_text: bool = False) -> list[Placed]:
    """The nodes to draw, in preorder.

    A binary tree's blanks are left out, since its slopes show the side; above arity 2 only they
    show which child a vertex is. In a small tree each label has a column, so that a rotation only
    moves vertices up and down. A larger one would then have edges across the whole picture, and is
    tidy.
    """
    arity, nodes = shape
    checks.require_memory(1500 * len(nodes), "the picture")
    ends, names = _core.subtree_ends(shape), _core.node_names(shape)
    above: dict[int, tuple[int | None, int]] = {0: (None, 0)}
    placed: dict[int, Placed] = {}
    for i, node in enumerate(nodes):
        parent, depth = above.pop(i)
        x = -names[i] - 0.5
        if is_vertex(node):
            below = list(children(ends, i))
            above |= dict.fromkeys(below, (i, depth + 1))
            # Midway between its first label and its last, which precedes its last child.
            x = (names[i] - names[below[-1] - 1]) / 2
        if is_vertex(node) or node == LEAF or arity > 2 or i == 0 or with_leaves:
            placed[i] = Placed(i, node, names[i], x, depth, parent)
    if size_of(shape) * (arity - 1) <= _MOST_LABELS_IN_COLUMNS:
        return list(placed.values())

    def box(p: Placed) -> tidy.Box:
        below = [child for child in children(ends, p.place) if child in placed]
        lean = math.copysign(0.5, placed[below[0]].x - p.x) if len(below) == 1 else 0
        width = 1 if arity == 2 else 1.5 if is_vertex(p.node) else 0.6
        return tidy.Box(width, below, lean)

    xs = tidy.places({i: box(p) for i, p in placed.items()}, in_text)
    return [p._replace(x=xs[i]) for i, p in placed.items()]


def _edge(start: Point, end: Point, gaps: tuple[float, float], style: str, colour: str) -> Mark:
    """A line that stops short of its two ends by the `gaps`."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    first, last = (gap / math.hypot(dx, dy) for gap in gaps)
    share = 1 - first - last
    x, y = start[0] + first * dx, start[1] + first * dy
    return Mark("line", x, y, share * dx, share * dy, style, colour)


def shape_scene(
    shape: Shape,
    labelled: bool,
    edges: Collection[int] = (),
    vertex: int = 0,
    highlight: Highlight = NOTHING,
    subtrees: Sequence[int] = (),
) -> Scene:
    """Accents the `edges` with these indices in preorder, and the `vertex` with this name.

    With `subtrees`, the leaves are shown as those numbers.
    """
    placed = {p.place: p for p in layout(shape, with_leaves=bool(subtrees))}
    stretch = 1.15 if size_of(shape) > _MOST_LABELS_IN_COLUMNS else 1.0  # sideways
    if shape[0] > 2 and not subtrees:
        stretch = 0.7  # many of the nodes are then small blanks
    left = min(p.x for p in placed.values())
    radius = 0.4 if labelled else 0.2
    ys = tidy.heights(
        (p.depth, stretch * (p.x - placed[p.parent].x))
        for p in placed.values()
        if p.parent is not None
    )

    def at(p: Placed) -> Point:
        return 0.5 + stretch * (p.x - left), ys[p.depth]

    lines, marks, edge = [], [], -1
    for p in placed.values():
        x, y = at(p)
        if p.parent is not None:
            style, colour = _STYLES.get(p.node, "solid"), "accent" if edge in edges else "ink"
            if p.place in highlight.edges:
                style, colour = "bold", "accent"
            elif not is_vertex(p.node):
                colour = "faint"
            # The round end of a bold edge would reach into a ring, so that edge stops earlier.
            at_vertex = radius + 0.07 if labelled and style == "bold" else radius
            at_leaf = 0.35 if subtrees else 0
            gaps = at_vertex, at_vertex if is_vertex(p.node) else at_leaf
            lines.append(_edge(at(placed[p.parent]), (x, y), gaps, style, colour))
        if is_vertex(p.node):
            edge += 1
        colour = "accent" if p.name == vertex or p.place in highlight.nodes else "ink"
        if p.place in highlight.roots:
            marks.append(Mark("dot", x, y, radius, colour="wash"))
        if subtrees and not is_vertex(p.node):
            marks.append(Mark("text", x, y, 0.6, 0, str(subtrees[-p.name - 1]), "accent"))
        elif p.node == LEAF:
            marks.append(Mark("box", x - 0.14, y - 0.14, 0.28, 0.28))
        elif not is_vertex(p.node):
            marks.append(Mark("dot", x, y, 0.09, colour="faint"))
        elif labelled:
            height = min(0.55, 1.1 / len(str(p.name)))
            marks += [
                Mark("ring", x, y, radius, colour=colour),
                Mark("text", x, y, height, 0, str(p.name), colour),
            ]
        else:
            marks.append(Mark("dot", x, y, radius, colour=colour))
    width, height = (max(at(p)[axis] for p in placed.values()) + 0.5 for axis in (0, 1))
    return Scene(width, height, lines + marks)


def pattern(p: Pattern, accented: Collection[int] = ()) -> Scene:
    if isinstance(p._family, PathFamily):
        return paths.Figure.of_pattern(p._code, p._family).scene()
    if p.signature is not None:
        return terms.scene(p._code[1], p.signature)
    scene = shape_scene(p._shape, False, accented)
    if not p.is_unordered:
        return scene
    width = max(scene.width, 3.2)
    captioned = Scene(width, 0.8, [Mark("text", width / 2, 0.4, 0.55, 0, "unordered", "accent")])
    captioned.add(scene, (width - scene.width) / 2, 0.8)
    return captioned


def beside(scenes: Sequence[Scene]) -> Scene:
    row = Scene(1, 1)
    for i, scene in enumerate(scenes):
        row.add(scene, row.width + 0.5 if i else 0, 0)
    return row


def mesh(p: Pattern) -> Scene:
    """The permutation's points on a grid, with the cells that must stay empty shaded."""
    labels, cells = p.mesh()
    side = len(labels) + 1
    marks = [Mark("box", i, side - 1 - j, 1, 1, colour="faint") for i, j in sorted(cells)]
    for i in range(1, side):
        marks += [Mark("line", i, 0, 0, side), Mark("line", 0, i, side, 0)]
    marks += [Mark("dot", i, side - label, 0.22) for i, label in enumerate(labels, 1)]
    return Scene(side, side, marks)


def grid(cells: Sequence[tuple[Shape, int, str]], columns: int) -> Scene:
    """Trees row by row, each with its accented vertex and a caption above."""
    trees = [shape_scene(shape, True, vertex=vertex) for shape, vertex, _ in cells]
    return arranged(trees, [caption for *_, caption in cells], columns)


def arranged(trees: Sequence[Scene], captions: Sequence[str], columns: int) -> Scene:
    width = max((3.0, *(tree.width for tree in trees))) + 1
    page, top = Scene(1, 1), 0.0
    for start in range(0, len(trees), columns):
        for column, tree in enumerate(trees[start : start + columns]):
            caption = Mark("text", width / 2, 0.5, 0.55, 0, captions[start + column], "accent")
            page.add(Scene(width, 1, [caption] if caption.style else []), column * width, top)
            page.add(tree, column * width + (width - tree.width) / 2, top + 1)
        top = page.height + 0.4
    return page
