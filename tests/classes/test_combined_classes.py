"""Classes that are combined many times, or from the same parts again and again."""

import json
import operator
import pickle
import random
import shutil
from functools import reduce

import pytest

from helpers import STORED
from treeavoid import Av, Classification, Containing, Equation, Height, classify
from treeavoid._wilf.runner import Runner

AV = Av("123,11")
STEPS = {
    "deep": lambda c, i: (c | Height(i % 7)) & AV,
    "xor": lambda c, i: c ^ Height(i % 7),
    "shared": lambda c, i: (c & Height(i % 7)) | (~c & ~Height(i % 5)),
    "itself": lambda c, i: (c | Height(1)) & c & c,
}


def by_sets(name, rounds):
    everything, av = set(Av().of_size(6)), set(AV.of_size(6))
    low = [set(Height(h).of_size(6)) for h in range(7)]
    c = set(Av("132,10").of_size(6))
    for i in range(rounds):
        if name == "deep":
            c = (c | low[i % 7]) & av
        elif name == "xor":
            c = c ^ low[i % 7]
        elif name == "shared":
            c = (c & low[i % 7]) | (everything - c - low[i % 5])
    return sorted(c)


@pytest.mark.parametrize("rounds", [3, 40, 1100])
@pytest.mark.parametrize("name", STEPS)
def test_every_use_of_a_long_formula(name, rounds):
    trees, members = reduce(STEPS[name], range(rounds), Av("132,10")), by_sets(name, rounds)
    assert [t for t in Av().of_size(6, "lex") if t in trees] == members
    assert list(trees.of_size(6, "lex")) == members and trees.count(6) == len(members)
    assert sorted(t.mirror() for t in trees.mirror().of_size(6)) == members
    again = pickle.loads(pickle.dumps(trees))
    assert repr(again) == repr(trees) and again._definition == trees._definition
    assert max(len(pickle.dumps(trees)), len(repr(trees))) < 3000 + 500 * rounds
    if rounds <= 40:
        assert eval(repr(trees), {"Av": Av, "Containing": Containing, "Height": Height}) == trees


@pytest.mark.parametrize("name", STEPS)
def test_proofs_of_long_formulas_are_stored(name):
    trees = reduce(STEPS[name], range(300), Av("132,10")) & Height(3)
    data = json.loads(json.dumps(trees.equation().to_dict()))
    assert data["version"] == 4 and Equation.from_dict(data).verify()
    report = json.loads(classify([trees, AV]).format("json"))
    assert report["version"] == 4 and Classification.from_dict(report).verify()


def test_exclusive_or_is_written_as_it_was_given():
    heights = reduce(operator.xor, map(Height, range(15)))
    assert repr(heights) == " ^ ".join(f"Height({h})" for h in range(15))
    assert str(~(AV ^ Height(2)) & Height(5)) == "~(Av(123,11) ^ Height(2)) & Height(5)"


def test_random_formulas_with_shared_parts():
    rng, everything = random.Random(0), list(Av().of_size(7, "lex"))
    for _ in range(30):
        parts = [AV, Av("132,01"), Height(4), Containing("213,11", copies=1)]
        pool = [(part, set(part.of_size(7))) for part in parts]
        for _ in range(12):
            (a, in_a), (b, in_b) = rng.choices(pool, k=2)
            how = rng.choice([operator.and_, operator.or_, operator.xor, operator.sub])
            pool.append((how(a, b), how(in_a, in_b)))
        trees, members = pool[-1]
        assert list(trees.of_size(7, "lex")) == [t for t in everything if t in members]


def with_exclusive_or():
    a, b, c = Av("123,11"), Height(3), Containing("132,11")
    return [a ^ b, (a ^ c) ^ b, (c ^ a) | b, ~(b ^ a) & c, (a & b) ^ (b | c), Av("321,11") ^ b]


def test_what_was_stored_with_the_long_form_of_exclusive_or():
    classes = with_exclusive_or()
    assert pickle.loads((STORED / "xor-1.pickle").read_bytes()) == classes
    report = Classification.from_dict(json.loads((STORED / "xor-2.json").read_text()))
    assert report.verify()
    assert [c.patterns for c in report] == [c.patterns for c in classify(classes, prove=False)]


@pytest.mark.parametrize(
    ("name", "classes"),
    [
        ("xor", with_exclusive_or()),
        ("brackets", [AV ^ (Height(2) ^ Height(1)), reduce(operator.or_, [Height(2)] * 20)]),
    ],
)
def test_checkpoints_know_formulas_by_their_long_form(name, classes, tmp_path, monkeypatch):
    def nothing_to_do(self, task, batches, processes):
        assert batches == []
        yield from ()

    expected = classify(classes, describe=True)
    monkeypatch.setattr(Runner, "_finished", nothing_to_do)
    path = shutil.copy(STORED / f"checkpoint-2-{name}.sqlite", tmp_path)
    assert classify(classes, checkpoint=path) == expected


def test_version_4_opens():
    trees = reduce(STEPS["shared"], range(30), Av("132,10") ^ AV) & Height(3)
    assert pickle.loads((STORED / "formula-2.pickle").read_bytes()) == trees
    equation = Equation.from_dict(json.loads((STORED / "equation-4.json").read_text()))
    assert equation.verify() and equation == trees.equation()
    report = Classification.from_dict(json.loads((STORED / "classification-4.json").read_text()))
    assert report.verify() and report == classify([trees, Av("12,1") ^ Height(1)])
