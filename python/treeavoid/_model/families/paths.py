"""The family of all lattice paths of some steps.

A member is text. The core holds it as a term whose preorder is the path; see its tree/term.hpp. The
shape of a pattern holds its text.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from operator import itemgetter, methodcaller
from typing import Any

from treeavoid import _core
from treeavoid._model.families.base import Family, NoMirrorError
from treeavoid._model.measures import BY_SIZE, Measure
from treeavoid._model.paths.expressions import (
    Heights,
    PathPattern,
    fixed_sum,
    written_steps,
)
from treeavoid._model.paths.reading import read_pattern
from treeavoid._model.paths.steps import PathSpace, mirrored_letters, other_letters, read_steps
from treeavoid._model.paths.words import Words, of_patterns, with_copies
from treeavoid._model.shape import Shape
from treeavoid._model.sources import Shaped, flattened, same_space, space_of_item
from treeavoid._support import checks
from treeavoid._support.choices import Notation
from treeavoid._tree import PathIterator

_METHODS = {"Av": "avoiding", "Containing": "containing", "Height": "up_to_height"}


class PathFamily(Family[str]):
    """The only family with word automata, by whose pairs of states its classes are counted."""

    space: PathSpace
    signature, noun, notations = None, "path", ()

    def __init__(self, space: PathSpace) -> None:
        self.space, self.steps = space, read_steps(space.text)
        self.letters = "".join(step.letter for step in self.steps)
        others = other_letters(space)
        self._typed = {letter: letter for letter in self.letters} | others
        names = [
            "".join(typed for typed, own in self._typed.items() if own == s) for s in self.letters
        ]
        self.core = _core.space_of_paths(
            [(name, step.rise, step.weight) for name, step in zip(names, self.steps, strict=True)],
            space.ends_anywhere,
        )
        self.arity = max(step.rise for step in self.steps) + 1
        self.fields = {
            "arity": None,
            "paths": space.text,
            "end": "any" if space.ends_anywhere else 0,
        }
        self.parsed = lru_cache(maxsize=4096)(self._parsed)
        self.marker = lru_cache(maxsize=256)(self._marker)

    def __str__(self) -> str:
        return str(self.space)

    def call_text(self, name: str, arguments: Sequence[str], as_code: bool) -> str:
        quoted = repr if as_code else str
        end = f", end={quoted('any')}" if self.space.ends_anywhere else ""
        paths, given = f"Paths({quoted(self.space.text)}{end})", ", ".join(filter(None, arguments))
        if name == "Pattern":
            return f"{paths}.avoiding({given}).patterns[0]"
        if name == "Occurrences":
            return f"{name}({given})" if len(arguments) > 1 else f"{name}({given}, within={paths})"
        return paths if name == "Av" and not given else f"{paths}.{_METHODS[name]}({given})"

    # Members

    @cached_property
    def all_paths(self) -> _core.Automaton:
        return _core.TreeClass([], self.core).automaton()

    def most_steps(self, size: int) -> int:
        """No path of at most this size has more steps, or is higher."""
        return self.all_paths.most_nodes(size) - 1

    def bits(self, size: int) -> float:
        """Bits enough for the number of all paths up to this size."""
        longest = self.most_steps(size)
        return longest * math.log2(len(self.steps)) + math.log2(longest + 1) + 2

    def member(self, source: Any) -> str:
        return next(self.members([self.shape(source)]))

    def _text_of(self, source: Any) -> bytes:
        if isinstance(source, str):
            return checks.utf8(source)
        if not checks.is_sequence(source) or isinstance(source, Shaped | bytes):
            raise TypeError(f"a path is text such as 'UUDD', not {type(source).__name__}")
        row = [checks.whole(number, "a step's number") for number in source]
        while row and row[-1] == len(self.letters):
            row.pop()
        if max(row, default=0) >= len(self.letters):
            raise ValueError("the numbers are not the steps of a path")
        return "".join(self.letters[number] for number in row).encode()

    def shape(self, member: Any) -> Shape:
        return _core.read_path(self.core, self._text_of(member))

    def members(self, shapes: Iterable[Shape]) -> Iterator[str]:
        # Each step's number is translated to its letter, and the hidden ends are deleted.
        letters, end = self.letters.encode().ljust(256), bytes([len(self.letters)])
        texts = map(methodcaller("translate", letters, end), map(itemgetter(1), shapes))
        return map(bytes.decode, texts)

    def listed(self, listing: _core.Listing) -> Iterator[str]:
        return PathIterator(listing, self.letters.encode())

    def test(self, tester: _core.Tester) -> Callable[[Any], bool]:
        return lambda path: _core.contains_path(tester, self._text_of(path))

    def largest_entry(self, length: int) -> int:
        return len(self.steps)

    def notation(self, name: str | None) -> Notation:
        if name is not None:
            raise ValueError(f"a path is written as its steps, and has no notation {name!r}")
        return "words"

    def line_style(self, name: str | None) -> str:
        return self.notation(name)

    def measure(self, by: str) -> Measure:
        if by != "size":
            raise ValueError(
                f"paths are measured by their size, not by {by!r}; give the steps weights to count "
                "what you want, as in 'U=1 D=-1:0'"
            )
        return BY_SIZE

    def fold(self, empty: Hashable, vertex: Callable[..., Hashable]) -> list[Callable[..., Any]]:
        raise ValueError("a class of paths is made from patterns, not from a fold")

    def state_example(self, nodes: bytes) -> tuple[str, str]:
        return "pieces of paths", next(self.members([(0, nodes)])) or "the empty path"

    # Patterns

    def _parsed(self, pattern: Shape) -> PathPattern:
        return read_pattern(pattern[1].decode(), self._typed)

    def _shapes_in(self, source: Any) -> list[Shape]:
        if isinstance(source, str):
            texts = source.split(";")
            if not texts[-1].strip():
                del texts[-1]
            checks.require(_core.Limit.patterns, len(texts), "the set")
            return [(0, str(read_pattern(text, self._typed)).encode()) for text in texts]
        if not isinstance(source, Shaped):
            raise TypeError(
                f"a pattern of paths is text such as 'UDU', not {type(source).__name__}"
            )
        same_space(self.space, space_of_item(source))
        return [source._code]

    def pattern(self, source: Any) -> Shape:
        if len(found := self._shapes_in(source)) != 1:
            raise ValueError(f"one pattern is wanted here, not {len(found)}")
        return found[0]

    def patterns(self, items: Iterable[Any]) -> list[Shape]:
        shapes = [each for item in flattened(items) for each in self._shapes_in(item)]
        checks.require(_core.Limit.patterns, len(shapes), "the set")
        return shapes

    def all_patterns(self, size: int, edges: Sequence[int]) -> Iterator[Shape]:
        """The words of so many steps."""
        checks.require_memory(len(self.letters) ** size * (160 + size), "the list of patterns")
        factors = itertools.product(self.letters, repeat=size) if size else ()
        return ((0, "".join(factor).encode()) for factor in factors)

    def write_pattern(self, pattern: Shape, notation: str | None = None) -> str:
        self.notation(notation)
        return pattern[1].decode()

    def pattern_size(self, pattern: Shape) -> int:
        return written_steps(self.parsed(pattern).expression)

    def pattern_order(self, pattern: Shape) -> tuple[Any, ...]:
        return self.pattern_size(pattern), pattern[1]

    def require_mirror(self) -> None:
        if mirrored_letters(self.space) is None:
            raise NoMirrorError(f"the {self} have no mirror images among themselves")

    def mirror_pattern(self, pattern: Shape, keeps_matches: bool) -> Shape:
        """A match of the image starts where one of the pattern ends, and at that height."""
        self.require_mirror()
        expression, heights = self.parsed(pattern)
        refusal = partial(NoMirrorError.of_pattern, self.write_pattern(pattern))
        if keeps_matches and fixed_sum(expression, dict.fromkeys(self.letters, 1)) is None:
            raise refusal(
                "its matches differ in length, so their starts and ends may differ in number"
            )
        if heights != Heights():
            rise = fixed_sum(expression, {step.letter: step.rise for step in self.steps})
            if rise is None or (shifted := heights.shifted(rise)) is None:
                raise refusal("its matches do not end at heights that follow from their starts")
            heights = shifted
        image = expression.backwards(mirrored_letters(self.space) or {})
        return 0, str(PathPattern(image, heights)).encode()

    # Machines

    def words(self, patterns: Iterable[Shape], avoiding: bool) -> Words:
        return of_patterns(list(map(self.parsed, patterns)), self.steps, avoiding)

    def for_core(self, automaton: Words) -> _core.WordAutomaton:
        return automaton.for_core(self.core, self.space.ends_anywhere)

    def _marker(self, pattern: Shape) -> _core.WordAutomaton:
        return self.for_core(self.words([pattern], avoiding=False))

    def avoiders(self, patterns: Sequence[Shape]) -> _core.TreeClass:
        return self.for_core(self.words(patterns, avoiding=True)).accepted()

    def with_copies(self, patterns: Sequence[Shape], copies: int) -> _core.TreeClass:
        counted = with_copies(self.words(patterns, avoiding=False), copies)
        return self.for_core(counted).accepted()

    def matches(self, member: Shape, pattern: Shape) -> list[int]:
        return self.marker(pattern).marked_steps(member)
