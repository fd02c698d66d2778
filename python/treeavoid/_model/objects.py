"""The shapes of trees from Python objects: preorders, nested lists and Sage's binary trees."""

from array import array
from collections.abc import Iterable
from itertools import chain, islice
from typing import Any

from treeavoid import _core
from treeavoid._model.shape import BLANK, CHILD, Shape
from treeavoid._support import checks
from treeavoid._support.errors import NotationError

_FORMS = (
    "a tree is made from text, a preorder such as [2, 1, 3], nested lists with None for each empty "
    "subtree, or Sage's BinaryTree"
)


def _is_branching(node: object) -> bool:
    """Whether it holds subtrees. Sage's trees are not lists, but hold theirs as lists do."""
    return isinstance(node, list | tuple) or (
        isinstance(node, Iterable) and hasattr(node, "is_empty")
    )


def _is_empty(node: Any) -> bool:
    return node is None or (hasattr(node, "is_empty") and _is_branching(node) and node.is_empty())


def _nested(subtrees: list[Any], arity: int) -> Shape:
    arity = arity or checks.arity_or_zero(max(len(subtrees), 2))
    nodes, vertices = bytearray(), 0
    pending: list[Any] = [subtrees]
    while pending:
        node = pending.pop()
        if _is_empty(node):
            nodes.append(BLANK)
            continue
        if not _is_branching(node):
            raise TypeError(f"{_FORMS}; a subtree is not {type(node).__name__}")
        below = list(islice(node, arity + 1))
        if not below:
            raise NotationError(
                "an empty list may be an empty subtree or a vertex; write None for the first, and "
                f"{[None] * arity} for the second"
            )
        if len(below) != arity:
            raise NotationError(f"a vertex has {len(node)} subtrees, but the arity is {arity}")
        nodes.append(CHILD)
        pending += reversed(below)
        vertices += 1
        if vertices % 4096 == 0:  # a list that holds itself must end at the limit of size
            _core.checked_keys(vertices, arity)
    _core.checked_keys(vertices, arity)
    return arity, bytes(nodes)


def _preorder(labels: Iterable[Any], arity: int) -> Shape:
    most = (_core.limit(_core.Limit.tree_size) + 1) * (arity - 1)
    try:
        words = array("I", islice(labels, min(most, 2**32)))
    except OverflowError:
        raise NotationError("a label is not between 1 and the number of labels") from None
    except TypeError as error:
        raise TypeError(f"{_FORMS}; in this preorder, {error}") from None
    _core.checked_keys(len(words) // (arity - 1), arity)
    try:
        return _core.from_preorder(words.tobytes(), arity)
    except ValueError as error:
        raise NotationError(str(error)) from None


def tree_shape(source: Any, arity: int) -> Shape:
    """The shape of a tree from objects. With the arity 0, lists show it, and a preorder has 2."""
    if isinstance(source, bytes | bytearray) or not checks.is_sequence(source):
        hint = "; a graph does not say which child is which" if hasattr(source, "edges") else ""
        raise TypeError(f"{_FORMS}, not {type(source).__name__}{hint}")
    items = iter(source)
    first = list(islice(items, 1))
    if first and (first[0] is None or _is_branching(first[0])):
        return _nested([*first, *islice(items, 256)], arity)
    return _preorder(chain(first, items), arity or 2)
