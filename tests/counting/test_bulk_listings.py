"""Blocks, shuffles, jumps and threads give what the plain walks give."""

import io
import itertools
import os
import pickle
import random
import subprocess
from concurrent.futures import Future

import numpy as np
import pytest

import brute
from helpers import by_tier
from treeavoid import Av, Containing, Height, LimitError, Tree, TreeClass, _core, limits
from treeavoid._counting import lines, shares
from treeavoid._model.notations import TREE_NOTATIONS
from treeavoid._tree import TreeIterator

EVEN_LEFTS = TreeClass.from_fold(
    0,
    lambda left, right: None if left != 0 or right is None else 1 - right,
    lambda s: s is not None,
)


def rows_of(batches, keys):
    return np.concatenate([np.empty((0, keys), int), *batches])


def written(trees, n, **more):
    count = trees.write(file := io.BytesIO(), n, **more)
    assert count == file.getvalue().count(b"\n")
    return file.getvalue()


def plainly(preorder, arity, notation):
    if notation == "preorder":
        return " ".join(map(str, preorder))
    return _core.write_tree(Tree(preorder, arity)._shape, notation)


def assert_rising(rows):
    steps = np.diff(rows.astype(int), axis=0)
    assert (steps[np.arange(len(steps)), (steps != 0).argmax(axis=1)] > 0).all()


@pytest.mark.parametrize(("arity", "n"), [(2, 10), (3, 7), (4, 6)])
def test_blocks_list_the_avoiders(either_code, arity, n):
    rng = random.Random(arity)
    for _ in range(by_tier(1, 3)):
        forbidden = [brute.random_pattern(rng, 5 if arity == 2 else 4, arity, (1, 1, 2, 0))]
        expected = [list(brute.preorder(t)) for t in brute.avoiders(forbidden, n, arity)]
        av = Av(map(brute.text, forbidden))
        assert len(expected) > 2000  # or no block would be made
        assert rows_of(av.batches(n, 777, "lex"), n * (arity - 1)).tolist() == expected


@pytest.mark.parametrize("n", [15, 16, 17, 32, 33, 49, 64, 65, 100, 255, 256])
@pytest.mark.parametrize(
    "trees",
    [Av("12345,0101"), Av("21435,1111"), Height(9), Containing("132,11", copies=2)],
    ids=str,
)
def test_blocks_at_any_size(either_code, trees, n):
    """Members in rising order, with the right ranks at both ends, are the listing."""
    for start in (0, trees.count(n) // 3):
        rows = rows_of(trees.batches(n, start=start, stop=start + 20_000), n)
        assert len(rows) == 20_000 and trees.mask(rows).all()
        assert_rising(rows)
        assert [trees.rank(Tree(rows[i])) - start for i in (0, -1)] == [0, 19_999]


@pytest.mark.parametrize("memory", [1 << 30, 1 << 21])
def test_blocks_that_do_not_pay_or_fit_are_given_up(memory):
    many_states = Av(Av().sample(7, 12, seed=1))
    for trees, n in [
        (many_states, 12),
        (Av("1243,011; 643125,00120; 1423,000"), 18),
        (EVEN_LEFTS, 16),
    ]:
        count = trees.count(n)
        limits.memory = memory
        rows = rows_of(trees.batches(n, 1000, "lex"), n)
        limits.memory = 1 << 30
        assert len(rows) == count and trees.mask(rows).all()
        assert_rising(rows)


@pytest.mark.parametrize("n", [1, 2, 15, 16, 17, 31, 32, 33, 64, 65, 99, 100, 255])
@pytest.mark.parametrize("patterns", ["", "21543,1011", "132,10"])
def test_shuffled_rows_equal_algorithm_h(either_code, patterns, n):
    av = Av(patterns)
    plain = TreeIterator(_core.listing(av._definition.core, n, "slides", True), 2)
    expected = [list(t.preorder()) for t in itertools.islice(plain, 3000 if n < 40 else 600)]
    assert rows_of(av.batches(n, 500, stop=len(expected)), n).tolist() == expected
    text = "".join(f"{plainly(row, 2, 'preorder')}\n" for row in expected)
    assert written(av, n, stop=len(expected)).decode() == text


@pytest.mark.parametrize("n", [70, 200])
def test_a_slide_of_a_vertex_far_from_the_last(either_code, n):
    """In this class vertex n - k slides at the index 2^k."""
    av = Av("132,10")
    around = [next(av.of_size(n, start=2**66 + i)).preorder() for i in range(-3, 3)]
    assert list(map(tuple, next(av.batches(n, 6, start=2**66 - 3)).tolist())) == around


@pytest.mark.parametrize(
    ("notation", "arity"),
    [(name, m) for name in TREE_NOTATIONS for m in (2, 3, 9, 10) if name != "dyck" or m == 2],
)
def test_lines_and_single_trees_are_written_as_shapes_are(either_code, notation, arity):
    trees = Av(arity=arity)
    largest = 255 // (arity - 1)
    for n in (0, 1, 2, 3, 5, 10, 20, largest, largest + 1):
        for start in {0, trees.count(n) // 2, max(0, trees.count(n) - 20)}:
            part = {"order": "lex", "start": start, "stop": start + 20}
            listed = list(trees.of_size(n, **part))
            expected = [plainly(t.preorder(), arity, notation) for t in listed]
            assert (
                written(trees, n, notation=notation, **part).decode().split("\n")[:-1] == expected
            )
            for tree in listed:
                assert tree.format(notation) == _core.write_tree(tree._shape, notation)


@pytest.mark.parametrize("n", [1, 9, 17, 40, 120])
def test_the_final_blank(run, n):
    text = run(f"-n{n}", "-p1432,011", "-l3000", program="treeavoid-btree")
    assert text.encode() == written(Av("1432,011"), n, limit=3000).replace(b"\n", b" \n")


@pytest.mark.parametrize(
    ("trees", "n", "order"),
    [
        (Av(), 13, "slides"),
        (Av("21543,1011"), 14, "slides"),
        (Av("132,10"), 21, "slides"),
        (Av("2143,110; 15234,1010"), 40, "slides"),
        (Av("12345,0101"), 14, "lex"),
        (Av("{12}", arity=3), 10, "lex"),
    ],
    ids=str,
)
def test_a_jump_passes_the_trees_that_a_walk_does(trees, n, order):
    keys, rng = n * (trees.arity - 1), random.Random(n)
    rows = rows_of(trees.batches(n, order=order, stop=1_500_000), keys)
    listing = trees._listing(n, order, 0, None, None)
    place, some = 0, np.empty((300, keys), np.uint8)
    while place < min(len(rows), 1_200_000):
        wanted = rng.choice([0, 1, 50, 20_000, 99_999, 2**17])
        passed = listing.jump(wanted, whole=True)
        assert passed == min(wanted, len(rows) - place)
        count = listing.rows(some, rng.choice([1, 300]), 1, whole=True)
        assert np.array_equal(some[:count], rows[place + passed :][:count])
        place += passed + count


@pytest.fixture
def small_shares(monkeypatch):
    for module in (shares, lines):
        monkeypatch.setattr(module, "SHARE_BYTES", 300_000)


@pytest.mark.parametrize("threads", [2, 5])
@pytest.mark.parametrize(
    ("trees", "n", "part"),
    [
        (Av("21543,1011"), 13, {}),
        (Av("21543,1011"), 14, {"shard": (2, 3)}),
        (Av("12345,0101"), 13, {"start": 5}),
        (Av("132,10"), 300, {"stop": 3000}),
        (Av("{12}", arity=3), 9, {}),
        (Av(), 0, {}),
        (Av("1,"), 3, {}),
    ],
    ids=str,
)
def test_threads_keep_the_order(small_shares, trees, n, part, threads):
    for rows, dtype in [(1000, None), (65536, np.int32)]:
        alone = list(trees.batches(n, rows, dtype=dtype, **part))
        shared = list(trees.batches(n, rows, dtype=dtype, threads=threads, **part))
        assert [(b.shape, b.dtype) for b in shared] == [(b.shape, b.dtype) for b in alone]
        assert all(map(np.array_equal, shared, alone))
    text = written(trees, n, **part)
    assert written(trees, n, threads=threads, **part) == text
    assert trees.write(None, n, threads=threads, **part) == text.count(b"\n")


def test_what_a_reader_keeps_is_not_filled_again(small_shares):
    class Hoarder(list):
        write = list.append

    av = Av("21543,1011")
    for threads in (1, 2):
        av.write(pieces := Hoarder(), 13, threads=threads)
        assert b"".join(pieces) == written(av, 13)
    firsts = [batch[0] for batch in av.batches(14, 5000, threads=2)]
    assert np.array_equal(firsts, [batch[0].copy() for batch in av.batches(14, 5000)])
    kept = [tree for i, tree in enumerate(av.of_size(9)) if i % 3 == 0]
    assert kept == list(av.of_size(9))[::3] and len(set(kept)) == len(kept)


def test_interrupted_threads_lose_no_tree(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    av = Av("21543,1011")
    batches = av.batches(40, 200_000, threads=2, stop=200_001)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Future, "result", interrupt)  # the threads are at work, and we wait for them
        next(batches)
    rest, whole = list(batches), list(av.batches(40, 200_000, stop=200_001))
    assert list(map(len, rest)) == [200_000, 1]
    assert np.array_equal(np.concatenate(rest), np.concatenate(whole))


def test_jobs_and_their_errors(run):
    arguments = "generate", "-n13", "-p21543,1011", "-c", "--format", "newick"
    assert run(*arguments, "--jobs", 2) == run(*arguments)
    assert "--jobs must be at least 1" in run(*arguments, "-j0", status=2)
    assert run("classify", 4, "--jobs", 1) == run("classify", 4)
    assert "with --scheduler" in run("classify", 4, "-j2", "--scheduler", "127.0.0.1:1", status=2)
    with pytest.raises(ValueError, match="threads must be at least 1"):
        Av().batches(3, threads=0)
    with pytest.raises(LimitError, match="so many threads"):
        Av().batches(100, 3_000_000, threads=4)
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(Av().batches(3, threads=2))


def test_btree_prints_what_it_has_before_an_error(scripts):
    command = [scripts / "treeavoid-btree", "-n100", "-p132,10", "-l100000"]
    whole = subprocess.run(command, capture_output=True, check=True).stdout
    little = os.environ | {"TREEAVOID_MAX_MEMORY": "12000"}
    done = subprocess.run(command, capture_output=True, env=little)
    assert done.returncode == 2 and b"memory" in done.stderr.lower()
    assert done.stdout.endswith(b"\n") and whole.startswith(done.stdout)
