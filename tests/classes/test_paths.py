"""Classes of lattice paths against brute force and published values."""

import io
import json
import math
import pickle
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import brute_paths as brute
from helpers import by_tier, chi_squared_fits
from treeavoid import (
    Av,
    Classification,
    Equation,
    LimitError,
    Occurrences,
    Paths,
    Tree,
    bijections,
    classify,
)

DYCK, MOTZKIN = Paths("dyck"), Paths("motzkin")


def random_class(rng, steps, every, depth=1):
    """A class, and the test of its members."""
    kind = rng.choice("AAAACKH" + "&|^~" * depth)
    if kind in "&|^~":
        (a, in_a), (b, in_b) = (random_class(rng, steps, every, depth - 1) for _ in range(2))
        return {
            "&": (a & b, lambda p: in_a(p) and in_b(p)),
            "|": (a | b, lambda p: in_a(p) or in_b(p)),
            "^": (a ^ b, lambda p: in_a(p) != in_b(p)),
            "~": (~a, lambda p: not in_a(p)),
        }[kind]
    patterns = [brute.random_pattern(rng, steps) for _ in range(rng.randint(1, 2))]
    # A pattern that is given twice, in any spelling, is one pattern.
    distinct = {every.avoiding("".join(p)).patterns: p for p in patterns}.values()
    texts, number = list(map("".join, distinct)), rng.randint(0, 3)

    def found(path):
        return sum(len(brute.matches(steps, pattern, path)) for pattern in distinct)

    return {
        "A": (every.avoiding(texts), lambda p: found(p) == 0),
        "C": (every.containing(*texts), lambda p: found(p) > 0),
        "K": (every.containing(";".join(texts), copies=number), lambda p: found(p) == number),
        "H": (every.up_to_height(number), lambda p: max(brute.heights(steps, p)) <= number),
    }[kind]


def case(seed, most=600):
    rng = random.Random(seed)
    steps, ends_anywhere = brute.random_steps(rng)
    text = " ".join(f"{letter}={rise}:{weight}" for letter, rise, weight in steps)
    every = Paths(text, end="any" if ends_anywhere else 0)
    last = brute.largest_size(steps, ends_anywhere, most)
    by_size = [brute.paths(steps, n, ends_anywhere) for n in range(last + 1)]
    return rng, steps, every, by_size, *random_class(rng, steps, every)


@pytest.mark.parametrize("seed", range(by_tier(120, 1500)))
def test_members_path_for_path(seed):
    rng, _, every, by_size, paths, is_member = case(seed)
    first, last = None, len(by_size) - 1
    for n, candidates in enumerate(by_size):
        listed = list(paths.of_size(n))
        assert sorted(listed) == sorted(filter(is_member, candidates))
        assert paths.count(n) == len(listed)
        first = next(iter(listed), None) if first is None else first
    assert first is None or paths.smallest() == first
    assert [paths.member(row) for batch in paths.batches(last, rows=37) for row in batch] == listed
    assert paths.write(file := io.BytesIO(), last) == len(listed)
    assert file.getvalue().decode().split("\n")[:-1] == listed
    assert [p for i in (1, 2, 3) for p in paths.of_size(last, shard=(i, 3))] == listed
    for i in rng.sample(range(len(listed)), min(len(listed), 10)):
        assert paths.unrank(last, i) == listed[i] and paths.rank(listed[i]) == i
    for batch in every.batches(last):
        assert paths.mask(batch).tolist() == list(map(is_member, every.of_size(last)))
    for again in pickle.loads(pickle.dumps(paths)), eval(repr(paths)):
        assert repr(again) == repr(paths)
        for path in rng.sample(by_size[-1], min(len(by_size[-1]), 20)):
            assert (path in again) == is_member(path)


@pytest.mark.parametrize("seed", range(by_tier(80, 800)))
def test_matches_and_occurrences(seed):
    rng, steps, every, by_size, paths, is_member = case(seed, 300)
    patterns = [brute.random_pattern(rng, steps) for _ in range(2)]
    texts, last, joint = list(map("".join, patterns)), len(by_size) - 1, Counter()
    for path in filter(is_member, by_size[-1]):
        found = [brute.matches(steps, pattern, path) for pattern in patterns]
        assert [every.matches(path, text) for text in texts] == found
        joint[tuple(map(len, found))] += 1
    if seed == 237:  # its word automaton has 294 states, and the system grows as the cube of that
        with pytest.raises(LimitError, match="the system of the paths"):
            Occurrences(texts, within=paths).distribution(last)
        return
    assert Occurrences(texts, within=paths).distribution(last) == joint
    single = pickle.loads(pickle.dumps(Occurrences(texts[0], within=paths)))
    total, squares = (sum(k[0] ** power * n for k, n in joint.items()) for power in (1, 2))
    assert single.total(last) == total and eval(repr(single)) == single
    if count := sum(joint.values()):
        assert single.variance(last) == Fraction(squares, count) - Fraction(total, count) ** 2


@pytest.mark.parametrize("seed", range(40))
def test_equations_samples_and_mirror_images(seed):
    _, steps, _, by_size, paths, _ = case(seed, 30)
    last = len(by_size) - 1
    if len(paths.system()) <= 10:
        equation = Equation.from_dict(json.loads(paths.equation().format("json")))
        assert equation.verify() and equation.series(40) == paths.counts(40)
    if members := set(paths.of_size(last)):
        seen = Counter(paths.sample(last, 100 * len(members), seed=seed))
        assert seen.keys() == members and chi_squared_fits(seen, len(members))
    for n in (n for n in (400, 401) if len(paths.system()) <= 20 and paths.count(n)):
        [path] = paths.sample(n, rng=1)
        assert path in paths and sum(path.count(s) * weight for s, _, weight in steps) == n


@pytest.mark.parametrize("seed", range(60))
def test_mirror_images(seed):
    rng, steps = random.Random(seed), (("U", 1, 1), ("F", 0, 1), ("D", -1, 1))
    paths, _ = random_class(rng, steps, MOTZKIN, depth=0)
    try:
        image = paths.mirror()
    except ValueError as error:
        assert "mirror image" in str(error)
        assert "@" in str(paths) or "copies" in str(paths)
        return
    turned = {path[::-1].translate(str.maketrans("UD", "DU")) for path in paths.of_size(8)}
    assert set(image.of_size(8)) == turned


def test_steps_without_mirror_images():
    with pytest.raises(ValueError, match="have the same mirror image"):
        MOTZKIN.containing("D@1+", "D", copies=2).mirror()
    for paths in Paths("dyck", end="any"), Paths("U=2 D=-1"), Paths("U=1 D=-1 L=-1"):
        for each in paths, paths.up_to_height(2), paths.avoiding("UU"):
            with pytest.raises(ValueError, match="no mirror images"):
                each.mirror()
        assert classify(2, within=paths).verify()


# The terms are those of the OEIS, from their offsets.
ENTRIES = {
    "A082582": (DYCK.avoiding("UUDD"), 0, "1 1 1 2 5 13 35 97 275 794 2327 6905 20705 62642"),
    "A114584": (MOTZKIN.avoiding("UHD"), 0, "1 1 2 3 7 15 36 85 209 517 1303 3312 8510 22029"),
    "A166289": (DYCK.avoiding("UUU; DDD; UDUD"), 0, "1 1 1 2 2 4 6 9 17 26 46 81 135 246"),
    "A114509": (
        DYCK.avoiding("(^|D)U{4}D"),
        0,
        "1 1 2 5 13 37 111 345 1104 3611 12016 40548 138414",
    ),
    "A152225": (
        DYCK.avoiding("UD@2mod3; DU@0mod3"),
        0,
        "1 1 2 4 9 22 56 146 388 1048 2869 7942 22192 62510",
    ),
    "A128736": (
        Paths("U=1 D=-1:0 L=-1:0").avoiding("UL; LU; LDU"),
        0,
        "1 1 3 10 35 127 474 1810 7043 27839 111503 451640 1847032",
    ),
    "A263173": (
        DYCK.containing("DUDU", copies=2),
        4,
        "1 3 15 58 231 891 3403 12870 48318 180356 670014 2479302 9143885",
    ),
    "A006318": (Paths("schroeder"), 0, "1 2 6 22 90 394 1806 8558"),
    "A005773": (Paths("motzkin", end="any"), 0, "1 2 5 13 35 96 267 750"),
}


@pytest.mark.parametrize("entry", ENTRIES)
def test_published_values(entry):
    paths, offset, text = ENTRIES[entry]
    terms, equation = list(map(int, text.split())), paths.equation()
    assert equation.verify() and equation.series(offset + len(terms) - 1)[offset:] == terms
    assert equation.recurrence().terms(50) == paths.counts(50)
    assert sum(1 for _ in paths.of_size(offset + 6)) == terms[6]


def test_peaks_hills_and_level_steps_at_odd_heights():
    narayana = {k: math.comb(30, k) * math.comb(30, k - 1) // 30 for k in range(1, 31)}
    assert Occurrences("UD", within=DYCK).distribution(30) == narayana
    hills = Occurrences("UD@0", within=DYCK)
    assert [table.get(0, 0) for table in hills.distributions(8)] == [
        1,
        0,
        1,
        2,
        6,
        18,
        57,
        186,
        622,
    ]
    assert hills.mean(500) == 1 and hills.equation().verify()
    odd = Occurrences("F@odd", within=MOTZKIN)
    coloured = Paths("U=1 F=0 G=0 D=-1").avoiding("G@even").counts(12)
    assert [c.subs("y", 2) for c in odd.equation().series(12)] == coloured
    with pytest.raises(ValueError, match="no embeddings"):
        Occurrences("UD", within=DYCK, of="embeddings")


def test_classes_are_compared_exactly():
    assert DYCK == Paths("U=1 D=-1:0") == Paths(" Dyck ") != Paths("U=1 D=-1")
    assert DYCK.avoiding("U@3+") == DYCK.up_to_height(3) < DYCK.avoiding("U{5}")
    assert DYCK.containing("UD", copies=1) == DYCK.avoiding("DU").containing("U")
    assert type(pickle.loads(pickle.dumps(DYCK))) is Paths
    assert (Paths("schroeder", "any").steps, DYCK.end) == ("U=1 F=0 D=-1:0", 0)
    for other in MOTZKIN, Paths("dyck", end="any"), Av(), Av(signature="o/*"):
        with pytest.raises(ValueError, match="mixed families"):
            DYCK & other


def test_text_that_is_no_member():
    assert "" in DYCK and "U U D D" in DYCK and "UHD" in MOTZKIN and MOTZKIN.member("UHD") == "UFD"
    assert "DU" not in DYCK and "UUD" not in DYCK and "UUD" in Paths("dyck", end="any")
    refusals = {
        "UFD": "'F' is not one of the steps U, D",
        "UDD": "step 3 of the path goes below height 0",
        "UUD": "ends at height 1",
        "UUDD": r"the path is not in Paths\(dyck\).avoiding\(UU\): it contains UU at 1",
    }
    assert bijections.find(MOTZKIN, "123,11")("UHD") == Tree("132")
    for text, cause in refusals.items():
        with pytest.raises(ValueError, match=cause):
            DYCK.avoiding("UU").rank(text)
    for _ in range(3):  # before and after the class has its tables
        assert DYCK.mask(np.array([[0, 0, 1, 1], [0, 1, 2, 2]])).all()
        for row in [1, 0], [0, 0, 1], [0, 2, 1], [0, 3]:
            with pytest.raises(ValueError, match="row 0: the numbers are not the steps of a path"):
                DYCK.mask([row])
        assert DYCK.mask(next(DYCK.batches(9))).all()
    with pytest.raises(TypeError, match="a path is text"):
        DYCK.member(Tree("1"))


def test_a_question_needs_no_more_than_its_size():
    assert DYCK.up_to_height(10**9).counts(5) == DYCK.counts(5)
    assert "UUDD" in DYCK.up_to_height(10**9) and DYCK.containing("U", copies=10**9).count(5) == 0
    high = DYCK.avoiding("UD@40")  # whose tree automaton has 2^41 states
    assert high.count(42) == DYCK.count(42) - 81 and high.equation().degree == 2
    assert high == DYCK.avoiding("UD@40; UUD@39") != DYCK.avoiding("UD@39")
    assert classify(["UD@20", "DU@21", "UUD@19"], within=DYCK).verify()
    assert DYCK.avoiding("UD@100000000").counts(9) == DYCK.counts(9)
    assert list(high.of_size(5)) == list(DYCK.of_size(5)) and high.sample(500, rng=1)[0] in high


def test_an_automaton_that_is_too_large_is_refused():
    for text in ".{40}U", "UD@100000000":
        with pytest.raises(LimitError, match="the automaton of the path's patterns"):
            DYCK.avoiding(text).equation()
    with pytest.raises(LimitError, match="the pattern"):
        DYCK.avoiding("(U{1000}){1000}")


def test_many_copies():
    many = DYCK.containing("UD", copies=60)
    assert many.count(100) == math.comb(100, 60) * math.comb(100, 59) // 100
    assert many.sample(100, seed=1)[0].count("UD") == 60 and "UD" not in DYCK.containing(
        "UD", copies=3000
    )
    hills = Occurrences("UD@0", within=DYCK).distribution(30)
    assert DYCK.containing("UD@0", copies=20).count(30) == hills[20]


def test_long_paths():
    [path] = DYCK.avoiding("UUU").sample(10**5, rng=1)
    assert len(path) == 2 * 10**5 and "UUU" not in path
    mountain = "U" * 10**6 + "D" * 10**6
    assert DYCK.matches(mountain, "UD+$") == [10**6] and mountain not in DYCK.avoiding("UD@odd")


def test_classify(tmp_path):
    words = [f"{bits:05b}".translate(str.maketrans("01", "UD")) for bits in range(32)]
    expected = Counter(tuple(DYCK.avoiding(word).counts(25)) for word in words)
    result = classify(5, within=DYCK, checkpoint=tmp_path / "work.sqlite")
    assert {tuple(c.counts_to(25)): len(c.patterns) for c in result} == expected
    assert sorted(str(p) for c in result for p in c.patterns) == sorted(words)
    assert result.proved and Classification.from_dict(result.to_dict()).verify()
    assert pickle.loads(pickle.dumps(result)) == result
    assert all(result.format(name) for name in ("text", "csv", "latex", "html", "table"))
    assert len(classify(["UD@0", "DU@1", "UD@even", "D+U"], within=DYCK.up_to_height(4))) == 4
    with pytest.raises(ValueError, match="another job"):
        classify(5, within=Paths("dyck", end="any"), checkpoint=tmp_path / "work.sqlite")
    with pytest.raises(ValueError, match="not for paths"):
        classify([DYCK.avoiding("UD")], equivalence="enumerating")
