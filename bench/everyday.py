"""Ordinary requests beside the headline ones.

Each request is the source of a statement, so that any release can run it. It runs in a process of
its own, after an untimed set-up.
"""

import argparse
import importlib.util
import random
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from cases import FRIENDLY, MIXED
from common import geometric_mean, process, table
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

START = """
import subprocess
def launch(*arguments, times=10):
    for _ in range(times):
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


@contextmanager
def input_files() -> Iterator[tuple[str, str]]:
    """The names of a file of phylogenies, and of one with a million preorders of size 16."""
    with tempfile.TemporaryDirectory() as folder:
        newick, preorders = Path(folder, "trees.nwk"), Path(folder, "trees.txt")
        newick.write_text(newick_text(random.Random(1)))
        preorders.write_text("".join(f"{tree}\n" for tree in Av().sample(16, 100_000)) * 10)
        yield str(newick), str(preorders)


def requests(newick_file: str, preorder_file: str) -> Iterator[tuple[str, list[Request]]]:
    """The name of each kind of request, with its inputs."""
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
    yield (
        "The start of a shard by slides, n = 100 to 200",
        [
            Request(f"next({case.av!r}.of_size({n}, shard=(3, 7)))")
            for case, n in zip(FRIENDLY[1:], (200, 170, 130, 100), strict=False)
        ],
    )
    yield "Reading Newick with names and lengths", [Request(f"list(read_trees({newick_file!r}))")]
    matching = f"'-m', 'treeavoid', 'match', '--file', {preorder_file!r}"
    yield (
        "`treeavoid match --file`, 10⁶ trees of size 16",
        [Request(f"launch({matching}, '-p{case.patterns}', times=1)", START) for case in MIXED],
    )
    yield (
        "`Occurrences.distribution(300)`",
        [Request(f"Occurrences({case.patterns!r}).distribution(300)") for case in MIXED],
    )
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


def limits_and_peers(newick_file: str) -> Iterator[tuple[str, list[Request]]]:
    """Requests to other programs, beside which some of ours can be read."""
    yield "Ten starts of Python alone", [Request("launch('-c', 'pass')", START)]
    if importlib.util.find_spec("dendropy") is not None:
        reading = f"for _ in dendropy.Tree.yield_from_files([{newick_file!r}], 'newick'): pass"
        yield "Reading the same Newick with DendroPy", [Request(reading, "import dendropy")]


def seconds(python: str, request: Request) -> float:
    return float(process(python, "-c", TIMER, request.set_up, request.statement).output)


def report(arguments: argparse.Namespace) -> None:
    def row(name: str, group: list[Request]) -> list[object]:
        times = [seconds(sys.executable, request) for request in group]
        return [name, geometric_mean(times), min(times), max(times)]

    with input_files() as (newick_file, preorder_file):
        groups = [*requests(newick_file, preorder_file), *limits_and_peers(newick_file)]
        rows = (row(name, group) for name, group in groups)
        table("Everyday requests, seconds", ["Work", "Seconds", "Least", "Most"], rows)
