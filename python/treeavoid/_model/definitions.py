"""How a class of trees was defined: plain data, and the one core class that is made from it.

The core class caches the automaton. Everything that is stored or printed comes from the data.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, reduce
from hashlib import blake2b
from typing import Any, TypeAlias, TypeVar

from treeavoid import _core, _pickles
from treeavoid._model.pattern import Pattern
from treeavoid._model.shape import Shape
from treeavoid._model.signature import Signature, Space, core_arity, same_space
from treeavoid._model.term_pattern import codes_of, pattern_of
from treeavoid._support import checks, progress, stored

Shapes: TypeAlias = tuple[Shape, ...]
Write: TypeAlias = Callable[[Shape], Any]

T = TypeVar("T")

_LARGEST = 2**62  # no tree is as high as this, or has so many matches
_MOST_NESTED = 100  # definitions within one that is written with each part in its place
_MOST_REPEATS = 16  # among the operands of one operator, which `c & c` would double for ever
_OPERATORS = {
    "and": ("&", _core.Combination.both),
    "or": ("|", _core.Combination.either),
    "xor": ("^", _core.Combination.exactly_one),
}


def _as_it_is(shape: Any) -> Any:
    return shape


class Definition(ABC):
    """Two are equal if they are written alike, which is more than having the same trees.

    For terms the patterns and the core class are those of their codes, which are binary trees.
    """

    space: Space
    markers: tuple[str, ...] = ()
    """The variables that mark copies in its generating function."""

    parts: tuple[Definition, ...] = ()
    """The operands, if it is a Boolean combination."""

    _last_automaton: tuple[_core.Automaton, _core.Automaton] | None = None

    @property
    def arity(self) -> int:
        """That of the trees that the core sees."""
        return core_arity(self.space)

    @property
    def signature(self) -> Signature | None:
        return None if isinstance(self.space, int) else self.space

    @abstractmethod
    def _make_core(self) -> _core.TreeClass: ...

    @abstractmethod
    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        """What `from_data` reads. By default it is fit for JSON."""

    @abstractmethod
    def mirror(self) -> Definition: ...

    @abstractmethod
    def text(self, as_code: bool = False) -> str:
        """For people, or as the Python expression that makes the class."""

    @cached_property
    def core(self) -> _core.TreeClass:
        made = self._make_core()
        if self.signature is None:
            return made
        return self.signature._engine.terms(None).combined(_core.Combination.both, made)

    @property
    def needs_version_4(self) -> bool:
        """Whether `to_data` gives what no earlier version of the JSON formats can say."""
        return False

    def automaton(self, size: int | None = None) -> _core.Automaton:
        """The minimal automaton, or any that is right up to a size."""
        with progress.task("the automaton", None):
            core = self.core
            return self._finished(
                core.automaton() if size is None else core.automaton_to(self._reach(size))
            )

    def canonical_automaton(self, size: int) -> _core.Automaton:
        """One that is right up to the size, and is the same in every run."""
        return self._finished(self.core.canonical_automaton_to(self._reach(size)))

    def _reach(self, size: int) -> int:
        """No member of this size is a larger tree to the core."""
        signature = self.signature
        return size if signature is None else signature._engine.width(size) * (len(signature) + 2)

    def _finished(self, found: _core.Automaton) -> _core.Automaton:
        """The last one is kept, since what is cached for an automaton lasts as long as it does."""
        if (last := self._last_automaton) is None or last[0] is not found:
            made = self._with_marks(found)
            made = made if self.signature is None else self.signature._engine.attach(made)
            last = self._last_automaton = found, made
        return last[1]

    def _with_marks(self, members: _core.Automaton) -> _core.Automaton:
        return members

    def complement(self) -> Definition:
        return Formula("not", [self])

    def _call(self, name: str, arguments: Iterable[str], as_code: bool) -> str:
        space = f"{'arity' if self.signature is None else 'signature'}={self.space!r}"
        shown = space if as_code and self.space != 2 else ""
        return f"{name}({', '.join(filter(None, [*arguments, shown]))})"

    @cached_property
    def _identity(self) -> tuple[Space, str]:
        return self.space, repr(self.to_data(_as_it_is))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Definition) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.reduce("definition", self.to_data(_as_it_is), self.space)

    @staticmethod
    def _of(data: Mapping[str, Any], space: Space) -> Definition:
        return from_data(data, space, _as_it_is)


class ByPatterns(Definition):
    def __init__(self, patterns: Iterable[Shape], space: Space) -> None:
        self.patterns, self.space = tuple(patterns), space

    @cached_property
    def objects(self) -> tuple[Pattern, ...]:
        return tuple(pattern_of(code, self.space) for code in self.patterns)

    def _mirrored(self) -> Shapes:
        if self.signature is None:
            return tuple(map(_core.mirror, self.patterns))
        return tuple(pattern.mirror()._code for pattern in self.objects)

    def written(self, write: Write | None = None) -> list[Any]:
        """The patterns, by default as text."""
        return list(map(write, self.patterns)) if write else list(map(str, self.objects))

    def _listed(self, as_code: bool) -> str:
        text = "; ".join(self.written())
        return repr(text) if as_code and text else text


class Avoiding(ByPatterns):
    def _make_core(self) -> _core.TreeClass:
        return _core.TreeClass(self.patterns, self.arity)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"avoiding": self.written(write)}

    def mirror(self) -> Definition:
        return Avoiding(self._mirrored(), self.space)

    def complement(self) -> Definition:
        return Matching(self.patterns, self.space, None)

    def text(self, as_code: bool = False) -> str:
        return self._call("Av", [self._listed(as_code)], as_code)


class Matching(ByPatterns):
    """The trees with so many matches of the patterns together, or for None with at least one."""

    def __init__(self, patterns: Iterable[Shape], space: Space, copies: int | None) -> None:
        super().__init__(patterns, space)
        self.copies = copies

    def _make_core(self) -> _core.TreeClass:
        if self.copies is None:
            return self.complement().core.complement()
        return _core.TreeClass.with_copies(self.patterns, self.arity, min(self.copies, _LARGEST))

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"containing": self.written(write), "copies": self.copies}

    def mirror(self) -> Definition:
        return Matching(self._mirrored(), self.space, self.copies)

    def complement(self) -> Definition:
        return Avoiding(self.patterns, self.space) if self.copies is None else super().complement()

    def text(self, as_code: bool = False) -> str:
        copies = "" if self.copies is None else f"copies={self.copies}"
        return self._call("Containing", [self._listed(as_code), copies], as_code)


class Marked(ByPatterns):
    """All trees, with a variable for the matches of each pattern."""

    def __init__(self, patterns: Iterable[Shape], space: Space) -> None:
        super().__init__(patterns, space)
        count = len(self.patterns)
        self.markers = ("y",) if count == 1 else tuple(f"y{i + 1}" for i in range(count))

    def _make_core(self) -> _core.TreeClass:
        return _core.TreeClass([], self.arity)

    def _with_marks(self, members: _core.Automaton) -> _core.Automaton:
        if self.signature is None:  # stored certificates depend on this one's numbering
            return _core.marking_automaton(self.patterns, self.arity)
        return _core.marking_automaton_within(self.patterns, members)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"occurrences": self.written(write)}

    def mirror(self) -> Definition:
        return Marked(self._mirrored(), self.space)

    def text(self, as_code: bool = False) -> str:
        return self._call("Occurrences", [self._listed(as_code)], as_code)


class MarkedWithin(Definition):
    """The members of a class, with a variable for the matches of each pattern."""

    def __init__(self, marked: Marked, within: Definition) -> None:
        self.marked, self.within = marked, within
        self.space, self.markers = marked.space, marked.markers

    def _make_core(self) -> _core.TreeClass:
        return self.within.core

    def _with_marks(self, members: _core.Automaton) -> _core.Automaton:
        return _core.marking_automaton_within(self.marked.patterns, members)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"marking": self.marked.written(write), "within": self.within.to_data(write)}

    @property
    def needs_version_4(self) -> bool:
        return self.within.needs_version_4

    def mirror(self) -> Definition:
        return MarkedWithin(Marked(self.marked._mirrored(), self.space), self.within.mirror())

    def text(self, as_code: bool = False) -> str:
        arguments = self.marked._listed(as_code), f"within={self.within.text(as_code)}"
        return self._call("Occurrences", arguments, as_code)


class HeightAtMost(Definition):
    def __init__(self, height: int, space: Space) -> None:
        self.height, self.space = height, space

    def _make_core(self) -> _core.TreeClass:
        if self.signature is not None:
            return self.signature._engine.terms(min(self.height, _LARGEST))
        return _core.TreeClass.with_height(min(self.height, _LARGEST), self.arity)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        return {"height": self.height}

    def mirror(self) -> Definition:
        return self

    def text(self, as_code: bool = False) -> str:
        return self._call("Height", [str(self.height)], as_code)


class Tabled(Definition):
    """The automaton itself, which is all that is kept of a fold."""

    def __init__(self, automaton: _core.Automaton, space: Space) -> None:
        self._given, self.space = automaton, space

    def _make_core(self) -> _core.TreeClass:
        return _core.TreeClass.accepted_by(self._given)

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        def numbers(values: list[int]) -> list[int | None]:
            return [None if value == _core.DEAD else value for value in values]

        automaton = self.automaton()
        tables = {
            "missing": automaton.missing,
            "left": numbers(automaton.left),
            "right": automaton.right,
            "rights": automaton.rights,
            "table": numbers(automaton.table),
            "accepting": automaton.accepting,
        }
        return {"automaton": tables}

    @classmethod
    def from_tables(cls, tables: Mapping[str, Any], space: Space) -> Tabled:
        numbers = [stored.Nullable(int)]
        form = {
            "missing": [int],
            "left": numbers,
            "right": [int],
            "table": numbers,
            "accepting": [int],
        }
        stored.require_form(tables, {**form, "rights": int}, "the automaton")
        missing, left, right, table, accepting = (
            [_core.DEAD if value is None else value for value in tables[name]] for name in form
        )
        if not all(
            0 <= n <= _core.DEAD for n in [*missing, *left, *right, *table, tables["rights"]]
        ):
            raise ValueError("the tables of the automaton do not fit together")
        accepting = list(map(bool, accepting))
        arity = core_arity(space)
        return cls(
            _core.Automaton(arity, missing, left, right, tables["rights"], table, accepting), space
        )

    def mirror(self) -> Definition:
        if self.signature is None:
            return Tabled(self.automaton().mirror(), self.space)
        steps, names = _core.TermSteps(self.automaton()), self.signature.names
        lists, prepended, applied = steps.lists, steps.prepended, steps.applied

        def vertex(name: str, *states: int) -> int:
            row = 0 if lists[0] else _core.DEAD
            for length, state in enumerate(states):
                is_dead = _core.DEAD in (row, state)
                row = _core.DEAD if is_dead else prepended[length][state * lists[length] + row]
            return row if row == _core.DEAD else applied[names.index(name)][row]

        members = {state for state, accepts in enumerate(steps.accepting) if accepts}
        return Tabled(self.signature._engine.fold(vertex, members.__contains__), self.space)

    def text(self, as_code: bool = False) -> str:
        automaton = self.automaton()
        states = (
            len(_core.TermSteps(automaton).accepting)
            if self.signature
            else automaton.missing.count(0)
        )
        return f"<a fold with {states} state{'s' * (states != 1)}>"


class Formula(Definition):
    """A Boolean combination of its `parts`.

    Formulas may be nested to any depth and may share their parts. So nothing here recurses, and a
    large formula is written with each shared part only once.
    """

    operation: str

    def __init__(self, operation: str, parts: Iterable[Definition]) -> None:
        self.operation, self.parts = operation, tuple(parts)
        self.space = self.parts[0].space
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
        cores = [part.core for part in self.parts]
        if self.operation == "not":
            return cores[0].complement()
        how = _OPERATORS[self.operation][1]
        return reduce(lambda first, second: first.combined(how, second), cores)

    def entry(self, operands: list[Any]) -> dict[str, Any]:
        """Its data, given that of its parts."""
        return {self.operation: operands[0] if self.operation == "not" else operands}

    def to_data(self, write: Write | None = None) -> dict[str, Any]:
        """A large one is a list of steps, in which an operand is the index of an earlier step."""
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
    def needs_version_4(self) -> bool:
        operations = (each.operation for each in self.inside_out() if isinstance(each, Formula))
        return self._length > _MOST_NESTED or "xor" in operations

    @cached_property
    def _identity(self) -> tuple[Space, str]:
        """A digest, which does not depend on which parts are shared."""

        def digest(text: str) -> str:
            return blake2b(text.encode(), digest_size=24).hexdigest()

        return self.space, self.evaluate(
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
        """In a large one, a formula that is used again gets a name, as in `(c1 := a | b)`."""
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
        """Its parts, with the operator before or between them."""
        if self.operation == "not":
            return ["~", self.parts[0]]
        sign = f" {_OPERATORS[self.operation][0]} "
        return [word for part in self.parts for word in (sign, part)][1:]


def of_tree_patterns(problem: Definition) -> Avoiding | Marked | None:
    """The problem itself if it is given by patterns of trees alone."""
    return problem if isinstance(problem, Avoiding | Marked) and problem.signature is None else None


def combined(operation: str, first: Definition, second: Definition) -> Definition:
    """Two classes of avoiders meet in one, which keeps the short cuts of patterns."""
    same_space(first.space, second.space)
    if operation == "and" and isinstance(first, Avoiding) and isinstance(second, Avoiding):
        return Avoiding(dict.fromkeys(first.patterns + second.patterns), first.space)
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
    space: Space,
    read: Callable[[Any], Shape] | None = None,
    earlier_steps: Sequence[Definition] = (),
) -> Definition:
    """By default the patterns are text. Raises ValueError for data of no known kind."""

    def shapes(items: list[Any]) -> list[Shape]:
        if read is not None:
            return list(map(read, items))
        stored.require_form(items, [str], "the patterns")
        found = codes_of(items, space)[0]
        if len(found) != len(items):
            raise ValueError("each item of a list of patterns must be one pattern")
        return found

    def part(inner: Any) -> Definition:
        is_step = isinstance(inner, int) and 0 <= inner < len(earlier_steps)
        found = earlier_steps[inner] if is_step else from_data(inner, space, read)
        if found.markers:
            raise ValueError("occurrences cannot be part of a class")
        return found

    has_two_fields = isinstance(data, Mapping) and ("containing" in data or "marking" in data)
    if isinstance(data, Mapping) and len(data) > (2 if has_two_fields else 1):
        raise ValueError(f"these fields do not define one class: {', '.join(map(str, data))}")
    match data:
        case {"avoiding": [*patterns]}:
            return Avoiding(shapes(patterns), space)
        case {"containing": [*patterns], "copies": int() | None as copies}:
            copies = None if copies is None else checks.whole(copies, "copies")
            return Matching(shapes(patterns), space, copies)
        case {"occurrences": [*patterns]}:
            return Marked(shapes(patterns), space)
        case {"marking": [*patterns], "within": inner}:
            return MarkedWithin(Marked(shapes(patterns), space), part(inner))
        case {"height": int(height)}:
            return HeightAtMost(checks.whole(height, "the height"), space)
        case {"automaton": tables}:
            return Tabled.from_tables(tables, space)
        case {"not": inner}:
            return Formula("not", [part(inner)])
        case {"and": [_, *_] as parts} | {"or": [_, *_] as parts} | {"xor": [_, *_] as parts}:
            return Formula(next(iter(data)), map(part, parts))
        case {"steps": [_, *_] as entries}:
            steps: list[Definition] = []
            for entry in entries:
                steps.append(from_data(entry, space, read, steps))
            return steps[-1]
    raise ValueError(f"this defines no class: {str(data)[:60]}")
