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
    """A pattern that may occur in a tree, a term or a path.

    A pattern of trees is a tree whose edges each have one of three kinds. Below a child edge (1),
    the lower vertex must sit at the child on that side. Below a descendant edge (0), it may sit
    anywhere in that subtree. Below a branch edge (2), it must be reached by one or more steps to
    that same side. In a pattern of terms, `_` is a blank that matches any term, and `..p` lets p
    sit anywhere in that argument. Patterns of paths come from the classes of `Paths`.

    `==` compares patterns as they are written, while `Av(p) == Av(q)` compares what they forbid.
    Reading takes O(k) for k vertices.

    Args:
        source: Text in any notation, such as "132,10" for the preorder 132 with a child edge and a
            descendant edge. It may also be a `Tree`, whose edges become child edges, or a `Term`.
        arity: The number of subtrees of each vertex. It is needed only where the text does not
            show it. The default is 2, but word notation, such as `{1, 21}`, needs it.
        signature: The symbols, for a pattern of terms. Give this or `arity`, not both.

    Raises:
        NotationError: If the text cannot be read.
        LimitError: If the pattern is larger than `limits.pattern_size`.

    >>> p = Pattern("(21543, -01-)")
    >>> p, p.is_friendly
    (Pattern('21543,0010'), True)
    >>> p.format("oeis")
    '[00][([00]0)0]'
    """

    __module__ = "treeavoid"
    __slots__ = ("_code", "_family")

    _code: Shape  # in any family, while `_shape` refuses terms and paths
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
        """Wraps a shape without checking it. By default the family is the trees of its arity."""
        pattern: Pattern[Any] = object.__new__(cls)
        pattern._code, pattern._family = shape, family or trees_of_arity(shape[0])
        return pattern

    @classmethod
    def _of_stored(cls, shape: Shape, space: Space) -> Pattern[Any]:
        return cls._of(shape, family_of_space(space))

    @property
    def _shape(self) -> Shape:
        is_of_trees = self._code[0] != 0
        return self._code if is_of_trees else refuse_symbols(self)

    @classmethod
    def exact(cls, tree: Tree | str, arity: int | None = None) -> Pattern[Tree]:
        """Makes the pattern that matches only whole subtrees which are equal to a tree.

        A leaf of an ordinary pattern is a blank, which matches any subtree. The leaves of this one
        are true leaves, which match only leaves. It takes O(n) for n vertices.

        Args:
            tree: The tree, as a `Tree` or as text.
            arity: The number of subtrees of each vertex, where the text does not show it.

        Returns:
            The pattern with that shape, child edges and true leaves.

        Raises:
            NotationError: If the text cannot be read.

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
        """Lists all the patterns of one size.

        For binary trees, their number is about `4**size` times the number of choices of the edges.

        Args:
            size: The number of vertices, or for terms the sum of the weights.
            edges: The kinds of edges to use, as text made of 0 (descendant), 1 (child) and 2
                (branch). For terms, the edge 0 is `..`, and there is no edge 2.
            arity: The number of subtrees of each vertex. It is ignored if there is a signature.
            signature: The symbols, for patterns of terms. Their leaves are blanks and constants,
                or only blanks if the signature has just one constant and that weighs nothing.

        Returns:
            The patterns, ordered by their trees and then by their edges.

        Raises:
            ValueError: If `edges` has another kind, or the patterns would be infinitely many.
            LimitError: If the list would pass `limits.memory`.

        >>> Pattern.all(2)
        [Pattern('12,0'), Pattern('12,1'), Pattern('21,0'), Pattern('21,1')]
        """
        family = family_or_binary(arity if signature is None else None, signature)
        return all_patterns(size, edges, family)

    def _with_edges(self, choices: Iterable[tuple[int, ...]]) -> Iterator[Pattern]:
        return (self._of(shape, self._family) for shape in with_edges(self._shape, choices))

    @property
    def signature(self) -> Signature | None:
        """The signature of a pattern of terms, or None for a pattern of trees or paths."""
        return self._family.signature

    @property
    def arity(self) -> int:
        """The number of subtrees of each vertex, or for terms the highest fixed arity."""
        return self._family.arity

    @property
    def size(self) -> int:
        """The number of vertices of the pattern.

        For terms it is the sum of the weights, where a blank weighs as the lightest constant does.
        For paths it is the number of steps, with each repetition written out.
        """
        return self._family.pattern_size(self._code)

    @property
    def tree(self) -> Tree:
        """The pattern's shape as a `Tree`, without the kinds of its edges and leaves.

        Raises:
            ValueError: If it is a pattern of terms or paths.
        """
        return Tree._of(plain(self._shape))

    @property
    def edges(self) -> tuple[int, ...]:
        """The kind of the edge above each vertex but the root, in preorder.

        The kinds are 0 for a descendant edge, 1 for a child edge, and 2 for a branch edge.

        Raises:
            ValueError: If it is a pattern of terms or paths.
        """
        return tuple(filter(is_vertex, self._shape[1][1:]))

    @property
    def is_unordered(self) -> bool:
        """Whether the children of each vertex may sit in any order."""
        return is_unordered(self._code)

    def unordered(self) -> Pattern:
        """Makes the pattern in which the children of each vertex may sit in any order.

        It takes O(k) for k vertices.

        Returns:
            The pattern that matches wherever some reordering of this one does.

        Raises:
            ValueError: If the pattern has a branch edge, or is one of terms or paths.

        >>> Pattern.exact("21").unordered() == Pattern("((A,B),C);")
        True
        """
        if BRANCH in self.edges:
            raise ValueError("an unordered pattern has no branch edge")
        arity, nodes = self._shape
        return self._of((arity, bytes([UNORDERED]) + nodes[1:])) if self.size else self

    @property
    def is_friendly(self) -> bool:
        """Whether the pattern is friendly in the sense of Gregor, Mütze and Namrata.

        That means the conditions (i) and (ii) of their Section 4.4, and (iii') of their Section 9.
        The avoiders of friendly patterns without branch edges can be listed by slides. With branch
        edges the conditions do not ensure that, and `TreeClass.slides_suffice` decides it.
        """
        return self.friendliness_fault is None

    @property
    def friendliness_fault(self) -> str | None:
        """The condition of friendliness that the pattern breaks, or None if it is friendly.

        >>> Pattern("21,1").friendliness_fault
        'its largest vertex is the root (i)'
        """
        if not isinstance(self._family, TreeFamily):
            return "that is defined for trees without symbols"
        return _core.unfriendliness(self._shape)

    def dont_care_edges(self) -> tuple[int, ...]:
        """Finds the edges for which it does not matter whether they are child or descendant edges.

        An edge qualifies if both kinds forbid the same trees while the other edges stay fixed. It
        is decided by building an automaton for each edge, and the result includes the edges of
        Theorem 11 of Gregor, Mütze and Namrata.

        Returns:
            The indices of those edges in `edges`. A pattern of terms or paths has none.

        Raises:
            LimitError: If an automaton passes `limits.memory`.

        >>> Pattern("21543,1011").dont_care_edges()
        (0, 3)
        """
        if not isinstance(self._family, TreeFamily):
            return ()
        edges, own = self.edges, self._class_key()

        def key_with(i: int, kind: int) -> bytes:
            [changed] = self._with_edges([(*edges[:i], kind, *edges[i + 1 :])])
            return own if changed == self else changed._class_key()

        return tuple(i for i in range(len(edges)) if key_with(i, DESCENDANT) == key_with(i, CHILD))

    def _class_key(self) -> bytes:
        """The key of the minimal automaton of the avoiders, which equal classes alone share."""
        return self._family.avoiders([self._code]).automaton().key()

    def mirror(self) -> Pattern[Member]:
        """Makes the mirror image of the pattern.

        It takes O(k) for k vertices.

        Returns:
            The pattern with left and right exchanged.

        Raises:
            ValueError: If it is a pattern of paths that has no mirror image.

        >>> Pattern("132,10").mirror()
        Pattern('312,10')
        """
        return self._of(self._family.mirror_pattern(self._code, keeps_matches=False), self._family)

    def mesh(self) -> tuple[tuple[int, ...], frozenset[tuple[int, int]]]:
        """Translates the pattern into a mesh pattern of permutations.

        A tree contains this pattern exactly if its preorder contains the mesh pattern. This is
        formula (2) in Section 3.3 of Gregor, Mütze and Namrata, with the branch edges of their
        Section 9. It takes O(k²) for k vertices.

        Returns:
            The permutation, with values from 1, and the set of shaded cells as pairs
            `(column, row)`, both from 0.

        Raises:
            ValueError: Unless the pattern is binary and ordered, and has a vertex and no true leaf.

        >>> permutation, cells = Pattern("21,1").mesh()
        >>> permutation, sorted(cells)
        ((2, 1), [(1, 0), (1, 1)])
        """
        nodes = ordered(self)._shape[1]
        if self.arity != 2 or LEAF in nodes or self.size == 0:
            raise ValueError("only binary patterns with a vertex and no true leaf have a mesh")
        ends, names = _core.subtree_ends(self._shape), _core.node_names(self._shape)
        cells = set()
        vertices = [v for v, node in enumerate(nodes) if is_vertex(node)]
        for column, v in enumerate(vertices):
            # Walk down the right branch of v. A right child starts where the left subtree ends.
            last = v
            while is_vertex(nodes[right_child := ends[last + 1]]):
                cells.add((column, names[last]))
                last = right_child
            # These two rows lie just below and just above the labels in the subtree of v.
            subtree_size = (ends[v] - v) // 2
            below, above = names[last] - subtree_size, names[last]
            if v > 0 and nodes[v] == CHILD:
                cells |= {(column, below), (column, above)}
            elif nodes[v] == BRANCH:
                is_left_child = is_vertex(nodes[v - 1])
                cells.add((column, below if is_left_child else above))
        return self.tree.preorder(), frozenset(cells)

    def intersection(self, other: PatternLike) -> Pattern | None:
        """Makes the pattern that matches where this one and another both do.

        It is also written `p & q`, and comes from Section 2.2 of Rowland. It takes O(k) for k
        vertices.

        Args:
            other: A pattern of the same arity, as an object or as text.

        Returns:
            The intersection, or None if one pattern has a true leaf where the other has a vertex.

        Raises:
            ValueError: If either pattern is unordered, or has an edge that is not a child edge.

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
            if BLANK in (a[i], b[j]):  # a blank gives way to the other pattern's whole subtree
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
        """Writes the pattern in a notation.

        Edges that the notation cannot show follow after a comma. It takes time in proportion to
        the length of the text.

        Args:
            name: "preorder", "words", "sage", "brackets", "parens", "oeis", "dyck" or "newick"; for
                terms, "term" or "sexpr". By default it is the notation that `str` uses.

        Returns:
            The text of the pattern.

        Raises:
            ValueError: If there is no such notation, or it cannot show this pattern, as when only
                some of its leaves are true leaves.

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
    """Reads a pattern for an operation that needs an ordered one, and refuses any other."""
    pattern = Pattern(source, arity)
    if is_unordered(pattern._shape):
        raise ValueError(f"this is for ordered patterns, not for {pattern}")
    return pattern


def read_as(source: PatternLike, pattern: Pattern, edges: Iterable[int]) -> Pattern:
    """Resolves the dashes in the text of a pattern, each of which stands for "either kind of edge".

    If the text has a dash, and these `edges` forbid the same trees, the result is the pattern with
    these edges. Otherwise it is `pattern` itself.
    """
    if not (isinstance(source, str) and _core.has_dash(checks.utf8(source))):
        return pattern
    [other] = pattern._with_edges([tuple(edges)])
    return other if other._class_key() == pattern._class_key() else pattern


def edge_kinds(edges: str) -> list[int]:
    if not isinstance(edges, str) or not edges or not set(edges) <= _EDGE_KINDS.keys():
        raise ValueError(f"edges must be text made of 0, 1 and 2, such as '01', not {edges!r}")
    return sorted({_EDGE_KINDS[kind] for kind in edges})


def one_pattern(source: AnyPattern, family: Family | None) -> Pattern:
    """Reads one pattern in the family, or without one in the family that the text shows."""
    return Pattern(source) if family is None else Pattern._of(family.pattern(source), family)


def all_patterns(size: int, edges: str, family: Family) -> list[Pattern]:
    size = checks.whole(size, "the size")
    checks.require(_core.Limit.pattern_size, size, "the pattern")
    return [Pattern._of(shape, family) for shape in family.all_patterns(size, edge_kinds(edges))]


def patterns_in(items: Iterable[Any], family: Family | None) -> tuple[list[Pattern], Family]:
    """The patterns in any mix of objects, texts and collections of those, and their family."""
    shapes, family = read_patterns(items, family)
    return [Pattern._of(shape, family) for shape in shapes], family


def member_or_patterns(text: str, family: Family | None) -> Any:
    """Reads text as a member if it is one, and otherwise as a list of patterns."""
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
