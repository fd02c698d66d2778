"""Embeddings, classes and the Yule model in Occurrences, and Yule samples."""

import itertools
import json
import math
import pickle
import random
from collections import Counter
from fractions import Fraction
from functools import partial

import pytest

import brute
from treeavoid import Av, Containing, Equation, Height, LimitError, Occurrences, Tree, _core
from treeavoid._counting.samples import Randomness, random_shapes
from treeavoid._series import counts

CHERRY = "(A,B);"


def weights(n, arity, model):
    if model == "uniform":
        return Counter(brute.trees(n, arity))
    return Counter(map(brute.search_tree, itertools.permutations(range(n))))


def number_of(of, orders, tree):
    parts = [part for part, _ in brute.subtrees(tree)]
    if of == "matches":
        return sum(any(brute.sits(order, part) for order in orders) for part in parts)
    return sum(len(brute.placements(order, part)) for order in orders for part in parts)


@pytest.mark.parametrize("of", ["matches", "embeddings"])
@pytest.mark.parametrize("seed", range(40))
def test_against_brute_force(of, seed):
    rng = random.Random(seed)
    arity, n, model = rng.choice(
        [(2, 6, "uniform"), (2, 6, "yule"), (3, 4, "uniform"), (4, 4, "uniform")]
    )
    texts, orders = [], []
    for _ in range(rng.choice([1, 1, 2, 4])):
        unordered = rng.random() < 0.3
        given = brute.random_pattern(
            rng, rng.randint(0, 3), arity, (0, 1, 2)[: 3 - unordered], 0.15
        )
        texts.append("unordered " * unordered + brute.text(given))
        orders.append(brute.orders(given) if unordered else [given])
    other = brute.random_pattern(rng, 3, arity)
    within, is_member = rng.choice(
        [
            (None, lambda t: True),
            (Av(brute.text(other)), lambda t: not brute.contains(other, t)),
            (Containing(brute.text(other)), lambda t: brute.contains(other, t)),
            (Height(3, arity), lambda t: brute.height(t) <= 3),
        ]
    )
    occ = Occurrences(texts, arity=arity, within=within, of=of, model=model)

    def each(values):
        return values[0] if len(values) == 1 else tuple(values)

    for size, found in enumerate(occ.distributions(n)):
        table = Counter()
        for tree, weight in weights(size, arity, model).items():
            if is_member(tree):
                table[tuple(number_of(of, some, tree) for some in orders)] += weight
        assert found == {each(key): weight for key, weight in table.items()}
    sums = [
        [sum(k[i] ** p * w for k, w in table.items()) for p in range(3)] for i in range(len(texts))
    ]
    assert occ.total(n) == each([s[1] for s in sums])
    assert occ.mean(n) == each([Fraction(b, a) for a, b, _ in sums])
    assert occ.variance(n) == each([Fraction(c, a) - Fraction(b, a) ** 2 for a, b, c in sums])
    assert pickle.loads(pickle.dumps(occ)) == occ == eval(repr(occ))


def test_published_values():
    totals = [Occurrences("12,0", of="embeddings").total(n) for n in range(1, 10)]
    assert totals == [0, 1, 7, 37, 176, 794, 3473, 14893, 63004]  # A006419
    assert list(Occurrences(CHERRY).distribution(9).values()) == [
        256,
        1792,
        2240,
        560,
        14,
    ]  # A091894
    yule = Occurrences(CHERRY, model="yule")
    assert list(yule.distribution(9).values()) == [256, 31616, 185856, 137216, 7936]  # A008303
    # McKenzie and Steel, for 200 leaves.
    assert (yule.mean(199), yule.variance(199)) == (Fraction(200, 3), Fraction(2 * 200, 45))
    assert sum(yule.distribution(199).values()) == math.factorial(199)


@pytest.mark.parametrize("of", ["matches", "embeddings"])
def test_recurrences_give_the_moments_of_convolutions(of, monkeypatch):
    occ = Occurrences("132,01", within=Av("1234,111"), of=of)
    expected = occ.mean(90), occ.variance(90)
    monkeypatch.setattr(counts, "_CONVOLUTION_SUFFICES", 0)
    monkeypatch.setattr(counts, "_convolution_seconds", lambda system, last: 60)
    assert (occ.mean(90), occ.variance(90)) == expected


def test_equations_within_a_class():
    occ = Occurrences("12,1", within=Av("123,11") - Height(2))
    equation = Equation.from_dict(json.loads(occ.equation().format("json")))
    assert equation.verify() and "within=Av(123,11)" in equation.subject
    table = {k: c for (k,), c in equation.series(8)[8].as_poly().terms()}
    assert table == occ.distribution(8)


def test_refusals():
    with pytest.raises(ValueError, match="not algebraic in general"):
        Occurrences("12,0", of="embeddings").equation()
    with pytest.raises(ValueError, match="not algebraic"):
        Occurrences(CHERRY, model="yule").equation()
    with pytest.raises(ValueError, match="for binary trees"):
        Av(arity=3).sample(3, model="yule")
    with pytest.raises(ValueError, match="no tree of size 9"):
        Occurrences(CHERRY, within=Height(2)).mean(9)
    with pytest.raises(TypeError, match="within must be a class"):
        Occurrences(CHERRY, within="123,11")
    with pytest.raises(LimitError, match="at size"):
        Occurrences("1234,000", of="embeddings").distribution(300, seconds=0.2)


@pytest.mark.parametrize(("trees", "bits"), [(Av(), 32), (Av("123,11"), 32), (~Height(3), 3)])
def test_yule_samples_have_their_probabilities(trees, bits):
    expected = {t: w for t, w in weights(5, 2, "yule").items() if brute.parens(t) in trees}
    drawn = map(
        Tree._of,
        random_shapes(trees._definition.automaton(), 5, Randomness(1), _core.Model.yule, bits),
    )
    seen, draws = Counter(map(brute.nested, itertools.islice(drawn, 20_000))), 20_000
    assert seen.keys() == expected.keys()
    means = {t: draws * w / sum(expected.values()) for t, w in expected.items()}
    assert sum((seen[t] - mean) ** 2 / mean for t, mean in means.items()) < 2 * len(means) + 10
    assert trees.sample(300, 2, model="yule")[1] in trees


def test_the_commands(run, tmp_path):
    run = partial(run, warning="the trees are ordered")
    cherries = "count", "-p", CHERRY, "--occurrences"
    assert run(*cherries, "-n4", "--all") == "1\n0, 1\n0, 2\n0, 4, 1\n0, 8, 6\n"
    assert (
        run(*cherries, "-n4", "--offset=3", "--trim", "--model=yule", "--bfile")
        == "3 4\n4 2\n5 8\n6 16\n"
    )
    report = json.loads(run(*cherries, "-n3", "--all", "--within=123,11", "--json"))
    assert (report["within"], report["rows"][3]) == ("Av(123,11)", ["0", "3", "1"])
    assert run("count", "-p12,0", "--embeddings", "-n3", "--moments").startswith(
        "total: 7\nmean: 7/5"
    )
    assert "not algebraic" in run("equation", "-p12,0", "--embeddings", status=2)
    within = "-p12,1", "--occurrences", "--within=132,11", "--versus=21,1", "--json"
    (tmp_path / "eq.json").write_text(run("equation", *within))
    assert "also checked: the comparison" in run("equation", "--verify", tmp_path / "eq.json")
    [tree] = Av().sample(9, model="yule")
    assert run("sample", "-n9", "--model=yule").split() == list(map(str, tree.preorder()))
