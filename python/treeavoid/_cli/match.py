"""The command that tests trees."""

import sys
from typing import Annotated

import typer

from treeavoid._cli import formats, options
from treeavoid._cli.selection import ClassOptions
from treeavoid._formats.matches import MatchWriter


@formats.writes("text", "json")
def match(
    texts: Annotated[
        list[str] | None, typer.Argument(help="Trees, Newick too. [default: those of stdin]")
    ] = None,
    file: options.TreesFile = None,
    *,
    of_class: ClassOptions,
    count: Annotated[
        bool, typer.Option("-c", "--count", help="Give only the number of matches of each pattern.")
    ] = False,
    json: options.Json = False,
) -> None:
    """Say which patterns each tree contains, and at which vertices.

    With a grammar, --containing or --max-height, also say whether it is in the class.
    """
    if count and json:
        raise ValueError("--count is for text; in JSON the numbers are the lengths of the lists")
    path = file if texts else file or "-"
    of_class.refuse_shared_input({"the patterns": of_class.patterns_file, "the trees": path})
    chosen = of_class.select()
    sought, trees = dict.fromkeys([*chosen.patterns, *chosen.contained]), chosen.trees()
    if not sought and not chosen.conditions:
        raise ValueError("give the patterns with -p or --patterns-file")

    members = trees if chosen.conditions else None
    MatchWriter(sought, chosen.family, members, json, count).write(
        sys.stdout.buffer, texts or [], path
    )
