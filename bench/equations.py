"""Proving equations, beside Singular's `eliminate` and sympy's `groebner` on Rowland's system."""

import argparse
import multiprocessing
import shutil
import subprocess
import time
from collections.abc import Iterator

import sympy

from common import SCRIPTS, best, process, table
from treeavoid import Av, Pattern, classify


def rowland(pattern: Pattern) -> tuple[list[sympy.Expr], list[sympy.Symbol]]:
    system = Av(pattern).system("intersection")
    return [e.lhs - e.rhs for e in system], system.unknowns[1:]


def singular(script: str, cut: float) -> float | None:
    start = time.perf_counter()
    try:
        subprocess.run(
            ["Singular", "-q"],
            input=script.encode(),
            stdout=subprocess.DEVNULL,
            timeout=cut,
            check=True,
        )
    except subprocess.TimeoutExpired:
        return None
    return time.perf_counter() - start


def by_singular(pattern: Pattern, cut: float) -> float | None:
    polynomials, unknowns = rowland(pattern)
    script = (
        f"ring r = 0, ({', '.join(map(str, unknowns))}, f, x), dp;"
        f"ideal i = {', '.join(map(str, polynomials))};"
        f"eliminate(i, {'*'.join(map(str, unknowns))}); quit;"
    )
    return singular(script.replace("**", "^"), cut)


def by_sympy(pattern: Pattern, cut: float) -> float | None:
    polynomials, unknowns = rowland(pattern)
    arguments = (polynomials, *unknowns[::-1], *sympy.symbols("f x"))
    child = multiprocessing.get_context("fork").Process(target=sympy.groebner, args=arguments)
    start = time.perf_counter()
    child.start()
    child.join(cut)
    finished = child.exitcode == 0
    child.kill()
    return time.perf_counter() - start if finished else None


def summary(times: list[float | None], cut: float) -> tuple[float, int]:
    return sum(cut if t is None else t for t in times), times.count(None)


def classes() -> Iterator[list[object]]:
    for leaves in (8, 9):
        firsts = [c.patterns[0] for c in classify(leaves - 1, edges="1", prove=False).classes]
        patterns = [p for p in firsts if isinstance(p, Pattern)]
        ours = best(lambda patterns: [Av(p).equation() for p in patterns], patterns)
        row: list[object] = [f"{len(patterns)} classes, {leaves} leaves", ours]
        if shutil.which("Singular"):
            total, cut = summary([by_singular(p, 10) for p in patterns], 10)
            starts = len(patterns) * best(singular, "quit;", 10)
            row += [total, starts, cut, total / ours]
        else:
            row += ["–"] * 4
        yield [*row, *(summary([by_sympy(p, 3) for p in patterns], 3) if leaves == 8 else "––")]


def large_counts() -> Iterator[list[object]]:
    for text in ("21543,1011", "12345,0101", "21354,1111"):
        run = process(SCRIPTS / "treeavoid", "count", "-n", 100_000, "-p", text)
        order = Av(text).equation().recurrence().order
        yield [f"`{text}`", order, len(run.output.strip()), run.seconds, run.megabytes]


def report(arguments: argparse.Namespace) -> None:
    header = ["Patterns", "Ours, s", "Singular, s", "of which start-up", "cut at 10 s", "Ratio"]
    table("Proved equations", [*header, "sympy, s", "cut at 3 s"], classes())
    table("`count -n 100000`", ["Pattern", "Order", "Digits", "Seconds", "MB"], large_counts())
