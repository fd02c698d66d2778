"""A listing may start and stop anywhere."""

import itertools
import random

import numpy as np
import pytest

from helpers import ROOT, blocks
from treeavoid import Av, Pattern, limits

CASES = [
    (Av(), "slides"),
    (Av("21543,1011"), "auto"),
    (Av("132,11"), "slides"),
    (Av("2143,110; 15234,1010"), "slides"),
    (Av("12345,0101"), "auto"),
    (Av("{12}", arity=3), "lex"),
    (Av("L"), "slides"),
    (Av("1,"), "lex"),
]


@pytest.mark.parametrize(("av", "order"), CASES)
def test_a_listing_starts_anywhere(av, order):
    for n in (0, 1, 2, 4, 9 - av.arity):
        whole = list(av.of_size(n, order))
        for start in range(len(whole) + 2):
            assert list(av.of_size(n, order, start=start)) == whole[start:]
        assert list(av.of_size(n, order, start=3, stop=9)) == whole[3:9]
        assert list(av.of_size(n, order, start=3, stop=2)) == []


def test_every_class_with_slides():
    rng = random.Random(0)
    for av in {Av(p) for p in Pattern.all(5, "012") if Av(p).slides_suffice}:
        whole = list(av.of_size(9, "slides"))
        for start in rng.sample(range(len(whole)), 3):
            assert list(av.of_size(9, "slides", start=start)) == whole[start:]


@pytest.mark.parametrize(("av", "order"), CASES[:6])
def test_far_positions_join_up(av, order):
    count = av.count(60)
    for start in (0, 10**6, count // 3, count - 3000):
        run = list(av.of_size(60, order, start=start, stop=start + 3001))
        assert len(run) == min(3001, count - start)
        for step in (1, 777, 2999):
            assert next(av.of_size(60, order, start=start + step)) == run[step]


def test_an_early_start_in_large_trees():
    av = Av("21543,1011")
    assert next(av.of_size(3000, start=5000)) == next(
        itertools.islice(av.of_size(3000), 5000, None)
    )


def test_slides_batches_and_the_plain_walk_in_pieces():
    av = Av("1432,011")
    whole = list(av.of_size(8))
    assert list(av.slides(8, start=100, stop=200)) == list(av.slides(8))[100:199]
    pieces = [b for i in (1, 2, 3) for b in av.batches(8, 100, shard=(i, 3))]
    assert np.concatenate(pieces).tolist() == [list(t.preorder()) for t in whole]
    limits.memory = 300
    assert list(Av("1432,011").of_size(8, start=700)) == whole[700:]


@pytest.mark.parametrize("order", ["slides", "lex"])
def test_shards_concatenate(run, order):
    command = ["generate", "-n9", "-p21543,1011", "--order", order]
    whole = run(*command)
    assert "".join(run(*command, "--shard", f"{i}/3") for i in (1, 2, 3)) == whole
    assert run(*command, "--start", 7, "-l2").splitlines() == whole.splitlines()[7:9]
    assert [len(list(Av().of_size(2, order, shard=(i, 4)))) for i in (1, 2, 3, 4)] == [0, 1, 0, 1]
    assert "1/N to N/N" in run(*command, "--shard", "0/3", status=2)
    assert "I/N" in run(*command, "--shard", "3", status=2)


@pytest.mark.long
def test_the_manuals_sharded_listing_on_dask(cluster):
    [source] = [b for b in blocks(ROOT / "docs" / "listing.md", "python") if "distributed" in b]
    names = {"__name__": "manual"}
    exec(source.replace("tcp://127.0.0.1:8786", cluster[0]), names)
    assert names["roots"] == [t.preorder()[0] for t in Av("21543,1011").of_size(12)]


def test_a_shard_is_a_pair():
    with pytest.raises(TypeError, match="must be a pair"):
        Av().of_size(3, shard="1/2")
