"""Trees by their numbers of copies of patterns (Rowland, Sections 4.2 and 4.3)."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast, overload

from treeavoid._classes.tree_class import TreeClass
from treeavoid._counting.counts import YULE, counting_of, model_named
from treeavoid._model.definitions import Avoiding, Definition, Marked, MarkedWithin
from treeavoid._model.families import (
    Family,
    PathFamily,
    family_named,
    family_of_space,
    read_patterns,
)
from treeavoid._model.pattern import AnyPatterns, Pattern
from treeavoid._model.shape import Shape
from treeavoid._model.signature import Signature, SignatureLike
from treeavoid._model.sources import Space
from treeavoid._series.distributions import enumerators
from treeavoid._series.embeddings import embedding_tables
from treeavoid._series.equation import Equation
from treeavoid._series.moments import sum_of_embeddings, sum_of_matches
from treeavoid._support import algebra, budget, checks, display, pickling, progress
from treeavoid._support.choices import By, Copies, Model, SystemKind
from treeavoid._tree import Term, Tree

if TYPE_CHECKING:
    import typing_extensions

    from treeavoid._series.symbolic import System

    # A number of copies, and a mean or variance. With several patterns each is a tuple of those.
    Count = typing_extensions.TypeVar("Count", default=Any)
    Share = typing_extensions.TypeVar("Share", default=Any)
else:
    Count, Share = TypeVar("Count"), TypeVar("Share")


class Occurrences(Generic[Count, Share]):
    """How often patterns occur in the trees of a size, jointly for up to 64 patterns.

    `patterns`, `arity` and `signature` are as for `Av`; with several patterns, keys and results are
    tuples. The trees are all, or the members of the class `within`, which may be one of paths. What
    is counted is `of`: the "matches", `len(t.matches(p))`, or the "embeddings",
    `len(list(t.embeddings(p)))`. Under the `model` "uniform" each tree counts once. Under "yule" a
    binary tree counts once for each permutation whose search tree it is, so all trees of size n
    count n! together. It is a ValueError to give no pattern or more than 64, or the Yule model for
    other than binary trees.

    >>> occ = Occurrences("123,11")
    >>> occ.distribution(4), occ.mean(4)
    ({0: 9, 1: 4, 2: 1}, Fraction(3, 7))
    >>> Occurrences("(A,B);", model="yule").distribution(4)
    {1: 8, 2: 16}
    """

    __module__ = "treeavoid"

    @overload
    def __init__(
        self: Occurrences[int, Fraction],
        pattern: str | Pattern | Tree | Term,
        /,
        *,
        arity: int | None = None,
        within: TreeClass | None = None,
        of: Copies = "matches",
        model: Model = "uniform",
        signature: SignatureLike | None = None,
    ) -> None: ...
    @overload
    def __init__(
        self: Occurrences[Any, Any],
        *patterns: AnyPatterns,
        arity: int | None = None,
        within: TreeClass | None = None,
        of: Copies = "matches",
        model: Model = "uniform",
        signature: SignatureLike | None = None,
    ) -> None: ...
    def __init__(
        self,
        *patterns: AnyPatterns,
        arity: int | None = None,
        within: TreeClass | None = None,
        of: Copies = "matches",
        model: Model = "uniform",
        signature: SignatureLike | None = None,
    ) -> None:
        if within is not None and not isinstance(within, TreeClass):
            raise TypeError(f"within must be a class such as Av(...), not {within!r}")
        given = family_named(arity, signature) or (None if within is None else within._family)
        found, family = read_patterns(patterns, given)
        if not 1 <= len(found) <= 64:
            raise ValueError(f"occurrences are counted for 1 to 64 patterns, not {len(found)}")
        checks.one_of(of, "of", ("matches", "embeddings"))
        if of == "embeddings" and isinstance(family, PathFamily):
            raise ValueError(
                "a pattern of paths has matches, one at each step at most, but no embeddings"
            )
        self._kind: Copies = of
        self._model = model_named(model, family)
        self._marked = Marked(found, family)
        self._trees = Avoiding([], family) if within is None else within._definition
        family.require_same(self._trees.family)
        self._problem: Definition = self._marked
        if self._trees != Avoiding([], family):
            self._problem = MarkedWithin(self._marked, self._trees)

    @classmethod
    def _of_stored(
        cls,
        shapes: Sequence[Shape],
        space: Space,
        within: TreeClass | None = None,
        of: Copies = "matches",
        model: Model = "uniform",
    ) -> Occurrences:
        patterns = [Pattern._of(shape, family_of_space(space)) for shape in shapes]
        return cls(patterns, within=within, of=of, model=model)

    @property
    def _family(self) -> Family:
        return self._marked.family

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        """The patterns that are counted."""
        return self._marked.objects

    @property
    def arity(self) -> int:
        """The number of subtrees of a vertex; for terms, the highest fixed arity of a symbol."""
        return self.within.arity

    @property
    def signature(self) -> Signature | None:
        """That of the terms, or None for trees."""
        return self._marked.family.signature

    @property
    def within(self) -> TreeClass:
        """The class of the trees."""
        return TreeClass._of(self._trees)

    @property
    def of(self) -> Copies:
        """What is counted: "matches" or "embeddings"."""
        return self._kind

    @property
    def model(self) -> Model:
        """How trees are weighed: "uniform" or "yule"."""
        return cast("Model", self._model.name)

    def _each(self, values: Sequence[Any]) -> Any:
        return values[0] if len(values) == 1 else tuple(values)

    def distribution(self, n: int, *, seconds: float | None = None) -> dict[Count, int]:
        """{copies: trees} for size n, in rising order and without zeros.

        For embeddings the work grows with a high power of n, and after `seconds`, by default
        `limits.seconds`, it raises LimitError.

        >>> Occurrences("123,11").distribution(4)
        {0: 9, 1: 4, 2: 1}
        """
        return self.distributions(n, start=n, seconds=seconds)[0]

    def distributions(
        self, n: int, *, start: int = 0, seconds: float | None = None
    ) -> list[dict[Count, int]]:
        """`distribution` for the sizes `start` to n within `seconds`, which is little more work.

        >>> Occurrences("12,0", of="embeddings").distributions(3, start=2)
        [{0: 1, 1: 1}, {0: 1, 1: 2, 2: 1, 3: 1}]
        """
        n, start = checks.tree_size(n), checks.whole(start, "start")
        if start > n:
            return []
        if self.of == "matches":
            tables = list(map(algebra.terms, enumerators(self._problem, start, n, self._model)))
        else:
            given = self._marked, self._trees, start, n, self._model == YULE
            tables = budget.run("the distribution", seconds, embedding_tables, *given)
        return [{self._each(copies): trees for copies, trees in sorted(t)} for t in tables]

    def tail(
        self, n: int, copies: int, *, lower: bool = False, seconds: float | None = None
    ) -> Fraction:
        """The probability that a tree of size n has at least so many `copies` of the one pattern.

        With `lower` it is that of at most so many. `seconds` is as for `distribution`. So is the
        time. Several patterns, or a size without trees, are a ValueError.

        >>> Occurrences("(A,B);").tail(4, 2), Occurrences("(A,B);", model="yule").tail(4, 2)
        (Fraction(3, 7), Fraction(2, 3))
        """
        copies = checks.whole(copies, "copies")
        if len(self._marked.patterns) > 1:
            raise ValueError("a tail is for one pattern; sum the joint distribution for several")
        table: dict[Any, int] = self.distribution(n, seconds=seconds)
        chosen = (trees for k, trees in table.items() if (k <= copies if lower else k >= copies))
        return self._share(sum(chosen), sum(table.values()), n)

    def _share(self, part: int, whole: int, n: int) -> Fraction:
        if whole == 0:
            raise ValueError(f"{self.within} has no {self._family.noun} of size {n}")
        return Fraction(part, whole)

    def _sums(self, n: int, power: int) -> list[int]:
        n, patterns = checks.tree_size(n), self._marked.patterns
        with progress.task("the moments", None):
            if power == 0:
                return [sum_of_matches(counting_of(self._trees, n), 0, 0, n, self._model)]
            if self.of == "embeddings":
                trees, space = counting_of(self._trees, n), self._family.core
                return [sum_of_embeddings(trees, space, p, power, n, self._model) for p in patterns]
            marked = counting_of(self._problem, n)
            return [sum_of_matches(marked, i, power, n, self._model) for i in range(len(patterns))]

    def total(self, n: int) -> Count:
        """The copies in all trees of size n together. For large n it comes from a recurrence.

        It takes about as long as a count, and raises what that does.

        >>> [Occurrences("12,0", of="embeddings").total(n) for n in range(1, 6)]
        [0, 1, 7, 37, 176]
        """
        return cast("Count", self._each(self._sums(n, 1)))

    def mean(self, n: int) -> Share:
        """The mean number of copies in a tree of size n, as a Fraction; a ValueError if none is.

        It takes about as long as a count.

        >>> Occurrences("123,11").mean(4)
        Fraction(3, 7)
        """
        [trees] = self._sums(n, 0)
        return cast(
            "Share", self._each([self._share(total, trees, n) for total in self._sums(n, 1)])
        )

    def variance(self, n: int) -> Share:
        """The variance of the number of copies for size n, as `mean` gives the mean.

        It takes a few times as long.

        >>> Occurrences("123,11").variance(4)
        Fraction(19, 49)
        """
        [trees], sums = self._sums(n, 0), zip(self._sums(n, 1), self._sums(n, 2), strict=True)
        return cast(
            "Share", self._each([self._share(b * trees - a * a, trees**2, n) for a, b in sums])
        )

    def _algebraic(self, what: str) -> Definition:
        if self.of == "embeddings":
            raise ValueError(
                f"embeddings have no {what}, as their series is not algebraic in general; "
                "their totals, means, variances and distributions are exact"
            )
        if self._model == YULE:
            raise ValueError(f"the Yule model has no {what}, as its series is not algebraic")
        return self._problem

    def equation(self, by: By = "size", *, seconds: float | None = None) -> Equation:
        """As `TreeClass.equation` for `by` and `seconds`, with y, or y1, y2, ..., marking matches.

        For embeddings and for the Yule model it is a ValueError. The time grows quickly with the
        number of y's.

        >>> Occurrences("1,").equation(by="nodes").polynomial
        f**2*x*y - f + x
        """
        return Equation._find(self._algebraic("equation"), by, seconds)

    def system(
        self, kind: SystemKind = "automaton", by: By = "size", *, seconds: float | None = None
    ) -> System:
        """As `TreeClass.system` for `kind`, `by` and `seconds`, with the y's.

        For embeddings and for the Yule model it is a ValueError.

        >>> Occurrences("1,").system().unknowns[0]
        f
        """
        from treeavoid._series.symbolic import system

        return system(self._algebraic("polynomial system"), kind, by, seconds)

    def _identity(self) -> tuple[Any, ...]:
        return self._problem, self.of, self.model

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Occurrences):
            return NotImplemented
        return self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        more = ", of='embeddings'" * (self.of != "matches") + ", model='yule'" * (
            self._model == YULE
        )
        return f"{self._problem.text(as_code=True)[:-1]}{more})"

    def _repr_html_(self) -> str:
        return display.show(self, "notebook")

    def __reduce__(self) -> tuple[Any, ...]:
        shapes = list(self._marked.patterns)
        return pickling.reduce(
            "occurrences",
            shapes,
            self._marked.family.stored_space,
            self.within,
            self.of,
            self.model,
        )
