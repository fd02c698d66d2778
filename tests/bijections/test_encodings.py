"""The maps from trees to other objects, against those objects listed from their definitions."""

import itertools
import random

import pytest
from permuta import Perm

from treeavoid import Av, Pattern, Tree
from treeavoid import bijections as b


def strings(letters, length):
    return ["".join(s) for s in itertools.product(letters, repeat=length)]


def paths(letters, length, closed=True):
    found = [("", 0)]
    for _ in range(length):
        found = [
            (
                path + step,
                0 if step == "C" else height + (step == letters[0]) - (step == letters[1]),
            )
            for path, height in found
            for step in letters
            if height >= {"C": 2, letters[1]: 1}.get(step, 0)
        ]
    return [path for path, height in found if height == 0 or not closed]


def holds(string, pattern):
    def shape(letters):
        return [sorted(set(letters)).index(letter) for letter in letters]

    return any(
        shape(part) == shape(pattern) for part in itertools.combinations(string, len(pattern))
    )


def non_crossing(n):
    found = [()]
    for _ in range(n):
        found = [(*s, k) for s in found for k in range(1, max(s, default=0) + 2)]
    return [s for s in found if not holds(s, (1, 2, 1, 2))]


def blocks(string):
    return tuple(
        tuple(i for i, k in enumerate(string, 1) if k == block) for block in sorted(set(string))
    )


def permutations(n):
    return [p for p in itertools.permutations(range(1, n + 1)) if not holds(p, (2, 3, 1))]


# The map, the pattern, the least size, and the objects of size n.
ENCODINGS = {
    "permutation": (b.permutation, "", 0, permutations),
    **{
        p: (b.bitstring(p), p, 1, lambda n: strings("01", n - 1))
        for p in ("132,--", "123,0-", "213,--")
    },
    "motzkin": (b.motzkin_path, "123,11", 0, lambda n: paths("UDF", n)),
    "left factor": (b.motzkin_left_factor, "4123,-1-", 1, lambda n: paths("UDF", n - 1, False)),
    "catastrophes": (b.catastrophe_path, "41235,01--", 0, lambda n: paths("UDFC", n)),
    "two colours": (b.two_coloured_path, "", 1, lambda n: paths("UDLR", n - 1)),
    "phi left": (b.growth_string("left"), "", 0, non_crossing),
    "phi right": (b.growth_string("right"), "", 0, non_crossing),
    "partition": (b.partition("right"), "", 0, lambda n: map(blocks, non_crossing(n))),
    "dyck": (b.dyck_word, "", 0, lambda n: paths("01", 2 * n)),
    "beta": (b.plane_tree, "", 0, lambda n: [f"({p})" for p in paths("()", 2 * n)]),
    "degrees": (b.rowland_motzkin_path, "123,11", 0, lambda n: paths("UDF", n)),
    "omega": (b.omega, "132,11", 1, lambda n: strings("01", n - 1)),
}


@pytest.mark.parametrize("name", ENCODINGS)
class TestEncodings:
    def test_is_a_bijection(self, name):
        bijection, pattern, least, objects = ENCODINGS[name]
        for n in range(least, 8):
            trees = list(Av(pattern).of_size(n))
            images = list(map(bijection, trees))
            assert sorted(images) == sorted(objects(n))
            assert list(map(bijection.inverse, images)) == trees
        assert bijection.proved and bijection.structural

    def test_deep_trees(self, name):
        bijection, pattern, *_ = ENCODINGS[name]
        zigzag = Tree("{" + "12" * 2500 + "}", 2)
        for tree in (Tree(range(1, 5001)), Tree(range(5000, 0, -1)), zigzag):
            if tree in Av(pattern):
                assert bijection.inverse(bijection(tree)) == tree


def test_the_maps_are_the_papers():
    """Each value is worked out from the paper's definition."""
    assert b.bitstring("132,11")("5213467") == "110001"
    assert b.bitstring("123,00")("2143") == "110"
    assert b.motzkin_path("2143") == "FUFD"
    assert b.motzkin_left_factor("21354") == "FUUF"
    assert b.catastrophe_path("1243") == "UUCF"
    assert b.two_coloured_path("2143") == "ULD"
    assert b.plane_tree("123") == "(()()())"
    assert b.dyck_word("321") == "000111"
    assert b.rowland_motzkin_path("2143") == "UFDF"
    assert b.omega("3124") == "101"
    assert b.motzkin_to_dyck("UFD") == "001011"


def test_the_morphism_to_dyck_words():
    for n in range(8):
        images = list(map(b.motzkin_to_dyck, paths("UDF", n)))
        assert sorted(images) == [word for word in paths("01", 2 * n) if "000" not in word]
        assert list(map(b.motzkin_to_dyck.inverse, images)) == paths("UDF", n)


@pytest.mark.parametrize(
    ("call", "value", "cause"),
    [
        (b.motzkin_path, "1234", "contains 123,11 at 2"),
        (b.motzkin_path, Tree("{1}", 3), "mixed arities"),
        (b.motzkin_path.inverse, "UDD", "step 3 goes below"),
        (b.motzkin_path.inverse, "UF", "ends at height 1"),
        (b.motzkin_path.inverse, "UX", "letter 2"),
        (b.catastrophe_path.inverse, "UC", "from height 1"),
        (b.two_coloured_path, "", "must not be empty"),
        (b.permutation.inverse, (2, 3, 1), "231"),
        (b.growth_string().inverse, "1212", "crossing"),
        (b.growth_string().inverse, "13", "growth string"),
        (b.partition().inverse, [[1], [3]], "each of 1 to 2"),
        (b.plane_tree.inverse, "()()", "one root"),
        (b.motzkin_to_dyck.inverse, "000111", "000"),
        (b.schroeder, ("21", [1]), "no right child"),
        (b.bitstring, "123,11", "bitstrings are for"),
        (b.growth_pattern, "123,11", "not staggered"),
        (b.growth_pattern, "3214,110", "conditions"),
        (b.lemma_23, "12", "at least 3"),
        (b.lemma_23.inverse, "21", "left path"),
        (b.dyck_subword, "12,0", "child edges"),
        (Pattern.mesh, Pattern("(L())"), "true leaf"),
    ],
)
def test_input_outside_the_domain(call, value, cause):
    with pytest.raises(ValueError, match=cause):
        call(value)


def test_mesh_patterns_against_permuta():
    trees = list(Av().of_size(6))
    permutations = [Perm(v - 1 for v in t.preorder()) for t in trees]
    patterns = [p for size in range(1, 5) for p in Pattern.all(size, "012")]
    for pattern in patterns + random.Random(0).sample(Pattern.all(5, "012"), 100):
        mesh = b.to_permuta(pattern)
        assert [p.contains(mesh) for p in permutations] == [t.contains(pattern) for t in trees]


def test_algorithm_j_is_algorithm_s_on_preorders():
    for av in (Av(), Av("21543,1011"), Av("2143,110; 15234,1010")):
        listing = [t.preorder() for t in av.of_size(7)]
        assert list(b.algorithm_j(sorted(listing), range(1, 8))) == listing
    assert len(set(b.algorithm_j(lambda p: True, (1, 2, 3, 4)))) == 24
    assert b.jump((4, 1, 2, 3), 4, "right", 2) == (1, 2, 4, 3)
    with pytest.raises(ValueError, match="smaller values"):
        b.jump((1, 3, 2), 2, "left")


@pytest.mark.parametrize(
    ("pattern", "factors"),
    [
        ("2134,111", ["UU", "UR"]),
        ("3214,111", ["DU", "DL"]),
        ("1324,111", ["UU", "RU"]),
        ("21435,1111", ["UU"]),
        ("42135,1111", ["DU"]),
        ("13254,1111", ["UUU", "UUL", "RUU", "RUL"]),
    ],
)
def test_theorems_12_and_13(pattern, factors):
    for tree in Av().of_size(8):
        assert tree.contains(pattern) == any(f in b.two_coloured_path(tree) for f in factors)


def test_theorem_15_holds_and_theorem_16_does_not():
    strings = {tree: b.growth_string("left")(tree) for tree in Av().of_size(7)}
    checked = 0
    for pattern in (p for size in range(1, 6) for p in Pattern.all(size)):
        try:
            forbidden = b.growth_pattern(pattern)
        except ValueError:
            continue
        checked += 1
        assert all(tree.contains(pattern) == holds(s, forbidden) for tree, s in strings.items())
    assert checked > 19  # Table 4 has 19 rows for the left map
    assert Tree("1324").contains("213,01") and not holds(
        b.growth_string("right")("1324"), (1, 2, 2)
    )


def test_dyck_subwords():
    words = {tree: b.dyck_word(tree) for tree in Av().of_size(8)}
    found = set()
    for pattern in (p for size in range(1, 6) for p in Pattern.all(size, "1")):
        own = b.dyck_word(pattern.tree)
        factors = {own[i:j] for i in range(len(own)) for j in range(i + 1, len(own) + 1)}
        works = {
            f for f in factors if all((f in w) == t.contains(pattern) for t, w in words.items())
        }
        assert b.dyck_subword(pattern) == min(works, key=lambda w: (len(w), w), default=None)
        found.add(b.dyck_subword(pattern))
    assert {"000", "100", "110", "1100", "1000", "11000", "10000"} <= found  # Section 3.5


def test_self_overlaps():
    """Rowland, Section 1: classes 6.3 and 6.7."""
    assert b.self_overlaps("12534,1111") == b.self_overlaps("21354,1111") == [1, 1, 2, 2, 5]
    assert b.self_overlaps("{11}", arity=3) == [1, 2, 3]


def test_coloured_binary_trees():
    for n in range(6):
        coloured = []
        for tree in Av().of_size(n):
            rights = [y for x, y in itertools.pairwise(tree.preorder()) if x < y]
            coloured += [
                (tree, frozenset(c))
                for k in range(n + 1)
                for c in itertools.combinations(rights, k)
            ]
        images = list(map(b.schroeder, coloured))
        assert sorted(images) == list(Av("{1, 3}", arity=3).of_size(n))
        assert list(map(b.schroeder.inverse, images)) == coloured
    assert [str(b.schroeder(pair)) for pair in [("21", []), ("12", []), ("12", [2])]] == [
        "{2}",
        "{1}",
        "{3}",
    ]
    deep = Tree(range(1, 5001)), frozenset(range(2, 5001, 2))
    assert b.schroeder.inverse(b.schroeder(deep)) == deep
