"""Lemmas 17 to 23 of Gregor, Mütze and Namrata (Section 8).

A *path* is the sequence of left and right steps from the root to a node, and a pattern is handled
as a mapping from the paths of its vertices and true leaves to their nodes. The lemmas see a pattern
as a contiguous *frame*, from which a subpattern hangs by a descendant edge at one *place*.
An *arm* is the subtree that hangs off a vertex of a branch, on the other side.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

from treeavoid import _core
from treeavoid._classes.kinds import Av
from treeavoid._model.pattern import Pattern
from treeavoid._model.shape import BLANK, CHILD, DESCENDANT, children, is_vertex
from treeavoid._tree import Tree
from treeavoid.bijections._base import (
    Bijection,
    Function,
    Side,
    by_theorem,
    document,
    made_by,
    maker,
    on_lists,
    trees,
)
from treeavoid.bijections._linked import (
    Linked,
    branch,
    chain,
    everywhere,
    frozen,
    linked,
    reverse_branch,
)

Path: TypeAlias = tuple[int, ...]
Frame: TypeAlias = frozenset[Path]  # the paths of the vertices of a contiguous pattern
Step: TypeAlias = tuple[Pattern, Bijection]

L, R = 0, 1
_PAPER = "Gregor, Mütze and Namrata"


def _paths(pattern: Pattern) -> dict[Path, int]:
    nodes, ends = pattern._shape[1], _core.subtree_ends(pattern._shape)
    paths: dict[int, Path] = {0: ()}
    for v in range(len(nodes)):
        paths |= {child: (*paths[v], slot) for slot, child in enumerate(children(ends, v))}
    return {paths[v]: node for v, node in enumerate(nodes) if node != BLANK}


def _pattern(paths: dict[Path, int], arity: int) -> Pattern:
    nodes, pending = bytearray(), list[Path]([()])
    while pending:
        path = pending.pop()
        nodes.append(paths.get(path, BLANK))
        if is_vertex(nodes[-1]):
            pending += ((*path, slot) for slot in reversed(range(arity)))
    return Pattern._of((arity, bytes(nodes)))


def splittings(pattern: Pattern) -> Iterator[tuple[Frame, Path, Pattern]]:
    """The ways to see a pattern as a frame, a place, and the subpattern at that place."""
    paths = _paths(pattern)
    for place in (path for path, node in paths.items() if node == DESCENDANT):
        inner = {p[len(place) :]: node for p, node in paths.items() if p[: len(place)] == place}
        outer = {p: node for p, node in paths.items() if p[: len(place)] != place}
        if set(outer.values()) == {CHILD}:
            yield frozenset(outer), place, _pattern(inner | {(): CHILD}, pattern.arity)


def attached(frame: Frame, place: Path, inner: Pattern) -> Pattern:
    """The pattern with `inner` at this place of the frame. It undoes one of the `splittings`."""
    below = {(*place, *path): node for path, node in _paths(inner).items()}
    return _pattern(dict.fromkeys(frame, CHILD) | below | {place: DESCENDANT}, inner.arity)


def frame_is_safe(frame: Frame, place: Path) -> bool:
    """Whether changing the subtree at one copy's place keeps all copies with a place outside it.

    Lemma 17 takes this for granted. It fails if another copy of the frame can reach below that
    subtree's root while its own place lies elsewhere.
    """
    for path in frame:
        for cut in range(1, len(place)):  # the other copy's root is on the way to the place
            rest = place[cut:]
            reaches = len(path) > len(rest) and path[: len(rest)] == rest
            if reaches and (place[:cut] + place)[: len(place)] != place:
                return False
        if any(path[i : i + len(place)] == place for i in range(1, len(path) - len(place))):
            return False
    return True


@maker("lemma 17")
def lemma_17(
    frame: Frame, place: Path, inner: Bijection, source: Pattern, target: Pattern
) -> Bijection:
    """Applies `inner` to each outermost subtree at the place of a copy of the frame."""
    if not frame_is_safe(frame, place):
        raise ValueError(
            "Lemma 17 does not hold here: a copy of the contiguous part can reach into the subtree "
            "that another copy replaces"
        )
    for pattern, side in zip((source, target), inner._sides, strict=True):
        below = (p for *outside, p in splittings(pattern) if outside == [frame, place])
        if side.members not in list(map(Av, below)):
            raise ValueError(f"{pattern} does not have {side.name} at the place of the frame")
    downwards = sorted(frame, key=len)

    def at(vertex: Linked, path: Path) -> Linked:
        for slot in path:
            vertex = vertex[slot]
        return vertex

    def rewrite(function: Function, root: Linked) -> Linked:
        marked: set[tuple[int, int]] = set()
        outermost = []
        pending = [root] if root else []
        while pending:  # a place is marked from above, so before it is reached
            vertex = pending.pop()
            if all(at(vertex, path) for path in downwards):
                marked.add((id(at(vertex, place[:-1])), place[-1]))
            for slot, child in enumerate(vertex):
                if child and (id(vertex), slot) in marked:
                    outermost.append((vertex, slot))
                elif child:
                    pending.append(child)
        for vertex, slot in outermost:
            vertex[slot] = linked(function(frozen(vertex[slot], source.arity)))
        return root

    how = f"Lemma 17 of {_PAPER}, with [{'; '.join(inner.steps)}] below the descendant edge"
    forward, backward = (on_lists(partial(rewrite, each)) for each in (inner, inner.inverse))
    sides = trees(Av(source), forward), trees(Av(target), backward)
    tested = inner.tested_to + len(frame) if inner.tested_to else inner.tested_to
    result = Bijection(sides, how, tested, inner.structural, proved=inner.proved)
    return made_by(result, "lemma 17", frame, place, inner, source, target)


# Each of the next four rewrites the top of a subtree, and returns the subtrees to go on with.


def _shift(length: int, old: int, new: int, top: Linked) -> list[Linked]:
    """Lemma 18: the subpattern moves from vertex `old` to vertex `new` of a left path, from 0."""
    path = branch(top, L)
    arms = [vertex[R] for vertex in path]
    if len(path) < length:
        return arms
    for i, arm in enumerate(arms):
        path[(i + new - old) % len(path)][R] = arm
    return arms[:old] + arms[len(path) - length + old + 1 :]


def _lemma_19(forward: bool, top: Linked) -> list[Linked]:
    arms = reverse_branch(top, R)
    if not forward:
        arms.reverse()
    return [arm for arm, following in zip(arms, [*arms[1:], None], strict=True) if not following]


def _lemma_20(forward: bool, top: Linked) -> list[Linked]:
    old_order = reverse_branch(top, R)
    free, *arms = old_order if forward else reversed(old_order)
    for arm in filter(None, arms):
        arm.reverse()
    return [free, *(arm[R if forward else L] for arm in arms if arm)]


def _lemma_21(forward: bool, top: Linked) -> list[Linked]:
    free, vertex = [top[L]], top[R]
    while vertex:
        holder = vertex
        if left := vertex[L]:
            free.append(left[L])
            vertex[R], left[R] = left[R], vertex[R]
            holder = left if forward else vertex
        vertex = holder[R]
    return free


_HOOK, _FORK = frozenset({(), (R,), (R, L)}), frozenset({(), (L,), (R,)})
# For each lemma: the frame and place of one pattern, those of the other, and the rewriting.
_MOVES = {
    19: ((_HOOK, (L,)), (_FORK, (R, L)), _lemma_19),
    20: ((_HOOK, (R, L, R)), (_FORK, (L, L)), _lemma_20),
    21: ((_HOOK, (R, L, R)), (_HOOK, (R, R)), _lemma_21),
}
_LEMMA_22 = Pattern("21435,1111"), Pattern("13254,1111")


def _step(
    number: int, source: Pattern, target: Pattern, *both: Callable[[Linked], list[Linked]]
) -> Step:
    forward, backward = (on_lists(partial(everywhere, local)) for local in both)
    step = by_theorem(Av(source), Av(target), f"Lemma {number} of {_PAPER}", forward, backward)
    return target, made_by(step, "lemma", number, source, target)


def moves(pattern: Pattern) -> Iterator[tuple[int, Step]]:
    """The uses of Lemmas 18 to 22 that start from a pattern as it is written."""
    if pattern.arity != 2:
        return
    if pattern in _LEMMA_22:
        reverse = partial(reverse_branch, slot=R)
        [other] = set(_LEMMA_22) - {pattern}
        yield 22, _step(22, pattern, other, reverse, reverse)
    for frame, place, inner in splittings(pattern):
        length, old = len(frame), len(place) - 1
        if place[-1] == R and not any(R in path for path in frame):
            for new in set(range(length)) - {old}:
                target = attached(frame, (L,) * new + (R,), inner)
                shifts = partial(_shift, length, old, new), partial(_shift, length, new, old)
                yield 18, _step(18, pattern, target, *shifts)
        for number, (first, second, local) in _MOVES.items():
            for forward, here, there in ((True, first, second), (False, second, first)):
                if (frame, place) == here:
                    both = partial(local, forward), partial(local, not forward)
                    yield number, _step(number, pattern, attached(*there, inner), *both)


_CLASS_23 = Av("12435,1000")


def _read_long_branch(source: Tree | str) -> Tree:
    tree: Tree = _CLASS_23.member(source)
    if len(branch(linked(tree), R)) < 3:
        raise ValueError("the right branch from the root must have at least 3 vertices")
    return tree


def _read_no_left_path(source: Tree | str) -> Tree:
    tree: Tree = _CLASS_23.member(source)
    if tree.avoids("12,1"):
        raise ValueError("the tree must not be a left path")
    return tree


def _shorten(root: Linked) -> Linked:
    path = branch(root[R][R], L)
    root[R][R] = path[-1][R]
    return chain([None] * (len(path) - 1), L, root)


def _lengthen(root: Linked) -> Linked:
    above, first = next((i, vertex) for i, vertex in enumerate(branch(root, L)) if vertex[R])
    first[R][R] = chain([*[None] * above, first[R][R]], L)
    return first


lemma_23: Bijection[Tree, Tree] = Bijection(
    (
        Side(
            f"{_CLASS_23} with a right branch of 3 or more", _read_long_branch, on_lists(_shorten)
        ),
        Side(
            f"{_CLASS_23} with one vertex less, but the left path",
            _read_no_left_path,
            on_lists(_lengthen),
        ),
    ),
    f"Lemma 23 of {_PAPER}",
    proved=True,
)
document(
    lemma_23,
    """The map of Lemma 23 of Gregor, Mütze and Namrata, among the avoiders of 12435,1000.

    >>> lemma_23("1234")
    Tree('123')
    """,
    value="An avoider whose right branch from the root has at least 3 vertices.",
    image="An avoider with one vertex less, which is not the left path.",
)
