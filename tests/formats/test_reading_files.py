"""Newick, and files as people save them."""

import codecs
import csv
import gzip
import json
import random
import re
import shutil
import subprocess

import pytest

import brute
from helpers import stored_classes
from treeavoid import (
    Av,
    Classification,
    Equation,
    NotationError,
    Pattern,
    Tree,
    classify,
    read_trees,
    words,
)


@pytest.mark.parametrize(
    "text",
    [
        "((,),);",
        "((A,B),C);",
        "((1,2),3);",
        "((L,L),L);",
        "((O'Neil,5' end),C[it's [nested]]D);",
        "[12]((A,B),C);",
        "[note]\n((A,B)\n,C)\nroot\n:\n-1E+2\n;",
        "(('one (x)\n[',B:1::0.5),C:nan);",
        "#nexus\nBEGIN TREES; TREE * a = ((A,B),C); END;",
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
        ("(A,B,C);", "needs a rooted binary tree"),
        ("((A,B),C)", "ends with ';'"),
        ("((A,B),C;", "expected ')'"),
        ("(A:x,B);", "branch length"),
        ("(A:1.2.3,B);", "the branch length 1.2.3 is not"),
        ("(A:1 2,B);", "the branch length 1 2 is not"),
        ("begin taxa;", "has no tree"),
        ("dimensions ntax=3;", "this is no tree"),
        ("end;", "this is no tree"),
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
    "compressed": lambda text: gzip.compress(text.encode()),
    "code page": lambda text: ("# Mütze\n" + text).encode("cp1252"),
}


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
def test_files_as_people_save_them(run, tmp_path, saved):
    path = tmp_path / "my patterns.txt"
    path.write_bytes(saved("# two patterns\n2 1 3 4, 000  # the first\n\n2143,111;\n"))
    assert run("count", "-n9", "--patterns-file", path) == "985\n"
    trees = "# apes\n(\n  (A#1:0.1,'B;'),\n  C\n);\n(A,B); ((A,B),C); # two\n"
    assert run("convert", input=saved(trees)) == "21\n1\n21\n"
    lines = "(21543, -01-);\n2 1 3 # a tree\nexact 12;\n"
    assert run("convert", input=saved(lines)) == "21543,0010\n213\nexact 12,1\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"12,1\n\n132\n", "line 3: the pattern has no edges"),
        (b"12,1\n(LLL)\n", "line 2: mixed arities"),
        ("12,1\n1432,0½1\n".encode("cp1252"), "line 2: this is neither UTF-8"),
        (b"# nothing\n", "no pattern"),
        (b"12,1\n#N/A,,\n", "line 2: #N/A is a spreadsheet's error value"),
        (b'12,1\n"#NAME?"\n', "line 2: #NAME? is a spreadsheet's error value"),
        (b"12,1\n,1\n", "line 2: this cell is not in the column"),
    ],
)
def test_bad_files_name_the_line(run, data, cause):
    assert cause in run("count", "-n3", "--patterns-file", "-", input=data, status=2)


def test_trees_of_a_file_are_matched(run):
    trees = b"((A,B),C);\n(A,\n(B,C));\n"
    assert run("match", "-pexact 1", "-c", input=trees) == "1\n1\n"
    assert json.loads(run("match", "-p12,1", "123", "--json"))["trees"] == [{"12,1": [1, 2]}]
    assert "line 4: the pattern 12,1 needs" in run(
        "match", "-p12,1", input=trees + b"(A,B,C);", status=2
    )
    assert "the root" in run("convert", "(A,B,C);", status=2)


BEAST = """#NEXUS
[written by BEAST; it's a tree = (A,B); in a comment]
Begin taxa; Dimensions ntax=3; Taxlabels A 'B;' O'Neil; End;
Begin data; Format symbols="01"; Matrix A 01{01} B 1(01)0; End;
Begin mrbayes; tree usertree = (A,B); End;
Begin trees;
  Translate 1 A, 2 'B;', 3 O'Neil;
tree STATE_0 [&lnP=-1.5,posterior=-2] = [&R] ((1[&rate=1,hpd={0.1,2}]:0.1,2:0.2):1,3:2);
  UTREE * 'the = second'=(1,(2,3));
"""


@pytest.mark.parametrize(
    ("text", "trees"),
    [
        ("((A,B),C); [best]\n", ["21"]),
        ("[note]\n((A,B),C);\n", ["21"]),
        ("[a note\nof (two, lines);]((A,B),\nC);\n", ["21"]),
        ("[12]((A,B),C);\n", ["21"]),
        ("(('one (x)',\nB),C);\n", ["21"]),
        ("((A,B),C)\nroot;\n", ["21"]),
        ("((O'Neil,B),C);\n(D'Arcy,B);\n", ["21", "1"]),
        ("((A,B),C);;\n", ["21"]),
        ("1\n((A,B),(C,D));\n", ["213"]),
        (" 2  2\n(A,B);\n(1,2);\n", ["1", "1"]),
        (";\n(,);\nA;\n", ["", "1", ""]),
        ('"((A,B),C);",,\n,,\n"(A,""b c"");"\n', ["21", "1"]),
        (BEAST, ["21", "12"]),
        (f"[exported on Monday]\n{BEAST}", ["21", "12"]),
        (f"\n[a note\n of [two] lines]\n\n[1] [it's]{BEAST}", ["21", "12"]),
        *(
            (f"#NEXUS\nbegin notes;\n text {prose};\nend;\n{trees}", ["21"] * count)
            for prose in [
                '5 " or more',
                "the '90s",
                "'two\nlines; [' and \" one",
                "'; end; ['",
                "'x;\nend;\nbegin trees;\ntree fake = (A,B);'",
            ]
            for trees, count in [
                ("begin trees;\ntree t = ((a,b),c);\nend;\n", 1),
                ("begin trees;\n tree t = (('a',b),c);\n tree u = ((\"a\",b),c);\nend;", 2),
            ]
        ),
        ('#NEXUS begin notes; text 5 " or so; end; begin trees; tree t = (a,b); end;', ["1"]),
        ("(1, 2)\n(2, 1)\n[1, 2]\n", ["12", "21", "12"]),
        ("1\n12\n", ["1", "12"]),
        ("[.,.]     => 1\n[[.,.],.] => 0\n", ["1", "21"]),
        ('sep=;\n"[.,.]";;\n;;\n21;;\n="12"\n\'213\n1,3,2,,\n', ["1", "21", "12", "213", "132"]),
    ],
)
@pytest.mark.filterwarnings("ignore:this tree is marked as unrooted")
def test_a_file_has_one_format(tmp_path, text, trees, monkeypatch):
    (tmp_path / "trees").write_text(text)
    assert list(map(str, read_trees(tmp_path / "trees"))) == trees
    monkeypatch.setattr("treeavoid._formats.files._PIECE", 3)
    assert list(map(str, read_trees(tmp_path / "trees"))) == trees


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "the file has no tree"),
        ("[only a note]\n", "the file has no tree"),
        ("#NEXUS\nbegin taxa;\ntaxlabels A B C;\nend;\n", "the NEXUS file has no tree"),
        ("213\n(A,B);\n", "line 1: this is not Newick, nor the number"),
        ("12\n21\n(A,B);\n", "line 3: this is Newick, but"),
        ("(A,B);\n213\n", "line 2: the file ends within"),
        ("(A,B);\n213\n(A,B);\n", "line 2: this is not Newick"),
        ("(A,B);\n[.,.]\n", "line 2: this is not Newick"),
        ("(A,B);\nend;\n", "line 2: this is no tree"),
        ("(A,B)\n(C,D)\n", "line 1: the file ends within this tree; a Newick tree ends with ';'"),
        ("(A,B);\n(A,\n[B);\n", "line 3: this comment is never closed"),
        ("(A,B);\n\n('A,B);\n", "line 3: this quote is never closed"),
        ("1\n[[.,.],.]\n", "line 1: this may be a tree or the number"),
        ("12\n" + "213\n" * 12, "line 1: this may be a tree or the number"),
        ("2 1 3\t4\n", "line 1: this row has more than one cell"),
        ("2 1 3,4\n", "line 1: this row has more than one cell"),
        ('"21",note\n', "line 1: this row has more than one cell"),
        ("PK\x03\x04", "workbook"),
    ],
)
def test_what_might_be_misread_is_refused(tmp_path, text, cause):
    (tmp_path / "trees").write_text(text)
    with pytest.raises(NotationError, match=f"trees: .*{re.escape(cause)}"):
        list(read_trees(tmp_path / "trees"))


@pytest.mark.parametrize("schema", ["newick", "nexus"])
def test_random_files_agree_with_dendropy(tmp_path, schema):
    import dendropy

    rng = random.Random(0)

    def gap():
        return rng.choice(
            ["", "", "", " ", "\n", "\t", " [&a={1,2}] ", " [it's (;\n] ", " [[a]b] "]
        )

    def name():
        number = next(numbers)
        return rng.choice(
            [f"t{number}", f"x_{number}.1", f"'{number} (it''s;\n[,'", f"n{number}#1"]
        )

    def node(tree):
        inside = f"({','.join(map(node, tree))})" if tree else ""
        label = name() if not tree or rng.random() < 0.3 else ""
        length = rng.choice(["", f":{gap()}0.25", ":1e-3", ":-2", ":.5E+1"])
        return f"{gap()}{inside}{gap()}{label}{gap()}{length}{gap()}"

    def nested(found):
        return tuple(map(nested, found.child_nodes()))

    numbers = iter(range(10**6))
    for _ in range(40):
        trees = [rng.choice(brute.trees(rng.randint(1, 7))) for _ in range(rng.randint(1, 4))]
        commands = [f"{'tree t = ' * (schema == 'nexus')}{node(t)};{gap()}" for t in trees]
        text = "\n".join(commands)
        text = f"#NEXUS\nbegin trees;\n{text}\nend;\n" if schema == "nexus" else text
        theirs = dendropy.TreeList.get(data=text, schema=schema, extract_comment_metadata=False)
        assert [nested(t.seed_node) for t in theirs] == trees
        for saved in (text, theirs.as_string(schema)):
            (tmp_path / "trees").write_text(saved)
            assert list(map(brute.nested, read_trees(tmp_path / "trees"))) == trees


@pytest.mark.parametrize("cell", ['"21,1"\t\n', '"21,1",,\r\n,,\r\n', '="21,1"', "'21,1", "21,1;;"])
def test_a_pattern_as_a_spreadsheet_saves_it(run, cell):
    assert run("count", "-n6", "--patterns-file", "-", input=cell.encode()) == "1\n"


@pytest.mark.skipif(not shutil.which("ssconvert"), reason="needs Gnumeric")
def test_a_report_survives_a_spreadsheet(tmp_path):
    (tmp_path / "report.csv").write_text(
        classify([*Pattern.all(5), "1,", "12,1; 21,0"]).format("csv")
    )
    for source, target in [("report.csv", "book.xlsx"), ("book.xlsx", "saved.csv")]:
        subprocess.run(["ssconvert", source, target], cwd=tmp_path, check=True, capture_output=True)
    before, after = (
        [row | {"growth_rate": float(row["growth_rate"])} for row in csv.DictReader(lines)]
        for lines in [(tmp_path / n).read_text().splitlines() for n in ("report.csv", "saved.csv")]
    )
    assert after == before
    assert {Pattern(r["pattern"]) for r in after if r["pattern"].count(";") == 1} >= {
        *Pattern.all(5)
    }


def test_trees_from_objects():
    import networkx
    import numpy as np

    class SageLike:
        def __init__(self, *subtrees):
            self.subtrees = subtrees

        def __iter__(self):
            return iter(self.subtrees)

        def is_empty(self):
            return not self.subtrees

    empty, cherry = SageLike(), [None, None]
    assert Tree(SageLike(SageLike(empty, empty), empty)) == Tree([cherry, None]) == Tree("21")
    assert Tree((None, (None, None, None), None)) == Tree("{2}", 3)
    assert Tree(empty) == Tree([]) == Tree("")
    assert Tree(np.array([2, 1])) == Tree(iter([2, 1])) == Tree({2: 0, 1: 0}.keys()) == Tree("21")
    deep = None
    for _ in range(100_000):
        deep = [None, deep]
    assert Tree(deep) == Tree(range(1, 100_001)) and [cherry, None] in Av("12,1")
    graph = networkx.DiGraph([(1, 2), (1, 3)])
    for source, cause in [
        (graph, "a graph does not say"),
        (graph.nodes, "not NodeView"),
        (graph.adj, "not AdjacencyView"),
        (np.array([[2, 1]]), "not ndarray"),
        ({1: [2, 3]}, "not dict"),
        (None, "not NoneType"),
        ([2.0, 1.0], "in this preorder"),
        ([[], []], "write None for the first"),
        ((("A", "B"), "C"), "a subtree is not str"),
        ([cherry, [None] * 3], "3 subtrees, but the arity is 2"),
    ]:
        with pytest.raises((TypeError, NotationError), match=cause):
            Tree(source)


@pytest.mark.filterwarnings("ignore:the pattern .* is read as")
def test_sets_of_words_as_the_paper_prints_them(run):
    both = words.pattern_generating_function(["123", "321"], 3)
    for text in (
        "{123,321}",
        "{[1,2,3],[3,2,1]}",
        "[1,2,3], [3,2,1]",
        "1 2 3; 3,2,1",
        "{123; 321}",
    ):
        assert words.pattern_generating_function(text, 3) == both
    assert words.pattern_generating_function("{[1,2,3]}", 4) == words.generating_function(4)
    assert words.goulden_jackson("{1,2,3,4}", "{1234,1432}") == words.goulden_jackson(
        4, ["1234", "1432"]
    )
    assert (
        words.matches("[9, 10, -3, 11]", "[10, 20]")
        == words.matches("9.5 10 2 11", "{12}")
        == [1, 3]
    )
    for text in ("123,321", "123 321", "{1,2,3}"):
        assert "may be" in run("words", "--gf", 3, "-p", text, status=2)
    with pytest.raises(NotationError, match="a set of 2"):
        words.matches("123", "{12,21}")
    with pytest.raises(TypeError, match="a word is"):
        words.matches({3, 1, 2}, "12")


def fields(data, path=()):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data[:1]):
        yield (*path, key)
        if isinstance(value, dict | list):
            yield from fields(value, (*path, key))


@pytest.mark.parametrize("replacement", ["missing", None, "x", -1, [], {}, [None]], ids=str)
def test_damaged_json_gets_a_cause(replacement):
    text = classify(["123,11", stored_classes()[1]]).format("json")
    for first in (0, 1):
        whole = json.loads(text)
        whole["classes"] = whole["classes"][first:][:1]
        for *route, last in fields(whole):
            data = holder = json.loads(json.dumps(whole))
            for key in route:
                holder = holder[key]
            holder[last] = replacement
            if replacement == "missing":
                del holder[last]
            try:
                assert Classification.from_dict(data).summary
            except ValueError as error:
                assert "Error(" not in str(error)
    with pytest.raises(ValueError, match="the field counts is missing"):
        Equation.from_dict({k: v for k, v in Av().equation().to_dict().items() if k != "counts"})
