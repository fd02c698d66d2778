"""Testing many trees: singly, in arrays and in files."""

import itertools
import json
import random

import numpy as np
import pytest

import brute
from helpers import by_tier
from treeavoid import (
    Av,
    Containing,
    Height,
    LimitError,
    NotationError,
    Pattern,
    Tree,
    limits,
)


@pytest.mark.parametrize("arity", [2, 3, 4])
def test_masks_and_single_tests_equal_brute_force(arity):
    rng, n = random.Random(arity), 9 - arity
    hosts = brute.trees(n, arity)
    rows = np.array([brute.preorder(t) for t in hosts])
    trees = [Tree(row, arity) for row in rows]
    for _ in range(30):
        pattern = brute.random_pattern(rng, rng.randint(0, 4), arity, true_leaves=0.15)
        text, expected = brute.text(pattern), [brute.contains(pattern, t) for t in hosts]
        parsed, containing = Pattern(text, arity), Containing(text, arity=arity)
        assert [t.contains(text) for t in trees] == [t.contains(parsed) for t in trees] == expected
        assert [not t.avoids(text) for t in trees] == [t in containing for t in trees] == expected
        assert (~Av(parsed).mask(rows)).tolist() == containing.mask(rows).tolist() == expected


def test_a_class_whose_automaton_is_too_large_is_tested_without():
    av = Av(Av().sample(20, 30), "1234,101")
    trees = Av().sample(40, 300)
    expected = [all(not t.matches(p) for p in av.patterns) for t in trees]
    limits.memory = 20_000
    assert av.mask([t.preorder() for t in trees]).tolist() == [t in av for t in trees] == expected


def test_long_rows():
    trees = [*Av().sample(5000, 3), *Av("123,11").sample(5000, 3)]
    assert Av("123,11").mask([t.preorder() for t in trees]).tolist() == [False] * 3 + [True] * 3
    assert [t.avoids("123,11") for t in trees] == [False] * 3 + [True] * 3


@pytest.mark.parametrize(
    ("arity", "keys"), by_tier([(2, 4), (3, 4), (3, 3)], [(2, 5), (3, 4), (3, 5)])
)
def test_exactly_the_preorders_are_taken(arity, keys):
    size, rest = divmod(keys, arity - 1)
    preorders = set() if rest else set(map(brute.preorder, brute.trees(size, arity)))
    everything = Av(arity=arity)
    for row in itertools.product(range(keys + 2), repeat=keys):
        text = " ".join(map(str, row))
        if row in preorders:
            assert everything.mask([row]).all() and Tree(text, arity).preorder() == row
        elif row[0] != 0:
            with pytest.raises(ValueError, match="row 0: "):
                everything.mask(np.array([row], np.uint8))
            with pytest.raises(NotationError):
                Tree(text, arity)


def test_arrays_of_any_kind():
    av, rows = Av("123,11"), next(Av().batches(6))
    expected = [Tree(row) in av for row in rows]
    for dtype in ("u1", "i1", "i2", ">u2", "u4", ">i8", "u8"):
        assert av.mask(rows.astype(dtype)).tolist() == expected
    assert av.mask(np.asfortranarray(rows)[::-1]).tolist() == expected[::-1]
    assert av.mask([]).shape == av.mask(rows[:0]).shape == (0,) and av.mask([[]]).tolist() == [True]
    for bad, error, cause in [
        ([1, 2], ValueError, "two axes"),
        ([[1.0, 2.0]], TypeError, "integers, not float64"),
        ([[1, 2, 3], [2, 3, 1]], ValueError, "row 1: .* 231"),
        ([[1, 2 + 2**32]], ValueError, "not between 1 and 2"),
        (np.arange(1, 201).astype("i1")[None], ValueError, "not between 1 and 200"),
    ]:
        with pytest.raises(error, match=cause):
            av.mask(bad)


def test_a_remembered_pattern_is_still_checked():
    assert Tree("1234").contains("123,11") and Tree("12").contains("{2}")
    assert Tree("{2}", 3).contains("{2}") and not Tree("{3}", 3).contains("{2}")
    with pytest.raises(ValueError, match="mixed arities"):
        Tree("{2}", 3).contains(Pattern("123,11"))
    with pytest.raises(ValueError, match="mixed arities"):
        assert Tree("{2}", 3) in Height(2)
    limits.pattern_size = 2
    for test in (Tree("1234").contains, Tree("1234").avoids):
        with pytest.raises(LimitError):
            test("123,11")


@pytest.mark.parametrize(
    "text", ["1 4294967298", "2 18446744073709551617", "1  2x", "1 2\0", "1\ud800"]
)
def test_text_that_is_nearly_a_preorder(text):
    with pytest.raises(NotationError):
        Tree(text)


@pytest.mark.parametrize("arity", [2, 3])
def test_a_long_file_is_matched_as_its_trees_are(run, tmp_path, arity):
    trees = Av(arity=arity).sample(12, 3000)
    rng = random.Random(arity)
    texts = [brute.text(brute.random_pattern(rng, k, arity, true_leaves=0.2)) for k in (2, 3, 4)]
    patterns = [Pattern(p, arity) for p in [*texts, "exact ε", *Av(arity=arity).sample(60)]]
    path = tmp_path / "trees.txt"
    path.write_text("".join(f"{t.format(rng.choice(['preorder', 'sage']))}\n" for t in trees))
    arguments = ["match", "--file", path, "--arity", arity, "--max-height", 6]
    arguments += [f"-p{p}" for p in patterns[:3]]
    found = [{str(p): t.matches(p) for p in patterns if t.matches(p)} for t in trees]
    report = json.loads(run(*arguments, *(f"-p{p}" for p in patterns[3:]), "--json"))
    assert report["trees"] == found and not any(report["members"])
    lines = run(*arguments).splitlines()
    for line, tree, places in zip(lines, trees, found, strict=True):
        parts = [f"contains {p} at {' '.join(map(str, at))}" for p, at in places.items()][:-1]
        member = not parts and tree in Height(6, arity)
        assert line == "; ".join(["in the class" if member else "not in the class", *parts])
    path.write_text(path.read_text() + "2 3 1\n")
    assert "line 3001: " in run(*arguments, status=2)


@pytest.mark.parametrize("n", [1, 2, 7, 16, 17, 33, 100, 240, 241])
def test_many_rows_at_once(either_code, n):
    """Rows go through vectors in groups, so one fault is tried at each place of a group."""
    rng, trees = random.Random(n), Av().sample(n, 90, seed=n)
    trees += [Tree(range(1, n + 1)), Tree(range(n, 0, -1))] * 5 + Av("132,11").sample(n, 40, seed=1)
    rows = np.array([tree.preorder() for tree in trees], rng.choice(["u1", "u2", "i8"]))
    for members in Av("132,11"), Height(n // 4 + 3), ~Av("21543,1011"):
        assert members.mask(np.tile(rows, (30, 1))).tolist() == [t in members for t in trees] * 30
    for i in range(40):
        changed = rows.copy()
        changed[i, rng.randrange(n)] = rng.choice([0, n + 1, 255, rng.randint(1, n)])
        if rng.random() < 0.5:
            changed[i] = rng.sample(range(1, n + 1), n)
        try:
            expected = Tree(changed[i].tolist()) in members
        except ValueError:
            with pytest.raises(ValueError, match=f"row {i}:"):
                members.mask(changed)
        else:
            assert members.mask(changed)[i] == expected
