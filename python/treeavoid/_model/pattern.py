"""Patterns of trees, of terms and of paths."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import Any, Generic, TypeAlias, Union, overload

from treeavoid import _core
from treeavoid._model.families import (
    Family,
    TreeFamily,
    family_named,
    family_of_space,
    family_or_binary,
    read_patterns,
    trees_of_arity,
)
from treeavoid._model.shape import (
    BLANK,
    BRANCH,
    CHILD,
    DESCENDANT,
    LEAF,
    UNORDERED,
    Shape,
    is_unordered,
    is_vertex,
    plain,
    with_edges,
)
from treeavoid._model.signature import Signature, SignatureLike
from treeavoid._model.sources import Shaped, Space, pattern_shape, refuse_symbols, space_of_item
from treeavoid._support import checks, display, pickling
from treeavoid._support.choices import Member, Notation
from treeavoid._support.errors import NotationError
from treeavoid._support.guesses import with_hints
from treeavoid._tree import Term, Tree

PatternLike: TypeAlias = Union["Pattern[Tree]", Tree, str]
Patterns: TypeAlias = PatternLike | Iterable[PatternLike]
TermObject: TypeAlias = Union["Pattern[Term]", Term]  # which knows its signature
TermObjects: TypeAlias = TermObject | Iterable[TermObject]
AnyPattern: TypeAlias = Union["Pattern[Any]", Tree, Term, str, tuple[Any, ...]]
AnyPatterns: TypeAlias = AnyPattern | Iterable[AnyPattern]

_EDGE_KINDS = {"0": DESCENDANT, "1": CHILD, "2": BRANCH, "½": BRANCH}


@Shaped.register
@total_ordering
@with_hints
class Pattern(Generic[Member]):
    """A tree whose edges are child (1), descendant (0) or branch (2) edges.

    It is made from text in any notation, or from a Tree, which gives child edges. `==` compares
    patterns as written; `Av(p) == Av(q)` compares what they forbid. The `arity` is needed only
    where the text of the `source` does not show it. With a `signature` it is a pattern of terms, in
    which `_` is a blank and `..p` lets p sit anywhere in that argument. Reading takes O(k) for k
    vertices. Bad text is a NotationError, and a pattern past `limits.pattern_size` a LimitError.

    >>> p = Pattern("(21543, -01-)")
    >>> p, p.is_friendly
    (Pattern('21543,0010'), True)
    >>> p.format("oeis")
    '[00][([00]0)0]'
    """

    __module__ = "treeavoid"
    __slots__ = ("_code", "_family")

    _code: Shape
    _family: Family[Member]
    _within_limits = True  # it was checked when it was made

    @overload
    def __new__(
        cls, source: PatternLike, arity: int | None = None, *, signature: None = None
    ) -> Pattern[Tree]: ...
    @overload
    def __new__(cls, source: AnyPattern, *, signature: SignatureLike) -> Pattern[Term]: ...
    @overload
    def __new__(cls, source: TermObject) -> Pattern[Term]: ...
    @overload
    def __new__(
        cls, source: AnyPattern, arity: int | None = None, *, signature: SignatureLike | None = None
    ) -> Pattern[Any]: ...
    def __new__(
        cls, source: Any, arity: int | None = None, *, signature: SignatureLike | None = None
    ) -> Pattern[Any]:
        family = family_named(arity, signature)
        if family is None and isinstance(source, Shaped):
            family = family_of_space(space_of_item(source))
        shape = pattern_shape(source, None) if family is None else family.pattern(source)
        return source if isinstance(source, Pattern) else cls._of(shape, family)

    @classmethod
    def _of(cls, shape: Shape, family: Family | None = None) -> Pattern[Any]:
        """By default it is one of trees."""
        pattern: Pattern[Any] = object.__new__(cls)
        pattern._code, pattern._family = shape, family or trees_of_arity(shape[0])
        return pattern

    @classmethod
    def _of_stored(cls, shape: Shape, space: Space) -> Pattern[Any]:
        return cls._of(shape, family_of_space(space))

    @property
    def _shape(self) -> Shape:
        return self._code if self._code[0] else refuse_symbols(self)

    @classmethod
    def exact(cls, tree: Tree | str, arity: int | None = None) -> Pattern[Tree]:
        """The pattern that matches this `tree` alone: its leaves match only leaves.

        The `arity` is as for `Tree`, and bad text is a NotationError. O(n).

        >>> Tree("1243").matches(Pattern.exact("21"))
        [4]
        """
        arity, nodes = cls(Tree(tree, arity))._shape
        return cls._of((arity, nodes.replace(bytes([BLANK]), bytes([LEAF]))))

    @overload
    @classmethod
    def all(
        cls, size: int, edges: str = "01", arity: int = 2, *, signature: None = None
    ) -> list[Pattern[Tree]]: ...
    @overload
    @classmethod
    def all(
        cls, size: int, edges: str = "01", arity: int = 2, *, signature: SignatureLike
    ) -> list[Pattern[Term]]: ...
    @classmethod
    def all(
        cls, size: int, edges: str = "01", arity: int = 2, *, signature: SignatureLike | None = None
    ) -> list[Pattern[Any]]:
        """All patterns of a `size` and an `arity` with these kinds of `edges`, in order.

        With a `signature` they are those of terms, and the edge 0 is `..`. Their leaves are blanks
        and constants; but only blanks if there is just one constant, and that has no weight. Their
        number grows about as 4ⁿ times the choices of edges, and past `limits.memory` it is a
        LimitError. Another kind of edge is a ValueError.

        >>> Pattern.all(2)
        [Pattern('12,0'), Pattern('12,1'), Pattern('21,0'), Pattern('21,1')]
        """
        family = family_or_binary(arity if signature is None else None, signature)
        return all_patterns(size, edges, family)

    def _with_edges(self, choices: Iterable[tuple[int, ...]]) -> Iterator[Pattern]:
        return (self._of(shape, self._family) for shape in with_edges(self._shape, choices))

    @property
    def signature(self) -> Signature | None:
        """The signature of its terms, or None for a pattern of trees."""
        return self._family.signature

    @property
    def arity(self) -> int:
        """The number of subtrees of a vertex; for terms, the highest fixed arity of a symbol."""
        return self._family.arity

    @property
    def size(self) -> int:
        """The number of vertices.

        For terms it is the sum of the weights, where a blank has that of the lightest constant.
        For paths it is the number of steps, with each repetition written out.
        """
        return self._family.pattern_size(self._code)

    @property
    def tree(self) -> Tree:
        """Its shape, without the kinds of its edges and leaves."""
        return Tree._of(plain(self._shape))

    @property
    def edges(self) -> tuple[int, ...]:
        """The kind of the edge above each vertex but the root, in preorder."""
        return tuple(filter(is_vertex, self._shape[1][1:]))

    @property
    def is_unordered(self) -> bool:
        """Whether the children of each vertex may sit in any order."""
        return is_unordered(self._code)

    def unordered(self) -> Pattern:
        """The pattern that sits where any order of this one does. Branch edges are a ValueError.

        It takes O(k) for k vertices.

        >>> Pattern.exact("21").unordered() == Pattern("((A,B),C);")
        True
        """
        if BRANCH in self.edges:
            raise ValueError("an unordered pattern has no branch edge")
        arity, nodes = self._shape
        return self._of((arity, bytes([UNORDERED]) + nodes[1:])) if self.size else self

    @property
    def is_friendly(self) -> bool:
        """Conditions (i), (ii) and (iii') of Gregor, Mütze and Namrata.

        With branch edges they do not ensure that slides suffice; `Av.slides_suffice` decides that.
        """
        return self.friendliness_fault is None

    @property
    def friendliness_fault(self) -> str | None:
        """Which of those conditions the pattern breaks, or None if it is friendly.

        >>> Pattern("21,1").friendliness_fault
        'its largest vertex is the root (i)'
        """
        if not isinstance(self._family, TreeFamily):
            return "that is defined for trees without symbols"
        return _core.unfriendliness(self._shape)

    def dont_care_edges(self) -> tuple[int, ...]:
        """The indices into `edges` where 0 and 1 forbid the same trees, the others being fixed.

        It is decided from the automaton, and includes the edges of the paper's Theorem 11. It
        builds an automaton for each edge, and one past `limits.memory` raises LimitError.

        >>> Pattern("21543,1011").dont_care_edges()
        (0, 3)
        """
        if not isinstance(self._family, TreeFamily):
            return ()
        edges, own = self.edges, self._class_key()

        def same(i: int) -> bool:
            both = self._with_edges((*edges[:i], e, *edges[i + 1 :]) for e in (0, 1))
            zero, one = (own if p == self else p._class_key() for p in both)
            return zero == one

        return tuple(filter(same, range(len(edges))))

    def _class_key(self) -> bytes:
        return self._family.avoiders([self._code]).automaton().key()

    def mirror(self) -> Pattern[Member]:
        """The pattern with left and right exchanged. O(k) for k vertices.

        >>> Pattern("132,10").mirror()
        Pattern('312,10')
        """
        return self._of(self._family.mirror_pattern(self._code, keeps_matches=False), self._family)

    def mesh(self) -> tuple[tuple[int, ...], frozenset[tuple[int, int]]]:
        """The mesh pattern, from 1, that a preorder contains exactly if its tree contains this.

        It is formula (2) of Gregor, Mütze and Namrata, with the branch edges of their Section 9.
        It takes O(k²) for k vertices. Only an ordered binary pattern with a vertex and no true leaf
        has one; any other is a ValueError.

        >>> permutation, cells = Pattern("21,1").mesh()
        >>> permutation, sorted(cells)
        ((2, 1), [(1, 0), (1, 1)])
        """
        nodes = ordered(self)._shape[1]
        if self.arity != 2 or LEAF in nodes or self.size == 0:
            raise ValueError("only binary patterns with a vertex and no true leaf have a mesh")
        ends, names = _core.subtree_ends(self._shape), _core.node_names(self._shape)
        cells = set()
        for column, v in enumerate(v for v, node in enumerate(nodes) if is_vertex(node)):
            last = v
            while is_vertex(nodes[ends[last + 1]]):
                cells.add((column, names[last]))
                last = ends[last + 1]
            below, above = names[last] - (ends[v] - v) // 2, names[last]
            if v > 0 and nodes[v] == CHILD:
                cells |= {(column, below), (column, above)}
            elif nodes[v] == BRANCH:
                cells.add((column, below if is_vertex(nodes[v - 1]) else above))
        return self.tree.preorder(), frozenset(cells)

    def intersection(self, other: PatternLike) -> Pattern | None:
        """The pattern that sits where both do, also written `p & q` (Rowland, Section 2.2).

        Both must be contiguous. It is None if one has a true leaf where the other has a vertex.
        Other edges, or an unordered pattern, are a ValueError. O(k) for k vertices.

        >>> Pattern("12,1") & Pattern("21,1")
        Pattern('213,11')
        """
        other = ordered(other, ordered(self).arity)
        if {*self.edges, *other.edges} - {CHILD}:
            raise ValueError("only patterns with child edges alone have an intersection")
        a, b = self._shape[1], other._shape[1]
        a_ends, b_ends = _core.subtree_ends(self._shape), _core.subtree_ends(other._shape)
        nodes, i, j = bytearray(), 0, 0
        while i < len(a):
            if BLANK in (a[i], b[j]):
                nodes += b[j : b_ends[j]] if a[i] == BLANK else a[i : a_ends[i]]
                i, j = a_ends[i], b_ends[j]
            elif a[i] == b[j]:
                nodes.append(a[i])
                i, j = i + 1, j + 1
            else:
                return None
        return self._of((self.arity, bytes(nodes)))

    __and__ = intersection

    def format(self, name: Notation | None = None) -> str:
        """The pattern in the notation of that `name`, as for `Tree.format`.

        Edges that the notation cannot show follow after a comma. A notation that cannot show its
        true leaves is a ValueError. It takes time in proportion to its length.

        >>> Pattern("132,10").format("sage")
        '[., [[., .], .]],10'
        """
        return self._family.write_pattern(self._code, name)

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return self._family.call_text("Pattern", [repr(str(self))], as_code=True)

    def _repr_svg_(self) -> str | None:
        return display.show(self, "notebook")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pattern):
            return NotImplemented
        return self._code == other._code and self._family == other._family

    def __lt__(self, other: Pattern[Member]) -> bool:
        if not isinstance(other, Pattern) or type(self._family) is not type(other._family):
            return NotImplemented
        return self._family.pattern_order(self._code) < other._family.pattern_order(other._code)

    def __hash__(self) -> int:
        return hash(self._code)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce("pattern", self._code, self._family.stored_space)


def ordered(source: AnyPattern, arity: int | None = None) -> Pattern:
    """The pattern, for what is defined only where the order of children counts."""
    if is_unordered((pattern := Pattern(source, arity))._shape):
        raise ValueError(f"this is for ordered patterns, not for {pattern}")
    return pattern


def read_as(source: PatternLike, pattern: Pattern, edges: Iterable[int]) -> Pattern:
    """The pattern with these edges if its text has a "-" for "either" and they forbid the same."""
    if not (isinstance(source, str) and _core.has_dash(checks.utf8(source))):
        return pattern
    [other] = pattern._with_edges([tuple(edges)])
    return other if other._class_key() == pattern._class_key() else pattern


def edge_kinds(edges: str) -> list[int]:
    if not isinstance(edges, str) or not edges or not set(edges) <= _EDGE_KINDS.keys():
        raise ValueError(f"edges must be text made of 0, 1 and 2, such as '01', not {edges!r}")
    return sorted({_EDGE_KINDS[kind] for kind in edges})


def one_pattern(source: AnyPattern, family: Family | None) -> Pattern:
    """Without a family it is that which the text shows."""
    return Pattern(source) if family is None else Pattern._of(family.pattern(source), family)


def all_patterns(size: int, edges: str, family: Family) -> list[Pattern]:
    checks.require(_core.Limit.pattern_size, size := checks.whole(size, "the size"), "the pattern")
    return [Pattern._of(shape, family) for shape in family.all_patterns(size, edge_kinds(edges))]


def patterns_in(items: Iterable[Any], family: Family | None) -> tuple[list[Pattern], Family]:
    """The patterns in any mix of objects, texts and collections of those, and their family."""
    shapes, family = read_patterns(items, family)
    return [Pattern._of(shape, family) for shape in shapes], family


def member_or_patterns(text: str, family: Family | None) -> Any:
    """Text as a member if it is one, and otherwise as a list of patterns."""
    is_for_trees = family is None or isinstance(family, TreeFamily)
    is_newick = is_for_trees and _core.is_newick(checks.utf8(text), False)
    try:
        if not is_newick or _core.is_newick(checks.utf8(text), True):
            return Tree(text) if family is None else family.member(text)
    except NotationError:
        # The error about a tree stands unless the text has blanks, edges or several parts.
        is_like_pattern = re.search(r"[;L_]|exact|unordered|\[[\s(]*0|,[-\d½ ]*\)?\s*$", text)
        if is_for_trees and (is_newick or not is_like_pattern):
            raise
    return patterns_in([text], family)[0]
