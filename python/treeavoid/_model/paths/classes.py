"""The word automaton of any class of paths, from its definition."""

import operator
from functools import lru_cache, partial, reduce

from treeavoid import _core
from treeavoid._model.definitions import (
    Avoiding,
    Definition,
    Formula,
    HeightAtMost,
    Marked,
    MarkedWithin,
    Matching,
)
from treeavoid._model.families import PathFamily
from treeavoid._model.paths import words
from treeavoid._model.paths.words import Words

_OPERATORS = {"and": operator.and_, "or": operator.or_, "xor": operator.xor}


def _others(accepted: Words) -> Words:
    everything = words.of_patterns([], accepted.steps, avoiding=True)
    return words.combined(everything, accepted, lambda is_path, is_in: is_path and not is_in)


def _words_of(paths: Definition, family: PathFamily, idle: frozenset[Definition]) -> Words:
    """A part that is `idle` is a height that no path reaches, or more copies than any has."""
    of_part = partial(_words_of, family=family, idle=idle)

    def of_formula(formula: Formula, parts: list[Words]) -> Words:
        if formula.operation == "not":
            return _others(parts[0])
        return reduce(partial(words.combined, accepts=_OPERATORS[formula.operation]), parts)

    match paths:
        case Formula():
            return paths.evaluate(of_part, of_formula)
        case MarkedWithin():
            return words.combined(of_part(paths.marked), of_part(paths.within), operator.and_)
        case Avoiding() | Marked():
            return family.words(paths.patterns, avoiding=isinstance(paths, Avoiding))
        case HeightAtMost() if paths in idle:
            return family.words([], avoiding=True)
        case HeightAtMost():
            return words.up_to_height(paths.height, family.steps)
        case Matching() if paths in idle:
            return _others(family.words([], avoiding=True))
        case Matching(copies=None):
            return _others(family.words(paths.patterns, avoiding=True))
        case Matching(copies=int(copies)):
            return words.with_copies(family.words(paths.patterns, avoiding=False), copies)
    raise ValueError(f"{paths.text()} is no class of paths")


@lru_cache(maxsize=64)
def _system(paths: Definition, family: PathFamily, idle: frozenset[Definition]) -> _core.System:
    return family.for_core(_words_of(paths, family, idle)).system()


def pair_system(paths: Definition, family: PathFamily, size: int | None) -> _core.System:
    """The system of the whole class, or one that is right up to a size."""
    if size is None:
        return _system(paths, family, frozenset())
    steps = family.most_steps(size)  # which bounds the height too

    def is_idle(part: Definition) -> bool:
        if isinstance(part, Matching):
            return (part.copies or 0) > steps * len(part.patterns)
        return isinstance(part, HeightAtMost) and part.height >= steps

    members = paths.within if isinstance(paths, MarkedWithin) else paths
    parts = members.inside_out() if isinstance(members, Formula) else [members]
    return _system(paths, family, frozenset(filter(is_idle, parts)))
