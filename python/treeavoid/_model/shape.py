"""The form in which members and patterns pass to the core: the arity, and all nodes in preorder.

For a term the arity is 0, and the nodes are the numbers of its symbols. The rest is about trees.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

Shape: TypeAlias = tuple[int, bytes]

# A vertex is named by the edge above it, and a root counts as CHILD. A tree has only CHILD and
# BLANK. Pickles hold these numbers.
DESCENDANT, CHILD, BRANCH, BLANK, LEAF = range(5)
UNORDERED = BRANCH  # a root has no edge, so there this value marks an unordered pattern


def is_unordered(shape: Shape) -> bool:
    return shape[0] != 0 and shape[1][0] == UNORDERED


def is_vertex(node: int) -> bool:
    return node < BLANK


def size_of(shape: Shape) -> int:
    return len(shape[1]) // shape[0]


def children(ends: Sequence[int], node: int) -> Iterator[int]:
    """The indices of a node's children, from `_core.subtree_ends`."""
    child = node + 1
    while child < ends[node]:
        yield child
        child = ends[child]


def subshape(shape: Shape, ends: Sequence[int], node: int) -> Shape:
    """The part at and below a node. It is unordered exactly if the whole pattern is."""
    arity, nodes = shape
    root = nodes[0] if is_vertex(nodes[node]) else nodes[node]
    return arity, bytes([root]) + nodes[node + 1 : ends[node]]


_PLAIN = bytes.maketrans(bytes(range(5)), bytes([CHILD] * 3 + [BLANK] * 2))


def plain(shape: Shape) -> Shape:
    """The tree of a pattern, without the kinds of its edges and leaves."""
    return shape[0], shape[1].translate(_PLAIN)


_AS_CHILDREN = bytes.maketrans(bytes([DESCENDANT, BRANCH]), bytes([CHILD, CHILD]))


def with_edges(shape: Shape, choices: Iterable[tuple[int, ...]]) -> Iterator[Shape]:
    """The pattern with each choice of the kinds of its edges, in preorder."""
    arity, nodes = shape
    # Each vertex but the root becomes a "%c", so that one formatting puts in all the edges.
    template = nodes[:1] + nodes[1:].translate(_AS_CHILDREN).replace(bytes([CHILD]), b"%c")
    return ((arity, template % edges) for edges in choices)


def has_cluster_system(shape: Shape) -> bool:
    """Whether it is binary, and has a vertex, only child edges and no true leaf."""
    return shape[0] == 2 and size_of(shape) > 0 and shape == plain(shape)


def height_of(shape: Shape) -> int:
    """The most vertices on a path from the root of a tree."""
    arity, nodes = shape
    finished: list[int] = []  # the heights of the subtrees that wait for their parent
    for node in reversed(nodes):
        if is_vertex(node):
            finished[-arity:] = [1 + max(finished[-arity:])]
        else:
            finished.append(0)
    return finished[0]
