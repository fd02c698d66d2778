"""Equations that are guessed and then proved, and those of sums of intersections."""

import json
import random
import shutil

import pytest

import brute
from helpers import edited, fits, gp
from treeavoid import Av, Containing, Equation, Height, Paths, _core
from treeavoid._series import parametrisation, parts, proof
from treeavoid._series.guessing import Extent, Guesser
from treeavoid._series.parametrisation import Parametrisation
from treeavoid._series.systems import Monomial, for_core

SWELLING = Paths("dyck").avoiding("UDUUDDUDDUUUUDUUDUDU")
EITHER = Av("54312,1101") ^ Av("12354,1011")
needs_gp = pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")


def guessed(trees):
    """Its equation by a parametrisation, whether or not elimination would be quicker."""
    problem = trees._definition
    values = Guesser(proof.rows_of(problem, "automaton")).guess(Extent(8, 400))
    return values and Equation._of(problem, "size", proof.recheck(problem, "automaton", values))


def damaged(data):
    given = data["certificate"]["parametrisation"]

    def changed(*path, value):
        return edited(data, ["certificate", "parametrisation", *path], value)

    for name in "polynomial", "equation", "denominator":
        yield changed(name, value=given[name] + " + x^60")
        yield changed(name, value="0")
    yield changed("start", value=given["start"] + " + 1")
    yield changed("start", value="t")
    yield changed("numerators", value=given["numerators"][:-1])
    for i in 0, 1, -1:
        yield changed("numerators", i, value=given["numerators"][i] + " + x^60")
    yield edited(data, ["polynomial"], data["polynomial"] + " + x^60")
    yield edited(data, ["initial_terms", 0], "2")


@pytest.mark.parametrize(("trees", "degree"), [(SWELLING, 5), (EITHER, 12)])
def test_a_small_equation_whose_elimination_swells(trees, degree):
    equation = Equation.from_dict(json.loads(trees.equation().format("json")))
    assert equation.degree == degree and equation.verify()
    assert fits(equation.polynomial, trees.counts(60))


def test_guessing_and_elimination_agree():
    rng, found = random.Random(1), 0
    for _ in range(40):
        patterns = [brute.random_pattern(rng, rng.randint(2, 5), 2) for _ in "pq"]
        trees = Av(map(brute.text, patterns))
        if equation := guessed(trees):
            found += 1
            assert equation == trees.equation() and equation.verify()
    assert found >= 35


def test_unknowns_that_are_not_rational_in_f():
    """The two parts are algebraic, and their sum is rational."""
    motzkin = [{Monomial(0, 0, ()): 1, Monomial(1, 0, (1,)): 1, Monomial(2, 0, (1, 1)): 1}]
    rest = [{Monomial(0, 0, ()): 1, Monomial(0, 0, (1,)): -1}]
    rows = [{Monomial(0, 0, (1,)): 1, Monomial(0, 0, (2,)): 1}, *motzkin, *rest]
    values = Guesser(rows).guess(Extent(8, 200))
    assert values.equation != values.polynomial
    assert str(parametrisation.check(rows, values)) == "t - 1"


def test_a_solution_that_is_no_power_series_is_refused():
    """The other root of f = 1 + x f² is 1/(x f), and solves the system just as well."""
    rows = [{Monomial(0, 0, ()): 1, Monomial(1, 0, (0, 0)): 1}]
    catalan, start = "t^2*x - t + 1", "1 + x + 2*x^2"
    assert parametrisation.check(rows, Parametrisation(catalan, catalan, start, "1", ["t"]))
    with pytest.raises(ValueError, match="no power series"):
        parametrisation.check(rows, Parametrisation(catalan, catalan, start, "t*x", ["1"]))


def test_a_tampered_certificate_fails(monkeypatch):
    data = guessed(Av("21354,1111")).to_dict()
    monkeypatch.setattr(proof, "search", None)  # checking needs no search
    assert Equation.from_dict(data).verify()
    assert not any(Equation.from_dict(bad).verify() for bad in damaged(data))
    with pytest.raises(ValueError, match="damaged"):
        Equation.from_dict(edited(data, ["certificate", "parametrisation"], {"start": 1}))


@needs_gp
def test_pari_checks_both_kinds(tmp_path):
    small = guessed(Av("21354,1111"))
    for equation in SWELLING.equation(), EITHER.equation(), small, small.measured("nodes"):
        status, text = gp(equation.format("pari"), tmp_path)
        assert (status, text[:7]) == (0, "proved:"), text
    for bad in damaged(small.to_dict()):
        status, text = gp(Equation.from_dict(bad).format("pari"), tmp_path)
        assert (status, text[:11]) == (1, "not proved:")


@pytest.mark.parametrize("seed", range(20))
def test_a_sum_system_counts_its_class(seed):
    rng = random.Random(seed)
    a, b = (brute.text(brute.random_pattern(rng, rng.randint(2, 4), 2)) for _ in "ab")
    choices = [Av(a), Containing(b), Containing(a, copies=1), Height(4)]
    first, second, third = rng.sample(choices, 3)
    trees = rng.choice([first ^ second, (first | second) - third, ~(first & second) ^ third])
    if parts.intersections(trees._definition):
        system, places = for_core(proof.rows_of(trees._definition, "sum"))
        words = memoryview(system.solve(15, _core.primes(1)[0], [])).cast("Q")
        assert list(words[15 * places[0] :][:15]) == trees.counts(14)
    assert fits(trees.equation().polynomial, trees.counts(30))
