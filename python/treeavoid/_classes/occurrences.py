"""Trees by their numbers of copies of patterns (Rowland, Sections 4.2 and 4.3)."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial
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
    """The statistics of how often some patterns occur in the trees of each size.

    It gives exact distributions, totals, means and variances, and the generating function. With
    several patterns the distribution is the joint one, and each number of copies, total, mean or
    variance is a tuple with an entry for each pattern.

    Args:
        *patterns: From 1 to 64 patterns, as objects, as text in which `;` joins several, or in
            collections.
        arity: The number of subtrees of each vertex. It is needed only where neither the text of
            the patterns nor `within` shows it. The default is 2, but word notation needs it.
        within: The class whose members are counted, which may be one of terms or of paths. By
            default all trees are counted.
        of: What counts as a copy of a pattern p in a tree t. For "matches" the number of copies is
            `len(t.matches(p))`, and for "embeddings" it is `len(list(t.embeddings(p)))`.
        model: "uniform" to count each tree once, or "yule" to count a binary tree once for each
            permutation whose search tree it is. Then all trees of size n count n! together.
        signature: The symbols, for patterns of terms. Give this or `arity`, not both.

    Raises:
        NotationError: If the text of a pattern cannot be read.
        ValueError: If there is no pattern or more than 64, if embeddings are asked of paths, or if
            the Yule model is asked of anything but binary trees.
        TypeError: If `within` is not a class.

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
        # The trees and the marks together, from which the series of the matches comes.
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
        """The patterns whose copies are counted."""
        return self._marked.objects

    @property
    def arity(self) -> int:
        """The number of subtrees of each vertex, or for terms the highest fixed arity."""
        return self.within.arity

    @property
    def signature(self) -> Signature | None:
        """The signature of the terms, or None for trees and paths."""
        return self._marked.family.signature

    @property
    def within(self) -> TreeClass:
        """The class in whose members the copies are counted."""
        return TreeClass._of(self._trees)

    @property
    def of(self) -> Copies:
        """What counts as a copy: "matches" or "embeddings"."""
        return self._kind

    @property
    def model(self) -> Model:
        """How the trees are weighted: "uniform" or "yule"."""
        return cast("Model", self._model.name)

    def _each(self, values: Sequence[Any]) -> Any:
        """Presents a value for each pattern: alone for one pattern, and otherwise as a tuple."""
        return values[0] if len(values) == 1 else tuple(values)

    def distribution(self, n: int, *, seconds: float | None = None) -> dict[Count, int]:
        """Counts the trees of one size by their number of copies.

        For embeddings, the work grows with a high power of n.

        Args:
            n: The size of the trees.
            seconds: The time after which a count of embeddings gives up. The default is
                `limits.seconds`. A count of matches ignores it.

        Returns:
            A dictionary from each number of copies to the number of trees that have so many. Its
            keys rise, and a number of copies that no tree has is left out.

        Raises:
            ValueError: If n is negative.
            LimitError: If the time or the memory runs out.

        >>> Occurrences("123,11").distribution(4)
        {0: 9, 1: 4, 2: 1}
        """
        return self.distributions(n, start=n, seconds=seconds)[0]

    def distributions(
        self, n: int, *, start: int = 0, seconds: float | None = None
    ) -> list[dict[Count, int]]:
        """Counts the trees of each size in a range by their number of copies.

        It is little more work than `distribution(n)` alone.

        Args:
            n: The last size, which is included.
            start: The first size.
            seconds: The time after which a count of embeddings gives up. The default is
                `limits.seconds`. A count of matches ignores it.

        Returns:
            For each size, a dictionary from each number of copies to the number of trees that have
            so many.

        Raises:
            ValueError: If n or `start` is negative.
            LimitError: If the time or the memory runs out.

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
        """Computes the probability that a random tree has at least so many copies of the pattern.

        It computes the whole `distribution(n)`, and takes as long.

        Args:
            n: The size of the tree.
            copies: The number of copies at which the tail starts. It belongs to the tail.
            lower: Whether to give the probability of at most so many copies instead.
            seconds: The time after which a count of embeddings gives up. The default is
                `limits.seconds`. A count of matches ignores it.

        Returns:
            The exact probability under the `model`.

        Raises:
            ValueError: If there are several patterns, no tree has size n, or a number is negative.
            LimitError: If the time or the memory runs out.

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

    def _power_sums(self, n: int, *powers: int) -> list[list[int]]:
        """For each power, and then for each pattern, the sum of `copies**power` over the trees.

        The sum for the power 0 is the number of trees, and so comes only once.
        """
        n, patterns, model = checks.tree_size(n), self._marked.patterns, self._model
        counting = cache(partial(counting_of, size=n))

        def sums(power: int) -> list[int]:
            if power == 0:
                return [sum_of_matches(counting(self._trees), 0, 0, n, model)]
            if self.of == "embeddings":
                trees, space = counting(self._trees), self._family.core
                return [sum_of_embeddings(trees, space, p, power, n, model) for p in patterns]
            marked = counting(self._problem)
            return [sum_of_matches(marked, i, power, n, model) for i in range(len(patterns))]

        with progress.task("the moments", None):
            return [sums(power) for power in powers]

    def total(self, n: int) -> Count:
        """Counts the copies in all the trees of one size together.

        It takes about as long as counting the trees. For large n it comes from a recurrence.

        Args:
            n: The size of the trees.

        Returns:
            The total, or for several patterns a tuple of their totals.

        Raises:
            ValueError: If n is negative.
            LimitError: If the size or the work passes one of the `limits`.

        >>> [Occurrences("12,0", of="embeddings").total(n) for n in range(1, 6)]
        [0, 1, 7, 37, 176]
        """
        [totals] = self._power_sums(n, 1)
        return cast("Count", self._each(totals))

    def mean(self, n: int) -> Share:
        """Computes the mean number of copies in a random tree of one size.

        It takes about as long as counting the trees.

        Args:
            n: The size of the tree.

        Returns:
            The exact mean as a `Fraction`, or for several patterns a tuple of their means.

        Raises:
            ValueError: If no tree has size n.
            LimitError: If the size or the work passes one of the `limits`.

        >>> Occurrences("123,11").mean(4)
        Fraction(3, 7)
        """
        [trees], totals = self._power_sums(n, 0, 1)
        means = [self._share(total, trees, n) for total in totals]
        return cast("Share", self._each(means))

    def variance(self, n: int) -> Share:
        """Computes the variance of the number of copies in a random tree of one size.

        It takes a few times as long as `mean`.

        Args:
            n: The size of the tree.

        Returns:
            The exact variance as a `Fraction`, or for several patterns a tuple of their variances.

        Raises:
            ValueError: If no tree has size n.
            LimitError: If the size or the work passes one of the `limits`.

        >>> Occurrences("123,11").variance(4)
        Fraction(19, 49)
        """
        [trees], totals, sums_of_squares = self._power_sums(n, 0, 1, 2)
        variances = [
            self._share(squares * trees - total**2, trees**2, n)
            for total, squares in zip(totals, sums_of_squares, strict=True)
        ]
        return cast("Share", self._each(variances))

    def _algebraic(self, what: str) -> Definition:
        """Returns the problem if its series is algebraic, and otherwise refuses to give `what`."""
        if self.of == "embeddings":
            raise ValueError(
                f"embeddings have no {what}, as their series is not algebraic in general; "
                "their totals, means, variances and distributions are exact"
            )
        if self._model == YULE:
            raise ValueError(f"the Yule model has no {what}, as its series is not algebraic")
        return self._problem

    def equation(self, by: By = "size", *, seconds: float | None = None) -> Equation:
        """Finds the algebraic equation of the generating function by size and matches.

        The exponent of y counts the matches. Several patterns have the variables y1, y2, and so
        on, and the time grows quickly with their number.

        Args:
            by: What the exponent of x counts: "size" (also called "vertices"), "leaves", or
                "nodes" for vertices and leaves together. Terms and paths have only "size".
            seconds: The time after which it gives up. The default is `limits.seconds`.

        Returns:
            The proved minimal polynomial of the generating function f, as an `Equation`.

        Raises:
            ValueError: For embeddings or the Yule model, whose series are not algebraic in
                general, or if there is no such measure.
            LimitError: If the time or the memory runs out.

        >>> Occurrences("1,").equation(by="nodes").polynomial
        f**2*x*y - f + x
        """
        return Equation._find(self._algebraic("equation"), by, seconds)

    def system(
        self, kind: SystemKind = "automaton", by: By = "size", *, seconds: float | None = None
    ) -> System:
        """Builds a system of polynomial equations for the generating function by size and matches.

        The exponent of y counts the matches. Several patterns have the variables y1, y2, and so on.

        Args:
            kind: "automaton" for a system with an unknown for each state. For all the trees of an
                arity there is also "intersection", the system of Rowland's Sections 4.2 and 4.3.
            by: What the exponent of x counts: "size" (also called "vertices"), "leaves", or
                "nodes" for vertices and leaves together. Terms and paths have only "size".
            seconds: The time after which it gives up. The default is `limits.seconds`.

        Returns:
            A list of sympy equations, in which the unknown f counts the trees. Its attribute
            `labels` says what each unknown counts.

        Raises:
            ValueError: For embeddings or the Yule model, whose series are not algebraic in
                general, or if there is no such kind or measure.
            LimitError: If the time or the memory runs out.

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
        call = self._problem.text(as_code=True).removesuffix(")")
        if self.of == "embeddings":
            call += ", of='embeddings'"
        if self._model == YULE:
            call += ", model='yule'"
        return f"{call})"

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
