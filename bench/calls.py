"""Every path that users take, beside an earlier release."""

import argparse
import math
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from cases import FRIENDLY, MIXED, OTHERS, TERNARY, Case
from common import geometric_mean, in_turns, process, table
from treeavoid import Av

TIMED = Path(__file__).with_name("timed.py")
LONG, SHORT = 20_000_000, 3_000_000  # trees in a listing


def timed(python: str | None, work: str, case: Case, n: int, trees: int) -> list[object] | None:
    return None if python is None else [python, TIMED, work, *case, n, trees]


def seconds(work: str, case: Case, n: int, trees: int = 1) -> float:
    return in_turns([timed(sys.executable, work, case, n, trees)])[0]


def row(name: str, pairs: Sequence[tuple[float, float]], unit: float = 1e9) -> list[object]:
    """From pairs of the other time and ours."""
    ratios = [other / ours for other, ours in pairs]
    other, ours = (unit * geometric_mean(side) for side in zip(*pairs, strict=True))
    return [name, other, ours, other / ours, min(ratios), max(ratios)]


def compared(
    baseline: str | None, work: str, case: Case, n: int, trees: int = 1
) -> tuple[float, float]:
    old, new = in_turns(
        [timed(python, work, case, n, trees) for python in (baseline, sys.executable)]
    )
    return old / trees, new / trees


def single_trees(baseline: str | None) -> Iterator[list[object]]:
    names = ["`t.contains(p)`", "`t in av`", "`str(t)`", "`Tree(text)`", "`t.children`"]
    for name, work in zip(names, ["contains", "in", "str", "parse", "children"], strict=True):
        yield row(name, [compared(baseline, work, case, 16, 5000) for case in MIXED])


def beside_avoids(peer: str) -> Iterator[list[object]]:
    trees = Av().sample(16, 5000)
    with tempfile.NamedTemporaryFile("w") as file:
        print(*trees, sep="\n", file=file, flush=True)
        theirs = []
        for case in MIXED:
            command = peer, "-n16", f"-p{case.patterns}", f"-a{file.name}"
            runs = [process(*command).output.split() for _ in range(10)]
            if int(runs[0][0]) != sum(tree in case.av for tree in trees):
                raise AssertionError(f"the peer finds other avoiders of {case.patterns}")
            theirs.append(min(float(run[1]) for run in runs))
    for name, work in {"`t.contains(p)`": "contains", "`av.mask(rows)`": "mask"}.items():
        ours = [seconds(work, case, 16, len(trees)) for case in MIXED]
        yield row(name, list(zip(theirs, ours, strict=True)), 1e9 / len(trees))


def listings(baseline: str | None) -> Iterator[list[object]]:
    def over(name: str, work: str, cases: list[Case], trees: int, n: int = 0) -> list[object]:
        """Whole listings of at least so many trees, or at a given size so many first trees."""
        sizes = [n or case.size_with(trees) for case in cases]
        return row(
            name,
            [
                compared(baseline, work, case, size, trees if n else case.av.count(size))
                for case, size in zip(cases, sizes, strict=True)
            ],
        )

    yield over("Slides: walk", "generate -q", FRIENDLY, LONG // 3)
    for name, cases in {"Slides": FRIENDLY, "Lexicographic": OTHERS}.items():
        yield over(f"{name}: batches", "batches", cases, SHORT)
        yield over(f"{name}: printing", "generate", cases, SHORT)
        yield over(f"{name}: batches, n = 40", "batches", cases, SHORT, 40)
    yield over("Ternary: batches", "batches", TERNARY, SHORT // 3)
    yield over("Ternary: printing preorders", "generate --format=preorder", TERNARY, SHORT // 3)
    yield over("Ternary: printing words", "generate", TERNARY, SHORT // 30)
    for notation in ("sage", "newick"):
        yield over(
            f"Printing as {notation}", f"generate --format={notation}", MIXED, SHORT // 10, 16
        )
    yield over("Python loop over `of_size`, slides", "loop", FRIENDLY, SHORT // 3)


def threads() -> Iterator[list[object]]:
    works = {"batches": ("batches", "threads"), "printing": ("generate", "generate -j2")}
    for order, cases in {"Slides": FRIENDLY, "Lexicographic": OTHERS}.items():
        for name, both in works.items():
            pairs = []
            for case in cases:
                trees = case.av.count(n := case.size_with(LONG))
                one, two = in_turns([timed(sys.executable, work, case, n, trees) for work in both])
                pairs.append((one / trees, two / trees))
            yield row(f"{order}: {name}", pairs)


def whole_commands(baseline: str | None) -> Iterator[list[object]]:
    def both(*arguments: object) -> tuple[tuple[float, float], float]:
        command = "-m", "treeavoid", *arguments
        old = process(baseline, *command, keep_output=False).seconds if baseline else math.nan
        runs = [process(sys.executable, *command, keep_output=False) for _ in range(2)]
        return (old, min(run.seconds for run in runs)), runs[0].megabytes

    with tempfile.NamedTemporaryFile("w") as file:
        print(*Av().sample(16, 100_000) * 10, sep="\n", file=file, flush=True)
        runs = [both("match", "-p", case.patterns, "--file", file.name) for case in MIXED]
    yield row(f"`match --file`, 10^6 trees ({runs[0][1]:.0f} MB)", [run[0] for run in runs], 1)
    pairs = [both("classify", "--leaves", 12, "--no-prove")[0] for _ in range(2)]
    yield row("`classify --leaves 12 --no-prove`", pairs, 1)
    pairs = [compared(baseline, "distribution", case, 300) for case in MIXED]
    yield row("`Occurrences.distribution(300)`", pairs, 1)


def report(arguments: argparse.Namespace) -> None:
    def header(other: str = "Baseline", ours: str = "Ours") -> list[str]:
        return ["Work", other, ours, "Ratio", "Least", "Most"]

    table("One tree of size 16, ns", header(), single_trees(arguments.baseline))
    if arguments.peer:
        table("Beside the peer's `avoids`, ns", header("Peer"), beside_avoids(arguments.peer))
    table("Listings, ns a tree", header(), listings(arguments.baseline))
    table("Two threads, ns a tree", header("One", "Two"), threads())
    table("Whole jobs, seconds", header(), whole_commands(arguments.baseline))
