"""A user's program, for mypy and pyright. They must find a fault on just the lines that say so."""

from fractions import Fraction

from typing_extensions import assert_type

import treeavoid
from treeavoid import (
    Av,
    Containing,
    Grammar,
    Height,
    Occurrences,
    Paths,
    Pattern,
    Term,
    Tree,
    TreeClass,
    bijections,
)

trees = Av("123,11") - Height(3)
terms = Containing("g(_)", signature="g/1 x/0").avoiding("g(g(_))")

assert_type(trees, TreeClass[Tree])
assert_type(next(trees.of_size(4)), Tree)
assert_type(trees.sample(4), list[Tree])
assert_type(trees.unrank(4, 0), Tree)
assert_type(trees.mirror().smallest(), Tree | None)
assert_type(next((~terms).of_size(0)), Term)
assert_type(next(terms.samples(1, rng=1)), Term)
assert_type(Av(Pattern("g(_)", signature="g/1 x/0")).unrank(0, 0), Term)
assert_type(Grammar("E = x | g(E)").avoiding("g(g(_))").sample(1, rng=1), list[Term])
assert_type(Paths("dyck").avoiding("UUDD").unrank(3, 0), str)
assert_type(TreeClass.from_fold(1, max, bool).member("1"), Tree)
assert_type(Occurrences("12,1").mean(4), Fraction)
assert_type(Occurrences("12,1").distribution(4), dict[int, int])
assert_type(bijections.motzkin_path("12"), str)
assert_type(bijections.motzkin_path.inverse("UD"), Tree)
assert_type(bijections.mirror()("12"), Tree)
assert_type(treeavoid.classify(3, within=trees), treeavoid.Classification)


def mistakes() -> None:
    treeavoid.clasify(3)  # fault
    trees.sample(4, model="yulee")  # fault
    trees.of_size(4, "slide")  # fault
    trees.equation().format("sagee")  # fault
    trees.unrank(4, 0).format("sagee")  # fault
    Occurrences("12,1", of="embedings")  # fault
    for tree in trees.of_size(4):
        tree.as_tuple()  # fault
    for term in terms.of_size(1):
        term.rotate(1, "up")  # fault
    bijections.motzkin_path("12").preorder()  # fault
