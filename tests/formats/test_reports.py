"""What the results look like. test_other_programs.py gives it to the programs that read it."""

import json
import pickle
import re
from xml.etree import ElementTree

import pytest
import sympy

from treeavoid import (
    Av,
    Occurrences,
    Table,
    Tree,
    bijections,
    classify,
    draw_distribution,
    draw_growth,
)
from treeavoid._formats import latex

ALL = "--closed-form", "--recurrence", "--asymptotics"


@pytest.mark.parametrize("pattern", ["123,11", "1432,111", "21354,1111", "1234,000", "12,1; 21,1"])
def test_a_recurrence_reads_back(pattern):
    equation = Av(pattern).equation()
    recurrence = equation.recurrence()
    assert not re.search(r"\+ \(?-|\(n\)\*|\b1\*", str(recurrence))
    assert equation.holds_from(str(recurrence)) <= recurrence.start
    names = {"ZZ": sympy.Integer}
    exec(recurrence.format("sage").replace("^", "**"), names)
    assert [names["a"](n) for n in range(40)] == equation.series(39)


def test_a_law_as_code_fits_the_counts():
    for av in (Av("123,11"), Av("1234,000"), Av("12,1")):
        code = av.equation().asymptotics().format("maple").partition("law := ")[2].rstrip(";")
        assert abs(sympy.sympify(code).subs("n", 900) / av.count(900) - 1) < 0.01


def test_files_in_the_first_releases_words_still_verify(run):
    data = json.loads(run("equation", "1243,011; 643125,00120; 1423,000", "--json", *ALL))
    assert data["asymptotics"]["text"].endswith("413 * n^7")
    data["asymptotics"]["text"] = data["asymptotics"]["text"].replace("n^7", "1^n * n^(7)")
    assert "also checked" in run("equation", "--verify", "-", input=json.dumps(data).encode())
    data = json.loads(run("equation", "123,11", "--json", *ALL))
    old = "(n + 2)*a(n) + (-2*n - 1)*a(n-1) + (-3*n + 3)*a(n-2) = 0 for n >= 2"
    data["recurrence"]["text"] = old
    assert "also checked" in run("equation", "--verify", "-", input=json.dumps(data).encode())


def test_latex_has_every_result_outside_comments(run):
    text = run("equation", "123,11", *ALL, "--versus", "321,11", "--format", "latex")
    body = " ".join(line for line in text.splitlines() if not line.startswith("%"))
    for part in (r"\sqrt", "a(n-2)", r"\sim 1.4658", "a(1) = 1", "the same series"):
        assert part in body
    assert "0 & 9" in run("count", "-n4", "123,11", "--occurrences", "--format", "latex")


def test_formulas_keep_their_meaning_in_latex():
    assert (
        latex.formula("2*3^(1/2)*x1^12 - 1.5e-07")
        == r"2 \cdot 3^{1/2} x_{1}^{12} - 1.5 \cdot 10^{-7}"
    )
    x = sympy.Symbol("x")
    long = sympy.sqrt(sympy.expand((1 + x) ** 12)) / (2 * x) + 1 / (1 + x) ** 2
    text = latex.expression(long)
    plain = re.sub(r"(?<=[\w)}]) (?=[\w(])", "*", text).translate(str.maketrans("{}", "()"))
    assert "frac" not in text and sympy.sympify(plain) == long


def test_users_text_stays_text_in_a_table():
    table = Table("<b>", ["[a]", "=1"], [[r"\input{x} --", "A000108 & ∧ 树"]], "100%")
    assert "<b><b>" not in table.format("html") and "oeis.org/A000108" in table.format("html")
    assert r"\input{x}" not in table.format("latex") and table.format("latex").isascii()
    assert table.format("csv").startswith("[a],'=1")
    assert vars(pickle.loads(pickle.dumps(table))) == vars(table)


def test_reports_show_where_classes_first_differ():
    result = classify(leaves=8)
    assert len({tuple(c.counts_to(12)) for c in result}) == 25
    counts = [c.counts for c in result]
    for own, (other, size) in zip(counts, result.partings(), strict=True):
        assert own[:size] == counts[other][:size] and own[size] != counts[other][size]
        assert sum(each[: size + 1] == own[: size + 1] for each in counts) == 1
    rows = result.format().splitlines()[3:46]
    assert len({row.split(" at ")[1] for row in rows}) == 43
    assert classify(3, equivalence="enumerating").partings()[0].size is None


def test_reports_by_other_measures(run):
    text = run("classify", "--leaves", 4, "--by", "nodes")
    assert "Counts are for 3, 5, ... nodes" in text and "1.41421356237" in text
    assert str(Av("123,11").equation("nodes")) in text
    assert "longtable" in run("classify", "3", "--format", "table")
    assert "by size" in run("classify", "3", "--by", "leaves", "--json", status=2)


def test_notebooks_show_more_than_text():
    equation = Av("21354,1111").equation()
    for item in (equation.recurrence(), equation.asymptotics(), Av("123,11").system()):
        text = item._repr_latex_()
        assert text[0] == text[-1] == "$" and text.count("{") == text.count("}")
    assert r"\\" in equation.recurrence()._repr_latex_()
    for item in (Av("123,11"), Occurrences("12,0"), bijections.motzkin_path):
        assert "<svg" in item._repr_html_()
    assert "<(" not in Av("<(_, x)", signature="</2 x/0")._repr_html_()
    image = ElementTree.fromstring(Tree(range(1, 61))._repr_svg_())
    assert int(image.get("width")) <= 840 and image[0].get("fill") == "#fff"


def test_plots():
    bars = ElementTree.fromstring(draw_distribution(Occurrences("123,11"), 4).format("svg"))
    heights = [float(bar.get("height")) for bar in bars if bar.get("fill") == "#2563eb"]
    assert [round(9 * height / heights[0], 3) for height in heights] == [9, 4, 1]
    lines = str(draw_growth(Av("123,11"), 800)).splitlines()
    assert "growth rate 3" in lines[0] and lines[-1].startswith("800  2.994")
    with pytest.raises(ValueError, match="fewer than two"):
        draw_growth(Av("1,"), 5)


@pytest.mark.parametrize(
    "command",
    ["generate -n4", "count -n4", "sample -n4", "equation", "explain", "words -n4", "convert"],
)
def test_commands_take_a_bare_pattern_a_file_and_json(run, tmp_path, command):
    pattern = "132" if "words" in command else "123,11"
    assert run(*command.split(), pattern, "-o", tmp_path / "out.json") == ""
    written = json.loads((tmp_path / "out.json").read_text())
    assert written == json.loads(run(*command.split(), "-p", pattern, "--json"))


def test_a_command_that_fails_leaves_its_file_alone(run, tmp_path):
    (target := tmp_path / "kept.txt").write_text("kept")
    assert "missing" in run("count", "-n4", "--patterns-file", "missing", "-o", target, status=2)
    assert list(tmp_path.iterdir()) == [target] and target.read_text() == "kept"
    run("generate", "-n9", "-j2", "-o", target)
    assert target.read_text() == run("generate", "-n9")
    assert "writes no csv" in run("count", "-n4", "-o", tmp_path / "a.csv", status=2)
    assert "nowhere" in run("count", "-n4", "-o", tmp_path / "nowhere" / "a", status=1)
