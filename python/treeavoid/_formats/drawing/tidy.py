"""The tidy layout of Reingold and Tilford: subtrees stand as close as their outlines allow."""

from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import NamedTuple

LEVEL = 1.1  # the least distance between two levels
_LEAST_SLOPE = 0.4  # of an edge
_NEAR_SHARE = 0.4  # of a sloping edge, that could touch a node on its parent's level


class Box(NamedTuple):
    """What the layout knows of a node."""

    width: float  # with half the gap on each side
    below: list[int]
    lean: float = 0  # how far to the right of it an only child stands


class _Outline:
    """How far a subtree reaches on each level, from the deepest up, once `shift` is added."""

    def __init__(self) -> None:
        self.lefts: list[float] = []
        self.rights: list[float] = []
        self.shift = 0.0

    def gap_to(self, other: "_Outline") -> float:
        """How far the other must move to the right to be clear of this one."""
        overlaps = (
            a - b for a, b in zip(reversed(self.rights), reversed(other.lefts), strict=False)
        )
        return max(overlaps) + self.shift - other.shift

    def joined_with(self, other: "_Outline") -> "_Outline":
        """The outline of both. It reuses the deeper one, so that a layout takes linear time."""
        levels = min(len(self.lefts), len(other.lefts))
        if len(self.lefts) >= len(other.lefts):
            self.rights[-levels:] = [x + other.shift - self.shift for x in other.rights[-levels:]]
            return self
        other.lefts[-levels:] = [x + self.shift - other.shift for x in self.lefts[-levels:]]
        return other


def places(boxes: Mapping[int, Box], edges_run_level: bool = False) -> dict[int, float]:
    """The x of each node's middle. The nodes come in preorder, and the root is at 0.

    Nodes keep clear of their neighbours' edges, which takes more room if the `edges_run_level` from
    their parent, as they do in text.
    """
    share = 1 if edges_run_level else _NEAR_SHARE
    offsets: dict[int, float] = {}  # from the parent
    outlines: dict[int, _Outline] = {}
    for node, box in reversed(list(boxes.items())):
        outline, xs = _Outline(), list[float]()
        for own in map(outlines.pop, box.below):
            xs.append(outline.gap_to(own) if xs else 0)
            own.shift += xs[-1]
            outline = outline.joined_with(own) if len(xs) > 1 else own
        middle = xs[-1] / 2 if len(xs) > 1 else -box.lean
        offsets.update((child, x - middle) for child, x in zip(box.below, xs, strict=True))
        outline.shift -= middle
        reach = [0, *(share * (x - middle) for x in xs)]
        outline.lefts.append(min(reach) - box.width / 2 - outline.shift)
        outline.rights.append(max(reach) + box.width / 2 - outline.shift)
        outlines[node] = outline
    found = dict.fromkeys(boxes, 0.0)
    for node, box in boxes.items():
        found.update((child, found[node] + offsets[child]) for child in box.below)
    return found


def heights(runs: Iterable[tuple[int, float]], level: float = LEVEL) -> list[float]:
    """The y of each depth, given the depth of each edge's lower end and how far it runs sideways.

    Two levels stand so far apart that no edge between them is nearly level.
    """
    gaps: dict[int, float] = {}
    for depth, run in runs:
        gaps[depth] = max(gaps.get(depth, level), _LEAST_SLOPE * abs(run))
    return list(accumulate((gaps[depth] for depth in sorted(gaps)), initial=0.5))
