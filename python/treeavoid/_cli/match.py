"""The command that tests trees."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any

import click

from treeavoid import NotationError, Pattern, Phylogeny
from treeavoid._classes.kinds import everything
from treeavoid._cli import formats, options, output, unused
from treeavoid._cli.parameters import Argument, Option
from treeavoid._cli.selection import ClassOptions
from treeavoid._formats import files
from treeavoid._formats.matches import MatchWriter, Sought, content_of
from treeavoid._model import phylogeny
from treeavoid._model.families import Family, PathFamily
from treeavoid._model.pattern import patterns_in
from treeavoid._support import checks


def _clades_by_text(texts: list[str]) -> dict[str, Phylogeny]:
    """Those of the patterns that are written in Newick."""
    parts = (part for text in texts for part in phylogeny.single_patterns(text))
    clades = {}
    for part in (p for p in parts if p.startswith("(") and phylogeny.is_written_in_newick(p)):
        try:
            clades[part] = Phylogeny(part)
        except NotationError:
            continue  # the reader of patterns has the better message
    return clades


def _all_embeddings(member: Any, pattern: Pattern) -> list[tuple[int, ...]]:
    found = []
    for embedding in member.embeddings(pattern):
        found.append(embedding)
        checks.require_memory(len(found) * (100 + 50 * len(embedding)), "the list of embeddings")
    return found


def _print_embeddings(
    patterns: list[Pattern], family: Family, texts: list[str], path: str | None, style: str
) -> None:
    if isinstance(family, PathFamily):
        raise ValueError("a pattern of paths has matches, but no embeddings")
    read = everything(family).member

    def members() -> Iterator[Any]:
        yield from map(read, texts)
        if path is not None:
            yield from files.read_items(path, content_of(family), read)

    def line(member: Any) -> str:
        if style == "counts":
            return "\t".join(str(sum(1 for _ in member.embeddings(p))) for p in patterns)
        parts = (
            f"contains {pattern} as " + " ".join(f"({', '.join(map(str, e))})" for e in found)
            for pattern, found in of_member(member).items()
        )
        return "; ".join(parts) or "avoids"

    def of_member(member: Any) -> dict[str, list[tuple[int, ...]]]:
        return {str(p): found for p in patterns if (found := _all_embeddings(member, p))}

    if style == "json":
        output.print_json_list("embeddings", {}, "trees", map(of_member, members()))
    else:
        output.print_lines(map(line, members()))


@formats.writes("text", "json")
def match(
    context: click.Context,
    texts: Annotated[
        list[str] | None, Argument("TREE", help="Trees, Newick too. [default: those of stdin]")
    ] = None,
    file: options.TreesFile = None,
    *,
    of_class: ClassOptions,
    count: Annotated[
        bool, Option("-c", "--count", help="Give only the number of matches of each pattern.")
    ] = False,
    embeddings: Annotated[
        bool, Option("--embeddings", help="Give every placement, with all its vertices.")
    ] = False,
    json: options.Json = False,
) -> None:
    """Say which patterns each tree contains, and where.

    A pattern in Newick is a clade, and is found in any phylogeny: unrooted, or with polytomies.
    With a grammar, --containing or --max-height, also say whether the tree is in the class.

    Examples:
        treeavoid match -p 132,11 2143 1234
        treeavoid match -p "(A,B);" "(human,chimp,(gorilla,(gibbon,siamang)));"
    """
    if count and json:
        raise ValueError("--count is for text; in JSON the numbers are the lengths of the lists")
    path = file if texts else file or "-"
    of_class.refuse_shared_input({"the patterns": of_class.patterns_file, "the trees": path})
    given = of_class.patterns or []
    is_binary = of_class.family is None or of_class.family.space == 2
    clades = _clades_by_text(given) if is_binary and not embeddings else {}
    wide = {text: clade for text, clade in clades.items() if not phylogeny.is_binary(clade)}
    if wide:  # no Pattern holds those
        given = [part for text in given for part in phylogeny.single_patterns(text)]
    chosen = replace(of_class, patterns=[text for text in given if text not in wide]).select()
    if wide and chosen.conditions:
        raise ValueError(f"the clade {next(iter(wide))} is not binary, so no class can avoid it")
    sought: list[Sought] = []
    for text in given if wide else []:
        sought += [wide[text]] if text in wide else patterns_in([text], chosen.family)[0]
    patterns = list(dict.fromkeys([*chosen.patterns, *chosen.contained]))
    sought = list(dict.fromkeys([*sought, *patterns]))
    if not sought and not chosen.conditions:
        raise ValueError("give the patterns with -p or --patterns-file")

    if embeddings:
        unused.refuse(context, "with --embeddings", "containing", "copies", "max_height")
        style = "json" if json else "counts" if count else "sentences"
        return _print_embeddings(patterns, chosen.family, texts or [], path, style)
    members = chosen.trees() if chosen.conditions else None
    placeholders = (name for clade in clades.values() for name in clade.names)
    writer = MatchWriter(sought, chosen.family, members, json, count, placeholders)
    return writer.write(sys.stdout.buffer, texts or [], path)
