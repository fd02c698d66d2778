"""Chains of the replacements that only swap two subtrees, proved by automata.

The trees between two steps need not be the avoiders of any patterns. docs/proofs.md has the proof.
"""

import itertools
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import TypeAlias

from treeavoid import _core
from treeavoid._classes.kinds import Av
from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.pattern import Pattern
from treeavoid._model.shape import BLANK, CHILD, children
from treeavoid._tree import Tree
from treeavoid.bijections._base import Bijection, Rule, by_theorem, made_by, maker

# The facts of a tree are its state in a class, and the nodes of a pattern whose subpatterns sit
# at its root.
Facts: TypeAlias = tuple[int, frozenset[int]]

_CHERRY = bytes([CHILD, BLANK, BLANK])


class Swap:
    """Where a contiguous binary pattern sits, the subtrees below a childless vertex swap places.

    That vertex is the pattern's node with this index in preorder.
    """

    def __init__(self, pattern: Pattern, node: int) -> None:
        if pattern != Pattern(pattern.tree, 2) or pattern._shape[1][node : node + 3] != _CHERRY:
            raise ValueError(f"{pattern} is not contiguous, or has no childless vertex there")
        self.pattern, self.node = pattern, node
        self.places, first = list(range(pattern.size + 1)), pattern._shape[1].count(BLANK, 0, node)
        self.places[first : first + 2] = first + 1, first

    @cached_property
    def rule(self) -> _core.Rule:
        return _core.Rule(self.pattern._shape, self.pattern._shape, self.places, True)

    def __str__(self) -> str:
        leaves = "".join(str(place + 1) for place in self.places)
        return f"the top-down exchange of {self.pattern} with itself, with leaves {leaves}"

    def _path(self) -> list[int]:
        """The steps, 0 for left and 1 for right, from the pattern's root to the swapping vertex."""
        ends, node, path = _core.subtree_ends(self.pattern._shape), 0, []
        while node != self.node:
            path.append(int(self.node >= ends[node + 1]))
            node = list(children(ends, node))[path[-1]]
        return path

    def image(self, trees: TreeClass) -> TreeClass:
        """The trees that the bottom-up pass takes into the class.

        Once that pass has left a subtree, each of the next few vertices above it may still swap
        within it, the nearest first. Its state has the facts for each choice of those that do.
        """
        automaton, shape, path = trees._definition.automaton(), self.pattern._shape, self._path()
        ends = _core.subtree_ends(shape)
        blanks = frozenset(v for v, node in enumerate(shape[1]) if node == BLANK)
        below = {v: list(children(ends, v)) for v in range(len(ends)) if v not in blanks}
        choices = list(itertools.product((False, True), repeat=len(path)))

        def joined(left: Facts, right: Facts) -> Facts:
            is_dead = _core.DEAD in (left[0], right[0])
            sitting = (v for v, (a, b) in below.items() if a in left[1] and b in right[1])
            state = _core.DEAD if is_dead else automaton.join(left[0], right[0])
            return state, blanks.union(sitting)

        def vertex(*subtrees: tuple[Facts, ...]) -> tuple[Facts, ...]:
            fires = 0 in joined(subtrees[0][0], subtrees[1][0])[1]
            facts = []
            for choice in choices:
                *deeper, here = fires, *choice
                wanted = (
                    tuple(swaps and step == slot for swaps, step in zip(deeper, path, strict=True))
                    for slot in (0, 1)
                )
                both = [s[choices.index(w)] for s, w in zip(subtrees, wanted, strict=True)]
                if here:
                    both.reverse()
                facts.append(joined(*both))
            return tuple(facts)

        def accept(state: tuple[Facts, ...]) -> bool:
            return state[0][0] != _core.DEAD and bool(automaton.accepting[state[0][0]])

        empty = ((0, blanks),) * len(choices)
        return TreeClass.from_fold(empty, vertex, accept) if automaton.states else trees


def swaps_at_root(tree: Tree) -> Iterator[Swap]:
    """The swaps that change the tree at its root, and whose pattern is the tree less one vertex."""
    shape = tree._shape
    for node in range(1, len(shape[1])):
        if shape[1][node : node + 3] == _CHERRY:
            smaller = shape[1][:node] + shape[1][node + 2 :]
            for parent in (node - 1, node - 2):
                if parent >= 0 and smaller[parent : parent + 3] == _CHERRY:
                    yield Swap(Pattern._of((2, smaller)), parent)


def through(swaps: Sequence[Swap], top_down: bool, tree: Tree) -> Tree:
    """Applies the swaps in turn from the root down, or undoes them from the leaves up."""
    shape = tree._shape
    for swap in swaps if top_down else reversed(swaps):
        shape = swap.rule.apply(shape, top_down)
    return Tree._of(shape)


@maker("swaps")
def swap_chain(source: Pattern, target: Pattern, steps: Sequence[tuple[Pattern, int]]) -> Bijection:
    """Raises ValueError unless the swaps, in turn, map the avoiders of one onto the other's."""
    swaps = list(itertools.starmap(Swap, steps))
    trees: TreeClass = Av(source, arity=2)
    for swap in swaps:
        trees = swap.image(trees)
    if trees != Av(target):
        raise ValueError(f"these swaps do not map Av({source}) onto Av({target})")
    how = f"{', and then '.join(map(str, swaps))}; the automata show that this is the image"
    both = partial(through, swaps, True), partial(through, swaps, False)
    chain = by_theorem(Av(source), Av(target), how, *both)
    chain._rules = tuple(
        Rule(swap.pattern, swap.pattern, tuple(place + 1 for place in swap.places), False)
        for swap in swaps
    )
    return made_by(chain, "swaps", source, target, steps)
