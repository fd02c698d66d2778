"""A scene as PNG or PDF, by Matplotlib."""

import io
import math
from typing import Any

from treeavoid._formats.drawing.scene import COLOURS, Scene

_INCHES = 0.25  # for a unit of the scene, as in its SVG
_DOTS_AN_INCH, _MOST_PIXELS, _LONGEST_SIDE = 192, 5e7, 30_000  # the last two bound a PNG
_LONGEST_PAGE = 200  # inches; PDF allows no more
_DASHES: dict[str, Any] = {"dotted": (0, (0.1, 2.2)), "dashed": (0, (3, 2.4))}  # in line widths


def painted(scene: Scene, name: str) -> bytes:
    """The content of a file in the format "png" or "pdf"."""
    try:
        from matplotlib.collections import LineCollection, PatchCollection
        from matplotlib.figure import Figure
        from matplotlib.patches import Circle, Rectangle
    except ImportError:
        raise ValueError(
            f'{name.upper()} needs Matplotlib: pip install ".[pictures]", or save as .svg'
        ) from None
    inches = min(_INCHES, _LONGEST_PAGE / max(scene.width, scene.height))
    points = 72 * inches
    width, height = inches * scene.width, inches * scene.height
    figure = Figure(figsize=(width, height))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, scene.width), ylim=(scene.height, 0))
    axes.set_axis_off()
    lines, patches = [], list[Any]()
    for mark in scene.marks:
        colour, at = COLOURS[mark.colour], (mark.x, mark.y)
        if mark.kind == "line":
            lines.append(mark)
        elif mark.kind == "box":
            patches.append(Rectangle(at, mark.dx, mark.dy, facecolor=colour))
        elif mark.kind == "dot":
            patches.append(Circle(at, mark.dx, facecolor=colour))
        elif mark.kind == "ring":
            patches.append(Circle(at, mark.dx, fill=False, color=colour, linewidth=0.06 * points))
        else:
            side = "left" if mark.kind == "label" else "center"
            look: dict[str, Any] = {"color": colour, "size": max(mark.dx * points, 1), "ha": side}
            # Users' names stay text, whatever dollars they hold.
            axes.text(
                at[0], at[1] + 0.35 * mark.dx, mark.style, parse_math=False, usetex=False, **look
            )
    axes.add_collection(PatchCollection(patches, match_original=True, zorder=1, snap=False))
    axes.add_collection(
        LineCollection(
            [[(m.x, m.y), (m.x + m.dx, m.y + m.dy)] for m in lines],
            colors=[COLOURS[m.colour] for m in lines],
            linewidths=[(0.17 if m.style == "bold" else 0.1) * points for m in lines],
            linestyles=[_DASHES.get(m.style, "solid") for m in lines] or "solid",
            capstyle="round",
            zorder=2,
        )
    )
    dots = min(
        _DOTS_AN_INCH,
        math.sqrt(_MOST_PIXELS / (width * height)),
        _LONGEST_SIDE / max(width, height),
    )
    file = io.BytesIO()
    undated = {"CreationDate": None} if name == "pdf" else {}
    figure.savefig(file, format=name, dpi=dots, facecolor="white", metadata=undated)
    return file.getvalue()
