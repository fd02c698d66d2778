"""Where the counts of each class first differ from those of the class that is most like it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from treeavoid._wilf.wilf_class import WilfClass


class Parting(NamedTuple):
    other: int
    """The index of a class whose counts agree longest with this one's."""
    size: int | None
    """The first size at which they differ; None if their avoiders agree as far as was compared."""


def partings(classes: Sequence[WilfClass]) -> list[Parting | None]:
    """Splits the classes by their counts, size by size, until each is alone."""
    found: list[Parting | None] = [None] * len(classes)
    length = max(each._length for each in classes)
    groups = [list(range(len(classes)))] if len(classes) > 1 else []  # of classes that still agree
    counts: dict[int, list[int]] = {}
    for size in range(length):
        tied = []
        for group in groups:
            parts = defaultdict(list)
            for i in group:
                if len(counts.get(i, ())) <= size:
                    counts[i] = classes[i].counts_to(min(max(2 * size, 20), length - 1))
                parts[counts[i][size]].append(i)
            for part in parts.values():
                if len(part) > 1:
                    tied.append(part)
                else:
                    found[part[0]] = Parting(next(i for i in group if i != part[0]), size)
        groups = tied
    for group in groups:
        for i in group:
            other = group[1] if i == group[0] else group[0]
            found[i] = Parting(other, None)
    return found
