"""The word automaton of any class of paths, from its definition."""

import math
import operator
from functools import lru_cache, partial, reduce
from typing import TypeAlias

from treeavoid import _core
from treeavoid._model.definitions import (
    Avoiding,
    ByPatterns,
    Definition,
    Formula,
    HeightAtMost,
    Marked,
    MarkedWithin,
    Matching,
    Shapes,
)
from treeavoid._model.families import PathFamily
from treeavoid._model.paths import words
from treeavoid._model.paths.expressions import NOWHERE, Heights
from treeavoid._model.paths.words import Words
from treeavoid._model.shape import Shape

# The *idle* parts of a class cannot matter at some size: a height that no path reaches, more copies
# than any path has, or a pattern that starts too high.
Idle: TypeAlias = frozenset[Definition | Shape]

_MOST_COPIES = 16  # a counter of more copies has too many pairs of states
_OPERATORS = {"and": operator.and_, "or": operator.or_, "xor": operator.xor}


def _others(accepted: Words) -> Words:
    """The complement: the paths that the automaton does not accept."""
    everything = words.of_patterns([], accepted.steps, avoiding=True)
    return words.combined(everything, accepted, lambda is_path, is_in: is_path and not is_in)


def _words_of(paths: Definition, family: PathFamily, idle: Idle) -> Words:
    of_part = partial(_words_of, family=family, idle=idle)

    def of_patterns(shapes: Shapes, avoiding: bool) -> Words:
        patterns = [NOWHERE if shape in idle else family.parsed(shape) for shape in shapes]
        return words.of_patterns(patterns, family.steps, avoiding)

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
            return of_patterns(paths.patterns, avoiding=isinstance(paths, Avoiding))
        case HeightAtMost() if paths in idle:
            return family.words([], avoiding=True)
        case HeightAtMost():
            return words.up_to_height(paths.height, family.steps)
        case Matching() if paths in idle:
            return _others(family.words([], avoiding=True))
        case Matching(copies=None):
            return _others(of_patterns(paths.patterns, avoiding=True))
        case Matching(copies=int(copies)):
            return words.with_copies(of_patterns(paths.patterns, avoiding=False), copies)
    raise ValueError(f"{paths.text()} is no class of paths")


@lru_cache(maxsize=64)
def _system(paths: Definition, family: PathFamily, idle: Idle) -> _core.System:
    return family.for_core(_words_of(paths, family, idle)).system()


def _plain_parts(paths: Definition) -> list[Definition]:
    if isinstance(paths, MarkedWithin):
        return [paths.marked, *_plain_parts(paths.within)]
    return paths.inside_out() if isinstance(paths, Formula) else [paths]


def pair_system(paths: Definition, family: PathFamily, size: int | None) -> _core.System | None:
    """The system of the whole class, or one that is right up to a size.

    It is None where the tree automaton gives a smaller one: for many copies, which that simply adds
    up, if no pattern asks for heights.
    """
    parts = _plain_parts(paths)
    patterns = [shape for part in parts if isinstance(part, ByPatterns) for shape in part.patterns]
    steps = math.inf if size is None else family.most_steps(size)  # which bounds the height too

    def is_idle(part: Definition) -> bool:
        if isinstance(part, Matching):
            return (part.copies or 0) > steps * len(part.patterns)
        return isinstance(part, HeightAtMost) and part.height >= steps

    counters = [part for part in parts if isinstance(part, Matching) and not is_idle(part)]
    has_many_copies = any((part.copies or 0) > _MOST_COPIES for part in counters)
    has_heights = any(family.parsed(shape).heights != Heights() for shape in patterns)
    if has_many_copies and not has_heights and not paths.markers:
        return None
    too_high = (shape for shape in patterns if family.parsed(shape).heights.least > steps)
    return _system(paths, family, frozenset([*filter(is_idle, parts), *too_high]))
