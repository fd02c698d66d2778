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

_MOST_TEST_TREES = 200_000
_MOST_CASES = 3_000_000  # of one induction


def _test_size(pattern: Pattern) -> int:
    """Four past the pattern's size, unless too many trees contain it there; at least two past."""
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
    """A top-down replacement, whose inverse is bottom-up. It is proved, refuted or undecided.

    Number the leaves of the second pattern from 1; the first carries them in the order
    `permutation`. That is the convention of Rowland's paper. It comes from `decide` or
    `replacements`; `sides`, `how`, `tested_to`, `structural` and `parts` are as for `Bijection`.

    >>> decide("132,11", "213,11", (3, 1, 2, 4))("213")
    Tree('132')
    """

    __module__ = "treeavoid.bijections"

    permutation: tuple[int, ...]
    rules: int
    patterns: tuple[Pattern, Pattern]
    """The two sides of the rule, which may be smaller than the avoided patterns."""
    witness: Tree | None
    """If it is no bijection: an avoider whose image is none, or does not lead back to it.

    It is an avoider at the start of the top-down direction, also for the inverse.
    """

    if TYPE_CHECKING:

        @property
        def inverse(self) -> "Replacement": ...

    @property
    def _status(self) -> str:
        return super()._status if self.witness is None else f" (fails on the tree {self.witness})"


def _image(rule: _core.Rule, tree: Tree, end: Pattern, top_down: bool) -> Tree | None:
    """None if the rule fails on the tree."""
    image = Tree._of(rule.apply(tree._shape, top_down))
    fails = image.contains(end) or rule.apply(image._shape, not top_down) != tree._shape
    return None if fails else image


def _is_onto(rule: _core.Rule, rules: int, source: Pattern, target: Pattern) -> bool:
    """For a rule that is injective. Two rules mostly show it themselves, by going the other way."""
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
    """Decides it. If it is not proved, it is tested, unless it has been to a size."""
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
    """`places` count from 0. For patterns with equal counts; most rules are refuted at once."""
    permutation = tuple(place + 1 for place in places)
    rule, ends = _rule(*sides, permutation, rules), (source._shape, target._shape)
    if rules == 2 and not rule.carries(*ends, source.size + 3):
        return None
    if rule.decide(*ends, 20_000).witness is not None:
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
    """Whether one top-down replacement maps the avoiders of p onto those of q.

    The result is `proved`, or has a `witness` on which it fails, or else is undecided and says how
    far it was tested. The rule is between the contiguous `sides`, by default p and q; with other
    sides, p and q may have any edges. If their counts differ, it is a ValueError. The `permutation`
    is as in `Replacement`, the number of `rules` is 1 or 2, and `arity` is as for `Pattern`. The
    search has a bounded number of cases.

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
    """One pass of a replacement over any `tree`, in O(nk) for patterns of k vertices.

    The `direction` "top-down" turns q into p, and "bottom-up" p into q.
    The `permutation` is as in `Replacement`. With two `rules` either pass does both; they must then
    agree where both patterns match, or it is a ValueError.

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
    """The top-down replacements that map the avoiders of p onto those of q.

    Each is `proved`, or says that it is undecided. With a `size` they are all that work on the
    trees up to it, and one that fails on a larger tree has that as its `witness`. A pair often has
    them in one order only; `inverses` adds the inverses of those from q to p, which go bottom-up.
    The number of `rules` is 1 or 2; for 1 the time grows with the factorial of the leaves. `arity`
    is as for `Pattern`, and a pattern that is not contiguous is a ValueError.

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
