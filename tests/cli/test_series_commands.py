"""The commands about counts and equations."""

import json

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import forked
from treeavoid import Av


def test_counts_by_each_measure(run):
    assert run("count", "-n", 12, "-p", "21543,1011") == "105997\n"
    assert run("count", "-n4", "-p123,11", "--bfile") == "0 1\n1 1\n2 2\n3 4\n4 9\n"
    assert run("count", "-n4", "-p123,11", "--bfile", "--by", "leaves") == "1 1\n2 1\n3 2\n4 4\n"
    assert run("count", "-n3", "--format", "bfile", "--offset", 2) == "2 2\n3 5\n"
    assert run("count", "-n8", "--arity", 3, "--by", "nodes", "--all") == "1, 0, 0, 1, 0, 0, 3, 0\n"
    assert [run("count", "-n", n, "--by", "nodes") for n in (0, 6, 7)] == ["0\n", "0\n", "5\n"]
    assert run("count", "-n3", "--all", "--format", "mathematica") == "a = {1, 1, 2, 5};\n"
    report = json.loads(run("count", "-n3", "-p12,0", "--all", "--json"))
    assert (report["version"], report["offset"], report["counts"]) == (1, 0, ["1"] * 4)


def test_long_integers_print(run):
    from decimal import Decimal

    assert run("count", "-n", 20_000, "-p132,10") == f"{Decimal(2**19_999)}\n"


def test_distributions(run):
    text = run("count", "-n4", "-p123,11", "--occurrences")
    assert text == "0 9\n1 4\n2 1\n# mean: 3/7\n# variance: 19/49\n"
    report = json.loads(run("count", "-n2", "-p12,1; 21,1", "--occurrences", "--json"))
    assert report["table"] == [{"copies": [0, 1], "trees": "1"}, {"copies": [1, 0], "trees": "1"}]


def test_every_format_holds_the_polynomial(run):
    expected = Av("21354,1111").equation().polynomial

    def written(name):
        return run("equation", "-p", "21354,1111", "--format", name)

    for name, before, after in [
        ("text", "", " = 0"),
        ("maple", "eq := ", " = 0;"),
        ("sage", "P = ", "\n"),
    ]:
        text = written(name)
        text = text[text.index(before) + len(before) :]
        assert sympy.expand(sympy.sympify(text[: text.index(after)]) - expected) == 0
    equation = parse_mathematica(written("mathematica").split(";")[0].removeprefix("eq = "))
    assert sympy.expand(equation.lhs - expected) == 0
    assert "f^{3}" in written("latex")


def test_certificates_travel_as_json(run, tmp_path):
    text = run(
        "equation", "-p12345,0101", "--json", "--recurrence", "--asymptotics", "--closed-form"
    )
    report = json.loads(text)
    assert report["asymptotics"]["established"] and "sqrt" in report["closed_form"]
    assert run("equation", "--verify", "-", input=text.encode()).startswith("verified")
    (tmp_path / "bad.json").write_text(json.dumps(report | {"polynomial": "f - 1"}))
    done = forked.run(["equation", "--verify", str(tmp_path / "bad.json")])
    assert (done.returncode, done.stdout[:12]) == (1, b"not verified")


@pytest.mark.parametrize("name", ["text", "json", "latex", "maple", "mathematica", "sage"])
def test_systems(run, name):
    assert "(LL) at the root" in run(
        "equation", "-p12,1", "--system", "intersection", "--format", name
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["count", "-n-1"], "negative"),
        (["count", "-n3", "--by", "edges"], "leaves"),
        (["count", "-n3", "--json", "--bfile"], "one format"),
        (["count", "-n3", "--offset", "4"], "past"),
        (["count", "-n4", "-p1,", "--by", "nodes", "--occurrences"], "no tree"),
        (["equation", "--verify", "missing.json"], "missing.json"),
        (["equation", "-p", "213456798,11111111", "--seconds", "1e-9"], "stopped after"),
    ],
)
def test_bad_input(run, arguments, cause):
    assert cause in run(*arguments, status=2)
