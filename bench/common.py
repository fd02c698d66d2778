"""Timing and tables for the benchmarks."""

import math
import os
import subprocess
import sysconfig
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SCRIPTS = Path(sysconfig.get_path("scripts"))
RATIOS = "Ratio", "Least", "Most"


def best(work: Callable[..., object], *arguments: object, repeats: int = 3) -> float:
    """The least time of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work(*arguments)
        times.append(time.perf_counter() - start)
    return min(times)


def geometric_mean(values: Sequence[float]) -> float:
    """It is NaN if a value is, as a missing peer's are."""
    return math.exp(sum(map(math.log, values)) / len(values))


def compared(pairs: Sequence[tuple[float, float]]) -> list[float]:
    """From pairs of another time and ours: the geometric mean of each, and then the RATIOS."""
    ratios = [other / ours for other, ours in pairs]
    other, ours = map(geometric_mean, zip(*pairs, strict=True))
    return [other, ours, other / ours, min(ratios), max(ratios)]


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str


def process(*command: object, keep_output: bool = True, given: str = "") -> Run:
    """Runs a program. A child's peak memory starts from its parent's, so /usr/bin/time is used."""
    with tempfile.NamedTemporaryFile("r") as memory:
        meter = ["/usr/bin/time", "-f%M", "-o", memory.name]
        start = time.perf_counter()
        done = subprocess.run(
            [*(meter if os.path.exists(meter[0]) else []), *map(str, command)],
            stdout=subprocess.PIPE if keep_output else subprocess.DEVNULL,
            input=given,
            text=True,
            check=True,
        )
        seconds = time.perf_counter() - start
        return Run(seconds, float(memory.read() or "nan") / 1024, done.stdout or "")


def in_turns(commands: Sequence[Sequence[object]]) -> list[float]:
    """The least seconds of programs that work as timed.py does.

    They take turns, so that a machine whose speed drifts treats them alike.
    """
    with ExitStack() as stack:
        pipes = []
        for command in commands:
            pipe = subprocess.PIPE
            program = subprocess.Popen(list(map(str, command)), stdin=pipe, stdout=pipe)
            stack.enter_context(program)
            assert program.stdin and program.stdout
            program.stdout.readline()  # it says when it is ready
            pipes.append((program.stdin, program.stdout))
        times: list[list[float]] = [[] for _ in pipes]
        for turn in range(30):
            spent = sum(map(sum, times))
            if spent > 8 or (turn >= 3 and spent > 0.5):
                break
            for (requests, replies), own in zip(pipes, times, strict=True):
                requests.write(b"\n")
                requests.flush()
                own.append(float(replies.readline()))
    return list(map(min, times))


def native(name: str) -> Path:
    """Builds one of the C++ benchmark programs."""
    build = ROOT / "build" / "bench"
    for step in (
        ["-S", ROOT, "-B", build, "-DTREEAVOID_BENCHMARKS=ON", "-DCMAKE_BUILD_TYPE=Release"],
        ["--build", build, "--target", name, "--parallel", os.cpu_count()],
    ):
        process("cmake", *step)
    return build / name


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    def cell(value: object) -> str:
        if not isinstance(value, float):
            return str(value)
        if math.isnan(value):
            return "–"
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"

    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(cell, row))} |", flush=True)
