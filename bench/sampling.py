"""Sampling, and how time and memory grow with the job."""

import argparse
import math
import sys
from collections.abc import Iterator
from functools import partial

from common import best, process, table
from treeavoid import Av

MAIN = "21543,1011"

# The work in terms of n, the usual n, and the exponent of n that the job needs.
GROWTH = {
    "t = Tree(range(1, n + 1)); Tree(t.format('newick')).mirror()": (10**6, 1),
    "Tree(range(1, n + 1)).contains('21543,1011')": (10**6, 1),
    "next(Av('21543,1011').of_size(n))": (10**6, 1),
    "next(Av('12345,0101').of_size(n))": (10**5, 1),
    "sum(1 for _ in Av('21543,1011').of_size(30, stop=n))": (10**6, 1),
    "bijections.dyck_word.inverse('01' * n)": (10**5, 1),
    "Av('21543,1011').count(n)": (10**4, 2),
    "Av('21543,1011').unrank(n, 3**n // 100)": (300, 3),
}


def samples() -> Iterator[list[object]]:
    before = None
    for n in (1000, 3000, 10_000):
        sample = partial(Av(MAIN).sample, n, seed=0)
        tables, whole = best(sample, 1), best(sample, 1000, repeats=2)
        growth = math.log(whole / before[1], n / before[0]) if before else math.nan
        yield [n, whole, tables, growth]
        before = n, whole


def growth() -> Iterator[list[object]]:
    for work, (n, exponent) in GROWTH.items():
        script = "from treeavoid import *; import time; n = {}; "
        script += "s = time.perf_counter(); {}; print(time.perf_counter() - s)"
        small, large = (process(sys.executable, "-c", script.format(k, work)) for k in (n, 10 * n))
        times = float(small.output), float(large.output)
        yield [f"`{work}`", f"{n:,}", *times, 10**exponent, small.megabytes, large.megabytes]


def report(arguments: argparse.Namespace) -> None:
    table(
        f"1,000 samples of `{MAIN}`", ["Size", "Seconds", "of which tables", "Exponent"], samples()
    )
    table(
        "Ten times the size",
        ["Work", "n", "Seconds", "at 10n", "Factor needed", "MB", "at 10n"],
        growth(),
    )
