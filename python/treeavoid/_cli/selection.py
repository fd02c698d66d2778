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
from treeavoid._model.families import Family, family_named, family_of
from treeavoid._model.pattern import patterns_in
from treeavoid._support.checks import whole


def _read_avoided(
    texts: list[str] | None, path: str | None, family: Family | None
) -> list[Pattern]:
    patterns = patterns_in(texts or [], family)[0]

    def read(line: str) -> None:
        found, own = patterns_in([line], family)
        if patterns:
            family_of(patterns[0]).require_same(own)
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
    family: Family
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
        return self.restricted(Av(self.patterns, **self.family.arguments))

    def about(self) -> dict[str, Any]:
        """The fields that name the class in JSON."""
        fields = {"patterns": list(map(str, self.patterns)), **self.family.fields}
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
        family = family_named(self.arity, self.signature)
        avoided = _read_avoided(options.joined(bare, self.patterns), self.patterns_file, family)
        family = family or (family_of(avoided[0]) if avoided else None)
        conditions: list[TreeClass] = []
        for text in self.containing or []:
            wanted = Containing(text, copies=self.copies, **(family.arguments if family else {}))
            if not wanted.patterns:
                raise ValueError("--containing needs a pattern")
            conditions.append(wanted)
            family = family_of(wanted)
        avoided, family = patterns_in(avoided, family)
        if self.max_height is not None:
            conditions.append(Height(whole(self.max_height, "--max-height"), **family.arguments))
        return Selection(avoided, family, conditions)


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
            within=chosen.restricted(Av(self.within or [], **chosen.family.arguments)),
            of="embeddings" if self.embeddings else "matches",
            model=self.model,
        )
