"""The class of trees that a command's options select."""

import operator
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import click

import treeavoid
from treeavoid import Av, Containing, Pattern, TreeClass
from treeavoid._classes.kinds import everything
from treeavoid._cli import options, unused
from treeavoid._model.families import Family, TreeFamily, family_named, family_of
from treeavoid._model.measures import size_with
from treeavoid._model.pattern import AnyPatterns, patterns_in
from treeavoid._support.checks import whole

SIZE_IS_MISSING = "give the size with -n, or the number of leaves with --leaves"


def _read_avoided(
    texts: list[str], path: str | None, family: Family | None, sift: Callable[[str], str]
) -> list[Pattern]:
    from treeavoid._formats import files

    patterns = patterns_in(map(sift, texts), family)[0]

    def read(line: str) -> list[Pattern]:
        found, own = patterns_in([sift(line)], family)
        if patterns:
            family_of(patterns[0]).require_same(own)
        return found

    if path is not None:
        for found in files.read_items(path, files.Content.patterns, read):
            patterns += found
    return patterns


def paths_named(steps: str, end: options.Word) -> "treeavoid.Paths":
    return treeavoid.Paths(steps, 0 if end is None else end)


def avoiders(patterns: AnyPatterns, family: Family | None) -> Av:
    """The avoiders of the patterns. If no family is given, the text of the patterns shows it."""
    found, family = patterns_in([patterns], family)
    return Av(found) if found else everything(family)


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
    """The class that the options select: the avoiders of patterns that meet further conditions."""

    patterns: list[Pattern]
    """The patterns of -p and --patterns-file."""
    family: Family
    conditions: list[TreeClass]
    """The classes of --grammar, --containing and --max-height."""

    @property
    def contained(self) -> list[Pattern]:
        """The patterns of --containing."""
        return [
            p for part in self.conditions if isinstance(part, Containing) for p in part.patterns
        ]

    def warn_if_unordered(self) -> None:
        warn_if_unordered([*self.patterns, *self.contained])

    def restricted(self, av: Av) -> TreeClass:
        """The avoiders that meet the conditions."""
        parts = [av] if av.patterns or not self.conditions else []
        return reduce(operator.and_, [*parts, *self.conditions])

    def trees(self) -> TreeClass:
        return self.restricted(avoiders(self.patterns, self.family))

    def about(self) -> dict[str, Any]:
        """The fields that name the class in JSON."""
        fields = {"patterns": list(map(str, self.patterns)), **self.family.fields}
        return fields | {"class": str(self.trees())} if self.conditions else fields


@dataclass
class FamilyOptions:
    """The options that say what the members are, and so how patterns are read."""

    arity: options.Arity = None
    signature: options.Signature = None
    grammar: options.Grammar = None
    grammar_file: options.GrammarFile = None
    paths: options.Paths = None
    end: options.End = None

    @cached_property
    def base(self) -> TreeClass | None:
        """The grammar, if there is one. It has fewer members than its family."""
        from treeavoid._formats import files

        if self.grammar is None and self.grammar_file is None:
            return None
        if self.grammar is not None and self.grammar_file is not None:
            raise ValueError("give --grammar or --grammar-file, not both")
        if self.arity is not None:
            raise ValueError("--arity cannot be used with a grammar, whose symbols have their own")
        signature = None if self.signature is None else treeavoid.Signature(self.signature)
        if self.grammar is not None and "=" not in self.grammar and os.path.isfile(self.grammar):
            raise ValueError("--grammar takes the rules themselves; for a file, use --grammar-file")
        if self.grammar_file is None:
            return treeavoid.Grammar(self.grammar or "", signature=signature)
        with files.named(self.grammar_file):
            return treeavoid.Grammar(files.read_text(self.grammar_file), signature=signature)

    @property
    def family(self) -> Family | None:
        """The family that the options name, or None if they leave it to the patterns' text."""
        if self.paths is not None:
            if (self.arity, self.signature, self.grammar, self.grammar_file) != (None,) * 4:
                raise ValueError("--paths cannot be used with --arity, --signature or a grammar")
            return family_of(paths_named(self.paths, self.end))
        if self.end is not None:
            raise ValueError("--end is the height at which paths end; give --paths")
        if self.base is not None:
            return family_of(self.base)
        return family_named(self.arity, self.signature)

    def refuse_shared_input(self, others: Mapping[str, str | None]) -> None:
        """Refuses two inputs from stdin. `others` has the paths of inputs, by what they hold."""
        inputs = {"the grammar": self.grammar_file, **others}
        if len(piped := [name for name, path in inputs.items() if path == "-"]) > 1:
            raise ValueError(f"standard input cannot hold both {piped[0]} and {piped[1]}")


@dataclass
class ConditionOptions(FamilyOptions):
    containing: options.Containing = None
    copies: options.Copies = None
    max_height: options.MaxHeight = None

    @property
    def has_conditions(self) -> bool:
        has_flags = self.containing or self.copies is not None or self.max_height is not None
        return bool(has_flags) or self.base is not None

    def selection(self, avoided: list[Pattern], family: Family | None) -> Selection:
        """The avoiders of these patterns that meet the conditions."""
        if self.copies is not None and not self.containing:
            raise ValueError("--copies counts the matches of a --containing pattern; give one")
        family = family or (family_of(avoided[0]) if avoided else None)
        conditions: list[TreeClass] = [] if self.base is None else [self.base]
        for text in self.containing or []:
            wanted, family = patterns_in([text], family)
            if not wanted:
                raise ValueError("--containing needs a pattern")
            conditions.append(Containing(wanted, copies=self.copies))
        avoided, family = patterns_in(avoided, family)
        if self.max_height is not None:
            conditions.append(
                everything(family).up_to_height(whole(self.max_height, "--max-height"))
            )
        return Selection(avoided, family, conditions)


@dataclass
class _PatternOptions:
    patterns: options.Patterns = None
    patterns_file: options.PatternsFile = None


@dataclass
class ClassOptions(ConditionOptions, _PatternOptions):
    def select(self, bare: list[str] | None = None, sift: Callable[[str], str] = str) -> Selection:
        """Reads the class. `bare` has more patterns to avoid, and `sift` sees each text first."""
        self.refuse_shared_input({"the patterns": self.patterns_file})
        texts = options.joined(bare, self.patterns)
        avoided = _read_avoided(texts, self.patterns_file, self.family, sift)
        return self.selection(avoided, self.family)


@dataclass
class CopyOptions:
    occurrences: options.WithOccurrences = False
    embeddings: options.Embeddings = False
    within: options.Within = None
    model: options.Model = "uniform"

    def are_wanted(self, context: click.Context, *others: str) -> bool:
        """Whether trees are sorted by their copies. If not, it refuses these `others` too."""
        if not (self.occurrences or self.embeddings):
            unused.refuse(context, "without --occurrences", "within", "model", *others)
        return self.occurrences or self.embeddings

    def of(self, chosen: Selection) -> "treeavoid.Occurrences":
        """The occurrences of the chosen patterns, in the trees that meet all conditions."""
        return treeavoid.Occurrences(
            chosen.patterns,
            within=chosen.restricted(avoiders(self.within or [], chosen.family)),
            of="embeddings" if self.embeddings else "matches",
            model=self.model,
        )


@dataclass
class SizeOptions:
    n: options.Size = None
    leaves: options.Leaves = None

    @property
    def is_given(self) -> bool:
        return self.n is not None or self.leaves is not None

    def of(self, family: Family) -> int:
        """The size, whichever way it was given."""
        if self.n is not None and self.leaves is not None:
            raise ValueError("give -n or --leaves, not both")
        if self.leaves is not None:
            if not isinstance(family, TreeFamily):
                raise ValueError(f"--leaves is for trees; give the size of {family.noun}s with -n")
            return size_with(whole(self.leaves, "--leaves", 1), family.arity)
        if self.n is None:
            raise ValueError(SIZE_IS_MISSING)
        return self.n
