"""Tables 1 to 3 of Gregor, Mütze and Namrata: the patterns with child and descendant edges."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from treeavoid._formats.tables import Table
from treeavoid._model.pattern import Pattern
from treeavoid._support import checks
from treeavoid._wilf.pipeline import classify
from treeavoid._wilf.wilf_class import WilfClass
from treeavoid.bijections import _lemmas

Classes = Callable[[int], dict[object, WilfClass]]  # gives each pattern of a size its class
Row = list[Pattern]  # the patterns on one tree that forbid the same trees


def dashed(patterns: Iterable[Pattern]) -> list[str]:
    """The edges of patterns on one tree, with "-" for "either" in as many places as can be."""
    forms, largest = {"".join(map(str, p.edges)) for p in patterns}, set()
    while forms:
        merged = set()
        for form in forms:
            places = [i for i, edge in enumerate(form) if edge != "-"]
            free = [i for i in places if f"{form[:i]}{1 - int(form[i])}{form[i + 1 :]}" in forms]
            merged |= {f"{form[:i]}-{form[i + 1 :]}" for i in free}
            if not free:
                largest.add(form)
        forms = merged
    return sorted(largest, key=lambda form: form.replace("-", "~"))


def _wilf_classes(size: int) -> dict[object, WilfClass]:
    return {p: c for c in classify(size) for p in c.patterns}


def _rows(size: int) -> list[Row]:
    """The rows of the table. Of two rows that are mirror images, only the lesser is kept."""
    groups: dict[tuple[object, bytes], Row] = defaultdict(list)
    for pattern in Pattern.all(size):
        groups[pattern.tree, pattern._class_key()].append(pattern)
    return [row for row in groups.values() if row[0] <= min(p.mirror() for p in row)]


def _uses(pattern: Pattern, classes_of: Classes) -> Iterator[tuple[int, Pattern]]:
    """The number of each lemma that applies to the pattern as written, and where it leads."""
    for frame, place, inner in _lemmas.splittings(pattern):
        peers = classes_of(inner.size)[inner]
        if peers.proved and _lemmas.frame_is_safe(frame, place):
            others = (p for p in peers.patterns if isinstance(p, Pattern))
            yield from ((17, _lemmas.attached(frame, place, other)) for other in others)
    yield from ((number, other) for number, (other, _) in _lemmas.moves(pattern))


def _citations(rows: list[Row], classes_of: Classes) -> dict[int, str]:
    """For each row, the lemma and the other row that it cites.

    The lemmas connect the rows into groups. A breadth-first search from the first row of each group
    makes every other row cite one that is nearer to it.
    """
    place = {form: i for i, row in enumerate(rows) for p in row for form in (p, p.mirror())}
    cited: dict[int, str] = {}
    for first in range(len(rows)):
        if first in cited:
            continue
        cited[first] = ""
        reached = [first]
        for i in reached:
            forms = itertools.chain(rows[i], (p.mirror() for p in rows[i]))
            uses = {(n, place[p]) for form in forms for n, p in _uses(form, classes_of)}
            for number, j in sorted(uses):
                if j not in cited:
                    cited[j] = f"({rows[i][0].tree}, {dashed(rows[i])[0]}) Lem. {number}"
                    reached.append(j)
    return cited


def mixed_patterns(size: int) -> Table:
    """Computes Table 1, 2 or 3 of Gregor, Mütze and Namrata, or the like for larger patterns.

    It takes seconds up to size 6.

    Args:
        size: The number of vertices of the patterns. The paper has 3, 4 and 5.

    Returns:
        A `Table` in which a row has the patterns on one tree that forbid the same trees. The last
        column names a lemma that `bijections.lemma` accepts, and the row to which it leads. The
        paper often cites another row of the same class.

    Raises:
        ValueError: If the size is below 2.

    >>> tree, edges, friendly, _, oeis, lemma = mixed_patterns(3).rows[2]
    >>> tree, edges, friendly, oeis, lemma
    ('132', '--', '0-, -0', 'A000079', '(123, 0-) Lem. 17')
    """
    classes, rows = _wilf_classes(checks.whole(size, "the size", 2)), _rows(size)
    cited = _citations(rows, cache(_wilf_classes))
    cells = (
        (
            row[0].tree,
            ", ".join(dashed(row)),
            ", ".join(dashed(p for p in row if p.is_friendly)),
            " ".join(map(str, classes[row[0]].counts_to(12)[1:])),
            classes[row[0]].oeis or "",
            cited[i],
        )
        for i, row in enumerate(rows)
    )
    return Table(
        f"Tree patterns with {size} vertices",
        ["P", "e", "Friendly", "Counts for n = 1, ..., 12", "OEIS", "Wilf-equivalence"],
        cells,
        "A dash is 0 or 1. Mirror images are left out. OEIS entries match by their terms.",
    )
