"""Each field of each stored proof is changed in turn. What still verifies must still be true."""

import copy
import itertools
import operator
import random
import re

import pytest
import sympy

from helpers import by_tier, edited, f, fits
from treeavoid import (
    Av,
    Classification,
    Containing,
    Equation,
    Height,
    LimitError,
    Occurrences,
    Pattern,
    TreeClass,
    bijections,
    classify,
)
from treeavoid._model.definitions import from_data
from treeavoid._model.families import family_in, family_of_space
from treeavoid.bijections import Bijection

ODD = TreeClass.from_fold(0, lambda left, right: (left + right + 1) % 2, bool)


def fields(data, path=()):
    """The path and the value of everything within nested data."""
    inside = data.items() if isinstance(data, dict) else enumerate(data)
    for key, value in inside:
        yield (*path, key), value
        if isinstance(value, dict | list):
            yield from fields(value, (*path, key))


def changes(value, rng):
    """Some other values that a field could have."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1]
    if isinstance(value, list):
        return [value[:-1], value[1:], value[::-1], value + value[:1]]
    if not isinstance(value, str):
        return [1, "1"] if value is None else [None]
    found = [value + " + x^9", value.replace("size", "nodes"), value.replace("avoid", "enumerat")]
    if digits := [match.start() for match in re.finditer(r"\d", value)]:
        at = rng.choice(digits)
        found += [value[:at] + str(int(value[at]) ^ bit) + value[at + 1 :] for bit in (1, 2)]
    return found


def changed_copies(data, seed):
    rng = random.Random(seed)
    for path, value in fields(data):
        for other in changes(value, rng):
            if other != value:
                yield path, edited(data, path, other)


def verifies(kind, data):
    try:
        return kind.from_dict(data).verify()
    except (ValueError, LimitError):
        return False


def equation_is_true(data, last=14):
    """By the counts of the class that it names. Each y is given the value 2."""
    equation = Equation.from_dict(data)
    values = {sympy.Symbol(name): 2 for name in equation.variables[2:]}
    terms = [sympy.sympify(str(c)).subs(values) for c in equation._coefficients(last)]
    initial = [sympy.sympify(c).subs(values) for c in data["initial_terms"]]
    polynomial = sympy.sympify(data["polynomial"])
    is_irreducible = [power for _, power in sympy.factor_list(polynomial)[1]] == [1]
    return (
        polynomial.has(f)
        and is_irreducible
        and fits(polynomial.subs(values), terms)
        and all(a == b for a, b in zip(initial, terms, strict=False))
    )


@pytest.mark.parametrize(
    "source",
    [
        Av("1432,111"),
        Av("{12}", arity=3),
        Av("12345678,1111111"),
        Occurrences("132,11"),
        Occurrences("12,1", within=Height(3)),
        (ODD & Height(3)) ^ Containing("12,1", copies=1),
        Av("a(a(_, _), _)", signature="a/2 g/1:2 x/0"),
    ],
    ids=str,
)
def test_equations(source):
    data = source.equation().to_dict()
    assert verifies(Equation, data) and equation_is_true(data)
    refused = 0
    for path, changed in changed_copies(data, 1):
        if verifies(Equation, changed):
            assert equation_is_true(changed), path
        else:
            refused += 1
    assert refused >= 30


def series_of(text, about, space, marking):
    """The counts of a member, or for the enumerating kind its distributions."""
    where = {"arity" if isinstance(space, int) else "signature": space}
    if marking:
        return Occurrences(text, **where).distributions(9)
    if "class" in about:
        return TreeClass._of(from_data(about["class"], family_of_space(space))).counts(45)
    return Av(text, **where).counts(45)


def report_is_true(data, original):
    space, marking = family_in(data).space, data["equivalence"] == "enumerating"
    firsts = []
    for each in data["classes"]:
        members = list(zip(each["patterns"], each["members"], strict=True))
        series = [series_of(text, about, space, marking) for text, about in members]
        counts = series_of(*members[0], space, False)
        firsts.append(series[0])
        if any(other[: each["terms"]] != series[0][: each["terms"]] for other in series):
            return False
        if each["counts"] != list(map(str, counts))[: len(each["counts"])]:
            return False
        for text, about in members:
            if "class" in about:
                if text != str(TreeClass._of(from_data(about["class"], family_of_space(space)))):
                    return False
            elif isinstance(space, int):
                pattern = Pattern(text, space)
                facts = pattern.is_friendly, [list(pattern.dont_care_edges())]
                if facts != (about["friendly"], about["dont_care_edges"]):
                    return False
        if (equation := each["equation"]) is not None:
            counted = list(map(str, Equation.from_dict(equation)._coefficients(9)))
            is_of_class = marking or counted == list(map(str, counts[:10]))
            if not (is_of_class and equation_is_true(equation)):
                return False
        if (law := each["asymptotics"]) is not None:
            known = Equation.from_dict(equation).asymptotics().to_dict()
            if any(law[name] not in (None, known[name]) for name in known.keys() - {"note"}):
                return False
    are_apart = all(a != b for a, b in itertools.combinations(firsts, 2))
    members = sum(len(each["patterns"]) for each in data["classes"])
    return (
        are_apart
        and data["title"] == original["title"]
        and data["summary"] == original["summary"]
        and f"{len(firsts)} {data['equivalence']} class" in data["summary"]
        and f" of the {members} " in data["summary"]
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: classify(3, "1"),
        lambda: classify(["132,01", "213,11", "123,11", "123,00"], prove=False, terms=9),
        lambda: classify(["132,11", "213,11", "123,11"], equivalence="enumerating"),
        pytest.param(
            lambda: classify([Height(2), Height(2) ^ Av("1,"), Containing("12,1", copies=1)]),
            marks=pytest.mark.long,
        ),
        pytest.param(
            lambda: classify(["a(x, _)", "a(_, x)", "g(g(_))"], signature="a/2 g/1 x/0"),
            marks=pytest.mark.long,
        ),
    ],
    ids=["family", "unproved", "enumerating", "classes", "terms"],
)
def test_classifications(make):
    data = make().to_dict()
    assert verifies(Classification, data) and report_is_true(data, data)
    refused = 0
    for path, changed in changed_copies(data, 2):
        if "certificate" in path[:-1] and not by_tier(False, True):
            continue  # test_equations changes those
        if verifies(Classification, changed):
            assert "oeis" in path or report_is_true(changed, data), path
        else:
            refused += 1
    assert refused >= 100


@pytest.mark.parametrize("size", by_tier([3], [3, 4]))
def test_no_member_can_move_to_another_class(size):
    data = classify(size).to_dict()
    for each in data["classes"]:
        each["equation"] = each["asymptotics"] = None
    del data["summary"]
    data["title"] = "given patterns or sets of arity 2"
    assert verifies(Classification, data)
    for source, target in itertools.permutations(range(len(data["classes"])), 2):
        for index in range(1, len(data["classes"][source]["patterns"])):
            moved = copy.deepcopy(data)
            old, new = moved["classes"][source], moved["classes"][target]
            new["patterns"].append(old["patterns"].pop(index))
            new["members"].append(old["members"].pop(index) | {"representative": True})
            for member in old["members"]:
                member["representative"] = True
            assert not verifies(Classification, moved), new["patterns"][-1]


def test_an_equation_of_other_weights_is_not_that_of_the_class():
    light, heavy = (classify(["g(g(_))"], signature=s) for s in ("a/2 g/1 x/0", "a/2 g/1:2 x/0"))
    data, other = light.to_dict(), heavy.to_dict()["classes"][0]
    data["classes"][0] |= {name: other[name] for name in ("equation", "asymptotics")}
    assert "of another class" in Classification.from_dict(data).fault()


def stored_bijections():
    return [
        bijections.find("1243,110", "4213,110"),
        bijections.find("132,00", "132,11"),
        bijections.lemma(17, "1324,000", "1243,000"),
        bijections.lemma(19, "31254,0111", "21534,1101"),
        bijections.decide("132,11", "213,11", (3, 1, 2, 4)),
        bijections.spine_reversal("41235,0000", "31245,0000"),
        bijections.spine_reversal(Height(0), Height(0)),
        bijections.by_rank("132,11", "213,11"),
        bijections.mirror(Height(2) | ODD),
        bijections.relabelling([2, 3, 1], "{13}"),
        bijections.cutting(3),
        Bijection._of("chain", (bijections.mirror(Height(2)),) * 2, False),
        Bijection._of("swaps", (Pattern("12,1"), Pattern("21,1"), ((Pattern("1,"), 0),)), False),
    ]


def other_arguments(value, rng):
    if isinstance(value, Bijection):
        others = [bijections.mirror(Height(2, arity=3)), bijections.mirror(~ODD)]
        return [value.inverse, *others, *(each for each, _ in changed_bijections(value, rng))]
    if isinstance(value, TreeClass):
        others = [Height(0, arity=3), Height(2, arity=3), Av("123,11"), Av("132,00")]
        return [~value, value.mirror(), *others]
    if isinstance(value, Pattern):
        similar = Pattern.all(value.size, "012", value.arity)
        others = [Pattern("{1}", 3), Pattern("{3}", 3), value.mirror(), value.unordered()]
        return [*others, *rng.sample(similar, min(len(similar), 6))]
    if isinstance(value, frozenset):
        return [value - {max(value)}, value | {(*max(value), 0)}]
    if isinstance(value, tuple):
        inside = [
            (*value[:i], other, *value[i + 1 :])
            for i, item in enumerate(value)
            for other in other_arguments(item, rng)
        ]
        is_uniform = len(set(map(type, value))) == 1
        shuffled = [value[::-1], tuple(rng.sample(value, len(value)))] if is_uniform else []
        return [value[1:], *shuffled, *inside]
    if isinstance(value, int):
        return [value + 1, value - 1]
    return [9] if value is None else ["left", "right"]


def changed_bijections(bijection, rng):
    """Those that load, from pickles in which one argument is another."""
    _, (_, _, name, arguments, is_reversed) = bijection.__reduce__()
    for i, argument in enumerate(arguments):
        for other in other_arguments(argument, rng):
            changed = (*arguments[:i], other, *arguments[i + 1 :])
            try:
                yield Bijection._of(name, changed, is_reversed), (name, changed)
            except (ValueError, TypeError):
                continue


@pytest.mark.parametrize("bijection", stored_bijections(), ids=lambda each: each._recipe[0])
def test_bijections(bijection):
    assert bijection.verify()
    for changed, recipe in [(bijection, ()), *changed_bijections(bijection, random.Random(3))]:
        if changed.verify():
            source, target = (side.members for side in changed._sides)
            for size in range(8 if source.arity == target.arity == 2 else 5):
                images = list(map(changed, source.of_size(size)))
                assert sorted(images) == sorted(target.of_size(size)), recipe
                assert list(map(changed.inverse, images)) == list(source.of_size(size)), recipe


def test_maps_of_binary_trees_refuse_other_arities():
    binary, ternary = Height(0), Height(0, arity=3)
    for pair in itertools.product([binary, ternary], repeat=2):
        if ternary in pair:
            with pytest.raises(ValueError, match="mixed arities"):
                bijections.spine_reversal(*pair)


def test_a_chain_needs_the_same_class_and_not_only_its_name():
    for first, second in [
        (Height(2), Height(2, arity=3)),
        (ODD, TreeClass.from_fold(0, lambda a, b: (a + b + 1) % 2, operator.not_)),
    ]:
        with pytest.raises(ValueError, match="does not start where"):
            Bijection._of("chain", (bijections.mirror(first), bijections.mirror(second)), False)
