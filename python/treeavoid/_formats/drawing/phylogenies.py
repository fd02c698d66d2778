"""A phylogeny with its root on the left, and the names of its species in a column on the right."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from treeavoid._formats.drawing.scene import Mark, Scene, width_of
from treeavoid._model.phylogeny import Phylogeny
from treeavoid._support import checks

_ROW, _TEXT, _WIDEST = 0.8, 0.55, 24  # in a scene: a leaf's height, a name's, and the tree's width
_UNROOTED = "unrooted"

# By the directions in which lines leave a cell: Down, Left, Right and Up.
_JOINTS = {"DR": "┌", "RU": "└", "DRU": "├", "DLU": "┤", "DLRU": "┼", "DU": "│", "LR": "─"}


class _Node(NamedTuple):
    height: int  # in edges, above the furthest leaf
    row: int  # twice the number of a leaf, and midway between its children for any other node
    first: int  # of its leaves
    end: int
    below: list["_Node"]


def _nodes(degrees: Sequence[int]) -> list[_Node]:
    """Children come before their parents."""
    checks.require_memory(1500 * len(degrees), "the picture")
    leaf, nodes, waiting = degrees.count(0), [], list[_Node]()
    for degree in reversed(degrees):
        below = [waiting.pop() for _ in range(degree)]
        if below:
            height, row = 1 + max(c.height for c in below), (below[0].row + below[-1].row) // 2
            nodes.append(_Node(height, row, below[0].first, below[-1].end, below))
        else:
            leaf -= 1
            nodes.append(_Node(0, 2 * leaf, leaf, leaf + 1, below))
        waiting.append(nodes[-1])
    return nodes


class Cladogram(NamedTuple):
    phylogeny: Phylogeny
    clades: Sequence[tuple[int, int, bool]]  # to mark: the leaves of a range, or those outside it

    def _labels(self) -> list[tuple[str, set[int]]]:
        """For each leaf, its name with the numbers of its clades, and those numbers."""
        names = self.phylogeny.names
        numbers: list[set[int]] = [set() for _ in names]
        for number, (first, end, is_outside) in enumerate(self.clades, 1):
            leaves = [*range(first), *range(end, len(names))] if is_outside else range(first, end)
            for leaf in leaves:
                numbers[leaf].add(number)
        return [
            (" ".join([*name.split(), *(f"[{number}]" for number in sorted(own))]), own)
            for name, own in zip(names, numbers, strict=True)
        ]

    def lines(self) -> list[str]:
        nodes = _nodes(self.phylogeny._engine.degrees)
        root = nodes[-1]
        width = 3 * root.height + 1
        checks.require_memory(200 * width * root.end, "the picture")
        cells: dict[tuple[int, int], set[str]] = defaultdict(set)
        cells[root.row, 0].update("L" if root.below else "LR")
        for node in (node for node in nodes if node.below):
            column = 3 * (root.height - node.height)
            for row in range(node.below[0].row, node.below[-1].row):
                cells[row, column].add("D")
                cells[row + 1, column].add("U")
            for child in node.below:
                for step in range(column, 3 * (root.height - child.height)):
                    cells[child.row, step].add("R")
                    cells[child.row, step + 1].add("L")
        labels = {2 * leaf: label for leaf, (label, _) in enumerate(self._labels())}
        lines = [] if self.phylogeny.is_rooted else [_UNROOTED]
        for row in range(2 * root.end - 1):
            joints = ("".join(sorted(cells.get((row, column), ""))) for column in range(width))
            drawn = "".join(_JOINTS.get(joint, "─" if joint else " ") for joint in joints)
            lines.append(f"{drawn} {labels.get(row, '')}".rstrip())
        return lines

    def scene(self) -> Scene:
        nodes, labels = _nodes(self.phylogeny._engine.degrees), self._labels()
        root, top = nodes[-1], 0.5 if self.phylogeny.is_rooted else 1.4
        step = min(1.2, _WIDEST / max(root.height, 1))

        def at(node: _Node) -> tuple[float, float]:
            return 0.8 + step * (root.height - node.height), top + _ROW * node.row / 2

        # For the leaves of each node, by their range: how many lie in each clade that has others
        # too.
        sizes = Counter(number for _, own in labels for number in own)
        partly = {(leaf, leaf + 1): Counter(own) for leaf, (_, own) in enumerate(labels)}
        if self.phylogeny.is_rooted:
            marks = [Mark("line", 0.3, at(root)[1], 0.5, 0)]
        else:
            marks = [Mark("label", 0.3, 0.5, _TEXT, 0, _UNROOTED, "faint")]
        for node in (node for node in nodes if node.below):
            parts = [partly[child.first, child.end] for child in node.below]
            together = sum(parts, Counter[int]()).items()
            partly[node.first, node.end] = Counter({k: n for k, n in together if n < sizes[k]})
            x, y = at(node)
            # An edge lies within a clade if that has leaves on both its sides. Those are drawn
            # last.
            for child, part in sorted(
                zip(node.below, parts, strict=True), key=lambda p: bool(p[1])
            ):
                paint = ("bold", "accent") if part else ("solid", "ink")
                marks.append(Mark("line", x, y, 0, at(child)[1] - y, *paint))
                marks.append(Mark("line", x, at(child)[1], at(child)[0] - x, 0, *paint))
        x = 1.1 + step * root.height
        for leaf, (label, own) in enumerate(labels):
            colour = "accent" if own else "ink"
            marks.append(Mark("label", x, top + _ROW * leaf, _TEXT, 0, label, colour))
        width = max(x + 0.5 + max(width_of(label, _TEXT) for label, _ in labels), 3.5)
        return Scene(width, top + _ROW * (root.end - 1) + 0.5, marks)
