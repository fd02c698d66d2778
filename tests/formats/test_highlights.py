"""Pictures of matches, phylogenies and rules; the tidy layout; and saved files."""

import itertools
import pickle
import random
import sys
from contextlib import suppress
from xml.etree import ElementTree

import dendropy
import pytest

from treeavoid import (
    Av,
    Height,
    Occurrences,
    Pattern,
    Term,
    Tree,
    bijections,
    draw,
    draw_distribution,
    draw_growth,
    draw_listing,
)
from treeavoid._formats.drawing import figures, rules
from treeavoid._formats.drawing.highlights import highlight_of
from treeavoid._model.matching import space_of_trees


@pytest.mark.parametrize("arity", [2, 3])
def test_each_match_is_marked_with_one_embedding(arity):
    rng, space = random.Random(arity), space_of_trees(arity)
    for tree in Av(arity=arity).sample(12, 30, seed=1):
        pattern = rng.choice(Pattern.all(3, "012", arity))
        found, names = highlight_of(space, tree._shape, [pattern._shape]), space.names(tree._shape)
        assert sorted(names[node] for node in found.roots) == tree.matches(pattern)
        covered = {names[node] for node in found.nodes}
        whole = [each for each in tree.embeddings(pattern) if covered.issuperset(each)]
        assert set().union(*whole) == covered and len(covered) <= 3 * len(found.roots)
        assert str(draw(tree, highlight=pattern)).count("[") == len(found.roots)


def test_matches_in_terms_and_listings(run):
    term = Term("f(g(g(x)), x)", "f/2 g/1 x/0")
    assert str(draw(term, highlight="f(..x, _)")).splitlines() == [
        "[f]",
        "├══ g",
        "│   └══ g",
        "│       └══ (x)",
        "└── x",
    ]
    plane = Term("o(o, o(o), o)", "o/*")
    assert str(draw(plane, highlight="o(..., o(o), ...)")).count("(o)") == 2
    assert str(draw_listing(Av(), 3, highlight="12,1")).count("[") == Occurrences("12,1").total(3)
    assert run("draw", "2143", "--highlight", "132,11") == f"{draw('2143', highlight='132,11')}\n"
    with pytest.raises(ValueError, match="is a pattern"):
        draw("21,1", highlight="1,")


@pytest.mark.parametrize(("arity", "size"), [(2, 60), (2, 300), (3, 40)])
def test_a_tidy_layout_keeps_sides_and_distances(arity, size):
    for tree in Av(arity=arity).sample(size, 10, seed=2):
        placed = {p.place: p for p in figures.layout(tree._shape)}
        for depth in {p.depth for p in placed.values()}:
            xs = [p.x for p in placed.values() if p.depth == depth]
            assert all(b - a > (0.99 if arity == 2 else 0.59) for a, b in itertools.pairwise(xs))
        if arity == 2:
            edges = [(p, placed[p.parent]) for p in placed.values() if p.parent is not None]
            assert all((p.x < above.x) == (p.name < above.name) for p, above in edges)
            labels = str(draw(tree)).translate(dict.fromkeys(map(ord, "─┌┐"), " ")).split()
            assert sorted(map(int, labels)) == list(range(1, size + 1))
        lines = [mark for mark in draw(tree)._scene().marks if mark.kind == "line"]
        assert all(line.dy >= 0.39 * abs(line.dx) for line in lines)


def grafted(tree, subtrees):
    rest = iter(subtrees)

    def graft(part):
        return Tree.from_children(*map(graft, part.children)) if part.size else next(rest)

    return graft(tree)


@pytest.mark.parametrize("is_inverse", [False, True])
def test_a_rule_shows_what_the_map_does(is_inverse):
    sides = "2134,111", "3124,111"
    found = bijections.decide("31245,0111", "31245,1101", (4, 5, 1, 2, 3), sides=sides)
    found = found.inverse if is_inverse else found
    [(sentence, [rule])] = rules.steps_of(found)
    assert "leaves" not in sentence and "↔" in str(draw(found))
    cases = 0
    for subtrees in itertools.product([Tree(""), Tree("1"), Tree("12")], repeat=5):
        before = grafted(rule.before.tree, subtrees)
        after = grafted(rule.after.tree, [subtrees[i - 1] for i in rule.subtrees])
        # Where the rule sits only at the root, it is all that the map does.
        if all(len(t.matches(sides[0]) + t.matches(sides[1])) == 1 for t in (before, after)):
            with suppress(ValueError):  # the tree is no avoider
                assert found(before) == after
                cases += before != after
    assert cases > 10


def test_phylogenies_show_their_species():
    assert str(draw("((a,b),c,d);", highlight="(A,B);")).splitlines() == [
        "unrooted",
        "   ┌─── a [1]",
        "┌──┤",
        "│  └─── b [1]",
        "┤",
        "├────── c [2]",
        "│",
        "└────── d [2]",
    ]
    assert str(draw("((a,b),c);", highlight="21,1")) == str(draw("21", highlight="21,1"))
    assert str(draw(dendropy.Tree.get(data="(a,b);", schema="newick"))) == str(draw("(a,b);"))
    picture = draw("('<b>&$x^2$',\\relax);")
    texts = [each.text for each in ElementTree.fromstring(picture.format("svg")) if each.text]
    assert texts == ["<b>&$x^2$", "\\relax"] and "\\relax" not in picture.format("tikz")


def test_plots_speak_the_users_words():
    title = str(draw_distribution(Occurrences("(A,B);"), 5)).splitlines()[0]
    assert title == "Share of the trees with 6 leaves, by number of cherries"
    assert "clades ((A,B),(C,D))" in str(draw_distribution(Occurrences("((A,B),(C,D));"), 5))
    lines = str(draw_growth([Av("123,11"), Av("((A,B),C);"), Height(2)], 4)).splitlines()
    assert lines[2].startswith("B: Av(((A,B),C))") and lines[-1].split() == ["4", "2.25", "2"]
    with pytest.raises(TypeError, match="takes classes"):
        draw_growth(["123,11"], 4)


STARTS = {
    "svg": b"<svg",
    "PNG": b"\x89PNG",
    "pdf": b"%PDF",
    "tikz": b"\\begin{tikzpicture}",
    "tex": b"\\documentclass",
    "txt": b"",
}


def test_every_picture_is_saved_in_every_format(tmp_path):
    pictures = [
        draw(""),
        draw("21543,1021"),
        draw("2143", highlight="132,11"),
        draw("('$\\\\x$',b,c);", highlight="(A,B);"),
        draw(bijections.find("132,11", "213,11")),
        draw_growth([Av(), Av("123,11")], 5),
    ]
    for picture, (ending, start) in itertools.product(pictures, STARTS.items()):
        picture.save(path := tmp_path / f"figure.{ending}")
        assert start in path.read_bytes()[:200]
    for picture in pictures:
        assert pickle.loads(pickle.dumps(picture)).format("svg") == picture.format("svg")


def test_a_refused_picture_leaves_the_file(tmp_path, monkeypatch, run):
    run("draw", "21", "-o", path := tmp_path / "tree.png")
    before = path.read_bytes()
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(ValueError, match="needs Matplotlib"):
        draw("12").save(path)
    with pytest.raises(ValueError, match="ending"):
        draw("12").save(tmp_path / "tree.gif")
    assert before.startswith(b"\x89PNG") and path.read_bytes() == before


def test_a_term_in_svg_has_its_match_on_a_ground_and_its_edge_in_bold():
    picture = draw(Term("a(g(x), x)", "a/2 g/1 x/0"), highlight="g(x)")
    image = ElementTree.fromstring(picture.format("svg"))
    marked = [mark.text for mark in image if mark.text and mark.get("fill") != "currentColor"]
    assert marked == ["g", "x"]
    assert [mark.get("stroke-width") for mark in image if mark.get("d")].count("0.17") == 1


def test_a_rule_in_svg_numbers_the_subtrees_on_both_sides():
    rule = bijections.decide("132,11", "213,11", (3, 1, 2, 4))
    image = ElementTree.fromstring(draw(rule).format("svg"))
    numbers = "".join(mark.text for mark in image if mark.text and mark.text.isdigit())
    assert numbers == "1234" + "3124"
