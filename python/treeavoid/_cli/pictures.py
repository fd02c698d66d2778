"""The command that draws."""

from typing import Annotated

import typer

import treeavoid
from treeavoid import Pattern
from treeavoid._classes.kinds import everything
from treeavoid._cli import formats, options, output, unused
from treeavoid._cli.selection import ClassOptions, CopyOptions
from treeavoid._model.families import PathFamily
from treeavoid._model.pattern import one_pattern


@formats.writes("text", "svg", "tikz", "latex", takes_any_ending=False)
def draw(
    context: typer.Context,
    items: Annotated[
        list[str] | None,
        typer.Argument(help="Trees, terms, paths or patterns; with -n, patterns as with -p."),
    ] = None,
    mesh: Annotated[bool, typer.Option("--mesh", help="Draw the mesh pattern.")] = False,
    n: Annotated[
        int | None, typer.Option("-n", "--size", help="Draw the listing of a size.")
    ] = None,
    growth: Annotated[
        bool, typer.Option("--growth", help="Plot how the counts grow up to size -n.")
    ] = False,
    highlight: Annotated[
        list[str] | None, typer.Option(metavar="P", help="Mark the matches of P in paths.")
    ] = None,
    *,
    of_copies: CopyOptions,
    of_class: ClassOptions,
    order: options.Order = "auto",
    start: options.Start = 0,
    limit: options.Limit = None,
    columns: Annotated[int, typer.Option(help="Trees in a row of a listing.")] = 4,
    name: Annotated[
        options.Word, typer.Option("--format", help="text, svg, tikz or latex.")
    ] = "text",
) -> None:
    """Draw trees, paths, patterns or a listing, or plot counts.

    In given paths it marks the matches of -p, and in a listing those of --containing.
    """
    occurrences = of_copies.are_wanted(context)
    patterns = of_class.patterns
    if n is not None and not mesh:
        chosen = of_class.select(items)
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
    elif n is None and (items or patterns):
        of_classes = "patterns_file", "containing", "copies", "max_height"
        unused.refuse(context, "without -n", *of_classes, "growth", "occurrences", "embeddings")
        family = of_class.family
        within = None if family is None else everything(family)
        if isinstance(family, PathFamily) and items:
            highlight, patterns = [*(highlight or []), *(patterns or [])], []
        given: list[str | Pattern] = [
            *(items or []),
            *(one_pattern(text, family) for text in patterns or []),
        ]
        unused.warn(
            context, "without -n", "order", "start", "limit", *["columns"] * (len(given) == 1)
        )
        picture = treeavoid.draw(
            given if len(given) > 1 else given[0],
            mesh=mesh,
            columns=columns,
            within=within,
            highlight=highlight,
        )
    else:
        raise ValueError("give trees or patterns, or else -n with the options of a class")
    output.print_lines([picture.format(name)])
