"""What is the same for trees and terms, and signatures that are large or not finite."""

import itertools
import pickle
import random
from collections import Counter
from functools import cache

import numpy as np
import pytest

import brute_terms as brute
from treeavoid import (
    Av,
    Containing,
    Height,
    Occurrences,
    Pattern,
    Signature,
    Term,
    classify,
)

BOXES = Signature("pair/2:0 box/1:0 leaf/0:1")


@pytest.mark.parametrize(
    "family, avoided, wanted",
    [
        ({}, "123,11", "21,1"),
        ({"arity": 3}, "{11}", "{2}"),
        ({"signature": "a/2 g/1 x/0"}, "g(g(_))", "a(..g(_), x)"),
    ],
)
def test_conditions_are_read_in_the_family_of_the_class(family, avoided, wanted):
    every = Av(**family)
    members = list(every.of_size(5, "lex"))
    chosen = every.avoiding(avoided).containing(wanted, copies=2).up_to_height(4)
    low = Height(4, **family)
    expected = [
        t for t in members if t.avoids(avoided) and len(t.matches(wanted)) == 2 and t in low
    ]
    assert list(chosen.of_size(5, "lex")) == expected != []
    assert every.containing(wanted, avoided) == Containing(wanted, avoided, **family)
    assert all(chosen.matches(str(t), wanted) == t.matches(wanted) for t in expected)
    with pytest.raises(ValueError, match="is not in"):
        chosen.matches(next(t for t in members if t not in chosen), wanted)
    with pytest.raises(ValueError):
        every.avoiding(Pattern("f(_)", signature="f/1 y/0"))
    for refused in (lambda: every.up_to_height(-1), lambda: every.containing(wanted, copies=-1)):
        with pytest.raises(ValueError, match=r"height|copies"):
            refused()


@pytest.mark.parametrize(
    "within", [Height(4), Av("1234,111"), Height(3, 3), Av("g(g(_))", signature="a/2 g/1 x/0")]
)
def test_classify_within_a_class(within):
    size = 3 if within.signature is None and within.arity == 2 else 2
    patterns = Pattern.all(size, "1", within.arity, signature=within.signature)
    expected = Counter(tuple(within.avoiding(p).counts(25)) for p in patterns)
    result = classify(size, "1", within=within)
    assert {tuple(c.counts_to(25)): len(c.patterns) for c in result} == expected
    assert result.proved and result.verify()
    assert result == classify(list(map(str, patterns)), within=within)
    with pytest.raises(ValueError, match="avoiding equivalence"):
        classify(size, within=within, equivalence="enumerating")
    with pytest.raises(ValueError, match="mixed"):
        classify(size, arity=4, within=within)
    with pytest.raises(TypeError, match="within must be a class"):
        classify(size, within="123,11")


@pytest.mark.parametrize("arity", [2, 3, 4])
def test_trees_are_the_terms_of_a_vertex_and_a_leaf(arity):
    def as_term(tree, empty="e"):
        return ("v", *(as_term(c, empty) for c in tree.children)) if tree.size else empty

    for pattern in random.Random(arity).sample(Pattern.all(3, "1", arity), 4):
        trees = Av(pattern)
        terms = Av([as_term(pattern.tree, "_")], signature=f"v/{arity} e/0")
        assert [as_term(t) for t in trees.of_size(5, "lex")] == [
            t.as_tuple() for t in terms.of_size(5)
        ]
        index = trees.count(40) // 3
        assert as_term(trees.unrank(40, index)) == terms.unrank(40, index).as_tuple()
        assert trees.equation() == terms.equation()


@cache
def boxed(n, most):
    """The terms with n leaves and at most so many boxes in a row, in the order of the manual."""

    def topped(boxes):
        pairs = [
            ("pair", a, b) for k in range(1, n) for a in boxed(k, most) for b in boxed(n - k, most)
        ]
        return (
            pairs
            + [("box", t) for t in (topped(boxes - 1) if boxes else [])]
            + [("leaf",)] * (n == 1)
        )

    return topped(most) if n else []


def test_finiteness_belongs_to_the_class():
    assert Av("box(box(_))", signature=BOXES).counts(4) == [0, 2, 8, 64, 640]
    every = Av(signature=BOXES)
    assert "box(box(leaf))" in every and every.avoiding("box(_)") <= every
    assert str((every - every.avoiding("box(_)")).smallest()) == "box(leaf)"
    for use in (every.count, every.of_size, every.sample, lambda n: every.equation()):
        with pytest.raises(ValueError, match="cycle through box gives the class infinitely many"):
            use(3)
    with pytest.raises(ValueError, match="infinitely many patterns"):
        classify(2, within=every.avoiding("box(box(_))"))


@pytest.mark.parametrize("seed", range(12))
def test_weightless_symbols_term_for_term(seed):
    symbols, most = tuple(zip(BOXES.names, BOXES.arities, BOXES.weights, strict=True)), 1 + seed % 2
    pattern = brute.random_pattern(random.Random(seed), symbols, 3)
    chains = Av("box(" * (most + 1) + "_" + ")" * (most + 1), signature=BOXES)
    terms = pickle.loads(pickle.dumps(chains.avoiding(brute.text(pattern))))
    for n in range(4):
        expected = [brute.text(t) for t in boxed(n, most) if not brute.matches(pattern, t)]
        assert list(map(str, terms.of_size(n))) == expected and terms.count(n) == len(expected)
        assert [str(terms.unrank(n, i)) for i in range(len(expected))] == expected
        assert list(map(terms.rank, expected)) == list(range(len(expected)))
        assert list(map(str, terms.of_size(n, start=3))) == expected[3:]
    [rows] = chains.batches(3)
    assert [str(Term(row, BOXES)) for row in rows[terms.mask(rows)]] == expected
    if expected:
        assert set(map(str, terms.sample(3, 30 * len(expected), seed=seed))) == set(expected)
    equation = terms.equation()
    assert equation.verify() and equation.series(30) == terms.counts(30)
    copies = Counter(len(brute.matches(pattern, t)) for t in boxed(3, most))
    counted = Occurrences(brute.text(pattern), within=chains)
    assert counted.distribution(3) == copies and counted.total(3) == sum(copies.elements())


def test_a_rewriting_system_with_many_symbols():
    rng = random.Random(1)
    symbols = tuple(
        (f"s{i}", arity, min(arity, 1)) for i in range(100) for arity in [[0, 1, 2, 1][i % 4]]
    )
    sides = {brute.random_pattern(rng, symbols, 2) for _ in range(200)}
    sides = [side for side in sides if ".." not in brute.text(side)]
    terms = Av(list(map(brute.text, sides)), signature=symbols)
    expected = [
        t
        for t in brute.terms(symbols, 1)
        if not any(brute.matches(p, t) for p in sides if p[0] == t[0])
    ]
    assert list(map(str, terms.of_size(1))) == list(map(brute.text, expected))
    index = terms.count(10) // 7
    assert terms.rank(term := terms.unrank(10, index)) == index
    assert list(terms.of_size(10, start=index, stop=index + 1)) == [term]
    for drawn in itertools.chain(terms.sample(10, 5, rng=1), terms.sample(10, 5, seed=1)):
        assert drawn.size == 10 and drawn.avoids(terms.patterns)


@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int16, np.uint32, np.int64])
def test_a_mask_refuses_numbers_of_no_symbol(dtype):
    terms = Av(signature={"f": 1, **{f"c{i}": 0 for i in range(200)}})
    assert terms.mask(np.array([[0, 5]], dtype)).tolist() == [True]
    for number in -100, 202, 256 + 5, 2**32 + 5:
        if np.iinfo(dtype).min <= number <= np.iinfo(dtype).max:
            with pytest.raises(ValueError, match="row 0"):
                terms.mask(np.array([[0, number]], dtype))


def test_subclasses_of_term():
    class Boxed(Term):
        def __new__(cls, text):
            return super().__new__(cls, text, BOXES)

    class Noted(Term):
        def __init__(self, text, signature):
            self.text = text

    for term in Boxed("pair(leaf, box(leaf))"), Noted("pair(leaf, box(leaf))", BOXES):
        assert term == Term("pair(leaf, box(leaf))", BOXES)
        assert type(term.mirror()) is type(term.children[1]) is type(term)
    with pytest.raises(TypeError, match="source"):
        Term()


def test_heavy_symbols_are_listed():
    assert len(list(Av(signature="f/2:5000 x/0").of_size(15000))) == 5
