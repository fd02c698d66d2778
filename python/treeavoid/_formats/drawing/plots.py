"""Plots of a distribution, and of the growth of a class."""

import itertools
import math
import string
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, cast

from treeavoid._classes.occurrences import Occurrences
from treeavoid._classes.tree_class import TreeClass
from treeavoid._formats.drawing.pictures import Picture
from treeavoid._formats.drawing.scene import Mark, Scene
from treeavoid._model.phylogeny import as_clade, clade_in_words
from treeavoid._support.errors import LimitError

Points = Sequence[tuple[int, float]]

_LEFT, _TOP, _WIDTH, _HEIGHT = 2.4, 1.6, 20, 10
_BAR = 50  # the number of characters in the longest bar of a plot in text
_COLOURS = "accent", "orange", "green", "pink", "yellow", "ink"
_CLADES = {2: "cherries", 3: "pitchforks"}  # by their leaves


class _Series(NamedTuple):
    name: str  # for the legend; a series that stands alone has none
    points: Points
    limit: float | None


def _ticks(low: float, high: float, least_step: float = 0) -> Iterator[float]:
    """About five round numbers between the two, for the labels of an axis."""
    rough = max((high - low) / 6, least_step)
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * k for k in (1, 2, 5, 10) if unit * k >= rough)
    return (step * i for i in range(math.ceil(low / step), math.floor(high / step) + 1))


def _chart(all_series: Sequence[_Series], titles: tuple[str, str], bars: bool) -> Scene:
    points = [point for series in all_series for point in series.points]
    left, right = min(points)[0] - 0.8, max(points)[0] + 0.8
    top = 1.08 * max(*(series.limit or 0 for series in all_series), *(y for _, y in points))

    def at(x: float, y: float) -> tuple[float, float]:
        return _LEFT + _WIDTH * (x - left) / (right - left), _TOP + _HEIGHT * (1 - y / top)

    def words(x: float, y: float, text: str, kind: str = "text") -> Mark:
        return Mark(kind, x, y, min(0.55, 32 / len(text)), 0, text)

    bottom, middle = _TOP + _HEIGHT, _LEFT + _WIDTH / 2
    marks = [words(middle, 0.7, titles[0]), words(middle, bottom + 1.7, titles[1])]
    for y in _ticks(0, top):
        level = at(left, y)[1]
        marks += [Mark("box", _LEFT, level, _WIDTH, 0.02, colour="faint")]
        marks += [words(_LEFT / 2, level, f"{y:.6g}")]
    marks += (words(at(x, 0)[0], bottom + 0.7, f"{x:.0f}") for x in _ticks(left, right, 1))
    width, height = 0.8 * _WIDTH / (right - left), bottom + 2.4
    for i, (series, colour) in enumerate(zip(all_series, _COLOURS, strict=False)):
        # Each has smaller dots than the one before, so that equal counts do not hide each other.
        radius = min(0.16, max(width / 2, 0.05)) * (1 + 0.3 * (len(all_series) - 1 - i))
        for x, y in itertools.starmap(at, series.points):
            if bars:
                marks.append(Mark("box", x - width / 2, y, width, bottom - y, colour=colour))
            else:
                marks.append(Mark("dot", x, y, radius, colour=colour))
        if series.limit is not None:
            paint = colour if series.name else "ink"
            marks.append(Mark("line", *at(left, series.limit), _WIDTH, 0, "dashed", paint))
        if series.name:
            marks.append(Mark("dot", _LEFT + 0.2, height + 0.3, 0.2, colour=colour))
            marks.append(words(_LEFT + 0.7, height + 0.3, series.name, "label"))
            height += 0.85
    return Scene(_LEFT + _WIDTH + 0.5, height, marks)


def _scene(points: Points, titles: tuple[str, str], bars: bool, limit: float | None) -> Scene:
    return _chart([_Series("", points, limit)], titles, bars)


def _lines(points: Points, titles: tuple[str, str]) -> list[str]:
    top, width = max(y for _, y in points), len(str(points[-1][0]))
    rows = (f"{x:>{width}}  {y:<9.4g} {'█' * round(_BAR * y / top)}".rstrip() for x, y in points)
    return [f"{titles[0]}, by {titles[1]}", *rows]


def _table(all_series: Sequence[_Series], titles: tuple[str, str]) -> list[str]:
    """The text form of a plot of several series, with a column for each."""
    columns = [dict(series.points) for series in all_series]
    xs, letters = sorted(set().union(*columns)), string.ascii_uppercase[: len(columns)]
    rows = [["", *letters]]
    rows += ([str(x), *(f"{c[x]:.4g}" if x in c else "" for c in columns)] for x in xs)
    width = len(rows[-1][0])
    return [
        f"{titles[0]}, by {titles[1]}",
        *(f"{letter}: {each.name}" for letter, each in zip(letters, all_series, strict=True)),
        *(f"{x:>{width}}  {''.join(f'{y:<10}' for y in ys)}".rstrip() for x, *ys in rows),
    ]


def _picture(points: Points, titles: tuple[str, str], bars: bool, limit: float | None) -> Picture:
    return Picture(partial(_lines, points, titles), partial(_scene, points, titles, bars, limit))


def _name_of(trees: TreeClass) -> str:
    """The name of a class, with each clade in Newick, as its user writes it."""
    name = str(trees)
    for pattern in sorted(getattr(trees, "patterns", ()), key=lambda p: -len(str(p))):
        if pattern.is_unordered and (clade := as_clade(pattern)) is not None:
            name = name.replace(str(pattern), clade_in_words(clade))
    return name


def draw_distribution(occurrences: Occurrences, n: int, *, seconds: float | None = None) -> Picture:
    """Plots which share of the trees of one size has each number of occurrences, as bars.

    It takes as long as `occurrences.distribution(n)`.

    Args:
        occurrences: What is counted. It must have one pattern.
        n: The size of the trees.
        seconds: The time after which it gives up, as for `Occurrences.distribution`.

    Returns:
        A `Picture`.

    Raises:
        ValueError: If there are several patterns, or no tree has this size.
        LimitError: If the time or the memory runs out.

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
    total, [pattern] = sum(table.values()), occurrences.patterns
    which = f"{occurrences._family.noun}s of size {n}"
    counted = f"{occurrences.of} of {pattern}"
    if occurrences.of == "matches" and pattern.is_unordered and (clade := as_clade(pattern)):
        which = f"trees with {n * (pattern.arity - 1) + 1} leaves"
        counted = f"clades {clade_in_words(clade)}"
        if pattern.arity == 2:
            counted = _CLADES.get(len(clade.names), counted)
        counted = f"number of {counted}"
    model = " in the Yule model" if occurrences.model == "yule" else ""
    titles = f"Share of the {which}{model}", counted
    return _picture([(k, trees / total) for k, trees in table.items()], titles, True, None)


def _growth(trees: TreeClass, n: int, seconds: float | None) -> _Series:
    logs = [(k, math.log(count)) for k, count in enumerate(trees.counts(n)) if count]
    points = [(k, math.exp((b - a) / (k - j))) for (j, a), (k, b) in itertools.pairwise(logs)]
    if not points:
        raise ValueError(f"{trees} has trees of fewer than two sizes up to {n}")
    rate = ""
    with suppress(LimitError):
        rate = trees.equation(seconds=seconds).asymptotics(seconds=seconds).growth_text
    if not rate:
        return _Series(_name_of(trees), points, None)
    return _Series(f"{_name_of(trees)} (growth rate {rate})", points, float(rate))


def draw_growth(
    trees: TreeClass | Iterable[TreeClass], n: int, *, seconds: float | None = 10
) -> Picture:
    """Plots the factor a(k) / a(k - 1) by which the counts of one or several classes grow.

    Across a gap of sizes without trees it is the mean factor. A dashed line shows each growth rate
    that is proved in time. It takes as long as the counts and the growth rates.

    Args:
        trees: A class, or a list of up to six.
        n: The largest size k.
        seconds: The time for the proof of each growth rate.

    Returns:
        A `Picture`. As text, one class gives bars, and several give a table.

    Raises:
        ValueError: If a class has trees of fewer than two sizes, or the list is empty or too long.

    >>> draw_growth(Av("123,11"), 2)
    Growth factor of Av(123,11) (growth rate 3), by size
    1  1         █████████████████████████
    2  2         ██████████████████████████████████████████████████
    """
    is_list = isinstance(trees, Iterable) and not isinstance(trees, TreeClass | str)
    classes: list[Any] = list(cast("Iterable[Any]", trees)) if is_list else [trees]
    if strange := [each for each in classes if not isinstance(each, TreeClass)]:
        raise TypeError(f"draw_growth takes classes such as Av('123,11'), not {strange[0]!r}")
    if not 1 <= len(classes) <= len(_COLOURS):
        raise ValueError(f"a plot holds from 1 to {len(_COLOURS)} classes, not {len(classes)}")
    all_series = [_growth(each, n, seconds) for each in classes]
    if len(all_series) == 1:
        [(name, points, rate)] = all_series
        return _picture(points, (f"Growth factor of {name}", "size"), False, rate)
    given = all_series, ("Growth factor", "size")
    return Picture(partial(_table, *given), partial(_chart, *given, False))
