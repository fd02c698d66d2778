"""The maps of Gabriel, Peske, Pudwell and Tay."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import pairwise

from treeavoid import _core
from treeavoid._classes.kinds import Av
from treeavoid._model.pattern import Pattern, Patterns
from treeavoid._model.shape import Shape, children
from treeavoid._tree import Tree
from treeavoid.bijections._base import (
    Bijection,
    Side,
    TreeMap,
    as_class,
    by_theorem,
    document,
    made_by,
    maker,
    on_lists,
    trees,
)
from treeavoid.bijections._linked import Linked, branch, everywhere, frozen, linked, vertices

_PAPER = "Gabriel, Peske, Pudwell and Tay, Section"


def relabelled(shape: Shape, letters: Sequence[int]) -> Shape:
    """Child i becomes child letters[i - 1], everywhere."""
    ends, nodes, pending = _core.subtree_ends(shape), bytearray(), [0]
    while pending:
        node = pending.pop()
        nodes.append(shape[1][node])
        by_letter = sorted(zip(letters, children(ends, node), strict=False))
        pending += (child for _, child in reversed(by_letter))
    return shape[0], bytes(nodes)


@maker("relabelling")
def relabelling(letters: Sequence[int], patterns: Patterns | Av = ()) -> TreeMap:
    """Makes the map that permutes the subtrees of every vertex in the same way.

    In the word notation of Gabriel et al. (Section 4.8) it replaces letters. It works at any arity,
    and takes O(n) for a tree of n vertices.

    Args:
        letters: A permutation of 1 to the arity. Subtree i becomes subtree `letters[i - 1]`.
        patterns: The patterns that the trees of the domain avoid, or their `Av`.

    Returns:
        The proved `Bijection` onto the avoiders of the relabelled patterns.

    Raises:
        ValueError: If the letters are not a permutation.
        TypeError: If the class is not an `Av`.

    >>> relabelling([2, 3, 1], "{13}")("{1, 21, 3212}")
    Tree('{1323, 2, 32}', arity=3)
    """
    letters = tuple(letters)
    source = as_class(patterns, len(letters))
    if not isinstance(source, Av):
        raise TypeError(f"a relabelling is for the avoiders of patterns, not for {source}")
    if sorted(letters) != list(range(1, source.arity + 1)):
        raise ValueError(f"the letters must be a permutation of 1 to {source.arity}")
    back = [letters.index(i) + 1 for i in sorted(letters)]
    target = Av(
        [Pattern._of(relabelled(p._shape, letters)) for p in source.patterns], arity=source.arity
    )
    changes = ", ".join(f"{i} to {j}" for i, j in enumerate(letters, 1) if i != j) or "nothing"
    result = by_theorem(
        source,
        target,
        f"relabelling {changes} ({_PAPER} 4.8)",
        lambda tree: Tree._of(relabelled(tree._shape, letters)),
        lambda tree: Tree._of(relabelled(tree._shape, back)),
    )
    return made_by(result, "relabelling", letters, source)


def _cut(top: Linked) -> list[Linked]:
    """Exchanges the second subtrees of the ends of the branch of first children."""
    path = branch(top, 0)
    path[0][1], path[-1][1] = path[-1][1], path[0][1]
    return [subtree for vertex in path for subtree in vertex[1:]]


@maker("cutting")
def cutting(arity: int = 3) -> TreeMap:
    """Makes the map of Gabriel et al. (Section 4.7) from the avoiders of {1, 2} onto those of {12}.

    It takes O(n) for a tree of n vertices.

    Args:
        arity: The number of subtrees of each vertex.

    Returns:
        The proved `Bijection`.

    Raises:
        ValueError: If the arity is below 2.

    >>> cutting()("{1232311121}")
    Tree('{1, 2323111, 232321}', arity=3)
    """
    source, target = Av("{1, 2}", arity=arity), Av("{12}", arity=arity)
    how, cut = f"cutting words ({_PAPER} 4.7)", on_lists(partial(everywhere, _cut))
    return made_by(by_theorem(source, target, how, cut, cut), "cutting", arity)


def _named(tree: Tree, root: Linked) -> Iterable[tuple[int, Linked]]:
    return zip(tree.preorder(), list(vertices(root)), strict=True)


def _read_coloured(pair: tuple[Tree | str, Iterable[int]]) -> tuple[Tree, frozenset[int]]:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise TypeError("a coloured tree is a pair: a binary tree and its dashed right children")
    tree, dashed = Tree(pair[0], 2), frozenset(pair[1])
    labels = tree.preorder()  # a right child is larger than the label before it
    rights = {label for before, label in pairwise(labels) if before < label}
    if strange := dashed - rights:
        raise ValueError(f"{min(strange)} is no right child, so its edge cannot be dashed")
    return tree, dashed


def _to_ternary(pair: tuple[Tree, frozenset[int]]) -> Tree:
    tree, dashed = pair
    named = list(_named(tree, root := linked(tree)))
    marked = {id(vertex) for label, vertex in named if label in dashed}
    for _, vertex in named:
        left, right = vertex
        vertex[:] = [None, left, right] if id(right) in marked else [right, left, None]
    return frozen(root, 3)


def _to_coloured(ternary: Tree) -> tuple[Tree, frozenset[int]]:
    root, marked = linked(ternary), set()
    for vertex in vertices(root):
        marked.add(id(vertex[2]))
        vertex[:] = vertex[1], vertex[0] or vertex[2]
    tree = frozen(root)
    return tree, frozenset(label for label, vertex in _named(tree, root) if id(vertex) in marked)


schroeder: Bijection[tuple[Tree, frozenset[int]], Tree] = Bijection(
    (
        Side("coloured binary trees", _read_coloured, _to_ternary),
        trees(Av("{1, 3}", arity=3), _to_coloured),
    ),
    f"left edges to the middle, solid right ones to the left ({_PAPER} 2.2)",
    proved=True,
)
document(
    schroeder,
    """Maps coloured binary trees onto the ternary avoiders of {1, 3}.

    >>> schroeder(("123", {3}))
    Tree('{13}', arity=3)
    """,
    value="A pair of a binary tree and the set of its right children whose edge is dashed.",
    image="The ternary tree, which has as many vertices.",
)
