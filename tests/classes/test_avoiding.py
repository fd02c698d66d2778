"""Classes that avoid patterns: their counts, and their equality."""

import math
import random
from collections import defaultdict

import pytest

import brute
from helpers import by_tier
from published import MIXED_CLASSES
from treeavoid import Av, Pattern


def test_the_papers_tables():
    groups = defaultdict(list)
    for size in (3, 4, 5):
        for pattern in Pattern.all(size):
            groups[tuple(Av(pattern).counts(12))].append(pattern)
    found = {(str(members[0]), len(members), counts[12]) for counts, members in groups.items()}
    assert found == set(MIXED_CLASSES.values())


@pytest.mark.parametrize("arity", [2, 3, 7])
def test_all_trees_are_counted_by_fuss_catalan_numbers(arity):
    expected = [math.comb(arity * n, n) // ((arity - 1) * n + 1) for n in range(700)]
    assert Av(arity=arity).counts(699) == expected


def test_large_counts_need_several_rounds_of_primes():
    assert Av("15243,0101").counts(2200)[1:] == [(3**n + 1) // 2 for n in range(2200)]


def test_small_and_empty_classes():
    assert Av("L").counts(2) == Av(Pattern.exact("")).counts(2) == [0, 0, 0]
    assert Av("1,").counts(2) == [1, 0, 0]
    assert Av("12,1; 321,11").counts(4) == [1, 1, 1, 0, 0]


@pytest.mark.parametrize(
    ("arity", "size", "n"), [by_tier((2, 3, 7), (2, 4, 8)), (3, 2, 5), (3, 3, 6)]
)
def test_equality_is_equality_of_sets(arity, size, n):
    by_class, by_trees = defaultdict(list), defaultdict(list)
    for pattern in brute.patterns(size, arity=arity):
        by_class[Av(brute.text(pattern))].append(pattern)
        by_trees[tuple(brute.avoiders([pattern], n, arity))].append(pattern)
    assert list(by_class.values()) == list(by_trees.values())


def test_equality_of_different_sets_of_patterns():
    assert Av("123,11", "1234,111") == Av("123,10") != Av("321,11")
    assert Av("1,") == Av("(()())") == Av("exact 1; 12,0") != Av("L")
    assert Av("{1}; {2}; {3}", arity=3) == Av("{1},0; {2},2; {3}; {12}", arity=3)
    assert Av("(LL(LLL)); (L(LLL)L)") == Av("(LL(LLL)); ((LLL)(LLL)()); (()(LLL)L)")
    assert Av() != Av(arity=3)
    assert Av("2143,110").mirror() == Av(Pattern("2143,110").mirror())


def test_patterns_may_come_in_any_collection():
    texts = ["2134,000", "2143,111"]
    for av in (Av(*texts), Av(set(texts)), Av(iter(texts)), Av(" ; ".join(texts) + ";")):
        assert av.count(9) == len(list(av.of_size(9))) == av.count(9) == 985
    assert Av("") == Av([]) == Av()


def theorem_11(pattern):
    """The edges in X, Y and Y' of Gregor, Mütze and Namrata, as indices in preorder."""
    vertices = []

    def read(p, parent, side, edge):
        if p == brute.BLANK:
            return None
        vertex = {"parent": parent, "side": side, "edge": edge}
        vertices.append(vertex)
        vertex["children"] = [read(part, vertex, s, e) for s, (e, part) in enumerate(p)]
        return vertex

    read(pattern, None, None, 0)
    for index, v in enumerate(vertices[1:]):
        side, other = v["side"], 1 - v["side"]
        above, below = [v["parent"]], [v]
        while above[-1]["edge"] == 1 and above[-1]["side"] == side:
            above.append(above[-1]["parent"])
        while (child := below[-1]["children"][other]) and child["edge"] == 1:
            below.append(child)
        if not any(v["children"]) or (
            v["children"][other]
            and 1 in (len(above), len(below))
            and not any(a["children"][other] for a in above)
            and not any(b["children"][side] for b in below)
            and above[-1]["edge"] == 0
        ):
            yield index


def test_theorem_11_is_a_consequence():
    patterns = brute.patterns(5, (0, 1)) + random.Random(0).sample(brute.patterns(6, (0, 1)), 300)
    for pattern in patterns:
        assert set(theorem_11(pattern)) <= set(Pattern(brute.text(pattern)).dont_care_edges())
    assert Pattern("12345,1111").dont_care_edges() == (3,)


def test_all_patterns():
    assert [len(Pattern.all(n, "012")) for n in range(5)] == [1, 1, 6, 45, 378]
    ternary = Pattern.all(3, "1½", arity=3)
    assert ternary == sorted(Pattern(brute.text(p)) for p in brute.patterns(3, (1, 2), 3))
    with pytest.raises(ValueError, match="edges must be"):
        Pattern.all(3, "3")
