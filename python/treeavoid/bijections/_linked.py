"""Trees as nested lists, for maps that move subtrees. None is the empty tree.

Python compares and prints nested lists by recursion, so they are only ever tested for truth.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

from treeavoid import _core
from treeavoid._model.shape import BLANK, CHILD, is_vertex
from treeavoid._tree import Tree

Linked: TypeAlias = Any  # a list of `arity` such trees, or None
Rewrite: TypeAlias = Callable[[Linked], Linked]  # it may reuse its argument's lists


def linked(tree: Tree) -> Linked:
    """Converts a tree to nested lists."""
    arity, nodes = tree._shape
    done: list[Linked] = []
    for node in reversed(nodes):
        done.append([done.pop() for _ in range(arity)] if is_vertex(node) else None)
    return done[0]


def nodes_of(root: Linked) -> Iterator[Linked]:
    """The subtrees in preorder, empty ones too. The caller may change each before it is entered."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(node or ())


def vertices(root: Linked) -> Iterator[Linked]:
    return filter(None, nodes_of(root))


def frozen(root: Linked, arity: int = 2) -> Tree:
    """Converts nested lists back to a tree."""
    nodes = bytes(CHILD if node else BLANK for node in nodes_of(root))
    _core.checked_keys(len(nodes) // arity, arity)
    return Tree._of((arity, nodes))


def branch(vertex: Linked, slot: int) -> list[Linked]:
    """The vertex, its child in that slot, that one's, and so on."""
    found = []
    while vertex:
        found.append(vertex)
        vertex = vertex[slot]
    return found


def reverse_branch(top: Linked, slot: int) -> list[Linked]:
    """Reverses the subtrees that hang off a binary branch, and gives them in their old order."""
    path = branch(top, slot)
    arms = [vertex[1 - slot] for vertex in path]
    for vertex, arm in zip(path, reversed(arms), strict=True):
        vertex[1 - slot] = arm
    return arms


def everywhere(local: Callable[[Linked], Iterable[Linked]], root: Linked) -> Linked:
    """Rewrites from the root down. `local` changes a subtree's top, and says where to go on."""
    pending = [root]
    while pending:
        if top := pending.pop():
            pending += local(top)
    return root


def chain(subtrees: list[Linked], slot: int, end: Linked = None) -> Linked:
    """Builds a binary branch along `slot`, with these subtrees on the other side of it."""
    for subtree in reversed(subtrees):
        end = [subtree, end] if slot == 1 else [end, subtree]
    return end
