"""Limits, Ctrl-C and threads."""

import itertools
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest

from helpers import by_tier, plain_listing
from treeavoid import Av, Pattern, Tree, limits
from treeavoid._tree import BatchIterator

BUSHY = "Av(Av().sample(64, 40))"


def python(script, **more):
    return subprocess.Popen(
        [sys.executable, "-c", f"from treeavoid import *\n{script}"],
        stdout=subprocess.PIPE,
        text=True,
        **more,
    )


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        ("Tree('[' * 10**7 + '[' * 5000)", "tree_size"),
        ("Tree('(' * (10**7 + 1) + ',;')", "tree_size"),
        ("Tree(range(1, 10**12))", "tree_size"),
        ("Av().of_size(10**7 + 1)", "tree_size"),
        ("Pattern(Tree(range(1, 66)))", "pattern_size"),
        ("Pattern('{' + '1' * 10**7 + '}', 2)", "pattern_size"),
        ("Av('12,1;' * 1001)", "patterns"),
        ("Av(iter(lambda: '12,1', None))", "patterns"),
        (f"limits.memory //= {by_tier(16, 1)}; {BUSHY}.count(200)", "memory"),
        ("Av().counts(10**6)", "memory"),
        ("Av().batches(100, rows=10**9)", "memory"),
        ("Av().sample(1000, 10**9)", "memory"),
        ("Av().unrank(10**6, 5)", "memory"),
        ("Av(arity=255).of_size(10**6)", "memory"),
        ("Pattern.all(30)", "memory"),
        ("draw(Tree(range(1, 10**5))).format()", "memory"),
        ("Tree('((()())' * 10**5 + '()' + ')' * 10**5).format('words')", "memory"),
    ],
)
@pytest.mark.long
def test_limits_come_before_the_memory_is_spent(call, limit):
    caps = "import resource as r; r.setrlimit(r.RLIMIT_DATA, (3 << 29,) * 2)"
    caps += "; r.setrlimit(r.RLIMIT_CPU, (100, 100))"
    with python(f"{caps}\ntry:\n {call}\nexcept LimitError as error:\n print(error)") as process:
        message = process.stdout.read()
    assert f"treeavoid.limits.{limit}" in message and f"TREEAVOID_MAX_{limit.upper()}" in message


def test_work_at_the_limits_succeeds():
    tree = Tree(range(1, 10**7 + 1))
    assert tree.contains(Tree(range(1, 65))) and next(Av("132,10").of_size(10**7)) == tree
    assert len(Av(Pattern.all(6)[:1000]).patterns) == 1000
    assert Av(Tree(range(1, 65))).count(64) == Av().count(64) - 1


def test_limits_can_be_raised(run):
    pattern = " ".join(map(str, range(1, 71))) + "," + "1" * 69
    assert "limit is 64" in run("count", "-n3", "-p", pattern, status=2)
    for value, status, expected in [("70", 0, "5"), ("many", 2, "whole number")]:
        environment = os.environ | {"TREEAVOID_MAX_PATTERN_SIZE": value}
        assert expected in run("count", "-n3", "-p", pattern, status=status, env=environment)
    limits.pattern_size = 70
    large = Pattern(pattern)
    limits.pattern_size = 64
    assert pickle.loads(pickle.dumps(Av(large))).patterns == (large,)
    with pytest.raises(ValueError, match="at least 1"):
        limits.memory = 0


@pytest.mark.parametrize(
    "call",
    [
        "import collections; collections.deque(av.of_size(40), 0)",
        "import collections; collections.deque(av.batches(40, order='lex'), 0)",
        "import collections; collections.deque(av.batches(40, threads=2), 0)",
        "av.write(None, 40, threads=2)",
        "av.count(10**7)",
        "av.sample(10**6, 200)",
        "av.unrank(20000, 1)",
        "Av('2 1 3 4 5 6 7 8 9 10 11 12 14 13,' + '1' * 13).equation()",
        "Occurrences('123,11').distribution(2000)",
        "classify(11, '1')",
        "words.sequence(3, 2, 3000)",
        "words.count([14] * 12, method='recurrence')",
        "bijections.replacements('132,11', '213,11', size=40)",
    ],
)
@pytest.mark.long
def test_ctrl_c_stops_long_calls(call):
    """Each call would take minutes."""
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script += "av = Av('21543,1011')\n"
    script += f"try:\n print(flush=True)\n {call}\nexcept KeyboardInterrupt:\n print(av.count(8))"
    with python(script) as process:
        try:
            process.stdout.readline()
            time.sleep(0.7)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30)[0] == "1147\n"
        finally:
            process.kill()


def test_an_interrupted_listing_loses_no_tree():
    av = Av("21543,1011")
    listing, calls = plain_listing(av, 8), itertools.count(1)

    def rows(batch, room, width):
        """Gives 100 rows at a time, and Ctrl-C comes in place of the third hundred."""
        if next(calls) == 3:
            raise KeyboardInterrupt
        return listing.rows(batch, min(room, 100), width)

    batches = BatchIterator(SimpleNamespace(rows=rows), lambda: np.empty((500, 8), np.uint8))
    with pytest.raises(KeyboardInterrupt):
        next(batches)
    assert np.concatenate(list(batches)).tolist() == [list(t.preorder()) for t in av.of_size(8)]


@pytest.mark.parametrize("order", ["slides", "lex"])
def test_threads_share_one_iterator(order):
    av = Av("21543,1011")
    trees, batches, barrier = (
        av.of_size(12, order),
        av.batches(12, 100, order),
        threading.Barrier(4),
    )

    def drain(_):
        barrier.wait()
        return list(trees), sum(map(len, batches))

    with ThreadPoolExecutor(4) as pool:
        parts, rows = zip(*pool.map(drain, range(4)), strict=True)
    assert sorted(t for part in parts for t in part) == list(av.of_size(12, "lex"))
    assert sum(rows) == av.count(12)


def test_threads_share_one_class():
    def use(av):
        law = av.equation().asymptotics()
        return av.counts(200), list(av.of_size(8)), av.sample(30, 5), av.unrank(40, 99), law

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(use, [Av("2143,110; 15234,1010")] * 8))
    assert results == [use(Av("2143,110; 15234,1010"))] * 8
