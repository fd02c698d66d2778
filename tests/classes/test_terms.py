"""Classes of terms against brute force and published values."""

import io
import itertools
import json
import pickle
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import sympy

import brute_terms as brute
from helpers import by_tier
from random_classes import case
from treeavoid import (
    Av,
    Classification,
    Equation,
    Height,
    Occurrences,
    Pattern,
    Signature,
    Term,
    classify,
    limits,
)
from treeavoid._counting.samples import Randomness, random_shapes

OPERAD = Signature("a/2 m/2 x/0")


@pytest.mark.parametrize("seed", range(by_tier(90, 600)))
def test_members_term_for_term(seed):
    rng, symbols, last, terms, is_member = case(seed)
    sig, first = terms.signature, None
    for n in range(last + 1):
        expected = [brute.text(t) for t in brute.terms(symbols, n) if is_member(t)]
        listed = list(terms.of_size(n))
        assert list(map(str, listed)) == expected and terms.count(n) == len(expected)
        first = first or next(iter(listed), None)
    assert first is None or terms.smallest() == first
    assert listed == sorted(listed) and all(t.size == last for t in listed)
    rows = [row for batch in terms.batches(last, rows=37) for row in batch]
    assert [Term(row, sig) for row in rows] == listed
    assert terms.write(file := io.BytesIO(), last, notation="sexpr") == len(listed)
    assert [Term(line, sig) for line in file.getvalue().decode().splitlines()] == listed
    assert [t for i in (1, 2, 3) for t in terms.of_size(last, shard=(i, 3))] == listed
    for i in rng.sample(range(len(listed)), min(len(listed), 10)):
        assert terms.unrank(last, i) == listed[i] and terms.rank(listed[i]) == i
    every = brute.terms(symbols, last)
    for batch in Av(signature=sig).batches(last):
        assert terms.mask(batch).tolist() == [bool(is_member(t)) for t in every]
    images = sorted(t.mirror() for t in listed)
    assert list(terms.mirror().of_size(last)) == images
    again = pickle.loads(pickle.dumps(terms))
    for term in rng.sample(every, min(len(every), 20)):
        assert (brute.text(term) in again) == bool(is_member(term))
        assert str(Term(brute.text(term), sig).mirror()) == brute.text(brute.mirror(term))
    assert again == terms and (terms & ~terms).smallest() is None and terms <= Av(signature=sig)


@pytest.mark.parametrize("seed", range(40))
def test_equations_and_samples(seed):
    _, symbols, last, terms, _ = case(seed, 30)
    if len(symbols) <= 4 and terms.arity <= 2 and terms._definition.automaton().states <= 12:
        equation = Equation.from_dict(json.loads(terms.equation().format("json")))
        assert equation.verify() and equation.series(40) == terms.counts(40)
        assert equation.recurrence().terms(60) == terms.counts(60)
        assert len(terms.system()) == len(terms.system().labels)
    if members := list(terms.of_size(last)):
        seen = Counter(terms.sample(last, 100 * len(members), seed=seed))
        assert seen.keys() == set(members)
        assert sum((n - 100) ** 2 / 100 for n in seen.values()) < 2 * len(members) + 15
    for n in (n for n in (90, 91) if terms.count(n)):
        shapes = random_shapes(terms._definition.automaton(), n, Randomness(1, direct_to=0))
        drawn = (numbers for _, numbers in shapes)
        for numbers in itertools.islice(drawn, 3):
            term = Term(numbers, terms.signature)
            assert term.size == n and terms.unrank(n, terms.rank(term)) == term


@pytest.mark.parametrize("seed", range(by_tier(80, 400)))
def test_matches_and_occurrences(seed):
    rng, symbols, last, terms, is_member = case(seed, 400)
    pattern = brute.random_pattern(rng, symbols, 2) if seed % 9 else brute.BLANK
    text, tables = brute.text(pattern), {"matches": Counter(), "embeddings": Counter()}
    for given in filter(is_member, brute.terms(symbols, last)):
        term, found = Term(brute.text(given), terms.signature), brute.matches(pattern, given)
        placed = sum(brute.placements(pattern, part) for part in brute.subterms(given))
        assert term.matches(text) == found and term.avoids(text) == (not found)
        embeddings = list(term.embeddings(text))
        assert len(embeddings) == placed and {each[0] for each in embeddings} == set(found)
        assert len(set(embeddings)) == placed or brute.RUN in text
        tables["matches"][len(found)] += 1
        tables["embeddings"][placed] += 1
    for of, table in tables.items():
        occ = Occurrences(text, within=terms, of=of)
        total, squares = (sum(k**power * n for k, n in table.items()) for power in (1, 2))
        assert occ.distribution(last) == table and occ.total(last) == total
        assert (
            not table
            or occ.variance(last) == Fraction(squares, table.total()) - occ.mean(last) ** 2
        )
        assert pickle.loads(pickle.dumps(occ)) == occ and str(occ.patterns[0]) == text


def test_one_symbol_and_one_constant_are_trees():
    assert Av("t(t(_, _, _), _, _)", signature="t/3 e/0").counts(30) == Av("{1}", arity=3).counts(
        30
    )
    zigzag = Av("b(_, ..b(b(_, e), _))", signature="b/2 e/0")
    assert zigzag.equation() == Av("(L((L())L)),01").equation()
    assert Height(4, signature="b/2 e/0").counts(15) == Height(4).counts(15)
    assert [len(classify(n, "1", signature="b/2 e/0")) for n in range(1, 6)] == [1, 1, 2, 3, 7]


def test_published_equations():
    x, f = sympy.symbols("x f")
    av = Av("a(a(_, _), _)", signature=OPERAD)
    assert av.counts(8) == [1, 2, 7, 31, 154, 820, 4575, 26398, 156233]  # A007863
    assert av.equation().polynomial == sympy.expand(x**2 * f**3 + x * f**2 + (x - 1) * f + 1)
    motzkin = Av(signature="b/2 u/1 x/0:1")
    assert motzkin.counts(8) == [0, 1, 1, 2, 4, 9, 21, 51, 127]
    assert Av(signature="b/2:2 u/1 x/0").equation() == Av("123,11").equation()
    assert Av(signature="b/2:0 x/0:1").counts(6) == [0, 1, 1, 2, 5, 14, 42]
    for terms, n in [(av, 2000), (motzkin, 2000), (Av(signature="b/2:0 x/0:2 y/0:2"), 4000)]:
        law = terms.equation().asymptotics()
        estimate = (
            law.constant * sympy.N(law.growth_rate, 30) ** n * sympy.Integer(n) ** law.exponent
        )
        assert abs(terms.count(n) / estimate - 1) < 0.01


def test_long_listings_in_little_memory_and_on_threads():
    av = Av("a(a(_, _), _); m(..m(x, x), _)", signature=OPERAD)
    expected = np.concatenate(list(av.batches(9)))
    assert (
        len(expected) == av.count(9) == len(np.unique(expected, axis=0))
        and av.mask(expected[::50]).all()
    )
    assert np.array_equal(
        np.concatenate(list(av.batches(9, 999, threads=3, dtype=np.int32))), expected
    )
    start = list(av.of_size(40, stop=30_000))
    av.unrank(40, 0)
    limits.memory = 3_000_000
    assert list(av.of_size(40, stop=30_000)) == start and start[-1] == av.unrank(40, 29_999)


def test_classes_of_all_patterns_of_a_size(tmp_path):
    result = classify(2, "1", signature=OPERAD, checkpoint=tmp_path / "job")
    assert result.proved and sorted(len(c.patterns) for c in result) == [4, 4]
    assert Classification.from_dict(json.loads(result.format("json"))).verify()
    assert pickle.loads(pickle.dumps(result)) == result
    symbols = ("f", 2, 1), ("g", 1, 1), ("x", 0, 0), ("y", 0, 0)
    for equivalence in ("avoiding", "enumerating"):
        found = classify(1, signature=symbols, equivalence=equivalence)
        assert sum(len(c.patterns) for c in found) == 5 * 5 + 5 and found.proved
        tables = [
            {
                str(
                    Occurrences(p).distribution(6)[0]
                    if equivalence == "avoiding"
                    else Occurrences(p).distribution(6)
                )
                for p in c.patterns
            }
            for c in found
        ]
        assert all(len(table) == 1 for table in tables) and len(set.union(*tables)) == len(found)
    assert len(Pattern.all(3, "1", signature="b/2:0 x/0:1")) == 2 * 2**3
