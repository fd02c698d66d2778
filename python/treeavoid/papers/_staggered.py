"""Table 4 of Gregor, Mütze and Namrata: tree patterns as patterns in set partitions."""

import itertools
from collections.abc import Iterator, Sequence

from treeavoid._classes.kinds import Av
from treeavoid._formats.tables import Table
from treeavoid._model.pattern import Pattern
from treeavoid._support import checks
from treeavoid._tree import Tree
from treeavoid._wilf import oeis
from treeavoid.bijections._partitions import growth_pattern, growth_string, staggered_edges
from treeavoid.papers._mixed import dashed

_TESTED_PAST = 2  # the trees have up to so many vertices more than the pattern


def _occurs(part: Sequence[int], string: Sequence[int]) -> bool:
    """Whether the string has a subsequence whose letters are ordered as those of `part` are."""
    for letters in itertools.combinations(string, len(part)):
        order = sorted(set(letters))
        if all(order.index(letter) + 1 == want for letter, want in zip(letters, part, strict=True)):
            return True
    return False


def _failure(pattern: Pattern, string: Sequence[int]) -> Tree | None:
    """The first small tree on which Theorem 16 is false for the pattern."""
    sizes, image = range(pattern.size, pattern.size + _TESTED_PAST + 1), growth_string("right")
    trees = (tree for n in sizes for tree in Av().of_size(n, "lex"))
    return next((t for t in trees if t.contains(pattern) != _occurs(string, image(t))), None)


def _row(pattern: Pattern, string: Sequence[int], side: str) -> list[str]:
    choices = itertools.product((0, 1), repeat=pattern.size - 1)
    same = (p for p in pattern._with_edges(choices) if Av(p) == Av(pattern))
    edges = "".join(map(str, pattern.edges))
    form = next(
        f for f in dashed(same) if all(a in ("-", b) for a, b in zip(f, edges, strict=True))
    )
    [entry] = oeis.identify([(Av(pattern).counts(oeis.BUNDLED_TERMS), pattern.size)])
    failure = _failure(pattern, string) if side == "R" else None
    return [
        f"({pattern.tree}, {edges}) = ({pattern.tree}, {form})",
        f"1212, {''.join(map(str, string))}",
        f"φ_{side}",
        entry or "",
        "" if failure is None else str(failure),
    ]


def _rows(size: int) -> Iterator[list[str]]:
    staggered = (p._with_edges([tuple(staggered_edges(p))]) for p in Pattern.all(size, "1"))
    for [left] in sorted(map(list, staggered), key=lambda p: min(p[0].tree, p[0].tree.mirror())):
        try:
            string = growth_pattern(left)
        except ValueError:
            continue
        right = left.mirror()
        mirrored_string = growth_string("right")(right.tree)
        first, second = sorted([(left, string, "L"), (right, mirrored_string, "R")])
        yield _row(*first)
        if mirrored_string != string:
            yield _row(*second)


def staggered_patterns(most: int = 5) -> Table:
    """Computes Table 4 of Gregor, Mütze and Namrata: tree patterns as set partition patterns.

    The rows with φ_L hold by their Theorem 15. Those with φ_R rest on Theorem 16, which fails for
    some patterns. It is tested on the trees with up to two more vertices than the pattern, so the
    time grows about tenfold with each vertex.

    Args:
        most: The number of vertices of the largest patterns. The smallest have 3.

    Returns:
        A `Table`, whose last column has a tree on which Theorem 16 fails, if one was found.

    Raises:
        ValueError: If `most` is below 3.

    >>> staggered_patterns(3).rows[4]
    ('(213, 01) = (213, --)', '1212, 122', 'φ_R', 'A000079', '1324')
    """
    sizes = range(3, checks.whole(most, "the size", 3) + 1)
    return Table(
        "Tree patterns and non-crossing set partitions",
        ["Tree patterns", "RGS patterns", "Bijection", "OEIS", "Fails on"],
        (row for size in sizes for row in _rows(size)),
        "A tree avoids the pattern exactly if its restricted growth string avoids the RGS "
        "patterns. For φ_L that is Theorem 15. For φ_R it fails on the tree shown, or else was "
        "only tested.",
    )
