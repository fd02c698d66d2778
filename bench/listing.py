"""Whole trees delivered, beside a copy of their bytes and beside other generators."""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from calls import LONG, seconds
from cases import FRIENDLY, OTHERS, Case
from common import SCRIPTS, best, geometric_mean, native, process, table

PEER_TREES = 300_000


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
    options = [f"-n{n}", f"-l{trees}", *[f"-p{case.patterns}"] * bool(case.patterns)]
    runs = [process(peer, *options, *["-q"] * (not printing), keep_output=False) for _ in range(2)]
    return 1e9 * min(run.seconds for run in runs) / trees


def delivered(peer: str | None, cases: list[Case]) -> Iterator[list[object]]:
    rows = []
    for case in cases:
        trees = case.av.count(n := case.size_with(LONG))
        row = []
        for work, row_bytes in (("batches", n), ("generate", 3 * n - 9)):
            ours = 1e9 * seconds(work, case, n, trees) / trees
            theirs = peer_time(peer, case, n, printing=work == "generate")
            row += [ours, copying(row_bytes), theirs, theirs / ours]
        rows.append(row)
        yield [f"`{case.patterns}`", n, *row]
    yield ["geometric mean", "", *map(geometric_mean, zip(*rows, strict=True))]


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


def report(arguments: argparse.Namespace) -> None:
    header = [
        "Patterns",
        "n",
        "Batches",
        "Copy",
        "Peer",
        "Ratio",
        "Printing",
        "Copy",
        "Peer",
        "Ratio",
    ]
    table("Friendly patterns, ns a tree", header, delivered(arguments.peer, FRIENDLY))
    table("Other patterns, ns a tree", header, delivered(arguments.peer, OTHERS))
    rows = without_patterns(native("bench-walk"), arguments.peer)
    table("No pattern, n = 16, from C++", ["Work", "ns a tree"], rows)
