"""Commands that print trees."""

import sys
from typing import Annotated

import typer

from treeavoid import Av, NotationError, Tree, _checks, _files
from treeavoid._cli import options

_NOTATIONS = "preorder, sage, brackets, parens, oeis or words"

Format = Annotated[
    str | None,
    typer.Option(
        "--format", "--to", help=f"{_NOTATIONS}. [default: preorder if binary, else words]"
    ),
]


def _notation(name: str | None, arity: int) -> str:
    if name is None:
        return "preorder" if arity == 2 else "words"
    Tree("", arity).format(name)  # refuses an unknown name before any work
    return name


def generate(
    n: options.Size,
    patterns: options.Patterns = None,
    patterns_file: options.PatternsFile = None,
    arity: options.Arity = None,
    limit: Annotated[
        int | None, typer.Option("-l", "--limit", help="Stop after so many trees.")
    ] = None,
    quiet: Annotated[bool, typer.Option("-q", "--quiet", help="Walk without printing.")] = False,
    count: Annotated[
        bool, typer.Option("-c", "--count", help="End with the number of trees walked.")
    ] = False,
    order: Annotated[str, typer.Option(help="auto, slides or lex.")] = "auto",
    notation: Format = None,
) -> None:
    """List the trees of a size that avoid the patterns, one a line."""
    av = options.read_class(patterns, patterns_file, arity)
    notation = _notation(notation, av.arity)
    most = sys.maxsize if limit in (None, -1) else min(_checks.whole(limit, "-l"), sys.maxsize)
    listing = av._listing(n, order)
    total, more = 0, 1
    while more:
        if quiet:
            more = listing.skip(most - total)
        else:
            more, text = listing.lines(most - total, notation)
            sys.stdout.buffer.write(text)
        total += more
    if count:
        print(f"number of trees: {total}")


def convert(
    texts: Annotated[
        list[str] | None, typer.Argument(help="Trees or patterns. [default: lines of stdin]")
    ] = None,
    notation: Format = None,
    file: Annotated[
        str | None, typer.Option("--file", metavar="FILE", help="Read one a line from a file.")
    ] = None,
    pattern: Annotated[
        bool, typer.Option("--pattern", help="Read as patterns even what could be trees.")
    ] = False,
    patterns: options.Patterns = None,
    arity: options.Arity = None,
) -> None:
    """Write trees or patterns in another notation."""
    _notation(notation, 2)

    def as_patterns(text: str) -> str:
        return "; ".join(p.format(notation) for p in Av(text, arity=arity).patterns)

    def converted(text: str) -> str:
        if pattern:
            return as_patterns(text)
        try:
            return Tree(text, arity).format(notation)
        except NotationError:
            if not options.looks_like_pattern(text):
                raise
        return as_patterns(text)

    results = [*map(converted, texts or []), *map(as_patterns, patterns or [])]
    if file is not None or not results:
        results += _files.read_lines(file or "-", converted)
    for result in results:
        print(result)
