"""The names of users' symbols stay text in every format."""

import csv
import html
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from helpers import AWKWARD_NAMES, with_awkward_names
from treeavoid import Table, papers
from treeavoid._formats import dialects, latex, tables


@pytest.mark.parametrize("name", ["latex", "table"])
def test_a_report_in_latex_has_each_name_as_plain_text(run, name):
    signature = " ".join(f"{each}/0:{i}" for i, each in enumerate(AWKWARD_NAMES, 1))
    arguments = "--no-prove", "--format", name, "--signature", f"f/1 {signature}"
    source = run("classify", *arguments, "--", *AWKWARD_NAMES)
    assert [each for each in AWKWARD_NAMES if f"& {latex.text(each)} &" not in source] == []
    assert "oeis.org" not in source and r"\varphi_" not in source


def test_a_distribution_in_latex_has_no_markup_from_names(run):
    source = run(*with_awkward_names("count -n1 --occurrences --format=latex"))
    assert r"f(a\$\_L)" in source and "oeis.org" not in source and r"\varphi_" not in source


def test_html_svg_and_csv_give_each_name_back(run):
    page = run(*with_awkward_names("classify --format=html"))
    members = re.findall("<code>([^<]*)</code>", page)
    assert set(map(html.unescape, members)) == set(AWKWARD_NAMES) and "oeis.org/A000108" not in page
    image = ElementTree.fromstring(run(*with_awkward_names("draw --format=svg")))
    assert [mark.text for mark in image if mark.text] == AWKWARD_NAMES
    _, *rows = csv.reader(run(*with_awkward_names("classify --format=csv")).splitlines())
    guarded = {f"'{name};" if name[0] in "=@-" else f"{name};" for name in AWKWARD_NAMES}
    assert {row[1] for row in rows} == guarded


@pytest.mark.parametrize("name", ["maple", "sage", "mathematica"])
def test_a_comment_ends_with_its_line(run, name):
    lines = run(*with_awkward_names(f"equation --system=automaton --format={name}")).splitlines()
    assert any("state of x\\" in line for line in lines)
    assert not any(line.endswith("\\") for line in lines)
    if name == "mathematica":
        for line in [
            *lines[:-1],
            *(dialects.named(name).comment(text) for text in ("f(*)", "(*", "*)", "(**)")),
        ]:
            assert re.findall(r"\(\*|\*\)", line) == ["(*", "*)"] and line.endswith(" *)")
            assert "\\" not in line.replace("\\\\", "")


@pytest.mark.skipif(shutil.which("gp") is None, reason="needs PARI/GP")
@pytest.mark.parametrize("names", [AWKWARD_NAMES, ["{"], ["/*"], ['"']])
def test_gp_runs_a_script_that_names_the_symbols(run, tmp_path, names):
    signature = " ".join(f"{name}/0" for name in names)
    patterns = (f"f({name})" for name in names)
    run("equation", *patterns, "--signature", f"f/1 c/0 {signature}", "-o", tmp_path / "a.gp")
    done = subprocess.run(["gp", "-q", "a.gp"], cwd=tmp_path, input=b"", capture_output=True)
    assert done.stdout.startswith(b"proved") and done.returncode == 0


@pytest.mark.parametrize("text", ["a$_L", "^ = 0", "x^2^3 = 0", "2*3 = 0", "x^ = 0", "x**2 = 0"])
def test_a_cell_that_only_resembles_a_formula_is_text(text):
    assert tables.latex_text(text) == latex.text(text) and tables.html_text(text) == text


def test_the_papers_tables_keep_their_formulas():
    assert tables.latex_text("For φ_L and φ_R.") == r"For $\varphi_L$ and $\varphi_R$."
    for table in (papers.rowland(6), papers.rowland(5, "enumerating"), papers.ternary(7)):
        assert all(tables.latex_text(row[-1]).startswith("$") for row in table.rows)


def test_control_characters_do_not_reach_latex():
    source = Table("", ["a"], [["\0\r\r\f\x7f"]]).format("latex")
    assert source.replace("\n", "").isprintable()
