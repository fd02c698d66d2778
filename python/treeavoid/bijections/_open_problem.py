"""The two bijections that Gregor, Mütze and Namrata ask for in their Section 9.

docs/proofs.md has the rules and their proofs. There, [A] is the linked tree [A, None] of this file,
and [A, B, z] is [A, [B, z]]. A path is written from the left, and read from the right.
"""

from typing import Any

from treeavoid._classes.kinds import Av
from treeavoid._classes.paths import Paths
from treeavoid._classes.tree_class import TreeClass
from treeavoid._tree import Tree
from treeavoid.bijections._base import Bijection, document, trees
from treeavoid.bijections._linked import Linked, chain, frozen, linked


def _zigzag_word(zigzag: Linked) -> str:
    """F for each vertex that has a left child, and G for any other."""
    letters = []
    while zigzag:
        letters.append("F" if zigzag[0] else "G")
        zigzag = zigzag[0] or zigzag[1]
    return "".join(letters)


def _odd_coloured(root: Linked) -> str:
    steps: list[str] = []
    # An item is a letter, or a vertex and whether its path lies at an odd height. The path of a
    # right child does.
    pending: list[Any] = [(root, False)]
    while pending:
        if isinstance(item := pending.pop(), str):
            steps.append(item)
            continue
        vertex, is_odd = item
        if is_odd:
            vertex, zigzag = vertex
            steps.append(_zigzag_word(zigzag))
        while vertex and not vertex[1]:
            steps.append("F")
            vertex = vertex[0]
        if vertex:
            left, right = (vertex[0], False), (vertex[1], True)
            inside, after = (left, right) if is_odd else (right, left)
            pending += [after, "D", inside, "U"]
    return "".join(steps)


def _from_odd_coloured(path: str) -> Linked:
    # For each height so far, what its steps have given: a tree, or if it is odd a right child.
    levels: list[Linked] = [None]
    for step in reversed(path):
        is_odd = len(levels) % 2 == 0
        if step == "D":
            levels.append(None if is_odd else [None, None])
        elif step == "U":
            inside = levels.pop()
            levels[-1] = [levels[-1], inside] if is_odd else [[inside, levels[-1]], None]
        elif not is_odd:
            levels[-1] = [levels[-1], None]
        else:
            tree, zigzag = levels[-1]
            if step == "G":
                levels[-1] = [tree, [None, zigzag]]
            else:
                levels[-1] = [tree, [zigzag, None]] if zigzag else [[tree, None], None]
    return levels[0]


def _skew_rule(root: Linked) -> list[Any]:
    """The letters and the smaller trees that make up the path of a tree that is not empty."""
    a, right = root
    if not right:
        return ["F", a]  # ψ[A]
    b, tail = right
    if not tail:
        return ["U", a, "D", b]  # ψ[A, B, 0]
    if tail[1]:
        shorter_tail = tail[1][1]
        return ["U", [a, [b, shorter_tail]], "L"]  # ψ[A, B, k + 2]
    if not b:
        return ["U", [a, None], "L"]  # ψ[A, ∅, 1]
    c, right_of_b = b
    return ["U", [a, right_of_b], "LF", c]  # ψ[A, [C], 1] and ψ[A, [C, E, j], 1]


def _skew(root: Linked) -> str:
    steps, pending = [], [root]
    while pending:
        if isinstance(item := pending.pop(), str):
            steps.append(item)
        elif item:
            pending += reversed(_skew_rule(item))
    return "".join(steps)


def _skew_tree(inside: Linked, fall: str, after: Linked) -> Linked:
    """The tree of an arch and the path after it, from their two trees and the arch's last step."""
    if fall == "D":
        return [inside, [after, None]]  # [A, B, 0]
    a, right = inside
    one_vertex = [None, None]
    if after:  # its path starts with F
        c = after[0]
        return [a, [[c, right], one_vertex]]  # [A, [C], 1] or [A, [C, E, j], 1]
    if not right:
        return [a, [None, one_vertex]]  # [A, ∅, 1]
    b, tail = right
    return [a, [b, chain([None, None], 1, tail)]]  # [A, B, k + 2]


def _from_skew(path: str) -> Linked:
    tree: Linked = None
    arches: list[tuple[str, Linked]] = []  # for each open arch, its last step and the tree after it
    for step in reversed(path):
        if step == "F":
            tree = [tree, None]
        elif step == "U":
            tree = _skew_tree(tree, *arches.pop())
        else:
            arches.append((step, tree))
            tree = None
    return tree


def _onto(av: Av[Tree], paths: TreeClass[str], write: Any, read: Any) -> Bijection[Tree, str]:
    sides = (
        trees(av, lambda tree: write(linked(tree))),
        trees(paths, lambda path: frozen(read(path))),
    )
    how = "a map by the first return of the path, with the proof in the manual"
    return Bijection(sides, how, proved=True)


odd_coloured_path = _onto(
    Av("12435,1000"),
    Paths("U=1 F=0 G=0 D=-1").avoiding("G@even"),
    _odd_coloured,
    _from_odd_coloured,
)
skew_motzkin_path = _onto(
    Av("1243,100"), Paths("U=1 F=0 D=-1 L=-1").avoiding("UL; LU"), _skew, _from_skew
)
document(
    odd_coloured_path,
    """Maps the avoiders of 12435,1000 onto Motzkin paths with two colours at odd heights.

    A level step at an odd height is F or G, and any other is F. OEIS A176677 counts these paths.

    >>> odd_coloured_path("123")
    'UGD'
    """,
    value="A tree of size n that avoids 12435,1000, or its text.",
    image="The path of n steps, as text.",
)
document(
    skew_motzkin_path,
    """Maps the avoiders of 1243,100 onto skew Motzkin paths.

    Such a path may also fall by a step L, but not just before or after a U. OEIS A025242 counts
    these paths.

    >>> skew_motzkin_path("123")
    'UFL'
    """,
    value="A tree of size n that avoids 1243,100, or its text.",
    image="The path of n steps, as text.",
)
