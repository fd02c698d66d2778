"""The commands that print trees: generate, sample and convert."""

import itertools
import os
import re
import sys
from typing import Annotated, Any

import click

from treeavoid._cli import formats, options, output, unused
from treeavoid._cli.parameters import OUTPUT, Argument, Option
from treeavoid._cli.selection import ClassOptions, SizeOptions
from treeavoid._formats import files
from treeavoid._model.families import family_named, family_or_binary
from treeavoid._model.notations import TREE_NOTATIONS
from treeavoid._model.pattern import member_or_patterns, patterns_in
from treeavoid._model.phylogeny import Phylogeny, is_written_in_newick
from treeavoid._support import checks, progress

Format = Annotated[
    options.Word | None,
    Option(
        "--format",
        "--to",
        under=OUTPUT,
        values=(*TREE_NOTATIONS, "term", "sexpr"),
        help=f"{', '.join(TREE_NOTATIONS)}. [default: preorder if binary, else words] "
        "For terms: term or sexpr.",
    ),
]


def _check_names(names: bool, notation: str | None) -> None:
    if names and notation != "newick":
        raise ValueError("--names names the leaves in Newick; add --format newick")


def _written(tree: Any, name: str, names: bool) -> str:
    if isinstance(tree, str):  # a path
        return tree
    if name == "preorder":
        return " ".join(map(str, tree.preorder()))
    return str(tree.format(name, names=True) if names else tree.format(name))


def _shard(text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (parts := re.fullmatch(r"\s*(\d+)\s*/\s*(\d+)\s*", text)):
        raise ValueError(f"--shard is I/N, such as 1/4, not {text!r}")
    return int(parts[1]), int(parts[2])


@formats.writes("text", "json")
def generate(
    context: click.Context,
    size: SizeOptions,
    bare: options.BarePatterns = None,
    *,
    of_class: ClassOptions,
    limit: options.Limit = None,
    quiet: Annotated[bool, Option("-q", "--quiet", help="Walk without printing.")] = False,
    count: Annotated[
        bool, Option("-c", "--count", help="End with the number of trees walked.")
    ] = False,
    order: options.Order = "auto",
    start: options.Start = 0,
    shard: Annotated[
        str | None, Option(metavar="I/N", help="The I-th of N pieces, for I from 1 to N.")
    ] = None,
    notation: Format = None,
    names: options.Names = False,
    jobs: options.Jobs = None,
    json: options.Json = False,
) -> None:
    """List the trees of a class that have one size, one a line.

    Examples:
        treeavoid generate -n 4 132,11
        treeavoid generate --leaves 5 --format newick --names
    """
    if quiet:
        unused.warn(context, "with -q", "notation")
    chosen = of_class.select(bare)
    chosen.warn_if_unordered()
    _check_names(names, notation)
    n, trees = size.of(chosen.family), chosen.trees()
    if json:
        unused.refuse(context, "with --json", "quiet", "count")
        unused.warn(context, "with --json", "jobs")
        name = chosen.family.notation(notation)
        listing = trees.of_size(n, order, start=start, shard=_shard(shard))
        shown = (
            _written(tree, name, names)
            for tree in itertools.islice(listing, options.stop(0, limit))
        )
        return output.print_json_list("listing", chosen.about() | {"size": n}, "trees", shown)
    total = trees.write(
        None if quiet else sys.stdout.buffer,
        n,
        order,
        notation=notation,
        start=start,
        shard=_shard(shard),
        limit=options.stop(0, limit),
        threads=1 if jobs is None else checks.whole(jobs, "--jobs", 1),
        names=names,
    )
    if count:
        print(f"number of trees: {total}")
    return None


def _source_of_bits(seed: int | None, rng: str | None) -> dict[str, Any]:
    """The `seed` or `rng` for `samples`. It is a number, so that it can give the trees again."""
    if rng is None:
        return {"seed": seed or 0}
    if seed is not None:
        raise ValueError("give --seed or --rng, not both")
    if rng == "random":
        return {"rng": int.from_bytes(os.urandom(6), "big")}  # 48 bits are exact in any JSON reader
    if not re.fullmatch("[0-9]+", rng):
        raise ValueError(f"--rng is a whole number or the word random, not {rng!r}")
    return {"rng": int(rng)}


@formats.writes("text", "json")
def sample(
    size: SizeOptions,
    bare: options.BarePatterns = None,
    *,
    of_class: ClassOptions,
    k: Annotated[int, Option("-k", "--samples", help="The number of trees.")] = 1,
    rng: Annotated[
        str | None,
        Option(
            metavar="N|random",
            help="random gives new trees at each run; a number, the same ones within a release.",
        ),
    ] = None,
    seed: Annotated[
        int | None, Option(help="A seed gives the same trees in every release. [default: 0]")
    ] = None,
    model: options.Model = "uniform",
    notation: Format = None,
    names: options.Names = False,
    json: options.Json = False,
) -> None:
    """Print random trees of a class: exactly uniform, or Yule trees.

    Examples:
        treeavoid sample -n 20 -k 3 21543,1011 --rng random
        treeavoid sample --leaves 8 --model yule --format newick --names
    """
    chosen = of_class.select(bare)
    trees, name = chosen.trees(), chosen.family.notation(notation)
    n, source = size.of(chosen.family), _source_of_bits(seed, rng)
    _check_names(names, notation)
    if model == "uniform":
        chosen.warn_if_unordered()
    if sys.stderr.isatty() and rng == "random":
        print(f"note: --rng {source['rng']} gives these trees again", file=sys.stderr)
    elif sys.stderr.isatty() and rng is None and seed is None:
        print("note: the seed is 0, as at every run; --rng random gives new trees", file=sys.stderr)

    if json:
        about = chosen.about() | {"size": n} | source
        if model != "uniform":
            about["model"] = model
        listed = [_written(tree, name, names) for tree in trees.sample(n, k, model=model, **source)]
        output.print_json("sample", {**about, "trees": listed})
    else:
        k = min(checks.whole(k, "-k"), sys.maxsize)
        drawn = itertools.islice(trees.samples(n, model=model, **source), k)
        with progress.task("sampling", k, bar=not sys.stdout.isatty()) as advance:
            for tree in drawn:
                output.print_lines([_written(tree, name, names)])
                advance(1)


@formats.writes("text", "json")
def convert(
    texts: Annotated[
        list[str] | None,
        Argument(metavar="TEXT", help="Trees or patterns. [default: lines of stdin]"),
    ] = None,
    notation: Format = None,
    names: options.Names = False,
    file: options.TreesFile = None,
    pattern: Annotated[
        bool, Option("--pattern", help="Read as patterns even what could be trees.")
    ] = False,
    patterns: options.Patterns = None,
    arity: options.Arity = None,
    signature: options.Signature = None,
    json: options.Json = False,
) -> None:
    """Write trees or patterns in another notation.

    Examples:
        treeavoid convert 21543 --format newick --names
        treeavoid convert "((a,b),c);" --format sage
    """
    family = family_named(arity, signature)
    _check_names(names, notation)
    name: Any = None if notation is None else family_or_binary(arity, signature).notation(notation)

    def converted(text: str, pattern: bool = pattern) -> str:
        if names and not pattern and is_written_in_newick(text) and any(Phylogeny(text).names):
            return str(Phylogeny(text))  # it keeps the names that it has
        read = patterns_in([text], family)[0] if pattern else member_or_patterns(text, family)
        if names and not isinstance(read, list):
            return _written(read, name, names)
        return "; ".join(each.format(name) for each in (read if isinstance(read, list) else [read]))

    results = [*map(converted, texts or []), *(converted(text, True) for text in patterns or [])]
    if file is not None or not results:
        content = (
            files.Content.patterns if pattern or signature else files.Content.trees_or_patterns
        )
        read_all = files.read_named_items if names else files.read_items
        results += read_all(file or "-", content, converted)
    if json:
        return output.print_json("conversion", {"items": results})
    return output.print_lines(results)
