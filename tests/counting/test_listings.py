"""The two orders, against their definitions and the papers."""

import gc
import hashlib
import itertools
import random

import numpy as np
import pytest

import brute
from helpers import by_tier, plain_h, plain_listing, preorders
from published import LISTINGS
from treeavoid import Av, LimitError, Pattern, Tree, limits
from treeavoid._tree import SlideIterator, TreeIterator


def check_all_walks(forbidden, n):
    av = Av(map(brute.text, forbidden))
    expected = [brute.preorder(t) for t in brute.avoiders(forbidden, n)]
    assert preorders(av.of_size(n, "lex")) == expected
    assert av.count(n) == len(expected)
    if av.slides_suffice:
        tuned = preorders(av.of_size(n, "slides"))
        assert sorted(tuned) == expected
        assert tuned == plain_h(av, n)
        if tuned:
            assert tuned == [t.preorder() for t in av.algorithm_s(Tree(range(1, n + 1)))]
    return av


@pytest.mark.parametrize(("patterns", "digest"), LISTINGS)
def test_the_authors_listings(patterns, digest):
    text = "".join(" ".join(map(str, t.preorder())) + "\n" for t in Av(patterns).of_size(9))
    assert hashlib.sha256(text.encode()).hexdigest().startswith(digest)


@pytest.mark.parametrize("size", [1, 2, 3, 4, pytest.param(5, marks=pytest.mark.long)])
def test_all_walks_agree_on_small_patterns(size):
    """Of size 5, only the long tier takes all. Else it is the friendly ones and a sample."""
    failing = []
    for number, pattern in enumerate(brute.patterns(size)):
        is_sampled = size < 5 or number % by_tier(17, 1) == 0
        if not (is_sampled or Pattern(brute.text(pattern)).is_friendly):
            continue
        av = check_all_walks([pattern], 7)
        if av.patterns[0].is_friendly and not av.slides_suffice:
            failing.append(str(av.patterns[0]))
        brute.forget()
    exceptions = [f"21543,{a}22{b}" for a in "012" for b in "012"]
    assert sorted(failing) == (exceptions if size == 5 else [])


def test_all_walks_agree_on_random_sets():
    rng = random.Random(1)
    pool = [p for size in (4, 5) for p in brute.patterns(size)]
    friendly = [p for p in pool if Pattern(brute.text(p)).is_friendly]
    for source in (pool, friendly) * 25:
        check_all_walks(rng.sample(source, rng.randint(2, 4)), rng.randint(0, 9))


def test_slides_suffice_is_the_closure_property():
    """For patterns this small, a failure shows by size 7."""

    rng = random.Random(2)
    for _ in range(300):
        forbidden = [
            brute.random_pattern(rng, rng.randint(3, 4), true_leaves=0.05)
            for _ in range(rng.randint(1, 2))
        ]
        members = {t for n in range(8) for t in brute.avoiders(forbidden, n)}
        closed = all(brute.without_largest(t) in members for t in members if t) and all(
            {(t, ()), brute.at_bottom(t)} <= members for t in members if brute.leaves(t) < 8
        )
        assert Av(map(brute.text, forbidden)).slides_suffice == closed


def test_theorem_3_extends_to_most_branch_edges():
    """Av decides these by the theorem. A class that has no patterns goes by its automaton."""
    for pattern in (p for size in (5, 6) for p in Pattern.all(size, "012") if p.is_friendly):
        assert Av(pattern).slides_suffice == (Av(pattern) | Av(pattern)).slides_suffice


def test_the_pattern_that_condition_iii_prime_lets_through():
    av = Av("21543,0220")
    assert len(set(av.of_size(7))) == av.count(7) == 375
    for ask in (lambda: av.of_size(7, "slides"), lambda: av.slides(7)):
        with pytest.raises(ValueError, match="slides do not suffice"):
            ask()


@pytest.mark.parametrize("arity", [2, 3, 4])
def test_lexicographic_listing_at_any_arity(arity):
    rng = random.Random(arity)
    for _ in range(60):
        forbidden = [
            brute.random_pattern(rng, rng.randint(1, 4), arity, true_leaves=rng.choice([0, 0.4]))
            for _ in range(rng.randint(0, 4))
        ]
        av = Av(map(brute.text, forbidden), arity=arity)
        for n in range(10 - arity - (arity > 2)):
            expected = [brute.preorder(t) for t in brute.avoiders(forbidden, n, arity)]
            assert preorders(av.of_size(n, "lex")) == expected == sorted(expected)
            assert av.count(n) == len(expected)


def test_thin_and_periodic_classes_at_large_sizes():
    assert preorders(Av("12,1").of_size(100_000)) == [tuple(range(100_000, 0, -1))]
    full = Av("((LL)()); (()(LL))")  # no vertex has one child
    assert list(full.of_size(1000)) == []
    assert next(full.of_size(1001)) in full
    paths = Av("213,11; 132,11")
    assert len(set(paths.of_size(300))) == paths.count(300) == 300


@pytest.mark.parametrize("patterns", ["", "21543,1011", "132,10", "2143,110; 15234,1010"])
@pytest.mark.parametrize(("n", "most"), [(11, None), (17, 30_000), (120, 2_000)])
def test_tuned_slides_equal_plain_slides_on_long_runs(patterns, n, most):
    av = Av(patterns)
    plain = SlideIterator(plain_listing(av, n))
    assert list(itertools.islice(av.slides(n), most)) == list(itertools.islice(plain, most))


def test_a_walk_that_outgrows_its_recordings_lists_each_tree_once():
    av = Av("2143,110; 15234,1011")
    rows = np.concatenate(list(av.batches(16, order="slides")))
    codes = (rows - 1).astype(np.uint64) @ (16 ** np.arange(16, dtype=np.uint64))
    assert len(np.unique(codes)) == len(rows) == av.count(16)
    assert all(Tree(row) in av for row in rows[::5003])


def test_a_listing_of_terms_that_outgrows_its_memory_goes_on():
    av = Av("a(a(_, _), g(_))", signature="a/2 g/1 x/0")
    expected = np.concatenate(list(av.batches(11)))
    limits.memory = 1 << 20
    assert np.array_equal(np.concatenate(list(av.batches(11, rows=500))), expected)


@pytest.mark.parametrize(
    ("patterns", "n"), [("1423,100", 13), ("321645,01100", 11), ("132,10", 17), ("13254,0100", 12)]
)
def test_tails_of_every_length_give_the_plain_listing(patterns, n):
    av = Av(patterns)
    rows = np.concatenate(list(av.batches(n, rows=5000, order="slides")))
    assert rows.tolist() == [list(t.preorder()) for t in TreeIterator(plain_listing(av, n), 2)]


def test_slides_lead_from_each_tree_to_the_next():
    av = Av("21543,1011")
    for (tree, following), (j, way, steps) in zip(
        itertools.pairwise(map(brute.nested, av.of_size(7))), av.slides(7), strict=True
    ):
        for _ in range(steps):
            tree = brute.rotated(tree, j, way == "up")
        assert tree == following


@pytest.mark.parametrize("av", [Av(), Av("1432,011"), Av("123,11"), Av("{12}", arity=3)])
@pytest.mark.parametrize(("n", "rows"), [(0, 2), (1, 1), (2, 3), (6, 1), (7, 50), (8, 65536)])
def test_batches(av, n, rows):
    for dtype in (None, np.int16, np.uint32, np.int64):
        batches = list(av.batches(n, rows, dtype=dtype))
        assert all(len(batch) == rows for batch in batches[:-1])
        assert [tuple(row) for b in batches for row in b.tolist()] == preorders(av.of_size(n))


@pytest.mark.parametrize("n", [255, 256, 20_000])
def test_wide_batches(n):
    av = Av("1432,011")
    batch = next(av.batches(n, 40))
    assert list(map(tuple, batch.tolist())) == preorders(itertools.islice(av.of_size(n), 40))


def test_the_smallest_cases():
    for order in ("auto", "slides", "lex"):
        assert [preorders(Av().of_size(n, order)) for n in (0, 1)] == [[()], [(1,)]]
        assert [list(Av("L").of_size(n, order)) for n in (0, 1, 5)] == [[], [], []]
    assert [len(list(Av("1,").of_size(n))) for n in range(3)] == [1, 0, 0]
    assert list(Av().slides(0)) == list(Av().slides(1)) == list(Av("L").batches(2)) == []


def test_bad_requests_fail_at_once():
    av = Av("132,10")
    for method in (av.of_size, av.slides, av.batches, av.count, av.counts):
        method(3)
        with pytest.raises(ValueError, match="size must not be negative"):
            method(-1)
        with pytest.raises(TypeError, match="size must be an integer"):
            method(2.0)
        with pytest.raises(LimitError, match="tree_size"):
            method(10**400)
    with pytest.raises(ValueError, match="order must be"):
        av.of_size(3, "gray")
    with pytest.raises(ValueError, match="binary"):
        Av(arity=3).slides(3)
    with pytest.raises(ValueError, match="holds 200"):
        av.batches(200, dtype=np.int8)


def test_an_iterator_outlives_its_class():
    trees = Av("21543,1011").of_size(8)
    gc.collect()
    assert len(list(trees)) == 1147
    assert list(trees) == []


def test_slides_and_containment_need_no_automaton():
    zigzag = "".join(random.Random(0).choices("12", k=60))
    av = Av("21543,1011", f"{{21{zigzag}}},0{'1' * 61}", arity=2)
    crowd = Av(random.Random(0).sample([p for p in Pattern.all(7) if p.is_friendly], 1000))
    n = by_tier(7, 9)
    expected = preorders(t for t in Av().of_size(n) if t.avoids(crowd.patterns))
    limits.memory = 2000
    with pytest.raises(LimitError, match="automaton"):
        crowd.count(n)
    assert sorted(preorders(crowd.of_size(n))) == sorted(expected)
    assert preorders(av.of_size(7)) == preorders(Av("21543,1011").of_size(7))
