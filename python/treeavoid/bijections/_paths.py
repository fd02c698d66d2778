"""Bitstrings and Motzkin paths (Gregor, Mütze and Namrata, Sections 7.1 and 7.2).

A path is text of the steps U, D and F. A catastrophe, which falls by two or more to the axis, is C.
"""

from collections.abc import Callable
from itertools import groupby
from typing import cast

from treeavoid._classes.kinds import Av
from treeavoid._classes.paths import Paths
from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.families import PathFamily
from treeavoid._model.paths.steps import mirrored_letters
from treeavoid._model.pattern import PatternLike
from treeavoid._tree import Tree
from treeavoid.bijections._base import Bijection, Side, document, made_by, maker, trees
from treeavoid.bijections._linked import Linked, branch, chain, frozen, linked, vertices

_PAPER = "Gregor, Mütze and Namrata, Section"


def text_of(letters: str) -> Callable[[object], str]:
    """Makes a reader that accepts only text of these letters."""

    def read(text: object) -> str:
        if not isinstance(text, str):
            raise TypeError(f"text of the letters {letters} is wanted, not {type(text).__name__}")
        for place, letter in enumerate(text, 1):
            if letter not in letters:
                raise ValueError(f"letter {place} is {letter!r}, which is not one of {letters}")
        return text

    return read


def _height_after(step: str, height: int, up: str, down: str) -> int:
    if step == "C":  # a catastrophe, which falls to the axis
        return 0
    return height + {up: 1, down: -1}.get(step, 0)


def path_of(letters: str, closed: bool = True) -> Callable[[object], str]:
    """Makes a reader of paths that stay above the axis. The first two letters go up and down."""

    def read(path: object) -> str:
        text, height = text_of(letters)(path), 0
        for place, step in enumerate(text, 1):
            if step == "C" and height < 2:
                raise ValueError(f"step {place} is a catastrophe from height {height}, below 2")
            height = _height_after(step, height, *letters[:2])
            if height < 0:
                raise ValueError(f"step {place} goes below the axis")
        if closed and height:
            raise ValueError(f"the path ends at height {height}, not on the axis")
        return text

    return read


def encoding(
    av: Av,
    other: str,
    read: Callable[[object], object],
    how: str,
    encode: Callable[[Linked], str],
    decode: Callable[..., Linked],
    nonempty: bool = False,
    members: TreeClass | None = None,
) -> Bijection[Tree, str]:
    """A proved map from a class of trees onto the set of texts that is called `other`."""
    forward = trees(av, lambda tree: encode(linked(tree)), nonempty)
    return Bijection(
        (forward, Side(other, read, lambda code: frozen(decode(code)), members)), how, proved=True
    )


def _by_runs(slot: int) -> tuple[Callable[[Linked], str], Callable[[str], Linked]]:
    """The encoder and decoder for trees that are a left branch with an arm at each vertex.

    Each arm is a branch along `slot`. It gives, with its vertex, one run of equal bits.
    """

    def encode(root: Linked) -> str:
        arms = (len(branch(vertex[1], slot)) for vertex in branch(root, 0))
        return "".join("10"[i % 2] * (arm + 1) for i, arm in enumerate(arms))[1:]

    def decode(bits: str) -> Linked:
        arms = (len(list(run)) - 1 for _, run in groupby("1" + bits))
        return chain([chain([None] * arm, slot) for arm in arms], 0)

    return encode, decode


def _turns(root: Linked) -> str:
    return "".join("0" if left else "1" for left, right in vertices(root) if left or right)


def _from_turns(bits: str) -> Linked:
    root: Linked = [None, None]
    for bit in reversed(bits):
        root = chain([None], int(bit), root)
    return root


@maker("bitstring")
def bitstring(pattern: PatternLike) -> Bijection[Tree, str]:
    """Makes the map from the avoiders of one of three small patterns onto strings of bits.

    The maps are those of Gregor, Mütze and Namrata (Section 7.1). That for `213,--` is also
    Rowland's map for t_3 (Section 3.4). A tree of n vertices goes to n - 1 bits, in O(n).

    Args:
        pattern: `132,--`, `123,0-` or `213,--`, where each "-" may also be written as 0 or 1.

    Returns:
        The proved `Bijection` from the nonempty avoiders onto text of the letters 0 and 1.

    Raises:
        ValueError: If the pattern is none of the three.

    >>> bitstring("213,11")("1423"), bitstring("132,11").inverse("100")
    ('101', Tree('3124'))
    """
    av = Av(pattern)
    maps = [("132,11", _by_runs(1)), ("123,00", _by_runs(0)), ("213,11", (_turns, _from_turns))]
    for number, (text, (encode, decode)) in enumerate(maps, 1):
        if av == Av(text):
            code = encoding(
                av,
                "bitstrings",
                text_of("01"),
                f"{_PAPER} 7.1.{number}",
                encode,
                decode,
                nonempty=True,
            )
            return made_by(code, "bitstring", pattern)
    given = "; ".join(map(str, av.patterns))
    raise ValueError(f"bitstrings are for 132,-- and 123,0- and 213,--, not for {given}")


def _motzkin(root: Linked) -> str:
    steps, pending = [], [root]
    while pending:
        if isinstance(item := pending.pop(), str):
            steps.append(item)
        elif item:
            pending += ["D", item[1][0], "U", item[0]] if item[1] else ["F", item[0]]
    return "".join(steps)


def _levels(path: str) -> list[Linked]:
    """The trees of the Motzkin paths between the steps U that are never undone."""
    levels: list[Linked] = [None]
    for step in path:
        if step == "U":
            levels.append(None)
        else:
            right = [levels.pop(), None] if step == "D" else None
            levels[-1] = [levels[-1], right]
    return levels


def _left_factor(lefts: list[Linked]) -> str:
    return "U".join(map(_motzkin, reversed(lefts)))


def _catastrophes(root: Linked) -> str:
    parts = []
    while root:
        *upper, last = branch(root, 1)
        way_down = "FDC"[min(len(upper), 2)]  # from the height 0, 1, or any greater one
        parts.append(_left_factor([*(vertex[0] for vertex in upper), None]) + way_down)
        root = last[0]
    return "".join(parts)


def _from_catastrophes(path: str) -> Linked:
    arches, start, height = [], 0, 0
    for place, step in enumerate(path):
        height = _height_after(step, height, "U", "D")
        if height == 0:
            arches.append(path[start:place])
            start = place + 1
    root = None
    for arch in reversed(arches):
        root = chain([root, *_levels(arch)[1:]][::-1], 1)
    return root


def _two_coloured(root: Linked) -> str:
    steps, pending = [], [root]
    while pending:
        if isinstance(item := pending.pop(), str):
            steps.append(item)
        elif item[0] and item[1]:
            pending += [item[0], "D", item[1], "U"]
        elif item[0] or item[1]:
            pending += [item[0], "L"] if item[0] else [item[1], "R"]
    return "".join(steps)


def _from_two_coloured(path: str) -> Linked:
    done: list[Linked] = [[None, None]]
    for step in reversed(path):
        if step == "D":
            done.append([None, None])
        elif step == "U":
            right, left = done.pop(), done.pop()
            done.append([left, right])
        else:
            done[-1] = chain([None], "LR".index(step), done[-1])
    return done[0]


@maker("reversal")
def reversal(paths: TreeClass[str]) -> Bijection[str, str]:
    """From a class of paths onto its mirror image. It is a ValueError if there is none."""
    image, family = paths.mirror(), cast("PathFamily", paths._family)
    letters = str.maketrans(mirrored_letters(family.space) or {})

    def turned(path: str) -> str:
        return path[::-1].translate(letters)

    sides = trees(paths, turned), trees(image, turned)
    return made_by(Bijection(sides, "the mirror image", proved=True), "reversal", paths)


dyck_path: Bijection[Tree, str] = Bijection(
    (trees(Av(), lambda tree: tree.format("dyck")), trees(Paths("dyck"), Tree)),
    "the notation 'dyck', in which a vertex is U, its left subtree, D, and its right subtree",
    proved=True,
)
motzkin_path = encoding(
    Av("123,11"),
    "Motzkin paths",
    lambda path: path_of("UDF")(path.replace("H", "F") if isinstance(path, str) else path),
    f"{_PAPER} 7.2.1",
    _motzkin,
    lambda path: _levels(path)[0],
    members=Paths("motzkin"),
)
motzkin_left_factor = encoding(
    Av("4123,111"),
    "Motzkin left factors",
    path_of("UDF", closed=False),
    f"{_PAPER} 7.2.2",
    lambda root: _left_factor([vertex[0] for vertex in branch(root, 1)]),
    lambda path: chain(_levels(path)[::-1], 1),
    nonempty=True,
)
catastrophe_path = encoding(
    Av("41235,0111"),
    "Motzkin paths with catastrophes",
    path_of("UDFC"),
    f"{_PAPER} 7.2.3",
    _catastrophes,
    _from_catastrophes,
)
two_coloured_path = encoding(
    Av(),
    "2-coloured Motzkin paths",
    path_of("UDLR"),
    f"{_PAPER} 7.2.4",
    _two_coloured,
    _from_two_coloured,
    nonempty=True,
)
document(
    dyck_path,
    """Maps all binary trees onto Dyck paths, as Sage does.

    >>> dyck_path("2143")
    'UUDDUUDD'
    """,
    value="A binary tree of size n, or its text.",
    image="The path of n steps U and n steps D, as text.",
)
document(
    motzkin_path,
    """Maps the avoiders of 123,11 onto Motzkin paths.

    >>> motzkin_path("2143")
    'FUFD'
    """,
    value="A tree of size n that avoids 123,11, or its text.",
    image="The path of n steps U, D and F, as text.",
)
document(
    motzkin_left_factor,
    """Maps the avoiders of 4123,111 onto the left factors of Motzkin paths.

    A left factor never goes below the axis, but it may end above it.

    >>> motzkin_left_factor("2143")
    'FUF'
    """,
    value="A tree of size n that avoids 4123,111, or its text.",
    image="The left factor of n - 1 steps U, D and F, as text.",
)
document(
    catastrophe_path,
    """Maps the avoiders of 41235,0111 onto Motzkin paths with catastrophes.

    A catastrophe is a step C, which falls from a height of two or more to the axis.

    >>> catastrophe_path("1234")
    'UUUC'
    """,
    value="A tree of size n that avoids 41235,0111, or its text.",
    image="The path of n steps U, D, F and C, as text.",
)
document(
    two_coloured_path,
    """Maps all nonempty binary trees onto Motzkin paths whose flat steps have two colours.

    >>> two_coloured_path("2143")
    'ULD'
    """,
    value="A binary tree of size n, or its text.",
    image="The path of n - 1 steps U, D, L and R, as text. L and R are the flat steps.",
)
