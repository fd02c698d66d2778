"""Words that avoid a rising pattern, after Yang and Zeilberger."""

import itertools
import json
import math
import random
from collections import Counter

import pytest
import sympy

from published import WORDS
from treeavoid import LimitError, limits, words

t, x = sympy.symbols("t x")
METHODS = ["auto", "recurrence", "power_sums"]


def all_words(multiplicities):
    letters = [i for i, m in enumerate(multiplicities, 1) for _ in range(m)]
    return sorted(set(itertools.permutations(letters)))


def copies(word, pattern):
    k = len(pattern)
    pairs = list(itertools.product(range(k), repeat=2))
    return sum(
        all((word[i + a] < word[i + b]) == (pattern[a] < pattern[b]) for a, b in pairs)
        for i in range(len(word) - k + 1)
    )


def check_function(function, letters, longest, statistic, with_t):
    """Numerator = denominator * the sum over all words, up to that length."""
    symbols = [*(sympy.Symbol(f"x{letter}") for letter in letters), t]
    tally = Counter(
        (*map(word.count, letters), statistic(word))
        for length in range(longest + 1)
        for word in itertools.product(letters, repeat=length)
        if with_t or statistic(word) == 0
    )
    above, below = (sympy.Poly(part, *symbols) for part in sympy.fraction(function))
    error = below * sympy.Poly.from_dict(dict(tally), *symbols) - above
    assert error.is_zero or min(sum(powers[:-1]) for powers in error.monoms()) > longest


@pytest.mark.parametrize(("r", "s", "n", "expected"), WORDS.values())
def test_the_oeis(r, s, n, expected):
    for method in METHODS:
        assert words.sequence(r, s, n, method=method)[n] == expected
        assert words.count([s] * n, r, method=method) == expected


def test_the_triangle():
    """OEIS A162975."""
    assert words.distributions(3, 1, 7)[5:] == [
        [70, 41, 8, 1],
        [349, 274, 86, 10, 1],
        [2017, 2040, 803, 167, 12, 1],
    ]


@pytest.mark.parametrize("r", [2, 3, 4])
def test_uneven_multiplicities_against_brute_force(r):
    for length in range(5):
        for multiplicities in itertools.product(range(4), repeat=length):
            if sum(multiplicities) > 6:
                continue
            found = {w: copies(w, range(r)) for w in all_words(multiplicities)}
            tally = Counter(found.values())
            for method in METHODS:
                assert words.count(multiplicities, r, method=method) == tally[0]
                assert words.distribution(multiplicities, r, method=method) == [
                    tally[k] for k in range(max(tally) + 1)
                ]
            assert list(words.avoiding(multiplicities, r)) == [w for w in found if not found[w]]


def test_the_methods_agree_on_larger_cases():
    rng = random.Random(0)
    for _ in range(30):
        multiplicities, r = [rng.randint(0, 6) for _ in range(rng.randint(1, 8))], rng.randint(2, 5)
        plain, fast = (words.distribution(multiplicities, r, method=m) for m in METHODS[1:])
        assert plain == fast
        assert sum(plain) == math.factorial(sum(multiplicities)) // math.prod(
            map(math.factorial, multiplicities)
        )
    for s, n in [(1, 300), (2, 50), (3, 20), (5, 9)]:
        assert words.sequence(3, s, n, method="recurrence") == words.sequence(
            3, s, n, method="power_sums"
        )
    assert words.distributions(4, 2, 9) == [words.distribution([2] * n, 4) for n in range(10)]


def test_edge_cases():
    assert words.sequence(3, 0, 3) == words.sequence(2, 5, 3) == [1] * 4
    assert words.sequence(3, 2, 0) == words.distribution([], 2) == [1]
    assert words.count([300, 200], r=10**30) == math.comb(500, 200)
    assert list(words.avoiding([])) == list(words.avoiding([0, 0])) == [()]
    assert next(words.avoiding([2] * 40, r=2)) == tuple(sorted([*range(1, 41)] * 2, reverse=True))
    assert len(next(words.avoiding([2000, 2000, 2000]))) == 6000


def test_bad_input():
    for call in (words.count, words.distribution, words.avoiding):
        with pytest.raises(ValueError, match="r must be at least 2"):
            call([1, 1], 1)
        with pytest.raises(ValueError, match="multiplicity must not be negative"):
            call([1, -1], 3)
        with pytest.raises(TypeError, match="list of integers"):
            call("221", 3)
    with pytest.raises(ValueError, match="not in the alphabet"):
        words.goulden_jackson(2, ["13"])
    with pytest.raises(ValueError, match="not symmetric"):
        words.monomial_denominator("132", 4)


def test_large_requests_are_refused_before_they_start():
    for call in (
        lambda: words.sequence(3, 9, 200),
        lambda: words.sequence(3, 1, 10**6),
        lambda: words.sequence(3, 2, 10**12),
        lambda: words.count([10**40, 1]),
        lambda: words.count(range(60)),
        lambda: words.generating_function(60),
        lambda: words.pattern_generating_function("12345", 500),
    ):
        with pytest.raises(LimitError, match=r"limits\.memory"):
            call()
    limits.memory = 10**4
    with pytest.raises(LimitError, match=r"limits\.memory"):
        words.sequence(3, 4, 20)


def test_occurrences_in_one_word():
    assert (
        words.occurrences("831456178", r=3)
        == words.occurrences([8, 3, 1, 4, 5, 6, 1, 7, 8], [1, 2, 3])
        == 3
    )
    assert words.matches("10 2 10 11", "212") == [1]
    assert words.matches("banana", "121") == [2, 4]
    expected = [w for w in all_words([2, 2, 2]) if not copies(w, "132") + copies(w, "11")]
    assert list(words.avoiding([2, 2, 2], patterns="132; 11")) == expected


def test_the_papers_examples():
    m = sympy.Function("m")
    expected = m() - m(1) + m(1, 1, 1) - m(1, 1, 1, 1) + m(*[1] * 6) - m(*[1] * 7)
    assert words.monomial_denominator([[1, 2, 3]], 7) == expected
    assert words.goulden_jackson(4, [[1, 2, 3, 4], [1, 4, 3, 2]]) == sympy.sympify(
        "1/(1-x1-x2-x3-x4+2*x1*x2*x3*x4)"
    )
    assert words.generating_function(4) == sympy.sympify(
        "1/(1-x1-x2-x3-x4+x1*x2*x3+x1*x2*x4+x1*x3*x4+x2*x3*x4-x1*x2*x3*x4)"
    )
    found = [words.cluster_polynomial(k, 3) for k in range(2, 6)]
    assert found == [sympy.expand(p) for p in (0, t - 1, (t - 1) ** 2, (t - 1) ** 2 * t)]


@pytest.mark.parametrize("with_t", [False, True])
class TestGeneratingFunctions:
    @pytest.mark.parametrize(("n", "r"), [(0, 2), (3, 2), (5, 3), (6, 4)])
    def test_the_theorems_equal_the_cluster_method(self, with_t, n, r):
        theorem = words.generating_function(n, r, with_t)
        clusters = words.pattern_generating_function([range(1, r + 1)], n, with_t)
        assert sympy.expand(1 / theorem - 1 / clusters) == 0

    def test_bad_words_inside_each_other(self, with_t):
        rng = random.Random(1)
        sets = [
            {"".join(rng.choices("ab", k=rng.randint(1, 5))) for _ in range(4)} for _ in range(25)
        ]
        for bad in [set(), {"aba", "b"}, {"aa", "aaa", "aaaa"}, {"abab", "ba"}, *sets]:

            def factors(word, bad=bad):
                return sum("".join(word).startswith(b, i) for b in bad for i in range(len(word)))

            check_function(words.goulden_jackson("ab", bad, with_t), "ab", 9, factors, with_t)

    @pytest.mark.parametrize("patterns", [["132"], ["121", "11"], ["12", "123"], ["213", "231"]])
    def test_sets_of_patterns(self, with_t, patterns):
        function = words.pattern_generating_function(patterns, 3, with_t)
        check_function(
            function, (1, 2, 3), 6, lambda w: sum(copies(w, p) for p in patterns), with_t
        )


@pytest.mark.parametrize("r", [2, 3, 4, 5])
def test_the_exponential_generating_function(r):
    value = sum(
        sympy.Rational(a, math.factorial(n) * 4**n) for n, a in enumerate(words.sequence(r, 1, 60))
    )
    assert abs(words.permutation_egf(r).subs(x, sympy.Rational(1, 4)).n(50) - value) < 1e-30


def test_the_command(run):
    assert run("words", "-r3", "-s2", "-n4") == "1, 1, 6, 67, 1345\n"
    assert run("words", "-n3", "--bfile", "--offset", 1) == "1 1\n2 2\n3 5\n"
    assert run("words", "-n3", "--distribution", "--bfile") == "0 1\n1 1\n2 2\n3 5\n4 1\n"
    assert json.loads(run("words", "-n3", "--distribution", "--json"))["rows"][3] == ["5", "1"]
    assert json.loads(run("words", "-m", "2,2,1", "--json"))["counts"] == ["24"]
    assert run("words", "-m1,2", "-r2", "--list") == "2 2 1\n"
    assert run("words", "--word", "831456178") == "3\n"
    assert run("words", "--gf", 1, "-p11") == "x1 + 1\n"
    for arguments, cause in [
        (["-r1", "-n3"], "at least 2"),
        (["-m", "2,-1"], "negative"),
        ([], "one of"),
    ]:
        assert cause in run("words", *arguments, status=2)
