"""Plane trees, Dyck words and binary words (Rowland, Sections 2.1, 3.4 and 3.5).

A plane tree is text of parentheses, a pair for each node. In a Dyck word 0 goes down and 1 up.
β contracts each edge to a right child, so a node's children hang from the left of a right branch.
"""

import re

from treeavoid import _core
from treeavoid._classes.kinds import Av
from treeavoid._model.pattern import Pattern, PatternLike, ordered, read_as
from treeavoid._model.shape import CHILD, LEAF
from treeavoid.bijections._base import Bijection, Side, document
from treeavoid.bijections._linked import Linked, branch, chain, nodes_of
from treeavoid.bijections._paths import encoding, path_of, text_of


def _dyck(root: Linked) -> str:
    return "".join("0" if node else "1" for node in nodes_of(root))[:-1]


def _from_dyck(word: str) -> Linked:
    done: list[Linked] = [None]
    for letter in reversed(word):
        done.append(None if letter == "1" else [done.pop(), done.pop()])
    return done[0]


def _read_plane_tree(source: object) -> str:
    text = path_of("()")(source)
    try:
        return path_of("()")(text[1:-1] if text else ")")
    except ValueError:
        raise ValueError("a plane tree has exactly one root, so one outer pair") from None


def _degrees(root: Linked) -> str:
    steps, pending = [], [root]
    while pending:
        below = [vertex[0] for vertex in branch(pending.pop(), 1)]
        steps.append("DFU"[len(below)])
        pending += reversed(below)
    return "".join(steps[:-1])


def _from_degrees(path: str) -> Linked:
    done: list[Linked] = [None]
    for step in reversed(path):
        done.append(chain([done.pop() for _ in range("DFU".index(step))], 1))
    return done[0]


def _omega(root: Linked) -> str:
    return "".join("0" + "1" * len(branch(vertex[1], 1)) for vertex in branch(root, 0))[1:]


def _from_omega(word: str) -> Linked:
    return chain([chain([None] * len(arm), 1) for arm in word.split("0")], 0)


def _read_without_000(source: object) -> str:
    if "000" in (word := path_of("01")(source)):
        raise ValueError(f"the word has 000 at letter {word.index('000') + 1}")
    return word


_MORPHISM = {"U": "001", "F": "01", "D": "1"}
_STEPS = {image: step for step, image in _MORPHISM.items()}

dyck_word = encoding(
    Av(),
    "Dyck words",
    path_of("01"),
    "the Dyck word of β (Rowland, Section 3.5)",
    _dyck,
    _from_dyck,
)
plane_tree = encoding(
    Av(),
    "plane trees",
    _read_plane_tree,
    "β (Rowland, Section 2.1)",
    lambda root: f"({_dyck(root).translate(str.maketrans('01', '()'))})",
    lambda inner: _from_dyck(inner.translate(str.maketrans("()", "01"))),
)
rowland_motzkin_path = encoding(
    Av("123,11"),
    "Motzkin paths",
    path_of("UDF"),
    "the degrees of β (Rowland, Section 3.4)",
    _degrees,
    _from_degrees,
)
omega = encoding(
    Av("132,11"),
    "bitstrings",
    text_of("01"),
    "ω (Rowland, Section 3.4)",
    _omega,
    _from_omega,
    nonempty=True,
)
motzkin_to_dyck: Bijection[str, str] = Bijection(
    (
        Side(
            "Motzkin paths", path_of("UDF"), lambda path: path.translate(str.maketrans(_MORPHISM))
        ),
        Side(
            "Dyck words without 000",
            _read_without_000,
            lambda word: "".join(map(_STEPS.__getitem__, re.findall("0*1", word))),
        ),
    ),
    "a morphism (Rowland, Section 3.5)",
    proved=True,
)


def contiguous(source: PatternLike, arity: int | None = None) -> Pattern:
    """Reads a pattern that must be contiguous. An edge that is written as "-" is a child edge."""
    pattern = ordered(source, arity)
    pattern = read_as(source, pattern, [CHILD] * len(pattern.edges))
    if set(pattern.edges) - {CHILD} or LEAF in pattern._shape[1] or pattern.size == 0:
        raise ValueError(f"{pattern} must have a vertex, only child edges and no true leaf")
    return pattern


def dyck_subword(pattern: PatternLike) -> str | None:
    """Finds a factor of Dyck words that means the same as a pattern of trees.

    It tries each factor of the pattern's own word, and compares the two automata. So both answers
    are proved.

    Args:
        pattern: A binary, contiguous `Pattern`, or its text.

    Returns:
        The shortest factor that a tree's `dyck_word` has exactly if the tree contains the pattern,
        or None if there is no such factor.

    Raises:
        ValueError: If the pattern is not binary and contiguous.

    >>> dyck_subword("132,11"), dyck_subword("312,11")
    ('100', None)
    """
    pattern = contiguous(pattern, 2)
    word = dyck_word(pattern.tree)  # that tree contains the pattern, so it has the factor
    factors = {word[i:j] for i in range(len(word)) for j in range(i + 1, len(word) + 1)}
    return next(
        (w for w in sorted(factors, key=lambda w: (len(w), w)) if _same_trees(pattern, w)), None
    )


def _same_trees(pattern: Pattern, factor: str) -> bool:
    """Runs the pattern's automaton beside one for the factor, on all trees at once.

    A subtree acts on the factor's matching automaton as a function, and these compose.
    """
    full = len(factor)

    def step(letter: str) -> tuple[int, ...]:
        def longest(text: str) -> int:
            return max(k for k in range(full + 1) if text.endswith(factor[:k]))

        return (*(longest(factor[:state] + letter) for state in range(full)), full)

    automaton = Av(pattern)._definition.automaton()
    down, up = step("0"), step("1")
    found = [(0, tuple(range(full + 1)))]
    seen = set(found)
    for count, new in enumerate(found, 1):
        for old in found[:count]:
            for (a, first), (b, second) in ((new, old), (old, new)):
                action = tuple(second[up[first[state]]] for state in down)
                state = automaton.join(a, b)
                if (state == _core.DEAD) != (action[0] == full):
                    return False
                if state != _core.DEAD and (state, action) not in seen:
                    seen.add((state, action))
                    found.append((state, action))
    return True


document(
    dyck_word,
    """Maps all binary trees onto Dyck words, in Rowland's letters.

    >>> dyck_word("2143")
    '00110011'
    """,
    value="A binary tree of size n, or its text.",
    image="The word of n letters 0 and n letters 1, as text.",
)
document(
    plane_tree,
    """Maps all binary trees onto plane trees, by Rowland's β.

    >>> plane_tree("2143")
    '((())(()))'
    """,
    value="A binary tree of size n, or its text.",
    image="The plane tree, as text of n + 1 pairs of parentheses.",
)
document(
    rowland_motzkin_path,
    """Maps the avoiders of 123,11 onto Motzkin paths, by the degrees of their plane trees.

    >>> rowland_motzkin_path("2143")
    'UFDF'
    """,
    value="A tree of size n that avoids 123,11, or its text.",
    image="The path of n steps U, D and F, as text.",
)
document(
    omega,
    """Maps the nonempty avoiders of 132,11 onto strings of bits, by Rowland's ω.

    >>> omega("2134")
    '110'
    """,
    value="A tree of size n that avoids 132,11, or its text.",
    image="The n - 1 bits, as text.",
)
document(
    motzkin_to_dyck,
    """Maps Motzkin paths onto the Dyck words without 000.

    U becomes 001, F becomes 01, and D becomes 1.

    >>> motzkin_to_dyck("UFD")
    '001011'
    """,
    value="A Motzkin path, as text of the letters U, F and D.",
    image="The Dyck word, as text.",
)
