"""Terms as text, tuples and pictures, their errors, and the commands."""

import csv
import io
import json
import pickle
from xml.etree import ElementTree

import pytest

from treeavoid import (
    Av,
    Containing,
    NotationError,
    Pattern,
    Signature,
    Term,
    Tree,
    bijections,
    classify,
    draw,
    draw_listing,
)

SIG = Signature("f/2 g/1 x/0 y/0:2")
ODD = Signature("</2 &/1 _x/0 =A1/0 //2")


def test_notations():
    term = Term("f(g(x), y)", SIG)
    for source in [
        "(f (g x) y)",
        " f( g(x()),y )",
        ("f", ("g", ("x",)), "y"),
        [0, 1, 2, 3, 4, 4],
        term,
    ]:
        assert Term(source, SIG) == term and hash(Term(source, str(SIG))) == hash(term)
    assert (term.format("sexpr"), term.as_tuple(), term.size) == (
        "(f (g x) y)",
        ("f", ("g", "x"), "y"),
        4,
    )
    assert term.children == (Term("g(x)", SIG), Term("y", SIG)) and term.symbol == "f"
    assert eval(repr(term)) == term == pickle.loads(pickle.dumps(term, 0))
    assert term != Term("f(g(x), y)", "f/2 g/1 x/0 y/0") and Term("g(x)", SIG) < term
    with pytest.raises(AttributeError):
        term.signature = ODD
    assert (
        Signature({"f": 2, "g": 1, "x": 0, "y": (0, 2)})
        == SIG
        == Signature("f/2, g/1:1, x/0, y/0:2")
    )
    pattern = Pattern("f(..g(_), y)", signature=SIG)
    for source in ["f(.. g(X), y)", "(f ..(g ?a) y)", ("f", ("..", ("g", "_")), "y"), pattern]:
        assert Av(source, signature=SIG).patterns == (pattern,)
    assert eval(repr(pattern)) == pattern == pickle.loads(pickle.dumps(pattern))
    assert Av(pattern) == eval(repr(Av(pattern))) != Av() and term in Containing(term)


def test_a_deep_term_needs_no_recursion():
    deep = Term("g(" * 50_000 + "x" + ")" * 50_000, SIG)
    assert deep.fold(lambda name, *below: 1 + sum(below)) == 50_001 and deep.size == 50_000
    assert Term(deep.as_tuple(), SIG) == deep == pickle.loads(pickle.dumps(deep)) == deep.mirror()
    assert deep in Av("f(_, _)", signature=SIG) and not deep < deep
    assert next(Av(signature="g/1 x/0").of_size(50_000)).format() == str(deep)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Term("f(x, z)", SIG), "unknown symbol z.*column 6"),
        (lambda: Av("f(_, z)", signature=SIG), "unknown symbol z"),
        (lambda: Av("h(_)", signature=SIG), "unknown symbol h"),
        (lambda: Term("f(x)", SIG), "f takes 2 arguments, not 1"),
        (lambda: Term("(g x x)", SIG), "g takes 1 argument, not 2"),
        (lambda: Term("f(g, x)", SIG), "g takes 1 argument, not 0"),
        (lambda: Av("f(X, g(X))", signature=SIG), "repeated.*not a regular condition"),
        (lambda: Av("f(z, z)", signature=SIG), "repeated.*not a regular condition"),
        (lambda: Term("g(_)", SIG), "a blank belongs in a pattern"),
        (lambda: Term("g(..x)", SIG), "belongs in a pattern"),
        (lambda: Av("..g(_)", signature=SIG), "may sit anywhere"),
        (lambda: Term("g(x", SIG), "expected '\\)'"),
        (lambda: Term("f(x, )", SIG), "expected a symbol"),
        (lambda: Signature("f2"), "name/arity"),
    ],
)
def test_bad_text(make, cause):
    with pytest.raises(NotationError, match=cause):
        make()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Av(signature="g/1:0 x/0:1").count(1), "weightless cycle through g"),
        (lambda: Av(signature="f/2:0 x/0 y/0:1").count(1), "weightless cycle through f"),
        (lambda: Signature("f/2"), "no constant"),
        (lambda: Signature("x/0 x/1"), "twice"),
        (lambda: Signature("_/0"), "cannot name"),
        (lambda: Term([0, 2], SIG), "do not form a term"),
        (lambda: Av(signature=SIG).mask([[2, 4], [1, 9]]), "row 1"),
        (lambda: Av(signature=SIG) & Av(), "mixed signatures"),
        (lambda: Av(signature=SIG, arity=2), "not both"),
        (lambda: Term("x", SIG) in Av(signature="x/0"), "mixed signatures"),
        (lambda: Term("x", SIG) in Av(), "without symbols"),
        (lambda: Av(Pattern("12,1"), signature=SIG), "mixed signatures"),
        (lambda: Tree("1").contains(Pattern("x", signature=SIG)), "without symbols"),
        (lambda: Av(signature=SIG).equation("leaves"), "measured by their size"),
        (lambda: Av(signature=SIG).slides(3), "slides do not list terms"),
        (lambda: Av(signature=SIG).sample(3, model="yule"), "without symbols"),
        (lambda: Av("g(_)", signature=SIG).system("intersection"), "tree patterns"),
        (lambda: bijections.find(Av(signature=SIG), Av(signature=SIG)), "carry no symbols"),
        (lambda: bijections.motzkin_path(Term("x", SIG)), "without symbols"),
        (lambda: bijections.replacements(*[Pattern("g(_)", signature=SIG)] * 2), "without symbols"),
        (lambda: Term("g(x)", SIG).fold({"x": 0}), "no entry for the symbol g"),
    ],
)
def test_bad_questions(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_symbols_stay_text():
    term = Term("<(&(_x), /(=A1, _x))", ODD)
    texts = [e.text for e in ElementTree.fromstring(draw(term).format("svg")).iter() if e.text]
    assert texts == ["<", "&", "_x", "/", "=A1", "_x"]
    tikz = draw(term).format("tikz")
    assert r"{\textless{}}" in tikz and r"{\&}" in tikz and r"{\_x}" in tikz
    result = classify(["<(_, &(_x))", "=A1"], signature=ODD, prove=False)
    assert "<(" not in result.format("html") and "_x" not in result.format("latex").replace(
        r"\_x", ""
    )
    assert [row[1] for row in csv.reader(io.StringIO(result.format("csv")))][1:] == [
        "<(_, &(_x));",
        "'=A1;",
    ]
    assert str(draw("f(..g(_), x)", signature=SIG)) == "f\n├·· g\n│   └── _\n└── x"
    assert str(draw_listing(Av(signature=SIG), 1)).splitlines()[0].split() == ["f", "g"]


def test_the_commands(run, tmp_path):
    given = "--signature", "a/2 n/1 x/0", "-p", "n(n(_))"
    assert run("generate", "-n1", *given, "--format=sexpr") == "(a x x)\n(n x)\n"
    assert run("count", "-n3", "--all", *given, "--max-height=2") == "1, 2, 5, 4\n"
    assert Term(json.loads(run("sample", "-n9", *given, "--json"))["trees"][0], given[1]).size == 9
    (tmp_path / "eq.json").write_text(run("equation", *given, "--versus=n(n(X))", "--json"))
    assert "Av(n(n(_)))" in run("equation", "--verify", tmp_path / "eq.json")
    assert run("classify", "2", "--edges=1", *given[:2], "--format=summary").endswith(
        "all proved.\n"
    )
    assert run("match", *given, input=b"(n (n (n x)))\nx\n") == "contains n(n(_)) at 1 2\navoids\n"
    report = json.loads(run("match", *given, "-px", "--max-height=2", "--json", "a(x, n(n(x)))"))
    assert (report["trees"], report["members"]) == ([{"n(n(_))": [3], "x": [2, 5]}], [False])
    facts = json.loads(run("explain", *given, "--json"))
    assert (facts["notations"]["sexpr"], facts["counts"][:3]) == ("(n (n _))", ["1", "2", "5"])
    assert "line 2: unknown symbol y" in run("match", *given, input=b"x\ny\n", status=2)
    assert run("convert", *given[:2], "--to=sexpr", "a(x, ..n(_))") == "(a x ..(n _))\n"
    assert run("draw", *given[:2], "n(x)") == "n\n└── x\n"
    assert "carry no symbols" in run("bijection", *given, "-pn(_)", status=2)
