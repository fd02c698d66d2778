"""Our output in the programs that read it. .ci/programs installs those, and runs this file."""

import re
import shutil
import subprocess
import sys

import pytest

from helpers import with_awkward_names

pytestmark = pytest.mark.programs

ALL = "--closed-form --recurrence --asymptotics"
LATEX = [
    f"equation 12345,0101 {ALL} --versus 12354,0100",
    "equation 132,11 --check-recurrence n^2*a(n)=2*n^2*a(n-1)",
    f"equation 21354,1111 {ALL}",
    f"equation 1234,111 {ALL} --by nodes",
    "equation 21354687,1111111 --recurrence --asymptotics",
    "equation 12,1 21,1 --occurrences --closed-form",
    "equation 21543,1011 --system intersection",
    "equation ∧(_,¬(_)) --signature ∧/2,¬/1,_x/0,&/0 --system automaton",
    "count -n 400 123,11 --offset 380",
    "count -n 150 123,11 --occurrences",
    "count -n 8 123,11 --occurrences --all",
    "count -n 40 123,11 --occurrences --all",
    "words --gf 6 --distribution",
    "classify --leaves 8",
    "draw -n 60 123,11 --growth",
    "table 3",
    "table 4",
    "table ternary --leaves 9",
]


@pytest.mark.parametrize("command", LATEX)
def test_latex_compiles_alone_and_in_a_paper_and_stays_on_the_page(run, tmp_path, command):
    run(*command.split(), "-o", tmp_path / "alone.tex")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage[margin=2cm]{geometry}"
        r"\usepackage{amsmath,array,longtable,hyperref}"
        r"\begin{document}Before.\par\input{alone}After.\end{document}"
    )
    for name in ["alone"] + ["paper"] * (not command.startswith(("classify", "draw"))):
        arguments = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name]
        done = subprocess.run(
            arguments, cwd=tmp_path, capture_output=True, text=True, errors="replace"
        )
        assert done.returncode == 0, done.stdout[-1000:]
        assert not re.findall(r"Overfull \\hbox \(\d\d+", done.stdout)


@pytest.mark.parametrize(
    "command",
    [
        "classify",
        "classify --format=table",
        "count -n1 --occurrences",
        "equation",
        "equation --system=automaton",
        "draw",
    ],
)
def test_latex_compiles_with_awkward_names(run, tmp_path, command):
    name, *arguments = with_awkward_names(command)
    run(name, "-o", tmp_path / "names.tex", *arguments)
    arguments = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "names"]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1000:]


@pytest.mark.parametrize(
    ("command", "check"),
    [
        (f"equation 123,11 {ALL}", "a(30) == 1697385471211 and abs(gf(x=0.1) - 1.12517) < 1e-4"),
        ("equation 21354,1111 --recurrence --asymptotics", "abs(law(n=900)/a(900) - 1) < 0.01"),
        (f"equation 123,11 {ALL} --by nodes", "a(9) == 9 and law[0] == 0"),
        ("equation 12,1 --occurrences --closed-form", "abs(gf(x=0.25, y=1) - 2) < 1e-6"),
        ("equation 123,11 --system automaton", "len(eqs) == 4"),
        ("words --gf 3 --distribution", "gf(x1=0, x2=0, x3=1/2, t=1) == 2"),
        ("count -n 4 --all", "a == [1, 1, 2, 5, 14]"),
    ],
)
def test_sage_runs_our_code(run, command, check):
    code = f"{run(*command.split(), '--format', 'sage')}\nassert {check}\n"
    script = (
        "import sys; from passagemath_symbolics import *\n"
        "from sage.repl.preparse import preparse_file\n"
        "exec(preparse_file(sys.stdin.read()))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], input=code, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


CELLS = """
from treeavoid import *
Av().sample(60)[0]
draw(["2143", "132,10", "1432,021"])
Av("21543,1011")
Av("21354,1111").equation().recurrence()
Av("123,11").equation().asymptotics()
Av("123,11").system("intersection")
bijections.find("1243,110", "4213,110")
draw_distribution(Occurrences("123,11"), 60)
draw_growth(Av("123,11"), 60)
papers.mixed_patterns(3)
classify(leaves=5)
"""


def test_a_dark_notebook_in_a_browser(tmp_path):
    """Look at notebook.png in the test's folder."""
    import nbformat
    from nbconvert import HTMLExporter
    from nbconvert.preprocessors import ExecutePreprocessor

    cells = list(map(nbformat.v4.new_code_cell, CELLS.strip().splitlines()))
    notebook, _ = ExecutePreprocessor().preprocess(nbformat.v4.new_notebook(cells=cells))
    assert all(len(cell.outputs[-1]["data"]) == 2 for cell in notebook.cells[1:])
    page, _ = HTMLExporter(theme="dark").from_notebook_node(notebook)
    page = re.sub(r"<script.*?</script>", "", page, flags=re.S)  # they would be fetched
    (tmp_path / "notebook.html").write_text(page, "utf-8")
    options = "--headless --no-sandbox --disable-background-networking --window-size=1100,4600"
    arguments = [shutil.which("chromium"), *options.split(), "--screenshot=notebook.png"]
    subprocess.run([*arguments, "notebook.html"], cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "notebook.png").stat().st_size > 100_000
