"""Words by any order patterns, steps and literal factors."""

import itertools
import json
import math
import random
from collections import Counter

import pytest

from treeavoid import LimitError, NotationError, words

# From the OEIS, from n = 1.
A177554 = [1, 4, 28, 304, 4576, 91072, 2306176, 71993344, 2707268608, 120392433664]
A177597 = [1, 20, 1338, 209079, 63406701, 33142617807, 27492398898930, 34056987326957589]
A111004 = [1, 2, 5, 16, 63, 296, 1623, 10176, 71793, 562848, 4853949, 45664896]
A113228 = [1, 2, 6, 23, 110, 632, 4229, 32337, 278204, 2659223, 27959880, 320706444]


def order_type(letters):
    return tuple(sorted(set(letters)).index(letter) + 1 for letter in letters)


def steps_of(word):
    return "".join("U" if a < b else "D" if a > b else "E" for a, b in itertools.pairwise(word))


def as_row(numbers):
    tally = Counter(numbers)
    return [tally[k] for k in range(max(tally) + 1)]


def test_published_sequences():
    assert words.sequence(copies=2, upto=10, steps="UD")[1:] == A177554
    assert words.sequence(copies=3, upto=8, steps="UDD")[1:] == A177597
    assert words.sequence(upto=12, patterns="132")[1:] == A111004
    assert words.sequence(upto=12, patterns="1324")[1:] == A113228


@pytest.mark.parametrize("seed", range(120))
def test_against_brute_force(seed):
    rng = random.Random(seed)
    counts = [rng.choice([0, 1, 1, 1, 2, 2, 3]) for _ in range(rng.randint(0, 7))]
    while sum(counts) > 7:
        counts.pop()
    patterns = {
        order_type(rng.choices(range(5), k=rng.randint(1, 5))) for _ in range(rng.randint(0, 3))
    }
    steps = {"".join(rng.choices("UUDDE", k=rng.randint(1, 4))) for _ in range(rng.randint(0, 2))}
    # Steps that have one order type are that pattern, and count once.
    patterns = {p for p in patterns if not (steps_of(p) in steps and {"U", "D"} - set(steps_of(p)))}
    letters = [letter for letter, n in enumerate(counts, 1) for _ in range(n)]
    found = {
        word: sum(
            (order_type(word[i:j]) in patterns) + (steps_of(word[i:j]) in steps)
            for i, j in itertools.combinations(range(len(word) + 1), 2)
        )
        for word in sorted(set(itertools.permutations(letters)))
    }
    chosen = {"patterns": patterns, "steps": steps}
    assert words.distribution(counts, **chosen) == as_row(found.values())
    assert words.count(counts, **chosen) == as_row(found.values())[0]
    assert list(words.avoiding(counts, **chosen)) == [word for word, n in found.items() if n == 0]
    rows = [words.distribution([2] * n, **chosen) for n in range(4)]
    assert words.distributions(copies=2, upto=3, **chosen) == rows


@pytest.mark.parametrize(("r", "copies", "upto"), [(3, 1, 60), (4, 2, 15), (5, 3, 7), (2, 4, 5)])
def test_rising_patterns_agree_with_the_other_methods(r, copies, upto):
    expected = words.sequence(r, copies, upto)
    assert words.sequence(r, copies, upto, method="windows") == expected
    assert words.sequence(copies=copies, upto=upto, steps="D" * (r - 1)) == expected
    assert words.distributions(r, copies, 5, method="windows") == words.distributions(r, copies, 5)


def test_rising_steps_take_the_quick_methods():
    assert words.count([3] * 30, steps="UU") == words.count([3] * 30, patterns="123") > 0


def test_refusals():
    with pytest.raises(LimitError, match="counting these words"):
        words.sequence(copies=2, upto=200, steps="UD")
    with pytest.raises(NotationError, match="not 'X'"):
        words.count([1, 1], steps="UX")
    with pytest.raises(ValueError, match="give r, or else"):
        words.count([1, 1], 3, steps="UD")
    with pytest.raises(ValueError, match="one rising or falling"):
        words.count([1, 1], steps="UD", method="power_sums")
    with pytest.raises(ValueError, match="not in the alphabet"):
        words.factor_distribution("01", "12", 3)


@pytest.mark.parametrize("seed", range(30))
def test_factors_against_brute_force(seed):
    rng = random.Random(seed)
    alphabet, length = "abc"[: rng.randint(1, 3)], rng.randint(0, 6)
    factors = {
        "".join(rng.choices(alphabet, k=rng.randint(1, 4))) for _ in range(rng.randint(0, 4))
    }
    every = list(map("".join, itertools.product(alphabet, repeat=length)))
    found = [sum(w.startswith(f, i) for f in factors for i in range(length)) for w in every]
    assert [len(words.factor_matches(word, factors)) for word in every] == found
    assert words.factor_distribution(alphabet, factors, length) == as_row(found)
    assert words.factor_sequence(alphabet, factors, length)[-1] == found.count(0)


def test_the_command(run):
    assert run("words", "--steps", "UD", "-s2", "-n4") == "1, 1, 4, 28, 304\n"
    assert run("words", "-p132", "-m1,1,1,1", "--distribution") == "16, 8\n"
    assert json.loads(run("words", "-p132", "-n3", "--json"))["patterns"] == "132"
    assert (
        run("words", "--word", "0110", "-p00", warning="is read as 11")
        + run("words", "--word=0110", "--factor=00")
        == "1\n0\n"
    )
    factor = "words", "--factor=101", "--alphabet=01", "--length=5"
    assert run(*factor) + run(*factor, "--distribution") == "21\n21, 10, 1\n"
    assert run(*factor, "--offset=3") == "7, 12, 21\n"


@pytest.mark.parametrize("steps", ["E", "EE", "E; EEE"])
def test_runs_of_equal_letters(steps, monkeypatch):
    monkeypatch.setattr("treeavoid.words._counting._has_few_leftovers", lambda counts: False)
    for counts in [], [5], [3, 0, 1], [2, 2, 2], [4, 1, 3, 2]:
        expected = words.distribution(counts, steps=steps, method="windows")
        assert words.distribution(counts, steps=steps) == expected
        assert words.count(counts, steps=steps) == expected[0]
    chosen = {"copies": 3, "upto": 5, "steps": steps}
    assert words.distributions(**chosen) == words.distributions(**chosen, method="windows")


def test_a_deck_of_cards():
    """About 4.55% of all shuffles have no two neighbours of one rank. The mean is 3 pairs."""
    decks, table = math.factorial(52) // 24**13, words.distribution([4] * 13, patterns="11")
    assert round(words.count([4] * 13, steps="E") / decks, 6) == 0.045476
    assert sum(table) == decks and sum(k * n for k, n in enumerate(table)) == 3 * decks


@pytest.mark.parametrize("seed", range(30))
def test_arrangements_by_their_factors(seed):
    rng = random.Random(seed)
    counts = [rng.randint(0, 2) for _ in "abcd"]
    factors = ["".join(rng.choices("abc", k=rng.randint(1, 3))) for _ in range(rng.randint(1, 3))]
    letters = "".join(letter * copies for letter, copies in zip("abcd", counts, strict=True))
    found = [
        sum("".join(word).startswith(f, i) for f in set(factors) for i in range(len(word)))
        for word in set(itertools.permutations(letters))
    ]
    expected = [found.count(k) for k in range(max(found) + 1)]
    assert words.distribution(counts, factors=factors, alphabet="abcd") == expected
    assert words.count(counts, factors=factors, alphabet="abcd") == expected[0]


def test_factors_with_multiplicities_in_the_command(run):
    assert run("words", "--factor=SS", "-m1,4,4,2", "--alphabet=MISP") == "7350\n"
    assert run("words", "--factor=11", "-m2,1", "--distribution") == "1, 2\n"
    assert "3 multiplicities" in run("words", "--factor=S", "-m1,2,3", "--alphabet=MS", status=2)
    with pytest.raises(ValueError, match="cannot be used with"):
        words.count([2, 2], steps="E", factors="11")


@pytest.mark.parametrize("factors", ["abab", "aaaaa", "aab; bb; cabca", "a; b; c", "a; b"])
def test_long_words_without_factors(factors):
    """Past some length the counts come from a recurrence, which the distribution does not use."""
    terms = words.factor_sequence("abc", factors, 70)
    for n in 9, 33, 70:
        assert terms[n] == words.factor_distribution("abc", factors, n)[0]


@pytest.mark.parametrize(
    "rules",
    [
        {"patterns": "121; 212"},
        {"steps": "U; D"},
        {"patterns": "1122; 2211; 1212; 2121", "steps": "EE"},
        {"patterns": "123; 132; 213; 231; 312; 321"},
        {"patterns": "121; 112"},  # here the order matters
    ],
)
def test_letters_go_without_names_where_only_equality_matters(rules, monkeypatch):
    monkeypatch.setattr("treeavoid.words._nameless._WINDOWS_ARE_QUICKER", 0.5)
    for counts in [1], [2, 2], [3, 1, 2], [2, 3, 2, 1, 3], [4, 4, 4]:
        for function in words.count, words.distribution:
            assert function(counts, **rules) == function(counts, method="windows", **rules)
    assert words.distributions(copies=2, upto=4, **rules) == words.distributions(
        copies=2, upto=4, method="windows", **rules
    )


def test_a_deck_by_nameless_letters_agrees_with_that_by_runs():
    # Where no neighbours are equal, 1122 and 2211 do not occur; but they are no runs.
    deck = [4] * 13
    assert words.count(deck, steps="E", patterns="1122; 2211") == words.count(deck, steps="E")


@pytest.mark.parametrize(("steps", "copies"), [("E", 13), ("EE", 26)])
def test_a_listing_sees_that_a_letter_will_have_no_room(steps, copies):
    word = next(words.avoiding([3, 3, 3, 3, copies], steps=steps))
    assert word[:: len(steps) + 1] == (5,) * 13 and not words.matches(word, steps=steps)
    assert list(words.avoiding([3, 3, 3, 3, copies + 1], steps=steps)) == []
    few = [2, 1, 4]
    assert len(list(words.avoiding(few, steps=steps))) == words.count(few, steps=steps)
