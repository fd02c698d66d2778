"""The public face of drawing."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from treeavoid._classes.tree_class import TreeClass
from treeavoid._formats import latex
from treeavoid._formats.drawing import figures, terms, text
from treeavoid._formats.drawing.paths import Figure
from treeavoid._formats.drawing.scene import Scene
from treeavoid._model.families import PathFamily, TreeFamily, family_named
from treeavoid._model.pattern import AnyPatterns, Pattern, member_or_patterns
from treeavoid._model.signature import SignatureLike
from treeavoid._support import checks
from treeavoid._support.choices import Order, PictureFormat
from treeavoid._tree import Term, Tree

FORMATS = ("text", "svg", "tikz", "latex")
_NOTEBOOK_WIDTH = 840  # pixels


class Picture:
    """What `draw` and its kin give. It prints as text, and displays itself in Jupyter.

    It holds the functions that make its `lines` of text and its `scene`.

    >>> print(draw("21"))
    ┌───2
    1
    """

    __module__ = "treeavoid"

    def __init__(self, lines: Callable[[], list[str]], scene: Callable[[], Scene]) -> None:
        self._lines, self._scene = lines, scene

    def format(self, name: PictureFormat = "text") -> str:
        """In the format of that `name`: "text", "svg", "tikz", or "latex" for a whole document.

        Another name is a ValueError. It takes time in proportion to the length of the result.

        >>> draw("21").format("svg")[:4]
        '<svg'
        """
        if checks.one_of(name, "the format", FORMATS) == "text":
            return "\n".join(self._lines())
        scene = self._scene()
        if name == "svg":
            return scene.svg()
        # TeX cannot measure more than a few metres, and a page holds less.
        picture = scene.tikz(min(0.5, 16 / scene.width, 22 / scene.height))
        return (
            picture
            if name == "tikz"
            else latex.document([r"\pagestyle{empty}", picture], only_alone=True)
        )

    def __repr__(self) -> str:
        return self.format()

    def _repr_svg_(self) -> str:
        scene = self._scene()
        return scene.svg(min(24, _NOTEBOOK_WIDTH / scene.width))


def _lines_of_all(pictures: Sequence[Picture], columns: int) -> list[str]:
    return text.arranged([each._lines() for each in pictures], columns)


def _scene_of_all(pictures: Sequence[Picture], columns: int) -> Scene:
    return figures.arranged([each._scene() for each in pictures], [""] * len(pictures), columns)


def _of_path(item: Any, family: PathFamily, highlight: AnyPatterns | None) -> Picture:
    if isinstance(item, Pattern):
        figure = Figure.of_pattern(family.pattern(item), family)
    else:
        patterns = [] if highlight is None else family.patterns([highlight])
        figure = Figure.of_path(family.member(item), family, patterns)
    return Picture(figure.lines, figure.scene)


def draw(
    item: Tree | Term | Pattern | str | Iterable[Tree | Term | Pattern | str],
    arity: int | None = None,
    *,
    mesh: bool = False,
    signature: SignatureLike | None = None,
    columns: int = 4,
    within: TreeClass | None = None,
    highlight: AnyPatterns | None = None,
) -> Picture:
    r"""Draws a tree, a term, a path or a pattern.

    It takes time in proportion to the area of the picture. One that would pass `limits.memory`
    raises LimitError.

    Args:
        item: An object or its text, or a list of those.
        arity: That of trees, where the text does not show it.
        mesh: Whether to draw a pattern's mesh pattern.
        signature: That of terms.
        columns: The number of items of a list that stand side by side.
        within: A class in whose family the text is read. A path needs one.
        highlight: Patterns whose matches in a path are marked.

    >>> draw("21543,1021")
    ┌───2···········┐
    1           ┌╌╌╌5
            ┌───4
            3
    >>> draw("UUDUDD", within=Paths("dyck"), highlight="UD")
     /\/\
    /    \
    UUDUDD
     ^~^~
    """
    if isinstance(item, Iterable) and not isinstance(item, str | bytes):
        draw_one = partial(draw, mesh=mesh, signature=signature, within=within, highlight=highlight)
        pictures = []
        for each in item:
            pictures.append(draw_one(each, arity))
            checks.require_memory(20_000 * len(pictures), "a picture of so many trees")
        given = pictures, checks.whole(columns, "columns", 1)
        return Picture(partial(_lines_of_all, *given), partial(_scene_of_all, *given))
    family = family_named(arity, signature)
    if within is not None:
        if not isinstance(within, TreeClass):
            raise TypeError(f"within must be a class such as Paths('dyck'), not {within!r}")
        (family := family or within._family).require_same(within._family)
    own = family or (item._family if isinstance(item, Pattern) else None)
    if isinstance(own, PathFamily):
        if mesh:
            raise ValueError("only patterns of binary trees have a mesh")
        return _of_path(item, own, highlight)
    if highlight is not None:
        raise ValueError("matches are marked only in paths; give a class of them as `within`")
    if family is not None:
        arity, signature = family.arguments.get("arity"), family.signature
    if isinstance(item, str) and not mesh:
        read = member_or_patterns(item, family)
        item = item if isinstance(read, list) else read
    if isinstance(item, Tree) and not mesh:
        shape = Tree(item, arity)._shape
        return Picture(partial(text.shape_lines, shape), partial(figures.shape_scene, shape, True))
    if isinstance(item, str):
        item = Pattern(item, arity, signature=signature)
    if isinstance(item, Term | Pattern) and item.signature is not None and not mesh:
        term = item._code[1], item.signature
        return Picture(partial(text.term_lines, *term), partial(terms.scene, *term))
    pattern = Pattern(item, arity)
    if mesh:
        pattern.mesh()  # refuses now a pattern that has none
        return Picture(partial(text.mesh_lines, pattern), partial(figures.mesh, pattern))
    return Picture(partial(text.shape_lines, pattern._shape), partial(figures.pattern, pattern))


def draw_listing(
    av: TreeClass,
    n: int,
    order: Order = "auto",
    *,
    start: int = 0,
    stop: int | None = None,
    columns: int = 4,
    highlight: AnyPatterns | None = None,
) -> Picture:
    """The trees of `av.of_size(n, order, start=start, stop=stop)` in so many `columns`.

    Above each tree stands the slide that led to it. In paths, the matches of the patterns in
    `highlight` are marked. Past `limits.memory` it is a LimitError. It takes O(n) for each tree.

    >>> draw_listing(Av(), 2)
                2 up 1
    1───┐       ┌──[2]
        2       1
    """
    columns = checks.whole(columns, "columns", 1)
    trees = av.of_size(n, order, start=start, stop=stop)
    count = (av.count(n) if stop is None else stop) - start
    checks.require_memory(count * 2000 * (av.arity * n + 1), "a picture of so many trees")
    if not isinstance(av._family, TreeFamily) or highlight is not None:
        return draw(trees, columns=columns, within=av, highlight=highlight)
    by_slides = (av.default_order if order == "auto" else order) == "slides"
    slides = av.slides(n, start=start, stop=stop) if by_slides else ()
    marks = itertools.chain(
        [(0, "")],
        ((j, f"{j} {way} {steps}") for j, way, steps in slides),
        itertools.repeat((0, "")),
    )
    cells = [(tree._shape, *mark) for tree, mark in zip(trees, marks, strict=False)]
    return Picture(partial(text.grid_lines, cells, columns), partial(figures.grid, cells, columns))


def notebook_svg(item: Tree | Term | Pattern) -> str | None:
    """A large tree is left to its text."""
    size = item.size if item._code[0] else len(item._code[1]) // 2
    return draw(item)._repr_svg_() if size <= 300 else None
