"""Counting words, beside the printed recurrence memoised on Python integers."""

import argparse
import itertools
import math
import sys
from collections.abc import Iterator
from functools import cache

from common import best, process, table
from treeavoid import words

PAPER, FURTHER = {2: 80, 3: 40, 4: 20}, {2: 240, 3: 80, 4: 40}


def printed_recurrence(r: int, copies: int, upto: int) -> list[int]:
    signs = [1 if k % r == 1 else -1 if k % r == 0 and k else 0 for k in range(upto + 1)]
    binomials = [[math.comb(n, i) for i in range(n + 1)] for n in range(upto + 1)]

    @cache
    def f(state: tuple[int, ...]) -> int:
        """state[j] letters have `copies` - j copies left."""
        total = int(not any(state))
        for taken in itertools.product(*(range(n + 1) for n in state)):
            if weight := signs[sum(taken)]:
                rest, gained = [], 0
                for n, i in zip(state, taken, strict=True):
                    weight *= binomials[n][i]
                    rest.append(n - i + gained)
                    gained = i
                total += weight * f(tuple(rest))
        return total

    return [f((n,) + (0,) * (copies - 1)) for n in range(upto + 1)]


def rows() -> Iterator[list[object]]:
    for copies, upto in PAPER.items():
        if printed_recurrence(3, copies, 10) != words.sequence(3, copies, 10):
            raise AssertionError("the two paths differ")
        plain = best(printed_recurrence, 3, copies, upto, repeats=1)
        ours = best(words.sequence, 3, copies, upto)
        far = FURTHER[copies]
        run = process(
            sys.executable, "-c", f"import treeavoid as t; t.words.sequence(3, {copies}, {far})"
        )
        # The number of primes grows too, so the time for one prime shows the ring operations.
        times = [best(words.sequence, 3, copies, n, repeats=1) for n in (far, far * 3 // 2)]
        bits = [
            math.lgamma(copies * n + 1) - n * math.lgamma(copies + 1) for n in (far, far * 3 // 2)
        ]
        whole, primes = (math.log(b / a, 1.5) for a, b in (times, bits))
        yield [
            copies,
            upto,
            ours,
            plain,
            plain / ours,
            far,
            run.seconds,
            run.megabytes,
            whole,
            whole - primes,
        ]


def other_patterns() -> Iterator[list[object]]:
    for arguments in [
        "steps='UDD', copies=2, upto=20",
        "steps='UDD', copies=3, upto=13",
        "steps='UDD', copies=4, upto=10",
        "patterns='132', upto=200",
        "patterns='1324', upto=60",
        "patterns='1324', upto=200",
    ]:
        run = process(sys.executable, "-c", f"import treeavoid as t; t.words.sequence({arguments})")
        yield [f"`{arguments}`", run.seconds, run.megabytes]


def report(arguments: argparse.Namespace) -> None:
    header = ["Copies", "Terms", "Ours, s", "Python, s", "Ratio", "More terms", "Seconds", "MB"]
    table("Words, r = 3", [*header, "Exponent", "Exponent for one prime"], rows())
    table("Words, other patterns", ["Arguments", "Seconds", "MB"], other_patterns())
