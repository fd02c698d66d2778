"""What every class of trees can do."""

from __future__ import annotations

import importlib.util
import itertools
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache, cached_property, partial
from typing import IO, TYPE_CHECKING, Any, ClassVar, Generic, Literal, cast, overload

from treeavoid import _core
from treeavoid._counting import pieces
from treeavoid._counting.counts import is_empty, model_named
from treeavoid._counting.masks import mask
from treeavoid._counting.ranks import ranker
from treeavoid._counting.samples import (
    NOT_GIVEN,
    NotGiven,
    random_shapes,
    randomness,
    sampled_form,
    warn_if_repeated,
)
from treeavoid._model import newick
from treeavoid._model.definitions import (
    Avoiding,
    Definition,
    HeightAtMost,
    Matching,
    Tabled,
    combined,
)
from treeavoid._model.families import Family, PathFamily, TreeFamily, family_or_binary
from treeavoid._model.pattern import AnyPattern, AnyPatterns
from treeavoid._model.shape import Shape
from treeavoid._model.signature import Signature, SignatureLike
from treeavoid._series.counts import counts
from treeavoid._support import checks, display, pickling, progress
from treeavoid._support.choices import By, Direction, Member, Model, Notation, Order, SystemKind
from treeavoid._support.guesses import with_hints
from treeavoid._tree import BatchIterator, Resumable, SlideIterator, Term, Tree

if TYPE_CHECKING:
    import numpy as np
    from hypothesis.strategies import SearchStrategy
    from numpy.typing import ArrayLike, DTypeLike, NDArray
    from typing_extensions import Self

    from treeavoid._counting.samples import RandomSource
    from treeavoid._series.equation import Equation
    from treeavoid._series.symbolic import System

_SIZES_IN_A_KEY = 12
_MOST_THREADS = 32  # memory sets the pace long before that


@with_hints
class TreeClass(Generic[Member]):
    """A regular set of trees of one arity: one that a finite bottom-up automaton accepts.

    It comes from `Av`, `Containing`, `Height`, `Grammar`, `Paths` or `TreeClass.from_fold`. The
    operators `&`, `|`, `-`, `^` and `~` give classes again, and `==` and `<=` are decided exactly.
    The automaton is built when it is first needed; one that passes `limits.memory` raises
    LimitError.

    With a signature the members are terms, and each method takes and gives a Term for a Tree. In
    annotations the two are `TreeClass[Tree]` and `TreeClass[Term]`, and paths are `TreeClass[str]`.

    >>> tall = Av("123,11") - Height(3)
    >>> tall.counts(6), tall.smallest(), tall <= ~Height(2)
    ([0, 0, 0, 0, 5, 18, 50], Tree('1423'), True)
    """

    __module__ = "treeavoid"

    _definition: Definition
    _kinds: ClassVar[dict[type[Definition], type[TreeClass]]] = {}

    def __init__(self) -> None:
        raise TypeError("a TreeClass comes from Av, Containing, Height or TreeClass.from_fold")

    def __init_subclass__(cls, defined_by: type[Definition] | None = None, **more: Any) -> None:
        super().__init_subclass__(**more)
        if defined_by is not None:
            cls._kinds[defined_by] = cls

    @classmethod
    def _of(cls, definition: Definition) -> Self:
        """An instance of the subclass that has a name for such a definition, if one has."""
        kind = cls._kinds.get(type(definition), TreeClass)
        trees = object.__new__(cls if kind is not TreeClass and issubclass(cls, kind) else kind)
        trees._definition = definition
        return cast("Self", trees)

    @overload
    @staticmethod
    def from_fold(
        empty: Hashable,
        vertex: Callable[..., Hashable],
        accept: Callable[[Any], object],
        arity: int | None = None,
        *,
        signature: None = None,
    ) -> TreeClass[Tree]: ...
    @overload
    @staticmethod
    def from_fold(
        empty: None = None,
        vertex: Callable[..., Hashable] | None = None,
        accept: Callable[[Any], object] | None = None,
        *,
        signature: SignatureLike,
    ) -> TreeClass[Term]: ...
    @overload
    @staticmethod
    def from_fold(
        empty: Hashable = None,
        vertex: Callable[..., Hashable] | None = None,
        accept: Callable[[Any], object] | None = None,
        arity: int | None = None,
        *,
        signature: SignatureLike | None = None,
    ) -> TreeClass[Any]: ...
    @staticmethod
    def from_fold(
        empty: Hashable = None,
        vertex: Callable[..., Hashable] | None = None,
        accept: Callable[[Any], object] | None = None,
        arity: int | None = None,
        *,
        signature: SignatureLike | None = None,
    ) -> TreeClass:
        """The trees whose state is accepted, for states that are computed from the leaves up.

        `empty` is the state of the empty tree, `vertex(*states of the subtrees)` gives that of any
        other, and `accept(state)` says whether its trees are members. States must be hashable.
        For s states, `vertex` is called about s^arity times, now; the functions are not kept. Too
        many states raise LimitError. The `arity` is 2 by default. With a `signature` there is no
        `empty`, and `vertex(name, *states of the arguments)` is called for constants too.

        >>> odd = TreeClass.from_fold(0, lambda left, right: (left + right + 1) % 2, bool)
        >>> odd.counts(5)
        [0, 1, 0, 5, 0, 42]
        """
        if not callable(vertex):
            raise TypeError(f"vertex must be a function, not {vertex!r}")
        if not callable(accept):
            raise TypeError(f"accept must be a function, not {accept!r}")
        family = family_or_binary(arity, signature)
        with progress.task("the fold", None):
            automaton = _core.fold_automaton(family.core, family.fold(empty, vertex), accept)
        return TreeClass._of(Tabled(automaton, family))

    @property
    def _family(self) -> Family[Member]:
        return self._definition.family

    @property
    def arity(self) -> int:
        """The number of subtrees of a vertex; for terms, the highest fixed arity of a symbol."""
        return self._family.arity

    @property
    def signature(self) -> Signature | None:
        """That of its terms, or None for a class of trees."""
        return self._family.signature

    # Members

    def __contains__(self, tree: Any) -> bool:
        return self._holds(tree)

    @cached_property
    def _tester(self) -> _core.Tester:
        return _core.Tester(self._definition.core)

    @cached_property
    def _holds(self) -> Callable[[Any], bool]:
        return self._family.test(self._tester)

    def _member_of(self, shape: Shape) -> Member:
        return next(self._family.members([shape]))

    def _checked_shape(self, tree: Any) -> Shape:
        return self._family.shape(self.member(tree))

    def mask(self, rows: ArrayLike) -> NDArray[np.bool_]:
        """For `rows` of preorders, as from `batches`, whether each is a member. O(n) a row.

        A row that is no preorder of a tree of this arity is a ValueError.

        >>> Av("123,11").mask([[1, 2, 3], [2, 1, 3]]).tolist()
        [False, True]
        """
        return mask(self._tester, self._family, rows)

    def member(self, tree: Any) -> Member:
        """`tree` as a Tree. If it is not in the class, a ValueError says so, with any reason. O(n).

        >>> Av("123,11").member("123")
        Traceback (most recent call last):
        ValueError: the tree is not in Av(123,11): it contains 123,11 at 1
        """
        found = self._family.member(tree)
        if found not in self:
            noun = "path" if isinstance(found, str) else "tree"
            raise ValueError(f"the {noun} is not in {self}{self._why_not(found)}")
        return found

    def _why_not(self, tree: Any) -> str:
        return ""

    def matches(self, member: Any, pattern: AnyPattern) -> list[int]:
        """The places in a `member` where a `pattern` sits, from 1, as `Tree.matches` gives them.

        Both are read in the family of the class. In a path they are the steps at which a match
        starts. A tree that is no member is a ValueError. It takes O(nk) for a pattern of k
        vertices.

        >>> Height(4).matches("1234", "12,1")
        [1, 2, 3]
        """
        return self._family.matches(self._checked_shape(member), self._family.pattern(pattern))

    def smallest(self) -> Member | None:
        """The least member by size and then by preorder, or None if the class is empty.

        It builds the automaton up to that size, or for an empty class all of it. That, or a tree
        past `limits.tree_size`, may raise LimitError.

        >>> (Av("123,11") - Av("132,11")).smallest()
        Tree('132')
        """
        with progress.task("the smallest tree", None):
            shape = self._definition.core.smallest()
        return None if shape is None else self._member_of(shape)

    # Counts and series

    def count(self, n: int) -> int:
        """The number of trees of size n.

        It takes O(n²) products of integers, or for large n O(n), from a proved recurrence. A
        negative n is a ValueError, and work past `limits` a LimitError.

        >>> Av("123,11").count(30)
        1697385471211
        """
        return self.counts(n, start=n)[0]

    def counts(self, n: int, *, start: int = 0) -> list[int]:
        """The numbers of trees of the sizes `start` to n, with the time and errors of `count(n)`.

        >>> Av("123,11").counts(6, start=2)
        [2, 4, 9, 21, 51]
        """
        n, start = checks.tree_size(n), checks.whole(start, "start")
        return counts(self._definition, start, n) if start <= n else []

    def equation(self, by: By = "size", *, seconds: float | None = None) -> Equation:
        """The proved minimal polynomial of the generating function.

        x marks what `by` says: "size", "leaves" or "nodes". After `seconds`, by default
        `limits.seconds`, it raises LimitError. The time grows quickly with the automaton: it is
        milliseconds for a pattern of 8 leaves, and may be minutes from 11 on. Another measure is a
        ValueError.

        >>> Av("123,11").equation().polynomial
        f**2*x**2 + f*x - f + 1
        """
        from treeavoid._series.equation import Equation

        return Equation._find(self._definition, by, seconds)

    def system(
        self, kind: SystemKind = "automaton", by: By = "size", *, seconds: float | None = None
    ) -> System:
        """The polynomial system of the `kind` "automaton", or for an Av Rowland's "intersection".

        It is a list of sympy equations; `.labels` says what each unknown counts. `by` and `seconds`
        are as for `equation`. The first kind has about s² terms for s states. Another kind, or one
        that the class lacks, is a ValueError.

        >>> list(Av("12,1").system("intersection"))
        [Eq(f, f**2*x - f*u1*x + 1), Eq(u1, f**2*x - f*u1*x)]
        """
        from treeavoid._series.symbolic import system

        return system(self._definition, kind, by, seconds)

    # Listings

    @property
    def slides_suffice(self) -> bool:
        """Whether the class has the closure property under which Algorithm H lists it.

        >>> Pattern("21543,0220").is_friendly, Av("21543,0220").slides_suffice
        (True, False)
        """
        return self.slide_fault is None

    @property
    def slide_fault(self) -> str | None:
        """Why slides do not suffice, or None if they do."""
        return self._definition.core.slide_fault()

    @property
    def default_order(self) -> Literal["slides", "lex"]:
        """The order that "auto" stands for, which is that of Gregor, Mütze and Namrata.

        It is by slides for an Av whose patterns are all friendly, if slides suffice.
        """
        return "slides" if self._definition.core.by_slides("auto") else "lex"

    def of_size(
        self,
        n: int,
        order: Order = "auto",
        *,
        start: int = 0,
        stop: int | None = None,
        shard: tuple[int, int] | None = None,
    ) -> Iterator[Member]:
        """The trees of size n, lazily, in the `order` "slides", "lex" (by preorder) or "auto".

        `start` and `stop` are positions from 0, as in a slice. `shard=(i, k)` is the i-th of k
        nearly equal pieces of that range, for i from 1. Each tree takes O(n). Slides are a
        ValueError where they do not suffice.

        >>> [str(t) for t in Av("132,10").of_size(3)]
        ['123', '312', '321', '213']
        """
        return self._family.listed(self._listing(n, order, start, stop, shard))

    def slides(
        self, n: int, *, start: int = 0, stop: int | None = None
    ) -> Iterator[tuple[int, Direction, int]]:
        """The vertex, direction and steps of each slide in `of_size(n, "slides", start, stop)`.

        A slide is some rotations of one vertex; see `Tree.slide`. It is a ValueError if slides do
        not suffice. Each rotation takes constant amortised time.

        >>> list(Av("132,10").slides(3))
        [(3, 'up', 2), (2, 'up', 1), (3, 'down', 1)]
        """
        return SlideIterator(self._listing(n, "slides", start, stop, None))

    def algorithm_s(self, start: Tree | str) -> list[Tree]:
        """The trees that Algorithm S of Gregor, Mütze and Namrata visits from the member `start`.

        It takes the least slide of the largest vertex that leads to a new member, and stops if
        there is none, or one in each direction. So it may miss members. Each step tests up to n²
        trees. A `start` that is no binary member is a ValueError, and too many trees a LimitError.

        >>> [str(t) for t in Av("132,10").algorithm_s("123")]
        ['123', '312', '321', '213']
        """
        if not isinstance(self._family, TreeFamily):
            raise ValueError(f"slides do not list {self._family.noun}s: {self.slide_fault}")
        with progress.task("Algorithm S", None):
            rows = _core.algorithm_s(self._definition.core, self._checked_shape(start))
        return list(map(Tree, rows))

    def batches(
        self,
        n: int,
        rows: int = 65536,
        order: Order = "auto",
        *,
        dtype: DTypeLike | None = None,
        start: int = 0,
        stop: int | None = None,
        shard: tuple[int, int] | None = None,
        threads: int = 1,
    ) -> Iterator[NDArray[np.integer[Any]]]:
        """`of_size` as new arrays of so many `rows`, one preorder a row; only the last has fewer.

        By default the `dtype` is the smallest unsigned one that holds the labels. More `threads`
        give the same rows in the same order, and work ahead of the loop that takes them. A term's
        row has the numbers of its symbols, and is filled up with `len(signature)`. The size n,
        `order`, `start`, `stop` and `shard` are as for `of_size`. A row takes O(n). A type that is
        too narrow is a ValueError, and a batch past `limits.memory` a LimitError.

        >>> [batch.tolist() for batch in Av("132,10").batches(3, rows=3)]
        [[[1, 2, 3], [3, 1, 2], [3, 2, 1]], [[2, 1, 3]]]
        """
        import numpy as np

        from treeavoid._counting.shares import shared_batches

        rows = checks.whole(rows, "rows", 1)
        copies = partial(self._listings, threads, n, order, start, stop, shard)
        listings = copies()
        keys = listings[0].keys
        most = self._family.largest_entry(keys)
        kind = np.dtype(np.min_scalar_type(most) if dtype is None else dtype)
        if kind.kind not in "iu" or not kind.isnative or np.iinfo(kind.name).max < most:
            raise ValueError(f"dtype must be a native integer type that holds {most}, not {kind}")
        checks.require_memory(rows * max(keys, 1) * kind.itemsize, "a batch of so many rows")
        if len(listings) > 1:
            return shared_batches(listings, copies, rows, kind)
        return BatchIterator(listings[0], lambda: np.empty((rows, keys), kind))

    def write(
        self,
        file: IO[bytes] | None,
        n: int,
        order: Order = "auto",
        *,
        notation: Notation | None = None,
        start: int = 0,
        stop: int | None = None,
        shard: tuple[int, int] | None = None,
        limit: int | None = None,
        threads: int = 1,
        names: newick.Names = None,
    ) -> int:
        r"""Writes `of_size` to a binary `file`, one tree a line, and returns the number of trees.

        The `notation` is as for `Tree.format`, but a preorder always has blanks between its labels.
        In Newick the leaves may have `names`, as for `Tree.format`. It ends after `limit` trees.
        With None for the file it only walks. More `threads` write the
        same lines in the same order. The size n, `order`, `start`, `stop` and `shard` are as for
        `of_size`. So are the time and the errors. A raw or non-blocking file gets every line too:
        the call waits until there is room, or raises OSError.

        >>> import io
        >>> Av("132,10").write(file := io.BytesIO(), 3, limit=2), file.getvalue()
        (2, b'1 2 3\n3 1 2\n')
        """
        from treeavoid._counting.lines import write_lines

        style = self._family.line_style(notation)
        listings = self._listings(threads, n, order, start, stop, shard)
        labels = newick.labels_for(names, listings[0].keys + 1, style)
        if limit is not None:
            most = min(checks.whole(limit, "limit"), sys.maxsize)
            for listing in listings:
                listing.end_after(most)

        def expected() -> float | None:
            if n > 200 or not self._can_jump(n, "lex"):
                return None  # counting might take longer than it is worth
            count = self.count(n)
            first, end = pieces.piece(start, stop, shard, lambda: count)
            return min(count - first, count if end is None else end - first, limit or count)

        return write_lines(listings, file, style, expected, labels)

    def _listing(
        self, n: int, order: str, start: int, stop: int | None, shard: tuple[int, int] | None
    ) -> _core.Listing:
        n = self._family.checked_size(n)
        count = cache(partial(self.count, n))
        part = pieces.piece(start, stop, shard, count)
        with progress.task("the start of the listing", None):
            return pieces.listing(self._definition, n, order, part, count)

    def _listings(
        self, threads: int, n: int, order: str, start: int, stop: int | None, shard: Any
    ) -> list[_core.Listing]:
        """A copy for each thread. A listing that tests every tree cannot jump, and gets one."""
        threads = min(checks.whole(threads, "threads", 1), _MOST_THREADS)
        first = self._listing(n, order, start, stop, shard)
        if threads == 1 or not self._can_jump(n, order):
            return [first]
        return [first, *(self._listing(n, order, start, stop, shard) for _ in range(threads - 1))]

    def _can_jump(self, n: int, order: str) -> bool:
        core = self._definition.core
        return core.lists_by_tables(n, core.by_slides(order))

    # Ranks and samples

    def rank(self, tree: Any) -> int:
        """The place of a `tree`, from 0, among the members of its size in lexicographic order.

        It takes O(n log n) products of integers. A tree that is no member is a ValueError.

        >>> Av("123,11").rank("2143"), Av("123,11").unrank(4, 2)
        (2, Tree('2143'))
        """
        size = self._family.size(shape := self._checked_shape(tree))
        return ranker(self._definition.automaton(size), size).rank(shape)

    def unrank(self, n: int, index: int) -> Member:
        """The tree of size n whose rank is `index`. Both take O(n log n) products of integers.

        An index that no tree has is an IndexError.

        >>> Av("123,11").unrank(4, 2)
        Tree('2143')
        """
        n, index = self._family.checked_size(n), checks.whole(index, "the index")
        return self._member_of(ranker(self._definition.automaton(n), n).unrank(n, index))

    def sample(
        self,
        n: int,
        k: int = 1,
        seed: int | NotGiven | None = NOT_GIVEN,
        *,
        model: Model = "uniform",
        rng: RandomSource | NotGiven = NOT_GIVEN,
    ) -> list[Member]:
        """Draws k independent, exactly uniform trees of size n.

        Give one of `rng` and `seed`. With neither, the seed is 0, and a call that repeats an
        earlier one gives the same trees and a warning. For large n it takes
        O(n log² n + k n log n).

        Args:
            n: The size. If no member has it, that is a ValueError.
            k: The number of trees. A larger k only adds to them.
            seed: An integer gives the same trees on every platform and in every release. None is
                the same as `rng=None`.
            model: "uniform", or "yule", under which a binary tree is as likely as there are
                permutations whose search tree it is. That takes O(n) for all trees, and O(n²) once
                for any other class.
            rng: A numpy Generator or a random.Random, which is advanced; an integer; or None for
                bits from the operating system. It takes the fastest sampler, whose trees may change
                between releases.

        >>> trees = Av("123,11").sample(50, 3, rng=1)
        >>> [t.size for t in trees], trees[:2] == Av("123,11").sample(50, 2, rng=1)
        ([50, 50, 50], True)
        """
        n, k = self._family.checked_size(n), checks.whole(k, "k")
        checks.require_memory(k * (4 * n * max(self.arity - 1, 1) + 150), "the list of trees")
        trees = []
        with progress.task("sampling", k) as advance:
            for tree in itertools.islice(self.samples(n, seed, model=model, rng=rng), k):
                trees.append(tree)
                advance(1)
        return trees

    def samples(
        self,
        n: int,
        seed: int | NotGiven | None = NOT_GIVEN,
        *,
        model: Model = "uniform",
        rng: RandomSource | NotGiven = NOT_GIVEN,
    ) -> Iterator[Member]:
        """The trees of `sample` for the size n, `seed`, `model` and `rng`, lazily and without end.

        The time and errors are those of `sample`. A generator is advanced once, by this call.

        >>> next(Av("123,11").samples(50, rng=1)).size
        50
        """
        n, kind = self._family.checked_size(n), model_named(model, self._family)
        source = randomness(seed, rng)
        with progress.task("the tables for sampling", None):
            shapes = random_shapes(sampled_form(self._definition, n, source), n, source, kind)
        if seed is NOT_GIVEN and rng is NOT_GIVEN:
            warn_if_repeated((self._definition, n, model))
        members = self._family.members(shapes)
        return Resumable(lambda taken: members, retry=True)

    def strategy(self, max_size: int, min_size: int = 0) -> SearchStrategy[Member]:
        """A Hypothesis strategy for the members in a range of sizes.

        Its examples are spread over the sizes. Most are uniform within each; the others favour rare
        symbols. A failing one shrinks to a small member of the class. Making it takes O(n²) for
        sizes n up to 2,000, and then an example takes O(n log n).

        Args:
            max_size: The largest size. Only the first 1,000 nodes of an example shrink well.
            min_size: The least size.

        Raises:
            ValueError: If the class has no member of those sizes.
            ImportError: If Hypothesis is missing. It comes with `treeavoid[hypothesis]`.

        >>> from hypothesis import find
        >>> find(Av("123,11").strategy(30), lambda tree: tree.contains("321,11"))
        Tree('321')
        """
        max_size, min_size = self._family.checked_size(max_size), checks.whole(min_size, "min_size")
        if importlib.util.find_spec("hypothesis") is None:
            raise ImportError("strategy() needs Hypothesis: pip install 'treeavoid[hypothesis]'")
        from treeavoid._counting.strategies import Members

        with progress.task("the tables for the strategy", None):
            automaton = self._definition.canonical_automaton(max_size)
            sizes = [size for size in automaton.member_sizes(max_size) if size >= min_size]
            if not sizes:
                noun = self._family.noun
                raise ValueError(f"the class has no {noun} of a size from {min_size} to {max_size}")
            name = f"({self}).strategy({max_size}, min_size={min_size})"
            return Members(automaton, sizes, self._member_of, name)

    # Classes from classes

    def avoiding(self, *patterns: AnyPatterns) -> TreeClass[Member]:
        """The members that avoid the `patterns`, which are read in the family of this class.

        That is its arity, signature or steps. It is `self & Av(...)`, with the time and errors of
        `Av`.

        >>> Height(3).avoiding("123,11").counts(5)
        [1, 1, 2, 4, 4, 3]
        """
        return self._narrowed(Avoiding(self._read(patterns), self._family))

    def containing(self, *patterns: AnyPatterns, copies: int | None = None) -> TreeClass[Member]:
        """The members in which one of the `patterns` occurs, or that have so many `copies` in all.

        It is `self & Containing(...)` in the family of this class, with its time and errors.

        >>> Av("123,11").containing("21,1", copies=1).counts(5)
        [0, 0, 1, 3, 2, 0]
        """
        copies = None if copies is None else checks.whole(copies, "copies")
        return self._narrowed(Matching(self._read(patterns), self._family, copies))

    def up_to_height(self, height: int) -> TreeClass[Member]:
        """The members of at most this `height`.

        It is `self & Height(...)` in the family of this class, with its time and errors.

        >>> Av("123,11").up_to_height(3).counts(5)
        [1, 1, 2, 4, 4, 3]
        """
        return self._narrowed(HeightAtMost(checks.whole(height, "the height"), self._family))

    def _narrowed(self, condition: Definition) -> TreeClass[Member]:
        self._family.require_same(condition.family)
        has_everything = isinstance(self._definition, Avoiding) and not self._definition.patterns
        return TreeClass._of(condition) if has_everything else self._with("and", condition)

    def _read(self, patterns: Iterable[AnyPatterns]) -> Iterable[Shape]:
        return dict.fromkeys(self._family.patterns(patterns))

    def mirror(self) -> Self:
        """The class of the mirror images. It builds no automaton, but for a fold.

        A path is read backwards, with the steps up and down exchanged. Where the steps or a pattern
        do not allow that, it is a ValueError.

        >>> Av("123,11").mirror()
        Av('321,11')
        """
        return self._of(self._definition.mirror())

    def _with(self, operation: str, other: Definition) -> TreeClass[Member]:
        return TreeClass._of(combined(operation, self._definition, other))

    def __invert__(self) -> TreeClass[Member]:
        return TreeClass._of(self._definition.complement())

    def __and__(self, other: TreeClass[Member]) -> TreeClass[Member]:
        return (
            self._with("and", other._definition) if isinstance(other, TreeClass) else NotImplemented
        )

    def __or__(self, other: TreeClass[Member]) -> TreeClass[Member]:
        return (
            self._with("or", other._definition) if isinstance(other, TreeClass) else NotImplemented
        )

    def __sub__(self, other: TreeClass[Member]) -> TreeClass[Member]:
        return self & ~other if isinstance(other, TreeClass) else NotImplemented

    def __xor__(self, other: TreeClass[Member]) -> TreeClass[Member]:
        return (
            self._with("xor", other._definition) if isinstance(other, TreeClass) else NotImplemented
        )

    def __le__(self, other: TreeClass[Member]) -> bool:
        if not isinstance(other, TreeClass):
            return NotImplemented
        with progress.task("the inclusion", None):
            return self._written_alike(other) or is_empty((self - other)._definition)

    def __lt__(self, other: TreeClass[Member]) -> bool:
        return (
            self <= other and not other <= self if isinstance(other, TreeClass) else NotImplemented
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TreeClass):
            return NotImplemented
        if self._family != other._family:
            return False
        if self._written_alike(other):
            return True
        if isinstance(
            self._family, PathFamily
        ):  # whose automaton may be far larger than its system
            return self._key == other._key and is_empty((self ^ other)._definition)
        return self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def _written_alike(self, other: TreeClass) -> bool:
        return self._definition == other._definition

    @cached_property
    def _key(self) -> Hashable:
        """Equal classes have equal keys. For trees and terms the converse holds too."""
        if isinstance(self._family, PathFamily):
            return tuple(self.counts(_SIZES_IN_A_KEY))
        return self._definition.automaton().key()

    def __str__(self) -> str:
        return self._definition.text()

    def __repr__(self) -> str:
        return self._definition.text(as_code=True)

    def _repr_html_(self) -> str:
        return display.show(self, "notebook")

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("class", self._definition)
