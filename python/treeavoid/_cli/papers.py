"""The command that prints the papers' tables."""

from typing import Annotated

import click

import treeavoid
from treeavoid._cli import formats, options, output, unused
from treeavoid._cli.parameters import Argument, Option
from treeavoid._support import checks

_FORMATS = "text", "csv", "json", "latex", "html"


@formats.writes(*_FORMATS)
def table(
    context: click.Context,
    which: Annotated[
        str,
        Argument(
            metavar="TABLE", help="1, 2, 3 or 4 of Gregor, Mütze and Namrata; rowland; or ternary."
        ),
    ],
    leaves: Annotated[
        int | None, Option(help="For rowland and ternary: the leaves of the patterns.")
    ] = None,
    equivalence: Annotated[
        options.Word,
        Option(values=("avoiding", "enumerating"), help="For rowland: avoiding or enumerating."),
    ] = "avoiding",
    name: Annotated[options.Word, options.format_option(*_FORMATS)] = "text",
    json: options.Json = False,
) -> None:
    """Compute a table of the papers, in its own form.

    Examples:
        treeavoid table 1
        treeavoid table rowland --leaves 5 --format latex
    """
    if checks.one_of(which, "the table", [*"1234", "rowland", "ternary"]) != "rowland":
        unused.refuse(context, f"with table {which}", "equivalence")
    papers = treeavoid.papers
    if which.isdigit():
        unused.refuse(context, f"with table {which}", "leaves")
        size = int(which) + 2  # Tables 1 to 3 have the patterns of 3 to 5 vertices
        found = papers.staggered_patterns() if which == "4" else papers.mixed_patterns(size)
    elif leaves is None:
        raise ValueError(f"the table {which} needs --leaves, such as --leaves 7")
    elif which == "rowland":
        found = papers.rowland(leaves, equivalence)
    else:
        found = papers.ternary(leaves)
    output.print_lines([found.format(name)])
