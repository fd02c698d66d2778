"""A picture as a few kinds of mark, which is written as SVG or TikZ. y runs downwards."""

from __future__ import annotations

from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple

from treeavoid._formats import latex

# The colours after "faint" tell the series of a plot apart, and "wash" is a ground for a match.
COLOURS = {
    "ink": "#000000",
    "accent": "#2563eb",
    "faint": "#9ca3af",
    "orange": "#d55e00",
    "green": "#009e73",
    "pink": "#cc79a7",
    "yellow": "#b8860b",
    "wash": "#bfdbfe",
}
_SVG_COLOURS = COLOURS | {"ink": "currentColor"}
_TIKZ_COLOURS = {
    "ink": "black",
    "accent": "blue",
    "faint": "black!35",
    "orange": "orange!85!black",
    "green": "green!55!black",
    "pink": "magenta!70",
    "yellow": "yellow!60!black",
    "wash": "blue!20",
}
_SVG_DASHES = {
    "solid": "",
    "bold": ' stroke-width="0.17"',
    "dotted": ' stroke-dasharray="0.01 0.22"',
    "dashed": ' stroke-dasharray="0.3 0.24"',
}


def _letter_width(letter: str) -> float:
    is_past_cyrillic = ord(letter) > 0x4FF  # such as Chinese, whose letters are square
    if letter in "MWmw" or is_past_cyrillic:
        return 1.0
    return 0.8 if letter.isupper() else 0.63


def width_of(text: str, height: float) -> float:
    """A generous estimate of the width of a text, whose font is the reader's."""
    return height * sum(map(_letter_width, text))


class Mark(NamedTuple):
    kind: str  # line, dot, ring, box, text (around its place) or label (to the right of it)
    x: float
    y: float
    dx: float = 0  # a line's or a box's extent; a dot's or a ring's radius; a text's height
    dy: float = 0
    style: str = "solid"  # of a line; a text's words
    colour: str = "ink"

    def svg(self) -> str:
        colour, x, y = _SVG_COLOURS[self.colour], f"{self.x:.6g}", f"{self.y:.6g}"
        dx, dy = f"{self.dx:.6g}", f"{self.dy:.6g}"
        if self.kind == "line":
            return f'<path d="M{x} {y}l{dx} {dy}" stroke="{colour}"{_SVG_DASHES[self.style]}/>'
        if self.kind == "box":
            return f'<rect x="{x}" y="{y}" width="{dx}" height="{dy}" fill="{colour}"/>'
        if self.kind in ("text", "label"):
            # Browsers round tiny fonts up, so it is set large and scaled down.
            place = f'transform="translate({x} {y}) scale({self.dx / 16:.4g})" y="5.6"'
            place += ' text-anchor="start"' if self.kind == "label" else ""
            return f'<text {place} fill="{colour}">{escape(self.style)}</text>'
        ring = f'fill="none" stroke="{colour}" stroke-width="0.06"'
        paint = ring if self.kind == "ring" else f'fill="{colour}"'
        return f'<circle cx="{x}" cy="{y}" r="{dx}" {paint}/>'

    def tikz(self, centimetres: float) -> str:
        colour, at = _TIKZ_COLOURS[self.colour], f"({self.x:.2f},{self.y:.2f})"
        to = f"++({self.dx:.2f},{self.dy:.2f})"
        dashes = {"solid": "", "bold": ",ultra thick"}.get(self.style, f",densely {self.style}")
        scale = f"scale={2.8 * centimetres * self.dx:.2f}"
        words = f"{{{latex.text(self.style)}}}"
        return {
            "line": rf"\draw[{colour}{dashes}] {at} -- {to};",
            "dot": rf"\fill[{colour}] {at} circle ({self.dx:g});",
            "ring": rf"\draw[{colour},thin] {at} circle ({self.dx:g});",
            "box": rf"\fill[{colour}] {at} rectangle {to};",
            "text": rf"\node[{colour},{scale}] at {at} {words};",
            "label": rf"\node[{colour},{scale},anchor=west,inner sep=0] at {at} {words};",
        }[self.kind]


@dataclass
class Scene:
    width: float
    height: float
    marks: list[Mark] = field(default_factory=list)

    def add(self, other: Scene, x: float, y: float) -> None:
        self.marks += (mark._replace(x=mark.x + x, y=mark.y + y) for mark in other.marks)
        self.width = max(self.width, x + other.width)
        self.height = max(self.height, y + other.height)

    def svg(self, pixels: float = 24, inline: bool = False) -> str:
        """The scene as SVG, with so many pixels for a unit.

        Inline in a page it takes the colour of the text. As an image it cannot see that, and so is
        black on its own white ground.
        """
        ground = '<rect width="100%" height="100%" rx="0.3" fill="#fff"/>'
        paint = ">" if inline else f' color="#000">{ground}'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width * pixels:.0f}" '
            f'height="{self.height * pixels:.0f}" viewBox="0 0 {self.width:g} {self.height:g}" '
            'stroke-width="0.1" stroke-linecap="round" text-anchor="middle" font-size="16" '
            f'font-family="sans-serif"{paint}{"".join(map(Mark.svg, self.marks))}</svg>'
        )

    def tikz(self, centimetres: float = 0.5) -> str:
        start = rf"\begin{{tikzpicture}}[x={centimetres:g}cm,y=-{centimetres:g}cm,semithick]"
        bounds = rf"\useasboundingbox (0,0) rectangle ({self.width:.2f},{self.height:.2f});"
        return "\n".join(
            [start, bounds, *(mark.tikz(centimetres) for mark in self.marks), r"\end{tikzpicture}"]
        )
