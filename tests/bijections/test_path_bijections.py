"""The bijections between trees and paths."""

import pickle

import pytest

from helpers import by_tier
from treeavoid import Av, Paths, Tree, bijections, classify

COLOURED = Paths("U=1 F=0 G=0 D=-1").avoiding("G@even")
SKEW = Paths("U=1 F=0 D=-1 L=-1").avoiding("UL; LU")
MAPS = [
    (bijections.odd_coloured_path, Av("12435,1000"), COLOURED),
    (bijections.skew_motzkin_path, Av("1243,100"), SKEW),
    (bijections.dyck_path, Av(), Paths("dyck")),
]


def check(bijection, source, target, last):
    for n in range(last + 1):
        members = list(source.of_size(n))
        images = list(map(bijection, members))
        assert sorted(images) == sorted(target.of_size(n))
        assert list(map(bijection.inverse, images)) == members


@pytest.mark.parametrize("bijection, trees, paths", MAPS)
def test_each_is_a_bijection(bijection, trees, paths):
    check(bijection, trees, paths, by_tier(9, 12))
    assert bijection.verify() and pickle.loads(pickle.dumps(bijection))("132") == bijection("132")
    with pytest.raises(ValueError, match="height"):
        bijection.inverse("UU")


def test_the_rules_are_those_of_the_manual():
    def phi(tree):
        if not tree.size:
            return ""
        a, right = tree.children
        if not right.size:
            return "F" + phi(a)
        b, z = right.children
        word = ""
        while z.size:
            word += "F" if z.children[0].size else "G"
            z = max(z.children, key=lambda child: child.size)
        w = phi(b).lstrip("F")
        heights = [w[: i + 1].count("U") - w[: i + 1].count("D") for i in range(len(w))]
        turned = w and f"U{w[heights.index(0) + 1 :]}D{w[1 : heights.index(0)]}"
        return f"U{word}{'F' * (b.size - len(w))}{turned}D{phi(a)}"

    assert all(bijections.odd_coloured_path(t) == phi(t) for t in Av("12435,1000").of_size(8))


@pytest.mark.parametrize("bijection, trees, paths", MAPS)
@pytest.mark.long
def test_trees_of_any_depth(bijection, trees, paths):
    n = 50_000
    for tree in Tree(range(1, n + 1)), Tree(range(n, 0, -1)), *trees.sample(n, rng=1):
        assert bijection.inverse(bijection(tree)) == tree
    for path in "U" * n + "D" * n, "UD" * n:
        assert bijection(bijection.inverse(path)) == path


@pytest.mark.parametrize("size, entry, paths", [(4, "A025242", SKEW), (5, "A176677", COLOURED)])
def test_find_serves_every_pattern_of_the_two_classes(size, entry, paths):
    [members] = (c.patterns for c in classify(size) if c.oeis == entry)
    for pattern in members[:: by_tier(5, 1)]:
        found = bijections.find(pattern, paths)
        assert found.proved and found.structural
        check(found, Av(pattern), paths, 6)
    back = bijections.find(paths, members[0])
    check(pickle.loads(pickle.dumps(back)), paths, Av(members[0]), 6)
    assert back.verify()


def test_find_with_other_paths(run):
    dyck, motzkin = Paths("dyck"), Paths("motzkin")
    assert bijections.find("123,11", SKEW) is None
    assert bijections.first_difference(dyck, motzkin) == 3
    for source, target, is_structural in [
        (Av("321,11"), motzkin, True),
        (dyck.avoiding("U@3+"), dyck.up_to_height(3), True),
        (dyck.avoiding("UUU"), dyck.avoiding("DDD"), True),
        (dyck.avoiding("UUU"), motzkin, False),
        (Av(arity=3), Paths("U=2 D=-1:0"), False),
    ]:
        found = bijections.find(source, target)
        assert found.structural == is_structural and found.verify()
        check(found, source, target, 5)
    text = run("bijection", "1243,100", "UL; LU", "--paths", "U=1 F=0 D=-1 L=-1", "-t", "123")
    assert text.endswith("The map is proved, and is structural.\n123 -> UFL\n")
    with pytest.raises(ValueError, match="for paths, use find"):
        bijections.mirror(dyck)
