"""`TreeClass`: membership, counts, listings, ranks, samples and set operations for any class."""

from __future__ import annotations

import importlib.util
import io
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

_SIZES_IN_A_KEY = 12  # a class of paths is hashed by its counts up to this size
_MOST_THREADS = 32  # the speed of memory limits a listing long before that


@with_hints
class TreeClass(Generic[Member]):
    """A set of trees, terms or paths that can be counted, listed, ranked and sampled.

    A class is a regular set: one that a finite bottom-up automaton accepts. It comes from `Av`,
    `Containing`, `Height`, `Grammar`, `Paths` or `TreeClass.from_fold`, and `TreeClass()` itself
    cannot be called. `tree in a_class` tests membership. The operators `&`, `|`, `-`, `^` and `~`
    give classes again, and the comparisons `==`, `<=` and `<` are decided exactly.

    The automaton is built when it is first needed. So any method may raise LimitError, if the
    automaton would take more than `limits.memory`.

    The methods speak of trees. In a class with a signature they take and return a `Term` instead,
    and in a class of paths a string. In annotations the three are `TreeClass[Tree]`,
    `TreeClass[Term]` and `TreeClass[str]`.

    >>> tall = Av("123,11") - Height(3)
    >>> tall.counts(6), tall.smallest(), tall <= ~Height(2)
    ([0, 0, 0, 0, 5, 18, 50], Tree('1423'), True)
    """

    __module__ = "treeavoid"

    _definition: Definition
    # The public subclass for each type of definition that has one, such as Av for Avoiding.
    _kinds: ClassVar[dict[type[Definition], type[TreeClass]]] = {}

    def __init__(self) -> None:
        raise TypeError("a TreeClass comes from Av, Containing, Height or TreeClass.from_fold")

    def __init_subclass__(cls, defined_by: type[Definition] | None = None, **more: Any) -> None:
        super().__init_subclass__(**more)
        if defined_by is not None:
            cls._kinds[defined_by] = cls

    @classmethod
    def _of(cls, definition: Definition) -> Self:
        """Makes the class of a definition, as an `Av`, a `Height` and so on where one fits."""
        kind = cls._kinds.get(type(definition), TreeClass)
        if kind is not TreeClass and issubclass(cls, kind):
            kind = cls  # a further subclass, such as Paths or a user's own, keeps its type
        trees = object.__new__(kind)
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
        """Makes a class from functions that compute a state for each tree, from the leaves up.

        The states must be hashable, and there must be finitely many. For s states, `vertex` is
        called about `s**arity` times during this call. The functions are not kept afterwards.

        Args:
            empty: The state of the empty tree. Leave it out for terms, which are never empty.
            vertex: A function that takes the states of the root's subtrees, from the left, and
                returns the state of the whole tree. For terms it is called as
                `vertex(name, *states)`, for constants too.
            accept: A function that takes a state, and says whether its trees are members.
            arity: The number of subtrees of each vertex. The default is 2.
            signature: The symbols, for a class of terms. Give this or `arity`, not both.

        Returns:
            The class of the trees whose state is accepted.

        Raises:
            TypeError: If `vertex` or `accept` is not a function.
            ValueError: If the signature has a variadic symbol, or comes with `empty` or `arity`.
            LimitError: If the functions reach too many states.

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
        """The number of subtrees of each vertex, or for terms the highest fixed arity.

        A step of a path counts as a symbol whose arity is its rise plus one.
        """
        return self._family.arity

    @property
    def signature(self) -> Signature | None:
        """The signature of the class's terms, or None for a class of trees or paths."""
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
        """Tests many trees for membership at once.

        Each row takes O(n) for n labels.

        Args:
            rows: A two-dimensional array of integers with the preorder of one tree in each row, as
                `batches` yields them.

        Returns:
            A Boolean array that says for each row whether it is a member.

        Raises:
            ValueError: If the array has not two axes, or a row is not the preorder of a tree of
                the class's arity.
            TypeError: If the entries are not integers.

        >>> Av("123,11").mask([[1, 2, 3], [2, 1, 3]]).tolist()
        [False, True]
        """
        return mask(self._tester, self._family, rows)

    def member(self, tree: Any) -> Member:
        """Reads a tree and checks that it is a member of the class.

        It takes O(n) for n vertices.

        Args:
            tree: A `Tree`, or anything from which `Tree` makes one, such as text.

        Returns:
            The member as a `Tree`, or in other classes as a `Term` or the string of a path.

        Raises:
            ValueError: If the tree is not in the class. For `Av` and `Containing`, the message
                gives the reason.
            NotationError: If the text cannot be read.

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
        """The end of the message that refuses this tree, if the class can give a reason."""
        return ""

    def matches(self, member: Any, pattern: AnyPattern) -> list[int]:
        """Finds the places where a pattern occurs in a member of the class.

        Both arguments are read with the arity, the signature or the steps of the class. It takes
        O(nk) for a member of n vertices and a pattern of k.

        Args:
            member: The member to search, as an object or as text.
            pattern: The pattern to look for, as an object or as text.

        Returns:
            The places in rising order, counted from 1. In a tree they are the labels of the
            vertices where the pattern's root can sit. In a term they are the positions of symbols
            in preorder, and in a path the steps at which a match starts. A pattern without a
            vertex also matches the leaves of a tree, which are -1, -2, ... from the left.

        Raises:
            ValueError: If `member` is not in the class.
            NotationError: If the text of either argument cannot be read.

        >>> Height(4).matches("1234", "12,1")
        [1, 2, 3]
        """
        return self._family.matches(self._checked_shape(member), self._family.pattern(pattern))

    def smallest(self) -> Member | None:
        """Finds the smallest member of the class.

        It builds the automaton up to that member's size, or all of it if the class is empty.

        Returns:
            The least member by size and then by preorder, or None if the class is empty.

        Raises:
            LimitError: If the automaton passes `limits.memory`, or the member `limits.tree_size`.

        >>> (Av("123,11") - Av("132,11")).smallest()
        Tree('132')
        """
        with progress.task("the smallest tree", None):
            shape = self._definition.core.smallest()
        return None if shape is None else self._member_of(shape)

    # Counts and series

    def count(self, n: int) -> int:
        """Counts the members of one size.

        It takes O(n²) products of integers. For large n it looks for a proved recurrence, with
        which O(n) products suffice.

        Args:
            n: The size. That of a tree is its number of vertices, and that of a term or a path is
                the sum of its weights.

        Returns:
            The exact number of members of size n.

        Raises:
            ValueError: If n is negative.
            LimitError: If the size or the work passes one of the `limits`.

        >>> Av("123,11").count(30)
        1697385471211
        """
        return self.counts(n, start=n)[0]

    def counts(self, n: int, *, start: int = 0) -> list[int]:
        """Counts the members of each size in a range.

        It takes about as long as `count(n)` alone.

        Args:
            n: The last size, which is included.
            start: The first size.

        Returns:
            The exact numbers of members of the sizes `start`, `start + 1`, ..., n.

        Raises:
            ValueError: If n or `start` is negative.
            LimitError: If the size or the work passes one of the `limits`.

        >>> Av("123,11").counts(6, start=2)
        [2, 4, 9, 21, 51]
        """
        n, start = checks.tree_size(n), checks.whole(start, "start")
        return counts(self._definition, start, n) if start <= n else []

    def equation(self, by: By = "size", *, seconds: float | None = None) -> Equation:
        """Finds the algebraic equation of the class's generating function, and proves it.

        The time grows quickly with the size of the automaton. It is milliseconds for a pattern of
        8 leaves, and may be minutes from 11 leaves on.

        Args:
            by: What the exponent of x counts: "size" (also called "vertices"), "leaves", or
                "nodes" for vertices and leaves together. Terms and paths have only "size".
            seconds: The time after which it gives up. The default is `limits.seconds`.

        Returns:
            The minimal polynomial of the generating function f, as an `Equation`.

        Raises:
            ValueError: If `by` is not a measure of this class.
            LimitError: If the time or the memory runs out.

        >>> Av("123,11").equation().polynomial
        f**2*x**2 + f*x - f + 1
        """
        from treeavoid._series.equation import Equation

        return Equation._find(self._definition, by, seconds)

    def system(
        self, kind: SystemKind = "automaton", by: By = "size", *, seconds: float | None = None
    ) -> System:
        """Builds a system of polynomial equations for the class's generating function.

        Args:
            kind: "automaton" for a system with an unknown for each state, which has about s² terms
                for s states. For an `Av` of trees there is also "intersection", the system of
                Rowland's Section 4.1.
            by: What the exponent of x counts: "size" (also called "vertices"), "leaves", or
                "nodes" for vertices and leaves together. Terms and paths have only "size".
            seconds: The time after which it gives up. The default is `limits.seconds`.

        Returns:
            A list of sympy equations, in which the unknown f counts the members. Its attribute
            `labels` says what each unknown counts.

        Raises:
            ValueError: If the class has no system of this kind, or no such measure.
            LimitError: If the time or the memory runs out.

        >>> list(Av("12,1").system("intersection"))
        [Eq(f, f**2*x - f*u1*x + 1), Eq(u1, f**2*x - f*u1*x)]
        """
        from treeavoid._series.symbolic import system

        return system(self._definition, kind, by, seconds)

    # Listings

    @property
    def slides_suffice(self) -> bool:
        """Whether the class can be listed in the order "slides".

        In that order each tree differs from the one before by a slide, which is one or more
        rotations of the same vertex. It needs the closure property under which Algorithm H of
        Gregor, Mütze and Namrata reaches every member. `slide_fault` says why that fails.

        >>> Pattern("21543,0220").is_friendly, Av("21543,0220").slides_suffice
        (True, False)
        """
        return self.slide_fault is None

    @property
    def slide_fault(self) -> str | None:
        """The reason why the class cannot be listed by slides, or None if it can."""
        return self._definition.core.slide_fault()

    @property
    def default_order(self) -> Literal["slides", "lex"]:
        """The order in which the class is listed if the order "auto" is asked for.

        It is "slides", the order of Gregor, Mütze and Namrata, for an `Av` whose patterns are all
        friendly and for which slides suffice. For any other class it is "lex".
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
        """Lists the members of one size, lazily.

        Each member takes O(n).

        Args:
            n: The size of the members.
            order: "lex" for the lexicographic order of preorders, "slides" for the Gray code of
                Gregor, Mütze and Namrata, or "auto" for the class's `default_order`.
            start: The position of the first member to yield, counted from 0.
            stop: The position before which to stop, as in a slice. By default it goes to the end.
            shard: A pair `(i, k)`, to cut that range into k nearly equal pieces and list only the
                i-th, for i from 1 to k.

        Returns:
            An iterator of the members, which threads may share.

        Raises:
            ValueError: If a number is negative, there is no such order or shard, or the order is
                "slides" and slides do not suffice.

        >>> [str(t) for t in Av("132,10").of_size(3)]
        ['123', '312', '321', '213']
        """
        return self._family.listed(self._listing(n, order, start, stop, shard))

    def slides(
        self, n: int, *, start: int = 0, stop: int | None = None
    ) -> Iterator[tuple[int, Direction, int]]:
        """Lists the slides that lead from each tree to the next in the order "slides".

        A slide is one or more rotations of the same vertex, and `Tree.slide` performs it. Each
        rotation takes constant amortised time.

        Args:
            n: The size of the trees.
            start: The position, from 0, of the tree on which the first slide acts.
            stop: The position before which the trees end. By default it goes to the last tree.

        Returns:
            An iterator of triples: the vertex, the direction "up" or "down", and the number of
            rotations. There is one slide fewer than there are trees.

        Raises:
            ValueError: If slides do not suffice for the class, or a number is negative.

        >>> list(Av("132,10").slides(3))
        [(3, 'up', 2), (2, 'up', 1), (3, 'down', 1)]
        """
        return SlideIterator(self._listing(n, "slides", start, stop, None))

    def algorithm_s(self, start: Tree | str) -> list[Tree]:
        """Runs the greedy Algorithm S of Gregor, Mütze and Namrata (their Section 4.2).

        Each step takes the shortest slide of the largest vertex that leads to a new member. The
        algorithm stops if there is no such slide, or one in each direction, so it may miss
        members. Each step tests up to n² trees of size n.

        Args:
            start: The member to start from, as a binary `Tree` or as text.

        Returns:
            The trees in the order of their visits, beginning with `start`.

        Raises:
            ValueError: If `start` is not a member, or the class is not one of binary trees.
            LimitError: If the visited trees take too much memory.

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
        """Lists the members of one size as numpy arrays, with one preorder in each row.

        The row of a term holds the numbers of its symbols, and is padded with `len(signature)`.
        That of a path holds the indices of its steps, and is padded with the number of different
        steps. Each row takes O(n).

        Args:
            n: The size of the members.
            rows: The number of rows in each array. Only the last array may have fewer.
            order: "lex", "slides", or "auto" for the class's `default_order`.
            dtype: The integer type of the arrays. The default is the smallest unsigned type that
                holds the labels.
            start: The position of the first member, counted from 0.
            stop: The position before which to stop, as in a slice. By default it goes to the end.
            shard: A pair `(i, k)`, to cut that range into k nearly equal pieces and list only the
                i-th, for i from 1 to k.
            threads: The number of threads. Several give the same rows in the same order, and work
                ahead of the loop that takes the arrays.

        Returns:
            An iterator of arrays. No array is overwritten while the caller holds it.

        Raises:
            ValueError: If `dtype` is no integer type that holds the labels, a number is out of
                range, or the class cannot be listed in this order.
            LimitError: If the arrays would pass `limits.memory`.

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
        r"""Writes the members of one size to a binary file, one on each line.

        Each member takes O(n). A raw or non-blocking file gets every line too: the call waits
        until there is room.

        Args:
            file: A file that is open for writing bytes. With None, the members are walked through
                and counted, but not written.
            n: The size of the members.
            order: "lex", "slides", or "auto" for the class's `default_order`.
            notation: One of the notations of `Tree.format` or `Term.format`, with the same
                default. Here a preorder always has blanks between its labels.
            start: The position of the first member, counted from 0.
            stop: The position before which to stop, as in a slice. By default it goes to the end.
            shard: A pair `(i, k)`, to cut that range into k nearly equal pieces and write only the
                i-th, for i from 1 to k.
            limit: The largest number of members to write.
            threads: The number of threads. Several write the same lines in the same order.
            names: For Newick, the names of the leaves from the left, or True for t1, t2, and so on.

        Returns:
            The number of members that were written.

        Raises:
            ValueError: If a number is out of range, the class has no such notation or cannot be
                listed in this order, or the names do not fit.
            TypeError: If the file is a name, or is open for text.
            OSError: If the file cannot be written.

        >>> import io
        >>> Av("132,10").write(file := io.BytesIO(), 3, limit=2), file.getvalue()
        (2, b'1 2 3\n3 1 2\n')
        """
        from treeavoid._counting.lines import write_lines

        if file is not None and (isinstance(file, io.TextIOBase) or not hasattr(file, "write")):
            raise TypeError(
                f"write takes a binary file, such as open(name, 'wb') or sys.stdout.buffer, "
                f"not {type(file).__name__}"
            )
        style = self._family.line_style(notation)
        listings = self._listings(threads, n, order, start, stop, shard)
        labels = newick.labels_for(names, listings[0].keys + 1, style)
        if limit is not None:
            most = min(checks.whole(limit, "limit"), sys.maxsize)
            for listing in listings:
                listing.end_after(most)

        def expected() -> float | None:
            """The number of lines, for the progress bar, or None if it is not known."""
            if n > 200 or not self._can_jump(n, "lex"):
                return None  # counting might take longer than it is worth
            count = self.count(n)
            first, end = pieces.piece(start, stop, shard, lambda: count)
            end = count if end is None else min(end, count)
            return min(end - first, limit or count)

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
        """Makes a copy of the listing for each thread, or only one if it cannot jump."""
        threads = min(checks.whole(threads, "threads", 1), _MOST_THREADS)
        first = self._listing(n, order, start, stop, shard)
        if threads == 1 or not self._can_jump(n, order):
            return [first]
        return [first, *(self._listing(n, order, start, stop, shard) for _ in range(threads - 1))]

    def _can_jump(self, n: int, order: str) -> bool:
        """Whether the listing can skip ahead, which one that tests every tree cannot."""
        core = self._definition.core
        return core.lists_by_tables(n, core.by_slides(order))

    # Ranks and samples

    def rank(self, tree: Any) -> int:
        """Finds the position of a member in the lexicographic listing of its size.

        It is the inverse of `unrank`, and takes O(n log n) products of integers.

        Args:
            tree: The member, as an object or as text.

        Returns:
            The number of members of the same size that come before it in the order "lex".

        Raises:
            ValueError: If the tree is not in the class.

        >>> Av("123,11").rank("2143"), Av("123,11").unrank(4, 2)
        (2, Tree('2143'))
        """
        shape = self._checked_shape(tree)
        size = self._family.size(shape)
        return ranker(self._definition.automaton(size), size).rank(shape)

    def unrank(self, n: int, index: int) -> Member:
        """Finds the member at a position in the lexicographic listing of one size.

        It is the inverse of `rank`, and takes O(n log n) products of integers.

        Args:
            n: The size of the member.
            index: Its position in the order "lex", counted from 0.

        Returns:
            The member of size n whose rank is `index`.

        Raises:
            IndexError: If the index is not below `count(n)`.
            ValueError: If n or the index is negative.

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
        """Draws independent random members of one size, by default exactly uniformly.

        Give either `rng` or `seed`. With neither, the seed is 0, and a call that repeats an
        earlier one gives the same trees and a warning. For large n it takes
        O(n log² n + k n log n).

        Args:
            n: The size of the members.
            k: The number of members. With the same seed, a larger k only adds to the list.
            seed: An integer that gives the same trees on every platform and in every release. None
                is the same as `rng=None`.
            model: "uniform", or "yule" to weigh each binary tree by the number of permutations
                whose search tree it is. The Yule model takes O(n) in the class of all trees, and
                needs a table that takes O(n²) once in any other class.
            rng: A numpy Generator or a `random.Random`, which is advanced; an integer; or None for
                bits from the operating system. It selects the fastest sampler, whose trees may
                change between releases.

        Returns:
            A list of k members, in which a member may come more than once.

        Raises:
            ValueError: If no member has size n, both `seed` and `rng` are given, or the Yule model
                is asked of anything but binary trees.
            LimitError: If the list or the sampler's tables would pass `limits.memory`.

        >>> trees = Av("123,11").sample(50, 3, rng=1)
        >>> [t.size for t in trees], trees[:2] == Av("123,11").sample(50, 2, rng=1)
        ([50, 50, 50], True)
        """
        n, k = self._family.checked_size(n), checks.whole(k, "k")
        bytes_a_tree = 4 * n * max(self.arity - 1, 1) + 150  # its labels, and the object itself
        checks.require_memory(k * bytes_a_tree, "the list of trees")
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
        """Draws independent random members of one size, lazily and without end.

        The first k are those that `sample` returns for the same arguments, at the same cost.

        Args:
            n: The size of the members.
            seed: An integer that gives the same trees on every platform and in every release. With
                neither this nor `rng`, it is 0. None is the same as `rng=None`.
            model: "uniform", or "yule" to weigh each binary tree by the number of permutations
                whose search tree it is.
            rng: A numpy Generator or a `random.Random`, which this call advances once; an integer;
                or None for bits from the operating system. Its trees may change between releases.

        Returns:
            An endless iterator of members.

        Raises:
            ValueError: If no member has size n, both `seed` and `rng` are given, or the Yule model
                is asked of anything but binary trees.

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
        """Makes a Hypothesis strategy that generates the members in a range of sizes.

        Its examples are spread over the sizes. Most are uniform within their size, and the others
        favour rare symbols. A failing example shrinks to a small member of the class. Making the
        strategy takes O(n²) for sizes n up to 2,000, and then an example takes O(n log n).

        Args:
            max_size: The largest size. Only the first 1,000 nodes of an example shrink well.
            min_size: The least size.

        Returns:
            A strategy for `hypothesis.given` and its relatives.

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
        """Narrows the class to the members that avoid some patterns.

        It is `self & Av(...)`, but the patterns are read with the arity, the signature or the
        steps of this class. The call only reads them, and builds no automaton.

        Args:
            *patterns: The patterns, as objects, as text in which `;` joins several, or in
                collections.

        Returns:
            The class of the members in which none of the patterns occurs.

        Raises:
            NotationError: If the text of a pattern cannot be read.
            ValueError: If a pattern has another arity, signature or set of steps.

        >>> Height(3).avoiding("123,11").counts(5)
        [1, 1, 2, 4, 4, 3]
        """
        return self._narrowed(Avoiding(self._read(patterns), self._family))

    def containing(self, *patterns: AnyPatterns, copies: int | None = None) -> TreeClass[Member]:
        """Narrows the class to the members that contain one of some patterns.

        It is `self & Containing(...)`, but the patterns are read with the arity, the signature or
        the steps of this class. The call only reads them, and builds no automaton.

        Args:
            *patterns: The patterns, as objects, as text in which `;` joins several, or in
                collections.
            copies: The exact number of matches that a member must have, of all the patterns
                together. By default it must have at least one.

        Returns:
            The class of the members with such matches.

        Raises:
            NotationError: If the text of a pattern cannot be read.
            ValueError: If `copies` is negative, or a pattern has another arity, signature or set
                of steps.

        >>> Av("123,11").containing("21,1", copies=1).counts(5)
        [0, 0, 1, 3, 2, 0]
        """
        copies = None if copies is None else checks.whole(copies, "copies")
        return self._narrowed(Matching(self._read(patterns), self._family, copies))

    def up_to_height(self, height: int) -> TreeClass[Member]:
        """Narrows the class to the members of at most some height.

        It is `self & Height(...)` with the arity, the signature or the steps of this class.

        Args:
            height: The greatest height allowed. That of a tree is the largest number of vertices
                on a path from its root, and that of a lattice path is the highest it rises.

        Returns:
            The class of the members that are no higher.

        Raises:
            ValueError: If the height is negative.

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
        """Makes the class of the members' mirror images.

        In a tree or a term, left and right are exchanged. A path is read backwards, with the steps
        up and down exchanged. No automaton is built, except for a class that comes from a fold.

        Returns:
            The mirrored class.

        Raises:
            ValueError: If it is a class of paths whose steps or patterns have no mirror image.

        >>> Av("123,11").mirror()
        Av('321,11')
        """
        return self._of(self._definition.mirror())

    def _with(self, operation: str, other: Definition) -> TreeClass[Member]:
        return TreeClass._of(combined(operation, self._definition, other))

    def __invert__(self) -> TreeClass[Member]:
        return TreeClass._of(self._definition.complement())

    def __and__(self, other: TreeClass[Member]) -> TreeClass[Member]:
        if not isinstance(other, TreeClass):
            return NotImplemented
        return self._with("and", other._definition)

    def __or__(self, other: TreeClass[Member]) -> TreeClass[Member]:
        if not isinstance(other, TreeClass):
            return NotImplemented
        return self._with("or", other._definition)

    def __sub__(self, other: TreeClass[Member]) -> TreeClass[Member]:
        if not isinstance(other, TreeClass):
            return NotImplemented
        return self & ~other

    def __xor__(self, other: TreeClass[Member]) -> TreeClass[Member]:
        if not isinstance(other, TreeClass):
            return NotImplemented
        return self._with("xor", other._definition)

    def __le__(self, other: TreeClass[Member]) -> bool:
        if not isinstance(other, TreeClass):
            return NotImplemented
        with progress.task("the inclusion", None):
            return self._written_alike(other) or is_empty((self - other)._definition)

    def __lt__(self, other: TreeClass[Member]) -> bool:
        if not isinstance(other, TreeClass):
            return NotImplemented
        return self <= other and not other <= self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TreeClass):
            return NotImplemented
        if self._family != other._family:
            return False
        if self._written_alike(other):
            return True
        if isinstance(self._family, PathFamily):
            # The tree automaton of paths may be far larger than the system that `is_empty` reads.
            return self._key == other._key and is_empty((self ^ other)._definition)
        return self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def _written_alike(self, other: TreeClass) -> bool:
        return self._definition == other._definition

    @cached_property
    def _key(self) -> Hashable:
        """A value that equal classes share. Unequal classes of paths may share it too."""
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
