"""The class of trees that a command's options select."""

import operator
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any

import typer

import treeavoid
from treeavoid import Av, Containing, Height, Pattern, TreeClass
from treeavoid._cli import options, unused
from treeavoid._formats import files
from treeavoid._model.signature import Space, as_arguments, as_data, same_space, space_of
from treeavoid._model.term_pattern import patterns_in
from treeavoid._support.checks import whole


def _read_avoided(texts: list[str] | None, path: str | None, space: Space | None) -> list[Pattern]:
    patterns = patterns_in(texts or [], space)[0]

    def read(line: str) -> None:
        found, own = patterns_in([line], space)
        same_space(patterns[0].signature or patterns[0].arity if patterns else own, own)
        patterns.extend(found)

    if path is not None:
        list(files.read_items(path, files.Content.patterns, read))
    return patterns


def warn_if_unordered(patterns: Iterable[Pattern]) -> None:
    """Whoever writes an unordered pattern may well expect unordered trees to be counted."""
    if (pattern := next((p for p in patterns if p.is_unordered), None)) is not None:
        warnings.warn(
            f"the pattern {pattern} sits in any order, but the trees are ordered: ((A,B),C); and "
            "(C,(A,B)); are two trees here",
            stacklevel=1,
        )


@dataclass
class Selection:
    patterns: list[Pattern]
    """Those of -p and --patterns-file."""
    space: Space
    conditions: list[TreeClass]
    """Those of --containing and --max-height."""

    @property
    def contained(self) -> list[Pattern]:
        """The patterns of --containing."""
        return [
            p for part in self.conditions if isinstance(part, Containing) for p in part.patterns
        ]

    def warn_if_unordered(self) -> None:
        warn_if_unordered([*self.patterns, *self.contained])

    def restricted(self, avoiders: Av) -> TreeClass:
        """The avoiders that meet the conditions."""
        parts = [avoiders] if avoiders.patterns or not self.conditions else []
        return reduce(operator.and_, [*parts, *self.conditions])

    def trees(self) -> TreeClass:
        return self.restricted(Av(self.patterns, **as_arguments(self.space)))

    def about(self) -> dict[str, Any]:
        """The fields that name the class in JSON."""
        fields = {"patterns": list(map(str, self.patterns)), **as_data(self.space)}
        return fields | {"class": str(self.trees())} if self.conditions else fields


@dataclass
class ClassOptions:
    patterns: options.Patterns = None
    patterns_file: options.PatternsFile = None
    containing: options.Containing = None
    copies: options.Copies = None
    max_height: options.MaxHeight = None
    arity: options.Arity = None
    signature: options.Signature = None

    def select(self, bare: list[str] | None = None) -> Selection:
        """The `bare` patterns are avoided too."""
        if self.copies is not None and not self.containing:
            raise ValueError("--copies counts the matches of a --containing pattern; give one")
        space = space_of(self.arity, self.signature)
        avoided = _read_avoided(options.joined(bare, self.patterns), self.patterns_file, space)
        space = space or (avoided[0].arity if avoided else None)
        conditions: list[TreeClass] = []
        for text in self.containing or []:
            wanted = Containing(text, copies=self.copies, **as_arguments(space))
            if not wanted.patterns:
                raise ValueError("--containing needs a pattern")
            conditions.append(wanted)
            space = space or wanted.arity
        avoided, space = patterns_in(avoided, space)
        if self.max_height is not None:
            conditions.append(Height(whole(self.max_height, "--max-height"), **as_arguments(space)))
        return Selection(avoided, space, conditions)


@dataclass
class CopyOptions:
    occurrences: options.WithOccurrences = False
    embeddings: options.Embeddings = False
    within: options.Within = None
    model: options.Model = "uniform"

    def are_wanted(self, context: typer.Context, *others: str) -> bool:
        """Whether trees are sorted by their copies. If not, it refuses these `others` too."""
        if not (self.occurrences or self.embeddings):
            unused.refuse(context, "without --occurrences", "within", "model", *others)
        return self.occurrences or self.embeddings

    def of(self, chosen: Selection) -> "treeavoid.Occurrences":
        """Of its patterns, in the trees that avoid those of --within and meet its conditions."""
        return treeavoid.Occurrences(
            chosen.patterns,
            within=chosen.restricted(Av(self.within or [], **as_arguments(chosen.space))),
            of="embeddings" if self.embeddings else "matches",
            model=self.model,
        )
