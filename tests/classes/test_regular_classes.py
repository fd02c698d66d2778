"""Classes beyond Av, against brute force from their definitions."""

import itertools
import json
import pickle
import random
from collections import Counter
from typing import NamedTuple

import pytest

import brute
from helpers import by_tier, check_law, chi_squared_fits, fits, plain_h, preorders
from published import CONTAINING_THE_BALANCED_TREE, HEIGHTS_AT_SIZE_10
from treeavoid import (
    Av,
    Classification,
    Containing,
    Equation,
    Height,
    LimitError,
    Tree,
    TreeClass,
    bijections,
    classify,
)

LAST = {2: 7, 3: 5}  # the largest size that is compared


class Case(NamedTuple):
    trees: TreeClass
    holds: object  # the same class as a test of brute's trees

    def members(self, n):
        return [t for t in brute.trees(n, self.trees.arity) if self.holds(t)]


def random_fold(rng, arity):
    states = range(rng.randint(1, 3))
    table = {below: rng.choice(states) for below in itertools.product(states, repeat=arity)}
    accepted = {q for q in states if rng.random() < 0.5}

    def state(tree):
        return table[tuple(map(state, tree))] if tree else 0

    fold = TreeClass.from_fold(0, lambda *below: table[below], accepted.__contains__, arity)
    return Case(fold, lambda t: state(t) in accepted)


def random_case(rng, arity, depth=2):
    if depth and rng.random() < 0.8:
        (a, in_a), (b, in_b) = (random_case(rng, arity, depth - 1) for _ in "ab")
        return rng.choice(
            [
                Case(a & b, lambda t: in_a(t) and in_b(t)),
                Case(a | b, lambda t: in_a(t) or in_b(t)),
                Case(a - b, lambda t: in_a(t) and not in_b(t)),
                Case(a ^ b, lambda t: in_a(t) != in_b(t)),
                Case(~a, lambda t: not in_a(t)),
            ]
        )
    patterns = [
        brute.random_pattern(rng, rng.randint(0, 6 - arity), arity, true_leaves=0.15)
        for _ in range(rng.randint(1, 2))
    ]
    texts, k = list(map(brute.text, patterns)), rng.randint(0, 3)

    def matches(tree):
        return sum(brute.copies(p, tree) for p in {brute.text(p): p for p in patterns}.values())

    return rng.choice(
        [
            Case(Av(texts, arity=arity), lambda t: matches(t) == 0),
            Case(Containing(texts, arity=arity), lambda t: matches(t) > 0),
            Case(Containing(texts, copies=k, arity=arity), lambda t: matches(t) == k),
            Case(Height(k + 1, arity), lambda t: brute.height(t) <= k + 1),
            random_fold(rng, arity),
        ]
    )


def random_cases(count, arity, depth=2):
    rng = random.Random(count * arity)
    return (random_case(rng, arity, depth) for _ in range(count))


def as_tree(nested, arity):
    return Tree(brute.preorder(nested), arity)


@pytest.mark.parametrize("arity", [2, 3])
def test_every_question_equals_brute_force(arity):
    for case in random_cases(by_tier(60, 150), arity):
        trees, last = case.trees, LAST[arity]
        hosts = brute.trees(last - 2, arity)
        verdicts = list(map(case.holds, hosts))
        assert [as_tree(t, arity) in trees for t in hosts] == verdicts  # without the automaton
        sizes = [[as_tree(t, arity) for t in case.members(n)] for n in range(last + 1)]
        assert trees.counts(last) == list(map(len, sizes))
        assert [as_tree(t, arity) in trees for t in hosts] == verdicts  # and with it
        for n, expected in enumerate(sizes):
            assert list(trees.of_size(n, "lex")) == expected
            assert [t for i in (1, 2, 3) for t in trees.of_size(n, "lex", shard=(i, 3))] == expected
            assert [trees.rank(t) for t in expected[::7]] == list(range(0, len(expected), 7))
            assert not expected or set(trees.sample(n, 3)) <= set(expected)
        assert sorted(trees.mirror().of_size(last)) == sorted(t.mirror() for t in sizes[-1])
        first, smallest = next(itertools.chain(*sizes), None), trees.smallest()
        assert smallest == first or (first is None and smallest.size > last and smallest in trees)
        brute.forget()


@pytest.mark.parametrize("arity", [2, 3])
def test_inclusion_and_equality(arity):
    cases = list(random_cases(24, arity, depth=1))
    for (a, in_a), (b, in_b) in itertools.combinations(cases, 2):
        witness = (a - b).smallest()
        assert (a <= b) == (b >= a) == (witness is None)
        if witness is None:
            assert all(in_b(t) for t in brute.trees(LAST[arity] - 1, arity) if in_a(t))
        else:
            assert in_a(brute.nested(witness)) and not in_b(brute.nested(witness))
        assert (a == b) == (a <= b <= a) and (a < b) == (a <= b and a != b)
        assert ~(a & b) == ~a | ~b and hash(a | (a & b)) == hash(a)


@pytest.mark.parametrize("arity", [2, 3, 4])
@pytest.mark.parametrize("height", range(5))
def test_one_class_from_three_definitions(height, arity):
    fold = TreeClass.from_fold(
        0, lambda *below: min(max(below) + 1, height + 1), lambda h: h <= height, arity
    )
    words = itertools.product("1234"[:arity], repeat=height)
    paths = Av([f"{{{''.join(word) or 'ε'}}}" for word in words], arity=arity)
    assert Height(height, arity) == fold == paths


def test_slides_are_used_exactly_where_they_reach_everything():
    rng = random.Random(0)
    friendly = [
        p for p in brute.patterns(4) + brute.patterns(5) if Av(brute.text(p)).slides_suffice
    ]
    unions = [
        Case(
            Av(brute.text(p)) | Av(brute.text(q)),
            lambda t, p=p, q=q: not (brute.contains(p, t) and brute.contains(q, t)),
        )
        for p, q in (rng.sample(friendly, 2) for _ in range(by_tier(10, 30)))
    ]
    for case in [*unions, *random_cases(by_tier(50, 150), 2)]:
        members = {t for n in range(8) for t in case.members(n)}
        closed = all(brute.without_largest(t) in members for t in members if t) and all(
            {(t, ()), brute.at_bottom(t)} <= members for t in members if brute.leaves(t) < 8
        )
        assert closed or not case.trees.slides_suffice
        if case.trees.slides_suffice:
            listed = preorders(case.trees.of_size(8, "slides"))
            assert sorted(listed) == list(map(brute.preorder, case.members(8)))
            assert listed == plain_h(case.trees, 8)
        else:
            assert case not in unions
            with pytest.raises(ValueError, match="slides do not suffice"):
                case.trees.slides(5)
        brute.forget()


def test_slides_in_a_class_that_is_not_closed_under_subtrees():
    """The labels 1, 2 and 3 must not make the tree 132, though larger ones may."""

    def holds(tree):
        keys = [label for label in brute.preorder(tree) if label <= 3]
        return keys != [1, 3, 2]

    def vertex(left, right):  # the tree on the three smallest labels
        room = 3 - brute.leaves(left)
        return left if room < 0 else (left, first(right, room))

    def first(tree, count):
        if not tree or count == 0:
            return ()
        room = count - brute.leaves(tree[0])
        return first(tree[0], count) if room < 0 else (tree[0], first(tree[1], room))

    trees = TreeClass.from_fold((), vertex, holds)
    assert trees.slides_suffice and "1243" in trees and Tree("1243").children[1] not in trees
    whole = list(trees.of_size(9, "slides"))
    assert sorted(preorders(whole)) == [brute.preorder(t) for t in brute.trees(9) if holds(t)]
    assert preorders(whole) == plain_h(trees, 9)
    for start in range(1, len(whole), 97):
        assert next(trees.of_size(9, "slides", start=start)) == whole[start]


@pytest.mark.parametrize(
    ("trees", "n"),
    [
        (Containing("123,11", copies=1), 6),
        (Height(4) - Av("213,11"), 6),
        (Containing("{12}", arity=3) & Height(3, 3), 4),
    ],
)
def test_samples_are_uniform(trees, n):
    members = set(trees.of_size(n))
    tally = Counter(trees.sample(n, 200 * len(members), seed=1))
    assert set(tally) == members and chi_squared_fits(tally, len(members))


@pytest.mark.parametrize("arity", [2, 3])
def test_stored_equations_verify_and_laws_hold(arity):
    established, count = 0, by_tier(12, 40) if arity == 2 else 40
    for trees, _ in random_cases(count, arity, depth=3 - arity):
        equation = Equation.from_dict(json.loads(trees.equation().format("json")))
        assert equation.verify() and fits(equation.polynomial, trees.counts(30))
        established += equation.degree <= 4 and check_law(equation, 1000, within=0.5).established
    assert established >= 3 * count // 4


def test_an_equation_of_another_class_does_not_verify():
    data = (Containing("123,11") & ~Height(2)).equation().to_dict()
    assert data["version"] == 2 and Av("123,11").equation().to_dict()["version"] == 1
    assert not Equation.from_dict(data | {"class": {"not": {"height": 2}}}).verify()
    fold = TreeClass.from_fold(0, lambda a, b: (a + b + 1) % 3, bool).equation().to_dict()
    tables = fold["class"]["automaton"]
    assert not Equation.from_dict(
        fold | {"class": {"automaton": tables | {"accepting": [1, 1, 0]}}}
    ).verify()
    for damage in ({"automaton": tables | {"table": [7] * 9}}, {"or": []}, {"height": -1}):
        with pytest.raises(ValueError, match=r"fit together|no class|negative"):
            Equation.from_dict(fold | {"class": damage})


@pytest.mark.parametrize(
    ("trees", "rate", "exponent"),
    [
        (Containing("123,11"), 4, "-3/2"),
        (Containing("123,11", copies=1), 3, "-1/2"),
        (Containing("123,11", copies=2), 3, "1/2"),
        (Containing("132,11", copies=3), 2, "6"),
        (Containing("132,11", copies=5), 2, "10"),
        (Av("132,11") | Av("123,11"), 3, "-3/2"),
    ],
)
def test_singularities_that_no_class_of_avoiders_has(trees, rate, exponent):
    law = check_law(trees.equation(), 4000)
    assert (law.established, law.growth_rate, str(law.exponent)) == (True, rate, exponent)


def test_published_values(run):
    balanced = "exact [[.,.],[.,.]]"
    assert Containing(balanced).counts(7) == CONTAINING_THE_BALANCED_TREE
    assert json.loads(f"[{run('count', '-n7', '--all', '--containing', balanced)}]") == (
        CONTAINING_THE_BALANCED_TREE
    )
    assert {h: (Height(h) - Height(h - 1)).count(10) for h in range(4, 11)} == HEIGHTS_AT_SIZE_10
    assert run("count", "-n10", "--max-height", 4) == f"{HEIGHTS_AT_SIZE_10[4]}\n"


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_pickles_and_reprs(protocol):
    for trees, _ in [*random_cases(30, 2), *random_cases(15, 3)]:
        copy = pickle.loads(pickle.dumps(trees, protocol))
        assert (copy, type(copy), repr(copy)) == (trees, type(trees), repr(trees))
        assert "fold" in repr(trees) or eval(repr(trees)) == trees


def test_operations_keep_patterns_where_they_can():
    both = Av("132,10") & Av("2143,110")
    assert type(both) is Av and both.default_order == "slides"
    assert (repr(~both), repr(~~both)) == ("Containing('132,10; 2143,110')", repr(both))
    assert str(Height(3) - (both | Height(1))) == "Height(3) & ~(Av(132,10; 2143,110) | Height(1))"
    assert Containing("132,10", copies=0) == Av("132,10") and Containing().smallest() is None


def test_bad_requests():
    for make, error, cause in [
        (lambda: Av() & Height(2, 3), ValueError, "mixed arities"),
        (lambda: Av() <= Height(2, 3), ValueError, "mixed arities"),
        (lambda: Av() | "12,1", TypeError, "unsupported"),
        (lambda: Height(-1), ValueError, "height must not be negative"),
        (lambda: Containing("12,1", copies=1.5), TypeError, "copies must be an integer"),
        (TreeClass, TypeError, "comes from"),
        (lambda: Height(2).system("intersection"), ValueError, "only avoiders"),
        (lambda: Containing("12,1").member("21"), ValueError, "it has 0 matches"),
        (lambda: Height(2).rank("123"), ValueError, r"not in Height\(2\)"),
        (lambda: Tree("", 3) in Height(2), ValueError, "mixed arities"),
        (lambda: TreeClass.from_fold(0, lambda a, b: [a], bool), TypeError, "hashable"),
        (lambda: TreeClass.from_fold(0, None, bool), TypeError, "vertex must be a function"),
        (lambda: TreeClass.from_fold(0, lambda a, b: a // b, bool), ZeroDivisionError, "zero"),
        (lambda: TreeClass.from_fold(0, lambda a, b: max(a, b) + 1, bool), LimitError, "a fold"),
    ]:
        with pytest.raises(error, match=cause):
            make()


def test_a_class_whose_members_are_vast():
    def vertex(left, right):
        return left + 1 if left == right and 0 <= left < 40 else -1

    perfect = TreeClass.from_fold(0, vertex, lambda height: height == 40)
    assert not perfect <= Height(39) and perfect <= Height(40) and perfect.count(50) == 0
    with pytest.raises(LimitError, match="the smallest tree"):
        perfect.smallest()


def test_classify_and_bijections_take_any_class(tmp_path):
    members = [
        Containing("132,11"),
        Containing("123,00"),
        "123,11",
        Height(3),
        ~Containing("321,11", copies=0) - Av("321,11"),
        Containing("321,11"),
        Av("123,11") | Height(1),
    ]
    result = classify(members, checkpoint=tmp_path / "job")
    assert result.proved and [len(c.patterns) for c in result.classes] == [2, 2, 1, 2]
    assert all(c.equation.verify() for c in result.classes)
    data = json.loads(result.format("json"))
    assert data["version"] == 2 and Classification.from_dict(data) == result
    assert (
        pickle.loads(pickle.dumps(result))
        == result
        == classify(members, checkpoint=tmp_path / "job")
    )
    assert all("Height(3)" in result.format(name) for name in ("text", "csv", "latex", "html"))
    with pytest.raises(ValueError, match="for patterns"):
        classify(members, equivalence="enumerating")
    onto = bijections.find(members[0], members[1])
    assert sorted(map(onto, members[0].of_size(6))) == list(members[1].of_size(6))


def test_the_flags(run, tmp_path):
    flags = ["-p1234,111", "--containing", "213,11", "--containing=21,0", "--max-height", 5]
    trees = Av("1234,111") & Containing("213,11") & Containing("21,0") & Height(5)
    assert list(map(Tree, run("generate", "-n7", *flags).splitlines())) == list(trees.of_size(7))
    assert list(map(Tree, run("sample", "-n9", "-k3", *flags).splitlines())) == trees.sample(9, 3)
    counted = json.loads(run("count", "-n7", "--json", *flags))
    assert (counted["counts"], counted["class"]) == ([str(trees.count(7))], str(trees))
    (tmp_path / "eq.json").write_text(run("equation", "--json", *flags))
    assert run("equation", "--verify", tmp_path / "eq.json").startswith("verified")
    assert run("count", "-n4", "--containing={1}", "--copies=3", "--arity=3") == "1\n"
    assert run("draw", "-n3", "--max-height=2").split() == ["┌───2───┐", "1", "3"]
    assert run("match", "--containing=21,1", "--max-height=2", "21", "321") == (
        "in the class; contains 21,1 at 2\nnot in the class; contains 21,1 at 2 3\n"
    )
    assert "All are within Height(4)" in run("classify", 3, "--edges=1", "--max-height=4")
    for bad, cause in [
        (["--copies=2"], "--containing"),
        (["--containing=(LLL)", "-p12,1"], "mixed arities"),
        (["--max-height=-1"], "negative"),
        (["--within=12,1"], "without --occurrences"),
    ]:
        assert cause in run("count", "-n3", *bad, status=2)
