"""Equations, recurrences and asymptotics, against counts and published results."""

import json
import math
import pickle
import random
from collections import Counter
from fractions import Fraction
from functools import partial

import pytest
import sympy

import brute
from helpers import HARD, by_tier, check_law, edited, fits
from published import ROWLAND, TERNARY
from treeavoid import Av, Equation, LimitError, Occurrences, Pattern, Tree, limits
from treeavoid._series import distributions

x, f, y, n = sympy.symbols("x f y n")
FULL = "((LL)()); (()(LL))"  # no vertex has one child, so only odd sizes occur


def proportional(found, expected):
    return sympy.cancel(found / sympy.sympify(expected)).is_number


def random_classes(count):
    rng = random.Random(count)
    for _ in range(count):
        arity = rng.choice([2, 2, 3])
        yield (
            [
                brute.random_pattern(rng, rng.randint(2, 7 - arity), arity, true_leaves=0.1)
                for _ in range(rng.randint(1, 3))
            ],
            arity,
        )


@pytest.mark.parametrize(("pattern", "expected"), ROWLAND.values())
def test_rowlands_appendix(pattern, expected):
    equation = Occurrences(pattern).equation(by="nodes")
    assert proportional(equation.polynomial, expected)
    assert equation.verify()


@pytest.mark.parametrize(("pattern", "expected"), TERNARY.items())
def test_the_ternary_appendix(pattern, expected):
    assert proportional(Av(pattern, arity=3).equation(by="leaves").polynomial, expected)


def test_every_pattern_to_five_vertices_has_a_verified_equation():
    series = {}
    for av in {Av(p) for size in range(6) for p in Pattern.all(size, "012")}:
        equation = av.equation()
        assert equation.verify()
        assert series.setdefault(equation, av.counts(40)) == av.counts(40)
    assert len(set(map(tuple, series.values()))) == len(series)
    for equation, counts in series.items():
        assert fits(equation.polynomial, counts)
        content, factors = sympy.factor_list(equation.polynomial)
        assert (abs(content), [power for _, power in factors]) == (1, [1])


def test_random_sets_at_every_measure():
    for forbidden, arity in random_classes(60):
        av = Av(map(brute.text, forbidden))
        for by, step, offset in [("size", 1, 0), ("leaves", arity - 1, 1), ("nodes", arity, 1)]:
            equation = av.equation(by)
            terms = equation.series(50)
            assert terms[offset::step] == av.counts((50 - offset) // step)
            assert sum(terms) == sum(terms[offset::step])
            assert equation.verify() and fits(equation.polynomial, terms)
            if equation.degree <= 4:
                recurrence = equation.recurrence()
                far = recurrence.start + 40
                assert recurrence.terms(far) == equation.series(far)


def test_the_open_equivalence():
    first, second = (Av(p).equation() for p in ("31245,0-1-", "31245,1-0-"))
    assert first == second != Av("31245,1111").equation()
    assert proportional(first.polynomial, "x**2*(1-x)*f**2 - (1-x)*(1-2*x)*f + 1 - 2*x")


def test_initial_terms_reach_past_the_other_roots():
    equation = Av("1432,111").equation(by="nodes")
    start = sum(c * x**i for i, c in enumerate(equation.initial_terms))
    slope = sympy.Poly(equation.polynomial.diff(f).subs(f, start), x)
    assert min(slope.monoms())[0] < len(equation.initial_terms)


def damaged(data):
    """Copies of the data, each wrong in one place."""

    changed = partial(edited, data)
    certificate = data["certificate"]
    yield changed(["polynomial"], data["polynomial"] + " + x^40")
    yield changed(["initial_terms", 0], "2")
    yield changed(["initial_terms"], [])
    yield changed(["patterns"], ["21435,1111"])
    yield changed(["by"], "nodes")
    yield changed(["certificate", "system"], "automaton")
    yield changed(["certificate", "equations", 0], "f - 1")
    yield changed(["certificate", "steps"], certificate["steps"][:-1])
    yield changed(["certificate", "steps"], [])
    for i, step in enumerate(certificate["steps"]):
        for key, value in [
            ("factor", step["factor"] + " + x^50"),
            ("factor", "0"),
            ("factor", "import os"),
            ("first", step["second"]),
            ("second", -1),
            ("unknown", 0),
        ]:
            yield changed(["certificate", "steps", i, key], value)
    forged = changed(["certificate", "steps", -1, "factor"], "f*x - f + 1")
    forged["polynomial"] = forged["certificate"]["polynomial"] = "f*x - f + 1"
    yield forged


def test_a_tampered_certificate_fails(monkeypatch):
    data = json.loads(Av("21354,1111").equation().format("json"))
    monkeypatch.setattr("treeavoid._series.proof.search", None)  # checking needs no search
    assert Equation.from_dict(data).verify()
    assert not any(Equation.from_dict(bad).verify() for bad in damaged(data))
    for bad, cause in [
        ({}, "format"),
        (data | {"version": 99}, "newer"),
        (data | {"certificate": {}}, "damaged"),
    ]:
        with pytest.raises(ValueError, match=cause):
            Equation.from_dict(bad)


@pytest.mark.parametrize("kind", ["automaton", "intersection"])
@pytest.mark.parametrize(
    ("source", "by"),
    [
        (Av("21543,1021"), "size"),
        (Av("{12},20", arity=3), "leaves"),
        (Av(FULL), "nodes"),
        (Occurrences("132,01", "L"), "nodes"),
    ],
)
def test_systems_define_the_series(source, by, kind):
    system = source.system(kind, by)
    values = dict.fromkeys(system.unknowns, sympy.S.Zero)
    for _ in range(16):
        for e in system:
            side = sympy.expand(e.rhs.xreplace(values))
            values[e.lhs] = sum(side.coeff(x, i) * x**i for i in range(8))
    expected = sum(c * x**i for i, c in enumerate(source.equation(by).series(7)))
    assert sympy.expand(values[f] - expected) == 0
    assert list(system.labels) == system.unknowns


def test_rowlands_worked_system():
    """Section 4.1."""
    system = Av("(L(L((LL)L)))").system("intersection", by="nodes")
    roots = ["(L((LL)L))", "((LL)L)", "((LL)((LL)L))", "(LL)"]
    assert list(system.labels.values())[1:] == [f"trees with {p} at the root" for p in roots]


def test_intersection_of_patterns():
    rng = random.Random(0)
    for _ in range(100):
        p, q = (brute.random_pattern(rng, rng.randint(0, 3), 2, [1], 0.2) for _ in "pq")
        both = Pattern(brute.text(p)) & Pattern(brute.text(q))
        for host in (t for size in range(6) for t in brute.trees(size)):
            tree = Tree(brute.parens(host))
            root = tree.preorder()[0] if host else -1
            at_root = both is not None and root in tree.matches(both)
            assert at_root == (brute.sits(p, host) and brute.sits(q, host))
    with pytest.raises(ValueError, match="child edges"):
        Pattern("12,0") & Pattern("21,1")


def test_distributions_and_moments():
    for patterns, arity in random_classes(25):
        size = 9 - arity - (arity > 2)
        counts = [tuple(brute.copies(p, t) for p in patterns) for t in brute.trees(size, arity)]
        each = (lambda values: values[0]) if len(patterns) == 1 else tuple
        occurrences = Occurrences(map(brute.text, patterns))
        assert occurrences.distribution(size) == Counter(map(each, counts))
        columns = list(zip(*counts, strict=True))
        means = [Fraction(sum(c), len(c)) for c in columns]
        assert occurrences.mean(size) == each(means)
        assert occurrences.variance(size) == each(
            [sum((v - m) ** 2 for v in c) / len(c) for c, m in zip(columns, means, strict=True)]
        )


@pytest.mark.parametrize("patterns", [["132,02"], ["123,11", "21,0"], ["1,", "1,"], ["exact 21"]])
def test_joint_equations_fit_the_distributions(patterns):
    equation = Occurrences(patterns).equation()
    assert equation.verify() and fits(equation.polynomial, equation.series(9))
    with pytest.raises(ValueError, match="without y"):
        equation.asymptotics()


def test_the_total_number_of_copies():
    """Rowland, Section 1: C(2n - m, n - m) for n and m leaves."""
    for pattern in Pattern.all(4, "1"):
        table = Occurrences(pattern).distribution(29)
        assert sum(copies * trees for copies, trees in table.items()) == math.comb(55, 25)
    assert Occurrences("213,11").mean(399) * Av().count(399) == math.comb(796, 396)


@pytest.mark.parametrize(
    "source",
    [
        Av("L"),
        Av("132,00"),
        Av(),
        Av("1432,111"),
        Av("21543,1011"),
        Av(FULL),
        Occurrences("123,11"),
    ],
)
@pytest.mark.parametrize("by", ["size", "nodes"])
def test_closed_forms_expand_to_the_series(source, by):
    equation = source.equation(by)
    expansion = sympy.series(equation.closed_form(), x, 0, 8).removeO()
    assert sympy.cancel(expansion - sum(c * x**i for i, c in enumerate(equation.series(7)))) == 0


def test_closed_forms_of_higher_degree():
    for av in (Av(arity=3), Av("12345,1111")):
        value = sympy.Poly(av.counts(300)[::-1], x).eval(sympy.Rational(1, 12))
        assert abs(av.equation().closed_form().subs(x, sympy.Rational(1, 12)).n(40) - value) < 1e-30
    assert Av("123456,11111").equation().closed_form() is None


def test_recurrences():
    recurrence = Av().equation().recurrence()
    assert recurrence.coefficients == [n + 1, 2 - 4 * n]
    assert recurrence.term(5000) == math.comb(10000, 5000) // 5001
    assert Av("12,1; 321,11").equation().recurrence().terms(5) == [1, 1, 1, 0, 0, 0]
    assert Av("L").equation().recurrence().terms(2) == [0, 0, 0]


@pytest.mark.parametrize(
    ("patterns", "degree"), [("76421358,1111001; 87215346,1001100", 8), ("412359678,11111111", 9)]
)
def test_recurrences_of_high_degree(patterns, degree):
    av = Av(patterns)
    recurrence = av.equation().recurrence()
    assert av.equation().degree == degree
    last = recurrence.start + 40
    assert recurrence.terms(last) == av.counts(last)


def test_a_relation_that_holds_only_modulo_primes_is_not_believed():
    from treeavoid import _core
    from treeavoid._series.function_vectors import Vector, first_relation, primitive
    from treeavoid._support.algebra import univariate as poly

    looks_like_one = 1 + math.prod(_core.primes(3))
    vectors = [Vector([poly([1, 1])], poly(1)), Vector([poly([looks_like_one, 1])], poly([0, 1]))]
    assert first_relation(vectors) == [poly([looks_like_one, 1]), poly([0, -1, -1])]
    even = [Vector([poly([1, 0, 1])], poly(1)), Vector([poly([2, 0, 0, 0, 1])], poly(1))]
    assert first_relation(even) == [poly([2, 0, 0, 0, 1]), poly([-1, 0, -1])]
    # The shortest and the mixture 1 a + 2 b + 3 c share x, which b and c lack.
    row = [poly([0, 1]), poly([3, 0, 1]), poly([-2, 0, 1])]
    assert primitive([poly([2, 4]) * p for p in row]) == row


@pytest.mark.parametrize("av", [Av("12345,0101"), Av("21354,1111"), Av(FULL), Av("1,")])
def test_large_counts_agree_with_the_convolution(av):
    from treeavoid._counting.counts import counting_of, member_counts
    from treeavoid._series.counts import by_recurrence

    trees = av._definition
    counting = counting_of(trees)
    assert by_recurrence(trees, counting, 2000, 6000)[:2] == member_counts(counting, 2000, 2001)


@pytest.mark.parametrize(
    ("av", "rate", "exponent", "constant"),
    [
        (Av(), 4, "-3/2", "1/sqrt(pi)"),
        (Av(arity=3), "27/4", "-3/2", "sqrt(3/pi)/4"),
        (Av("123,11"), 3, "-3/2", "sqrt(27/pi)/2"),
        (Av("1432,111"), 3, "-1/2", "1/sqrt(3*pi)"),
        (Av("1234,000"), "(3+sqrt(5))/2", 0, "2/(5+sqrt(5))"),
        (Av("213,11; 132,11"), 1, 1, 1),
    ],
)
def test_known_asymptotics(av, rate, exponent, constant):
    law = av.equation().asymptotics()
    assert law.established and law.period == 1
    assert sympy.simplify(law.growth_rate - sympy.sympify(rate)) == 0
    assert law.exponent == sympy.sympify(exponent)
    assert abs(law.constant / sympy.sympify(constant) - 1).n(30) < 1e-19


def test_laws_describe_the_counts():
    equations = {Av(p).equation() for p in Pattern.all(5, "012")[:: by_tier(11, 1)]}
    assert all(check_law(equation, 1500).established for equation in equations)
    for forbidden, _ in random_classes(30):
        equation = Av(map(brute.text, forbidden)).equation("leaves")
        if equation.degree <= 3:
            check_law(equation, 2000)


def test_periodic_and_finite_classes():
    law = check_law(Av(FULL).equation(), 500)
    assert (law.period, law.growth_rate, [r.finite for r in law.residues]) == (2, 2, [True, False])
    law = check_law(Av("123,11").equation("nodes"), 500)
    assert (law.period, law.growth_rate) == (2, sympy.sqrt(3))
    uneven = Av("((L())((LL)())),121; ((L())L); 1234,112; ((L(L(()L)))()); 123,10")
    law = check_law(uneven.equation(), 500)
    assert (law.established, law.period, law.constant) == (True, 2, None)
    assert abs(law.residues[0].constant / law.residues[1].constant - 2) < 1e-18
    law = check_law(Av("(L((L(L()))L)),101; 213,00").equation(), 500)  # a triple pole
    assert (law.growth_rate, law.exponent) == (1, 2)
    law = check_law(Av("1243,011; 643125,00120; 1423,000").equation(), 2000)  # needs more bits
    assert law.exponent == 7 and abs(law.constant * 5040 - 1) < 1e-18
    for av in (Av("L"), Av("12,1; 321,11")):
        law = av.equation("nodes").asymptotics()
        assert (law.finite, law.growth_rate, law.radius) == (True, 0, sympy.oo)


def test_what_is_not_established_is_said(monkeypatch):
    monkeypatch.setattr("treeavoid._series.singularity.leading_term", lambda *_: None)
    law = Av().equation().asymptotics()
    assert (law.established, law.growth_rate, law.constant, law.exponent) == (False, 4, None, None)
    assert "not established" in str(law)


def test_the_budget_stops_a_large_computation():
    av = Av(HARD)
    with pytest.raises(LimitError, match=r"after 2 seconds, .*(unknowns|terms).*limits\.seconds"):
        av.equation(seconds=2)
    with pytest.raises(ValueError, match="positive"):
        av.equation(seconds=0)
    assert av.count(14) == Av().count(14) - 1
    limits.memory = 10**6
    with pytest.raises(LimitError, match="memory"):
        Occurrences("12,1").distribution(500)


def test_a_child_process_gives_the_same_result(monkeypatch):
    from treeavoid._series import proof
    from treeavoid._support import budget

    expected = Av("21354,1111").equation().to_dict()
    monkeypatch.setattr(proof, "search", lambda *_: budget.step(heavy=True))
    assert Av("21354,1111").equation().to_dict() == expected


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_pickles(protocol):
    equation = Av(FULL).equation("nodes")
    values = [equation, equation.recurrence(), equation.asymptotics(), Av(FULL).system()]
    for value in [*values, Occurrences("12,1", "L"), Occurrences("12,1").equation()]:
        restored = pickle.loads(pickle.dumps(value, protocol))
        assert (restored, str(restored)) == (value, str(value))
    assert pickle.loads(pickle.dumps(equation, protocol)).verify()


@pytest.mark.parametrize("arity", [2, 3])
def test_interpolated_distributions_equal_multiplied_ones(arity):
    rng = random.Random(arity)
    for count in (1, 2, 3) * 4:
        patterns = [
            brute.random_pattern(rng, rng.randint(0, 3), arity, true_leaves=0.2)
            for _ in range(count)
        ]
        problem = Occurrences(map(brute.text, patterns), arity=arity)._problem
        last = (45, 12, 6)[count - 1]
        expected = distributions.by_multiplying(problem, last)
        assert distributions.by_interpolation(problem, 0, last) == expected
        assert distributions.by_interpolation(problem, last, last) == expected[-1:]
