"""One huge random tree, beside a Boltzmann sampler."""

import argparse
import importlib.util
import math
import subprocess
import sys
import time
import warnings
from collections.abc import Iterator

from calls import TIMED, seconds
from cases import MIXED, Case
from common import process, table
from treeavoid._counting.counts import system_of


def boltzmann(case: Case, n: int) -> float:
    """The mean seconds of usainboltz for a tree within 10% of the size, with its tuning."""
    if importlib.util.find_spec("usainboltz") is None:
        return math.nan
    from usainboltz import Atom, Epsilon, Generator, Grammar, Product, RuleName, Union

    def rule(row: list[tuple[int, int, int, int, int]]) -> object:
        terms = [
            [*[Atom()] * shift, *(RuleName(f"u{u}") for u in factors if u >= 0)]
            for _, shift, _, *factors in row
        ]
        parts = [Product(*t) if len(t) > 1 else t[0] if t else Epsilon() for t in terms]
        return Union(*parts) if len(parts) > 1 else parts[0]

    rows = system_of(case.av._definition.automaton()).rows()
    grammar = Grammar({RuleName(f"u{u}"): rule(row) for u, row in enumerate(rows)})
    start = time.perf_counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        generator = Generator(grammar, RuleName(f"u{len(rows) - 1}"))
    tuned = time.perf_counter()
    for _ in range(3):
        generator.sample((n - n // 10, n + n // 10))
    return tuned - start + (time.perf_counter() - tuned) / 3


def with_patterns() -> Iterator[list[object]]:
    for case in MIXED:
        ours = seconds("sample", case, 10**5)
        large = process(sys.executable, TIMED, "sample", *case, 10**6, 1, given="\n")
        tenfold = float(large.output.split()[1])
        yield [f"`{case.patterns}`", ours, peer(case), tenfold, tenfold / ours, large.megabytes]


def peer(case: Case) -> float:
    """Times usainboltz in a process of its own, since at a pole it need not end."""
    try:
        return float(process("timeout", 20, sys.executable, __file__, case.patterns).output)
    except subprocess.CalledProcessError:
        return math.nan


def report(arguments: argparse.Namespace) -> None:
    header = ["Pattern", "Ours", "usainboltz", "At 10^6", "Factor", "MB"]
    table("One tree of size 10^5, seconds", header, with_patterns())
    sizes = 10**5, 10**6, 10**7
    times = [seconds("sample", Case(""), n) for n in sizes]
    table("One tree with no pattern, seconds", [f"{n:,}" for n in sizes], [times])


if __name__ == "__main__":
    print(boltzmann(Case(sys.argv[1]), 10**5))
