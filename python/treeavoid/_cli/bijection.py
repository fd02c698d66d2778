"""The command that finds a bijection between two patterns."""

import itertools
from contextlib import suppress
from typing import Annotated

import click

import treeavoid
from treeavoid import Av, NotationError, Paths
from treeavoid._cli import formats, options, output, unused
from treeavoid._cli.parameters import Argument, Option
from treeavoid._cli.selection import SizeOptions, avoiders, paths_named, warn_if_unordered
from treeavoid._formats import files
from treeavoid._model.families import family_of


def _print_replacements(pair: list[str], arity: int | None, rules: int, json: bool) -> None:
    found = treeavoid.bijections.replacements(pair[0], pair[1], rules, arity=arity)
    if json:
        rows = [
            {"permutation": b.permutation, "proved": b.proved, "tested_to": b.tested_to}
            for b in found
        ]
        output.print_json("replacements", {"patterns": pair, "rules": rules, "replacements": rows})
    else:
        if not found:
            back = treeavoid.bijections.replacements(pair[1], pair[0], rules, arity=arity)
            found = [each.inverse for each in back]
        pictures = (str(treeavoid.draw(each)).removeprefix("1. ") for each in found)
        print("\n\n".join(pictures) or "no such replacement")


def _avoiders(text: str, arity: int | None, paths: Paths | None) -> Av:
    """Reads a pattern of paths, if the family has paths and the text allows, or else of trees."""
    if paths is None:
        return Av(text, arity=arity)
    try:
        return avoiders(text, family_of(paths))
    except NotationError:
        with suppress(NotationError):
            return Av(text, arity=arity)
        raise


def _print_difference(source: Av, target: Av, seconds: float | None, json: bool) -> None:
    size = treeavoid.bijections.first_difference(source, target, seconds=seconds) or 0
    counts = [str(av.count(size)) for av in (source, target)]
    if json:
        output.print_json("bijection", {"equivalent": False, "size": size, "counts": counts})
    else:
        print(
            f"not equivalent: the counts first differ at size {size}, with {' and '.join(counts)}"
        )


@formats.writes("text", "json")
def bijection(
    context: click.Context,
    pair: Annotated[list[str] | None, Argument(metavar="PATTERN", help="Two patterns.")] = None,
    p: Annotated[
        list[str] | None,
        Option("-p", "-q", metavar="P", help="A pattern; -p P -q Q is the same as P Q."),
    ] = None,
    *,
    arity: options.Arity = None,
    signature: Annotated[str | None, Option(hidden=True)] = None,
    paths: options.Paths = None,
    end: options.End = None,
    trees: Annotated[
        list[str] | None,
        Option("-t", "--tree", metavar="TREE", help="Print this tree's image; repeat it."),
    ] = None,
    file: options.TreesFile = None,
    size: SizeOptions,
    inverse: Annotated[bool, Option("--inverse", help="Go from Q to P.")] = False,
    rules: Annotated[
        int | None,
        Option(
            "--replacements",
            metavar="RULES",
            help="List Rowland's replacement maps that have 1 or 2 rules.",
        ),
    ] = None,
    seconds: options.Seconds = None,
    json: options.Json = False,
) -> None:
    """Show why two patterns have equal counts, or where they differ.

    With a size, print all trees of that size with their images. With --paths, each of P and Q is a
    pattern of paths if it can be; "" stands for all paths.

    Examples:
        treeavoid bijection 132,11 213,11 -n 3
        treeavoid bijection 1243,110 4213,110 -t 1234
    """
    unused.refuse(context, "here: the bijections move vertices that carry no symbols", "signature")
    pair = options.joined(pair, p)
    if len(pair) != 2:
        raise ValueError(f"give two patterns, not {len(pair)}")
    if rules is not None:
        unused.refuse(
            context, "with --replacements", "trees", "file", "n", "leaves", "paths", "end"
        )
        unused.warn(context, "with --replacements", "seconds")
        return _print_replacements(pair[::-1] if inverse else pair, arity, rules, json)
    if paths is None:
        unused.refuse(context, "without --paths", "end")
    within = None if paths is None else paths_named(paths, end)
    source, target = (_avoiders(text, arity, within) for text in pair)
    warn_if_unordered(source.patterns + target.patterns)
    found = treeavoid.bijections.find(source, target, seconds=seconds)
    if found is None:
        return _print_difference(source, target, seconds, json)
    if inverse:
        found, source = found.inverse, target
    given = [
        *map(source.member, trees or []),
        *(files.read_items(file, files.Content.trees, source.member) if file else []),
    ]
    of_the_size = source.of_size(size.of(family_of(source))) if size.is_given else ()
    images = ((str(tree), str(found(tree))) for tree in itertools.chain(given, of_the_size))
    if json:
        status = {
            "proved": found.proved,
            "tested_to": found.tested_to,
            "structural": found.structural,
        }
        report = {"equivalent": True, **status, "steps": found.steps, "images": list(images)}
        return output.print_json("bijection", report)
    print(treeavoid.draw(found))
    status_text = "proved" if found.proved else f"not proved: tested to size {found.tested_to}"
    print(f"The map is {status_text}, and is {'' if found.structural else 'not '}structural.")
    for tree, image in images:
        print(f"{tree} -> {image}")
    return None
