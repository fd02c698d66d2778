"""Terms, beside binary trees and beside the generator that one writes in plain Python."""

import argparse
import itertools
import math
import random
import time
from collections import deque
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from common import best, table
from treeavoid import Av, Pattern, Signature, Term, Tree, TreeClass

# A signature, its patterns, a size for batches, and one for Python loops.
CASES = [
    ("a/2 m/2 x/0", "a(a(_, _), _)", 12, 8),
    ("and/2 not/1 p/0 q/0", "not(not(_))", 10, 8),
    ("add/2 mul/2 neg/1 x/0 zero/0", "neg(neg(_)); add(zero, _); mul(_, ..zero)", 9, 6),
    ("if/3 eq/2 not/1 x/0", "not(not(_)); if(not(_), _, _); eq(..if(_, _, _), _)", 9, 7),
]


def as_tuple(pattern: Pattern) -> Any:
    """From its S-expression, with ("..", p) for a descendant."""
    words = iter(
        pattern.format("sexpr").replace("(", " ( ").replace(")", " ) ").replace("..", ".. ").split()
    )

    def read(word: str) -> Any:
        if word == "(":
            return next(words), *map(read, iter(words.__next__, ")"))
        return ("..", read(next(words))) if word == ".." else word if word == "_" else (word,)

    return read(next(words))


def plain_python(signature: Signature, patterns: list[Any], n: int) -> Iterator[Any]:
    """Memoised lists of all terms, and a recursive test of each."""

    @cache
    def terms(size: int) -> list[Any]:
        return [
            (name, *arguments)
            for name, arity in zip(signature.names, signature.arities, strict=True)
            for sizes in itertools.product(range(size), repeat=arity)
            if sum(sizes) + (arity > 0) == size
            for arguments in itertools.product(*map(terms, sizes))
        ]

    def sits(pattern: Any, term: Any) -> bool:
        if pattern == "_":
            return True
        if pattern[0] == "..":
            return contains(pattern[1], term)
        return pattern[0] == term[0] and all(map(sits, pattern[1:], term[1:]))

    def contains(pattern: Any, term: Any) -> bool:
        return sits(pattern, term) or any(contains(pattern, part) for part in term[1:])

    return (term for term in terms(n) if not any(contains(p, term) for p in patterns))


def batch_seconds(trees: TreeClass, n: int) -> float:
    """For one member."""
    return best(lambda: deque(trees.batches(n, order="lex"), 0)) / trees.count(n)


def listings() -> Iterator[list[object]]:
    for symbols, patterns, large, small in CASES:
        av = Av(patterns, signature=(signature := Signature(symbols)))
        binary = batch_seconds(Av("12534,1011"), 18) / 18
        sample = av.sample(large, 1000)
        nodes = sum(len(term.preorder()) for term in sample) / len(sample)
        ours = batch_seconds(av, large) / nodes
        given = [as_tuple(pattern) for pattern in av.patterns]
        start = time.perf_counter()
        count = sum(1 for _ in plain_python(signature, given, small))
        plain = time.perf_counter() - start
        if count != av.count(small):
            raise AssertionError("the two paths differ")
        loop = best(lambda av=av, n=small: sum(1 for _ in av.of_size(n)))
        in_batches = large, 1e9 * ours, 1e9 * binary, ours / binary
        yield [f"`{symbols}`", *in_batches, small, 1e9 * loop / count, plain / loop]


def growth() -> Iterator[list[object]]:
    for trees in (Av("12534,1011"), Av(CASES[0][1], signature=CASES[0][0])):
        counts = [best(trees.count, n, repeats=1) for n in (10**3, 10**4, 10**5)]
        yield [f"`{trees}`", *counts, *(best(trees.sample, n, repeats=1) for n in (10**5, 10**6))]


def many_rules() -> Iterator[list[object]]:
    """Random left sides, in which no symbol is deeper than 3."""
    for symbols, rules in (100, 200), (250, 1000):
        rng = random.Random(1)
        arities = {f"s{i}": [0, 1, 2, 2, 3][i % 5] for i in range(symbols)}

        def side(depth: int, rng: random.Random = rng, arities: dict[str, int] = arities) -> str:
            if depth == 0 or (depth < 3 and rng.random() < 0.4):
                return "_"
            name = rng.choice([name for name, arity in arities.items() if arity or depth < 3])
            arguments = ", ".join(side(depth - 1) for _ in range(arities[name]))
            return f"{name}({arguments})" if arguments else name

        sides: list[str] = []
        while len(sides) < rules:
            if (text := side(3)).count("s") > 1:
                sides.append(text)
        yield [symbols, rules, best(lambda s=sides, a=arities: Av(s, signature=a).count(10))]


def single_members() -> Iterator[list[object]]:
    """The same 2,000 binary trees of size 12, as trees and as terms."""
    signature = Signature("v/2 e/0")
    tree_pattern, term_pattern = (
        Pattern("1243,110"),
        Pattern("v(_, v(_, v(..v(_, _), _)))", signature=signature),
    )
    trees = Av().sample(12, 2000, rng=1)
    terms = [Av(signature=signature).unrank(12, Av().rank(tree)) for tree in trees]

    def of_family(members: Any, pattern: Pattern, read: Callable[[str], Any]) -> dict[str, float]:
        av, texts = Av(pattern), list(map(str, members))
        rows = next(Av(signature=pattern.signature).batches(12, 200_000, "lex"))
        seconds = {
            "parse": best(lambda: list(map(read, texts)), repeats=20),
            "`str`": best(lambda: list(map(str, members)), repeats=20),
            "`children`": best(lambda: [each.children for each in members], repeats=20),
            "`in`": best(lambda: [each in av for each in members], repeats=20),
            "`contains`": best(lambda: [each.contains(pattern) for each in members], repeats=20),
            "`<`": best(lambda: [a < b for a, b in itertools.pairwise(members)], repeats=20),
        }
        each = {name: 1e9 * time / len(members) for name, time in seconds.items()}
        return each | {"`mask`, a row": 1e9 * best(av.mask, rows, repeats=5) / len(rows)}

    of_trees = of_family(trees, tree_pattern, lambda text: Tree(text, 2))
    of_terms = of_family(terms, term_pattern, lambda text: Term(text, signature))
    for name, nanoseconds in of_trees.items():
        yield [name, of_terms[name], of_terms[name] / nanoseconds]
    build = {"v": max, "e": 0}
    folding = best(lambda: [term.fold(build) for term in terms], repeats=20)
    yield ["`fold`", 1e9 * folding / len(terms), math.nan]


def report(arguments: argparse.Namespace) -> None:
    header = ["Signature", "n", "Batches, ns a node", "Binary", "Ratio"]
    header += ["n of the loop", "Loop, ns a term"]
    table("Listing terms", [*header, "Times as fast as plain Python"], listings())
    header = ["Class", "`count(10³)`", "10⁴", "10⁵", "`sample(10⁵)`", "10⁶"]
    table("Counts and samples, seconds", header, growth())
    table("Rewriting systems", ["Symbols", "Rules", "`count(10)`, seconds"], many_rules())
    table("Single members, ns", ["Work", "Term", "Ratio to a tree"], single_members())
