"""Newick, and files as people save them."""

import codecs
import json
import re

import pytest

import brute
from treeavoid import NotationError, Pattern, Tree


@pytest.mark.parametrize(
    "text",
    [
        "((,),);",
        "((A,B),C);",
        "((1,2),3);",
        "((L,L),L);",
        "[&R] ((A:0.1,B:2e-3)95:1.5,C:.5)root:0.0;\n",
        "(('a, (b); c':1,'it''s'),\"x y\");",
        "((A[&rate=1,b={2,3}]:[x]0.1[y],B#H1)[&&NHX:S=human],Homo sapiens); [end]",
        "\ufeff(\r\n  (é,ü),\r\n  種\r\n);\r\n",
    ],
)
def test_newick_as_tools_write_it(text):
    assert Tree(text) == Tree("21")


def test_newick_round_trips():
    for arity in (2, 3):
        for nested in (t for n in range(5) for t in brute.trees(n, arity)):
            tree = Tree(brute.parens(nested), arity)
            assert Tree(tree.format("newick"), arity) == tree
    deep = Tree(range(200_000, 0, -1))
    assert Tree(deep.format("newick")) == deep
    assert (Tree("A;"), Tree("21;"), Tree("((()())());")) == (Tree(""), Tree("21"), Tree("21"))
    with pytest.raises(ValueError, match="for trees"):
        Pattern("12,1").format("newick")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("((A,B,C)apes,D);", "the node apes, whose first leaf is A, has 3 children"),
        ("(((A,B)),D);", "first leaf is A, has 1 child,"),
        ("(A,B,C);", "must be rooted"),
        ("((A,B),C)", "ends with ';'"),
        ("((A,B),C;", "expected ')'"),
        ("(A:x,B);", "branch length"),
        ("('A,B);", "quote is never closed"),
        ("(A[,B);", "comment is never closed"),
        ("(A,B);(C,D);", "more follows"),
    ],
)
def test_bad_newick(text, cause):
    with pytest.raises(NotationError, match=re.escape(cause)):
        Tree(text)


SAVED = {
    "clean": lambda text: text.encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 bare": lambda text: text.encode("utf-16-le"),
    "old mac": lambda text: text.replace("\n", "\r").rstrip().encode(),
    "spaced": lambda text: ("\n \u00a0\n" + text.replace(" ", "\u00a0") + "\n\n").encode(),
    "code page": lambda text: ("# Mütze\n" + text).encode("cp1252"),
}


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
def test_files_as_people_save_them(run, tmp_path, saved):
    path = tmp_path / "my patterns.txt"
    path.write_bytes(saved("# two patterns\n2 1 3 4, 000  # the first\n\n2143,111;\n"))
    assert run("count", "-n9", "--patterns-file", path) == "985\n"
    trees = (
        "2 1 3 # a tree\n(\n  (A#1:0.1,'B;'),\n  C\n);\n(A,B); ((A,B),C); # two\n(21543, -01-);\n"
    )
    assert run("convert", input=saved(trees)) == "213\n21\n1\n21\n21543,0010\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"12,1\n\n132\n", "line 3: the pattern has no edges"),
        (b"12,1\n(LLL)\n", "line 2: mixed arities"),
        ("12,1\n1432,0½1\n".encode("cp1252"), "line 2: this is neither UTF-8"),
        (b"# nothing\n", "no pattern"),
    ],
)
def test_bad_files_name_the_line(run, data, cause):
    assert cause in run("count", "-n3", "--patterns-file", "-", input=data, status=2)


def test_trees_of_a_file_are_matched(run):
    trees = b"((A,B),C);\n(A,\n(B,C));\n"
    assert run("match", "-p12,1", input=trees) == "avoids\ncontains 12,1 at 1\n"
    assert json.loads(run("match", "-p12,1", "123", "--json"))["trees"] == [{"12,1": [1, 2]}]
    assert "line 4: the root" in run("match", "-p12,1", input=trees + b"(A,B,C);", status=2)
    assert "the root" in run("convert", "(A,B,C);", status=2)
