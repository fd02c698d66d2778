"""The three ways to measure a tree."""

from typing import NamedTuple

from treeavoid._model.signature import Space
from treeavoid._support.checks import arity_or_zero, one_of, whole


class Measure(NamedTuple):
    """A tree of size n measures step * n + offset."""

    step: int
    offset: int

    def of(self, size: int) -> int:
        return self.step * size + self.offset

    def largest_size(self, measure: int) -> int:
        """The largest size that measures no more than this; -1 if there is none."""
        return (measure - self.offset) // self.step


def measure(by: str, space: Space) -> Measure:
    if not isinstance(space, int):
        if by != "size":
            raise ValueError(
                f"terms are measured by their size, not by {by!r}; give the symbols weights to "
                "count what you want, such as x/0:1"
            )
        return Measure(1, 0)
    measures = {
        "size": Measure(1, 0),
        "vertices": Measure(1, 0),
        "leaves": Measure(space - 1, 1),
        "nodes": Measure(space, 1),
    }
    return measures[one_of(by, "by", measures)]


def size_with(leaves: int, arity: int | None) -> int:
    arity = arity_or_zero(arity) or 2
    size, rest = divmod(whole(leaves, "the number of leaves", 1) - 1, arity - 1)
    if rest:
        raise ValueError(f"no tree of arity {arity} has {leaves} leaves")
    return size
