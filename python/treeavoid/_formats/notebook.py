"""How classes and bijections show themselves in a notebook. Nothing here takes long."""

from collections.abc import Iterator
from contextlib import suppress
from html import escape

from treeavoid._classes.kinds import Av
from treeavoid._classes.tree_class import TreeClass
from treeavoid._formats.drawing import figures, rules
from treeavoid._formats.drawing.scene import Scene
from treeavoid._support.errors import LimitError
from treeavoid._tree import Tree
from treeavoid.bijections import Bijection

_PATTERNS = 8  # that are drawn
_COUNTED = 8  # the largest size


def _row(*parts: str) -> str:
    cells = "".join(f"<div>{part}</div>" for part in parts)
    return f'<div style="display:flex;flex-wrap:wrap;gap:1em;align-items:center">{cells}</div>'


def _svg(scene: Scene) -> str:
    return scene.svg(min(20, 600 / scene.width), inline=True)


def of_patterns(owner: object) -> str:
    """A class or Occurrences: its name, and pictures of the patterns that it has."""
    patterns = getattr(owner, "patterns", ())
    pictures = [_svg(figures.pattern(p)) for p in patterns[:_PATTERNS]]
    if more := len(patterns) - len(pictures):
        pictures.append(f"and {more} more")
    return f"<p><code>{escape(repr(owner)[:400])}</code></p>{_row(*pictures)}"


def of_class(trees: TreeClass) -> str:
    html = of_patterns(trees)
    if trees._family.space == 2 and len(getattr(trees, "patterns", ())) < 100:
        with suppress(LimitError):
            html += f"<p>Counts from size 0: {', '.join(map(str, trees.counts(_COUNTED)))}, …</p>"
    return html


def _examples(bijection: Bijection) -> Iterator[tuple[Tree, object]]:
    """Small trees that it moves."""
    for arity, size in ((2, 5), (2, 6), (3, 3), (3, 4)):
        for tree in Av(arity=arity).of_size(size, "lex"):
            with suppress(ValueError, TypeError):
                if (image := bijection(tree)) != tree:
                    yield tree, image


def of_bijection(bijection: Bijection) -> str:
    def shown(value: object) -> str:
        if isinstance(value, Tree):
            return _svg(figures.shape_scene(value._shape, True))
        return f"<code>{escape(str(value))}</code>"

    steps = ""
    for sentence, own in rules.steps_of(bijection):
        pictures = "".join(_row(_svg(rules.rule_scene(rule))) for rule in own)
        steps += f"<li>{escape(sentence).replace('-&gt;', '→')}{pictures}</li>"
    html = f"<p><b>{'A proved bijection' if bijection.proved else 'A map, not proved'}</b></p>"
    example = next(_examples(bijection), None)
    return f"{html}<ol>{steps}</ol>" + (
        _row(shown(example[0]), "↦", shown(example[1])) if example else ""
    )
