"""The strategies for Hypothesis."""

import random
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import random_classes
from helpers import by_tier
from treeavoid import Av, Containing, Grammar, Height, Paths

TYPED = Grammar("I = x | y | add(I, I) | ite(B, I, I); B = lt(I, I) | not(B)")
PLANE = Av("o(o, o)", signature="o/*")


def examples(strategy, count=100):
    found = []

    @settings(max_examples=count, phases=[Phase.generate])
    @given(strategy)
    def collect(member):
        found.append(member)

    collect()
    return found


def shrunk(strategy, fails, seed):
    once = settings(max_examples=500, derandomize=False, phases=[Phase.generate, Phase.shrink])
    return find(strategy, fails, settings=once, random=random.Random(seed))


@pytest.mark.parametrize("seed", range(30))
def test_examples_are_members_within_the_sizes(seed):
    _, _, last, terms, _ = random_classes.case(seed)
    least = seed % 3
    sizes = {n for n in range(least, last + 1) if terms.count(n)}
    if not sizes:
        with pytest.raises(ValueError, match=f"no term of a size from {least} to {last}"):
            terms.strategy(last, least)
        return
    found = examples(terms.strategy(last, min_size=least), 60)
    assert all(term in terms for term in found)
    assert {term.size for term in found} <= sizes and found[0].size == min(sizes)


KINDS = [Av("123,11"), TYPED, Av(), Height(5, 3), Containing("1234,111", copies=2), PLANE]


@pytest.mark.parametrize("trees", by_tier(KINDS[:2], KINDS))
def test_examples_cover_the_sizes(trees):
    """Hypothesis repeats a size in many variations, so 100 examples may miss a range by chance."""
    found = examples(trees.strategy(60), 400)
    assert all(member in trees and member.size <= 60 for member in found)
    assert {min(member.size // 10, 5) for member in found} == set(range(6))
    assert len(set(found)) > 200


@pytest.mark.long
def test_rare_symbols_come():
    rules = "V = null | true | num | str | arr(V*) | obj(pair(K, V)*); K = k1 | k2"
    symbols = "null/0:1 true/0:1 num/0:1 str/0:1 arr/* obj/* pair/2 k1/0:1 k2/0:1"
    found = examples(Grammar(rules, signature=symbols).strategy(50), 1000)
    assert sum(term.contains("pair(_, _)") for term in found) >= 20


def test_every_member_of_a_size_comes():
    found = examples(Av("123,11").strategy(4, min_size=4), 600)
    assert set(found) == set(Av("123,11").of_size(4))


@pytest.mark.parametrize(
    "trees, pattern, least",
    [
        (Av("123,11"), "321,11", 3),
        (Av(arity=3), "{13}", 3),
        (TYPED, "add(add(_, y), add(_, _))", 3),
        (TYPED.avoiding("not(not(_))"), "not(lt(y, _))", 3),
        (PLANE, "o(o(_))", 3),
        (Containing("1234,111"), "321,11", 6),
    ],
)
def test_failures_shrink_to_the_least_size(trees, pattern, least):
    seeds = range(by_tier(2, 5))
    found = [shrunk(trees.strategy(60), lambda t: t.contains(pattern), seed) for seed in seeds]
    assert all(member in trees for member in found)
    assert sum(member.size == least for member in found) >= len(seeds) - 1


def test_paths():
    paths = Paths("motzkin", end="any").avoiding("F@odd")
    found = examples(paths.strategy(39), 400)
    assert {len(path) // 10 for path in found if path in paths} == set(range(4))
    assert len(shrunk(paths.strategy(40), lambda path: "DU" in path, 0)) == 3


def test_shrinking_keeps_the_least_size():
    found = shrunk(TYPED.strategy(50, min_size=12), lambda t: t.contains("not(_)"), 0)
    assert found.size == 12


def test_large_and_deep_examples():
    for trees in Av(), Av("21,1"), PLANE:
        found = examples(st.tuples(trees.strategy(5000, 4000), trees.strategy(3)), 12)
        assert all(tree in trees and 4000 <= tree.size <= 5000 for tree, _ in found)


def test_threads_may_share_one():
    strategy = TYPED.strategy(40)
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(examples, [strategy] * 3, [30] * 3))
    assert all(term in TYPED for some in found for term in some)


def test_what_is_refused(monkeypatch):
    with pytest.raises(ValueError, match="no tree of a size from 8 to 20"):
        Height(3).strategy(20, 8)
    with pytest.raises(ValueError, match="weightless cycle"):
        Av(signature="box/1:0 x/0").strategy(3)
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    with pytest.raises(ImportError, match=r"treeavoid\[hypothesis\]"):
        Av().strategy(3)
