"""Commands that count trees."""

from typing import Annotated

import typer

from treeavoid._cli import options


def count(
    n: options.Size,
    patterns: options.Patterns = None,
    patterns_file: options.PatternsFile = None,
    arity: options.Arity = None,
    every: Annotated[bool, typer.Option("--all", help="Every size up to -n.")] = False,
    json: options.Json = False,
) -> None:
    """Count the trees of a size that avoid the patterns."""
    av = options.read_class(patterns, patterns_file, arity)
    values = av.counts(n) if every else [av.count(n)]
    if json:
        options.print_json(
            "count", patterns=list(map(str, av.patterns)), arity=av.arity, counts=values
        )
    else:
        print(", ".join(map(str, values)))
