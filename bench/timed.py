"""Times a piece of work for each line of input, with whichever treeavoid the interpreter has.

Usage: python timed.py WORK PATTERNS ARITY SIZE TREES
"""

import os
import sys
import time
import timeit
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from treeavoid import Av, Occurrences, Tree
from treeavoid._cli import main as command_line


def drain(items: Iterable[object]) -> None:
    for _ in items:
        pass


def each_tree(work: str, av: Av, n: int, count: int) -> Callable[[], object]:
    trees, pattern = Av().sample(n, count), av.patterns[0]
    texts = list(map(str, trees))
    statement = {
        "contains": "for t in trees: t.contains(pattern)",
        "in": "for t in trees: t in av",
        "str": "for t in trees: str(t)",
        "parse": "for text in texts: Tree(text)",
        "children": "for t in trees: t.children",
        "size": "for t in trees: t.size",
    }[work]
    names = {"trees": trees, "texts": texts, "pattern": pattern, "av": av, "Tree": Tree}
    return partial(timeit.timeit, statement, number=1, globals=names)


def generate(av: Av, n: int, count: int, *options: str) -> None:
    """The command, without the start of the interpreter."""
    sys.argv[1:] = ["generate", f"-n{n}", f"-l{count}", f"--arity={av.arity}", *options]
    sys.argv += [f"-p{pattern}" for pattern in av.patterns]
    command_line()


def prepared(work: str, av: Av, n: int, count: int) -> Callable[[], object]:
    if work.startswith("generate"):
        return partial(generate, av, n, count, *work.split()[1:])
    if work == "mask":
        return partial(av.mask, np.array([t.preorder() for t in Av().sample(n, count)], np.uint8))
    whole: dict[str, Callable[[], object]] = {
        "loop": lambda: drain(av.of_size(n, stop=count)),
        "batches": lambda: drain(av.batches(n, stop=count)),
        "threads": lambda: drain(av.batches(n, stop=count, threads=2)),
        "sample": lambda: av.sample(n, seed=0),
        "distribution": lambda: Occurrences(av.patterns).distribution(n),
    }
    return whole.get(work) or each_tree(work, av, n, count)


def main() -> None:
    work, patterns, arity, n, count = sys.argv[1:]
    run = prepared(work, Av(patterns, arity=int(arity)), int(n), int(count))
    report = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    print("ready", file=report, flush=True)
    for _ in sys.stdin:
        start = time.perf_counter()
        run()
        print(time.perf_counter() - start, file=report, flush=True)


if __name__ == "__main__":
    main()
