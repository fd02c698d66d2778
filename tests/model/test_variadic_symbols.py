"""Symbols that take any number of arguments. random_classes.py has classes of them."""

import io
import math
import pickle
import random
from collections import Counter

import pytest

import brute_terms as brute
from treeavoid import (
    Av,
    Height,
    NotationError,
    Occurrences,
    Pattern,
    Signature,
    Term,
    TreeClass,
    bijections,
    classify,
    draw,
)

PLANE = Signature("o/*")
MIXED = Signature("f/3 call/* x/0:1 list/*:2")


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


def test_signatures():
    assert (MIXED.arities, MIXED.weights, len(MIXED)) == ((3, "*", 0, "*"), (1, 1, 1, 2), 4)
    assert str(MIXED) == "f/3 call/* x/0:1 list/*:2" and pickle.loads(pickle.dumps(MIXED)) == MIXED
    assert Signature(zip(MIXED.names, MIXED.arities, MIXED.weights, strict=True)) == MIXED
    assert Signature({"o": "*"}) == PLANE != Signature("o/1 x/0")
    with pytest.raises(ValueError, match="a variadic symbol counts twice"):
        Signature(dict.fromkeys(map(str, range(125)), "*"))


def test_plane_trees_have_their_published_counts():
    assert Av(signature=PLANE).counts(40, start=1) == list(map(catalan, range(40)))
    assert Height(2, signature=PLANE).counts(9, start=2) == [2**k for k in range(8)]
    narayana = {k: math.comb(9, k) * math.comb(9, k - 1) // 9 for k in range(1, 10)}
    assert Occurrences("o", signature=PLANE).distribution(10) == narayana
    motzkin = Av("o(_, _, _, ...)", signature=PLANE)
    assert motzkin.counts(9, start=1) == [1, 1, 2, 4, 9, 21, 51, 127, 323]
    assert motzkin == Av("o(..., _, ..., _, _)", signature=PLANE)


def test_parentheses_are_those_of_rowlands_map(run):
    for n in range(6):
        texts = sorted(map(bijections.plane_tree, Av().of_size(n)))
        listed = list(Av(signature=PLANE).of_size(n + 1))
        assert sorted(term.format("parens") for term in listed) == texts
        assert sorted(Term(text, PLANE) for text in texts) == listed
        Av(signature=PLANE).write(file := io.BytesIO(), n + 1, notation="parens")
        assert file.getvalue().decode().split() == [term.format("parens") for term in listed]
    assert Pattern(" ( () () ) ", signature=PLANE) == Pattern("o(o, o)", signature=PLANE)
    assert run("convert", "--signature", "o/*", "--to", "parens", "(o o (o o))") == "(()(()))\n"
    for text in "(()", "())", "()()", "((o))":
        with pytest.raises(NotationError):
            Term(text, PLANE)
    with pytest.raises(ValueError, match="cannot show a blank"):
        Pattern("o(_)", signature=PLANE).format("parens")
    with pytest.raises(ValueError, match="must be one of 'term', 'sexpr', not"):
        Term("call", MIXED).format("parens")


@pytest.mark.parametrize("seed", range(20))
def test_terms_and_patterns_in_every_form(seed):
    rng = random.Random(seed)
    symbols = brute.random_variadic_signature(rng)
    signature = Signature(symbols)
    for given in rng.choices(brute.terms(symbols, 6), k=20):
        term = Term(brute.text(given), signature)
        assert str(term) == brute.text(given) and term.symbol == given[0] and term.size == 6
        assert list(map(str, term.children)) == list(map(brute.text, given[1:]))
        assert term.fold(lambda *parts: parts) == given
        forms = (
            term.as_tuple(),
            term.format("sexpr"),
            term.preorder(),
            pickle.loads(pickle.dumps(term)),
        )
        assert all(Term(form, signature) == term for form in forms)
    for _ in range(20):
        given = brute.random_pattern(rng, symbols, 2)
        pattern = Pattern(brute.text(given), signature=signature)
        assert str(pattern) == brute.text(given) and pattern.mirror().mirror() == pattern
        assert Pattern(pattern.format("sexpr"), signature=signature) == pattern
        assert Pattern(given, signature=signature) == pattern
        assert str(draw(pattern)).count("...") == str(pattern).count("...")
        assert draw(pattern).format("svg").count(">...<") == str(pattern).count("...")


@pytest.mark.parametrize(
    "text, meaning",
    [
        ("call(..., ..., x, …)", "call(..., x, ...)"),
        (("call", ..., "x"), "call(..., x)"),
        ("call()", "call"),
        ("f(..., x)", "f(_, _, x)"),
        ("f(x, ..., x, x)", "f(x, x, x)"),
        ("(f (f ...) ... ..x)", "f(f(_, _, _), _, ..x)"),
    ],
)
def test_runs(text, meaning):
    assert str(Pattern(text, signature=MIXED)) == meaning


@pytest.mark.parametrize(
    "text, cause",
    [
        ("...", "stands for some arguments of a symbol"),
        ("f(..., x, ...)", "takes one '...'"),
        ("f(x, x, x, x, ...)", "takes 3 arguments, not 4"),
        ("call(... x)", "expected ','"),
        ("call(_*)", "any run of arguments is"),
        ("call(x,)", "expected a symbol"),
    ],
)
def test_bad_runs(text, cause):
    with pytest.raises(NotationError, match=cause):
        Pattern(text, signature=MIXED)


def test_a_list_of_patterns_is_not_one_term():
    assert len(Av(["call", "list"], signature=MIXED).patterns) == 2
    assert len(Av(("call", "list(x)"), signature=MIXED).patterns) == 2
    assert Av(["call", "_", ...], signature=MIXED) == Av("call(_, ...)", signature=MIXED)
    assert Av(("call", "list"), signature=MIXED) == Av("call(list)", signature=MIXED)


def test_three_dots_may_still_be_two_and_a_name():
    assert str(Pattern("g(...)", signature="g/1 ./0")) == "g(...)"
    assert Term("g(g(.))", "g/1 ./0").matches("g(...)") == [1, 2]
    with pytest.raises(NotationError, match="belongs in a pattern"):
        Term("call(...)", MIXED)


def test_rows_that_are_no_terms_are_refused():
    every = Av(signature=PLANE)
    assert Term([0, 2, 0], PLANE) == Term([0, 2, 0, 1, 1, 1, 1], PLANE) == Term("o(o)", PLANE)
    for _ in range(3):  # before and after the class has its tables
        for row in [1], [2, 0, 1, 1], [0, 0, 1], [0, 2, 1, 1], [0, 1, 0, 1], [0, 3]:
            with pytest.raises(ValueError, match="do not form a term"):
                Term(row, PLANE)
            with pytest.raises(ValueError, match="row 0: the symbol numbers do not form"):
                every.mask([row])
        assert every.mask(next(every.batches(9))).all()


def test_what_is_not_finite_is_refused_with_its_cause():
    with pytest.raises(ValueError, match=r"weightless cycle through call .* as x/0:1"):
        Av(signature="call/* x/0").count(2)
    assert Av("call(_, _, _, ...)", signature="call/* x/0").counts(1) == [1, 3]
    with pytest.raises(ValueError, match=r"variadic symbol call.*Grammar"):
        TreeClass.from_fold(vertex=max, accept=bool, signature=MIXED)


def test_all_patterns_and_their_classes():
    texts = ["o(o, o)", "o(o, _)", "o(_, o)", "o(_, _)", "o(o(o))", "o(o(_))"]
    assert sorted(map(str, Pattern.all(3, "1", signature=PLANE))) == sorted(texts)
    patterns = Pattern.all(4, signature=PLANE)
    expected = Counter(tuple(Av(pattern).counts(20)) for pattern in patterns)
    result = classify(4, signature=PLANE)
    assert {tuple(c.counts_to(20)): len(c.patterns) for c in result} == expected
    assert result.proved


def test_deep_and_wide_terms():
    deep, wide = Term("(" * 10**5 + ")" * 10**5, PLANE), Term(f"({'()' * 10**5})", PLANE)
    for term, leaves in (deep, 1), (wide, 10**5):
        assert term.mirror() == term == Term(str(term), PLANE)
        assert term.fold(lambda name, *below: sum(below) or 1) == leaves == len(term.matches("o"))
    assert len(wide.children) == 10**5 and wide in Height(1, signature=PLANE)
    [sample] = Av("o(o, o)", signature=PLANE).sample(10**4, rng=1)
    assert sample.size == 10**4 and sample.avoids("o(o, o)")
