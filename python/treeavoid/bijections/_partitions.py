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
    """A vertex's left child follows it in preorder, and is smaller."""
    tops, last = [0] * (tree.size + 1), 0
    for label in tree.preorder():
        tops[label], last = tops[last] if label < last else label, label
    return _renumbered(tops[1:])


def _from_left_branches(string: String) -> Tree:
    """Blocks are left branches from the bottom up. What follows a vertex, until its block goes on
    or an earlier one does, is its right subtree."""
    tops: list[tuple[int, Linked]] = []  # the open blocks, each with its latest vertex
    opened, most = set[int](), 0

    def close() -> None:
        block, vertex = tops.pop()
        opened.remove(block)
        tops[-1][1][1] = vertex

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
    letters = (source.split() if " " in source else source) if isinstance(source, str) else source
    string = tuple(map(int, letters))
    if string != _renumbered(string):
        raise ValueError(
            "this is no restricted growth string: blocks must first appear as 1, 2, ..."
        )
    return string


@maker("growth string")
def growth_string(side: BranchSide = "left") -> Bijection[Tree, String]:
    """φ_L or φ_R: the blocks are the maximal branches to the `side` "left" or "right".

    The image is a restricted growth string, and takes O(n). Another side is a ValueError.

    >>> growth_string("left")("2143"), growth_string("right")("2143")
    ((1, 1, 2, 2), (1, 2, 3, 2))
    """
    name, how = (
        "non-crossing growth strings",
        f"{side} branches as blocks (Gregor, Mütze and Namrata, Lemma 14)",
    )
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
    """The same as `growth_string(side)`, with the blocks written out.

    A tree takes O(n), and another side is a ValueError.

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
    """A child edge to each left child, and a descendant edge to each right one."""
    pairs = itertools.pairwise(pattern._shape[1])
    return [CHILD if is_vertex(before) else DESCENDANT for before, node in pairs if is_vertex(node)]


def signature(pattern: PatternLike) -> tuple[String, String] | None:
    """(α, β) of a `pattern` that is staggered as written (Section 7.3.2), or None.

    A "-" is read as the edge that makes it staggered. An unordered pattern is a ValueError. It
    takes O(k) for k vertices.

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
        if nodes[top := ends[arms[0] + 1]] != DESCENDANT:
            return None


def growth_pattern(pattern: PatternLike) -> String:
    """The string that φ_L(T) avoids exactly if T avoids the pattern (Theorem 15).

    For a pattern whose mirror image is staggered, use φ_L of the mirror image. The paper's Theorem
    16, which uses φ_R, is false as a statement about that map. A `pattern` that is not staggered,
    or that breaks the theorem's conditions, is a ValueError. It takes O(k) for k vertices.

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
