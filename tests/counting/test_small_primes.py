"""The arithmetic in lanes of small primes, against Python's integers and the large primes."""

import math
import random

import pytest
import sympy

from treeavoid import (
    Av,
    Containing,
    Grammar,
    Height,
    Occurrences,
    Paths,
    TreeClass,
    _core,
    limits,
    words,
)

pytestmark = pytest.mark.skipif(not _core.uses_vectors(), reason="small primes need vectors")


def random_rows(rng):
    """A system with sums, polynomials, squares, signs and large coefficients."""
    count, rows = rng.randint(1, 7), []
    for i in range(count):
        if i > 1 and rng.random() < 0.4:
            rows.append([(1, 0, 0, u, -1) for u in rng.choices(range(i), k=rng.randint(1, 3))])
            continue
        rows.append([(rng.randint(1, 3), rng.choice([0, 0, 1, 5]), 0, -1, -1)])
        for _ in range(rng.choice([0, 1, 2, 4])):
            shift = rng.choice([0, 1, 1, 1, 2, 20]) if i else 1
            a, b = (rng.randrange(count if shift else i) for _ in "ab")
            coefficient = rng.choice([1, 1, -1, 3, 2**62 + 1, -(2**40)])
            rows[-1].append((coefficient, shift, 0, a, rng.choice([a, b, b, -1])))
    return rows


def plain_series(rows, terms, prime):
    series = [[0] * terms for _ in rows] + [[1] + [0] * (terms - 1)]  # index -1 is the series 1
    for n in range(terms):
        for own, row in zip(series, rows, strict=False):
            products = (
                c * series[a][i] * series[b][n - shift - i]
                for c, shift, _, a, b in row
                for i in range(n - shift + 1)
            )
            own[n] = sum(products) % prime
    return series[:-1]


@pytest.mark.parametrize("seed", range(60))
def test_random_systems(seed):
    rng = random.Random(seed)
    rows, terms = random_rows(rng), rng.choice([1, 15, 16, 17, 50, 150 if seed % 4 else 280])
    primes = _core.small_primes(rng.choice([1, 8, 11]))
    wanted = rng.sample(range(len(rows)), rng.randint(1, len(rows)))
    found = _core.System(rows).coefficients(wanted, 0, terms, primes, _core.Model.uniform)
    for i in {0, len(primes) - 1}:
        expected = plain_series(rows, terms, primes[i])
        own = memoryview(found).cast("Q")[i :: len(primes)].tolist()
        assert own == [value for u in wanted for value in expected[u]]


def test_the_longest_sums_of_the_largest_residues_are_exact():
    """Each coefficient of the factors is p / 2, so the products all have one sign and full size."""
    [prime], terms = _core.small_primes(1), 1000
    half = [(prime // 2, 0, 0, -1, -1)]
    rows = [[*half, (1, 1, 0, 0, -1)], [*half, (1, 1, 0, 1, -1)]]
    rows += [
        [(1, 0, 0, 0, 1)],
        [(1, 0, 0, 0, 0)],
        [(prime // 2, k, 0, 0, -1) for k in range(terms)],
    ]
    found = _core.System(rows).coefficients([2, 3, 4], 0, terms, [prime], _core.Model.uniform)
    expected = [(n + 1) * (prime // 2) ** 2 % prime for n in range(terms)]
    assert memoryview(found).cast("Q").tolist() == 3 * expected


def test_the_primes():
    primes = _core.small_primes(60_000)
    assert primes[:500] == list(sympy.primerange(primes[499], 2**24))[::-1]
    assert math.log2(primes[-1]) > 23.9 and all(map(sympy.isprime, primes[::100]))


@pytest.mark.parametrize(
    "request_",
    [
        lambda: Height(12).counts(300),
        lambda: Containing("132,11", copies=4).counts(200),
        lambda: Av("{12}", arity=3).counts(150),
        lambda: Av("21543,1011").unrank(150, 10**40),
        lambda: Grammar("E = x | sum(E, E, E*) | not(B); B = lt(E, E)").counts(90),
        lambda: Paths("schroeder").avoiding("UFD@odd").counts(150),
        lambda: Occurrences("(A,B);").distributions(140, start=130),
        lambda: Occurrences("((A,B),C);", model="yule").distributions(90),
        lambda: Occurrences("12,1", "213,11", model="yule").distribution(60),
        lambda: Occurrences("132,01", within=Av("1234,111")).distribution(130),
        lambda: Occurrences("12,0", of="embeddings", model="yule").variance(100),
        lambda: words.sequence(3, 1, 300),
        lambda: words.sequence(4, 2, 60),
        lambda: words.count([4, 3, 3, 2, 1] * 6, r=3, method="power_sums"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*constants weigh 1 here")
def test_both_kinds_of_primes_give_the_same(request_, monkeypatch):
    used, small_primes = [], _core.small_primes
    monkeypatch.setattr(_core, "small_primes", lambda k: used.append(k) or small_primes(k))
    quick = request_()
    assert used
    monkeypatch.setattr(_core, "uses_vectors", lambda: False)
    assert request_() == quick


def test_large_primes_take_over_where_the_lanes_do_not_fit():
    trees = TreeClass.from_fold(
        0, lambda left, right: (2 * left + 3 * right + 1) % 151, lambda s: s == 0
    )
    limits.memory = 20_000_000  # which is too little even to try them
    expected = trees.count(130)
    limits.memory = 26_000_000
    assert trees.count(130) == expected
