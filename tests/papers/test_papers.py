"""The papers' own inputs and tables."""

import itertools
import json
import random
import re

import pytest
import sympy

import brute
from published import CITATIONS, MIXED_CLASSES, TERNARY
from treeavoid import Av, Containing, NotationError, Pattern, Tree, classify, papers
from treeavoid import bijections as b


def test_a_pattern_as_a_pair_of_tuples():
    for text in ("(132, (1, 0))", "(1 3 2, (1, 0))", "132,(1,0);"):
        assert Av(text).patterns == (Pattern("132,10"),)
    assert Pattern("(1432, (0, 1/2, -))") == Pattern("1432,020")
    with pytest.raises(NotationError, match="2 edges, not 3"):
        Pattern("(132,(1,0,1));")
    assert Pattern("(3,(1,2));") == Pattern("(A,(B,C));")


def test_rowlands_indices():
    for leaves in range(1, 9):
        every = Pattern.all(leaves - 1, "1")
        assert [Pattern(f"t{i} with {leaves} leaves") for i in range(1, len(every) + 1)] == every
    assert Tree("t_65/7") == Tree("321645") and Pattern("t2/4,01") == Pattern("132,01")
    assert Tree("t1 with 36 leaves") == Tree(range(1, 36))
    for text, cause in [("t65", "number of leaves"), ("t6/4", "t1 to t5"), ("t1/99", "36")]:
        with pytest.raises(NotationError, match=cause):
            Pattern(text)


@pytest.mark.parametrize("text", ["123,11 132,11", "123,11, 132,11", "(132,10) (123,11) 12,1"])
def test_a_missing_semicolon_is_named(text):
    with pytest.raises(NotationError, match="';' is missing"):
        Av(text)


def check_lemma(number, p, q):
    found = b.lemma(number, p, q)
    assert found.verify() and any(f"Lemma {number}" in step for step in found.steps)
    assert sorted(map(found, Av(p).of_size(6))) == list(Av(q).of_size(6, "lex"))


def test_the_lemmas_that_the_tables_cite():
    for p, number, q in re.findall(r"(\S+) (\d\d) (\S+)", CITATIONS):
        check_lemma(int(number), p, q)


def test_a_dash_is_either_edge():
    assert (
        b.growth_pattern("(21543, -01-)")
        == b.growth_pattern("21543,\u201501\u2015")
        == b.growth_pattern("21543,1011")
    )
    assert b.signature("(21543, -01-)") == ((2, 3), (2,)) and b.signature("21543,0010") is None
    assert b.self_overlaps("(132, --)") == b.self_overlaps("132,11")


@pytest.mark.parametrize("size", [3, 4, 5])
def test_tables_1_to_3(size):
    covered = set()
    for tree, edges, friendly, counts, entry, cited in papers.mixed_patterns(size).rows:

        def readings(forms, tree=tree):
            choices = (
                [c.replace("-", "01") for c in form] for form in re.findall(r"[-01]+", forms)
            )
            return {
                Pattern(f"{tree},{''.join(e)}")
                for each in choices
                for e in itertools.product(*each)
            }

        patterns = readings(edges)
        assert readings(friendly) == {p for p in patterns if p.is_friendly}
        assert {Av(p).count(12) for p in patterns} == {MIXED_CLASSES[entry][2]}
        assert counts.endswith(f" {MIXED_CLASSES[entry][2]}") and not patterns & covered
        covered |= patterns | {p.mirror() for p in patterns}
        if cited:
            other, number = cited.split(" Lem. ")
            check_lemma(int(number), min(patterns), other)
    assert covered == set(Pattern.all(size))


def test_table_4():
    rows = papers.staggered_patterns().rows
    assert ("(21543, 1011) = (21543, -01-)", "1212, 11222", "φ_L", "A054391", "") in rows
    assert ("(1423, 101) = (1423, -0-)", "1212, 1221", "φ_R", "A001519", "") in rows
    failing = {re.match(r"\((\d+)", row[0])[1] for row in rows if row[4]}
    assert sorted(failing) == sorted(
        ["213", "312", "4132", "4123", "51423", "51324", "51243", "51234", "41325", "41235"]
    )


def test_rowlands_names():
    rows = {row[0]: row for row in papers.rowland(7).rows}
    assert len(rows) == 15 and rows["7.15"][1].startswith("t52 ") and "t65" in rows["7.15"][1]
    assert classify(leaves=6).names[2:4] == ("6.3", "6.4") and classify(4).names is None
    assert papers.rowland(2, "enumerating").rows[0][3] == "x*y*f^2 - f + x = 0"


def test_the_ternary_appendix():
    rows = [row for leaves in (5, 7, 9) for row in papers.ternary(leaves).rows]
    assert [row[0] for row in rows] == ["5", "7.1", "7.2", "9.1", "9.2", "9.3"]
    for (_, patterns, _, equation), (pattern, published) in zip(rows, TERNARY.items(), strict=True):
        assert pattern in patterns.split("; ")
        assert sympy.expand(sympy.sympify(equation[:-4]) - sympy.sympify(published)) == 0


def test_the_table_command(run):
    assert json.loads(run("table", "1", "--json"))["rows"][3][:2] == ["213", "--"]
    assert "7.2" in run("table", "ternary", "--leaves", 7)
    assert "--leaves" in run("table", "rowland", status=2)


def test_rotations_and_slides():
    for tree, vertex in itertools.product(Av().of_size(6), range(1, 7)):
        if expected := brute.rotated(brute.nested(tree), vertex, True):
            assert tree.rotate(vertex, "up") == Tree(brute.preorder(expected))
            assert Tree(brute.preorder(expected)).rotate(vertex, "down") == tree
        else:
            with pytest.raises(ValueError, match="not a right child"):
                tree.rotate(vertex, "up")
    av = Av("21543,1011")
    first, *others = av.of_size(7)
    assert [first := first.slide(*slide) for slide in av.slides(7)] == others
    for tree, slide, cause in [
        (Tree("123"), (4, "up"), "no vertex 4"),
        (Tree("123"), (3, "up", 10**30), "more than 2"),
        (Tree("{1}", 3), (1, "up"), "binary"),
    ]:
        with pytest.raises(ValueError, match=cause):
            tree.slide(*slide)


def test_algorithm_s_from_any_tree_is_algorithm_j():
    rng = random.Random(1)
    for av in (Av(), Av("132,11"), Av("123,11"), Containing("213,11")):
        members = list(av.of_size(6))
        for start in rng.sample(members, 6):
            jumps = b.algorithm_j([t.preorder() for t in members], start.preorder())
            assert [t.preorder() for t in av.algorithm_s(start)] == list(jumps)
    with pytest.raises(ValueError, match="contains 123,11"):
        Av("123,11").algorithm_s("123")


def test_an_overlap_is_the_least_tree_with_both_copies():
    for p, q in itertools.product(Pattern.all(3, "1"), Pattern.all(2, "1") + Pattern.all(3, "1")):
        found = b.overlaps(p, q)
        assert [overlap.vertex for overlap in found] == list(p.tree.preorder())
        for vertex, shared, union in found:
            host, root = union.tree, q.tree.preorder()[0] - 1
            [own] = [e for e in host.embeddings(p) if host.preorder()[0] == e[found[0].vertex - 1]]
            [other] = [e for e in host.embeddings(q) if e[root] == own[vertex - 1]]
            assert len({*own} & {*other}) == shared and len({*own, *other}) == host.size


def test_the_counterexample_to_lemma_17():
    assert [Av(p).count(9) for p in ("413265,11101", "413256,11101")] == [4512, 4511]
    with pytest.raises(ValueError, match="does not hold here"):
        b.lemma(17, "413265,11101", "413256,11101")
