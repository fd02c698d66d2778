"""`draw`, `draw_listing` and `Picture`: they choose the way to draw each kind of object."""

from __future__ import annotations

import itertools
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from treeavoid._classes.tree_class import TreeClass
from treeavoid._formats import latex, targets
from treeavoid._formats.drawing import figures, terms, text
from treeavoid._formats.drawing.highlights import NOTHING, Highlight, highlight_of
from treeavoid._formats.drawing.painting import painted
from treeavoid._formats.drawing.paths import Figure
from treeavoid._formats.drawing.phylogenies import Cladogram
from treeavoid._formats.drawing.scene import Scene
from treeavoid._model.families import Family, PathFamily, TreeFamily, family_named, family_of_space
from treeavoid._model.pattern import AnyPatterns, Pattern, member_or_patterns, one_pattern
from treeavoid._model.phylogeny import (
    NoCladeError,
    Phylogeny,
    clades_in,
    is_of_another_library,
    is_written_in_newick,
)
from treeavoid._model.signature import SignatureLike
from treeavoid._model.sources import space_of_item
from treeavoid._support import checks
from treeavoid._support.choices import Order, PictureFormat
from treeavoid._support.guesses import with_hints
from treeavoid._tree import Term, Tree

if TYPE_CHECKING:
    from treeavoid.bijections import Bijection

Drawable: TypeAlias = "Tree | Term | Pattern | Phylogeny | Bijection | str"

_ENDINGS = {
    ".svg": "svg",
    ".png": "png",
    ".pdf": "pdf",
    ".tikz": "tikz",
    ".tex": "latex",
    ".txt": "text",
}
FORMATS = ("text", "svg", "tikz", "latex")
_BINARY_FORMATS = "png", "pdf"
_NOTEBOOK_WIDTH = 840  # in pixels
_LARGEST_IN_A_NOTEBOOK = 300  # a larger tree is shown as its text


@with_hints
class Picture:
    """A drawing, which prints as text and displays itself in Jupyter.

    It comes from `draw`, `draw_listing`, `draw_distribution` or `draw_growth`, so you need not call
    the constructor. Nothing is drawn until a format is asked for.

    Args:
        lines: A function that draws the lines of text.
        scene: A function that lays out the shapes for every other format.

    >>> print(draw("21"))
    ┌───2
    1
    """

    __module__ = "treeavoid"

    def __init__(self, lines: Callable[[], list[str]], scene: Callable[[], Scene]) -> None:
        self._lines, self._scene = lines, scene

    def format(self, name: PictureFormat = "text") -> str:
        """Writes the picture in a format that is text.

        Args:
            name: "text", "svg", "tikz", or "latex" for a whole document. For PNG and PDF, use
                `save`.

        Returns:
            The text, without a line end after it.

        Raises:
            ValueError: If there is no such format.

        >>> draw("21").format("svg")[:4]
        '<svg'
        """
        if name in _BINARY_FORMATS:
            raise ValueError(f"{name} is no text; use save('figure.{name}')")
        if checks.one_of(name, "the format", FORMATS) == "text":
            return "\n".join(self._lines())
        scene = self._scene()
        if name == "svg":
            return scene.svg()
        # TeX cannot measure more than a few metres, and a page holds less.
        picture = scene.tikz(min(0.5, 16 / scene.width, 22 / scene.height))
        if name == "tikz":
            return picture
        return latex.document([r"\pagestyle{empty}", picture], only_alone=True)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the picture to a file, in the format that its ending names.

        An earlier file of that name is replaced only once the new one is whole.

        Args:
            path: A name that ends in .svg, .png, .pdf, .tikz, .txt, or .tex for a whole document.
                PNG and PDF need Matplotlib, which the extra `pictures` installs.

        Raises:
            ValueError: If the name has another ending, or Matplotlib is needed and missing.
            OSError: If the file cannot be written.

        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     draw("21").save(path := pathlib.Path(folder, "tree.svg"))
        ...     path.read_text()[:4]
        '<svg'
        """
        ending = checks.one_of(os.path.splitext(path)[1].lower(), "the file's ending", _ENDINGS)
        targets.write_whole(path, content_of(self, _ENDINGS[ending]))

    def __repr__(self) -> str:
        return self.format()

    def _repr_svg_(self) -> str:
        scene = self._scene()
        return scene.svg(min(24, _NOTEBOOK_WIDTH / scene.width))


def content_of(picture: Picture, name: Any) -> bytes:
    """The bytes of the picture's file in the named format."""
    if name in _BINARY_FORMATS:
        return painted(picture._scene(), name)
    return f"{picture.format(name)}\n".encode()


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


def _highlight(member: Tree | Term, patterns: AnyPatterns | None) -> Highlight:
    if patterns is None:
        return NOTHING
    family = family_of_space(space_of_item(member))
    return highlight_of(family.core, member._code, family.patterns([patterns]))


def _of_member(member: Tree | Term, patterns: AnyPatterns | None) -> Picture:
    highlight = _highlight(member, patterns)
    if isinstance(member, Term):
        term = member._code[1], member.signature, highlight
        return Picture(partial(text.term_lines, *term), partial(terms.scene, *term))
    return Picture(
        partial(text.shape_lines, member._shape, highlight=highlight),
        partial(figures.shape_scene, member._shape, True, highlight=highlight),
    )


def _of_pattern(pattern: Pattern, mesh: bool) -> Picture:
    if mesh:
        pattern.mesh()  # refuses now a pattern that has none
        return Picture(partial(text.mesh_lines, pattern), partial(figures.mesh, pattern))
    if pattern.signature is not None:
        term = pattern._code[1], pattern.signature
        return Picture(partial(text.term_lines, *term), partial(terms.scene, *term))
    return Picture(partial(text.shape_lines, pattern._shape), partial(figures.pattern, pattern))


def _of_phylogeny(phylogeny: Phylogeny, patterns: Any) -> Picture:
    """A pattern that is no clade sits at vertices, so those are drawn in place of the species."""
    try:
        cladogram = Cladogram(phylogeny, [] if patterns is None else clades_in(phylogeny, patterns))
    except NoCladeError:
        if phylogeny._engine.fault_as_tree():
            raise
        return _of_member(phylogeny.tree, patterns)
    return Picture(cladogram.lines, cladogram.scene)


def _of_bijection(bijection: Bijection) -> Picture:
    from treeavoid._formats.drawing import rules  # it loads all the maps

    steps = rules.steps_of(bijection)
    return Picture(partial(rules.lines, steps), partial(rules.scene, steps))


def _read(source: str, family: Family | None) -> Tree | Term | Pattern | Phylogeny:
    """Reads text as what it looks like. Newick is a phylogeny if a Tree would lose something."""
    if (family is None or family.space == 2) and is_written_in_newick(source):
        phylogeny = Phylogeny(source)
        if any(phylogeny.names) or phylogeny._engine.fault_as_tree():
            return phylogeny
    read: Tree | Term | list[Pattern] = member_or_patterns(source, family)
    return one_pattern(source, family) if isinstance(read, list) else read


def draw(
    item: Drawable | Iterable[Drawable],
    arity: int | None = None,
    *,
    mesh: bool = False,
    signature: SignatureLike | None = None,
    columns: int = 4,
    within: TreeClass | None = None,
    highlight: AnyPatterns | None = None,
) -> Picture:
    r"""Draws a tree, a term, a path, a pattern, a phylogeny, or the rules of a bijection.

    It takes time in proportion to the area of the picture.

    Args:
        item: An object or its text, or a list of those. Newick with names is a phylogeny.
        arity: The number of subtrees of each vertex, if the text does not show it.
        mesh: Whether to draw a pattern's mesh pattern.
        signature: The symbols, if the text is a term or a pattern of terms.
        columns: The number of items of a list that stand side by side.
        within: A class with whose arity, signature or steps the text is read. A path needs one.
        highlight: Patterns whose matches are marked, each with one of its embeddings. In text, a
            match is in [brackets], and the other vertices of its embedding in (parentheses).

    Returns:
        A `Picture`.

    Raises:
        NotationError: If the text cannot be read.
        ValueError: If matches should be marked in a pattern, or the item has no mesh pattern.
        LimitError: If the picture would pass `limits.memory`.

    >>> draw("21543,1021")
    ┌───2···········┐
    1           ┌╌╌╌5
            ┌───4
            3
    >>> draw("2143", highlight="132,11")
    ┌────[2]══════════╗
    1           ╔════(4)
               (3)
    >>> draw("UUDUDD", within=Paths("dyck"), highlight="UD")
     /\/\
    /    \
    UUDUDD
     ^~^~
    """
    if hasattr(item, "_single_steps"):  # isinstance would have to load all the bijections
        return _of_bijection(cast("Bijection", item))
    if is_of_another_library(item):
        item = Phylogeny(item)
    if isinstance(item, Iterable) and not isinstance(item, str | bytes):
        if isinstance(highlight, Iterator):
            highlight = list(highlight)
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
        family = family or within._family
        family.require_same(within._family)
    own = family or (item._family if isinstance(item, Pattern) else None)
    if isinstance(own, PathFamily):
        if mesh:
            raise ValueError("only patterns of binary trees have a mesh")
        return _of_path(item, own, highlight)
    if isinstance(item, str):
        item = one_pattern(item, family) if mesh else _read(item, family)
    if isinstance(item, Phylogeny) and not mesh:
        return _of_phylogeny(item, highlight)
    if not isinstance(item, Tree | Term | Pattern):
        raise TypeError(
            "draw takes a tree, a term, a pattern, a Phylogeny, a bijection or text, not "
            f"{type(item).__name__}; for a class, use draw_listing or draw_growth"
        )
    if isinstance(family, TreeFamily) and item._code[0] != 0:
        family.require_same(family_of_space(space_of_item(item)))
    if isinstance(item, Tree | Term) and not mesh:
        return _of_member(item, highlight)
    if highlight is not None:
        raise ValueError(f"matches are marked in a tree or a term, but {item} is a pattern")
    return _of_pattern(item if isinstance(item, Pattern) else Pattern(item), mesh)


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
    """Draws the members of one size of a class, in the order of their listing.

    In the order "slides", the slide that led to each tree stands above it. Each tree takes O(n).

    Args:
        av: The class.
        n: The size of the members.
        order: "lex", "slides" or "auto", as for `TreeClass.of_size`.
        start: The position of the first member to draw, counted from 0.
        stop: The position before which to stop. By default it goes to the end.
        columns: The number of members that stand side by side.
        highlight: Patterns whose matches are marked, in place of the slides.

    Returns:
        A `Picture`.

    Raises:
        LimitError: If the picture would pass `limits.memory`.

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


def notebook_svg(item: Tree | Term | Pattern | Phylogeny) -> str | None:
    """The picture that Jupyter shows for an object, or None if it is too large."""
    if isinstance(item, Phylogeny):
        size = len(item.names)
    else:
        size = item.size if item._code[0] else len(item._code[1]) // 2
    return draw(item)._repr_svg_() if size <= _LARGEST_IN_A_NOTEBOOK else None
