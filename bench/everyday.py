"""Ordinary requests beside the headline ones, against an earlier release.

Each request is the source of a statement, so that any release can run it. It runs in a process of
its own, after an untimed set-up.
"""

import argparse
import random
import sys
import tempfile
from collections.abc import Iterator
from typing import NamedTuple

from calls import row
from cases import FRIENDLY, MIXED
from common import process, table
from treeavoid import Av, Pattern

TIMER = """
import sys, time
import flint, numpy
from treeavoid import *
from treeavoid import words
exec(sys.argv[1])
start = time.perf_counter()
exec(sys.argv[2])
print(time.perf_counter() - start)
"""

BTREE = """
import shutil, subprocess, sysconfig
def btree(*options):
    program = shutil.which("treeavoid-btree", path=sysconfig.get_path("scripts"))
    subprocess.run([program, *options], stdout=subprocess.DEVNULL, check=True)
"""
START = """
import subprocess
def launch(*arguments):
    for _ in range(10):
        subprocess.run([sys.executable, *arguments], stdout=subprocess.DEVNULL, check=True)
"""
STARTS = {
    "treeavoid count -n 10 123,11": ["-m", "treeavoid", "count", "-n", "10", "123,11"],
    "import treeavoid": ["-c", "import treeavoid"],
    "from treeavoid import Av": ["-c", "from treeavoid import Av"],
}
# The first random pairs on 8 vertices and single patterns on 9 whose degree is from 8 to 11.
HIGH_DEGREES = [
    "86413257,1100010; 21385476,1111010",
    "74213568,1110111; 32184567,1101111",
    "76421358,1111001; 87215346,1001100",
    "412359678,11111111",
    "761254389,11111111",
]


class Request(NamedTuple):
    statement: str
    set_up: str = ""


def random_set(rng: random.Random, patterns: int, size: int) -> Av:
    trees = Av().sample(size, patterns, seed=rng.randrange(10**6))
    return Av(Pattern(f"{t},{''.join(rng.choices('01', k=size - 1))}") for t in trees)


def newick_text(rng: random.Random) -> str:
    """2,000 trees of 200 species, with names and branch lengths."""
    lines = []
    for _ in range(20):
        clades = [f"Species_{i}_{rng.randrange(10**5)}" for i in range(200)]
        while len(clades) > 1:
            pair = (f"{clades.pop(rng.randrange(len(clades)))}:{rng.random():.6f}" for _ in "ab")
            clades.append(f"({','.join(pair)})")
        lines.append(f"{clades[0]};\n")
    return "".join(lines) * 100


def requests(newick_file: str) -> Iterator[tuple[str, list[Request]]]:
    rng = random.Random(2027)
    singles = [case.av for case in MIXED[1:5]]
    sized = list(zip(singles, (10_000, 13_000, 16_000, 20_000), strict=True))
    yield (
        "A sample of size 10,000 to 20,000, no seed",
        [Request(f"{av!r}.sample({n}, seed=None)") for av, n in sized],
    )
    yield "The same with a seed", [Request(f"{av!r}.sample({n}, seed=1)") for av, n in sized]
    yield (
        "A sample of size 10, 30 patterns on 8 vertices, no seed",
        [Request(f"{random_set(rng, 30, 8)!r}.sample(10, seed=None)") for _ in range(2)],
    )
    yield "`Height(30).sample(20001)`", [Request("Height(30).sample(20001)")]
    yield (
        "Tails of cherries and pitchforks, 500 leaves, both models",
        [
            Request(f"Occurrences({clade!r}, model={model!r}).tail(499, {copies})")
            for clade, copies in (("(A,B);", 150), ("((A,B),C);", 80))
            for model in ("uniform", "yule")
        ],
    )
    many = "Height(50)", "Containing('21,1', copies=50)", "Containing('132,11', copies=50)"
    yield "`count(1000)` with many states", [Request(f"{each}.count(1000)") for each in many]
    yield (
        "`words.sequence`, 2 to 4 copies",
        [
            Request(f"words.sequence({r}, {copies}, {upto})")
            for r, copies, upto in ((3, 2, 240), (4, 3, 70), (3, 4, 32))
        ],
    )
    listed = [(case.av, case.size_with(2 * 10**7)) for case in FRIENDLY]
    yield (
        "Batches by slides, a whole listing",
        [Request(f"for _ in {av!r}.batches({n}): pass") for av, n in listed],
    )
    yield (
        "Printing the same",
        [Request(f"{av!r}.write(open('/dev/null', 'wb'), {n})") for av, n in listed],
    )
    yield (
        "Printing it by `treeavoid-btree`",
        [
            Request(f"btree('-n{n}', '-p{'; '.join(map(str, av.patterns))}')", BTREE)
            for av, n in listed
        ],
    )
    rows = "rows = numpy.array([t.preorder() for t in Av().sample(16, 20000)] * 50, 'u1')"
    yield (
        "`mask`, 10⁶ rows of size 16",
        [Request(f"{case.av!r}.mask(rows)", rows) for case in MIXED],
    )
    yield (
        "The start of a shard by slides, n = 100 to 200",
        [
            Request(f"next({case.av!r}.of_size({n}, shard=(3, 7)))")
            for case, n in zip(FRIENDLY[1:], (200, 170, 130, 100), strict=False)
        ],
    )
    yield "Reading Newick with names and lengths", [Request(f"list(read_trees({newick_file!r}))")]
    large = [random_set(rng, 11, 8) for _ in range(2)]
    yield (
        "`unrank` and `rank` for 11 patterns on 8 vertices, n = 20",
        [
            Request("av.rank(av.unrank(20, index))", f"av = {av!r}; index = av.count(20) // 3")
            for av in large
        ],
    )
    yield (
        "`recurrence()` for equations of degree 8 to 11",
        [Request("q.recurrence(seconds=600)", f"q = Av({p!r}).equation()") for p in HIGH_DEGREES],
    )
    for name, arguments in STARTS.items():
        yield f"Ten starts of `{name}`", [Request(f"launch(*{arguments})", START)]
    factors = "".join(rng.choices("ab", k=100)), "ab" * 50
    yield (
        "A factor of 100 letters at length 10,000",
        [Request(f"words.factor_sequence('ab', {factor!r}, 10000)") for factor in factors],
    )


def seconds(python: str | None, request: Request) -> float:
    if python is None:
        return float("nan")
    return float(process(python, "-c", TIMER, request.set_up, request.statement).output)


def report(arguments: argparse.Namespace) -> None:
    with tempfile.NamedTemporaryFile("w") as file:
        print(newick_text(random.Random(1)), file=file, flush=True)
        rows = (
            row(
                name,
                [
                    (seconds(arguments.baseline, each), seconds(sys.executable, each))
                    for each in group
                ],
                1,
            )
            for name, group in requests(file.name)
        )
        table(
            "Everyday requests, seconds",
            ["Work", "Baseline", "Ours", "Ratio", "Least", "Most"],
            rows,
        )
