"""Equations and proofs by cluster systems, and descriptions on demand."""

import itertools
import json
import pickle
import random

import pytest

from helpers import STORED
from treeavoid import Av, Equation, Occurrences, Pattern, classify
from treeavoid._earlier import documents
from treeavoid._series.linear_forms import forms_of

EIGHT = "21384657,1111111"


@pytest.mark.parametrize("kind", [Av, Occurrences])
def test_cluster_systems_give_the_equations_of_intersection_systems(kind, monkeypatch):
    patterns = [p for size in range(1, 6) for p in Pattern.all(size, "1")]
    expected = [kind(p).equation("leaves") for p in patterns]
    monkeypatch.setattr(documents, "may_use_clusters", lambda pattern: True)
    for pattern, equation in zip(patterns, expected, strict=True):
        found = kind(pattern).equation("leaves")
        assert found.to_dict()["certificate"]["system"] == "cluster"
        assert str(found) == str(equation) and found.verify()


def test_a_cluster_certificate_is_stored_and_belongs_to_its_pattern():
    data = json.loads((STORED / "equation-3.json").read_text())
    stored = Equation.from_dict(data)
    assert stored.verify() and stored == Av(EIGHT).equation()
    assert stored.series(60) == Av(EIGHT).counts(60)
    for other in ("12345678,1111111", "21384657,0111111"):
        assert not Equation.from_dict(data | {"class": {"avoiding": [other]}}).verify()


@pytest.mark.parametrize("marking", [False, True])
def test_linear_forms_agree_only_for_equal_series(marking):
    patterns = random.Random(1).sample(list(Pattern.all(6, "1")), 45)
    series = {p: Occurrences(p).distribution(24) if marking else Av(p).counts(60) for p in patterns}
    forms = [(form, p) for p in patterns for form in forms_of(p._shape, marking)]
    agreeing = 0
    for (first, p), (second, q) in itertools.combinations(forms, 2):
        if first.fingerprint == second.fingerprint:
            assert first.agrees_with(second) and series[p] == series[q]
            agreeing += p != q
        elif first.size + second.size < 7 and series[p] != series[q]:
            assert not first.agrees_with(second)
    assert agreeing > 20


def test_classes_with_eleven_leaves_that_elimination_does_not_reach():
    trees = ["3 2 1 4 5 10 6 7 9 8", "5 1 2 4 3 6 7 10 9 8"]
    trees += ["2 1 3 4 5 6 10 7 9 8", "4 1 3 2 5 6 7 8 10 9"]
    result = classify([f"{tree},111111111" for tree in trees])
    assert result.proved and [len(c.patterns) for c in result] == [2, 2]


@pytest.mark.parametrize(
    "trees",
    [
        ("3 1 2 4 5 6 7 8 11 9 10", "3 2 1 4 5 6 7 8 11 10 9"),
        ("4 1 2 3 5 6 7 11 9 8 10", "4 2 1 3 5 6 7 11 10 8 9"),
    ],
)
def test_forms_agree_where_only_the_sides_within_subtrees_differ(trees):
    first, second = (forms_of(Pattern(f"{tree},{'1' * 10}")._shape, False) for tree in trees)
    pairs = [(a, b) for a in first for b in second if a.fingerprint == b.fingerprint]
    a, b = min(pairs, key=lambda pair: pair[0].size)
    assert a.agrees_with(b)


def test_descriptions_wait_until_they_are_wanted(monkeypatch):
    result = classify(5, "1")
    assert result.verify() and not any(c.described for c in result)
    assert result.classes[2].asymptotics.established
    assert [c.described for c in result] == [i == 2 for i in range(7)]
    monkeypatch.setattr("treeavoid._wilf.results.DESCRIBED_IN_TEXT", 6)
    assert result.format().count("  equation") == 1 and "--describe" in result.format()
    eager = classify(5, "1", describe=True)
    assert all(c.described for c in eager) and pickle.loads(pickle.dumps(result)) == eager
