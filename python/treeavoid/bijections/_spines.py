"""The map that turns every left branch, or every right branch, upside down."""

from functools import partial

from treeavoid import _core
from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.pattern import Patterns
from treeavoid._support import checks
from treeavoid._support.choices import BranchSide
from treeavoid._tree import Tree
from treeavoid.bijections._base import TreeMap, as_class, by_theorem, made_by, maker
from treeavoid.bijections._linked import everywhere, frozen, linked, reverse_branch

_SIDES = ("left", "right")


def reversed_spines(tree: Tree, slot: int) -> Tree:
    """Reverses the order of the subtrees that hang off each maximal branch along `slot`."""
    return frozen(everywhere(partial(reverse_branch, slot=slot), linked(tree)))


def image_of(trees: TreeClass, slot: int) -> TreeClass:
    """The image of a class under `reversed_spines`, which is its own inverse.

    The state of a tree is a table. For each state that could be put at the end of the top spine of
    the tree's image, it gives the state that the root would then have. Entry 0 is for the empty
    tree, so it is the state of the image itself.
    """
    automaton = trees._definition.automaton()
    count, accepting = automaton.states, automaton.accepting
    joined = [[automaton.join(a, b) for b in range(count)] for a in range(count)]

    def vertex(*subtrees: tuple[int, ...]) -> tuple[int, ...]:
        spine, hanging = subtrees[slot], subtrees[1 - slot][0]
        if hanging == _core.DEAD:
            return (_core.DEAD,) * count
        ends = joined[hanging] if slot else [row[hanging] for row in joined]
        return tuple(end if end == _core.DEAD else spine[end] for end in ends)

    def accept(state: tuple[int, ...]) -> bool:
        return state[0] != _core.DEAD and bool(accepting[state[0]])

    return TreeClass.from_fold(tuple(range(count)), vertex, accept) if count else trees


@maker("spines")
def spine_reversal(
    p: Patterns | TreeClass, q: Patterns | TreeClass, side: BranchSide = "left"
) -> TreeMap:
    """Makes the map that turns each maximal branch on one side upside down.

    The subtrees that hang off a branch move with their vertices. The automata of the two classes
    decide whether this maps the one onto the other. A tree of n vertices then takes O(n).

    Args:
        p: A class of binary trees, or the patterns that its trees avoid.
        q: The second class, given in the same way.
        side: "left" or "right", for the branches that are turned.

    Returns:
        The proved `Bijection` from the first class onto the second.

    Raises:
        ValueError: If it does not map the one class onto the other. The message names a tree that
            shows it.

    >>> spine_reversal("41235,0000", "31245,0000")("4123")
    Tree('2134')
    """
    source, target = as_class(p, 2), as_class(q, 2)
    for trees in (source, target):
        checks.same_arity(2, trees.arity)
    slot = _SIDES.index(checks.one_of(side, "side", _SIDES))
    if (witness := (image_of(target, slot) ^ source).smallest()) is not None:
        raise ValueError(f"reversing spines does not map {source} onto {target}: see {witness}")
    reverse = partial(reversed_spines, slot=slot)
    how = f"reversing the {side} spines, as the automata show that it maps the one onto the other"
    return made_by(
        by_theorem(source, target, how, reverse, reverse), "spines", source, target, side
    )
