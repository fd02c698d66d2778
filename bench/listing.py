"""Whole trees delivered, beside a copy of their bytes and beside other generators."""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from calls import LONG, SHORT, seconds
from cases import FRIENDLY, MIXED, OTHERS, TERNARY, Case
from common import SCRIPTS, best, geometric_mean, native, process, table

PEER_TREES = 300_000


class Listing(NamedTuple):
    """A work of timed.py on whole listings of at least so many trees, or at size n on the first."""

    work: str
    cases: list[Case]
    trees: int
    n: int | None = None

    def runs(self) -> Iterator[tuple[Case, int, int]]:
        """Each case with its size and its number of trees."""
        for case in self.cases:
            if self.n is None:
                n = case.size_with(self.trees)
                yield case, n, case.av.count(n)
            else:
                yield case, self.n, self.trees


OTHER_LISTINGS = {
    "Batches by slides, n = 40": Listing("batches", FRIENDLY, SHORT, 40),
    "Lexicographic batches, n = 40": Listing("batches", OTHERS, SHORT, 40),
    "Ternary batches": Listing("batches", TERNARY, SHORT // 3),
    "Ternary preorders, printed": Listing("generate --format=preorder", TERNARY, SHORT // 3),
    "Ternary words, printed": Listing("generate", TERNARY, SHORT // 30),
    "Sage's notation, printed": Listing("generate --format=sage", MIXED, SHORT // 10, 16),
    "Newick, printed": Listing("generate --format=newick", MIXED, SHORT // 10, 16),
    "A Python loop over `of_size`, by slides": Listing("loop", FRIENDLY, SHORT // 3),
}


def copying(row_bytes: int) -> float:
    """Nanoseconds to copy one row's bytes, in a batch of the usual 65,536 rows."""
    source = np.ones((65536, row_bytes), np.uint8)
    return 1e9 * best(np.copyto, source.copy(), source, repeats=50) / len(source)


def peer_time(peer: str | None, case: Case, n: int, printing: bool) -> float:
    """Nanoseconds a tree. Without slides it builds all trees first, so it gets a smaller size."""
    if peer is None:
        return math.nan
    by_slides = case.av.default_order == "slides"
    n = n if by_slides else min(n, 12)
    trees = min(case.av.count(n), PEER_TREES if case.patterns else LONG)
    options = [f"-n{n}", f"-l{trees}"]
    if case.patterns:
        options.append(f"-p{case.patterns}")
    if not printing:
        options.append("-q")
    runs = [process(peer, *options, keep_output=False) for _ in range(2)]
    return 1e9 * min(run.seconds for run in runs) / trees


def delivered(peer: str | None, cases: list[Case]) -> Iterator[list[object]]:
    rows = []
    for case in cases:
        trees = case.av.count(n := case.size_with(LONG))
        row = []
        for work in ("batches", "generate"):
            ours = 1e9 * seconds(work, case, n, trees) / trees
            theirs = peer_time(peer, case, n, printing=work == "generate")
            row += [ours, copying(bytes_a_tree(work, case, n)), theirs, theirs / ours]
        rows.append(row)
        yield [f"`{case.patterns}`", n, *row]
    yield ["geometric mean", "", *map(geometric_mean, zip(*rows, strict=True))]


def bytes_a_tree(work: str, case: Case, n: int) -> int:
    """The length of a row of a batch, or the mean length of the first printed lines."""
    if not work.startswith("generate"):
        return next(case.av.batches(n, stop=1)).nbytes
    options = f"-n{n}", "-l1000", f"--arity={case.arity}"
    patterns = (f"-p{pattern}" for pattern in case.av.patterns)
    return len(process(SCRIPTS / "treeavoid", *work.split(), *options, *patterns).output) // 1000


def other_listings() -> Iterator[list[object]]:
    for name, listing in OTHER_LISTINGS.items():
        ours, copies = [], []
        for case, n, trees in listing.runs():
            ours.append(1e9 * seconds(listing.work, case, n, trees) / trees)
            copies.append(copying(bytes_a_tree(listing.work, case, n)))
        yield [name, geometric_mean(ours), min(ours), max(ours), geometric_mean(copies)]


def without_patterns(program: Path, peer: str | None) -> Iterator[list[object]]:
    def walk(mode: str, most: int) -> float:
        fields = [process(program, mode, "", 16, most).output.split() for _ in range(3)]
        return min(1e9 * float(time) / int(trees) for trees, time, _ in fields)

    everything = Case("")
    yield ["A copy of the rows", copying(16)]
    yield ["Rows by slides", walk("slides", LONG)]
    yield ["Rows in lexicographic order", walk("lex", LONG)]
    yield ["Plain cool-lex, as Dyck words of 32 bytes", walk("cool-lex", LONG)]
    yield ["The peer's walk, which delivers nothing", peer_time(peer, everything, 16, False)]
    yield ["Plain Algorithm H", walk("plain", PEER_TREES)]
    printing = process(SCRIPTS / "treeavoid-btree", "-n16", f"-l{LONG}", keep_output=False)
    yield ["`treeavoid-btree`, printing", 1e9 * printing.seconds / LONG]
    yield ["The peer, printing", peer_time(peer, everything, 16, True)]


def report(arguments: argparse.Namespace) -> None:
    header = ["Patterns", "n", "Batches", "Their copy", "Peer's walk", "Ratio"]
    header += ["Printing", "Its copy", "Peer's printing", "Ratio"]
    table("Friendly patterns, ns a tree", header, delivered(arguments.peer, FRIENDLY))
    table("Other patterns, ns a tree", header, delivered(arguments.peer, OTHERS))
    table("Other listings, ns a tree", ["Work", "Ours", "Least", "Most", "Copy"], other_listings())
    rows = without_patterns(native("bench-walk"), arguments.peer)
    table("No pattern, n = 16, from C++", ["Work", "ns a tree"], rows)
