"""Replacement bijections (Rowland, Section 5)."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from treeavoid import _core
from treeavoid._classes.kinds import Av
from treeavoid._model.pattern import Pattern, PatternLike, ordered
from treeavoid._support import checks
from treeavoid._support.choices import Pass
from treeavoid._tree import Tree
from treeavoid.bijections._base import (
    Bijection,
    Rule,
    Side,
    differs_by,
    first_difference,
    made_by,
    maker,
    trees,
)
from treeavoid.bijections._rowland import contiguous

_MOST_TEST_TREES = 200_000  # a rule is tested only at sizes with at most so many trees
_MOST_CASES = 3_000_000  # an induction with more cases leaves the rule undecided
_CASES_OF_A_FIRST_LOOK = 20_000  # enough to refute most rules


def _test_size(pattern: Pattern) -> int:
    """The size to which rules are tested: two to four past the pattern's, if trees are few."""
    avoiders, everything = (
        av.counts(pattern.size + 4) for av in (Av(pattern), Av(arity=pattern.arity))
    )
    sizes = range(pattern.size + 3, pattern.size + 5)
    return pattern.size + 2 + sum(everything[n] - avoiders[n] <= _MOST_TEST_TREES for n in sizes)


def _rule(p: Pattern, q: Pattern, permutation: Sequence[int], rules: int) -> _core.Rule:
    places = [min(checks.whole(leaf, "a leaf", 1), 2**30) - 1 for leaf in permutation]
    return _core.Rule(p._shape, q._shape, places, rules == 2)


def _check_rules(rules: int) -> None:
    if rules not in (1, 2):
        raise ValueError(f"rules must be 1 or 2, not {rules!r}")


class Replacement(Bijection[Tree, Tree]):
    """Replaces one contiguous pattern by another, from the root down (Rowland, Section 5).

    Its inverse works from the leaves up. It comes from `decide` or `replacements`, so you need not
    call the constructor. It is `proved`, or it has a `witness` that refutes it, or else it is
    undecided.

    The leaves of the second pattern are numbered from 1, and the first pattern carries them in the
    order `permutation`. That is the convention of Rowland's paper.

    Args:
        sides: The two classes, each with its way to read a member and to map it to the other.
        how: A phrase that says how the map works.
        tested_to: For a map without a proof, the size up to which it was tested.
        structural: False if the map goes by rank.
        parts: The maps from which this one is composed, in the order of their use.
        proved: Whether the map has a proof.

    >>> decide("132,11", "213,11", (3, 1, 2, 4))("213")
    Tree('132')
    """

    __module__ = "treeavoid.bijections"

    permutation: tuple[int, ...]
    """For each leaf of the first pattern, the leaf of the second whose subtree it carries."""
    rules: int
    """2 if one pass replaces each pattern by the other, and 1 if it goes one way only."""
    patterns: tuple[Pattern, Pattern]
    """The two sides of the rule, which may be smaller than the avoided patterns."""
    witness: Tree | None
    """None, or an avoider whose image is no avoider or does not lead back to it.

    It belongs to the domain of the top-down direction, also for the inverse.
    """

    if TYPE_CHECKING:

        @property
        def inverse(self) -> "Replacement": ...

    @property
    def _status(self) -> str:
        return super()._status if self.witness is None else f" (fails on the tree {self.witness})"


def _image(rule: _core.Rule, tree: Tree, end: Pattern, top_down: bool) -> Tree | None:
    """The image of the tree, or None if it contains `end` or does not lead back to the tree."""
    image = Tree._of(rule.apply(tree._shape, top_down))
    fails = image.contains(end) or rule.apply(image._shape, not top_down) != tree._shape
    return None if fails else image


def _is_onto(rule: _core.Rule, rules: int, source: Pattern, target: Pattern) -> bool:
    """Whether an injective rule is onto. Two rules mostly show that by going the other way."""
    if rules == 2 and rule.decide(target._shape, source._shape, _MOST_CASES).proved:
        return True
    return first_difference(source, target) is None


def _tested(rule: _core.Rule, source: Pattern, target: Pattern) -> tuple[int, Tree | None]:
    """The size to which the rule works on all avoiders, and any tree on which it then fails."""
    av, size = Av(source), 0
    while size < source.size + 6 and av.count(size + 1) <= _MOST_TEST_TREES:
        for tree in av.of_size(size + 1):
            if _image(rule, tree, target, True) is None:
                return size, tree
        size += 1
    return size, None


@maker("replacement")
def replacement(
    source: Pattern,
    target: Pattern,
    sides: tuple[Pattern, Pattern],
    permutation: tuple[int, ...],
    rules: int,
    tested_to: int | None = None,
) -> Replacement:
    """Decides a replacement. One that is not proved is tested, unless `tested_to` says it was."""
    _check_rules(rules)
    for pattern in (target, *map(contiguous, sides)):
        checks.same_arity(source.arity, pattern.arity)
    rule = _rule(*sides, permutation, rules)
    decision = rule.decide(ordered(source)._shape, ordered(target)._shape, _MOST_CASES)
    if decision.proved and not _is_onto(rule, rules, source, target):
        raise ValueError(f"the counts of Av({source}) and Av({target}) differ")
    witness = None if decision.witness is None else Tree._of(decision.witness)
    size = None if decision.proved else tested_to
    if size is None and not decision.proved:
        size, smallest = _tested(rule, source, target)
        witness = smallest or witness

    def side(start: Pattern, end: Pattern, top_down: bool) -> Side:
        def leave(tree: Tree) -> Tree:
            if (image := _image(rule, tree, end, top_down)) is None:
                raise ValueError(f"this replacement, tested to size {size}, fails on this tree")
            return image

        return trees(Av(start), leave)

    what = (
        f"exchange of {sides[0]} and {sides[1]}"
        if rules == 2
        else f"replacement of {sides[1]} by {sides[0]}"
    )
    leaves = ("" if len(permutation) < 10 else " ").join(map(str, permutation))
    both = side(source, target, True), side(target, source, False)
    result = Replacement(
        both, f"the top-down {what}, with leaves {leaves}", size, proved=decision.proved
    )
    result.permutation, result.rules, result.patterns = permutation, rules, sides
    result.witness = witness
    result._rules = (Rule(sides[1], sides[0], permutation, goes_both_ways=rules == 2),)
    return made_by(result, "replacement", source, target, sides, permutation, rules, size)


def unless_refuted(
    source: Pattern,
    target: Pattern,
    sides: tuple[Pattern, Pattern],
    places: Sequence[int],
    rules: int,
) -> Replacement | None:
    """The replacement between two patterns with equal counts, or None if it fails on some tree.

    `places` is the permutation of the leaves, counted from 0. The cheap tests come first, since
    they refute most rules.
    """
    permutation = tuple(place + 1 for place in places)
    rule, ends = _rule(*sides, permutation, rules), (source._shape, target._shape)
    if rules == 2 and not rule.carries(*ends, source.size + 3):
        return None
    if rule.decide(*ends, _CASES_OF_A_FIRST_LOOK).witness is not None:
        return None
    found = replacement(source, target, sides, permutation, rules)
    return found if found.witness is None else None


def decide(
    p: PatternLike,
    q: PatternLike,
    permutation: Sequence[int],
    rules: int = 2,
    *,
    sides: tuple[PatternLike, PatternLike] | None = None,
    arity: int | None = None,
) -> Replacement:
    """Decides whether a given top-down replacement maps one class of avoiders onto another.

    It tries to prove that by an induction with a bounded number of cases.

    Args:
        p: The pattern that the trees of the domain avoid.
        q: The pattern that their images should avoid.
        permutation: The order in which the first pattern carries the leaves of the second, from 1.
        rules: 2 to replace each pattern by the other in one pass, or 1 to go one way only.
        sides: The two contiguous patterns that the rule exchanges. The default is p and q. If other
            sides are given, p and q may have edges of any kind.
        arity: The number of subtrees of each vertex, if the text of the patterns does not show it.

    Returns:
        A `Replacement`. It is `proved`, or has a `witness` on which it fails, or else is undecided
        and says in `tested_to` how far it was tested.

    Raises:
        ValueError: If the counts of p and q differ, or a side is not contiguous.

    >>> decide("132,11", "213,11", (3, 1, 2, 4)).proved
    True
    >>> decide("213,11", "132,11", (2, 3, 1, 4)).witness
    Tree('1243')
    """
    _check_rules(rules)
    p = ordered(p, arity)
    q = ordered(q, p.arity)
    first, second = (contiguous(side, p.arity) for side in sides or (p, q))
    if (size := differs_by(Av(p), Av(q), 64)) is not None:
        raise ValueError(f"the counts of Av({p}) and Av({q}) differ at size {size}")
    leaves = tuple(checks.whole(leaf, "a leaf", 1) for leaf in permutation)
    return replacement(p, q, (first, second), leaves, rules)


def replace(
    tree: Tree | str,
    p: PatternLike,
    q: PatternLike,
    permutation: Sequence[int],
    rules: int = 1,
    direction: Pass = "top-down",
) -> Tree:
    """Applies one pass of a replacement to any tree.

    It takes O(nk) for n vertices in the tree and k in the patterns.

    Args:
        tree: A `Tree`, or its text.
        p: The first contiguous pattern.
        q: The second contiguous pattern, which has the same size.
        permutation: The order in which the first pattern carries the leaves of the second, from 1.
        rules: 2 to replace each pattern by the other in one pass, or 1 to go one way only.
        direction: "top-down", in which one rule turns q into p, or "bottom-up", in which it turns p
            into q.

    Returns:
        The tree after the pass.

    Raises:
        ValueError: If a pattern is not contiguous, or two rules disagree where both patterns match.

    >>> replace("213", "132,11", "213,11", (3, 1, 2, 4))
    Tree('132')
    """
    _check_rules(rules)
    arity = tree.arity if isinstance(tree, Tree) else None
    first = contiguous(p, arity)
    rule = _rule(first, contiguous(q, first.arity), permutation, rules)
    if rules == 2 and not rule.agrees():
        raise ValueError("the two rules disagree on a tree that matches both patterns")
    top_down = checks.one_of(direction, "direction", ("top-down", "bottom-up")) == "top-down"
    return Tree._of(rule.apply(Tree(tree, first.arity)._shape, top_down))


def replacements(
    p: PatternLike,
    q: PatternLike,
    rules: int = 2,
    *,
    arity: int | None = None,
    size: int | None = None,
    inverses: bool = False,
) -> list[Replacement]:
    """Finds all top-down replacements that map the avoiders of one pattern onto those of another.

    For one rule, the time grows with the factorial of the number of leaves.

    Args:
        p: The contiguous pattern that the trees of the domain avoid.
        q: The contiguous pattern that their images avoid.
        rules: 2 to replace each pattern by the other in one pass, or 1 to go one way only.
        arity: The number of subtrees of each vertex, if the text of the patterns does not show it.
        size: If this is given, the result has all replacements that work on the trees up to this
            size. One that fails on a larger tree has that tree as its `witness`.
        inverses: Whether to add the inverses of the replacements from q to p, which go bottom-up.
            A pair often has replacements in one order only.

    Returns:
        A list of `Replacement`. Each is `proved`, or says that it is not.

    Raises:
        ValueError: If a pattern is not contiguous, or `rules` is neither 1 nor 2.

    >>> [b.permutation for b in replacements("132,11", "213,11", rules=1)]
    [(3, 1, 2, 4), (3, 1, 4, 2)]
    """
    _check_rules(rules)
    p = contiguous(p, arity)
    q = contiguous(q, p.arity)
    if inverses:
        back = replacements(q, p, rules, size=size) if p != q else []
        return [*replacements(p, q, rules, size=size), *(each.inverse for each in back)]
    if size is not None:
        size = checks.tree_size(checks.whole(size, "size", p.size + 1))
    if p.size != q.size or differs_by(Av(p), Av(q), max(size or 0, 64)) is not None:
        return []
    if p == q:  # no avoider is changed, whatever the permutation
        found = [list(range(p.size * (p.arity - 1) + 1))]
    elif rules == 1:
        found = _core.one_rule_permutations(p._shape, q._shape, size or _test_size(p))
    else:
        found = _core.agreeing_permutations(p._shape, q._shape)
    if size is None:
        return list(filter(None, (unless_refuted(p, q, (p, q), each, rules) for each in found)))
    return [
        replacement(p, q, (p, q), tuple(place + 1 for place in places), rules, size)
        for places in found
        if rules == 1
        or _core.Rule(p._shape, q._shape, places, True).carries(p._shape, q._shape, size)
    ]
