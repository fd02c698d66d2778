"""Proofs and refutations of replacements, and bijections that are verified and stored."""

import itertools
import pickle
import random

import pytest

import brute
from helpers import LEMMAS, by_tier, check_bijection
from treeavoid import Av, Height, Pattern, Tree, _core, classify
from treeavoid import bijections as b
from treeavoid._support import budget
from treeavoid.bijections import _replacements, _search
from treeavoid.bijections._spines import image_of, reversed_spines
from treeavoid.bijections._swaps import swap_chain, swaps_at_root, through


@pytest.mark.parametrize(
    "arity, true_leaves", [(2, 0), (3, 0), pytest.param(2, 0.4, marks=pytest.mark.long)]
)
def test_decisions_agree_with_brute_force(arity, true_leaves):
    """The target is the pattern that the source's tree is turned into, with any edges."""
    rng, verdicts = random.Random(arity), []
    proofs = by_tier(8, 25)
    while verdicts.count("proved") < proofs or verdicts.count("refuted") < 4 * proofs:
        sides = rng.choices(brute.trees(rng.randint(2, 5 - arity), arity), k=2)
        shapes = [Tree(brute.parens(side))._shape for side in sides]
        rules, leaves = rng.choice([1, 2]), brute.leaves(sides[0])
        orders = (
            _core.agreeing_permutations(*shapes)
            if rules == 2
            else [rng.sample(range(leaves), leaves)]
        )
        if not orders:
            continue
        order = rng.choice(orders)
        permutation = [place + 1 for place in order]
        size = rng.randint(2, 6 - arity)
        source = brute.random_pattern(rng, size, arity, (0, 1, 1, 2), true_leaves)
        host = brute.nested(Pattern(brute.text(source)).tree)
        image = brute.replaced(host, sides, permutation, rules)

        def dress(tree):
            if not tree:
                return brute.LEAF if rng.random() < true_leaves else brute.BLANK
            return tuple((rng.choice((0, 1, 1, 2)), dress(child)) for child in tree)

        target = dress(image)
        ends = [Pattern(brute.text(p))._shape for p in (source, target)]
        rule = _core.Rule(*shapes, order, rules == 2)
        decision = rule.decide(*ends, 100_000)
        if decision.proved and sides[0] != sides[1]:
            trees = brute.avoiders([source], 8 if arity == 2 else 5, arity)
            images = {brute.replaced(tree, sides, permutation, rules) for tree in trees}
            assert len(images) == len(trees) and not any(brute.contains(target, t) for t in images)
            for tree in Av(brute.text(source)).sample(60, 20, seed=0):
                assert Tree._of(rule.apply(tree._shape, True)).avoids(brute.text(target))
            verdicts.append("proved")
        elif decision.witness:
            tree = brute.nested(Tree._of(decision.witness))
            image = brute.replaced(tree, sides, permutation, rules)
            back = rule.apply(Tree(brute.parens(image))._shape, False)
            assert not brute.contains(source, tree)
            assert brute.contains(target, image) or back != decision.witness
            verdicts.append("refuted")


def test_rowlands_two_rule_maps():
    """Exactly those that testing passes are proved."""
    for c in (c for size in range(2, by_tier(5, 6)) for c in classify(size, "1", prove=False)):
        for p, q in itertools.permutations(c.patterns, 2):
            found = b.replacements(p, q)
            assert all(each.proved and each.witness is None for each in found)
            tested = b.replacements(p, q, size=p.size + 5)
            assert [r.permutation for r in found] == [r.permutation for r in tested]


def test_maps_that_pass_every_small_test_are_refuted():
    p, q = "17632548,1111111", "18732645,1111111"
    assert b.decide(p, q, (1, 2, 3, 4, 9, 7, 8, 5, 6)).verify()
    wrong = b.decide(p, q, (2, 1, 3, 4, 9, 7, 8, 5, 6))
    assert not wrong.proved and wrong.witness.size > 14 and "fails on the tree" in str(wrong)
    assert wrong.witness.avoids(p)
    assert b.replace(wrong.witness, p, q, wrong.permutation, 2).contains(q)


def test_the_open_problem_of_gregor_muetze_and_namrata():
    rule = b.decide("31245,0111", "31245,1101", (4, 5, 1, 2, 3), sides=("2134,111", "3124,111"))
    assert rule.proved and rule.verify()
    check_bijection(rule, "31245,0-1-", "31245,1-0-", 9)


def test_the_ternary_replacement_in_both_orders():
    assert b.replacements("{1, 2}", "{12}", arity=3) == []
    for p, q in itertools.permutations(["{12}", "{1, 2}"]):
        found = b.replacements(p, q, arity=3, inverses=True)
        assert len(found) == 2 and all(each.verify() for each in found)
        check_bijection(found[0], p, q, 6, 3)


def test_what_stays_undecided_says_so(monkeypatch):
    monkeypatch.setattr(_replacements, "_MOST_CASES", 1)
    [found] = b.replacements("132,11", "213,11")
    assert (found.proved, found.witness, found.tested_to) == (False, None, 9)
    assert "not proved; tested to size 9" in str(found) and not found.verify()


def test_the_seconds_of_a_search_reach_the_equations_of_its_steps(monkeypatch):
    budgets, run = [], budget.run

    def noted(what, seconds, *rest):
        budgets.append(budget.allowed(seconds))
        return run(what, seconds, *rest)

    monkeypatch.setattr(budget, "run", noted)
    monkeypatch.setattr(_search, "_proved_replacements", lambda pattern, known: iter(()))
    assert b.find("12534,1111", "14235,1111", seconds=77).proved
    assert len(budgets) > 2 and set(budgets) == {77}


def test_bad_questions():
    with pytest.raises(ValueError, match="differ at size 4"):
        b.decide("123,11", "132,11", (1, 2, 3, 4))
    with pytest.raises(ValueError, match="disagree"):
        b.decide("132,11", "213,11", (1, 2, 3, 4))
    with pytest.raises(ValueError, match="no permutation"):
        b.decide("132,11", "213,11", (1, 1), 1)


def test_a_map_is_not_proved_by_default():
    own = b.Bijection(b.mirror()._sides, "a guess")
    assert not own.proved and not own.verify() and "(not proved)" in str(own)
    with pytest.raises(TypeError, match="can be pickled"):
        pickle.dumps(own)


def test_the_four_parts_of_a007051_are_joined():
    for tree in ("31245", "31254", "32145"):
        bijection = b.find("41235,0000", f"{tree},0000")
        assert bijection.structural and bijection.verify()
        check_bijection(bijection, "41235,0000", f"{tree},0000")


@pytest.mark.parametrize("slot", [0, 1])
def test_the_image_under_reversed_spines_is_the_class_that_is_computed(slot):
    for pattern in random.Random(slot).sample(list(Pattern.all(4, "012")), 12):
        for trees in (Av(pattern), Height(4) - Av(pattern)):
            images = sorted(reversed_spines(tree, slot) for tree in trees.of_size(7))
            assert images == list(image_of(trees, slot).of_size(7))
    with pytest.raises(ValueError, match="does not map"):
        b.spine_reversal("1243,111", "1243,111", "right")


def test_two_swaps_join_class_7_15():
    p, q = Pattern("321645,11111"), Pattern("312654,11111")
    steps = (Pattern("21534,1111"), 1), (Pattern("31254,1111"), 7)
    bijection = pickle.loads(pickle.dumps(swap_chain(p, q, steps)))
    assert bijection.verify()
    check_bijection(bijection, p, q, 10)
    assert all(bijection(tree).avoids(q) for tree in Av(p).sample(3000, 5))
    with pytest.raises(ValueError, match="do not map"):
        swap_chain(p, Pattern("312645,11111"), steps[:1])


def test_the_image_under_a_swap_is_the_class_that_is_computed():
    rng = random.Random(1)
    for tree in Av().of_size(4):
        for swap in swaps_at_root(tree):
            trees = Av(rng.choice(Pattern.all(3)))
            images = sorted(through([swap], True, member) for member in trees.of_size(8))
            assert images == list(swap.image(trees).of_size(8))


def every_kind():
    named = [getattr(b, name) for name in b.__all__]
    return [
        *(each for each in named if isinstance(each, b.Bijection)),
        *(b.lemma(*case) for case in LEMMAS),
        b.bitstring("213,11"),
        b.growth_string("right"),
        b.partition(),
        b.cutting(4),
        b.relabelling([2, 3, 1], "{13}"),
        b.mirror(Height(3)),
        b.spine_reversal("41235,0000", "31245,0000"),
        b.by_rank("132,11", "213,11"),
        b.find("1234,000", "2143,001"),
        *b.replacements("132,11", "213,11", 1),
    ]


def test_every_kind_of_map_verifies_and_pickles():
    for bijection in (each for found in every_kind() for each in (found, found.inverse)):
        again = pickle.loads(pickle.dumps(bijection))
        assert bijection.proved and bijection.verify() and again.verify()
        assert (type(again), again.steps) == (type(bijection), bijection.steps)


def test_a_changed_pickle_is_checked_again():
    stored = pickle.dumps(b.by_rank(Height(7), Height(7) | Height(7) | Height(3)), 0)
    assert stored.count(b"I3\n") == 1
    with pytest.raises(ValueError, match="differ at size 8"):
        pickle.loads(stored.replace(b"I3\n", b"I8\n"))
