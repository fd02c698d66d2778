"""Trees as 231-avoiding permutations (Gregor, Mütze and Namrata, Sections 3 and 4.3)."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any

from treeavoid._classes.kinds import Av
from treeavoid._model.pattern import Pattern, PatternLike
from treeavoid._support import checks
from treeavoid._tree import Tree, replayed
from treeavoid.bijections._base import Bijection, Side, document, trees

Permutation = tuple[int, ...]

permutation: Bijection[Tree, tuple[int, ...]] = Bijection(
    (
        trees(Av(), Tree.preorder),
        Side("231-avoiding permutations", lambda p: Tree(p, 2), lambda t: t),
    ),
    "the preorder (Gregor, Mütze and Namrata, Lemma 1)",
    proved=True,
)


def to_permuta(pattern: PatternLike) -> Any:
    """Converts a pattern of trees to the mesh pattern that Permuta uses for it.

    Args:
        pattern: A `Pattern`, or its text.

    Returns:
        `pattern.mesh()` as a `permuta.MeshPatt`. Permuta's permutations start at 0.

    Raises:
        ImportError: If Permuta is not installed.
        ValueError: If the pattern has no mesh pattern, as `Pattern.mesh` explains.

    >>> len(to_permuta("21,1").shading)
    2
    """
    try:
        from permuta import MeshPatt, Perm
    except ImportError:
        raise ImportError('this needs Permuta: pip install ".[permuta]"') from None
    labels, cells = Pattern(pattern).mesh()
    return MeshPatt(Perm(label - 1 for label in labels), cells)


def _jumps(values: Permutation, value: int, way: int) -> Iterator[Permutation]:
    """The results of jumps by 1, 2, ... steps, to the right if `way` is 1 and to the left if -1."""
    moved, place = list(values), values.index(value)
    while 0 <= place + way < len(moved) and moved[place + way] < value:
        moved[place], moved[place + way] = moved[place + way], value
        place += way
        yield tuple(moved)


def _permutation(values: Iterable[int]) -> Permutation:
    values = tuple(values)
    if sorted(values) != list(range(1, len(values) + 1)):
        raise ValueError(f"this is no permutation of 1 to {len(values)}")
    return values


def jump(values: Sequence[int], value: int, direction: str, steps: int = 1) -> Permutation:
    """Moves one value of a permutation over smaller values next to it.

    Each step takes O(n) for n values.

    Args:
        values: A permutation of 1 to n.
        value: The value that jumps.
        direction: "left" or "right".
        steps: The number of values that it jumps over.

    Returns:
        The new permutation, as a tuple.

    Raises:
        ValueError: If `values` is not a permutation, or a larger value or its end is in the way.

    >>> jump((1, 2, 3), 3, "left", 2)
    (3, 1, 2)
    """
    way = 1 if checks.one_of(direction, "direction", ("left", "right")) == "right" else -1
    values, steps = _permutation(values), checks.whole(steps, "steps", 1)
    for done, result in enumerate(_jumps(values, value, way) if value in values else (), 1):
        if done == steps:
            return result
    raise ValueError(f"{value} does not have {steps} smaller values just to its {direction}")


def algorithm_j(
    language: Collection[Permutation] | Callable[[Permutation], bool], start: Sequence[int]
) -> Iterator[Permutation]:
    """Lists a set of permutations greedily by minimal jumps, with Algorithm J.

    From the identity it lists any zigzag language (Gregor, Mütze and Namrata, Section 4.3). Each
    step tests up to n² permutations, and all that have been visited are remembered.

    Args:
        language: A collection of permutations, or a function that tests one for membership.
        start: The permutation to start from.

    Returns:
        An iterator of the permutations, as tuples, in the order of their visits.

    Raises:
        ValueError: If the start is not a permutation, or is not in the language.

    >>> list(algorithm_j(lambda p: p != (2, 3, 1), (1, 2, 3)))
    [(1, 2, 3), (1, 3, 2), (3, 1, 2), (3, 2, 1), (2, 1, 3)]
    """
    allowed = language if callable(language) else set(map(tuple, language)).__contains__
    if not allowed(first := _permutation(start)):
        raise ValueError("the start is not in the language")
    return replayed(lambda: _greedy(allowed, first))


def _greedy(allowed: Callable[[Permutation], bool], current: Permutation) -> Iterator[Permutation]:
    visited: set[Permutation] = set()
    while True:
        yield current
        visited.add(current)
        checks.require_memory(len(visited) * (100 + 8 * len(current)), "Algorithm J")
        fresh: list[Permutation] = []
        for value in range(len(current), 0, -1):
            minimal = (next(filter(allowed, _jumps(current, value, way)), None) for way in (-1, 1))
            if fresh := [p for p in minimal if p is not None and p not in visited]:
                break
        if len(fresh) != 1:
            return
        current = fresh[0]


document(
    permutation,
    """Maps all binary trees onto the 231-avoiding permutations, by their preorders.

    >>> permutation("[[., .], [., .]]")
    (2, 1, 3)
    """,
    value="A binary tree of size n, or its text.",
    image="The permutation of 1 to n, as a tuple.",
)
