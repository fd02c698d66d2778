"""The ways to measure a tree."""

from typing import NamedTuple

from treeavoid._support.checks import arity_or_zero, whole


class Measure(NamedTuple):
    """A tree of size n measures step * n + offset."""

    step: int
    offset: int

    def of(self, size: int) -> int:
        return self.step * size + self.offset

    def largest_size(self, measure: int) -> int:
        """The largest size that measures no more than this; -1 if there is none."""
        return (measure - self.offset) // self.step


BY_SIZE = Measure(1, 0)


def size_with(leaves: int, arity: int | None) -> int:
    """The size of the trees that have so many leaves. The default arity is 2."""
    arity = arity_or_zero(arity) or 2
    size, rest = divmod(whole(leaves, "the number of leaves", 1) - 1, arity - 1)
    if rest:
        raise ValueError(f"no tree of arity {arity} has {leaves} leaves")
    return size
