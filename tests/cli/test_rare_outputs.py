"""Results that few commands give: triangles, moments, plots and functions, in each format."""

import json
from collections import Counter
from fractions import Fraction

import pytest

import brute
from treeavoid import Tree

PATTERN = "123,11"


def right_path(size):
    """The pattern of so many vertices, each the right child of the one before."""
    return ((1, brute.BLANK), (1, right_path(size - 1))) if size else brute.BLANK


def distribution(n):
    """The numbers of trees with 0, 1, 2, ... copies of PATTERN."""
    tally = Counter(brute.copies(right_path(3), tree) for tree in brute.trees(n))
    return [tally[copies] for copies in range(max(tally) + 1)]


def test_a_distribution_as_a_b_file(run):
    lines = run("count", "-n6", PATTERN, "--occurrences", "--bfile").splitlines()
    assert lines == [f"{copies} {count}" for copies, count in enumerate(distribution(6))]


@pytest.mark.parametrize("name", ["maple", "mathematica", "sage"])
def test_a_triangle_as_code(run, name):
    text = run("count", "-n6", "--all", PATTERN, "--occurrences", "--format", name)
    assigned = text.splitlines()[-1].partition("=")[2].rstrip(";")
    rows = json.loads(assigned.replace("{", "[").replace("}", "]"))
    assert rows == list(map(distribution, range(7)))


def test_a_triangle_in_latex_has_columns_while_they_fit(run):
    arguments = "--all", PATTERN, "--occurrences", "--format=latex"
    assert r"4 & 9 & 4 & 1 \\" in run("count", "-n4", *arguments)
    assert r"4 & 9, 4, 1 \\" in run("count", "-n30", *arguments).replace(r",\allowbreak", ",")


def test_moments_as_json(run):
    data = json.loads(run("count", "-n6", PATTERN, "--occurrences", "--moments", "--json"))
    counts = distribution(6)
    first, second = (sum(k**power * count for k, count in enumerate(counts)) for power in (1, 2))
    mean = Fraction(first, sum(counts))
    expected = [first, mean, Fraction(second, sum(counts)) - mean**2]
    assert [data[key] for key in ("total", "mean", "variance")] == [[str(x)] for x in expected]


def test_plots_as_text(run):
    def values(*arguments):
        return [float(line.split()[1]) for line in run("draw", *arguments).splitlines()[1:]]

    shares = [count / 42 for count in distribution(5)]
    assert values("-n5", PATTERN, "--occurrences") == pytest.approx(shares, rel=1e-3)
    assert values("-n4", PATTERN, "--growth") == [1, 2, 2, 9 / 4]


def test_bijections_as_json(run):
    data = json.loads(run("bijection", PATTERN, "132,11", "--json"))
    assert (data["equivalent"], data["size"], data["counts"]) == (False, 4, ["9", "8"])
    data = json.loads(run("bijection", "132,11", "213,11", "--replacements=2", "--json"))
    assert data["replacements"] and all(row["proved"] for row in data["replacements"])


def test_a_generating_function_of_words(run):
    """The words on three letters without the factor 123."""
    function = "1/(x1*x2*x3 - x1 - x2 - x3 + 1)"
    assert json.loads(run("words", "--gf=3", "--json"))["function"] == function
    assert run("words", "--gf=3", "--format=sage").endswith(f"var('x1 x2 x3')\ngf = {function}\n")
    assert r"\frac{1}{x_{1} x_{2} x_{3}" in run("words", "--gf=3", "--format=latex")


def test_the_law_of_a_finite_class(run):
    for name, line in {"maple": "law := 0;", "mathematica": "law = 0;"}.items():
        assert line in run("equation", "12,1; 21,1", "--asymptotics", "--format", name).splitlines()


def test_embeddings_in_a_file_and_clades_in_nexus_as_an_argument(run, tmp_path):
    (tmp_path / "trees").write_text("132\n1243\n")
    lines = run("match", "-p12,0", "--embeddings", "--file", tmp_path / "trees").splitlines()
    for line, tree in zip(lines, ["132", "1243"], strict=True):
        assert line == f"contains 12,0 as {' '.join(map(str, Tree(tree).embeddings('12,0')))}"
    nexus = "#NEXUS\nbegin trees; tree a = ((x,y),z); end;"
    assert run("match", "-p(A,B);", nexus) == "contains (A,B) at {x, y}\n"
