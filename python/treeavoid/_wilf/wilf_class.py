"""One class of a classification, and its members.

The *description* of a class is its equation and its asymptotics. It often costs more than the proof
of the class, so as a rule it is computed only when it is wanted.
"""

from __future__ import annotations

import copy
import itertools
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeAlias

from treeavoid._classes.tree_class import TreeClass
from treeavoid._counting.counts import few_counts_of_many
from treeavoid._earlier import documents
from treeavoid._model.definitions import Avoiding, Formula, from_data
from treeavoid._model.families import Family, TreeFamily, family_of_space
from treeavoid._model.pattern import Pattern, patterns_in
from treeavoid._model.sources import Space
from treeavoid._series.asymptotics import Asymptotics
from treeavoid._series.equation import Equation
from treeavoid._support import checks, pickling
from treeavoid._support.errors import LimitError
from treeavoid._wilf import oeis as _oeis
from treeavoid._wilf import tasks
from treeavoid._wilf.runner import Runner
from treeavoid._wilf.tasks import Call, Source

Member: TypeAlias = Pattern | tuple[Pattern, ...] | TreeClass

_WORTH_PROCESSES = 40  # from so many classes on, descriptions repay the start of processes
_WORTH_COUNTING_TOGETHER, _COUNTED_AT_ONCE = 100, 4096  # numbers of classes
_DERIVED_FIELDS = "patterns", "members", "counts", "asymptotics"  # see `_fault_of_stored`
UNKNOWN = ""  # an OEIS number that has not been looked for


def member_avoiding(patterns: Sequence[Pattern]) -> Member:
    """The member that stands for the avoiders of these patterns: one alone, or else a tuple."""
    return patterns[0] if len(patterns) == 1 else tuple(patterns)


def patterns_of(member: Member) -> tuple[Pattern, ...]:
    """The patterns that a member avoids; a class of another kind has none."""
    if isinstance(member, TreeClass):
        return ()
    return (member,) if isinstance(member, Pattern) else member


def source_of(member: Member) -> Source:
    """The member as the tasks take it."""
    if isinstance(member, TreeClass):
        return member._definition
    codes = tuple(p._code for p in patterns_of(member))
    family = next((p._family for p in patterns_of(member)), None)
    return codes if family is None or isinstance(family, TreeFamily) else Avoiding(codes, family)


def text_of(member: Member) -> str:
    return (
        str(member) if isinstance(member, TreeClass) else "; ".join(map(str, patterns_of(member)))
    )


def conjuncts(member: Member) -> list[str]:
    """The texts of the classes that the member is an intersection of, or else its own text."""
    whole = member._definition if isinstance(member, TreeClass) else None
    if not (isinstance(whole, Formula) and whole.operation == "and"):
        return [text_of(member)]
    return [f"({part.text()})" if len(part.parts) > 1 else part.text() for part in whole.parts]


def is_friendly(member: Member) -> bool:
    return not isinstance(member, TreeClass) and all(p.is_friendly for p in patterns_of(member))


def _identity(member: Member) -> object:
    """Tells members apart as they are written, since equal classes may be different members."""
    return member._definition if isinstance(member, TreeClass) else member


def _member_data(member: Member, representative: bool) -> dict[str, Any]:
    data = {
        "representative": representative,
        "friendly": is_friendly(member),
        "dont_care_edges": [list(p.dont_care_edges()) for p in patterns_of(member)],
    }
    return data | {"class": member._definition.to_data()} if isinstance(member, TreeClass) else data


def _member_from(text: str, data: Mapping[str, Any], family: Family, version: int) -> Member:
    if "class" not in data:
        patterns, _ = patterns_in([text], family)
        return member_avoiding(patterns)
    definition = from_data(documents.class_data(data["class"], family, version), family)
    if definition.markers:
        raise ValueError("the data of the report is damaged: occurrences are no class")
    return TreeClass._of(definition)


class WilfClass:
    """One class of a `Classification`: members that have the same series, or seem to.

    A member is a pattern, a tuple of patterns that are avoided together, or a `TreeClass`.

    Attributes:
        patterns: A tuple of all members, mirror images included.
        representatives: A tuple of some members. Every member has the automaton of one of these, or
            of its mirror image.
        terms: None if the class is proved. Otherwise it is the number of terms to which the series
            of the members agree, modulo the prime 2^60 - 93.

    >>> classify(3).classes[1]
    <WilfClass of 123,10 and 3 more, proved>
    """

    __module__ = "treeavoid"

    patterns: tuple[Member, ...]
    representatives: tuple[Member, ...]
    terms: int | None
    _equation: Equation | None
    _asymptotics: Asymptotics | None
    _undescribed: Call | None  # the work for those two, while it is not done
    _family: Family
    _length: int  # so many counts separate all classes of the classification
    _oeis: str | None
    _known_counts: Sequence[int] = ()
    _stored: Mapping[str, Any] | None = None  # what a report said of it, if it was read from one

    def __init__(self) -> None:
        raise TypeError("a WilfClass comes from classify")

    @classmethod
    def _of(
        cls,
        patterns: tuple[Member, ...],
        representatives: tuple[Member, ...],
        family: Family,
        terms: int | None,
        length: int,
        equation: Equation | None = None,
        asymptotics: Asymptotics | None = None,
        oeis: str | None = UNKNOWN,
        undescribed: Call | None = None,
    ) -> WilfClass:
        self = object.__new__(cls)
        self.patterns, self.representatives, self._family = patterns, representatives, family
        self.terms, self._length = terms, length
        self._equation, self._asymptotics, self._oeis = equation, asymptotics, oeis
        self._undescribed = undescribed
        return self

    @classmethod
    def _of_stored(
        cls,
        patterns: tuple[Member, ...],
        representatives: tuple[Member, ...],
        space: Space,
        *more: Any,
    ) -> WilfClass:
        """Restores a pickled class from the values of `_data`."""
        return cls._of(patterns, representatives, family_of_space(space), *more)

    @property
    def described(self) -> bool:
        """Whether `equation` and `asymptotics` can be read without further work.

        If not, reading either of them computes both.
        """
        return self._undescribed is None

    @property
    def equation(self) -> Equation | None:
        """The proved equation of one member, which holds for all members if the class is proved.

        It is computed when it is first read. It is None if it was not found within the limits, or
        if `classify` was called with `prove=False`.
        """
        describe_all([self], Runner(None, None, 1))
        return self._equation

    @property
    def asymptotics(self) -> Asymptotics | None:
        """The asymptotic law of the counts, which is computed when it is first read.

        It is None if it was not found within the limits, if `classify` was called with
        `prove=False`, and for the enumerating equivalence.
        """
        describe_all([self], Runner(None, None, 1))
        return self._asymptotics

    def _data(self) -> tuple[Any, ...]:
        return (
            self.patterns,
            self.representatives,
            self._family.stored_space,
            self.terms,
            self._length,
            self.equation,
            self.asymptotics,
            self.oeis,
        )

    @property
    def proved(self) -> bool:
        """Whether every member is shown to have the same series."""
        return self.terms is None

    @property
    def counts(self) -> list[int]:
        """The numbers of avoiders of the first member, by size from 0.

        The list goes far enough to tell all avoiding classes of the classification apart.
        """
        return self.counts_to(self._length - 1) if self._length else []

    def counts_to(self, n: int) -> list[int]:
        """Counts the avoiders of the first member, size by size.

        If that member is a `TreeClass`, its own members are counted.

        Args:
            n: The largest size.

        Returns:
            The counts for the sizes 0 to n.

        Raises:
            ValueError: If `n` is negative.
            LimitError: If counting so far would pass one of the `limits`.

        >>> classify(3).classes[1].counts_to(6)
        [1, 1, 2, 4, 9, 21, 51]
        """
        if checks.whole(n, "the size") < len(self._known_counts):
            return list(self._known_counts[: n + 1])
        counts = self.trees.counts(n)
        self._known_counts = tuple(counts[: _oeis.TERMS + 1])
        return counts

    @property
    def trees(self) -> TreeClass:
        """The class of the trees that avoid the first member, or that member if it is a class."""
        first = self.patterns[0]
        if isinstance(first, TreeClass):
            return first
        return TreeClass._of(Avoiding([p._code for p in patterns_of(first)], self._family))

    @property
    def _size(self) -> int:
        """About the size from which on the counts are not those of all trees."""
        if not isinstance(self.patterns[0], TreeClass):
            return max((p.size for p in patterns_of(self.patterns[0])), default=0)
        others = (~self.trees).counts(_oeis.TERMS)
        return next((n for n, count in enumerate(others) if count), _oeis.TERMS)

    @property
    def oeis(self) -> str | None:
        """The number of an OEIS entry whose terms agree with the counts, or None.

        Agreement of some terms is a match, not a proof.
        """
        if self._oeis == UNKNOWN:
            [self._oeis] = _oeis.identify([(self.counts_to(_oeis.BUNDLED_TERMS), self._size)])
        return self._oeis

    @property
    def status(self) -> str:
        """The text "proved", or else one such as "agree to 120 terms"."""
        return "proved" if self.proved else f"agree to {self.terms} terms"

    def _to_dict(self) -> dict[str, Any]:
        representatives = set(map(_identity, self.representatives))
        return {
            "patterns": list(map(text_of, self.patterns)),
            "members": [_member_data(m, _identity(m) in representatives) for m in self.patterns],
            "proved": self.proved,
            "terms": self.terms,
            "counts": list(map(checks.digits, self.counts)),
            "oeis": self.oeis,
            "equation": self.equation and self.equation.to_dict(),
            "asymptotics": self.asymptotics and self.asymptotics.to_dict(),
        }

    @classmethod
    def _from_dict(cls, data: Mapping[str, Any], family: Family, version: int) -> WilfClass:
        given = zip(data["patterns"], data["members"], strict=True)
        members = tuple(_member_from(text, about, family, version) for text, about in given)
        chosen = [about["representative"] for about in data["members"]]
        self = cls._of(
            members,
            tuple(itertools.compress(members, chosen)),
            family,
            data["terms"],
            len(data["counts"]),
            None if data["equation"] is None else Equation.from_dict(data["equation"]),
            None if data["asymptotics"] is None else Asymptotics.from_dict(data["asymptotics"]),
            data["oeis"],
        )
        self._stored = copy.deepcopy({name: data[name] for name in _DERIVED_FIELDS})
        return self

    def _fault_of_stored(self) -> str | None:
        """Checks the fields of a loaded report that follow from others, and so were not read."""
        if (stored := self._stored) is None:
            return None
        if list(map(str, stored["counts"])) != list(map(checks.digits, self.counts)):
            return "has wrong counts"
        if stored["asymptotics"] != (self._asymptotics and self._asymptotics.to_dict()):
            return "has asymptotics that contradict themselves"
        for member, text, said in zip(
            self.patterns, stored["patterns"], stored["members"], strict=True
        ):
            if isinstance(member, TreeClass) and text != str(member):
                return f"has the member {member} under the name {text}"
            found = _member_data(member, said["representative"])
            if any(said.get(name) != found[name] for name in ("friendly", "dont_care_edges")):
                return f"is wrong on whether {text} is friendly, or on its don't-care edges"
        return None

    def __eq__(self, other: object) -> bool:
        return self._data() == other._data() if isinstance(other, WilfClass) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.patterns)

    def __repr__(self) -> str:
        more = len(self.patterns) - 1
        return f"<WilfClass of {text_of(self.patterns[0])} and {more} more, {self.status}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("wilf class", *self._data())


def describe_all(classes: Sequence[WilfClass], runner: Runner) -> None:
    """Finds the equations and asymptotics that have not been looked for."""
    pending = [(each, call) for each in classes if (call := each._undescribed) is not None]
    if not pending:
        return
    calls = [call for _, call in pending]
    results = runner.map("growth rates", tasks.description, calls, len(calls) >= _WORTH_PROCESSES)
    for (each, _), found in zip(pending, results, strict=True):
        each._equation = found["equation"] and Equation.from_dict(found["equation"])
        each._asymptotics = found["asymptotics"] and Asymptotics.from_dict(found["asymptotics"])
        each._undescribed = None


def count_together(classes: Sequence[WilfClass], last: int) -> None:
    """Counts many classes of tree patterns to size `last` at once, for later use by `counts_to`."""
    plain = [c for c in classes if not isinstance(c.patterns[0], TreeClass)]
    if len(plain) <= _WORTH_COUNTING_TOGETHER:
        return
    family = plain[0]._family
    if not isinstance(family, TreeFamily):
        return
    for start in range(0, len(plain), _COUNTED_AT_ONCE):
        some = plain[start : start + _COUNTED_AT_ONCE]
        sets = [[p._shape for p in patterns_of(c.patterns[0])] for c in some]
        with suppress(LimitError):
            found = few_counts_of_many(sets, family.arity, last)
            for each, counts in zip(some, found or (), strict=False):
                each._known_counts = counts
