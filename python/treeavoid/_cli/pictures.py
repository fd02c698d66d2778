"""The command that draws."""

import sys
from typing import Annotated

import click

import treeavoid
from treeavoid import Pattern
from treeavoid._classes.kinds import everything
from treeavoid._cli import formats, options, unused
from treeavoid._cli.parameters import Argument, Option
from treeavoid._cli.selection import ClassOptions, CopyOptions, SizeOptions
from treeavoid._formats import files
from treeavoid._formats.drawing.pictures import content_of
from treeavoid._model.families import PathFamily
from treeavoid._model.pattern import one_pattern

_FORMATS = "text", "svg", "tikz", "latex", "png", "pdf"


@formats.writes(*_FORMATS, takes_any_ending=False)
def draw(
    context: click.Context,
    items: Annotated[
        list[str] | None,
        Argument(
            metavar="TEXT", help="Trees, terms, paths or patterns; with -n, patterns as with -p."
        ),
    ] = None,
    file: options.TreesFile = None,
    mesh: Annotated[bool, Option("--mesh", help="Draw the mesh pattern.")] = False,
    growth: Annotated[
        bool, Option("--growth", help="Plot how the counts grow up to size -n.")
    ] = False,
    highlight: Annotated[
        list[str] | None, Option(metavar="P", help="Mark the matches of P.")
    ] = None,
    *,
    size: SizeOptions,
    of_copies: CopyOptions,
    of_class: ClassOptions,
    order: options.Order = "auto",
    start: options.Start = 0,
    limit: options.Limit = None,
    columns: Annotated[int, Option(help="Trees in a row of a listing.")] = 4,
    name: Annotated[
        options.Word, options.format_option(*_FORMATS, note="png and pdf need Matplotlib.")
    ] = "text",
) -> None:
    """Draw trees, phylogenies, paths, patterns, listings or plots.

    In given paths it marks the matches of -p, and in a listing those of --containing.

    Examples:
        treeavoid draw 3127546 --highlight 132,11
        treeavoid draw "((human,chimp),gorilla);" -o apes.svg
    """
    occurrences = of_copies.are_wanted(context)
    patterns = of_class.patterns
    if name in ("png", "pdf") and sys.stdout.isatty():
        raise ValueError(f"{name} is no text; give -o figure.{name}")
    if size.is_given and not mesh:
        unused.refuse(context, "with a size", "file")
        chosen = of_class.select(items)
        n = size.of(chosen.family)
        if of_copies.model == "uniform":
            chosen.warn_if_unordered()
        if growth or occurrences:
            unused.warn(context, "in a plot", "order", "start", "limit", "columns", "highlight")
        if occurrences:
            unused.refuse(context, "with --occurrences", "growth")
            picture = treeavoid.draw_distribution(of_copies.of(chosen), n)
        elif growth:
            picture = treeavoid.draw_growth(chosen.trees(), n)
        else:
            stop = options.stop(start, limit)
            if isinstance(chosen.family, PathFamily):
                highlight = highlight or list(map(str, chosen.contained))
            picture = treeavoid.draw_listing(
                chosen.trees(),
                n,
                order,
                start=start,
                stop=stop,
                columns=columns,
                highlight=highlight,
            )
    elif not size.is_given and (items or patterns or file is not None):
        of_classes = "patterns_file", "containing", "copies", "max_height"
        unused.refuse(context, "without -n", *of_classes, "growth", "occurrences", "embeddings")
        family = of_class.family
        within = None if family is None else everything(family)
        if isinstance(family, PathFamily) and (items or file):
            highlight, patterns = [*(highlight or []), *(patterns or [])], []
        given: list[str | Pattern] = [
            *(items or []),
            *([] if file is None else files.read_named_items(file, files.content_for(family), str)),
            *(one_pattern(text, family) for text in patterns or []),
        ]
        unused.warn(context, "without -n", "order", "start", "limit")
        if len(given) == 1:
            unused.warn(context, "without -n", "columns")
        picture = treeavoid.draw(
            given if len(given) > 1 else given[0],
            mesh=mesh,
            columns=columns,
            within=within,
            highlight=highlight,
        )
    else:
        raise ValueError("give trees or patterns, or else -n with the options of a class")
    sys.stdout.buffer.write(content_of(picture, name))
