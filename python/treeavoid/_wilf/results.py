"""What a classification found."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, get_args

from treeavoid._classes.tree_class import TreeClass
from treeavoid._earlier import documents
from treeavoid._model.families import Family, PathFamily, family_in
from treeavoid._model.measures import BY_SIZE
from treeavoid._model.pattern import all_patterns
from treeavoid._support import budget, checks, display, pickling, stored
from treeavoid._support.choices import By, ReportFormat
from treeavoid._support.guesses import with_hints
from treeavoid._wilf import oeis as _oeis
from treeavoid._wilf.partings import Parting, partings
from treeavoid._wilf.runner import Runner
from treeavoid._wilf.verification import Claim, fault_of
from treeavoid._wilf.wilf_class import (
    UNKNOWN,
    Member,
    WilfClass,
    count_together,
    describe_all,
    source_of,
    text_of,
)

_FORMAT = "treeavoid.classification"
_CLASS_FORM = {
    "patterns": [str],
    "members": [{"representative": bool}],
    "proved": bool,
    "terms": stored.Nullable(int),
    "counts": list,
    "oeis": stored.Nullable(str),
    "equation": stored.Nullable(dict),
    "asymptotics": stored.Nullable(dict),
}
_FORM = {
    "title": str,
    "equivalence": str,
    "arity": stored.Nullable(int),
    "proved": bool,
    "classes": [_CLASS_FORM],
}
DESCRIBED_IN_TEXT = 1000  # with more classes, a report in text looks for no equations
_IN_NOTEBOOKS = 100  # the most classes that a notebook shows
FAMILY_TITLE = "patterns of size {} with edges {} and {}"


def given_title(family: Family, has_classes: bool) -> str:
    """The title of a classification of listed members, as opposed to all patterns of a size."""
    return f"given {'classes' if has_classes else 'patterns or sets'} of {family}"


class Verdict(NamedTuple):
    """The outcome of `Classification.compare`.

    Attributes:
        same: Whether the two classifications have the same classes.
        proved: Whether that answer is proved.
        witness: Two members that share a class in one classification and not in the other, or None
            if the classes are the same.
    """

    same: bool
    proved: bool
    witness: tuple[Member, Member] | None


@with_hints
class Classification:
    """The Wilf classes that `classify` found.

    Its length is the number of classes, and iterating over it gives them. Printing it gives the
    report in text.

    Attributes:
        classes: A tuple with a `WilfClass` for each class, in the order of their first members.
        equivalence: What the members of a class share: "avoiding" for the numbers of avoiders, or
            "enumerating" for the numbers of trees with each number of copies.

    >>> len(classify(4)), classify(4).proved
    (4, True)
    """

    __module__ = "treeavoid"

    classes: tuple[WilfClass, ...]
    equivalence: str
    _title: str
    _jobs: int  # the cores that may be used to find equations and asymptotics later
    _stored_summary: str | None = None  # what a report said, if it was read from one

    def __init__(self) -> None:
        raise TypeError("a Classification comes from classify")

    @classmethod
    def _of(
        cls, classes: Sequence[WilfClass], title: str, equivalence: str, jobs: int = 1
    ) -> Classification:
        self = object.__new__(cls)
        self.classes, self._title, self.equivalence = tuple(classes), title, equivalence
        self._jobs = jobs
        return self

    @property
    def _family(self) -> Family:
        return self.classes[0]._family

    def _describe(self, most: int | None = None) -> None:
        """Finds the equations and asymptotics of the first `most` classes, by default of all.

        Together they can use all cores, which is quicker than one class at a time.
        """
        describe_all(self.classes[:most], Runner(None, None, self._jobs))

    def _identify(self, entries: Iterable[_oeis.Entry] | None) -> None:
        """Looks the classes up in the papers' sequences, and in the OEIS `entries` if given."""
        terms = _oeis.BUNDLED_TERMS if entries is None else _oeis.TERMS
        by_size = defaultdict(list)
        for each in self.classes:
            if each._oeis == UNKNOWN or (each._oeis is None and entries is not None):
                by_size[each._size].append(each)
        chosen = []
        for of_one_size in by_size.values():
            count_together(of_one_size, terms)
            chosen += of_one_size
        names = _oeis.identify([(c.counts_to(terms), c._size) for c in chosen], entries)
        for each, name in zip(chosen, names, strict=True):
            each._oeis = name

    @property
    def title(self) -> str:
        """A phrase that names what was classified."""
        return self._title

    @property
    def names(self) -> tuple[str, ...] | None:
        """The name that the papers give each class, such as "7.15", or None if they give none.

        Rowland named the classes of contiguous binary patterns with up to 8 leaves, and Gabriel et
        al. those of ternary ones with up to 9. Only a proved classification of all such patterns of
        one size has names.
        """
        named = re.fullmatch(FAMILY_TITLE.format(r"(\d+)", "1", "arity ([23])"), self._title)
        if not named or not self.proved:
            return None
        arity = int(named[2])
        leaves, numbers = int(named[1]) * (arity - 1) + 1, range(1, len(self.classes) + 1)
        if arity == 2:
            return tuple(f"{leaves}.{i}" for i in numbers) if leaves <= 8 else None
        if leaves == 5:
            return ("5",)
        return tuple(f"{leaves}.{i}" for i in reversed(numbers)) if leaves in (7, 9) else None

    def partings(self) -> list[Parting | None]:
        """Finds for each class the class that is most like it, and where their counts first differ.

        It counts each class only as far as that takes.

        Returns:
            For each class a named tuple. Its `other` is the index of a class whose counts agree
            longest with this one's, and its `size` is the first size at which they differ. The size
            is None for enumerating classes whose avoiders agree as far as they were compared. If
            there is only one class, its entry is None.

        >>> classify(4, "1").partings()
        [Parting(other=1, size=5), Parting(other=2, size=6), Parting(other=1, size=6)]
        """
        return partings(self.classes)

    @property
    def proved(self) -> bool:
        """Whether all classes are proved. If not, their number is a lower bound."""
        return all(c.proved for c in self.classes)

    def verify(self, *, seconds: float | None = None) -> bool:
        """Checks everything that the classification says, except its OEIS numbers.

        Use it on a classification that was loaded from JSON or a pickle. It does the work again,
        and so takes about as long as `classify`.

        Args:
            seconds: The time for each equation. By default it is `limits.seconds`.

        Returns:
            True if all of it holds. Otherwise `fault` gives the reason, which may also be that a
            class could not be proved again in time.

        Raises:
            LimitError: If the check of a class's own equation or asymptotics runs out of time.

        >>> Classification.from_dict(classify(4).to_dict()).verify()
        True
        """
        return self.fault(seconds=seconds) is None

    def fault(self, *, seconds: float | None = None) -> str | None:
        """Checks the classification, as `verify` does, and says what is wrong with it.

        It takes about as long as `classify`.

        Args:
            seconds: The time for each equation. By default it is `limits.seconds`.

        Returns:
            The first fault that is found, or None if all of it holds.

        Raises:
            LimitError: If the check of a class's own equation or asymptotics runs out of time.

        >>> print(classify(3).fault())
        None
        """
        claims = [
            Claim(
                list(map(source_of, c.patterns)),
                list(map(source_of, c.representatives)),
                c.terms,
                c._equation,
                c._asymptotics,
            )
            for c in self.classes
        ]
        members = Counter(member for claim in claims for member in claim.members)
        if max(members.values()) > 1:
            return "a member is there twice"
        length = max(c._length for c in self.classes)
        marking = self.equivalence == "enumerating"
        return (
            self._fault_of_title(claims)
            or fault_of(
                claims, self._family, marking, max(length, 1), float(budget.allowed(seconds))
            )
            or self._fault_of_stored()
        )

    def _fault_of_title(self, claims: Sequence[Claim]) -> str | None:
        """Checks the title. One that names all patterns of a size fixes the members and order."""
        named = re.fullmatch(FAMILY_TITLE.format("([0-9]+)", "([012]+)", "(.*)"), self._title)
        if named is None:
            has_classes = any(isinstance(m, TreeClass) for c in self.classes for m in c.patterns)
            titles = (
                given_title(self._family, has_classes=True),
                given_title(self._family, has_classes),
            )
            return None if self._title in titles else f"the members are not the {self._title}"
        patterns = all_patterns(int(named[1]), named[2], self._family)
        places = {source_of(pattern): place for place, pattern in enumerate(patterns)}
        members = {member for claim in claims for member in claim.members}
        if named[3] != str(self._family) or members != places.keys():
            return f"the members are not the {self._title}"
        firsts = [min(map(places.__getitem__, claim.members)) for claim in claims]
        return None if firsts == sorted(firsts) else "the classes are not in their order"

    def _fault_of_stored(self) -> str | None:
        """Checks the fields of a loaded report that follow from its other fields."""
        for number, each in enumerate(self.classes, 1):
            if fault := each._fault_of_stored():
                return f"class {number} {fault}"
        return None if self._stored_summary in (None, self.summary) else "the summary is wrong"

    def compare(self, other: Classification) -> Verdict:
        """Tells whether another classification of the same patterns has the same classes.

        Rowland's Conjecture 2 says so of the avoiding and the enumerating classes of contiguous
        binary patterns. It takes time in proportion to the number of patterns.

        Args:
            other: The other classification.

        Returns:
            A named tuple. `same` says whether the classes are the same, and `proved` whether that
            answer is proved. If they differ, `witness` holds two members that share a class in one
            classification and not in the other; otherwise it is None.

        Raises:
            ValueError: If the two do not classify the same patterns.

        >>> classify(5, "1").compare(classify(5, "1", equivalence="enumerating"))
        Verdict(same=True, proved=True, witness=None)
        """
        places = [
            {m: i for i, c in enumerate(r.classes) for m in c.patterns} for r in (self, other)
        ]
        if places[0].keys() != places[1].keys():
            raise ValueError("these are classifications of different patterns")
        # Members of different classes are proved to differ, so a proved class settles a witness.
        witnesses = []
        for result, place_in_other in (self, places[1]), (other, places[0]):
            for each in result.classes:
                first = each.patterns[0]
                apart = [m for m in each.patterns if place_in_other[m] != place_in_other[first]]
                if apart:
                    witnesses.append(Verdict(False, each.proved, (first, apart[0])))
        if not witnesses:
            return Verdict(True, self.proved and other.proved, None)
        return max(witnesses, key=lambda verdict: verdict.proved)

    def format(self, name: ReportFormat = "text", by: By = "size") -> str:
        """Writes the report on all classes.

        It first finds the equations that are not known yet, which may take long. With more than
        1,000 classes, "text" and "table" show only those that are known.

        Args:
            name: The format: "text", "json", "csv", "latex" or "html". "table" gives only the table
                with which a report opens, in LaTeX.
            by: The measure for counts, equations and growth rates: "size", "leaves" or "nodes".
                JSON always goes by size.

        Returns:
            The text of the report.

        Raises:
            ValueError: If there is no such format or measure, or JSON is asked for by another
                measure than size.

        >>> print(classify(3, "1").format("csv").splitlines()[1][:26])
        1,"123,11;",no,1,proved,A0
        """
        checks.one_of(name, "the format", get_args(ReportFormat))
        scale = self._family.measure(by)
        if name == "json" and scale != BY_SIZE:
            raise ValueError(f"a JSON report goes by size, not by {by}")
        self._identify(None)
        if name not in ("text", "table") or len(self.classes) <= DESCRIBED_IN_TEXT:
            self._describe()
        return display.show(self, "format", name, by, scale)

    def records(self, *, describe: bool = False) -> list[dict[str, Any]]:
        """Gives a flat row for each class, as `pandas.DataFrame` and `csv.DictWriter` take them.

        Args:
            describe: Whether to add the "equation" and the "growth_rate", which may take long. Each
                is None where it was not found.

        Returns:
            For each class its "class" number from 1, its first "pattern", the number of its
            "members", all its "patterns", whether it is "proved", its "oeis" number or None, and
            its first "counts" from size 0.

        >>> [(row["pattern"], row["members"], row["oeis"]) for row in classify(3).records()]
        [('123,00', 16, 'A000079'), ('123,10', 4, 'A001006')]
        """
        self._identify(None)
        rows: list[dict[str, Any]] = [
            {
                "class": number,
                "pattern": text_of(each.patterns[0]),
                "members": len(each.patterns),
                "patterns": list(map(text_of, each.patterns)),
                "proved": each.proved,
                "oeis": each.oeis,
                "counts": each.counts,
            }
            for number, each in enumerate(self.classes, 1)
        ]
        if describe:
            self._describe()
            for row, each in zip(rows, self.classes, strict=True):
                rate = each.asymptotics and each.asymptotics.growth_text
                row["equation"] = None if each.equation is None else str(each.equation)
                row["growth_rate"] = float(rate) if rate else None
        return rows

    def to_dict(self) -> dict[str, Any]:
        """Converts the classification to plain data.

        It first finds the equations and growth rates that are not known yet, which may take long.

        Returns:
            A dictionary that `json` can write and `from_dict` can read.

        >>> classify(3).to_dict()["classes"][1]["patterns"]
        ['123,10', '123,11', '321,10', '321,11']
        """
        self._describe()
        given = [
            m._definition for c in self.classes for m in c.patterns if isinstance(m, TreeClass)
        ]
        return {
            "format": _FORMAT,
            "version": documents.report_version(self._family, given),
            "title": self._title,
            "summary": self.summary,
            "equivalence": self.equivalence,
            **self._family.fields,
            "proved": self.proved,
            "classes": [c._to_dict() for c in self.classes],
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Classification:
        """Reads a classification from plain data, without checking its proofs.

        It takes time in proportion to the size of the data.

        Args:
            data: A dictionary that `to_dict` wrote, in this release or an earlier one.

        Returns:
            The classification. It is only a claim until `verify()` returns True.

        Raises:
            ValueError: If the data is damaged, contradicts itself, or needs a newer treeavoid.

        >>> Classification.from_dict(classify(3).to_dict()) == classify(3)
        True
        """
        version = stored.version_of(data, _FORMAT, documents.LATEST)
        stored.require_form(data, _FORM, "the report")
        sizes = [(len(each["patterns"]), len(each["members"])) for each in data["classes"]]
        if not sizes or any(not 0 < patterns == members for patterns, members in sizes):
            raise ValueError("the data of the report is damaged: a class or a member is missing")
        for number, each in enumerate(data["classes"], 1):
            if each["proved"] != (each["terms"] is None):
                raise ValueError(
                    f"the report contradicts itself on whether class {number} is proved"
                )
            if each["terms"] is not None:
                checks.whole(each["terms"], f"the terms of class {number}", 1)
            if not any(member["representative"] for member in each["members"]):
                raise ValueError(
                    f"the data of the report is damaged: class {number} has no representative"
                )
        if data["proved"] != all(each["proved"] for each in data["classes"]):
            raise ValueError("the report contradicts itself on whether all classes are proved")
        checks.one_of(data["equivalence"], "equivalence", ("avoiding", "enumerating"))
        family = family_in(data)
        if isinstance(family, PathFamily) and data["equivalence"] != "avoiding":
            raise ValueError("the data of the report is damaged: paths have only avoiding classes")
        classes = [WilfClass._from_dict(each, family, version) for each in data["classes"]]
        self = cls._of(classes, data["title"], data["equivalence"])
        self._stored_summary = documents.summary_text(data.get("summary"))
        return self

    @property
    def summary(self) -> str:
        """One line that gives the number of classes, and says whether they are proved."""
        count, members = len(self.classes), sum(len(c.patterns) for c in self.classes)
        noun = "class" if count == 1 else "classes"
        found = f"{count} {self.equivalence} {noun} of the {members} {self._title}"
        if self.proved:
            return f"{found}; all proved."
        open_terms = [c.terms for c in self.classes if c.terms is not None]
        return (
            f"At least {found}: a lower bound. Not proved: {len(open_terms)}, whose members agree "
            f"to at least {min(open_terms)} terms modulo the prime 2^60 - 93."
        )

    def __len__(self) -> int:
        return len(self.classes)

    def __iter__(self) -> Iterator[WilfClass]:
        return iter(self.classes)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Classification):
            return NotImplemented
        same_kind = (self._title, self.equivalence) == (other._title, other.equivalence)
        return same_kind and self.classes == other.classes

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"<Classification: {self.summary}>"

    def _repr_html_(self) -> str:
        self._describe(_IN_NOTEBOOKS)
        return display.show(self, "notebook", _IN_NOTEBOOKS)

    def __reduce__(self) -> tuple[Any, ...]:
        self._identify(None)
        self._describe()
        return pickling.reduce("classification", self.classes, self._title, self.equivalence)
