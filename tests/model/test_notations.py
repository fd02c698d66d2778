"""The texts of trees and patterns."""

import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import brute
from treeavoid import Av, LimitError, NotationError, Pattern, Tree

NOTATIONS = ["preorder", "sage", "brackets", "parens", "oeis", "words"]


@pytest.mark.parametrize(
    "text",
    [
        "132",
        " 1 3\t2\n",
        "1,3,2",
        "(1, 3, 2)",
        "[1, 3, 2]",
        "1\u00a03\u00a02",
        "[.,[[.,.],.]]",
        "[., [[., .], .]]",
        "[ ,[[ , ], ]]",
        "(()((()())()))",
        "{{},{{{},{}},{}}}",
        "0((00)0)",
        "(0((00)0))",
        "{21}",
        "{2, 21, ε}",
    ],
)
def test_every_spelling_of_a_tree(text):
    assert Tree(text, arity=2).preorder() == (1, 3, 2)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("(21543, -01-)", "21543,0010"),
        ("21543, –01−;", "21543,0010"),
        ("2 1 5 4 3, 1 0 1 1", "21543,1011"),
        ("1432,0½1", "1432,021"),
        ("1432,0 1/2 1", "1432,021"),
        ("(L(LL))", "12,1"),
        ("(()(()()))", "12,1"),
        ("{{___},{{___},{___}}}", "12,1"),
        ("[[., .], .]", "21,1"),
        ("0[0(0[0(00)])]", "12345,0101"),
        ("(00)(0[(00)0])", "21354,1101"),
        ("{{___},{{},{___}}}", "(L(()L))"),
        ("(L(()L)),0", "(L(()L)),0"),
        ("1", "1,"),
        ("()", "L"),
        ("(L(LLL)L),2", "{2},2"),
    ],
)
def test_spellings_of_patterns(text, meaning):
    assert str(Pattern(text)) == meaning


@pytest.mark.parametrize("arity", [2, 3, 4, 11])
def test_trees_round_trip(arity):
    for n in range(7 - min(arity, 4)):
        for nested in brute.trees(n, arity):
            tree = Tree(brute.parens(nested), arity)
            assert (brute.nested(tree), tree.size) == (nested, n)
            assert tree.preorder() == brute.preorder(nested)
            assert Tree(tree.preorder(), arity) == tree == eval(repr(tree))
            assert all(Tree(tree.format(name), arity) == tree for name in NOTATIONS)


@pytest.mark.parametrize("arity", [2, 3])
def test_patterns_round_trip(arity):
    rng = random.Random(arity)
    for _ in range(400):
        share = rng.choice([0, 0.3, 1])
        nested = brute.random_pattern(rng, rng.randrange(6), arity, true_leaves=share)
        pattern = Pattern(brute.text(nested), arity)
        assert eval(repr(pattern)) == pattern == pattern.mirror().mirror()
        for name in NOTATIONS if share != 0.3 else ["parens"]:
            assert Pattern(pattern.format(name), arity) == pattern


def test_exactly_the_231_avoiders_are_preorders():
    import itertools

    for arity, keys in [(2, 6), (3, 6), (4, 6)]:
        valid = {brute.preorder(t) for t in brute.trees(keys // (arity - 1), arity)}
        for labels in itertools.permutations(range(1, keys + 1)):
            if labels in valid:
                assert Tree(labels, arity).preorder() == labels
            else:
                with pytest.raises(NotationError):
                    Tree(labels, arity)


@pytest.mark.parametrize(
    ("make", "text", "cause"),
    [
        (Tree, "231", "makes a 231"),
        (Tree, "113", "label 1 is repeated"),
        (Tree, "14", "label 4 is not between 1 and 2"),
        (Tree, "12345678910", "separators"),
        (Tree, "1 99999999999999999999", "too large (column 3"),
        (Tree, "1 2 x", "'x' is not expected here (column 5"),
        (Tree, "1\ud800", "U+FFFD"),
        (Tree, "[[.,.],.", "expected ']'"),
        (Tree, "[[.,.,.],.]", "mixed arities"),
        (Tree, "(())", "has 1 child"),
        (Tree, "(LL)", "belongs in a pattern"),
        (Tree, "0[00]", "belongs in a pattern"),
        (Tree, "{11}", "arity"),
        (Pattern, "132", "132,11 for child edges, or 132,00"),
        (Pattern, "132,1", "has 2 edges, not 1"),
        (Pattern, "132,13", "an edge is 0, 1, 2 or -, not '3' (column 6"),
        (Pattern, "123,--", "ambiguous (column 5"),
        (Pattern, "0[00],1", "twice"),
        (Pattern, "", "empty"),
        (Pattern, "12,1; 21,1", "one pattern"),
        (Av, "12,1;;21,1", "empty (column 6"),
        (Av, "12,1; (LLL)", "mixed arities"),
    ],
)
def test_bad_text_names_the_cause(make, text, cause):
    with pytest.raises(NotationError, match=re.escape(cause)):
        make(text)


def test_bad_arguments():
    with pytest.raises(NotationError, match="letter 4"):
        Tree("{14}", arity=3)
    with pytest.raises(ValueError, match="choose from preorder"):
        Tree("1").format("xml")
    with pytest.raises(ValueError, match="only 'parens'"):
        Pattern("(L())").format("sage")
    with pytest.raises(ValueError, match="arity must be"):
        Tree("1", arity=1)
    with pytest.raises(TypeError, match="not int"):
        Tree(2143)


def test_a_dash_is_accepted_exactly_where_both_readings_agree():
    for pattern in Pattern.all(4):
        shape, edges = str(pattern).split(",")
        for i in range(3):
            zero, dash, one = (f"{shape},{edges[:i]}{e}{edges[i + 1 :]}" for e in "0-1")
            if set(Av(zero).of_size(7)) == set(Av(one).of_size(7)):
                assert Pattern(dash) == Pattern(zero)
            else:
                with pytest.raises(NotationError, match="ambiguous"):
                    Pattern(dash)


@given(st.text("0123()[]{}.,;L_- ε½", max_size=14), st.sampled_from([None, 2, 3]))
def test_any_text_is_refused_or_read_consistently(text, arity):
    for make in (Tree, Pattern):
        try:
            value = make(text, arity)
        except (NotationError, LimitError):
            continue
        assert make(str(value), value.arity) == value
