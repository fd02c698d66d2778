"""How a class of trees was defined: plain data, and the one core class that is made from it.

The core class caches the automaton. Everything that is stored or printed comes from the data.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, reduce
from typing import Any, TypeAlias, TypeVar

from treeavoid import _core
from treeavoid._model import tables
from treeavoid._model.families import (
    Family,
    NoMirrorError,
    PathFamily,
    TermFamily,
    TreeFamily,
    family_of_space,
)
from treeavoid._model.grammars.rules import Rules, core_class
from treeavoid._model.grammars.symbols import require_fit
from treeavoid._model.pattern import Pattern
from treeavoid._model.shape import Shape
from treeavoid._model.signature import Signature
from treeavoid._model.sources import Space
from treeavoid._support import checks, pickling, progress, stored

Shapes: TypeAlias = tuple[Shape, ...]
Write: TypeAlias = Callable[[Shape], Any]

T = TypeVar("T")

_LARGEST = 2**62  # no tree is as high as this, or has so many matches
_MOST_NESTED = 100  # a formula of more definitions is written as steps, not nested
# Operands of one operator are merged into one list, unless more than so many are the same object.
# Otherwise each `c = c & c` would double the list.
_MOST_REPEATS = 16
_OPERATORS = {
    "and": ("&", _core.Combination.both),
    "or": ("|", _core.Combination.either),
    "xor": ("^", _core.Combination.exactly_one),
}


def _as_it_is(shape: Any) -> Any:
    return shape


class Definition(ABC):
    """How one class was defined. Two are equal if they are written alike, not merely equivalent."""

    family: Family
    markers: tuple[str, ...] = ()
    """The variables that mark copies in its generating function."""

    parts: tuple[Definition, ...] = ()
    """The operands, if it is a Boolean combination."""

    _last_automaton: tuple[_core.Automaton, _core.Automaton] | None = None

    @abstractmethod
    def _make_core(self) -> _core.TreeClass: ...

    @abstractmethod
    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        """The data that `from_data` reads. `write` converts each pattern, by default to text."""

    @abstractmethod
    def mirror(self) -> Definition: ...

    @abstractmethod
    def text(self, as_code: bool = False) -> str:
        """A description for people, or with `as_code` the Python expression for the class."""

    @cached_property
    def core(self) -> _core.TreeClass:
        return self._make_core()

    def automaton(self, size: int | None = None) -> _core.Automaton:
        """The minimal automaton, or any that is right up to a size."""
        with progress.task("the automaton", None):
            core = self.core
            return self._finished(core.automaton() if size is None else core.automaton_to(size))

    def canonical_automaton(self, size: int) -> _core.Automaton:
        """An automaton that is right up to the size, and is the same in every run."""
        return self._finished(self.core.canonical_automaton_to(size))

    def _finished(self, found: _core.Automaton) -> _core.Automaton:
        """Adds the marks. The result is kept, as the caches for an automaton end when it does."""
        if (last := self._last_automaton) is None or last[0] is not found:
            last = self._last_automaton = found, self._with_marks(found)
        return last[1]

    def _with_marks(self, members: _core.Automaton) -> _core.Automaton:
        return members

    def complement(self) -> Definition:
        return Formula("not", [self])

    def mirror_if_any(self) -> Definition:
        """The mirror image, or the class itself if it has none. Either has the same series."""
        try:
            return self.mirror()
        except NoMirrorError:
            return self

    @cached_property
    def _identity(self) -> tuple[Family, str]:
        return self.family, repr(self.to_data(_as_it_is))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Definition) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("definition", self.to_data(_as_it_is), self.family.stored_space)

    @staticmethod
    def _of_stored(data: Mapping[str, Any], space: Space) -> Definition:
        return from_data(data, family_of_space(space), _as_it_is)


class ByPatterns(Definition):
    def __init__(self, patterns: Iterable[Shape], family: Family) -> None:
        self.patterns, self.family = tuple(patterns), family

    @cached_property
    def objects(self) -> tuple[Pattern, ...]:
        return tuple(Pattern._of(shape, self.family) for shape in self.patterns)

    def _mirrored(self, keeps_matches: bool = True) -> Shapes:
        self.family.require_mirror()
        return tuple(self.family.mirror_pattern(each, keeps_matches) for each in self.patterns)

    def written(self, write: Write | None = None) -> list[Any]:
        """The patterns, by default as text."""
        return list(map(write, self.patterns)) if write else list(map(str, self.objects))

    def _listed(self, as_code: bool) -> str:
        text = "; ".join(self.written())
        return repr(text) if as_code and text else text


class Avoiding(ByPatterns):
    def _make_core(self) -> _core.TreeClass:
        return self.family.avoiders(self.patterns)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"avoiding": self.written(write)}

    def mirror(self) -> Definition:
        return Avoiding(self._mirrored(keeps_matches=False), self.family)

    def complement(self) -> Definition:
        return Matching(self.patterns, self.family, None)

    def text(self, as_code: bool = False) -> str:
        return self.family.call_text("Av", [self._listed(as_code)], as_code)


class Matching(ByPatterns):
    """The trees with exactly `copies` matches of the patterns together, or for None with any."""

    def __init__(self, patterns: Iterable[Shape], family: Family, copies: int | None) -> None:
        super().__init__(patterns, family)
        self.copies = copies

    def _make_core(self) -> _core.TreeClass:
        if self.copies is None:
            return self.complement().core.complement()
        return self.family.with_copies(self.patterns, min(self.copies, _LARGEST))

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"containing": self.written(write), "copies": self.copies}

    def mirror(self) -> Definition:
        images = self._mirrored(keeps_matches=bool(self.copies))
        if self.copies and len(set(images)) < len(set(self.patterns)):
            raise NoMirrorError("two patterns whose copies are added have the same mirror image")
        return Matching(images, self.family, self.copies)

    def complement(self) -> Definition:
        return Avoiding(self.patterns, self.family) if self.copies is None else super().complement()

    def text(self, as_code: bool = False) -> str:
        copies = "" if self.copies is None else f"copies={self.copies}"
        return self.family.call_text("Containing", [self._listed(as_code), copies], as_code)


class Marked(ByPatterns):
    """All trees, with a variable for the matches of each pattern."""

    def __init__(self, patterns: Iterable[Shape], family: Family) -> None:
        super().__init__(patterns, family)
        count = len(self.patterns)
        self.markers = ("y",) if count == 1 else tuple(f"y{i + 1}" for i in range(count))

    def _make_core(self) -> _core.TreeClass:
        return _core.TreeClass([], self.family.core)

    def _with_marks(self, members: _core.Automaton) -> _core.Automaton:
        return _core.marking_automaton(self.patterns, self.family.core)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"occurrences": self.written(write)}

    def mirror(self) -> Definition:
        return Marked(self._mirrored(), self.family)

    def text(self, as_code: bool = False) -> str:
        return self.family.call_text("Occurrences", [self._listed(as_code)], as_code)


class MarkedWithin(Definition):
    """The members of a class, with a variable for the matches of each pattern."""

    def __init__(self, marked: Marked, within: Definition) -> None:
        self.marked, self.within = marked, within
        self.family, self.markers = marked.family, marked.markers

    def _make_core(self) -> _core.TreeClass:
        return self.within.core

    def _with_marks(self, members: _core.Automaton) -> _core.Automaton:
        return _core.marking_automaton_within(self.marked.patterns, members)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"marking": self.marked.written(write), "within": self.within.to_data(write)}

    def mirror(self) -> Definition:
        return MarkedWithin(Marked(self.marked._mirrored(), self.family), self.within.mirror())

    def text(self, as_code: bool = False) -> str:
        arguments = self.marked._listed(as_code), f"within={self.within.text(as_code)}"
        return self.family.call_text("Occurrences", arguments, as_code)


class HeightAtMost(Definition):
    def __init__(self, height: int, family: Family) -> None:
        self.height, self.family = height, family

    def _make_core(self) -> _core.TreeClass:
        return _core.TreeClass.with_height(min(self.height, _LARGEST), self.family.core)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"height": self.height}

    def mirror(self) -> Definition:
        self.family.require_mirror()
        return self

    def text(self, as_code: bool = False) -> str:
        return self.family.call_text("Height", [str(self.height)], as_code)


class Derived(Definition):
    """The terms that a grammar derives from its start. Its rules must fit the signature."""

    def __init__(self, rules: Rules, start: str, signature: Signature) -> None:
        self.rules, self.start, self.signature = rules, start, signature
        self.family = TermFamily(signature, rules.alternatives.keys())

    @classmethod
    def of_data(cls, text: str, start: str, family: Family) -> Derived:
        from treeavoid._model.grammars.reading import read_rules

        rules = read_rules(text)
        if family.signature is None or start not in rules.alternatives:
            raise ValueError("a grammar needs a signature, and one of its sorts for its start")
        require_fit(rules, family.signature)
        return cls(rules, start, family.signature)

    def _make_core(self) -> _core.TreeClass:
        return core_class(self.rules, self.start, self.signature)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"grammar": {"rules": str(self.rules), "start": self.start}}

    def mirror(self) -> Definition:
        return Derived(self.rules.mirror(), self.start, self.signature)

    def text(self, as_code: bool = False) -> str:
        quoted = repr if as_code else str
        arguments = [quoted(str(self.rules))]
        if self.start != next(iter(self.rules.alternatives)):
            arguments.append(f"start={quoted(self.start)}")
        return self.family.call_text("Grammar", arguments, as_code)


class Tabled(Definition):
    """A class that is defined by its automaton, which is all that is kept of a fold."""

    def __init__(self, automaton: _core.Automaton, family: Family) -> None:
        self._given, self.family = automaton, family

    def _make_core(self) -> _core.TreeClass:
        return _core.TreeClass.accepted_by(self._given)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"automaton": tables.to_data(self.automaton())}

    def mirror(self) -> Definition:
        return Tabled(self.automaton().mirror(), self.family)

    def text(self, as_code: bool = False) -> str:
        states = self.automaton().missing.count(0)
        return "<a fold with 1 state>" if states == 1 else f"<a fold with {states} states>"


class Formula(Definition):
    """A Boolean combination of its `parts`.

    Formulas may be nested to any depth and may share their parts. So nothing here recurses, and a
    large formula is written with each shared part only once.
    """

    operation: str

    def __init__(self, operation: str, parts: Iterable[Definition]) -> None:
        self.operation, self.parts = operation, tuple(parts)
        self.family = max((part.family for part in self.parts), key=lambda each: len(each.sorts))
        # How many definitions it holds if each shared part is written again, up to a bound.
        self._length: int = min(_LARGEST, 1 + sum(getattr(p, "_length", 1) for p in self.parts))

    def inside_out(self, is_done: Callable[[Definition], bool] | None = None) -> list[Definition]:
        """Every definition within it once, each after its parts, and itself last."""
        order: list[Definition] = []
        seen: set[int] = set()
        pending: list[tuple[Definition, bool]] = [(self, False)]
        while pending:
            definition, parts_are_listed = pending.pop()
            if parts_are_listed:
                order.append(definition)
            elif id(definition) not in seen and not (is_done and is_done(definition)):
                seen.add(id(definition))
                pending.append((definition, True))
                pending += ((part, False) for part in reversed(definition.parts))
        return order

    def evaluate(
        self, of_plain: Callable[[Definition], T], of_formula: Callable[[Formula, list[T]], T]
    ) -> T:
        """A value for each definition within it, where a formula gets those of its parts."""
        values: dict[int, T] = {}
        for each in self.inside_out():
            if isinstance(each, Formula):
                values[id(each)] = of_formula(each, [values[id(part)] for part in each.parts])
            else:
                values[id(each)] = of_plain(each)
        return values[id(self)]

    def _make_core(self) -> _core.TreeClass:
        # Each of these keeps its core class, so that the next one finds those of its parts ready.
        for inner in self.inside_out(is_done=lambda each: "core" in vars(each))[:-1]:
            inner.core  # noqa: B018
        return self.core_from([part.core for part in self.parts])

    def core_from(self, cores: list[_core.TreeClass]) -> _core.TreeClass:
        """The core class, given those of the parts."""
        if self.operation == "not":
            return cores[0].complement()
        how = _OPERATORS[self.operation][1]
        return reduce(lambda first, second: first.combined(how, second), cores)

    def entry(self, operands: list[Any]) -> dict[str, Any]:
        """The data to store, given that of the parts."""
        return {self.operation: operands[0] if self.operation == "not" else operands}

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        """Nested data, or for a large formula a list of steps whose operands are earlier steps."""
        if self._length <= _MOST_NESTED:
            return self.evaluate(lambda plain: plain.to_data(write), Formula.entry)
        steps: list[dict[str, Any]] = []

        def add(step: dict[str, Any]) -> int:
            steps.append(step)
            return len(steps) - 1

        self.evaluate(
            lambda plain: add(plain.to_data(write)),
            lambda formula, operands: add(formula.entry(operands)),
        )
        return {"steps": steps}

    @property
    def has_steps_or_xor(self) -> bool:
        operations = (each.operation for each in self.inside_out() if isinstance(each, Formula))
        return self._length > _MOST_NESTED or "xor" in operations

    @cached_property
    def _identity(self) -> tuple[Family, str]:
        """A digest, which does not depend on which parts are shared."""
        from hashlib import blake2b

        def digest(text: str) -> str:
            return blake2b(text.encode(), digest_size=24).hexdigest()

        return self.family, self.evaluate(
            lambda plain: digest(plain._identity[1]),
            lambda formula, operands: digest(repr(formula.entry(operands))),
        )

    def mirror(self) -> Definition:
        return self.evaluate(
            lambda plain: plain.mirror(), lambda formula, parts: Formula(formula.operation, parts)
        )

    def complement(self) -> Definition:
        return self.parts[0] if self.operation == "not" else super().complement()

    def text(self, as_code: bool = False) -> str:
        """The expression. In a large one, a shared part gets a name, as in `(c1 := a | b)`."""
        uses = Counter(id(part) for each in self.inside_out() for part in each.parts)
        names: dict[int, str] = {}
        words: list[str] = []
        pending: list[str | Definition] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                words.append(item)
            elif not isinstance(item, Formula):
                words.append(item.text(as_code))
            elif id(item) in names:
                words.append(names[id(item)])
            elif uses[id(item)] > 1 and self._length > _MOST_NESTED:
                names[id(item)] = f"c{len(names) + 1}"
                pending += reversed([f"({names[id(item)]} := ", *item._spelled(), ")"])
            elif item is self or item.operation == "not":
                pending += reversed(item._spelled())
            else:
                pending += reversed(["(", *item._spelled(), ")"])
        return "".join(words)

    def _spelled(self) -> list[str | Definition]:
        """The parts, with the operator before or between them."""
        if self.operation == "not":
            return ["~", self.parts[0]]
        sign = f" {_OPERATORS[self.operation][0]} "
        return [word for part in self.parts for word in (sign, part)][1:]


def of_tree_patterns(problem: Definition) -> Avoiding | Marked | None:
    """The problem itself if it is given by patterns of trees alone."""
    is_for_trees = isinstance(problem.family, TreeFamily)
    return problem if is_for_trees and isinstance(problem, Avoiding | Marked) else None


def combined(operation: str, first: Definition, second: Definition) -> Definition:
    """Joins two classes by an operator. The "and" of two `Avoiding` is again one."""
    first.family.require_same(second.family)
    if operation == "and" and isinstance(first, Avoiding) and isinstance(second, Avoiding):
        return Avoiding(dict.fromkeys(first.patterns + second.patterns), first.family)
    parts: list[Definition] = []
    for side in (first, second):
        has_same_operator = isinstance(side, Formula) and side.operation == operation
        # The key of a ^ (b ^ c) in a checkpoint is not that of a ^ b ^ c.
        keeps_brackets = operation == "xor" and bool(parts)
        parts += side.parts if has_same_operator and not keeps_brackets else [side]
    repeats = len(parts) - len(set(map(id, parts)))
    return Formula(operation, parts if repeats <= _MOST_REPEATS else [first, second])


def from_data(
    data: Mapping[str, Any],
    family: Family,
    read: Callable[[Any], Shape] | None = None,
    earlier_steps: Sequence[Definition] = (),
) -> Definition:
    """Reads a definition. `read` converts each pattern, by default from text."""

    def shapes(items: list[Any]) -> list[Shape]:
        if read is not None:
            return list(map(read, items))
        stored.require_form(items, [str], "the patterns")
        found = family.patterns(items)
        if len(found) != len(items):
            raise ValueError("each item of a list of patterns must be one pattern")
        return found

    def part(inner: Any) -> Definition:
        is_step = isinstance(inner, int) and 0 <= inner < len(earlier_steps)
        found = earlier_steps[inner] if is_step else from_data(inner, family, read)
        if found.markers:
            raise ValueError("occurrences cannot be part of a class")
        return found

    has_two_fields = isinstance(data, Mapping) and ("containing" in data or "marking" in data)
    if isinstance(data, Mapping) and len(data) > (2 if has_two_fields else 1):
        raise ValueError(f"these fields do not define one class: {', '.join(map(str, data))}")
    match data:
        case {"avoiding": [*patterns]}:
            return Avoiding(shapes(patterns), family)
        case {"containing": [*patterns], "copies": int() | None as copies}:
            copies = None if copies is None else checks.whole(copies, "copies")
            return Matching(shapes(patterns), family, copies)
        case {"occurrences": [*patterns]}:
            return Marked(shapes(patterns), family)
        case {"marking": [*patterns], "within": inner}:
            return MarkedWithin(Marked(shapes(patterns), family), part(inner))
        case {"height": int(height)}:
            return HeightAtMost(checks.whole(height, "the height"), family)
        case {"grammar": {"rules": str(rules), "start": str(start)}}:
            return Derived.of_data(rules, start, family)
        case {"automaton": fields} if not isinstance(family, PathFamily):
            return Tabled(tables.from_data(fields, family), family)
        case {"not": inner}:
            return Formula("not", [part(inner)])
        case {"and": [_, *_] as parts} | {"or": [_, *_] as parts} | {"xor": [_, *_] as parts}:
            return Formula(next(iter(data)), map(part, parts))
        case {"steps": [_, *_] as entries}:
            steps: list[Definition] = []
            for entry in entries:
                steps.append(from_data(entry, family, read, steps))
            return steps[-1]
    raise ValueError(f"this defines no class: {str(data)[:60]}")
