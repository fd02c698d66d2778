"""Questions whose cost must follow the answer, where the automaton is vast or slow to find."""

import itertools
import random

import pytest

import brute
from treeavoid import Av, Containing, Height, LimitError, Pattern, _core, limits


def random_patterns(count, size, edges="012", arity=2):
    rng = random.Random(size)
    return [
        Pattern(f"{tree.format('parens')},{''.join(rng.choices(edges, k=size - 1))}")
        for tree in Av(arity=arity).sample(size, count, seed=size)
    ]


def paths(height, arity):
    words = [f"{{{''.join(word)}}}" for word in itertools.product("123"[:arity], repeat=height)]
    random.Random(0).shuffle(words)
    return Av(words, arity=arity)


@pytest.mark.parametrize(("arity", "at_six"), [(2, 100), (3, 1185)])
def test_a_height_written_as_its_forbidden_paths(arity, at_six):
    assert sum(brute.height(t) <= 5 for t in brute.trees(6, arity)) == at_six
    assert paths(5, arity).count(6) == at_six
    assert paths(5, arity) == Height(5, arity)


def test_the_equation_of_many_paths():
    equation = paths(5, 2).equation()
    assert equation.verify() and equation == Height(5).equation()


def test_patterns_too_large_to_occur_are_dropped():
    large = random_patterns(5, 64)
    limits.memory = 1 << 24
    with pytest.raises(LimitError, match="automaton"):
        hash(Av(large))
    av, small = Av(large, "123,11"), Av("123,11")
    assert list(av.of_size(6)) == list(small.of_size(6, "lex"))
    assert av.counts(63) == small.counts(63) and av.unrank(40, 999) == small.unrank(40, 999)
    assert av.sample(30, 3) == small.sample(30, 3)
    assert Av(large).count(64) == Av().count(64) - 5
    assert Containing(large).smallest() == min(p.tree for p in large)
    assert Height(10**30).count(100) == Av().count(100)
    assert Containing("12,1", copies=10**30).count(100) == 0


def test_one_part_keeps_another_small():
    large = Av(random_patterns(5, 64))
    assert (large & Height(4)) == Height(4) and Height(4) <= large and not large <= Height(4)


@pytest.mark.parametrize(("arity", "size", "n"), [(2, 8, 10), (2, 10, 10), (3, 5, 6)])
@pytest.mark.long
def test_a_thousand_patterns(arity, size, n):
    av = Av(random_patterns(1000, size, "0111", arity))
    expected = [t for t in Av(arity=arity).of_size(n, "lex") if t in av]  # by the containment DP
    assert list(av.of_size(n)) == expected and av.count(n) == len(expected) > 0
    assert list(av.of_size(n, start=len(expected) // 2)) == expected[len(expected) // 2 :]
    assert (~av).count(n) == Av(arity=arity).count(n) - len(expected)


def test_a_thousand_friendly_patterns_go_by_slides():
    av = Av(random.Random(0).sample([p for p in Pattern.all(8) if p.is_friendly], 1000))
    plain = _core.listing(av._definition.core, 9, "slides", True)
    plain.lines(text := _core.Text(), 10**6, "preorder", whole=True)
    expected = bytes(text).decode().splitlines()
    listed = list(av.of_size(9))
    assert [" ".join(str(t)) for t in listed] == expected
    assert list(av.of_size(9, start=1000)) == listed[1000:]


def test_a_listing_filters_where_no_automaton_fits():
    patterns = random_patterns(200, 7)
    expected = list((Av(patterns) - Height(5)).of_size(9))
    limits.memory = 20_000
    trees = Av(patterns) - Height(5)
    with pytest.raises(LimitError, match="automaton"):
        trees.count(9)
    assert list(trees.of_size(9)) == expected and list(trees.of_size(9, start=5)) == expected[5:]
    limits.memory = 1 << 30
    assert trees.count(9) == len(expected)


def test_samples_where_only_the_automaton_to_a_size_fits():
    av = Av(random_patterns(300, 9))
    limits.memory = 1 << 23
    with pytest.raises(LimitError, match="automaton"):
        hash(av)
    first = av.sample(10, 50)
    assert av.count(10) and first == av.sample(10, 50) and all(t.avoids(av.patterns) for t in first)


def test_one_automaton_serves_every_question(monkeypatch):
    av = Av("21543,1011")
    av.counts(20)
    built = av._definition.automaton()
    monkeypatch.setattr(_core, "TreeClass", None)
    assert av.equation().asymptotics().established and av.unrank(9, 5) in av
    assert av._definition.automaton() is built
