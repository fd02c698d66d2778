"""The maps between classes of trees."""

import itertools
import json
import random

import pytest

import brute
from helpers import LEMMAS, by_tier, check_bijection
from treeavoid import Av, Pattern, Tree, classify
from treeavoid import bijections as b


def t(leaves, index):
    """Rowland's t_i."""
    return Pattern.all(leaves - 1, "1")[index - 1]


@pytest.mark.parametrize(("number", "p", "q"), LEMMAS)
def test_the_lemmas(number, p, q):
    bijection = b.lemma(number, p, q)
    check_bijection(bijection, p, q, 9)
    assert bijection.proved and f"Lemma {number}" in str(bijection)
    for tree in (Tree(range(1, 3001)), Tree(range(3000, 0, -1)), Tree("{" + "12" * 1500 + "}", 2)):
        if tree.avoids(p):
            assert bijection.inverse(bijection(tree)) == tree
    with pytest.raises(ValueError, match="does not lead"):
        b.lemma(number, p, "123,11")


def test_lemma_17_needs_a_condition():
    """Both attach two vertices, which are Wilf-equivalent, to one contiguous tree."""
    pair = "312645,01111", "321645,01111"
    nested = {str(Pattern(brute.text(p))): p for p in brute.patterns(6, (0, 1))}
    assert len({len(brute.avoiders([nested[p]], 9)) for p in pair}) == 2
    with pytest.raises(ValueError, match="does not hold here"):
        b.lemma(17, *pair)
    assert b.find(*pair) is None


def test_lemma_17_wherever_it_is_allowed():
    from treeavoid.bijections import _lemmas

    for frame in (frozenset(_lemmas._paths(p)) for n in range(1, 5) for p in Pattern.all(n, "1")):
        for place in {(*path, slot) for path in frame for slot in (0, 1)} - frame:
            assert len(frame) > 3 or _lemmas.frame_is_safe(frame, place)
            if _lemmas.frame_is_safe(frame, place):
                p, q = (_lemmas.attached(frame, place, Pattern(s)) for s in ("12,1", "21,1"))
                bijection = b.lemma(17, p, q)
                for tree in Av(p).sample(40, 30):
                    assert bijection.inverse(bijection(tree)) == tree


def test_lemma_23():
    av = Av("12435,10--")
    for n in range(1, 9):
        trees = [t for t in av.of_size(n + 1) if t.preorder()[0] in t.matches("123,11")]
        images = list(map(b.lemma_23, trees))
        assert sorted(images) == list(av.of_size(n, "lex"))[:-1]
        assert list(map(b.lemma_23.inverse, images)) == trees


def test_table_1():
    table = {
        2: {3: "14235", 6: "43125"},
        3: {4: "12534", 6: "31245", 12: "51234"},
        4: {3: "12453", 8: "41235"},
        6: {7: "12534", 8: "45123"},
        7: {6: "12453", 9: "45123"},
        8: {6: "34512", 9: "31245"},
        9: {7: "34512", 8: "23145"},
        11: {7: "13452", 12: "31245"},
        12: {3: "23451", 9: "12453", 11: "23145"},
        13: {9: "14532", 12: "13425"},
    }
    for i, j in itertools.permutations(table, 2):
        found = b.replacements(t(5, i), t(5, j))
        assert ["".join(map(str, r.permutation)) for r in found] == table[i].get(j, "").split()
        for each in found:
            check_bijection(each, t(5, i), t(5, j), 7)
            assert (each.proved, each.tested_to, each.rules) == (True, None, 2)


def test_the_pruned_search_finds_what_the_plain_one_does():
    for i, j in [(2, 3), (3, 2), (6, 8), (2, 13), (7, 4)]:
        p, q = t(5, i), t(5, j)
        shapes = brute.nested(p.tree), brute.nested(q.tree)
        trees = [tree for n in range(5, 8) for tree in Av(p).of_size(n) if tree.contains(q)]

        def works(order, p=p, q=q, shapes=shapes, trees=trees):
            for tree in trees:
                image = Tree(brute.parens(brute.replaced(brute.nested(tree), shapes, order, 1)))
                assert image == b.replace(tree, p, q, order)
                if image.contains(q) or b.replace(image, p, q, order, 1, "bottom-up") != tree:
                    return False
            return True

        expected = list(filter(works, itertools.permutations(range(1, 6))))
        assert [r.permutation for r in b.replacements(p, q, 1, size=7)] == expected


def test_class_7_15():
    """The paper's candidates for t_65 pass on 8 vertices, and fail on 9."""
    for rules in (1, 2):
        assert [r.permutation for r in b.replacements(t(7, 81), t(7, 61), rules)] == [
            (1, 4, 5, 6, 7, 2, 3)
        ]
    for i, j, text, witness in [
        (65, 61, "4561237", "312645987"),
        (61, 65, "4571236", "321654978"),
        (65, 81, "2341675", "816254379"),
    ]:
        p, q, order = t(7, i), t(7, j), tuple(map(int, text))
        [candidate] = [r for r in b.replacements(p, q, 1, size=8) if r.permutation == order]
        shapes = brute.nested(p.tree), brute.nested(q.tree)
        image = brute.replaced(brute.nested(Tree(witness)), shapes, order, 1)
        assert Tree(witness).avoids(p) and Tree(brute.parens(image)).contains(q)
        assert not candidate.proved and not candidate.verify() and candidate.witness.avoids(p)
        with pytest.raises(ValueError, match="tested to size 8, fails"):
            candidate(witness)
        assert b.replacements(p, q, 1) == []


def test_replacements_at_the_edges():
    assert b.replacements("123,11", "132,11") == b.replacements("12,1", "123,11") == []
    [bijection] = b.replacements("132,11", "213,11")
    deep = b.omega.inverse("0110" * 10_000)
    assert bijection.inverse(bijection(deep)) == deep
    check_bijection(b.replacements("{1}", "{3}", 1, arity=3)[0], "{1}", "{3}", 5, 3)
    for arguments, cause in [
        (((1, 2, 3), 1), "no permutation"),
        (((1, 2, 3, 4), 2), "disagree"),
        (((3, 1, 2, 4), 3), "1 or 2"),
    ]:
        with pytest.raises(ValueError, match=cause):
            b.replace("213", "132,11", "213,11", *arguments)


def test_the_ternary_maps():
    check_bijection(b.cutting(), "{1, 2}", "{12}", 6, 3)
    check_bijection(b.cutting(4), "{1, 2}", "{12}", 5, 4)
    check_bijection(b.relabelling([2, 3, 1], "{13}"), "{13}", "{21}", 6, 3)
    check_bijection(b.relabelling([4, 1, 3, 2], "{12},02"), "{12},02", "{41},02", 5, 4)
    assert b.relabelling([2, 3, 1])("{13231, 22321}") == Tree("{21312, 33132}", 3)
    deep = Tree("{" + "1" * 5000 + "2}", 3)
    assert b.cutting()(deep) == Tree("{" + "1" * 5000 + ", 2}", 3)


@pytest.mark.parametrize(
    ("size", "edges", "arity", "last"),
    [(3, "012", 2, 7), (4, "01", 2, 7), (5, "01", 2, 8), (3, "1", 3, 5)],
)
def test_find_joins_the_members_of_each_class(size, edges, arity, last):
    rng = random.Random(size)
    for c in classify(size, edges, arity, prove=False).classes:
        for p, q in (rng.choices(c.patterns, k=2) for _ in range(by_tier(1, 3))):
            bijection = b.find(p, q)
            check_bijection(bijection, p, q, last, arity)
            assert bijection.steps[0].startswith(f"Av({p})")
            assert f"-> Av({q}):" in bijection.steps[-1]
            assert bijection.proved and bijection.verify()


def test_a_replacement_of_smaller_patterns():
    """Rowland's class 6.5."""
    from treeavoid.bijections._search import _by_smaller_rules

    step = next(s for p, s in _by_smaller_rules(t(6, 7), lambda pattern: False) if p == t(6, 17))
    assert [p.size for p in step.patterns] == [3, 3]
    check_bijection(step, t(6, 7), t(6, 17), 9)


def test_find_without_a_chain_and_without_a_bijection():
    assert b.find("123,11", "132,11") is None
    bijection = b.find("123,11; 321,11", "213,11; 132,11")
    assert bijection.proved and not bijection.structural
    check_bijection(bijection, "123,11; 321,11", "213,11; 132,11")
    with pytest.raises(ValueError, match="differ at size 4"):
        b.by_rank("123,11", "132,11")


@pytest.mark.parametrize("arity", [2, 3, 4])
def test_ranks(arity):
    rng = random.Random(arity)
    for _ in range(25):
        forbidden = [
            brute.random_pattern(rng, rng.randint(2, 4), arity, true_leaves=0.2)
            for _ in range(rng.randint(0, 2))
        ]
        av = Av(map(brute.text, forbidden), arity=arity)
        for n in (9 - arity, 0, 1, 3):
            trees = list(av.of_size(n, "lex"))
            places = range(len(trees))[:: by_tier(1 + len(trees) // 60, 1)]
            assert [av.unrank(n, i) for i in places] == [trees[i] for i in places]
            assert [av.rank(trees[i]) for i in places] == list(places)


def test_large_ranks():
    for av, n in [(Av("21543,1011"), 1200), (Av("{12}", arity=3), 300)]:
        count = av.count(n)
        for index in (0, count // 3, count - 2):
            tree = av.unrank(n, index)
            assert tree in av and av.rank(tree) == index and tree < av.unrank(n, index + 1)
        with pytest.raises(IndexError, match="below"):
            av.unrank(n, count)
    with pytest.raises(ValueError, match="contains 12,1"):
        Av("12,1").rank("12")
    with pytest.raises(IndexError):
        Av("L").unrank(0, 0)


def test_the_command(run):
    assert "first differ at size 4, with 9 and 8" in run("bijection", "123,11", "132,11")
    text = run("bijection", "21435,1111", "13254,1111", "-t", "13254")
    assert "Lemma 22" in text and text.endswith("13254 -> 21435\n")
    report = json.loads(
        run("bijection", "-p{1}", "-q{2}", "--arity", 3, "-n2", "--inverse", "--json")
    )
    assert (report["proved"], sorted(report["images"])) == (True, [["{1}", "{2}"], ["{3}", "{3}"]])
    drawn = run("bijection", "132,11", "213,11", "--replacements", 2)
    assert "↔" in drawn and "with leaves" not in drawn
    assert "the inverse of" in run("bijection", "213,11", "132,11", "--replacements", 2)
    assert "contains 123,11" in run("bijection", "123,11", "321,11", "-t123", status=2)
    assert "two patterns" in run("bijection", "123,11", status=2)


@pytest.mark.long
def test_a_search_that_is_out_of_time_goes_by_rank():
    p, q = "4132576,111111", "5143267,111111"
    with pytest.warns(UserWarning, match="ran out of seconds"):
        found = b.find(p, q, seconds=3)
    assert found.proved and not found.structural
    check_bijection(found, p, q)


@pytest.mark.long
def test_a_first_difference_past_the_sizes_that_are_tried_at_once():
    paths = Av("21,1")
    assert b.first_difference(paths, paths.up_to_height(140)) == 141
