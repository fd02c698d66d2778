"""Lattice paths, beside terms of the same length and beside Sage."""

import argparse
import importlib.util
import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial

from common import best, table
from treeavoid import Av, Paths, TreeClass, classify

# Steps, a factor to avoid, and a size to list. Then a class of terms with as many members of each
# size, whose symbols are the steps.
CASES = [
    ("dyck", "UUU", 20, "U/2 D/0", "U(U(U(_, _), _), _)"),
    ("motzkin", "UFD", 20, "U/2:2 F/1 D/0", "U(F(D), _)"),
    ("schroeder", "UD", 16, "U/2 F/1 D/0", "U(D, _)"),
]


def _seconds(make: Callable[[], TreeClass], n: int) -> dict[str, float]:
    """Each kind of work starts from a new class."""
    members = make().count(n)
    return {
        "Batches, ns a member": 1e9 * best(lambda: deque(make().batches(n), 0)) / members,
        "Loop, ns a member": 1e3 * best(lambda: deque(make().of_size(n, stop=10**6), 0)),
        "`count(1000)`, ms": 1e3 * best(lambda: make().count(1000)),
        "1,000 samples of size 100, ms": 1e3 * best(lambda: make().sample(100, 1000, rng=1)),
        "A sample of size 10⁵, ms": 1e3 * best(lambda: make().sample(10**5, rng=1)),
    }


def _paths(steps: str, factor: str) -> TreeClass:
    return Paths(steps).avoiding(factor)


def beside_terms() -> Iterator[list[object]]:
    for steps, factor, n, signature, pattern in CASES:
        paths, terms = partial(_paths, steps, factor), partial(Av, pattern, signature=signature)
        if paths().counts(n) != terms().counts(n):
            raise AssertionError("the paths and the terms differ in number")
        of_paths, of_terms = _seconds(paths, n), _seconds(terms, n)
        for work, seconds in of_paths.items():
            yield [f"`{paths()}`", work, seconds, of_terms[work], seconds / of_terms[work]]


def _sage_seconds() -> float:
    if importlib.util.find_spec("passagemath_combinat") is None:
        return math.nan
    dyck_words = importlib.import_module("passagemath_combinat").DyckWords
    start = time.perf_counter()
    kept = [word for word in dyck_words(12) if "1100" not in "".join(map(str, word))]
    if len(kept) != Paths("dyck").avoiding("UUDD").count(12):
        raise AssertionError("Sage finds other paths")
    return time.perf_counter() - start


def beside_sage() -> Iterator[list[object]]:
    ours, theirs = best(lambda: list(Paths("dyck").avoiding("UUDD").of_size(12))), _sage_seconds()
    yield [ours, theirs, theirs / ours]


def classes() -> Iterator[list[object]]:
    for steps, k in ("dyck", 8), ("motzkin", 5):
        start = time.perf_counter()
        result = classify(k, within=Paths(steps))
        yield [steps, k, len(result), "yes" if result.proved else "no", time.perf_counter() - start]


def report(arguments: argparse.Namespace) -> None:
    table("Paths beside terms", ["Class", "Work", "Paths", "Terms", "Ratio"], beside_terms())
    table("Dyck paths of size 12 without UUDD, seconds", ["Ours", "Sage", "Ratio"], beside_sage())
    table("Factors of k steps", ["Paths", "k", "Classes", "Proved", "Seconds"], classes())
