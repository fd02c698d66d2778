"""Random trees are uniform, and seeds give the same ones."""

import itertools
import json
import random
import warnings
from collections import Counter

import numpy as np
import pytest

import brute
from helpers import by_tier, chi_squared_fits
from treeavoid import Av, Containing, Height, Occurrences, Tree, TreeClass, limits
from treeavoid._counting import samples
from treeavoid._counting.samples import Randomness, random_shapes
from treeavoid._support import progress


@pytest.mark.parametrize("bits", [32, 3])
@pytest.mark.parametrize(
    ("av", "n"), [(Av(), 5), (Av("21543,1021"), 6), (Av("{12}", arity=3), 4), (Av("(()(LL))"), 7)]
)
def test_samples_are_uniform(av, n, bits):
    """With three bits the weights are off by up to a quarter, and rejection must make up for it."""
    trees = set(av.of_size(n))
    tally = Counter(
        itertools.islice(
            map(Tree._of, random_shapes(av._definition.automaton(), n, Randomness(1), bits=bits)),
            by_tier(100, 200) * len(trees),
        )
    )
    assert set(tally) == trees and chi_squared_fits(tally, len(trees))


def test_large_samples_are_spread_evenly_by_rank():
    av = Av("12345,0101")
    count = av.count(150)
    assert chi_squared_fits(Counter(10 * av.rank(t) // count for t in av.sample(150, 400)), 10)


def test_samples_lie_in_any_class():
    rng = random.Random(0)
    for _ in range(60):
        arity = rng.randint(2, 4)
        av = Av(
            brute.text(brute.random_pattern(rng, rng.randint(2, 4), arity, true_leaves=0.2))
            for _ in "pq"
        )
        for n in (0, 1, 200):
            if av.count(n):
                assert all(t.size == n and t in av for t in av.sample(n, 3))
            else:
                with pytest.raises(ValueError, match="no tree of size"):
                    av.sample(n, 1)


def test_a_seed_gives_the_same_trees_everywhere(run):
    av = Av("21543,1011")
    assert list(map(str, av.sample(9, 3, seed=2026))) == ["312485679", "651324789", "132645798"]
    assert (
        av.sample(40, 2) == av.sample(40, 2, 0) != av.sample(40, 2, 2**64) != av.sample(40, 2, None)
    )
    lines = run("sample", "-n9", "-p21543,1011", "-k3", "--seed", 2026).splitlines()
    assert list(map(Tree, lines)) == av.sample(9, 3, 2026)
    assert (
        json.loads(run("sample", "-n9", "-p21543,1011", "-k3", "--seed", 2026, "--json"))["trees"]
        == lines
    )
    assert "no tree" in run("sample", "-n3", "-p1,", status=2)


EVEN = TreeClass.from_fold(0, lambda left, right: (left + right + 1) % 2, lambda odd: not odd)
FULL = Av("((LL)()); (()(LL))")  # no vertex has one child
POLYNOMIAL = Av("1243,011; 643125,00120; 1423,000")


def quickly(trees, n, count):
    shapes = random_shapes(trees._definition.automaton(), n, Randomness(1, direct_to=0))
    return list(map(Tree._of, itertools.islice(shapes, count)))


@pytest.mark.parametrize(
    ("trees", "n"),
    [
        (Av(), 5),
        (Av(arity=3), 4),
        (Av("21543,1021"), 6),
        (Av("{12}", arity=3), 4),
        (Av("213,11; 132,11"), 140),
    ],
    ids=str,
)
def test_quick_weights_and_the_cycle_lemma_are_uniform(trees, n):
    members = set(trees.of_size(n))
    tally = Counter(quickly(trees, n, 100 * len(members)))
    assert set(tally) == members and chi_squared_fits(tally, len(members))


@pytest.mark.parametrize(
    "trees",
    [Av(), Av("21543,1011"), Av("12345,0101"), FULL, EVEN | Av("123,11"), POLYNOMIAL, Height(9)],
    ids=str,
)
def test_quick_samples_are_spread_evenly_by_rank(trees):
    count = trees.count(131)
    assert chi_squared_fits(
        Counter(8 * trees.rank(t) // count for t in quickly(trees, 131, by_tier(80, 200))), 8
    )


def test_weights_that_reject_too_often_give_way_to_direct_sums():
    assert all(t.size == 4000 and t in Height(12) for t in quickly(Height(12), 4000, 2))
    with pytest.raises(ValueError, match="no tree of size 4096"):
        quickly(Height(12), 4096, 1)


@pytest.mark.parametrize(
    "trees",
    [
        Av("21543,1011"),
        FULL,
        EVEN | Av("123,11"),
        POLYNOMIAL,
        Containing("123,11", copies=2),
        Av("{12}", arity=3),
    ],
    ids=str,
)
def test_huge_samples_are_members(trees):
    assert all(t.size == 50_001 and t in trees for t in trees.sample(50_001, 2))


def test_huge_samples_have_the_exact_mean():
    occurrences, n = Occurrences("123,11"), 30_000
    deviation = float(occurrences.variance(1000) * n / 1000 / 20) ** 0.5
    slope = occurrences.mean(1001) - occurrences.mean(1000)
    mean = float(occurrences.mean(1000) + slope * (n - 1000))
    for trees in (Av(), EVEN):  # by the cycle lemma, and by weights
        found = sum(len(t.matches("123,11")) for t in trees.sample(n, 20)) / 20
        assert abs(found - mean) < 5 * deviation


def test_no_huge_tree():
    for trees in (FULL, Height(5), Av("1,")):
        with pytest.raises(ValueError, match="no tree of size 30000"):
            trees.sample(30_000)


def test_seeds_of_huge_samples(either_code):
    def mark(trees, n):
        return sum(i * label for i, label in enumerate(trees.sample(n, seed=5)[0].preorder()))

    assert mark(Av("132,10"), 20_000) == 1997646519730
    assert [mark(Av("21543,1011"), 20_001), mark(Av(), 20_001)] == [2375033344309, 2659147171318]


def test_a_generator_gives_new_trees_at_each_call():
    av = Av("123,11")
    for make in (random.Random, np.random.default_rng, np.random.RandomState):
        first, second = make(5), make(5)
        trees = [av.sample(400, rng=first)[0] for _ in range(3)]
        assert len(set(trees)) == 3 and trees == [next(av.samples(400, rng=second)) for _ in trees]
    assert av.sample(400, rng=np.int64(7)) == av.sample(400, rng=7) != av.sample(400, rng=8)
    assert av.sample(400, rng=None) != av.sample(400, rng=None)


def test_trees_from_a_generator_are_uniform():
    av, rng = Av("123,11"), random.Random(1)
    tally = Counter(av.sample(5, rng=rng)[0] for _ in range(2100))
    assert chi_squared_fits(tally, av.count(5))


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({"seed": 0, "rng": 0}, ValueError, "not both"),
        ({"rng": -1}, ValueError, "rng must not be negative"),
        ({"rng": "7"}, TypeError, "a numpy Generator"),
    ],
)
def test_bad_sources_of_bits(arguments, error, cause):
    with pytest.raises(error, match=cause):
        Av().sample(3, **arguments)


def test_a_repeated_call_without_a_seed_is_warned_of(monkeypatch):
    monkeypatch.setattr("treeavoid._counting.samples._unseeded", set())
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        first = Av("123,11").sample(30)
        assert first == Av("123,11").sample(30, seed=0) == Av("123,11").sample(30, 1, 0)
        Av("123,11").sample(31), Av("321,11").sample(30), Av("123,11").sample(30, model="yule")
    for again in (lambda av: av.sample(30, 2)[0], lambda av: next(av.samples(30))):
        with pytest.warns(UserWarning, match="same trees as in an earlier call") as caught:
            assert [again(Av("123,11"))] == first
        assert caught[0].filename == __file__


def test_a_small_sample_needs_no_large_automaton_and_does_not_depend_on_earlier_calls():
    rng = random.Random(1)
    patterns = [f"{t},{''.join(rng.choices('01', k=7))}" for t in Av().sample(8, 30, seed=1)]
    limits.memory = 1 << 26
    first = Av(patterns).sample(10, 20, rng=1)
    samples._small_automata.clear()
    used = Av(patterns)
    used.count(12)
    assert used.sample(10, 20, rng=1) == first and all(tree in used for tree in first)


def test_direct_tables_that_would_take_long_are_forecast(monkeypatch):
    monkeypatch.setattr(progress, "_FORECAST_AFTER", 0)
    monkeypatch.setattr(progress, "_LONG", 0)
    with warnings.catch_warnings(), pytest.raises(RuntimeWarning, match="tables for sampling will"):
        warnings.simplefilter("error")
        Height(60).sample(20_000, seed=1)
