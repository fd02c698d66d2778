"""Unordered patterns, and Newick as a pattern."""

import pickle
import random
import subprocess

import pytest

import brute
from treeavoid import Av, LimitError, NotationError, Occurrences, Pattern, Tree, bijections, draw


@pytest.mark.parametrize("seed", range(60))
def test_against_all_orders(seed):
    rng = random.Random(seed)
    arity, n = rng.choice([(2, 7), (2, 7), (3, 5), (4, 4)])
    given = brute.random_pattern(
        rng, rng.randint(1, n - 2), arity, (0, 1, 1), rng.choice([0, 0.3, 1])
    )
    pattern, orders = Pattern(f"unordered {brute.text(given)}"), brute.orders(given)
    expected = brute.avoiders(orders, n, arity)
    assert sorted(map(brute.nested, Av(pattern).of_size(n))) == sorted(expected)
    assert Av(pattern) == Av(pattern.mirror()) and Av(pattern).count(n) == len(expected)
    for tree in rng.choices(brute.trees(n, arity), k=15):
        ours, parts = Tree(brute.parens(tree), arity), list(brute.subtrees(tree))
        matches = sum(any(brute.sits(order, part) for order in orders) for part, _ in parts)
        images = [i for order in orders for part in parts for i in brute.placements(order, *part)]
        assert len(ours.matches(pattern)) == matches and ours.contains(pattern) == (matches > 0)
        assert sorted(map(sorted, ours.embeddings(pattern))) == sorted(map(sorted, images))
    assert Pattern(str(pattern), arity) == pattern == pickle.loads(pickle.dumps(pattern))


def test_a_pattern_with_billions_of_orders():
    comb = Pattern.exact(" ".join(map(str, range(1, 61)))).unordered()
    assert Av(comb).count(61) == Av().count(61) - 2**60
    zigzag = "[., " * 1 + "[[., " * 29 + "[., .]" + "], .]" * 29 + "]"
    assert Tree(zigzag).matches(comb) == [1] and len(list(Tree(zigzag).embeddings(comb))) == 1
    with pytest.raises(LimitError, match="orders of the children"):
        Av(
            Pattern(
                "{"
                + ", ".join(f"{i}" + ".1" * (i % 5) + ".2" * (i // 5) for i in range(1, 13))
                + "}",
                30,
            ).unordered()
        ).count(3)


def test_newick_as_a_pattern():
    fork = Pattern("((A:0.1,'B b'),C)root;")
    assert fork == Pattern("unordered exact [[.,.],.]") == Pattern(fork.format("newick"))
    assert Tree("((A,B),C);").contains(fork) and Tree("(C,(A,B));").contains(fork)
    assert Av("(A,B); ((A,B),C); 12,1").patterns == (
        Pattern("unordered exact 1"),
        fork,
        Pattern("12,1"),
    )
    assert Pattern("(A,B,C);", 3).arity == 3
    assert not Pattern("(L,(L,L));").is_unordered  # as it always was read
    for text, cause in [
        ("((A,B),C)", "ends with ';'"),
        ("(132,13);", "an edge is"),
        ("((A,B,C),D);", "3 children"),
        ("unordered 12,2", "no branch edge"),
    ]:
        with pytest.raises(NotationError, match=cause):
            Pattern(text)


def test_series_of_unordered_patterns():
    fork = "((A,B),C);"
    assert Av(fork).equation() == Av("exact 12; exact 21").equation()
    assert Occurrences(fork).equation().verify()
    assert str(draw(Pattern(fork))).startswith("unordered") and "unordered" in draw(
        Pattern(fork)
    ).format("svg")


def test_what_needs_an_order_refuses():
    p = Pattern("unordered 132,11")
    for call in [
        p.mesh,
        lambda: p & "12,1",
        lambda: Pattern("12,1") & p,
        lambda: bijections.replacements(p, p),
        lambda: bijections.decide(p, p, (1, 3, 2), sides=("12,1", "12,1")),
        lambda: bijections.lemma(18, p, p),
        lambda: bijections.growth_pattern(p),
        lambda: Av(p).system("intersection"),
    ]:
        with pytest.raises(ValueError, match="ordered patterns"):
            call()
    assert not p.is_friendly and bijections.find(p, "132,11") is None


def test_match_counts_and_warns_once(run, scripts):
    trees = "((a,b),c);", "(c,(a,b));", "((a,b),(c,d));"
    assert run("match", "-c", "-p(A,B); ((A,B),C);", *trees) == "1\t1\n1\t1\n2\t0\n"
    assert run("match", "-c", "-pexact 1", *trees) == "1\n1\n2\n"
    done = subprocess.run([scripts / "treeavoid", "match", "-p21,1", *trees], capture_output=True)
    assert done.returncode == 0 and done.stderr.count(b"is ordered") == 1
