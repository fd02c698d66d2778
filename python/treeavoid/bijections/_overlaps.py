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
    """For each vertex of p in preorder, how a copy of q that has its root there overlaps p.

    Each has the `vertex`, the number of `shared` vertices, and the `union` of the two copies. A
    pattern that is not contiguous is a ValueError. `arity` is as for `Pattern`. O(k²) for k
    vertices.

    >>> [(vertex, shared, str(union)) for vertex, shared, union in overlaps("12,1", "21,1")]
    [(1, 1, '213,11'), (2, 1, '132,11')]
    """
    p = contiguous(p, arity)
    q = contiguous(q, p.arity)
    nodes, ends, names = p._shape[1], _core.subtree_ends(p._shape), _core.node_names(p._shape)
    found = []
    for v in (v for v, node in enumerate(nodes) if is_vertex(node)):
        below = Pattern._of(subshape(p._shape, ends, v)) & q or q  # without leaves, never None
        union = Pattern._of((p.arity, nodes[:v] + below._shape[1] + nodes[ends[v] :]))
        found.append(Overlap(names[v], p.size + q.size - union.size, union))
    return found


def self_overlaps(pattern: PatternLike, arity: int | None = None) -> list[int]:
    """The numbers of shared vertices in `overlaps(pattern, pattern, arity)`, in rising order.

    The time and errors are those of `overlaps`.

    >>> self_overlaps("21354,1111")
    [1, 1, 2, 2, 5]
    """
    return sorted(overlap.shared for overlap in overlaps(pattern, pattern, arity))
