"""Non-crossing set partitions (Gregor, Mütze and Namrata, Section 7.3)."""

import itertools
from collections import defaultdict
from collections.abc import Iterable

from treeavoid import _core
from treeavoid._classes.kinds import Av
from treeavoid._model.pattern import Pattern, PatternLike, ordered, read_as
from treeavoid._model.shape import CHILD, DESCENDANT, LEAF, is_vertex
from treeavoid._support import checks
from treeavoid._support.choices import BranchSide
from treeavoid._tree import Tree
from treeavoid.bijections._base import Bijection, Side, made_by, maker, trees
from treeavoid.bijections._linked import Linked, frozen

String = tuple[int, ...]


def _renumbered(blocks: Iterable[int]) -> String:
    numbers: dict[int, int] = {}
    return tuple(numbers.setdefault(block, len(numbers) + 1) for block in blocks)


def _by_left_branches(tree: Tree) -> String:
    """The growth string whose blocks are the maximal left branches of the tree."""
    tops, last = [0] * (tree.size + 1), 0
    for label in tree.preorder():
        is_left_child = label < last  # a left child follows its parent in preorder, and is smaller
        tops[label] = tops[last] if is_left_child else label
        last = label
    return _renumbered(tops[1:])


def _from_left_branches(string: String) -> Tree:
    """The tree whose left branches, each from the bottom up, are the blocks of the string.

    What follows a vertex, until its block or an earlier one goes on, is its right subtree.
    """
    tops: list[tuple[int, Linked]] = []  # the open blocks, each with its latest vertex
    opened, most = set[int](), 0

    def close() -> None:
        block, vertex = tops.pop()
        opened.remove(block)
        _, parent = tops[-1]
        parent[1] = vertex

    for place, block in enumerate(string, 1):
        if block > most:
            most = block
            opened.add(block)
            tops.append((block, [None, None]))
            continue
        if block not in opened:
            raise ValueError(f"the partition has a crossing: element {place} completes a 1212")
        while tops[-1][0] != block:
            close()
        tops[-1] = block, [tops[-1][1], None]
    while len(tops) > 1:
        close()
    return frozen(tops[0][1] if tops else None)


def _read_string(source: str | Iterable[int]) -> String:
    letters = source.split() if isinstance(source, str) and " " in source else source
    string = tuple(map(int, letters))
    if string != _renumbered(string):
        raise ValueError(
            "this is no restricted growth string: blocks must first appear as 1, 2, ..."
        )
    return string


@maker("growth string")
def growth_string(side: BranchSide = "left") -> Bijection[Tree, String]:
    """Makes the map from binary trees onto non-crossing partitions, as restricted growth strings.

    It is φ_L or φ_R of Gregor, Mütze and Namrata. Entry i of the string is the number of the block
    that has vertex i. A tree of n vertices takes O(n).

    Args:
        side: "left" if the blocks are the maximal left branches, or "right" for the right ones.

    Returns:
        The proved `Bijection`, whose images are tuples of integers.

    Raises:
        ValueError: If the side is neither of the two.

    >>> growth_string("left")("2143"), growth_string("right")("2143")
    ((1, 1, 2, 2), (1, 2, 3, 2))
    """
    name = "non-crossing growth strings"
    how = f"{side} branches as blocks (Gregor, Mütze and Namrata, Lemma 14)"
    if checks.one_of(side, "side", ("left", "right")) == "left":
        sides = trees(Av(), _by_left_branches), Side(name, _read_string, _from_left_branches)
    else:
        sides = (
            trees(Av(), lambda tree: _renumbered(_by_left_branches(tree.mirror())[::-1])),
            Side(name, _read_string, lambda s: _from_left_branches(_renumbered(s[::-1])).mirror()),
        )
    return made_by(Bijection(sides, how, proved=True), "growth string", side)


@maker("partition")
def partition(side: BranchSide = "left") -> Bijection[Tree, tuple[String, ...]]:
    """Makes the map from binary trees onto non-crossing partitions, with the blocks written out.

    Otherwise it is the same as `growth_string`. A tree of n vertices takes O(n).

    Args:
        side: "left" if the blocks are the maximal left branches, or "right" for the right ones.

    Returns:
        The proved `Bijection`. An image is a tuple of blocks, each a tuple of vertices.

    Raises:
        ValueError: If the side is neither of the two.

    >>> partition("right")("2143")
    ((1,), (2, 4), (3,))
    """
    strings = growth_string(side)

    def blocks(tree: Tree) -> tuple[String, ...]:
        found = defaultdict(list)
        for element, block in enumerate(strings(tree), 1):
            found[block].append(element)
        return tuple(map(tuple, found.values()))

    def read(given: Iterable[Iterable[int]]) -> String:
        parts = list(map(list, given))
        pairs = sorted((element, i) for i, part in enumerate(parts) for element in part)
        if not all(parts) or [element for element, _ in pairs] != list(range(1, len(pairs) + 1)):
            raise ValueError(
                f"the blocks must not be empty, and hold each of 1 to {len(pairs)} once"
            )
        return _renumbered(block for _, block in pairs)

    sides = trees(Av(), blocks), Side("non-crossing partitions", read, strings.inverse)
    return made_by(Bijection(sides, strings._how, proved=True), "partition", side)


def staggered_edges(pattern: Pattern) -> list[int]:
    """The edges of a staggered pattern: child edges to the left, descendant edges to the right."""
    pairs = itertools.pairwise(pattern._shape[1])
    return [CHILD if is_vertex(before) else DESCENDANT for before, node in pairs if is_vertex(node)]


def signature(pattern: PatternLike) -> tuple[String, String] | None:
    """Computes the signature of a staggered pattern (Gregor, Mütze and Namrata, Section 7.3.2).

    A staggered pattern is a chain of contiguous left branches, each of which hangs to the right of
    the one before by a descendant edge. An edge written as "-" is read as the kind that fits.

    Args:
        pattern: A `Pattern`, or its text.

    Returns:
        The pair (α, β), or None if the pattern is not staggered as it is written. α has the length
        of each branch, and β the vertex, counted from the bottom, from which the next one hangs.

    Raises:
        ValueError: If the pattern is unordered.

    >>> signature("21543,1011")
    ((2, 3), (2,))
    """
    given = ordered(pattern)
    shape = read_as(pattern, given, staggered_edges(given))._shape
    nodes, ends = shape[1], _core.subtree_ends(shape)
    if shape[0] != 2 or LEAF in nodes or len(nodes) == 1:
        return None
    alphas, betas, top = list[int](), list[int](), 0
    while True:
        end = next(i for i in range(top, len(nodes)) if not is_vertex(nodes[i]))
        arms = [v for v in range(top, end) if is_vertex(nodes[ends[v + 1]])]
        if len(arms) > 1 or set(nodes[top + 1 : end]) - {CHILD}:
            return None
        alphas.append(end - top)
        if not arms:
            return tuple(alphas), tuple(betas)
        betas.append(end - arms[0])
        top = ends[arms[0] + 1]
        if nodes[top] != DESCENDANT:
            return None


def growth_pattern(pattern: PatternLike) -> String:
    """Translates a staggered pattern of trees into a pattern of set partitions.

    By Theorem 15 of Gregor, Mütze and Namrata, a tree avoids the pattern exactly if its
    `growth_string("left")` avoids the result. If it is the mirror image of the pattern that is
    staggered, mirror the trees too: their Theorem 16, which uses φ_R instead, is false as a
    statement about that map.

    Args:
        pattern: A `Pattern`, or its text.

    Returns:
        The pattern of partitions, as a restricted growth string.

    Raises:
        ValueError: If the pattern is not staggered, or breaks the conditions of the theorem.

    >>> growth_pattern("(21543, -01-)")
    (1, 1, 2, 2, 2)
    """
    found, pattern = signature(pattern), Pattern(pattern)
    if found is None:
        raise ValueError(f"{pattern} is not staggered")
    full = [alpha == beta for alpha, beta in zip(*found, strict=False)]
    if any(full[1:]) or (any(full) and found[0][0] > 2):
        raise ValueError(f"{pattern} does not meet the conditions of Theorem 15")
    return _by_left_branches(pattern.tree)
