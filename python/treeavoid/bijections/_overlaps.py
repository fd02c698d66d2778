"""How copies of contiguous patterns can share vertices (Rowland, Section 1)."""

from typing import NamedTuple

from treeavoid import _core
from treeavoid._model.pattern import Pattern, PatternLike
from treeavoid._model.shape import is_vertex, subshape
from treeavoid.bijections._rowland import contiguous


class Overlap(NamedTuple):
    vertex: int
    """The vertex of the first pattern on which the root of the second sits."""
    shared: int
    """The number of vertices that the two copies share."""
    union: Pattern
    """The pattern that they make together."""


def overlaps(p: PatternLike, q: PatternLike, arity: int | None = None) -> list[Overlap]:
    """Lists the ways in which a copy of one contiguous pattern can start inside a copy of another.

    It takes O(k²) for patterns of k vertices.

    Args:
        p: The upper pattern, as a `Pattern` or as text.
        q: The pattern whose root sits on a vertex of p.
        arity: The number of subtrees of each vertex, if the text of the patterns does not show it.

    Returns:
        A named triple for each vertex of p, in preorder: the `vertex`, the number of `shared`
        vertices, and the pattern that is the `union` of the two copies.

    Raises:
        ValueError: If a pattern is not contiguous.

    >>> [(vertex, shared, str(union)) for vertex, shared, union in overlaps("12,1", "21,1")]
    [(1, 1, '213,11'), (2, 1, '132,11')]
    """
    p = contiguous(p, arity)
    q = contiguous(q, p.arity)
    nodes, ends, names = p._shape[1], _core.subtree_ends(p._shape), _core.node_names(p._shape)
    found = []
    for v in (v for v, node in enumerate(nodes) if is_vertex(node)):
        below = Pattern._of(subshape(p._shape, ends, v)) & q
        assert below is not None  # only true leaves can make two patterns disagree
        union = Pattern._of((p.arity, nodes[:v] + below._shape[1] + nodes[ends[v] :]))
        found.append(Overlap(names[v], p.size + q.size - union.size, union))
    return found


def self_overlaps(pattern: PatternLike, arity: int | None = None) -> list[int]:
    """Lists the numbers of vertices that two copies of a contiguous pattern can share.

    It takes O(k²) for a pattern of k vertices.

    Args:
        pattern: A `Pattern`, or its text.
        arity: The number of subtrees of each vertex, if the text of the pattern does not show it.

    Returns:
        One number for each vertex on which the second copy can start, in rising order.

    Raises:
        ValueError: If the pattern is not contiguous.

    >>> self_overlaps("21354,1111")
    [1, 1, 2, 2, 5]
    """
    return sorted(overlap.shared for overlap in overlaps(pattern, pattern, arity))
