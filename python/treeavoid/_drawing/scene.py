"""A picture as a few kinds of mark, which is written as SVG or TikZ. y runs downwards."""

from __future__ import annotations

from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple

_LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "ε": r"$\varepsilon$",
    "\n": " ",
}
_SVG_COLOURS = {"ink": "currentColor", "accent": "#2563eb", "faint": "#9ca3af"}
_TIKZ_COLOURS = {"ink": "black", "accent": "blue", "faint": "black!35"}
_SVG_DASHES = {
    "solid": "",
    "dotted": ' stroke-dasharray="0.01 0.22"',
    "dashed": ' stroke-dasharray="0.3 0.24"',
}


def latex_text(text: str) -> str:
    return "".join(_LATEX.get(c, c) for c in text)


class Mark(NamedTuple):
    kind: str  # line, dot, ring, box or text
    x: float
    y: float
    dx: float = 0  # a line's or a box's extent; a dot's or a ring's radius; a text's height
    dy: float = 0
    style: str = "solid"  # of a line; a text's words
    colour: str = "ink"


@dataclass
class Scene:
    width: float
    height: float
    marks: list[Mark] = field(default_factory=list)

    def add(self, other: Scene, x: float, y: float) -> None:
        self.marks += (mark._replace(x=mark.x + x, y=mark.y + y) for mark in other.marks)
        self.width = max(self.width, x + other.width)
        self.height = max(self.height, y + other.height)

    def svg(self, pixels: float = 24) -> str:
        def element(m: Mark) -> str:
            colour, x, y = _SVG_COLOURS[m.colour], f"{m.x:.6g}", f"{m.y:.6g}"
            return {
                "line": f'<path d="M{x} {y}l{m.dx:.6g} {m.dy:.6g}" stroke="{colour}"{_SVG_DASHES.get(m.style)}/>',
                "dot": f'<circle cx="{x}" cy="{y}" r="{m.dx:g}" fill="{colour}"/>',
                "ring": f'<circle cx="{x}" cy="{y}" r="{m.dx:g}" fill="none" stroke="{colour}" stroke-width="0.06"/>',
                "box": f'<rect x="{x}" y="{y}" width="{m.dx:g}" height="{m.dy:g}" fill="{colour}"/>',
                # Browsers round tiny font sizes up, so text is set large and scaled down.
                "text": f'<text transform="translate({x} {y}) scale({m.dx / 16:.4g})" y="5.6" fill="{colour}">{escape(m.style)}</text>',
            }[m.kind]

        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width * pixels:.0f}" '
            f'height="{self.height * pixels:.0f}" viewBox="0 0 {self.width:g} {self.height:g}" '
            'stroke-width="0.1" stroke-linecap="round" text-anchor="middle" font-size="16" '
            f'font-family="sans-serif">{"".join(map(element, self.marks))}</svg>'
        )

    def tikz(self, centimetres: float = 0.5) -> str:
        def command(m: Mark) -> str:
            colour, at, to = (
                _TIKZ_COLOURS[m.colour],
                f"({m.x:.2f},{m.y:.2f})",
                f"++({m.dx:.2f},{m.dy:.2f})",
            )
            dashes = "" if m.style == "solid" else f",densely {m.style}"
            points = 28 * centimetres * m.dx
            return {
                "line": rf"\draw[{colour}{dashes}] {at} -- {to};",
                "dot": rf"\fill[{colour}] {at} circle ({m.dx:g});",
                "ring": rf"\draw[{colour},thin] {at} circle ({m.dx:g});",
                "box": rf"\fill[{colour}] {at} rectangle {to};",
                "text": rf"\node[{colour},scale={points / 10:.2f}] at {at} {{{latex_text(m.style)}}};",
            }[m.kind]

        start = rf"\begin{{tikzpicture}}[x={centimetres:g}cm,y=-{centimetres:g}cm,semithick]"
        bounds = rf"\useasboundingbox (0,0) rectangle ({self.width:.2f},{self.height:.2f});"
        return "\n".join([start, bounds, *map(command, self.marks), r"\end{tikzpicture}"])
