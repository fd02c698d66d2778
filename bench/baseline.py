"""The work of the other topics beside another release, to see what a change has gained or lost."""

import argparse
import sys
from collections.abc import Iterator

import everyday
from calls import BESIDE_AVOIDS, LONG, OTHER_CALLS, SINGLE_TREES, timed
from cases import FRIENDLY, MIXED, OTHERS
from common import RATIOS, compared, in_turns, table
from listing import OTHER_LISTINGS, Listing

SINGLE_CALLS = {
    name: Listing(work, MIXED, SINGLE_TREES, 16)
    for name, work in (BESIDE_AVOIDS | OTHER_CALLS).items()
}
MAIN_LISTINGS = {
    "Batches by slides": Listing("batches", FRIENDLY, LONG),
    "Printing by slides": Listing("generate", FRIENDLY, LONG),
    "Lexicographic batches": Listing("batches", OTHERS, LONG),
    "Lexicographic printing": Listing("generate", OTHERS, LONG),
}
HUGE_SAMPLE = {"One sample of size 10⁵": Listing("sample", MIXED, 1, 10**5)}


def for_each_tree(pythons: tuple[str, str]) -> Iterator[list[object]]:
    for name, listing in (SINGLE_CALLS | MAIN_LISTINGS | OTHER_LISTINGS | HUGE_SAMPLE).items():
        pairs = []
        for case, n, trees in listing.runs():
            old, new = in_turns([timed(python, listing.work, case, n, trees) for python in pythons])
            pairs.append((1e9 * old / trees, 1e9 * new / trees))
        yield [name, *compared(pairs)]


def whole_requests(old: str, new: str) -> Iterator[list[object]]:
    with everyday.input_files() as files:
        for name, group in everyday.requests(*files):
            pairs = [(everyday.seconds(old, each), everyday.seconds(new, each)) for each in group]
            yield [name, *compared(pairs)]


def report(arguments: argparse.Namespace) -> None:
    header, pythons = ["Work", "Baseline", "Ours", *RATIOS], (arguments.baseline, sys.executable)
    table("Beside the baseline, ns a tree", header, for_each_tree(pythons))
    table("Beside the baseline, seconds", header, whole_requests(*pythons))
