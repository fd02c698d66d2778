"""Listing trees, beside plain Algorithm H and a btree-compatible peer."""

import argparse
import itertools
import math
import statistics
from collections.abc import Iterator
from pathlib import Path

from common import SCRIPTS, best, native, process, table
from treeavoid import Av

MAIN = "21543,1011"
FRIENDLY = {MAIN: 16, "15243,0101": 16, "31254,1110": 16, "1432,011": 16, "132,10": 22}
FRIENDLY["2143,110; 15234,1010"] = 17
UNFRIENDLY = ["21435,1111", "12345,0101"]
ALL = 10**18
SLOW_LIMIT = 10**6  # trees, for plain H and the peer


def walk(program: Path, mode: str, patterns: str, n: int, most: int = ALL) -> tuple[float, float]:
    """Nanoseconds a tree and megabytes."""
    runs = [process(program, mode, patterns, n, most) for _ in range(1 if mode == "plain" else 3)]
    fields = [run.output.split() for run in runs]
    return min(1e9 * float(f[1]) / int(f[0]) for f in fields), runs[0].megabytes


def btree(
    program: object, patterns: str, n: int, most: int = ALL, quiet: bool = True, repeats: int = 2
) -> tuple[float, float]:
    """The same for a whole process with the options of btree."""
    if program is None:
        return math.nan, math.nan
    count = min(most, Av(patterns).count(n))
    options = [f"-n{n}", f"-l{count}", *[f"-p{patterns}"] * bool(patterns), *["-q"] * quiet]
    command = program if isinstance(program, list) else [program]
    runs = [process(*command, *options, keep_output=False) for _ in range(repeats)]
    return 1e9 * min(run.seconds for run in runs) / count, runs[0].megabytes


def walks(program: Path, peer: str | None) -> Iterator[list[object]]:
    ratios = []
    for patterns, n in [*FRIENDLY.items(), ("", 16)]:
        tuned, reread = (walk(program, mode, patterns, n)[0] for mode in ("tuned", "reread"))
        plain = walk(program, "plain", patterns, n, SLOW_LIMIT)[0]
        theirs = btree(peer, patterns, n, SLOW_LIMIT if patterns else ALL)[0]
        name = f"`{patterns}`" if patterns else "no pattern"
        yield [name, n, tuned, reread, plain, theirs, theirs / tuned, theirs / reread]
        ratios += [(theirs / tuned, theirs / reread)] * bool(patterns)
    means = [math.exp(statistics.fmean(map(math.log, r))) for r in zip(*ratios, strict=True)]
    yield ["geometric mean, with patterns", *[""] * 5, *means]


def outputs(peer: str | None) -> Iterator[list[object]]:
    printing = btree(peer, MAIN, 17, SLOW_LIMIT, quiet=False)[0]
    for command in ([SCRIPTS / "treeavoid-btree"], [SCRIPTS / "treeavoid", "generate"]):
        ours = btree(command, MAIN, 17, quiet=False)[0]
        yield [
            f"`{Path(str(command[0])).name}` to /dev/null, n = 17",
            ours,
            printing,
            printing / ours,
        ]

    av, walking = Av(MAIN), btree(peer, MAIN, 15, SLOW_LIMIT)[0]
    for name in ("of_size", "batches"):

        def loop(name: str = name) -> None:
            for _ in getattr(av, name)(15):
                pass

        ours = 1e9 * best(loop) / av.count(15)
        yield [f"Python loop over `{name}(15)`", ours, walking, walking / ours]


def lexicographic(program: Path, peer: str | None) -> Iterator[list[object]]:
    for patterns in UNFRIENDLY:
        ours, theirs = walk(program, "tuned", patterns, 13), btree(peer, patterns, 13, repeats=1)
        yield [f"`{patterns}`", *ours, *theirs, theirs[0] / ours[0]]


def large(program: Path) -> Iterator[list[object]]:
    for patterns in ["", *FRIENDLY]:
        steps = statistics.fmean(s for *_, s in itertools.islice(Av(patterns).slides(150), 10**7))
        time, memory = walk(program, "tuned", patterns, 150, 10**7)
        early = walk(program, "tuned", patterns, 150, 10**5)[1]
        yield [
            f"`{patterns}`" if patterns else "no pattern",
            time,
            steps,
            time / steps,
            early,
            memory,
        ]


def report(arguments: argparse.Namespace) -> None:
    program, peer = native("bench-walk"), arguments.peer
    table(
        "Walks by slides, ns a tree",
        ["Patterns", "n", "Tuned", "Reread", "Plain H", "Peer", "Peer ÷ tuned", "Peer ÷ reread"],
        walks(program, peer),
    )
    table(f"Output of `{MAIN}`, ns a tree", ["Work", "Ours", "Peer", "Ratio"], outputs(peer))
    table(
        "Lexicographic walks, n = 13",
        ["Pattern", "ns a tree", "MB", "Peer, ns", "Peer, MB", "Ratio"],
        lexicographic(program, peer),
    )
    table(
        "The first 10^7 trees at n = 150",
        ["Patterns", "ns a tree", "Rotations a tree", "ns a rotation", "MB at 10^5", "MB at 10^7"],
        large(program),
    )
