"""Tree patterns."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import Any, ClassVar, TypeAlias, Union, cast

from treeavoid import _core, _pickles
from treeavoid._model.notations import default_notation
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
    size_of,
)
from treeavoid._model.signature import Signature, SignatureLike, space_of
from treeavoid._model.sources import Shaped, pattern_shape, pattern_shapes
from treeavoid._support import checks
from treeavoid._support.errors import NotationError
from treeavoid._tree import Tree, TreeIterator

PatternLike: TypeAlias = Union["Pattern", Tree, str]
Patterns: TypeAlias = PatternLike | Iterable[PatternLike]

_EDGE_KINDS = {"0": DESCENDANT, "1": CHILD, "2": BRANCH, "½": BRANCH}
_AS_CHILDREN = bytes.maketrans(bytes([DESCENDANT, BRANCH]), bytes([CHILD, CHILD]))


@Shaped.register
@total_ordering
class Pattern:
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
    __slots__ = ("_shape",)

    _shape: Shape
    _within_limits = True  # it was checked when it was made

    _for_terms: ClassVar[Any]  # the subclass, which registers itself

    def __new__(
        cls, source: Any, arity: int | None = None, *, signature: SignatureLike | None = None
    ) -> Pattern:
        if isinstance(source, Shaped) and signature is None and arity is None:
            signature = getattr(source, "signature", None)
        if signature is not None:
            return cast("Pattern", cls._for_terms._read(source, space_of(arity, signature)))
        shape = pattern_shape(source, arity)
        return source if isinstance(source, Pattern) else cls._of(shape)

    @classmethod
    def _of(cls, shape: Shape) -> Pattern:
        pattern = object.__new__(cls)
        pattern._shape = shape
        return pattern

    @classmethod
    def exact(cls, tree: Tree | str, arity: int | None = None) -> Pattern:
        """The pattern that matches this `tree` alone: its leaves match only leaves.

        The `arity` is as for `Tree`, and bad text is a NotationError. O(n).

        >>> Tree("1243").matches(Pattern.exact("21"))
        [4]
        """
        arity, nodes = cls(Tree(tree, arity))._shape
        return cls._of((arity, nodes.replace(bytes([BLANK]), bytes([LEAF]))))

    @classmethod
    def all(
        cls, size: int, edges: str = "01", arity: int = 2, *, signature: SignatureLike | None = None
    ) -> list[Pattern]:
        """All patterns of a `size` and an `arity` with these kinds of `edges`, in order.

        With a `signature` they are those of terms, and the edge 0 is `..`. Their leaves are blanks
        and constants; but only blanks if there is just one constant, and that has no weight. Their
        number grows about as 4ⁿ times the choices of edges, and past `limits.memory` it is a
        LimitError. Another kind of edge is a ValueError.

        >>> Pattern.all(2)
        [Pattern('12,0'), Pattern('12,1'), Pattern('21,0'), Pattern('21,1')]
        """
        size = checks.whole(size, "the size")
        checks.require(_core.Limit.pattern_size, size, "the pattern")
        if signature is not None:
            return list(cls._for_terms._all(size, edges, space_of(None, signature)))
        arity = checks.arity_or_zero(arity) or 2
        kinds = edge_kinds(edges)
        shapes = math.comb(arity * size, size) // ((arity - 1) * size + 1)
        count = shapes * len(kinds) ** max(size - 1, 0)
        checks.require_memory(count * (160 + arity * size), "the list of patterns")
        listing = _core.listing(_core.TreeClass([], arity), size, "lex", False)
        choices = list(itertools.product(kinds, repeat=max(size - 1, 0)))
        return [
            pattern
            for tree in TreeIterator(listing, arity)
            for pattern in cls._of(tree._shape)._with_edges(choices)
        ]

    def _with_edges(self, choices: Iterable[tuple[int, ...]]) -> Iterator[Pattern]:
        arity, nodes = self._shape
        template = nodes[:1] + nodes[1:].translate(_AS_CHILDREN).replace(bytes([CHILD]), b"%c")
        return (self._of((arity, template % edges)) for edges in choices)

    @property
    def _code(self) -> Shape:
        """The shape by which the core knows it."""
        return self._shape

    @property
    def signature(self) -> Signature | None:
        """That of its terms, or None for a pattern of trees."""
        return None

    @property
    def arity(self) -> int:
        """The number of subtrees of a vertex; for terms, the most that a symbol has."""
        return self._shape[0]

    @property
    def size(self) -> int:
        """The number of vertices."""
        return size_of(self._shape)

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
        return is_unordered(self._shape)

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
        return _core.unfriendliness(self._shape)

    def dont_care_edges(self) -> tuple[int, ...]:
        """The indices into `edges` where 0 and 1 forbid the same trees, the others being fixed.

        It is decided from the automaton, and includes the edges of the paper's Theorem 11. It
        builds an automaton for each edge, and one past `limits.memory` raises LimitError.

        >>> Pattern("21543,1011").dont_care_edges()
        (0, 3)
        """
        edges, own = self.edges, self._class_key()

        def same(i: int) -> bool:
            both = self._with_edges((*edges[:i], e, *edges[i + 1 :]) for e in (0, 1))
            zero, one = (own if p == self else p._class_key() for p in both)
            return zero == one

        return tuple(filter(same, range(len(edges))))

    def _class_key(self) -> bytes:
        return _core.TreeClass([self._shape], self.arity).automaton().key()

    def mirror(self) -> Pattern:
        """The pattern with left and right exchanged. O(k) for k vertices.

        >>> Pattern("132,10").mirror()
        Pattern('312,10')
        """
        return self._of(_core.mirror(self._shape))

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

    def format(self, name: str | None = None) -> str:
        """The pattern in the notation of that `name`, as for `Tree.format`.

        Edges that the notation cannot show follow after a comma. A notation that cannot show its
        true leaves is a ValueError. It takes time in proportion to its length.

        >>> Pattern("132,10").format("sage")
        '[., [[., .], .]],10'
        """
        if name is None:
            mixed_leaves = LEAF in self._shape[1] and BLANK in self._shape[1]
            name = "parens" if mixed_leaves or self.size == 0 else default_notation(self.arity)
        return _core.write_pattern(self._shape, name)

    def _order(self) -> tuple[Tree, bytes]:
        return self.tree, self._shape[1]

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"Pattern({str(self)!r}{'' if self.arity == 2 else f', arity={self.arity}'})"

    def _repr_svg_(self) -> str | None:
        from treeavoid._formats.drawing.pictures import notebook_svg

        return notebook_svg(self)

    def __eq__(self, other: object) -> bool:
        return self._shape == other._shape if isinstance(other, Pattern) else NotImplemented

    def __lt__(self, other: Pattern) -> bool:
        return self._order() < other._order() if isinstance(other, Pattern) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._shape)

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickles.reduce("pattern", self._shape)


def ordered(source: PatternLike, arity: int | None = None) -> Pattern:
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


def pattern_set(items: Iterable[Patterns], arity: int | None) -> tuple[list[Pattern], int]:
    """The patterns in any mix of objects, texts and collections of those, and their arity."""
    shapes, arity = pattern_shapes(items, arity)
    return list(map(Pattern._of, shapes)), arity


def tree_or_patterns(text: str, arity: int | None) -> Tree | list[Pattern]:
    """Text as a tree if it is one, and otherwise as patterns."""
    if _core.is_newick(checks.utf8(text), False):
        newick = _core.is_newick(checks.utf8(text), True)
        return Tree(text, arity) if newick else pattern_set([text], arity)[0]
    try:
        return Tree(text, arity)
    except NotationError:
        # The error stands unless the text has blanks, edges or several parts.
        if not re.search(r"[;L_]|exact|unordered|\[[\s(]*0|,[-\d½ ]*\)?\s*$", text):
            raise
    return pattern_set([text], arity)[0]
