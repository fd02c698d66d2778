"""Single trees and patterns, and containment."""

import copy
import pickle
import random

import pytest

import brute
from treeavoid import Av, Pattern, Tree


def test_order_hash_and_mirror():
    def mirrored(tree):
        return tuple(map(mirrored, reversed(tree)))

    for arity in (2, 3):
        nested = [t for n in range(5) for t in brute.trees(n, arity)]
        trees = [Tree(brute.parens(t), arity) for t in nested]
        assert sorted(random.Random(0).sample(trees, len(trees))) == trees
        assert len(set(trees + copy.deepcopy(trees))) == len(trees)
        assert [brute.nested(t.mirror()) for t in trees] == list(map(mirrored, nested))
        assert all(Tree.from_children(*t.children) == t for t in trees[1:])
    a, b = Tree("12"), Tree("21")
    assert [a < b, a <= b, a == b, a != b, a >= b, a > b] == [True, True, False, True, False, False]
    assert Tree("") != Tree("", arity=3)
    assert a != "12"


def test_a_tree_cannot_be_changed():
    tree = Tree("12")
    with pytest.raises(TypeError):
        tree.__init__("21")
    with pytest.raises(AttributeError):
        tree.arity = 3
    assert tree == Tree("12")


@pytest.mark.parametrize("arity", [2, 3, 4])
def test_containment_matches_and_embeddings(arity):
    rng = random.Random(arity)
    for _ in range(600):
        nested = brute.random_pattern(rng, rng.randint(1, 4), arity, true_leaves=0.15)
        host = rng.choice(brute.trees(rng.randint(0, {2: 9, 3: 6, 4: 5}[arity]), arity))
        pattern, tree = Pattern(brute.text(nested)), Tree(brute.parens(host), arity)
        at = {spot: brute.placements(nested, *spot) for spot in brute.subtrees(host)}
        roots = sorted(left + brute.leaves(t[0]) for (t, left), found in at.items() if found)
        assert tree.matches(pattern) == roots
        assert sorted(tree.embeddings(pattern)) == sorted(e for found in at.values() for e in found)
        assert tree.contains(str(pattern)) == bool(roots) != tree.avoids(pattern)
        assert (tree in Av(pattern)) == (not roots)


def test_patterns_without_a_vertex_sit_at_leaves():
    assert Tree("21").matches("L") == [-3, -2, -1, 1, 2]
    assert Tree("21").matches(Pattern.exact("")) == [-3, -2, -1]
    assert list(Tree("").embeddings("L")) == [(-1,)]


def test_all_descendant_copies_of_two_vertices():
    """OEIS A006419."""
    totals = [sum(len(list(t.embeddings("12,0"))) for t in Av().of_size(n)) for n in range(1, 7)]
    assert totals == [0, 1, 7, 37, 176, 794]


def test_patterns_wider_than_a_word():
    from treeavoid import limits

    limits.pattern_size = 200
    rng = random.Random(5)
    for _ in range(10):
        parts = [Tree("")] * 151
        while len(parts) > 1:
            i = rng.randrange(len(parts) - 1)
            parts[i : i + 2] = [Tree.from_children(*parts[i : i + 2])]
        tree = parts[0]
        host = Tree.from_children(tree.mirror(), tree)
        assert host.matches(tree) == [151 + tree.preorder()[0]]


def test_mixed_arities_are_refused():
    ternary = Tree("{1}", arity=3)
    for call in (
        lambda: ternary.contains(Pattern("12,1")),
        lambda: ternary in Av("12,1"),
        lambda: Av(Pattern("12,1"), ternary),
        lambda: Av("(LL)", "(LLL)"),
        lambda: Tree.from_children(ternary, ternary),
    ):
        with pytest.raises(ValueError, match="mixed arities"):
            call()


@pytest.mark.parametrize("labels", [range(1, 300_001), range(300_000, 0, -1)])
def test_deep_trees(labels):
    tree = Tree(labels)
    for name in ("preorder", "sage", "brackets", "parens", "oeis", "words"):
        assert Tree(tree.format(name), arity=2) == tree
    assert {pickle.loads(pickle.dumps(tree)), tree.mirror().mirror()} == {tree}
    assert len(tree.matches("12,1") + tree.matches("21,2")) == 299_999
    assert tree in Av("213,00")


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_pickles(protocol):
    for value in (Tree("2143"), Tree("{12}", 3), Pattern("(L(()L)),2"), Av("132,10"), Av(arity=4)):
        restored = pickle.loads(pickle.dumps(value, protocol))
        assert (restored, repr(restored)) == (value, repr(value))
    for running in (Av().of_size(3), Av().slides(3), Av().batches(3)):
        with pytest.raises(TypeError, match="cannot be pickled"):
            pickle.dumps(running, protocol)
