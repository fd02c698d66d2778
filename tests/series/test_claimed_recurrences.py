"""Users' recurrences, and checks of what files claim."""

import json
import random
import shutil

import pytest
import sympy

import forked
from helpers import edited, gp
from treeavoid import (
    Av,
    Classification,
    Equation,
    Height,
    Occurrences,
    Pattern,
    classify,
)

MOTZKIN = "(n+2)*a(n) - (2*n+1)*a(n-1) - 3*(n-1)*a(n-2) = 0"


def test_a_recurrence_that_holds_for_many_terms_is_refuted():
    catalan = "(n+1)*a(n) = 2*(2*n-1)*a(n-1)"
    assert Height(14).counts(14) == Av().counts(14) and Av().equation().holds_from(catalan) == 1
    comb = Pattern(" ".join(map(str, range(1, 15))) + "," + "1" * 13)
    assert Av(comb).equation().holds_from(catalan) is None


@pytest.mark.parametrize("by", ["size", "nodes"])
def test_the_least_n_equals_that_of_the_terms(by):
    rng, n = random.Random(0), sympy.Symbol("n")
    for pattern in rng.sample(Pattern.all(4, "012"), 8):
        equation = Av(pattern).equation(by)
        coefficients, terms = equation.recurrence().coefficients, equation.series(80)
        text = " + ".join(f"({c})*a(n-{k})" for k, c in enumerate(coefficients)) + " = 0"
        defects = [
            sum(c.subs(n, i) * terms[i - k] for k, c in enumerate(coefficients[: i + 1]))
            for i in range(81)
        ]
        assert equation.holds_from(text) == max((i + 1 for i in range(81) if defects[i]), default=0)
        assert equation.holds_from("a(n-1) + " + text) is None


@pytest.mark.parametrize(
    ("pattern", "orders"),
    [
        ("12345,0110", (6, 4)),
        ("12345,1100", (10, 7)),
        ("12543,1110", (12, 7)),
        ("21354,0110", (15, 10)),
    ],
)
def test_least_orders(pattern, orders):
    equation = Av(pattern).equation()
    least = equation.recurrence(least=True)
    assert (equation.recurrence().order, least.order) == orders
    assert least.terms(300) == Av(pattern).counts(300)
    assert equation.holds_from(str(least)) <= least.start


def test_least_orders_of_small_cases():
    for trees in (Height(2), Av("12,1"), Av("213,11; 132,11"), Av("((LL)()); (()(LL))"), Av("L")):
        for by in ("size", "nodes"):
            equation = trees.equation(by)
            assert equation.recurrence(least=True).terms(40) == equation.series(40)


def test_the_command_checks_a_recurrence(run):
    assert "n >= 1 (proved)" in run("equation", "-p123,11", "--check-recurrence", MOTZKIN)
    assert "a(n-4)" in (text := run("equation", "-p12345,0110", "--least")) and "a(n-5)" not in text
    for wrong, words in [("a(n)=a(n-1)", b"is false"), (f"{MOTZKIN} for n >= 0", b"not for n = 0")]:
        done = forked.run(["equation", "-p123,11", "--check-recurrence", wrong])
        assert done.returncode == 1 and words in done.stdout


def test_verify_checks_every_claim_of_a_file(run):
    flags = "--closed-form", "--recurrence", "--asymptotics", "--versus", "321,11", "--json"
    data = json.loads(run("equation", "-p123,11", *flags, "--check-recurrence", MOTZKIN))
    text = run("equation", "--verify", "-", input=json.dumps(data).encode())
    assert "f counts Av(123,11) by size" in text and "the asymptotics, the verdict" in text
    for *path, value in [
        ("closed_form", "1/(1 - x)"),
        ("recurrence", "coefficients", 0, "n + 3"),
        ("recurrence", "text", "a(n) = 0"),
        ("asymptotics", "growth_rate", "4"),
        ("checked_recurrence", "holds_from", 0),
        ("versus", "same", False),
        ("versus", "patterns", "132,11"),
    ]:
        changed = json.dumps(edited(data, path, value)).encode()
        done = forked.run(["equation", "--verify", "-"], changed)
        assert (done.returncode, done.stdout[:12]) == (1, b"not verified"), path
    low = run("equation", "-p123,11", "--max-height", 4, "--versus", "321,11", "--json")
    assert "the comparison" in run("equation", "--verify", "-", input=low.encode())


def test_a_changed_equation_gives_no_series():
    for source in (Av("123,11"), Occurrences("123,11")):
        data = source.equation().to_dict()
        for path, value in [(["polynomial"], "f^2*x - f + 1"), (["initial_terms", 0], "2")]:
            with pytest.raises(ValueError, match="does not fit the counts"):
                Equation.from_dict(edited(data, path, value)).series(10)


def test_classifications_verify():
    for result in [
        classify(4),
        classify(5, "1", equivalence="enumerating"),
        classify(6, "1", prove=False, terms=9),
        classify([Height(3), Height(3) | Height(2), "12,1; 21,1", "{2}"], arity=2),
    ]:
        assert Classification.from_dict(result.to_dict()).fault() is None


def test_changed_classifications_do_not():
    coarse = classify(5, "1", prove=False, terms=7).to_dict()
    with pytest.raises(ValueError, match="contradicts itself"):
        Classification.from_dict(edited(coarse, ["classes", 1, "terms"], None))
    with pytest.raises(ValueError, match="contradicts itself"):
        Classification.from_dict(coarse | {"proved": True})
    classes = [each | {"proved": True, "terms": None} for each in coarse["classes"]]
    assert (
        "series differ"
        in Classification.from_dict(coarse | {"proved": True, "classes": classes}).fault()
    )

    data = classify(4).to_dict()
    first, second, *rest = data["classes"]
    swapped = [first | {"patterns": [*first["patterns"][:-1], second["patterns"][-1]]}]
    swapped += [second | {"patterns": [*second["patterns"][:-1], first["patterns"][-1]]}]
    cut = next(i for i, m in enumerate(first["members"]) if i and m["representative"])
    halves = [
        first
        | {key: first[key][part] for key in ("patterns", "members")}
        | {"equation": None, "asymptotics": None}
        for part in (slice(1), slice(cut, cut + 1))
    ]
    for changes, cause in [
        ({"classes": [first, *rest]}, "not the patterns of size 4"),
        ({"classes": [first, first, second, *rest]}, "twice"),
        ({"classes": [*swapped, *rest]}, "class 1 has a member"),
        ({"classes": halves, "title": "given patterns or sets of arity 2"}, "do not part"),
        (
            {"classes": [first | {"equation": second["equation"]}, second, *rest]},
            "of another class",
        ),
        (
            {"classes": [first | {"asymptotics": second["asymptotics"]}, second, *rest]},
            "asymptotics",
        ),
    ]:
        claim = Classification.from_dict(data | changes)
        assert cause in claim.fault() and not claim.verify()


def test_conjecture_2_is_named_only_where_it_applies(run):
    assert "\nConjecture 2 holds" in run("classify", "--leaves", 4, "--conjecture")
    assert "contiguous binary patterns only" in run("classify", 3, "--conjecture")


@pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")
def test_pari_checks_a_certificate(run, tmp_path):
    for equation in [
        Av().equation(),
        Av("12345,0110").equation("nodes"),
        Av("{12}", arity=3).equation("leaves"),
        Occurrences("132,11", "12,0").equation(),
        (Av("123,11") - Height(3)).equation(),
        Av("21384657,1111111").equation("leaves"),
        Occurrences("12345687,1111111").equation(),
    ]:
        status, text = gp(equation.format("pari"), tmp_path)
        assert (status, text[:7]) == (0, "proved:"), text
    assert gp(run("equation", "-p31245,0-1-", "--format", "pari"), tmp_path)[0] == 0
    data = Av("12345,0110").equation().to_dict()
    for *path, value in [
        ("polynomial", data["polynomial"] + " + x^9"),
        ("initial_terms", 0, "2"),
        ("certificate", "steps", 0, "factor", "f + x"),
        ("certificate", "steps", -1, "factor", data["polynomial"] + " + x^9"),
        ("certificate", "steps", 0, "first", 99),
        ("certificate", "equations", 1, "u1 - u1^2"),
    ]:
        status, text = gp(Equation.from_dict(edited(data, path, value)).format("pari"), tmp_path)
        assert (status, text[:11]) == (1, "not proved:"), path


def test_no_text_of_a_file_gets_into_the_script():
    data = edited(Av().equation().to_dict(), ["initial_terms", 0], 'print("x")')
    with pytest.raises(ValueError, match="not an expanded polynomial"):
        Equation.from_dict(data).format("pari")
