"""What releases stored still opens. The files in `stored` are never written again."""

import json
import pickle
import shutil

import pytest

from helpers import STORED, stored_classes
from treeavoid import (
    Av,
    Classification,
    Containing,
    Equation,
    Grammar,
    Occurrences,
    Paths,
    Pattern,
    Signature,
    Term,
    Tree,
    TreeClass,
    classify,
    draw,
    draw_listing,
    limits,
)
from treeavoid._wilf.runner import Runner


def stored_values():
    equation = Av("123,11").equation("nodes")
    return [
        Tree("2143"),
        Tree("{12}", 3),
        Pattern("(L(()L)),2"),
        Av("2134,000; 2143,111"),
        Occurrences("12,1", "21,0"),
        equation,
        equation.recurrence(),
        equation.asymptotics(),
        Av("12,1").system(),
        classify(3),
    ]


def stored_terms():
    signature = Signature("a/2 g/1:2 x/0 y/0:1")
    odd = TreeClass.from_fold(
        vertex=lambda name, *below: (1 + sum(below)) % 2, accept=bool, signature=signature
    )
    av = Av("a(..g(_), x)", signature=signature)
    return [
        Term("a(g(x), y)", signature),
        av.patterns[0],
        av,
        av - odd,
        Occurrences("y", within=av),
    ]


def test_version_1_still_opens():
    assert pickle.loads((STORED / "objects-1.pickle").read_bytes()) == stored_values()
    equation = Equation.from_dict(json.loads((STORED / "equation-1.json").read_text()))
    assert equation.verify() and equation == Av("21354,1021").equation()
    expected = classify(3)
    assert (
        Classification.from_dict(json.loads((STORED / "classification-1.json").read_text()))
        == expected
    )


def test_a_later_version_is_refused():
    restore, (kind, version, *data) = Tree("1").__reduce__()
    with pytest.raises(ValueError, match="newer treeavoid"):
        restore(kind, version + 1, *data)


def test_pictures_still_open():
    stored = pickle.loads((STORED / "pictures-1.pickle").read_bytes())
    drawn = [draw("2143"), draw("132,01"), draw("132,01", mesh=True), draw_listing(Av("132,10"), 3)]
    for name in ("text", "svg"):
        assert [p.format(name) for p in stored] == [p.format(name) for p in drawn]


def test_classes_and_version_2_still_open():
    classes = stored_classes()
    equation, result = classes[1].equation(), classify(classes)
    assert pickle.loads((STORED / "classes-1.pickle").read_bytes()) == [*classes, equation, result]
    stored = Equation.from_dict(json.loads((STORED / "equation-2.json").read_text()))
    assert stored.verify() and stored == equation
    report = json.loads((STORED / "classification-2.json").read_text())
    assert Classification.from_dict(report) == result


@pytest.mark.parametrize(
    ("name", "arguments", "seconds"),
    [
        ("checkpoint-1", [3], None),
        ("checkpoint-1", [3], 7.5),
        ("checkpoint-1-seconds", [6, "1"], 45),
        ("checkpoint-1-seconds", [6, "1"], None),
        ("checkpoint-2", [stored_classes()], None),
        ("checkpoint-2-terms", [stored_terms()[2:4]], None),
    ],
)
def test_a_checkpoint_resumes_without_redoing_its_work(
    name, arguments, seconds, tmp_path, monkeypatch
):
    def nothing_to_do(self, task, batches, processes):
        assert batches == []
        yield from ()

    expected = classify(*arguments, describe=True)
    monkeypatch.setattr(Runner, "_finished", nothing_to_do)
    path = shutil.copy(STORED / f"{name}.sqlite", tmp_path)
    assert classify(*arguments, checkpoint=path, seconds=seconds) == expected


def test_bijections():
    for bijection, steps in pickle.loads((STORED / "bijections-1.pickle").read_bytes()):
        assert bijection.verify() and len(bijection.steps) == len(steps)
        assert bijection.steps[0].split(":")[0] == steps[0].split(":")[0]


def test_occurrences_of_version_2_and_unordered_patterns():
    expected = Occurrences("((A,B),C);", within=Av("123,11"), of="embeddings", model="yule")
    assert pickle.loads((STORED / "occurrences-2.pickle").read_bytes()) == expected


@pytest.mark.parametrize("name", ["terms-1", "terms-2"])
def test_pickles_of_terms(name):
    assert pickle.loads((STORED / f"{name}.pickle").read_bytes()) == stored_terms()


def test_patterns_and_classes_of_trees_in_their_second_version():
    assert pickle.loads((STORED / "objects-2.pickle").read_bytes()) == stored_values()[:5]


@pytest.mark.parametrize("name", ["equation-3-terms", "equation-4-terms"])
def test_the_certificate_of_a_fold_of_terms(name):
    data = json.loads((STORED / f"{name}.json").read_text())
    equation = Equation.from_dict(data)
    assert equation.verify() and equation == stored_terms()[3].equation()
    assert Equation.from_dict(equation.to_dict()).verify()
    assert not Equation.from_dict(data | {"polynomial": "f - x"}).verify()


def test_seeds_give_the_terms_that_they_gave():
    for entry in json.loads((STORED / "term-samples-1.json").read_text()):
        terms = stored_terms()[entry["class"]]
        drawn = terms.sample(entry["size"], len(entry["terms"]), seed=entry["seed"])
        assert list(map(str, drawn)) == entry["terms"]


def test_seeds_of_terms_with_a_number_of_copies():
    entry = json.loads((STORED / "term-samples-1-copies.json").read_text())
    terms = Containing(entry["containing"], copies=entry["copies"], signature=entry["signature"])
    assert list(map(str, terms.sample(entry["size"], 3, seed=entry["seed"]))) == entry["terms"]


def test_seeds_of_terms_whose_automaton_does_not_fit(monkeypatch):
    monkeypatch.setattr(limits, "memory", 2**22)
    for entry in json.loads((STORED / "term-samples-1-large.json").read_text()):
        terms = Av(entry["avoiding"], signature=entry["signature"])
        assert list(map(str, terms.sample(entry["size"], 2, seed=1))) == entry["terms"]


def test_reports_on_terms():
    given = stored_terms()[2:4]
    for name in "classification-3-folds", "classification-4-folds":
        report = Classification.from_dict(json.loads((STORED / f"{name}.json").read_text()))
        assert report.verify() and report == classify(given)
    report = Classification.from_dict(json.loads((STORED / "classification-3.json").read_text()))
    assert report.verify() and report == classify(2, "1", signature="a/2 m/2 x/0")


@pytest.mark.parametrize("name", ["limits-1", "limits-1-support"])
def test_limits(name):
    assert repr(pickle.loads((STORED / f"{name}.pickle").read_bytes())) == repr(limits)


def stored_families():
    """Classes whose stored forms are all of version 4."""
    typed = Grammar("I = x | add(I, I) | ite(B, I, I); B = lt(I, I) | not(B)")
    return {
        "grammar": typed.avoiding("not(not(_))"),
        "variadic": Av("o(..., o(_), ...)", signature="o/*"),
        "paths": Paths("motzkin").avoiding("UFD; F@odd"),
        "prefixes": Paths("U=2 D=-1", end="any").containing("DU", copies=1).up_to_height(5),
        "parametrised": Paths("dyck").avoiding("UDUUDDUDDUUUUDUUDUDU"),
        "sum": Av("54312,1101") ^ Av("12354,1011"),
    }


def test_grammars_plane_trees_and_paths():
    classes = stored_families()
    hills = Occurrences("UD@0", within=Paths("dyck"))
    assert pickle.loads((STORED / "families-4.pickle").read_bytes()) == [classes, hills]
    for name, entry in json.loads((STORED / "families-4.json").read_text()).items():
        equation = Equation.from_dict(entry["equation"])
        assert equation.verify() and equation.series(12) == classes[name].counts(12)
        assert list(map(str, classes[name].sample(12, 3, seed=1))) == entry["samples"]
    data = json.loads((STORED / "classification-4-paths.json").read_text())
    report = Classification.from_dict(data)
    assert report.verify() and report == classify(3, within=Paths("dyck"))
