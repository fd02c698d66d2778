"""Grammars, beside usainboltz and beside Hypothesis's own recursive strategy."""

import argparse
import importlib.util
import math
import random
import statistics
import time
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from hypothesis import HealthCheck, Phase, find, given, settings
from hypothesis import strategies as st

from common import best, table
from treeavoid import Av, Grammar, Term, TreeClass

TYPED = "I = x | add(I, I) | ite(B, I, I); B = lt(I, I) | not(B)"

# A small programming language, with 30 sorts and 150 alternatives.
LANGUAGE = """
Program = main(Block) | declare(Decl, Program) | test(Name, Block, Program)
Decl = fun(Name, Params, Type, Block) | const(Name, Expr) | struct(Name, Fields) | use(Path)
     | enum(Name, Variants) | alias(Name, Type) | public(Decl)
Path = root(Name) | within(Path, Name) | parent(Path)
Params = no_params | param(Name, Type, Params) | default(Name, Type, Literal, Params) | rest(Name)
Fields = no_fields | field(Name, Type, Fields) | hidden(Name, Type, Fields)
Variants = only(Name) | variant(Name, Variants) | carrying(Name, Type, Variants)
Type = Scalar | list_of(Type) | map_of(Scalar, Type) | maybe(Type) | arrow(Type, Type) | named(Path)
Scalar = integer | double | boolean | text | unit
Block = skip | then(Stmt, Block) | Jump
Jump = return(Expr) | break | continue | throw(Str)
Stmt = let(Binding, Expr) | set(Place, Expr) | if(Bool, Block, Block) | while(Bool, Block)
     | for(Binding, List, Block) | match(Expr, Arms) | try(Block, Handlers) | do(Call)
     | assert(Bool) | increase(Place, Int)
Binding = bind(Name) | ignore | both(Binding, Binding) | typed(Binding, Type)
Place = var(Name) | member(Place, Name) | index(Place, Int) | entry(Place, Str)
Arms = otherwise(Block) | arm(Case, Block, Arms) | guarded(Case, Bool, Block, Arms)
Case = any | is(Literal) | tagged(Name, Binding) | either(Case, Case)
Handlers = finally(Block) | catch(Name, Block, Handlers) | rethrow
Expr = Int | Real | Bool | Str | List | Map | Call | Lambda
Int = Digit | add(Int, Int) | sub(Int, Int) | mul(Int, Int) | div(Int, Int) | neg(Int) | len(List)
    | round(Real) | int_at(Place) | pick(Bool, Int, Int) | mod(Int, Int) | abs(Int)
    | min(Int, Int) | max(Int, Int)
Real = pi | float(Int) | fadd(Real, Real) | fmul(Real, Real) | sqrt(Real) | real_at(Place)
     | fdiv(Real, Real) | exp(Real)
Bool = Truth | and(Bool, Bool) | or(Bool, Bool) | not(Bool) | lt(Int, Int) | flt(Real, Real)
     | eq(Expr, Expr) | has(Map, Str) | bool_at(Place) | xor(Bool, Bool)
Str = blank | hello | concat(Str, Str) | show(Expr) | upper(Str) | slice(Str, Int, Int)
    | str_at(Place)
List = nil | cons(Expr, List) | range(Int, Int) | map(Lambda, List) | keys(Map) | split(Str, Str)
     | sorted(List)
Map = empty | put(Map, Str, Expr) | drop(Map, Str) | merge(Map, Map)
Call = call(Path, Args) | method(Place, Name, Args) | apply(Lambda, Args)
Args = no_args | arg(Expr, Args) | keyword(Name, Expr, Args) | spread(List)
Lambda = lambda(Params, Expr) | closure(Params, Block) | compose(Lambda, Lambda)
Literal = Digit | Truth | hello | none
Digit = zero | one | two
Truth = yes | no
Name = a | b | c | d
"""


def language() -> Iterator[list[object]]:
    def sampled(**source: Any) -> None:
        Grammar(LANGUAGE).sample(1000, **source)

    grammar = Grammar(LANGUAGE)
    alternatives = str(grammar).count("|") + len(grammar.sorts)
    built = best(lambda: Grammar(LANGUAGE).smallest())
    times = best(lambda: sampled(rng=1)), best(lambda: sampled(seed=1))
    yield [len(grammar.sorts), alternatives, built, *times]


def boltzmann_seconds(samples: int, size: int) -> float:
    """For the grammar TYPED, at exactly that size, with the tuning."""
    if importlib.util.find_spec("usainboltz") is None:
        return math.nan
    import usainboltz

    z, i, b = usainboltz.Atom(), usainboltz.RuleName("I"), usainboltz.RuleName("B")
    rules = {i: usainboltz.Epsilon() + z * i * i + z * b * i * i, b: z * i * i + z * b}
    start = time.perf_counter()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        generator = usainboltz.Generator(usainboltz.Grammar(rules), i)
    for _ in range(samples):
        generator.sample((size, size))
    return time.perf_counter() - start


def exact_samples() -> Iterator[list[object]]:
    ours = best(lambda: Grammar(TYPED).sample(100, 1000, rng=1))
    theirs = boltzmann_seconds(1000, 100)
    yield [ours, theirs, theirs / ours]


def _recursive(terms: TreeClass[Term]) -> st.SearchStrategy[Term]:
    """The terms of TYPED, as one writes them for Hypothesis."""

    def longer(integers: st.SearchStrategy[Any]) -> st.SearchStrategy[Any]:
        comparisons = st.tuples(st.just("lt"), integers, integers)
        conditions = st.recursive(comparisons, lambda b: st.tuples(st.just("not"), b), max_leaves=3)
        sums = st.tuples(st.just("add"), integers, integers)
        return sums | st.tuples(st.just("ite"), conditions, integers, integers)

    return st.recursive(st.just("x"), longer, max_leaves=100).map(terms.member)


def _examples(strategy: st.SearchStrategy[Term]) -> list[object]:
    sizes: list[int] = []

    @settings(
        max_examples=200,
        phases=[Phase.generate],
        derandomize=True,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def collect(term: Term) -> None:
        sizes.append(term.size)

    seconds = best(collect, repeats=1)
    return [seconds, statistics.median(sizes), max(sizes), 1e6 * seconds / sum(sizes)]


def _shrunk(strategy: st.SearchStrategy[Term], fails: Callable[[Term], bool]) -> str:
    once = settings(database=None, max_examples=2000, phases=[Phase.generate, Phase.shrink])
    sizes = [find(strategy, fails, settings=once, random=random.Random(i)).size for i in range(20)]
    return f"{sizes.count(3)} of 20; at most {max(sizes)}"


def strategies() -> Iterator[list[object]]:
    warnings.filterwarnings("ignore", "Generating overly large repr")  # of the recursive one
    terms = Grammar(TYPED)
    fault = ~Av("lt(add(_, _), _)", signature=terms.signature)  # its least term in TYPED has size 3
    by_rank = st.integers(0, 100).flatmap(
        lambda n: st.integers(0, terms.count(n) - 1).map(lambda i: terms.unrank(n, i))
    )
    ways = {
        "`strategy(100)`": terms.strategy(100),
        "`recursive`": _recursive(terms),
        "`unrank`": by_rank,
    }
    for name, strategy in ways.items():
        yield [name, *_examples(strategy), _shrunk(strategy, fault.__contains__)]


def report(arguments: argparse.Namespace) -> None:
    header = ["Sorts", "Alternatives", "Built", "And sampled with `rng`", "With `seed`"]
    table("A programming language at size 1,000, seconds", header, language())
    table("1,000 samples of size 100, seconds", ["Ours", "usainboltz", "Ratio"], exact_samples())
    header = [
        "Strategy",
        "Seconds",
        "Median size",
        "Largest",
        "µs for each unit of size",
        "Shrunk to size 3",
    ]
    table("200 examples for Hypothesis", header, strategies())
