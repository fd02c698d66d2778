"""Plots of a distribution, and of the growth of a class."""

import itertools
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from treeavoid._classes.occurrences import Occurrences
from treeavoid._classes.tree_class import TreeClass
from treeavoid._formats.drawing.pictures import Picture
from treeavoid._formats.drawing.scene import Mark, Scene
from treeavoid._support.errors import LimitError

Points = Sequence[tuple[int, float]]

_LEFT, _TOP, _WIDTH, _HEIGHT = 2.4, 1.6, 20, 10
_BAR = 50  # characters


def _ticks(low: float, high: float, least_step: float = 0) -> Iterator[float]:
    """About five round numbers."""
    rough = max((high - low) / 6, least_step)
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * k for k in (1, 2, 5, 10) if unit * k >= rough)
    return (step * i for i in range(math.ceil(low / step), math.floor(high / step) + 1))


def _scene(points: Points, titles: tuple[str, str], bars: bool, limit: float | None) -> Scene:
    left, right = points[0][0] - 0.8, points[-1][0] + 0.8
    top = 1.08 * max(limit or 0, *(y for _, y in points))

    def at(x: float, y: float) -> tuple[float, float]:
        return _LEFT + _WIDTH * (x - left) / (right - left), _TOP + _HEIGHT * (1 - y / top)

    def words(x: float, y: float, text: str) -> Mark:
        return Mark("text", x, y, min(0.55, 36 / len(text)), 0, text)

    bottom, middle = _TOP + _HEIGHT, _LEFT + _WIDTH / 2
    marks = [words(middle, 0.7, titles[0]), words(middle, bottom + 1.7, titles[1])]
    for y in _ticks(0, top):
        level = at(left, y)[1]
        marks += [Mark("box", _LEFT, level, _WIDTH, 0.02, colour="faint")]
        marks += [words(_LEFT / 2, level, f"{y:.6g}")]
    marks += (words(at(x, 0)[0], bottom + 0.7, f"{x:.0f}") for x in _ticks(left, right, 1))
    width = 0.8 * _WIDTH / (right - left)
    for x, y in itertools.starmap(at, points):
        if bars:
            marks.append(Mark("box", x - width / 2, y, width, bottom - y, colour="accent"))
        else:
            marks.append(Mark("dot", x, y, min(0.16, max(width / 2, 0.05)), colour="accent"))
    if limit is not None:
        marks.append(Mark("line", *at(left, limit), _WIDTH, 0, "dashed"))
    return Scene(_LEFT + _WIDTH + 0.5, bottom + 2.4, marks)


def _lines(points: Points, titles: tuple[str, str]) -> list[str]:
    top, width = max(y for _, y in points), len(str(points[-1][0]))
    rows = (f"{x:>{width}}  {y:<9.4g} {'█' * round(_BAR * y / top)}".rstrip() for x, y in points)
    return [f"{titles[0]}, by {titles[1]}", *rows]


def _picture(points: Points, titles: tuple[str, str], bars: bool, limit: float | None) -> Picture:
    return Picture(partial(_lines, points, titles), partial(_scene, points, titles, bars, limit))


def draw_distribution(occurrences: Occurrences, n: int, *, seconds: float | None = None) -> Picture:
    """Bars for the shares of `occurrences.distribution(n, seconds=seconds)`, in the same time.

    Several patterns, or a size without trees, are a ValueError.

    >>> draw_distribution(Occurrences("123,11"), 4)
    Share of the trees of size 4, by matches of 123,11
    0  0.6429    ██████████████████████████████████████████████████
    1  0.2857    ██████████████████████
    2  0.07143   ██████
    """
    if len(occurrences.patterns) > 1:
        raise ValueError("a plot is for the distribution of one pattern")
    if not (table := occurrences.distribution(n, seconds=seconds)):
        raise ValueError(f"{occurrences.within} has no tree of size {n}")
    total, model = sum(table.values()), " in the Yule model" * (occurrences.model == "yule")
    titles = (
        f"Share of the trees of size {n}{model}",
        f"{occurrences.of} of {occurrences.patterns[0]}",
    )
    return _picture([(k, trees / total) for k, trees in table.items()], titles, True, None)


def draw_growth(trees: TreeClass, n: int, *, seconds: float | None = 10) -> Picture:
    """The factor a(k) / a(k - 1) by which the counts of the `trees` grow, for the sizes k to n.

    Across a gap of sizes without trees it is the mean factor. A dashed line shows the growth rate
    if that is proved within `seconds`. Fewer than two sizes with trees are a ValueError. It takes
    as long as the counts and the growth rate.

    >>> draw_growth(Av("123,11"), 2)
    Growth factor of Av(123,11) (growth rate 3), by size
    1  1         █████████████████████████
    2  2         ██████████████████████████████████████████████████
    """
    logs = [(k, math.log(count)) for k, count in enumerate(trees.counts(n)) if count]
    points = [(k, math.exp((b - a) / (k - j))) for (j, a), (k, b) in itertools.pairwise(logs)]
    if not points:
        raise ValueError(f"{trees} has trees of fewer than two sizes up to {n}")
    rate = ""
    with suppress(LimitError):
        rate = trees.equation(seconds=seconds).asymptotics(seconds=seconds).growth_text
    title = f"Growth factor of {trees}" + f" (growth rate {rate})" * bool(rate)
    return _picture(points, (title, "size"), False, float(rate) if rate else None)
