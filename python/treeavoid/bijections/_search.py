"""The search for a chain of maps between two patterns.

A *move* leads from a pattern to another whose avoiders have the same counts, and comes with its
map. The moves are in *tiers*, from those that are cheap to find to those that are dear.
"""

import itertools
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import TypeAlias, cast, get_args, overload

from treeavoid import _core
from treeavoid._classes.kinds import Av, Containing
from treeavoid._classes.tree_class import TreeClass
from treeavoid._model.families import NoMirrorError, PathFamily
from treeavoid._model.pattern import Pattern, Patterns
from treeavoid._model.shape import CHILD, DESCENDANT, LEAF, plain
from treeavoid._support import budget, checks
from treeavoid._support.choices import BranchSide
from treeavoid._support.errors import warn
from treeavoid._tree import Tree
from treeavoid.bijections import _lemmas, _ternary
from treeavoid.bijections._base import (
    Bijection,
    TreeMap,
    as_class,
    as_trees_or_paths,
    composed,
    differs_by,
    ends_of_identity,
    first_difference,
    has_paths,
    identity,
    mirror,
    ranked,
)
from treeavoid.bijections._lemmas import Step
from treeavoid.bijections._open_problem import odd_coloured_path, skew_motzkin_path
from treeavoid.bijections._paths import dyck_path, motzkin_path, reversal
from treeavoid.bijections._replacements import replacements, unless_refuted
from treeavoid.bijections._spines import reversed_spines, spine_reversal
from treeavoid.bijections._swaps import swap_chain, swaps_at_root, through

# Lists the moves from a pattern. Its second argument says which patterns are already reached.
Moves: TypeAlias = Callable[[Pattern, Callable[[Pattern], bool]], Iterator[Step]]

_MOST_PATTERNS = 20_000  # a search that has reached more gives up
_MOST_SHAPES = 1500  # replacements are sought only at sizes with so few trees
_MOST_ONE_RULE_LEAVES = 8  # the search for one rule grows with the factorial
_MOST_RULE_LEAVES = 6  # the size of rules that are tried inside a larger pattern
_MOST_OWN_RULE_LEAVES = 4  # the size of patterns that are exchanged with themselves


class_key = lru_cache(maxsize=1 << 14)(Pattern._class_key)


def respellings(pattern: Pattern) -> Iterator[Pattern]:
    """The patterns that differ in one edge and forbid the same trees."""
    edges, key = pattern.edges, class_key(pattern)
    changed = (
        (*edges[:i], kind, *edges[i + 1 :])
        for i in range(len(edges))
        for kind in {DESCENDANT, CHILD} - {edges[i]}
    )
    return (other for other in pattern._with_edges(changed) if class_key(other) == key)


def _lifted(moves: Moves, pattern: Pattern, known: Callable[[Pattern], bool]) -> Iterator[Step]:
    """The moves that Lemma 17 makes of the moves of a subpattern."""
    for frame, place, inner in _lemmas.splittings(pattern):
        if _lemmas.frame_is_safe(frame, place):

            def whole(
                part: Pattern, frame: _lemmas.Frame = frame, place: _lemmas.Path = place
            ) -> Pattern:
                return _lemmas.attached(frame, place, part)

            for other, step in moves(inner, lambda part: known(whole(part))):
                if not known(whole(other)):
                    yield whole(other), _lemmas.lemma_17(frame, place, step, pattern, whole(other))


def _lemma_moves(pattern: Pattern, known: Callable[[Pattern], bool]) -> Iterator[Step]:
    """The moves by the papers' theorems, by mirroring, and by respelling a pattern."""
    arity = pattern.arity
    for other in respellings(pattern):
        yield other, identity(Av(pattern), Av(other))
    yield pattern.mirror(), mirror(pattern)
    yield from (step for _, step in _lemmas.moves(pattern))
    if arity > 2:
        for i, j in itertools.combinations(range(1, arity + 1), 2):
            letters = [{i: j, j: i}.get(k, k) for k in range(1, arity + 1)]
            other = Pattern._of(_ternary.relabelled(pattern._shape, letters))
            if not known(other):
                yield other, _ternary.relabelling(letters, pattern)
        fork, hook = Pattern("{1, 2}", arity), Pattern("{12}", arity)
        if pattern in (fork, hook):
            cut = _ternary.cutting(arity)
            yield (hook, cut) if pattern == fork else (fork, cut.inverse)
    yield from _lifted(_lemma_moves, pattern, known)


@lru_cache(maxsize=16)
def _contiguous_classes(size: int, arity: int) -> dict[Pattern, list[Pattern]]:
    """For each contiguous pattern, those that seem to have its counts."""
    if Av(arity=arity).count(size) > _MOST_SHAPES:
        return {}
    groups = defaultdict(list)
    for pattern in Pattern.all(size, "1", arity):
        budget.step()
        groups[tuple(Av(pattern).counts(64))].append(pattern)
    return {pattern: group for group in groups.values() for pattern in group}


@cache
def _small_rules(
    size: int, arity: int
) -> list[tuple[tuple[Pattern, Pattern], list[int], _core.Rule]]:
    """The two-way rules between patterns of this size that have the same counts."""
    return [
        ((s, t), places, _core.Rule(s._shape, t._shape, places, True))
        for s, group in _contiguous_classes(size, arity).items()
        for t in group
        if s < t or (s == t and size * (arity - 1) < _MOST_OWN_RULE_LEAVES)
        for places in _core.agreeing_permutations(s._shape, t._shape)
    ]


@lru_cache(maxsize=4096)
def _spellings(tree: Tree, counts: tuple[int, ...]) -> list[Pattern]:
    """One 0/1 pattern on the tree for each class of avoiders that starts with these counts."""
    patterns = Pattern(tree)._with_edges(itertools.product((1, 0), repeat=tree.size - 1))
    distinct = {class_key(p): p for p in reversed(list(patterns))}.values()
    return [p for p in distinct if tuple(Av(p).counts(len(counts) - 1)) == counts]


def _by_smaller_rules(pattern: Pattern, known: Callable[[Pattern], bool]) -> Iterator[Step]:
    """The moves by a rule between patterns that are smaller than the avoided one."""
    arity, counts = pattern.arity, tuple(Av(pattern).counts(64))
    sizes = range(2, min(pattern.size, (_MOST_RULE_LEAVES - 1) // (arity - 1) + 1))
    rules = [found for size in sizes for found in _small_rules(size, arity)]
    for sides, places, rule in sorted(rules, key=lambda found: len(set(found[0])), reverse=True):
        for top_down in (True, False):
            # The one smallest tree that contains a pattern must go to that of the other.
            for other in _spellings(Tree._of(rule.apply(plain(pattern._shape), top_down)), counts):
                source, target = (pattern, other) if top_down else (other, pattern)
                if not known(other) and (step := unless_refuted(source, target, sides, places, 2)):
                    yield other, step if top_down else step.inverse


def _by_reversing_spines(pattern: Pattern, known: Callable[[Pattern], bool]) -> Iterator[Step]:
    counts = tuple(Av(pattern).counts(64))
    tests = Containing(pattern).sample(pattern.size + 4, 50, seed=0)
    for slot, side in enumerate(get_args(BranchSide)):
        for other in _spellings(reversed_spines(pattern.tree, slot), counts):
            if not known(other) and all(reversed_spines(t, slot).contains(other) for t in tests):
                with suppress(ValueError):
                    yield other, spine_reversal(Av(pattern), Av(other), side)


def _by_two_swaps(pattern: Pattern, known: Callable[[Pattern], bool]) -> Iterator[Step]:
    peers = _contiguous_classes(pattern.size, 2).get(pattern, ())
    for other in (peer for peer in peers if not known(peer)):
        for start, end in ((pattern, other), (other, pattern)):
            for first in swaps_at_root(start.tree):
                for second in swaps_at_root(through([first], True, start.tree)):
                    tests = Containing(start).samples(start.size + 4, seed=0)
                    images = (
                        through([first, second], True, t) for t in itertools.islice(tests, 50)
                    )
                    if all(image.contains(end) for image in images):
                        steps = tuple((swap.pattern, swap.node) for swap in (first, second))
                        with suppress(ValueError):
                            step = swap_chain(start, end, steps)
                            yield other, step if start is pattern else step.inverse


def _by_own_rules(pattern: Pattern, known: Callable[[Pattern], bool], rules: int) -> Iterator[Step]:
    """The moves by a rule whose sides are the two avoided patterns themselves."""
    for other in _contiguous_classes(pattern.size, pattern.arity).get(pattern, ()):
        if other != pattern and not known(other):
            found: list[Bijection] = [*replacements(pattern, other, rules)]
            if not any(step.proved for step in found):
                found += (step.inverse for step in replacements(other, pattern, rules))
            if found:
                yield other, max(found, key=lambda step: step.proved)


def _one_rule_moves(pattern: Pattern, known: Callable[[Pattern], bool]) -> Iterator[Step]:
    """The proved moves by a single rule. They are by far the dearest to find."""
    if pattern.size * (pattern.arity - 1) < _MOST_ONE_RULE_LEAVES:
        yield from (move for move in _by_own_rules(pattern, known, 1) if move[1].proved)
    yield from _lifted(_one_rule_moves, pattern, known)


def _replacing_moves(pattern: Pattern, known: Callable[[Pattern], bool]) -> Iterator[Step]:
    """The moves by two rules and by reversing spines, both the proved and the undecided ones."""
    yield from _by_own_rules(pattern, known, 2)
    if (
        _contiguous_classes(pattern.size, pattern.arity)
        and LEAF not in pattern._shape[1]
        and pattern in _spellings(pattern.tree, tuple(Av(pattern).counts(64)))
    ):
        yield from _by_smaller_rules(pattern, known)
        if pattern.arity == 2:
            yield from _by_reversing_spines(pattern, known)
            yield from _by_two_swaps(pattern, known)
    yield from _lifted(_replacing_moves, pattern, known)


def _proved_replacements(pattern: Pattern, known: Callable[[Pattern], bool]) -> Iterator[Step]:
    return (move for move in _replacing_moves(pattern, known) if move[1].proved)


def _chain(start: Pattern, goal: Pattern, tiers: Sequence[Moves]) -> list[Bijection] | None:
    """Searches breadth first. A tier is tried only when the earlier ones reach nothing new."""
    came: dict[Pattern, tuple[Pattern, Bijection] | None] = {start: None}
    order = [start]  # the patterns in the order in which they were reached
    done = [0] * len(tiers)  # for each tier, the number of those whose moves it has listed
    paused: dict[int, Iterator[Step]] = {}  # the rest of a tier's moves from its current pattern

    def is_known(pattern: Pattern) -> bool:
        budget.step(f"with {len(order)} patterns reached")
        return pattern in came

    while not is_known(goal):
        tier = next((i for i, count in enumerate(done) if count < len(order)), None)
        if tier is None or len(order) > _MOST_PATTERNS:
            return None
        pattern = order[done[tier]]
        done[tier] += 1
        steps = paused.pop(tier, None) or tiers[tier](pattern, is_known)
        if tier == 0 and pattern.tree == goal.tree and Av(pattern) == Av(goal):
            steps = iter([(goal, identity(Av(pattern), Av(goal)))])
        for other, step in steps:
            if other not in came:
                came[other] = pattern, step
                order.append(other)
                if tier > 0:  # the cheaper tiers go on from the new pattern first
                    done[tier] -= 1
                    paused[tier] = steps
                    break
    chain: list[Bijection] = []
    while (link := came[goal]) is not None:
        goal, step = link
        chain.insert(0, step)
    return _without_detours(chain)


def _without_detours(chain: list[Bijection]) -> list[Bijection]:
    """Makes one step of each run of identities."""
    result = []
    for identities, run in itertools.groupby(chain, lambda step: bool(ends_of_identity(step))):
        steps = list(run)
        if identities:
            steps = [identity(ends_of_identity(steps[0])[0], ends_of_identity(steps[-1])[1])]
        result += steps
    return result


def _map_onto(members: TreeClass) -> Bijection | None:
    """A named map from binary trees onto just this class of paths, if there is one."""
    named = dyck_path, motzkin_path, odd_coloured_path, skew_motzkin_path
    return next((each for each in named if each._sides[1].members == members), None)


def _with_paths(source: TreeClass, target: TreeClass, seconds: float | None) -> Bijection | None:
    """`find` where a side has paths. Each such side is reached from trees by a named map."""
    if first_difference(source, target, seconds=seconds) is not None:
        return None
    if source == target:
        return identity(source, target)
    with suppress(NoMirrorError):
        if has_paths(source) and source.mirror() == target:
            return composed(reversal(source), identity(source.mirror(), target))
    before, after = (_map_onto(each) if has_paths(each) else None for each in (source, target))
    start, end = (
        each if named is None else cast("TreeClass", named._sides[0].members)
        for each, named in ((source, before), (target, after))
    )
    if start._family.space != 2 or end._family.space != 2:
        return ranked(source, target)
    between = None if repr(start) == repr(end) else find(start, end, seconds=seconds)
    steps = [before and before.inverse, between, after]
    return composed(*filter(None, steps))


@overload
def find(
    p: Patterns | TreeClass[Tree],
    q: Patterns | TreeClass[Tree],
    arity: int | None = None,
    *,
    seconds: float | None = None,
) -> TreeMap | None: ...
@overload
def find(
    p: Patterns | TreeClass,
    q: Patterns | TreeClass,
    arity: int | None = None,
    *,
    seconds: float | None = None,
) -> Bijection | None: ...
def find(
    p: Patterns | TreeClass,
    q: Patterns | TreeClass,
    arity: int | None = None,
    *,
    seconds: float | None = None,
) -> Bijection | None:
    """Searches for a proved bijection between two classes.

    It first chains the maps of the papers, and then also replacements and reversals of spines. If
    that fails it goes by rank, and the result is not `structural`. A search can take a minute from
    7 leaves on.

    Args:
        p: A class of trees or paths, or the patterns that its trees avoid.
        q: The second class, given in the same way.
        arity: The number of subtrees of each vertex, if the text of the patterns does not show it.
        seconds: The time after which the search ends with a warning, and the map goes by rank. Each
            equation that proves the counts equal has the same time. The default is
            `limits.seconds`.

    Returns:
        The `Bijection` from the first class onto the second, or None if their counts differ.

    Raises:
        ValueError: If the arities differ, or a class is one of terms.
        LimitError: If an equation takes too long.

    >>> print(find("1243,110", "4213,110"))
    Av(1243,110) -> Av(4312,110): the mirror image
    Av(4312,110) -> Av(4213,110): Lemma 18 of Gregor, Mütze and Namrata
    """
    source = as_trees_or_paths(p, arity)
    is_of_paths = isinstance(q, Pattern | TreeClass) and isinstance(q._family, PathFamily)
    if has_paths(source) or is_of_paths:
        return _with_paths(source, as_trees_or_paths(q, arity), seconds)
    target = as_class(q, source.arity)
    checks.same_arity(source.arity, target.arity)
    if differs_by(source, target, 128) is not None:
        return None
    if source == target:
        return identity(source, target)
    if source.mirror() == target:
        if repr(source.mirror()) == repr(target):
            return mirror(source)
        return composed(mirror(source), identity(source.mirror(), target))

    time_left = budget.allowed(seconds)  # for both searches together

    def search(*tiers: Moves) -> list[Bijection] | None:
        nonlocal time_left
        if (
            isinstance(source, Av)
            and isinstance(target, Av)
            and len(source.patterns) == len(target.patterns) == 1
            and not any(p.is_unordered for p in source.patterns + target.patterns)
        ):
            deadline, chain = time.monotonic() + time_left, None
            with budget.abandoned_at(deadline), budget.by_default(seconds):
                chain = _chain(source.patterns[0], target.patterns[0], tiers)
            time_left = deadline - time.monotonic()
            return chain
        return None

    if chain := search(_lemma_moves):
        return composed(*chain)
    if first_difference(source, target, seconds=seconds) is not None:
        return None
    if chain := search(_lemma_moves, _proved_replacements, _one_rule_moves):
        return composed(*chain)
    if time_left <= 0:
        warn("the search for a structural map ran out of seconds, so this one goes by rank")
    return ranked(source, target)
