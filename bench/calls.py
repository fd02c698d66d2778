"""Calls on single trees, and listings on two threads. It also runs timed.py for other topics."""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from cases import FRIENDLY, MIXED, OTHERS, Case
from common import RATIOS, compared, geometric_mean, in_turns, process, table
from treeavoid import Av

TIMED = Path(__file__).with_name("timed.py")
LONG, SHORT = 20_000_000, 3_000_000  # trees in a listing
SINGLE_TREES = 5000  # of size 16, for each call

# The work of timed.py for each call. The first two have a peer.
BESIDE_AVOIDS = {"`t.contains(p)`": "contains", "`av.mask(rows)`": "mask"}
OTHER_CALLS = {
    "`t in av`": "in",
    "`str(t)`": "str",
    "`Tree(text)`": "parse",
    "`t.children`": "children",
    "`t.size`, the limit": "size",
}


def timed(python: str, work: str, case: Case, n: int, trees: int) -> list[object]:
    """The command that times a piece of work in the given interpreter."""
    return [python, TIMED, work, *case, n, trees]


def seconds(work: str, case: Case, n: int, trees: int = 1) -> float:
    return in_turns([timed(sys.executable, work, case, n, trees)])[0]


def single_calls(work: str) -> list[float]:
    """The nanoseconds for one tree, in each of the mixed cases."""
    return [1e9 * seconds(work, case, 16, SINGLE_TREES) / SINGLE_TREES for case in MIXED]


def peer_avoids(peer: str | None) -> list[float]:
    """The nanoseconds of the peer's test of one tree, in each of the mixed cases."""
    if peer is None:
        return [float("nan")] * len(MIXED)
    trees, times = Av().sample(16, SINGLE_TREES), []
    with tempfile.NamedTemporaryFile("w") as file:
        print(*trees, sep="\n", file=file, flush=True)
        for case in MIXED:
            command = peer, "-n16", f"-p{case.patterns}", f"-a{file.name}"
            runs = [process(*command).output.split() for _ in range(10)]
            if int(runs[0][0]) != sum(tree in case.av for tree in trees):
                raise AssertionError(f"the peer finds other avoiders of {case.patterns}")
            times.append(1e9 * min(float(run[1]) for run in runs) / len(trees))
    return times


def threads() -> Iterator[list[object]]:
    works = {"batches": ("batches", "threads"), "printing": ("generate", "generate -j2")}
    for order, cases in {"Slides": FRIENDLY, "Lexicographic": OTHERS}.items():
        for name, both in works.items():
            gains = []
            for case in cases:
                trees = case.av.count(n := case.size_with(LONG))
                one, two = in_turns([timed(sys.executable, work, case, n, trees) for work in both])
                gains.append(one / two)
            yield [f"{order}: {name}", geometric_mean(gains), min(gains), max(gains)]


def report(arguments: argparse.Namespace) -> None:
    theirs = peer_avoids(arguments.peer)
    rows = (
        [name, *compared(list(zip(theirs, single_calls(work), strict=True)))]
        for name, work in BESIDE_AVOIDS.items()
    )
    table("One tree beside the peer's `avoids`, ns", ["Work", "Peer", "Ours", *RATIOS], rows)
    times = [geometric_mean(single_calls(work)) for work in OTHER_CALLS.values()]
    table("Other calls on one tree, ns", list(OTHER_CALLS), [times])
    table("Two threads beside one", ["Work", *RATIOS], threads())
