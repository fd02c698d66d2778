"""The command that tests trees."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any

import click

from treeavoid import NotationError, Pattern, Phylogeny
from treeavoid._classes.kinds import everything
from treeavoid._cli import formats, options, output, unused
from treeavoid._cli.parameters import Argument, Option
from treeavoid._cli.selection import ClassOptions
from treeavoid._formats import files
from treeavoid._formats.matches import MatchWriter, Sought
from treeavoid._model import phylogeny
from treeavoid._model.families import Family, PathFamily
from treeavoid._support import checks


class _Clades:
    """Notes the patterns that are written in Newick, and keeps back those that are not binary."""

    def __init__(self) -> None:
        self.placeholders: list[str] = []  # the names of leaves in patterns, which mean nothing
        # A *wide* clade has a polytomy, so no Pattern can hold it. The key is its shape in words.
        self.wide: dict[str, Phylogeny] = {}
        self._in_order: list[str | Phylogeny] = []

    def sift(self, text: str) -> str:
        """Notes the patterns of a text, and returns the text without the wide clades."""
        rest = text
        for part in phylogeny.single_patterns(text):
            clade = None
            if part.startswith("(") and phylogeny.is_written_in_newick(part):
                with suppress(NotationError):  # the reader of patterns has the better message
                    clade = Phylogeny(part)
                    self.placeholders += clade.names
            if clade is None or phylogeny.is_binary(clade):
                self._in_order.append(part)
            else:
                self._in_order.append(self.wide.setdefault(phylogeny.clade_in_words(clade), clade))
                rest = rest.replace(part, "", 1)
        return rest

    def among(self, patterns: list[Pattern]) -> list[Sought]:
        """The patterns with the wide clades, in the order in which they were given."""
        given = self._in_order if self.wide else []
        read = (Pattern(each) if isinstance(each, str) else each for each in given)
        return list(dict.fromkeys([*read, *patterns]))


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
            yield from files.read_items(path, files.content_for(family), read)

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
    clades = _Clades()
    takes_clades = not embeddings and (of_class.family is None or of_class.family.space == 2)
    chosen = of_class.select(sift=clades.sift if takes_clades else str)
    patterns = list(dict.fromkeys([*chosen.patterns, *chosen.contained]))
    if not (patterns or clades.wide or chosen.conditions):
        raise ValueError("give the patterns with -p or --patterns-file")
    if clades.wide and chosen.conditions:
        raise ValueError(f"the clade {min(clades.wide)} is not binary, so no class can avoid it")

    if embeddings:
        unused.refuse(context, "with --embeddings", "containing", "copies", "max_height")
        unused.warn(context, "with --embeddings, but for its symbols", "grammar", "grammar_file")
        style = "counts" if count else "sentences"
        if json:
            style = "json"
        return _print_embeddings(patterns, chosen.family, texts or [], path, style)
    members = chosen.trees() if chosen.conditions else None
    sought = clades.among(patterns)
    writer = MatchWriter(sought, chosen.family, members, json, count, clades.placeholders)
    return writer.write(sys.stdout.buffer, texts or [], path)
